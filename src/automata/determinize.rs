//! The weighted subset construction, within a budget.
//!
//! This is Mohri's algorithm. A state of the result is a set of the input's states, each with a *residual*: the part of
//! its cost that the arcs so far have not emitted. ε-arcs are followed on the way.
//!
//! The result can be exponential or infinite. So every caller gives a budget, and keeps its nondeterministic acceptor
//! if the answer is `None`.

use super::epsilon::EpsilonClosure;
use super::{Acceptor, Arc, Budget, NEVER, cost_key};
use crate::semiring::CostSemiring;

use crate::support::{Rows, SliceSet};

/// Making a state costs about as much time as this many steps along arcs.
const WORK_PER_STATE: usize = 8;

/// Determinizing gives up once one set of states has come with new residuals at this many distances from the start.
/// Residuals that converge do so long before.
const MOST_DRIFT: u32 = 400;

/// An ε-free deterministic acceptor with the same costs, or `None` past the budget. Some weighted
/// acceptors have no such form, because their costs drift apart on a cycle; those give `None` early.
pub(crate) fn determinize(nfa: &Acceptor, semiring: CostSemiring, budget: &mut Budget) -> Option<Acceptor> {
    let mut closure = EpsilonClosure::new(nfa, semiring);
    let mut subsets = Subsets {
        weighted: semiring == CostSemiring::Log || nfa.is_weighted(),
        singletons: vec![None; nfa.states()],
        ..Subsets::default()
    };
    let mut dfa = Acceptor::default();
    if nfa.states() > 0 {
        subsets.insert(&[Arc { label: 0, next: 0, cost: 0.0 }], 0.0);
    }
    let mut drift = subsets.weighted.then(|| Drift::new(nfa)).flatten();
    while dfa.states() < subsets.keys.len() {
        if let Some(drift) = &mut drift {
            drift.visit(&subsets, dfa.states() as u32)?;
        }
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

/// Notices residuals that grow apart without end. For each set of states it counts the distances from the start at
/// which that set came with new ones.
#[derive(Default)]
struct Drift {
    sets: SliceSet<u32>,
    /// For each set, the last such distance, and how many there were.
    seen: Vec<(u32, u32)>,
    distance: u32,
    /// The first subset that lies further from the start than `distance`.
    horizon: u32,
}

impl Drift {
    /// `None` for an acceptor with no cycle, whose subsets must end.
    fn new(nfa: &Acceptor) -> Option<Self> {
        nfa.backward_order().is_none().then(Self::default)
    }

    /// Takes the subsets in their order. Gives `None` once one set has drifted too long.
    fn visit(&mut self, subsets: &Subsets, id: u32) -> Option<()> {
        if id == self.horizon {
            (self.distance, self.horizon) = (self.distance + 1, subsets.keys.len() as u32);
        }
        let states = subsets.states(id);
        if states.len() > 1 {
            let set = self.sets.insert(states).0;
            self.seen.resize(self.sets.len(), (0, 0));
            let (last, count) = &mut self.seen[set as usize];
            *count += u32::from(std::mem::replace(last, self.distance) != self.distance);
            return (*count <= MOST_DRIFT).then_some(());
        }
        Some(())
    }
}

/// The states of the result: sets of states with their residuals.
#[derive(Default)]
struct Subsets {
    weighted: bool,
    /// The states, and after them the rounded residuals if there are any.
    keys: SliceSet<u32>,
    /// The residuals as first seen, so that rounding errors do not add up along a path.
    residuals: Rows<f64>,
    /// For each state, the subset that has only it. Most are of that kind, and need no hashing.
    singletons: Vec<Option<u32>>,
    key: Vec<u32>,
}

impl Subsets {
    /// The subset that these arcs lead to once `emitted` is taken off their costs.
    fn insert(&mut self, arcs: &[Arc], emitted: f64) -> u32 {
        self.key.clear();
        self.key.extend(arcs.iter().map(|arc| arc.next));
        if self.weighted {
            let rounded = arcs.iter().map(|arc| cost_key(arc.cost - emitted));
            self.key.extend(rounded.flat_map(|key| [key as u32, (key >> 32) as u32]));
        }
        let (id, new) = match arcs {
            [only] => match &mut self.singletons[only.next as usize] {
                Some(id) => (*id, false),
                none => (*none.insert(self.keys.push_unlisted(&self.key)), true),
            },
            _ => self.keys.insert(&self.key),
        };
        if new && self.weighted {
            self.residuals.push(arcs.iter().map(|arc| arc.cost - emitted));
        }
        id
    }

    fn states(&self, id: u32) -> &[u32] {
        let key = &self.keys[id];
        if self.weighted { &key[..key.len() / 3] } else { key }
    }

    fn members(&self, id: u32) -> impl Iterator<Item = (u32, f64)> + Clone {
        let residuals: &[f64] = if self.weighted { &self.residuals[id] } else { &[] };
        let states = self.states(id);
        states.iter().copied().zip(residuals.iter().copied().chain(std::iter::repeat(0.0)))
    }
}
