//! An acceptor that is deterministic if ε counts as a label, like a back-off n-gram model.
//!
//! Kaldi can determinize such a machine once its ε-arcs read `#0`. Each state has at most one arc for each label, and
//! one ε-arc, by which it *backs off*. So all that a state can read lies along one chain of ε-arcs.
//!
//! A state with several ε-arcs keeps the one with the longest chain, and copies the arcs of the others. Where it then
//! has several arcs for one label, the later ones go into new states at the head of that chain. Removing all ε-arcs
//! instead would copy the longest chains too, which makes a superset of CommandTalk 20 times as large in arcs.

use super::epsilon::merge_parallel;
use super::{Acceptor, Arc, Budget, EPSILON, NEVER, epsilon_graph};
use crate::semiring::CostSemiring;
use crate::support::graph::Components;

/// A state of the result.
#[derive(Clone)]
struct Link {
    arcs: Vec<Arc>,
    final_cost: f64,
    back_off: Option<Arc>,
    /// The arcs of the whole chain from here.
    length: usize,
}

/// The same costs in that form, or `None` past the budget. The acceptor has no cycle of ε-arcs.
pub(crate) fn back_off_form(nfa: &Acceptor, semiring: CostSemiring, budget: &mut Budget) -> Option<Acceptor> {
    let mut links = vec![Link { arcs: Vec::new(), final_cost: NEVER, back_off: None, length: 0 }; nfa.states()];
    // For each link, the last state that was found to reach it, and at what cost.
    let mut reached: Vec<Option<(u32, f64)>> = Vec::new();
    let mut arc_count = 0;
    for &state in Components::new(&epsilon_graph(nfa)).members.items() {
        let (mut epsilons, mut arcs): (Vec<Arc>, _) = nfa.arcs[state].iter().partition(|arc| arc.label == EPSILON);
        epsilons.sort_by_key(|arc| std::cmp::Reverse(links[arc.next as usize].length));
        let mut final_cost = nfa.finals[state as usize];
        reached.resize(links.len(), None);
        for (nth, &epsilon) in epsilons.iter().enumerate().filter(|_| epsilons.len() > 1) {
            let mut onward = Some(epsilon);
            while let Some(Arc { next, cost, .. }) = onward {
                // Chains often end alike. A second way to the same arcs adds nothing to the best path, but does to a sum.
                let is_known = reached[next as usize].is_some_and(|(by, known)| by == state && known <= cost);
                if is_known && semiring == CostSemiring::Tropical {
                    break;
                }
                reached[next as usize] = Some((state, cost));
                let link = &links[next as usize];
                let copied = if nth == 0 { &[][..] } else { &link.arcs };
                budget.spend(1 + copied.len())?;
                arcs.extend(copied.iter().map(|arc| Arc { cost: cost + arc.cost, ..*arc }));
                final_cost = semiring.plus(final_cost, if nth == 0 { NEVER } else { cost + link.final_cost });
                onward = link.back_off.map(|arc| Arc { cost: cost + arc.cost, ..arc });
            }
        }
        merge_parallel(&mut arcs, semiring);
        arc_count += arcs.len();

        let mut back_off = epsilons.first().copied();
        let mut layers = one_arc_for_each_label(&arcs);
        while let Some(arcs) = layers.pop() {
            let length = arcs.len() + back_off.map_or(0, |arc| links[arc.next as usize].length);
            if layers.is_empty() {
                links[state as usize] = Link { arcs, final_cost, back_off, length };
            } else {
                links.push(Link { arcs, final_cost: NEVER, back_off, length });
                back_off = Some(Arc { label: EPSILON, next: links.len() as u32 - 1, cost: 0.0 });
            }
        }
        budget.holds(links.len(), arc_count)?;
    }
    let finals = links.iter().map(|link| link.final_cost).collect();
    let arcs = links.into_iter().map(|link| link.arcs.into_iter().chain(link.back_off)).collect();
    Some(Acceptor { arcs, finals }.trim())
}

/// Deals sorted arcs into at least one list, so that none has a label twice.
fn one_arc_for_each_label(arcs: &[Arc]) -> Vec<Vec<Arc>> {
    let mut layers = vec![Vec::new()];
    for same in arcs.chunk_by(|a, b| a.label == b.label) {
        layers.resize(layers.len().max(same.len()), Vec::new());
        layers.iter_mut().zip(same).for_each(|(layer, &arc)| layer.push(arc));
    }
    layers
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::lazy::LazyDfa;
    use crate::automata::simulation::Subsets;

    /// Its ε-arcs lead to higher states, so they form no cycle.
    fn random_acceptor(random: &mut fastrand::Rng) -> Acceptor {
        let arcs = Vec::from_iter((0..random.usize(4..24)).map(|_| {
            let (from, next, cost) = (random.u32(..7), random.u32(..7), f64::from(random.u8(..3)));
            (from, Arc { label: if from < next && random.u8(..4) > 0 { EPSILON } else { random.u32(..2) }, next, cost })
        }));
        Acceptor::from_arcs(Vec::from_iter((0..7).map(|_| [0.0, 1.0, NEVER, NEVER][random.usize(..4)])), &arcs)
    }

    /// Follows each path on its own.
    fn cost(acceptor: &Acceptor, state: u32, labels: &[u32], semiring: CostSemiring) -> f64 {
        let ending = if labels.is_empty() { acceptor.finals[state as usize] } else { NEVER };
        acceptor.arcs[state].iter().fold(ending, |sum, arc| {
            let rest = if arc.label == EPSILON { Some(labels) } else { labels.strip_prefix(&[arc.label]) };
            semiring.plus(sum, rest.map_or(NEVER, |rest| arc.cost + cost(acceptor, arc.next, rest, semiring)))
        })
    }

    fn strings() -> impl Iterator<Item = Vec<u32>> {
        (1..32u32).map(|code| (0..code.ilog2()).map(|at| code >> at & 1).collect())
    }

    #[test]
    fn it_keeps_every_cost_and_has_one_arc_for_each_label() {
        let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
        for semiring in [CostSemiring::Tropical, CostSemiring::Log].repeat(200) {
            let nfa = random_acceptor(&mut random).trim();
            let mut budget = Budget { states: 10_000, arcs: 100_000, work: 1_000_000 };
            let form = back_off_form(&nfa, semiring, &mut budget).unwrap();
            assert!(form.arcs.iter().all(|arcs| arcs.is_sorted_by(|a, b| a.label < b.label)));
            for labels in strings().filter(|_| nfa.states() > 0) {
                let [before, after] = [&nfa, &form].map(|it| cost(it, 0, &labels, semiring));
                assert!(before == after || (before - after).abs() < 1e-9, "{labels:?}: {before} and {after}");
                accepted += usize::from(before != NEVER);
            }
        }
        assert!(accepted > 2000, "{accepted}");
    }

    #[test]
    fn a_simulation_accepts_what_has_a_path() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            let nfa = random_acceptor(&mut random);
            let mut dfa = LazyDfa::new(Subsets::new(&nfa), 1 << 20);
            for labels in strings() {
                let end = labels.iter().fold(dfa.start(), |state, &label| dfa.next(state, label).unwrap());
                assert_eq!(end.accepts(), cost(&nfa, 0, &labels, CostSemiring::Tropical) != NEVER, "{labels:?}");
            }
        }
    }
}
