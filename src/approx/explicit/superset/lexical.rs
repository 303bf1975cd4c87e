//! Putting the words of small lexical categories in the place of their calls.
//!
//! A shared copy of such a category mixes up its callers like any other. But keeping them all apart takes no state, and
//! only a few arcs. So that is done from the start, and the search need not find each case.

use super::ARCS_PER_STATE;
use crate::approx::network::{Move, Network, RETURN};
use crate::semiring::CostSemiring;
use crate::support::Rows;

/// The same derivations and costs, with no call of a state that only reads one of a few words and returns. The network
/// has no left recursion, so callees come first.
pub(super) fn inline_lexical_categories(network: &Network, semiring: CostSemiring) -> Network {
    let (mut words, mut calls) = (Rows::<Move>::default(), Rows::<Move>::default());
    let mut is_inlined = Vec::with_capacity(network.states());
    for state in network.words.ids() {
        let (inlined, kept): (Vec<Move>, Vec<Move>) =
            network.calls[state].iter().partition(|call| is_inlined[call.symbol as usize]);
        let mut own = network.words[state].to_vec();
        for call in inlined {
            own.extend(words[call.symbol].iter().map(|word| Move {
                next: call.next,
                cost: call.cost + word.cost,
                ..*word
            }));
        }
        own.sort_by_key(|word| (word.symbol, word.next));
        own.dedup_by(|word, kept| {
            let is_same = (word.symbol, word.next) == (kept.symbol, kept.next);
            if is_same {
                kept.cost = semiring.plus(kept.cost, word.cost);
            }
            is_same
        });
        is_inlined.push(kept.is_empty() && own.len() <= ARCS_PER_STATE && own.iter().all(|word| word.next == RETURN));
        words.push(own);
        calls.push(kept);
    }
    Network { words, calls, ..*network }
}
