//! The calls that wait for their callee to be expanded.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::approx::stacks::Node;

/// Gathers all callers of each state, and hands states out from high to low. A state calls only
/// lower ones, so each is expanded once for each note, with all its callers under it.
pub(super) struct Agenda<T> {
    /// The callee in the high half, and its note in the low half.
    order: BinaryHeap<u64>,
    open: FxHashMap<u64, Vec<Node<T>>>,
    /// Emptied lists, kept for their memory.
    spare: Vec<Vec<Node<T>>>,
    waiting: usize,
}

impl<T> Agenda<T> {
    pub fn new() -> Self {
        Self { order: BinaryHeap::new(), open: FxHashMap::default(), spare: Vec::new(), waiting: 0 }
    }

    pub fn bytes(&self) -> usize {
        (self.waiting + 8 * self.open.len()) * size_of::<Node<T>>()
    }

    #[inline]
    pub fn add(&mut self, callee: u32, context: u32, caller: Node<T>) {
        let key = u64::from(callee) << 32 | u64::from(context);
        let callers = self.open.entry(key).or_insert_with(|| {
            self.order.push(key);
            self.spare.pop().unwrap_or_default()
        });
        callers.push(caller);
        self.waiting += 1;
    }

    /// The highest callee and its note, with its callers swapped into `callers`.
    #[inline]
    pub fn pop(&mut self, callers: &mut Vec<Node<T>>) -> Option<(u32, u32)> {
        let key = self.order.pop()?;
        let mut used = std::mem::replace(callers, self.open.remove(&key)?);
        self.waiting -= callers.len();
        used.clear();
        // Any list may be the next long one, so long ones would pile up.
        if used.capacity() <= 1 << 12 {
            self.spare.push(used);
        }
        Some(((key >> 32) as u32, key as u32))
    }
}
