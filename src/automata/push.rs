//! Moving costs along paths, so that states with the same future get the same costs.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::{Acceptor, Arc, NEVER};
use crate::support::Rows;

/// Takes each state's potential out of the costs that follow it, and returns the start's, which
/// every path now lacks. The acceptor must be trim and not empty.
pub(super) fn push_costs(acceptor: &mut Acceptor) -> f64 {
    let incoming = acceptor.arcs.pairs().map(|(state, arc)| (arc.next, Arc { next: state, ..*arc }));
    let incoming = Rows::group(acceptor.states(), incoming);
    let potential = if acceptor.costs().all(|cost| cost >= 0.0) {
        cheapest_ending(acceptor, &incoming)
    } else {
        first_ending(acceptor, &incoming)
    };
    for state in acceptor.arcs.ids() {
        let own = potential[state as usize];
        acceptor.finals[state as usize] = tidy(acceptor.finals[state as usize] - own);
        for arc in acceptor.arcs.row_mut(state) {
            arc.cost = tidy(arc.cost + potential[arc.next as usize] - own);
        }
    }
    potential[0]
}

/// Adds a cost to every path without adding a state.
pub(super) fn add_cost(acceptor: &mut Acceptor, cost: f64) {
    if acceptor.arcs.items().iter().any(|arc| arc.next == 0) {
        acceptor.finals.iter_mut().for_each(|end| *end = tidy(*end + cost));
    } else {
        acceptor.finals[0] = tidy(acceptor.finals[0] + cost);
        acceptor.arcs.row_mut(0).iter_mut().for_each(|arc| arc.cost = tidy(arc.cost + cost));
    }
}

/// Keeps rounding errors from making a free arc look weighted, or negative.
fn tidy(cost: f64) -> f64 {
    if cost.abs() < 1e-11 { 0.0 } else { cost }
}

/// Dijkstra's algorithm. The bits of a float that is not negative sort as the float does.
fn cheapest_ending(acceptor: &Acceptor, incoming: &Rows<Arc>) -> Vec<f64> {
    let mut potential = vec![NEVER; acceptor.states()];
    let finals = acceptor.arcs.ids().filter(|&state| acceptor.is_final(state));
    let mut heap: BinaryHeap<_> =
        finals.map(|state| Reverse((acceptor.finals[state as usize].abs().to_bits(), state))).collect();
    while let Some(Reverse((bits, state))) = heap.pop() {
        if potential[state as usize] == NEVER {
            potential[state as usize] = f64::from_bits(bits);
            let open = incoming[state].iter().filter(|arc| potential[arc.next as usize] == NEVER);
            heap.extend(open.map(|arc| Reverse(((f64::from_bits(bits) + arc.cost).to_bits(), arc.next))));
        }
    }
    potential
}

/// The cost of the shortest ending with the lowest labels. Unlike the cheapest, it exists even
/// where a cycle has a negative cost (Eisner 2003).
fn first_ending(acceptor: &Acceptor, incoming: &Rows<Arc>) -> Vec<f64> {
    let mut potential = acceptor.finals.clone();
    let mut todo: VecDeque<u32> = acceptor.arcs.ids().filter(|&state| acceptor.is_final(state)).collect();
    let mut length = vec![u32::MAX; acceptor.states()];
    todo.iter().for_each(|&state| length[state as usize] = 0);
    while let Some(state) = todo.pop_front() {
        let own = length[state as usize];
        let nearer = acceptor.arcs[state].iter().filter(|arc| length[arc.next as usize] < own);
        if let Some(arc) = nearer.min_by_key(|arc| arc.label) {
            potential[state as usize] = arc.cost + potential[arc.next as usize];
        }
        for arc in &incoming[state] {
            if length[arc.next as usize] == u32::MAX {
                length[arc.next as usize] = own + 1;
                todo.push_back(arc.next);
            }
        }
    }
    potential
}
