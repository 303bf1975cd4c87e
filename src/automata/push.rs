//! Weight pushing: moving costs along paths without changing the cost of any whole path.
//!
//! Each state is given a *potential*, which is taken off the arcs that leave it and added to those that enter it.
//! Minimizing takes the cost of a state's cheapest ending, so that states with the same future get the same costs.
//! [`lift_costs`] does the same for a format that has no negative costs. This has nothing to do with the pushes of a
//! network's moves.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::{Acceptor, Arc, NEVER};
use crate::support::Rows;

/// Takes each state's potential out of the costs that follow it, and returns the start's, which
/// every path now lacks. The acceptor must be trim and not empty. `order` has successors first, if
/// there is such an order.
pub(super) fn push_costs(acceptor: &mut Acceptor, order: Option<&[u32]>) -> f64 {
    let potential = match order {
        Some(order) => cheapest_ending_in_order(acceptor, order),
        None if acceptor.costs().all(|cost| cost >= 0.0) => cheapest_ending(acceptor, &incoming(acceptor)),
        None => first_ending(acceptor, &incoming(acceptor)),
    };
    shift_costs(acceptor, &potential);
    potential[0]
}

/// Leaves a trim acceptor with no negative cost. If a path has one, all paths are raised alike.
/// Gives `None` if a cycle has one. This is Bellman and Ford's algorithm.
pub(crate) fn lift_costs(acceptor: &mut Acceptor) -> Option<()> {
    /// What an `f32` may have been off by.
    const ROUNDING: f64 = 1e-6;
    if acceptor.costs().all(|cost| cost >= -ROUNDING) {
        return Some(());
    }
    let (incoming, mut potential) = (incoming(acceptor), acceptor.finals.clone());
    let mut todo: VecDeque<_> = acceptor.arcs.ids().filter(|&it| acceptor.is_final(it)).map(|it| (it, 0)).collect();
    let mut queued: Vec<bool> = acceptor.finals.iter().map(|&cost| cost != NEVER).collect();
    while let Some((state, round)) = todo.pop_front() {
        (round <= acceptor.states()).then_some(())?;
        queued[state as usize] = false;
        for arc in &incoming[state] {
            let cost = arc.cost + potential[state as usize];
            if cost < potential[arc.next as usize] - ROUNDING {
                potential[arc.next as usize] = cost;
                todo.extend(
                    (!std::mem::replace(&mut queued[arc.next as usize], true)).then_some((arc.next, round + 1)),
                );
            }
        }
    }
    shift_costs(acceptor, &potential);
    add_cost(acceptor, potential[0].max(0.0));
    Some(())
}

/// For each state, the arcs that lead to it, turned round.
fn incoming(acceptor: &Acceptor) -> Rows<Arc> {
    Rows::group(acceptor.states(), acceptor.arcs.pairs().map(|(state, arc)| (arc.next, Arc { next: state, ..*arc })))
}

/// Takes each state's potential off the costs that follow it, and adds it to those that lead to it.
pub(super) fn shift_costs(acceptor: &mut Acceptor, potential: &[f64]) {
    for state in acceptor.arcs.ids() {
        let own = potential[state as usize];
        acceptor.finals[state as usize] = snap_to_zero(acceptor.finals[state as usize] - own);
        for arc in acceptor.arcs.row_mut(state) {
            arc.cost = snap_to_zero(arc.cost + potential[arc.next as usize] - own);
        }
    }
}

/// Adds a cost to every path without adding a state.
pub(super) fn add_cost(acceptor: &mut Acceptor, cost: f64) {
    if acceptor.arcs.items().iter().any(|arc| arc.next == 0) {
        acceptor.finals.iter_mut().for_each(|end| *end = snap_to_zero(*end + cost));
    } else {
        acceptor.finals[0] = snap_to_zero(acceptor.finals[0] + cost);
        acceptor.arcs.row_mut(0).iter_mut().for_each(|arc| arc.cost = snap_to_zero(arc.cost + cost));
    }
}

/// Keeps rounding errors from making a free arc look weighted, or negative.
fn snap_to_zero(cost: f64) -> f64 {
    if cost.abs() < 1e-11 { 0.0 } else { cost }
}

fn cheapest_ending_in_order(acceptor: &Acceptor, order: &[u32]) -> Vec<f64> {
    let mut potential = acceptor.finals.clone();
    for &state in order {
        let onward = acceptor.arcs[state].iter().map(|arc| arc.cost + potential[arc.next as usize]);
        potential[state as usize] = onward.fold(potential[state as usize], f64::min);
    }
    potential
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
