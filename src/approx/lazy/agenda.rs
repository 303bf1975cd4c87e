//! The calls that wait for their callee to be expanded, while the [stepper](super::stepper) takes one word.
//!
//! A state calls only lower ones. So when callees are handed out from high to low, all callers of each are known by
//! then, and it is expanded only once for each context. The agenda is empty between words.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::approx::stacks::Node;

/// The callers of each callee and context.
pub(super) struct Agenda<T> {
    /// The keys of `open`. Each has the callee in its high half, and the context in its low half.
    order: BinaryHeap<u64>,
    open: FxHashMap<u64, Vec<Node<T>>>,
    /// Emptied lists, kept for their memory.
    spare: Vec<Vec<Node<T>>>,
    /// The number of callers in all lists.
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

    /// The highest callee and its context. Its callers are swapped into `callers`.
    #[inline]
    pub fn pop(&mut self, callers: &mut Vec<Node<T>>) -> Option<(u32, u32)> {
        let key = self.order.pop()?;
        let mut used = std::mem::replace(callers, self.open.remove(&key)?);
        self.waiting -= callers.len();
        used.clear();
        // A long list is not kept for its memory, or in time every spare list would be a long one.
        if used.capacity() <= 1 << 12 {
            self.spare.push(used);
        }
        Some(((key >> 32) as u32, key as u32))
    }
}
