//! The bookkeeping of a breadth-first construction.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers states as they are met, and keeps those whose arcs are still to be made.
pub(super) struct Frontier<K> {
    numbers: FxHashMap<K, u32>,
    keys: Vec<K>,
    done: usize,
}

impl<K: Copy + Eq + Hash> Frontier<K> {
    pub fn new() -> Self {
        Self { numbers: FxHashMap::default(), keys: Vec::new(), done: 0 }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }

    /// The next state, in the order of the numbers.
    pub fn next(&mut self) -> Option<K> {
        let key = self.keys.get(self.done).copied();
        self.done += usize::from(key.is_some());
        key
    }
}
