//! Interning: equal slices get one dense number.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::Rows;

/// Distinct slices, numbered in order of first insertion.
#[derive(Clone, Debug)]
pub(crate) struct SliceSet<T> {
    rows: Rows<T>,
    /// Each number with its slice's hash, so that growing never reads the slices.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for SliceSet<T> {
    fn default() -> Self {
        Self { rows: Rows::default(), table: HashTable::new() }
    }
}

fn short_hash<T: Hash>(slice: &[T]) -> u32 {
    let hash = FxBuildHasher.hash_one(slice);
    (hash ^ (hash >> 32)) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl<T: Copy + Eq + Hash> SliceSet<T> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> &Rows<T> {
        &self.rows
    }

    pub fn find(&self, slice: &[T]) -> Option<u32> {
        let hash = short_hash(slice);
        let same = |&(id, other): &(u32, u32)| other == hash && &self.rows[id] == slice;
        self.table.find(widen(hash), same).map(|&(id, _)| id)
    }

    /// The slice's number, and whether it is new.
    pub fn insert(&mut self, slice: &[T]) -> (u32, bool) {
        let hash = short_hash(slice);
        let same = |&(id, other): &(u32, u32)| other == hash && &self.rows[id] == slice;
        match self.table.entry(widen(hash), same, |&(_, hash)| widen(hash)) {
            Entry::Occupied(found) => (found.get().0, false),
            Entry::Vacant(place) => {
                let id = self.rows.push(slice.iter().copied());
                place.insert((id, hash));
                (id, true)
            }
        }
    }

    /// Numbers a slice that will never be looked for.
    pub fn push_unlisted(&mut self, slice: &[T]) -> u32 {
        self.rows.push(slice.iter().copied())
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes() + self.table.allocation_size()
    }
}

impl<T> Index<u32> for SliceSet<T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: u32) -> &[T] {
        &self.rows[id]
    }
}

/// Distinct strings, numbered in order of first insertion.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names(SliceSet<u8>);

impl Names {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_bytes(name.as_bytes())
    }

    pub fn find_bytes(&self, name: &[u8]) -> Option<u32> {
        self.0.find(name)
    }

    pub fn insert(&mut self, name: &str) -> (u32, bool) {
        self.0.insert(name.as_bytes())
    }

    /// Adds a name that is new: this one, with a number after it if it is taken.
    pub fn insert_fresh(&mut self, mut name: String) -> u32 {
        loop {
            if let (id, true) = self.insert(&name) {
                return id;
            }
            name = format!("{name}_{}", self.len());
        }
    }

    pub fn get(&self, id: u32) -> &str {
        std::str::from_utf8(&self.0[id]).expect("only strings are inserted")
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.rows().ids().map(|id| self.get(id))
    }
}
