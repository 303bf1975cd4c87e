//! The worklist of a breadth-first construction.
//!
//! Each construction of an automaton here names its states by keys. It asks for the [`number`](Frontier::number) of
//! each key that an arc leads to, and takes the [`next`](Frontier::next) key until none is left. Keys come out in the
//! order of their numbers, so the rows of arcs can simply be appended.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers states as they are met, and keeps those whose arcs are still to be made.
pub(crate) struct Frontier<K> {
    numbers: FxHashMap<K, u32>,
    /// The number of the first key that came with each slot. Those keys need no hashing.
    slots: Vec<Option<u32>>,
    keys: Vec<K>,
    done: usize,
}

impl<K: Copy + Eq + Hash> Frontier<K> {
    pub fn new() -> Self {
        Self::with_slots(0)
    }

    /// A frontier on which [`number_in_slot`](Self::number_in_slot) is fast for so many slots.
    pub fn with_slots(slots: usize) -> Self {
        Self { numbers: FxHashMap::default(), slots: vec![None; slots], keys: Vec::new(), done: 0 }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The number of a key. A new key joins those that are still to be taken.
    pub fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }

    /// The same, for a key that always comes with this slot, and seldom shares it.
    pub fn number_in_slot(&mut self, slot: u32, key: K) -> u32 {
        match self.slots.get_mut(slot as usize) {
            Some(Some(number)) if self.keys[*number as usize] == key => *number,
            Some(free @ None) => {
                self.keys.push(key);
                *free.insert(self.keys.len() as u32 - 1)
            }
            _ => self.number(key),
        }
    }

    /// The next state, in the order of the numbers.
    pub fn next(&mut self) -> Option<K> {
        let key = self.keys.get(self.done).copied();
        self.done += usize::from(key.is_some());
        key
    }
}
