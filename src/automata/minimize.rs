//! Merging equivalent states.
//!
//! Costs are first [pushed](super::push) towards the start, so that states with the same future have the same costs on
//! their arcs. Then a label and a cost count as one symbol. Equivalent states are found by Valmari and Lehtinen's
//! algorithm in O(arcs · log states), or where there is no cycle by Revuz's, which takes one look-up for each state.
//!
//! The result is canonical. The compiler relies on that to find goals with equal automata.

use super::partition::Partition;
use super::push::{add_cost, push_costs};
use super::{Acceptor, Arc, cost_key};
use crate::support::{Rows, SliceSet};

/// The minimal form of a trim deterministic acceptor. Its states are numbered breadth first and its
/// arcs are sorted, so equal languages give equal results.
///
/// A nondeterministic acceptor keeps its paths and their costs, and may get smaller.
pub(crate) fn minimize(acceptor: Acceptor) -> Acceptor {
    merge_states(acceptor, |_| None)
}

/// The same, with the blocks of equivalent states from `partition` if it gives any.
pub(super) fn merge_states(mut acceptor: Acceptor, partition: impl FnOnce(&Acceptor) -> Option<Vec<u32>>) -> Acceptor {
    if acceptor.states() == 0 {
        return acceptor;
    }
    let order = acceptor.backward_order();
    let initial_cost = acceptor.is_weighted().then(|| push_costs(&mut acceptor, order.as_deref()));
    for state in acceptor.arcs.ids() {
        acceptor.arcs.row_mut(state).sort_unstable_by_key(|arc| (arc.label, cost_key(arc.cost), arc.next));
    }
    let blocks = partition(&acceptor).unwrap_or_else(|| {
        order.map_or_else(|| equivalent_states(&acceptor), |order| equal_futures(&acceptor, &order))
    });
    let mut minimal = quotient(&acceptor, &blocks);
    if let Some(initial_cost) = initial_cost {
        add_cost(&mut minimal, initial_cost);
    }
    minimal
}

/// For each state of an acceptor with no cycle, a number that it shares with its equivalents. `order` has successors
/// first.
fn equal_futures(acceptor: &Acceptor, order: &[u32]) -> Vec<u32> {
    let weighted = acceptor.is_weighted();
    let (mut blocks, mut futures, mut future) = (vec![0; acceptor.states()], SliceSet::default(), Vec::new());
    for &state in order {
        future.clear();
        future.push(cost_key(acceptor.finals[state as usize]));
        for arc in &acceptor.arcs[state] {
            future.push(i64::from(arc.label) << 32 | i64::from(blocks[arc.next as usize]));
            future.extend(weighted.then(|| cost_key(arc.cost)));
        }
        blocks[state as usize] = futures.insert(&future).0;
    }
    blocks
}

/// The same for any acceptor.
fn equivalent_states(acceptor: &Acceptor) -> Vec<u32> {
    // Numbering the arcs that share a label makes any acceptor look deterministic.
    let same_label = acceptor.arcs.iter().flat_map(|arcs| arcs.chunk_by(|a, b| a.label == b.label));
    let keys = same_label.flat_map(|arcs| (0u32..).zip(arcs).map(|(nth, arc)| (arc.label, nth, cost_key(arc.cost))));
    let mut arcs = Partition::by_key(&keys.collect::<Vec<_>>());
    let mut states = Partition::by_key(&acceptor.finals.iter().copied().map(cost_key).collect::<Vec<_>>());
    let sources: Vec<u32> = acceptor.arcs.pairs().map(|(state, _)| state).collect();
    let incoming = (0u32..).zip(acceptor.arcs.items()).map(|(id, arc)| (arc.next, id));
    let incoming = Rows::group(acceptor.states(), incoming);

    // One block of states is never needed as a splitter: the others imply it.
    let (mut arcs_done, mut states_done) = (0, 1);
    while arcs_done < arcs.len() {
        arcs.members(arcs_done).iter().for_each(|&arc| states.mark(sources[arc as usize]));
        states.split();
        arcs_done += 1;
        while states_done < states.len() {
            states.members(states_done).iter().flat_map(|&state| &incoming[state]).for_each(|&arc| arcs.mark(arc));
            arcs.split();
            states_done += 1;
        }
    }
    states.into_blocks()
}

/// The acceptor with one state for each block, numbered breadth first.
fn quotient(acceptor: &Acceptor, blocks: &[u32]) -> Acceptor {
    let mut number = vec![None; blocks.len()];
    number[blocks[0] as usize] = Some(0);
    let mut representatives = vec![0];
    let mut result = Acceptor::default();
    while let Some(&state) = representatives.get(result.states()) {
        result.finals.push(acceptor.finals[state as usize]);
        result.arcs.push(acceptor.arcs[state].iter().map(|arc| {
            let next = *number[blocks[arc.next as usize] as usize].get_or_insert_with(|| {
                representatives.push(arc.next);
                representatives.len() as u32 - 1
            });
            Arc { next, ..*arc }
        }));
    }
    result
}
