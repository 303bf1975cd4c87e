//! Searches over directed graphs, given as each node's successors. None of them recurses.

use super::{Rows, checkpoint};

/// The strongly connected components. An edge never leads to a component with a higher number.
#[derive(Debug)]
pub(crate) struct Components {
    pub of: Vec<u32>,
    pub members: Rows<u32>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(graph: &Rows<u32>) -> Self {
        const UNSET: u32 = u32::MAX;
        let mut of = vec![UNSET; graph.len()];
        // A node's place on `open`, lowered to the earliest place that it can reach.
        let mut low = vec![UNSET; graph.len()];
        let mut members = Rows::default();
        let mut open = Vec::new();
        let mut path = Vec::new();
        for root in graph.ids() {
            let mut unseen = (low[root as usize] == UNSET).then_some(root);
            loop {
                if let Some(node) = unseen.take() {
                    checkpoint();
                    low[node as usize] = open.len() as u32;
                    path.push((node as usize, open.len(), graph[node].iter().peekable()));
                    open.push(node);
                }
                let Some((node, place, edges)) = path.last_mut() else { break };
                if let Some(&&next) = edges.peek() {
                    if low[next as usize] == UNSET {
                        unseen = Some(next);
                        continue;
                    }
                    if of[next as usize] == UNSET {
                        low[*node] = low[*node].min(low[next as usize]);
                    }
                    edges.next();
                    continue;
                }
                if low[*node] as usize == *place {
                    let id = members.push(open.drain(*place..));
                    members[id].iter().for_each(|&member| of[member as usize] = id);
                }
                path.pop();
            }
        }
        Self { of, members }
    }

    pub fn together(&self, a: u32, b: u32) -> bool {
        self.of[a as usize] == self.of[b as usize]
    }

    /// Whether a non-empty path leads from the node back to it.
    pub fn on_cycle(&self, graph: &Rows<u32>, node: u32) -> bool {
        graph[node].iter().any(|&next| self.together(node, next))
    }

    pub fn is_acyclic(&self, graph: &Rows<u32>) -> bool {
        !graph.ids().any(|node| self.on_cycle(graph, node))
    }
}

/// Which nodes a path from one of the roots reaches, the roots included.
pub(crate) fn reachable(graph: &Rows<u32>, roots: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let mut seen = vec![false; graph.len()];
    let mut todo: Vec<u32> = roots.into_iter().collect();
    while let Some(node) = todo.pop() {
        if !std::mem::replace(&mut seen[node as usize], true) {
            todo.extend(graph[node].iter().filter(|&&next| !seen[next as usize]));
        }
    }
    seen
}

/// The graph with every edge turned round.
pub(crate) fn reversed(graph: &Rows<u32>) -> Rows<u32> {
    Rows::group(graph.len(), graph.pairs().map(|(from, &to)| (to, from)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_the_classes_of_mutual_reachability() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let edges: Vec<_> = (0..random.usize(..16)).map(|_| (random.u32(..8), random.u32(..8))).collect();
            let graph = Rows::group(8, edges.iter().copied());
            let components = Components::new(&graph);
            let reach: Vec<_> = graph.ids().map(|node| reachable(&graph, [node])).collect();
            for (a, b) in (0..8).flat_map(|a| (0..8).map(move |b| (a, b))) {
                assert_eq!(components.together(a as u32, b as u32), reach[a][b] && reach[b][a]);
                assert!(!reach[a][b] || components.of[a] >= components.of[b]);
            }
        }
    }
}
