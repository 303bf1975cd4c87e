//! Answers that are remembered within a fixed amount of memory.

use std::hash::Hash;

use super::SliceSet;

/// A memo takes one part in so many of a cache, and at most so many bytes.
const CACHE_PARTS: usize = 16;
const MAX_BYTES: usize = 4 << 20;

/// The answers for some slices. When it is full, it starts afresh.
#[derive(Debug)]
pub(crate) struct Memo<T, V> {
    keys: SliceSet<T>,
    answers: Vec<V>,
    max_bytes: usize,
}

impl<T: Copy + Eq + Hash, V: Copy> Memo<T, V> {
    pub fn new(max_bytes: usize) -> Self {
        Self { keys: SliceSet::default(), answers: Vec::new(), max_bytes }
    }

    /// An empty memo that takes a small share of a cache of this size.
    pub fn within_cache(cache_bytes: usize) -> Self {
        Self::new((cache_bytes / CACHE_PARTS).min(MAX_BYTES))
    }

    pub fn get(&self, key: &[T]) -> Option<V> {
        self.keys.find(key).map(|number| self.answers[number as usize])
    }

    pub fn insert(&mut self, key: &[T], answer: V) {
        if self.keys.bytes() + size_of_val(&self.answers[..]) > self.max_bytes {
            *self = Self::new(self.max_bytes);
        }
        self.answers.extend(self.keys.insert(key).1.then_some(answer));
    }
}
