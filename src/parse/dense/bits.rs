//! Sets of numbers that can be gone through by ranges.
//!
//! A [lookahead](super::lookahead) is a few of these, over the places in the tables. The arcs of one state or category
//! are a range of places, so those that the next word lets pass are found without a test for each.

use std::ops::Range;

use super::lists::Buffer;
use crate::support::Rows;

#[derive(Debug)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    #[inline(always)]
    pub fn contains(&self, at: u32) -> bool {
        self.0[at as usize / 64] >> (at % 64) & 1 == 1
    }

    /// Visits the members in a range. No processor can predict which they are, so they are not tested one by one.
    #[inline(always)]
    pub fn for_each_in(&self, range: Range<usize>, mut visit: impl FnMut(usize)) {
        let mut first = range.start;
        while first < range.end {
            let end = range.end.min(first / 64 * 64 + 64);
            let mut members = self.0[first / 64] >> (first % 64) & u64::MAX >> (64 - (end - first));
            while members != 0 {
                visit(first + members.trailing_zeros() as usize);
                members &= members - 1;
            }
            first = end;
        }
    }

    /// The members in a range that pass a test, counted from its start.
    #[inline(always)]
    pub fn choose<'c>(
        &self,
        chosen: &'c mut Buffer<u32>,
        range: Range<usize>,
        passes: impl Fn(usize) -> bool,
    ) -> &'c [u32] {
        let (room, first, mut kept) = (chosen.room(range.len(), 0), range.start, 0);
        self.for_each_in(
            range,
            #[inline(always)]
            |at| {
                room[kept] = (at - first) as u32;
                kept += usize::from(passes(at - first));
            },
        );
        &room[..kept]
    }

    /// The places that these rows list.
    pub fn of(places: &Rows<u32>, rows: &[u32]) -> Self {
        let mut bits = Self::new(places.items().len());
        for &row in rows {
            places[row].iter().for_each(|&at| bits.0[at as usize / 64] |= 1 << (at % 64));
        }
        bits
    }

    pub fn remove(&mut self, at: u32) {
        self.0[at as usize / 64] &= !(1 << (at % 64));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Adds numbers, and appends those that are new to `found`.
    #[inline]
    pub fn insert_all(&mut self, numbers: &[u32], found: &mut Vec<u32>) {
        for &at in numbers {
            if !self.contains(at) {
                self.0[at as usize / 64] |= 1 << (at % 64);
                found.push(at);
            }
        }
    }

    /// Adds all that the graph leads to from `found`.
    pub fn close(&mut self, graph: &Rows<u32>, found: &mut Vec<u32>) {
        let mut done = 0;
        while let Some(&at) = found.get(done) {
            self.insert_all(&graph[at], found);
            done += 1;
        }
    }
}
