//! The heuristic of the search for a lost sentence: lower bounds on the words that are still to come.
//!
//! Each state needs some words in order to return. Its *detour* is how many more it needs if it is also to pass the
//! bound on its way. That depends on how much more may be pushed, so there is a level of detours for each amount, made from
//! the lower levels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::approx::network::{Move, Network, RETURN, heights};
use crate::support::Rows;

/// The table of detours has at most this many entries.
const MOST_DETOURS: usize = 1 << 24;

/// The detour of a state that cannot pass the bound.
pub(super) const ENDLESS: u64 = u64::MAX;

/// The two tables for one network.
pub(super) struct Heuristic<'m> {
    network: &'m Network,
    /// Whether a push is an amount. Otherwise it numbers an effect, and any but the empty one counts as 1.
    is_depth: bool,
    /// For each state, the fewest words before it returns.
    pub shortest: Vec<u64>,
    /// For each amount of stack to spare, the detour of each state.
    pub detours: Vec<Vec<u64>>,
}

impl<'m> Heuristic<'m> {
    pub fn new(network: &'m Network, is_depth: bool) -> Self {
        let shortest = heights::least(network, |_| 0).iter().map(|completion| completion.words).collect();
        Self { network, is_depth, shortest, detours: Vec::new() }
    }

    pub fn push(&self, step: &Move) -> u32 {
        if self.is_depth { step.push } else { step.push.min(1) }
    }

    /// Fills the table up to `spare` and gives that back, unless the table would be too large.
    pub fn reach(&mut self, spare: u32) -> Option<u32> {
        (spare as usize <= MOST_DETOURS / self.network.states()).then_some(())?;
        while self.detours.len() <= spare as usize {
            self.detours.push(self.next_level());
        }
        Some(spare)
    }

    /// Dijkstra's algorithm, backwards from the moves that pass the bound or lead to a lower level.
    fn next_level(&self) -> Vec<u64> {
        let (network, spare) = (self.network, self.detours.len() as u32);
        let words = |state: u32| if state == RETURN { 0 } else { self.shortest[state as usize] };
        let (mut todo, mut users) = (BinaryHeap::new(), Vec::new());
        for state in network.words.ids() {
            for (step, callee) in network.moves(state) {
                let longer = callee.map_or(1, words).saturating_add(words(step.next)).saturating_sub(words(state));
                users.extend((step.next != RETURN).then_some((step.next, (state, longer))));
                match (spare.checked_sub(self.push(step)), callee) {
                    (None, _) => todo.push(Reverse((longer, state))),
                    (Some(left), Some(callee)) if left == spare => users.push((callee, (state, longer))),
                    (Some(left), Some(callee)) => {
                        todo.push(Reverse((
                            longer.saturating_add(self.detours[left as usize][callee as usize]),
                            state,
                        )));
                    }
                    (Some(_), None) => {}
                }
            }
        }
        let (users, mut level) = (Rows::group(network.states(), users.into_iter()), vec![ENDLESS; network.states()]);
        while let Some(Reverse((detour, state))) = todo.pop() {
            if detour < level[state as usize] {
                level[state as usize] = detour;
                todo.extend(users[state].iter().map(|&(user, longer)| Reverse((detour.saturating_add(longer), user))));
            }
        }
        level
    }
}
