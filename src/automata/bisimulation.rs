//! The states of a nondeterministic acceptor that can match each other's every step.
//!
//! Bisimilar states accept the same strings at the same costs, so [`reduce`](super::reduce()) may merge them, and it
//! needs no determinizing to find them. This is partition refinement: blocks of states are split until all states of a
//! block have arcs into the same blocks.

use super::partition::Partition;
use super::{Acceptor, cost_key};
use crate::semiring::CostSemiring;
use crate::support::{Rows, SliceSet, graph};

/// The work is limited, since a state with many arcs above a long chain is looked at again for each link. Real machines
/// need a tenth of this.
const MOST_LOOKS_PER_ARC: usize = 100;

/// For each state, a number that it shares with its equivalents, unless that takes too long.
///
/// A state's *signature* is its arcs, with blocks for their targets. A signature is *stale*, and is computed again,
/// only if the state leads into the smaller half of a block that has split.
pub(super) fn bisimilar_states(acceptor: &Acceptor, semiring: CostSemiring) -> Option<Vec<u32>> {
    let mut blocks = Partition::by_key(&Vec::from_iter(acceptor.finals.iter().copied().map(cost_key)));
    let mut kinds = SliceSet::default();
    let is_weighted = acceptor.is_weighted();
    let mut kind = |label: u32, cost| if is_weighted { kinds.insert(&[label.into(), cost_key(cost)]).0 } else { label };
    let arcs: Rows<(u32, u32)> = acceptor.arcs.map(|arc| (kind(arc.label, arc.cost), arc.next));
    let sources = graph::reversed(&acceptor.graph());
    let (mut stale, mut is_stale) = (Vec::from_iter(arcs.ids()), vec![false; acceptor.states()]);
    let (mut looks, mut signature) = (MOST_LOOKS_PER_ARC * acceptor.arc_count(), Vec::new());
    while !stale.is_empty() {
        let (mut signatures, mut signed) = (SliceSet::default(), Vec::new());
        stale.sort_unstable();
        for state in stale.drain(..) {
            is_stale[state as usize] = false;
            let block = blocks.block_of(state);
            if blocks.members(block as usize).len() == 1 {
                continue;
            }
            looks = looks.checked_sub(arcs[state].len())?;
            signature.clear();
            signature.extend(
                arcs[state].iter().map(|&(kind, next)| u64::from(kind) << 32 | u64::from(blocks.block_of(next))),
            );
            signature.sort_unstable();
            // Two equal arcs are as good as one for the best path, but not for a sum.
            if semiring == CostSemiring::Tropical {
                signature.dedup();
            }
            signature.push(block.into());
            signed.push((signatures.insert(&signature).0, state));
        }
        let old = blocks.len();
        for same in Rows::group(signatures.len(), signed.into_iter()).iter() {
            same.iter().for_each(|&state| blocks.mark(state));
            blocks.split();
        }
        let touched = (old..blocks.len()).flat_map(|block| blocks.members(block)).flat_map(|&state| &sources[state]);
        stale.extend(touched.filter(|&&state| !std::mem::replace(&mut is_stale[state as usize], true)));
    }
    Some(blocks.into_blocks())
}
