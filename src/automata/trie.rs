//! The trie of a list of strings.
//!
//! A rule with a long list of phrases needs none of the grammar transforms. The compiler sorts the phrases into a trie,
//! which is deterministic and has no cycle, and so is minimized in one pass.

use super::{Acceptor, Arc, NEVER};
use crate::semiring::CostSemiring;
use crate::support::Rows;

/// The deterministic acceptor of these strings, with their costs at their ends. Every arc leads to
/// a later state.
pub(crate) fn trie(strings: &Rows<u32>, costs: &[f64], semiring: CostSemiring) -> Acceptor {
    // With its first labels beside each number, sorting seldom has to look at a string.
    let key = |string: &[u32]| [0, 1].map(|at| string.get(at).map_or(0, |label| label + 1));
    let mut order: Vec<_> = strings.ids().map(|id| (key(&strings[id]), id)).collect();
    order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| strings[a.1].cmp(&strings[b.1])));
    let (mut finals, mut arcs) = (vec![NEVER], Vec::new());
    let (mut path, mut previous) = (vec![0], &[][..]);
    for (_, id) in order {
        let shared = strings[id].iter().zip(previous).take_while(|(a, b)| a == b).count();
        path.truncate(shared + 1);
        for &label in &strings[id][shared..] {
            arcs.push((path[path.len() - 1], Arc { label, next: finals.len() as u32, cost: 0.0 }));
            path.push(finals.len() as u32);
            finals.push(NEVER);
        }
        let ending = &mut finals[path[path.len() - 1] as usize];
        *ending = semiring.plus(*ending, costs[id as usize]);
        previous = &strings[id];
    }
    Acceptor::from_arcs(finals, &arcs)
}
