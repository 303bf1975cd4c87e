//! Following and removing ε-arcs.
//!
//! [`EpsilonClosure`] is the step that determinizing and ε-removal share. Removal applies it to single states, so the
//! result has no more states than the input. That makes it the fallback where a deterministic form is too large.

use std::collections::VecDeque;

use super::{Acceptor, Arc, Budget, EPSILON, NEVER, cost_key};
use crate::semiring::CostSemiring;
use crate::support::Rows;
use crate::support::graph::Components;

/// The graph of the ε-arcs alone.
pub(crate) fn epsilon_graph(nfa: &Acceptor) -> Rows<u32> {
    nfa.arcs.iter().map(|arcs| arcs.iter().filter(|arc| arc.label == EPSILON).map(|arc| arc.next)).collect()
}

/// Sorts arcs by label and target, and adds up those that differ only in their cost.
pub(super) fn merge_parallel(arcs: &mut Vec<Arc>, semiring: CostSemiring) {
    arcs.sort_unstable_by_key(|arc| u64::from(arc.label) << 32 | u64::from(arc.next));
    arcs.dedup_by(|arc, kept| {
        let same = (arc.label, arc.next) == (kept.label, kept.next);
        if same {
            kept.cost = semiring.plus(kept.cost, arc.cost);
        }
        same
    });
}

/// Finds what a set of states can do after any number of ε-arcs.
///
/// Cycles of ε-arcs are right only for tropical costs. The compiler makes none; files can have them.
pub(super) struct EpsilonClosure<'a> {
    nfa: &'a Acceptor,
    semiring: CostSemiring,
    epsilons: Rows<u32>,
    /// A topological order of the ε-arcs. It is needed only where there are costs.
    order: Option<Components>,
    /// For each state, the cost of the ε-paths to it. All are [`NEVER`] between calls.
    distance: Vec<f64>,
    reached: Vec<u32>,
    /// The arcs that read something, sorted by label and target, without repeats.
    pub arcs: Vec<Arc>,
    pub final_cost: f64,
}

impl<'a> EpsilonClosure<'a> {
    pub fn new(nfa: &'a Acceptor, semiring: CostSemiring) -> Self {
        let epsilons = epsilon_graph(nfa);
        let counts = semiring == CostSemiring::Log || nfa.is_weighted();
        let order = (counts && nfa.has_epsilons()).then(|| Components::new(&epsilons));
        let distance = vec![NEVER; nfa.states()];
        Self { nfa, semiring, epsilons, order, distance, reached: Vec::new(), arcs: Vec::new(), final_cost: NEVER }
    }

    /// Fills `arcs` and `final_cost` for these distinct states with their costs. Gives `None`, and
    /// is of no more use, if the work runs out or a cycle has a negative cost.
    pub fn gather(&mut self, sources: impl Iterator<Item = (u32, f64)> + Clone, budget: &mut Budget) -> Option<()> {
        self.reach(sources.clone().map(|(state, _)| state));
        if self.order.is_some() {
            self.reached.iter().for_each(|&state| self.distance[state as usize] = NEVER);
        }
        sources.for_each(|(state, cost)| self.distance[state as usize] = cost);
        self.relax(budget)?;

        self.arcs.clear();
        self.final_cost = NEVER;
        for &state in &self.reached {
            let distance = std::mem::replace(&mut self.distance[state as usize], NEVER);
            self.final_cost = self.semiring.plus(self.final_cost, distance + self.nfa.finals[state as usize]);
            budget.spend(1 + self.nfa.arcs[state].len())?;
            let reading = self.nfa.arcs[state].iter().filter(|arc| arc.label != EPSILON);
            self.arcs.extend(reading.map(|arc| Arc { cost: distance + arc.cost, ..*arc }));
        }
        merge_parallel(&mut self.arcs, self.semiring);
        Some(())
    }

    /// Lists the states within reach, and gives each a distance of zero.
    fn reach(&mut self, sources: impl Iterator<Item = u32>) {
        self.reached.clear();
        self.reached.extend(sources);
        self.reached.iter().for_each(|&state| self.distance[state as usize] = 0.0);
        let mut done = 0;
        while let Some(&state) = self.reached.get(done) {
            done += 1;
            for &next in &self.epsilons[state] {
                if std::mem::replace(&mut self.distance[next as usize], 0.0) == NEVER {
                    self.reached.push(next);
                }
            }
        }
    }

    /// One pass in topological order, with Bellman and Ford's algorithm inside each cycle.
    fn relax(&mut self, budget: &mut Budget) -> Option<()> {
        let Some(order) = &self.order else { return Some(()) };
        self.reached.sort_unstable_by_key(|&state| std::cmp::Reverse(order.of[state as usize]));
        let mut todo = VecDeque::new();
        for cycle in self.reached.chunk_by(|&a, &b| order.together(a, b)) {
            todo.extend(cycle.iter().map(|&state| (state, 0)));
            while let Some((state, round)) = todo.pop_front() {
                budget.spend(self.epsilons[state].len()).filter(|()| round <= cycle.len())?;
                for arc in self.nfa.arcs[state].iter().filter(|arc| arc.label == EPSILON) {
                    let old = self.distance[arc.next as usize];
                    let new = self.semiring.plus(old, self.distance[state as usize] + arc.cost);
                    self.distance[arc.next as usize] = new;
                    if order.together(state, arc.next) && cost_key(new) < cost_key(old) {
                        todo.push_back((arc.next, round + 1));
                    }
                }
            }
        }
        Some(())
    }
}

/// The same costs without ε-arcs, or `None` past the budget. Only states that a word leads to are
/// closed, so a long chain of ε-arcs costs linear time.
pub(crate) fn remove_epsilons(nfa: &Acceptor, semiring: CostSemiring, budget: &mut Budget) -> Option<Acceptor> {
    let mut closure = EpsilonClosure::new(nfa, semiring);
    let mut result = Acceptor::default();
    let mut number = vec![None; nfa.states()];
    let mut kept = Vec::new();
    if let Some(start) = number.first_mut() {
        *start = Some(0);
        kept.push(0);
    }
    while let Some(&state) = kept.get(result.states()) {
        closure.gather([(state, 0.0)].into_iter(), budget)?;
        result.finals.push(closure.final_cost);
        result.arcs.push(closure.arcs.iter().map(|arc| {
            let next = *number[arc.next as usize].get_or_insert_with(|| {
                kept.push(arc.next);
                kept.len() as u32 - 1
            });
            Arc { next, ..*arc }
        }));
        budget.holds(kept.len(), result.arc_count())?;
    }
    Some(result)
}
