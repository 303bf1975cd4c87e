//! The total weight of all paths in a graph, from a few of its nodes to those that they reach.

use super::sums::Sums;
use crate::semiring::Real;
use crate::semiring::closure::{Closure, NoClosure};
use crate::support::Rows;
use crate::support::graph::Components;

/// A step that stands for no node.
const INNER: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    pub weight: f64,
}

/// The nodes of a strongly connected component, and why it has no closure.
pub(super) struct Unsolved(pub Vec<u32>, pub NoClosure);

/// A graph's closure as another graph that has no cycles. Each cycle is solved once, by Gaussian elimination, and its
/// factors become edges. So nothing is iterated, and a sparse vector costs only the edges that it reaches.
pub(super) struct SparseClosure {
    /// For each node, the step at which weight enters it.
    entries: Vec<u32>,
    /// For each step, the node whose total it has.
    nodes: Vec<u32>,
    /// For each step, the later ones that it passes its weight to.
    edges: Rows<(u32, f64)>,
}

impl SparseClosure {
    /// The nodes of a cycle are eliminated in the order of their numbers, in at most `max_work` multiplications.
    pub fn new(size: usize, edges: &[Edge], max_work: usize) -> Result<Self, Unsolved> {
        let leaving = Rows::group(size, edges.iter().filter(|edge| edge.weight > 0.0).map(|&edge| (edge.from, edge)));
        let graph = leaving.map(|edge| edge.to);
        let components = Components::new(&graph);
        let (mut entries, mut totals, mut nodes) = (vec![0; size], vec![0; size], Vec::new());
        let mut steps = Vec::new();
        let inner = components.members.iter().rev().filter(|members| !graph[members[0]].is_empty());
        let ends = components.members.iter().filter(|members| graph[members[0]].is_empty());
        let mut ends = Vec::from_iter(ends);
        ends.sort_unstable();
        for members in inner.chain(ends) {
            let first = nodes.len() as u32;
            if !components.on_cycle(&graph, members[0]) {
                (entries[members[0] as usize], totals[members[0] as usize]) = (first, first);
                nodes.push(members[0]);
                continue;
            }
            let mut members = members.to_vec();
            members.sort_unstable();
            let factors = factor(&members, &leaving, max_work).map_err(|why| Unsolved(members.clone(), why))?;
            // Forward substitution takes the members in order, and back substitution in reverse.
            let count = members.len() as u32;
            let (forward, back) = (|at: u32| first + at, |at: u32| first + 2 * count - 1 - at);
            for (at, &member) in (0..).zip(&members) {
                (entries[member as usize], totals[member as usize]) = (forward(at), back(at));
                // A forward step holds its sum before its own loops, so its edges have them.
                let loops = |at: u32| factors.loops[at as usize].0;
                let (lower, upper) = (&factors.lower[at as usize], &factors.upper[at as usize]);
                let scaled = |&(from, weight): &(u32, Real)| (from, weight.0 * loops(from) / loops(at));
                steps.extend(lower.iter().map(scaled).map(|(from, weight)| (forward(from), (forward(at), weight))));
                steps.push((forward(at), (back(at), loops(at))));
                steps.extend(upper.iter().map(|&(from, weight)| (back(from), (back(at), weight.0))));
            }
            nodes.extend(members.iter().map(|_| INNER).chain(members.iter().rev().copied()));
        }
        let between = leaving.items().iter().filter(|edge| !components.together(edge.from, edge.to));
        steps.extend(between.map(|edge| (totals[edge.from as usize], (entries[edge.to as usize], edge.weight))));
        let edges = merged(Rows::group(nodes.len(), steps.iter().copied()));
        Ok(Self { entries, nodes, edges })
    }

    /// Room for any one of these to sum in.
    pub fn sums(closures: &[&Self]) -> Sums {
        Sums::new(closures.iter().map(|closure| closure.nodes.len()).max().unwrap_or(0))
    }

    /// Lets paths with this weight begin at a node.
    #[inline]
    pub fn add(&self, sums: &mut Sums, node: u32, weight: f64) {
        sums.add(self.entries[node as usize], weight);
    }

    /// Visits each node that the paths reach, with their total weight, and leaves `sums` empty. The nodes that no edge
    /// leaves come last, in the order of their numbers.
    #[inline]
    pub fn drain(&self, sums: &mut Sums, mut visit: impl FnMut(u32, f64)) {
        while let Some((step, sum)) = sums.pop() {
            self.edges[step].iter().for_each(|&(next, weight)| sums.add(next, sum * weight));
            if self.nodes[step as usize] != INNER {
                visit(self.nodes[step as usize], sum);
            }
        }
    }
}

/// The closure of the edges among these nodes, which are sorted.
fn factor(members: &[u32], leaving: &Rows<Edge>, max_work: usize) -> Result<Closure<Real>, NoClosure> {
    let mut matrix = vec![Vec::new(); members.len()];
    for (from, &member) in (0..).zip(members) {
        for edge in &leaving[member] {
            members.binary_search(&edge.to).into_iter().for_each(|to| matrix[to].push((from, Real(edge.weight))));
        }
    }
    Closure::new(matrix, max_work)
}

/// The same rows, each sorted and with one entry for a column.
pub(super) fn merged(mut rows: Rows<(u32, f64)>) -> Rows<(u32, f64)> {
    rows.ids().for_each(|row| rows.row_mut(row).sort_by_key(|&(column, _)| column));
    let sum = |same: &[(u32, f64)]| (same[0].0, same.iter().map(|&(_, weight)| weight).sum());
    rows.iter().map(|row| row.chunk_by(|a, b| a.0 == b.0).map(sum)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_totals_satisfy_their_equations() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let edge = |_| Edge { from: random.u32(..8), to: random.u32(..8), weight: random.f64() * 0.2 };
            let edges = Vec::from_iter((0..12).map(edge));
            let closure = SparseClosure::new(8, &edges, 1000).ok().unwrap();
            let (mut sums, mut totals) = (SparseClosure::sums(&[&closure]), [0.0; 8]);
            closure.add(&mut sums, 3, 1.0);
            closure.drain(&mut sums, |node, total| totals[node as usize] = total);
            for node in 0..8 {
                let entering = edges.iter().filter(|edge| edge.to == node);
                let entering: f64 = entering.map(|edge| totals[edge.from as usize] * edge.weight).sum();
                assert!((totals[node as usize] - entering - f64::from(node == 3)).abs() < 1e-12);
            }
        }
    }
}
