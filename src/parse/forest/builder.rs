//! Growing a forest from the leaves, and pruning it from the root.

use super::{Edge, Forest, Label, NONE, Source};
use crate::support::graph::Components;
use crate::support::{Rows, checkpoint};
use crate::{Limit, Limits, Result};

/// Nodes and edges are numbered in 32 bits.
const MOST_EDGES: usize = 1 << 31;

/// Every node must get an edge by which it has a finite derivation.
pub(crate) struct ForestBuilder {
    /// For each node, its latest edge.
    latest: Vec<u32>,
    /// Each edge, with the one before it of the same node.
    edges: Vec<(Edge, u32)>,
    /// What a parser keeps beside the forest, in edges.
    charged: usize,
    limits: Limits,
}

impl ForestBuilder {
    pub fn new(limits: &Limits) -> Self {
        Self { latest: Vec::new(), edges: Vec::new(), charged: 0, limits: limits.clone() }
    }

    pub fn node(&mut self) -> u32 {
        self.latest.push(NONE);
        self.latest.len() as u32 - 1
    }

    #[inline]
    pub fn edge(&mut self, node: u32, children: [u32; 2], label: Label) {
        let before = std::mem::replace(&mut self.latest[node as usize], self.edges.len() as u32);
        self.edges.push((Edge { children, label }, before));
    }

    /// A node with just this edge.
    pub fn join(&mut self, children: [u32; 2], label: Label) -> u32 {
        let node = self.node();
        self.edge(node, children, label);
        node
    }

    #[inline]
    pub fn check(&self) -> Result<()> {
        Limit::Edges.check(self.edges.len() + self.charged, self.limits.max_edges.min(MOST_EDGES))
    }

    /// Counts entries of a parser's own tables against the limit, where they can outgrow the forest.
    pub fn charge(&mut self, entries: usize) -> Result<()> {
        self.charged += entries;
        self.check()
    }

    /// Keeps what the root is made of. Without a root, the forest is empty.
    pub fn finish<'p, W>(
        self,
        root: Option<u32>,
        source: &'p Source<W>,
        arcs: Vec<(W, Option<&'p str>)>,
    ) -> Forest<'p, W> {
        let mut number = vec![NONE; self.latest.len()];
        let mut kept = Vec::from_iter(root);
        root.into_iter().for_each(|root| number[root as usize] = 0);
        let (mut edges, mut row) = (Rows::default(), Vec::new());
        while let Some(&node) = kept.get(edges.len()) {
            let mut at = self.latest[node as usize];
            while let Some(&(mut edge, before)) = self.edges.get(at as usize) {
                checkpoint();
                for child in edge.children.iter_mut().filter(|child| **child != NONE) {
                    if number[*child as usize] == NONE {
                        number[*child as usize] = kept.len() as u32;
                        kept.push(*child);
                    }
                    *child = number[*child as usize];
                }
                row.push(edge);
                at = before;
            }
            edges.push(row.drain(..).rev());
        }
        let order = Components::new(&edges.iter().map(|edges| edges.iter().flat_map(Edge::children)).collect());
        Forest { source, arcs, edges, order, limits: self.limits }
    }
}
