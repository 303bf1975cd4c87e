//! Making a nondeterministic acceptor smaller, with the same cost for each string.
//!
//! The superset within a budget is far too large to determinize, so it is reduced here instead. Each step takes about
//! linear time. The result is not minimal, and may keep ε-arcs, but they still form no cycle.

use super::bisimulation::bisimilar_states;
use super::epsilon::merge_parallel;
use super::minimize::merge_states;
use super::{Acceptor, Arc, EPSILON, NEVER, epsilon_graph};
use crate::semiring::CostSemiring;
use crate::support::graph::Components;

/// Removing a state may add this many arcs.
const ARCS_PER_STATE: usize = 16;

/// The arcs of a state with more than this many are not copied, so that the time stays linear on a long chain of
/// ε-arcs.
const MOST_COPIED: usize = 1000;

/// Takes out the ε-arcs that save little, and merges states with the same future or the same past.
/// The acceptor is trim and has no cycle of ε-arcs. Each label stands for `words_of` words.
pub(crate) fn reduce(acceptor: Acceptor, semiring: CostSemiring, words_of: impl Fn(u32) -> usize) -> Acceptor {
    if acceptor.states() == 0 {
        return acceptor;
    }
    let forward = merge(inline_epsilon_targets(&bypass_epsilon_states(acceptor), semiring, words_of), semiring);
    let backward = merge(reversed(&forward), semiring);
    // Each reversal adds a state, which a small machine may not win back.
    let both = reversed(&backward);
    if both.states() < forward.states() { both } else { forward }
}

/// Merges the bisimilar states.
fn merge(acceptor: Acceptor, semiring: CostSemiring) -> Acceptor {
    let Acceptor { arcs, finals } = merge_states(acceptor, |it| bisimilar_states(it, semiring));
    let merged = arcs.iter().map(|arcs| {
        let mut arcs = arcs.to_vec();
        merge_parallel(&mut arcs, semiring);
        arcs
    });
    Acceptor { arcs: merged.collect(), finals }
}

/// The acceptor of the reversed strings, with a new start.
fn reversed(acceptor: &Acceptor) -> Acceptor {
    let endings = (1..).zip(&acceptor.finals).filter(|(_, cost)| **cost != NEVER);
    let starts = endings.map(|(next, &cost)| (0, Arc { label: EPSILON, next, cost }));
    let turned = acceptor.arcs.pairs().map(|(state, arc)| (arc.next + 1, Arc { next: state + 1, ..*arc }));
    let mut finals = vec![NEVER; acceptor.states() + 1];
    finals[1] = 0.0;
    Acceptor::from_arcs(finals, &Vec::from_iter(starts.chain(turned)))
}

/// Leads arcs past the states that have nothing but one ε-arc.
fn bypass_epsilon_states(mut acceptor: Acceptor) -> Acceptor {
    let mut beyond: Vec<(u32, f64)> = acceptor.arcs.ids().map(|state| (state, 0.0)).collect();
    for &state in Components::new(&epsilon_graph(&acceptor)).members.items() {
        if let ([Arc { label: EPSILON, next, cost }], false) = (&acceptor.arcs[state], acceptor.is_final(state)) {
            let (last, more) = beyond[*next as usize];
            beyond[state as usize] = (last, cost + more);
        }
    }
    for arc in acceptor.arcs.items_mut() {
        let (next, more) = beyond[arc.next as usize];
        (arc.next, arc.cost) = (next, arc.cost + more);
    }
    acceptor.trim()
}

/// Replaces the ε-arcs into a state by copies of its own arcs, where few are added or the state goes.
fn inline_epsilon_targets(acceptor: &Acceptor, semiring: CostSemiring, words_of: impl Fn(u32) -> usize) -> Acceptor {
    // For each state: how many ε-arcs enter it, and whether another arc does, so that it stays in any case.
    let (mut entrances, mut stays) = (vec![0; acceptor.states()], vec![false; acceptor.states()]);
    for arc in acceptor.arcs.items() {
        entrances[arc.next as usize] += usize::from(arc.label == EPSILON);
        stays[arc.next as usize] |= arc.label != EPSILON;
    }
    let (mut rows, mut finals) = (vec![Vec::new(); acceptor.states()], acceptor.finals.clone());
    let mut is_copied = vec![false; acceptor.states()];
    for &state in Components::new(&epsilon_graph(acceptor)).members.items() {
        let (mut arcs, at) = (Vec::new(), state as usize);
        for &arc in &acceptor.arcs[state] {
            let next = arc.next as usize;
            if arc.label == EPSILON && is_copied[next] {
                finals[at] = semiring.plus(finals[at], arc.cost + finals[next]);
                entrances[next] -= 1;
                // The last to copy a state that goes takes its arcs, or a long chain would be quadratic in memory.
                let copy = if entrances[next] == 0 && !stays[next] {
                    std::mem::take(&mut rows[next])
                } else {
                    rows[next].clone()
                };
                arcs.extend(copy.into_iter().map(|it: Arc| Arc { cost: arc.cost + it.cost, ..it }));
            } else {
                arcs.push(arc);
            }
        }
        merge_parallel(&mut arcs, semiring);
        let exits: usize = arcs.iter().map(|arc| if arc.label == EPSILON { 1 } else { words_of(arc.label) }).sum();
        let added = entrances[at].saturating_sub(usize::from(!stays[at])) * exits.saturating_sub(1);
        is_copied[at] = arcs.len() <= MOST_COPIED && added <= if stays[at] { 0 } else { ARCS_PER_STATE };
        rows[at] = arcs;
    }
    Acceptor { arcs: rows.into_iter().collect(), finals }.trim()
}
