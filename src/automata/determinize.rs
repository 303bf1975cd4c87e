//! The weighted subset construction, within a budget.

use super::epsilon::EpsilonClosure;
use super::{Acceptor, Arc, Budget, NEVER, cost_key};
use crate::semiring::CostSemiring;
use crate::support::{Rows, SliceSet};

/// Making a state costs about as much time as this many steps along arcs.
const WORK_PER_STATE: usize = 8;

/// An ε-free deterministic acceptor with the same costs, or `None` past the budget. Some weighted
/// acceptors have no such form, and run into any budget.
pub(crate) fn determinize(nfa: &Acceptor, semiring: CostSemiring, budget: &mut Budget) -> Option<Acceptor> {
    let mut closure = EpsilonClosure::new(nfa, semiring);
    let mut subsets = Subsets { weighted: semiring == CostSemiring::Log || nfa.is_weighted(), ..Subsets::default() };
    let mut dfa = Acceptor::default();
    if nfa.states() > 0 {
        subsets.insert(&[Arc { label: 0, next: 0, cost: 0.0 }], 0.0);
    }
    while dfa.states() < subsets.keys.len() {
        closure.gather(subsets.members(dfa.states() as u32), budget)?;
        dfa.finals.push(closure.final_cost);
        dfa.arcs.push(closure.arcs.chunk_by(|a, b| a.label == b.label).map(|arcs| {
            let cost = arcs.iter().fold(NEVER, |sum, arc| semiring.plus(sum, arc.cost));
            Arc { label: arcs[0].label, next: subsets.insert(arcs, cost), cost }
        }));
        budget.spend(WORK_PER_STATE)?;
        // The subsets are memory too: four of their numbers weigh as much as an arc.
        budget.holds(subsets.keys.len(), dfa.arc_count().max(subsets.keys.rows().items().len() / 4))?;
    }
    Some(dfa)
}

/// Sets of states, each with the cost that it still owes.
#[derive(Default)]
struct Subsets {
    weighted: bool,
    /// The states, and after them the rounded costs if there are any.
    keys: SliceSet<u32>,
    /// The costs as first seen, so that rounding errors do not add up along a path.
    owed: Rows<f64>,
    key: Vec<u32>,
}

impl Subsets {
    /// The subset that these arcs lead to once `paid` is taken off their costs.
    fn insert(&mut self, arcs: &[Arc], paid: f64) -> u32 {
        self.key.clear();
        self.key.extend(arcs.iter().map(|arc| arc.next));
        if self.weighted {
            let rounded = arcs.iter().map(|arc| cost_key(arc.cost - paid));
            self.key.extend(rounded.flat_map(|key| [key as u32, (key >> 32) as u32]));
        }
        let (id, new) = self.keys.insert(&self.key);
        if new && self.weighted {
            self.owed.push(arcs.iter().map(|arc| arc.cost - paid));
        }
        id
    }

    fn members(&self, id: u32) -> impl Iterator<Item = (u32, f64)> + Clone {
        let owed: &[f64] = if self.weighted { &self.owed[id] } else { &[] };
        let key = &self.keys[id];
        let states = &key[..key.len() - 2 * owed.len()];
        states.iter().copied().zip(owed.iter().copied().chain(std::iter::repeat(0.0)))
    }
}
