//! The items of a parser that works through a sentence one position at a time.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::forest::{ForestBuilder, Label};

/// The items that end at one position, each with its node in the forest.
pub(crate) struct Agenda<I> {
    nodes: FxHashMap<I, u32>,
    items: Vec<(I, u32)>,
    done: usize,
}

impl<I> Default for Agenda<I> {
    fn default() -> Self {
        Self { nodes: FxHashMap::default(), items: Vec::new(), done: 0 }
    }
}

impl<I: Copy + Eq + Hash> Agenda<I> {
    /// Adds one more way to derive an item.
    #[inline]
    pub fn add(&mut self, forest: &mut ForestBuilder, item: I, children: [u32; 2], label: Label) {
        let node = *self.nodes.entry(item).or_insert_with(|| {
            self.items.push((item, forest.node()));
            self.items[self.items.len() - 1].1
        });
        forest.edge(node, children, label);
    }

    /// Gives each item once.
    #[inline]
    pub fn take(&mut self) -> Option<(I, u32)> {
        self.items.get(self.done).copied().inspect(|_| self.done += 1)
    }

    pub fn node(&self, item: I) -> Option<u32> {
        self.nodes.get(&item).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.items.clear();
        self.done = 0;
    }
}
