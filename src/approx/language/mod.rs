//! A machine's language as a whole: whether it is finite, how many sentences it has, and a list of them all.
//!
//! A sentence may have many derivations, but it has one path through the DFA. So [`count`] and [`sentences`] both walk
//! the lazy DFA. There the wildcard is a word like any other, as it is in a sentence that is printed.

mod count;
mod sentences;

pub(crate) use sentences::AllSentences;

use self::count::Count;
use super::Machine;
use super::explicit::unfold;
use super::network::{Builder, CompiledBound, Move, Network, RETURN, heights};
use crate::Limits;
use crate::automata::Budget;
use crate::support::graph::Components;

impl Machine {
    /// Whether it has infinitely many sentences, with the wildcard as one word. It is taken to, if its network has a
    /// recursion and its bound is too large to follow.
    pub(crate) fn is_infinite(&self, limits: &Limits) -> bool {
        match self.definition.compiled_bound {
            // Forgetting the callers of a phrase that is used twice can make a loop too.
            CompiledBound::Keep { .. } => {
                recurses(self.network()) || (self.forgets() && self.count_paths(limits) == Count::Infinite)
            }
            CompiledBound::None => recurses(self.network()),
            CompiledBound::Depth { .. } | CompiledBound::Repeats { .. } => {
                let states = 100_000 + 10 * self.network().states();
                let budget = Budget { states, arcs: 1_000_000 + 40 * self.statistics().arcs, work: usize::MAX };
                let has_no_count = || !matches!(self.count_paths(limits), Count::Finite(_));
                recurses(self.network()) && unfold(self, budget).map_or_else(has_no_count, |it| recurses(&trimmed(&it)))
            }
        }
    }
}

/// Whether a state can lead to itself. Each reads a word before it returns, so that makes ever longer sentences.
fn recurses(network: &Network) -> bool {
    let graph = network.graph();
    !Components::new(&graph).is_acyclic(&graph)
}

/// The network without the moves that lead to a state which cannot return.
fn trimmed(network: &Network) -> Network {
    let completions = heights::least(network, |_| 0);
    let returns = |state: u32| state == RETURN || completions[state as usize].height != heights::UNBOUNDED;
    let mut builder = Builder::default();
    for state in network.words.ids() {
        let words = network.words[state].iter().filter(|step| returns(step.next));
        let calls = network.calls[state].iter().filter(|call: &&Move| returns(call.symbol) && returns(call.next));
        builder.add_state(words.copied(), calls.copied());
    }
    builder.finish(network.start, network.empty_cost, |state| state)
}
