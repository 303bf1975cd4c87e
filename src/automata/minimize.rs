//! Merging equivalent states, by Valmari and Lehtinen's algorithm in O(arcs · log states).

use super::partition::Partition;
use super::push::{add_cost, push_costs};
use super::{Acceptor, Arc, cost_key};
use crate::support::Rows;

/// The minimal form of a trim deterministic acceptor. Its states are numbered breadth first and its
/// arcs are sorted, so equal languages give equal results.
///
/// A nondeterministic acceptor keeps its paths and their costs, and may get smaller.
pub(crate) fn minimize(mut acceptor: Acceptor) -> Acceptor {
    if acceptor.states() == 0 {
        return acceptor;
    }
    let owed = acceptor.is_weighted().then(|| push_costs(&mut acceptor));
    for state in acceptor.arcs.ids() {
        acceptor.arcs.row_mut(state).sort_unstable_by_key(|arc| (arc.label, cost_key(arc.cost), arc.next));
    }
    let mut minimal = quotient(&acceptor, &equivalent_states(&acceptor));
    if let Some(owed) = owed {
        add_cost(&mut minimal, owed);
    }
    minimal
}

fn equivalent_states(acceptor: &Acceptor) -> Partition {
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
    states
}

fn quotient(acceptor: &Acceptor, blocks: &Partition) -> Acceptor {
    let mut number = vec![None; blocks.len()];
    number[blocks.block_of(0)] = Some(0);
    let mut representatives = vec![0];
    let mut result = Acceptor::default();
    while let Some(&state) = representatives.get(result.states()) {
        result.finals.push(acceptor.finals[state as usize]);
        result.arcs.push(acceptor.arcs[state].iter().map(|arc| {
            let next = *number[blocks.block_of(arc.next)].get_or_insert_with(|| {
                representatives.push(arc.next);
                representatives.len() as u32 - 1
            });
            Arc { next, ..*arc }
        }));
    }
    result
}
