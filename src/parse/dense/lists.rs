//! Lists and sums that are filled without a branch.
//!
//! Whether an item is wanted cannot be predicted. So these write every candidate to the next free place, and move on
//! from that place only if it is wanted.

use std::ops::Range;

use super::Lanes;

/// A list whose memory stays initialized, so that an item can be written before it is known to be wanted.
#[derive(Debug)]
pub(super) struct Buffer<T> {
    items: Vec<T>,
    len: usize,
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self { items: Vec::new(), len: 0 }
    }
}

impl<T> std::ops::Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[..self.len]
    }
}

impl<T: Copy> Buffer<T> {
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    /// Room for so many more items, which hold anything until [`keep`](Self::keep) adds some of them.
    #[inline(always)]
    pub fn room(&mut self, more: usize, filler: T) -> &mut [T] {
        if self.items.len() < self.len + more {
            self.grow(more, filler);
        }
        &mut self.items[self.len..self.len + more]
    }

    #[cold]
    fn grow(&mut self, more: usize, filler: T) {
        self.items.resize(self.len + more + 64, filler);
    }

    #[inline(always)]
    pub fn keep(&mut self, more: usize) {
        self.len += more;
    }
}

/// Lanes with a key beside each, in two lists so that the lanes stay aligned.
#[derive(Debug)]
pub(super) struct KeyedLanes<K, L> {
    pub keys: Buffer<K>,
    pub lanes: Buffer<L>,
}

impl<K, L> Default for KeyedLanes<K, L> {
    fn default() -> Self {
        Self { keys: Buffer::default(), lanes: Buffer::default() }
    }
}

impl<K: Copy + Default, L: Lanes> KeyedLanes<K, L> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.keys.len
    }

    pub fn clear(&mut self) {
        (self.keys.len, self.lanes.len) = (0, 0);
    }

    pub fn bytes(&self) -> usize {
        self.len() * (size_of::<K>() + size_of::<L>())
    }

    /// Appends what `make` gives for each of the sources, where it says so.
    #[inline(always)]
    pub fn extend_where<S>(&mut self, sources: &[S], mut make: impl FnMut(usize, &S) -> (K, L, bool)) {
        let (keys, lanes) = (self.keys.room(sources.len(), K::default()), self.lanes.room(sources.len(), L::EMPTY));
        let mut kept = 0;
        for (at, source) in sources.iter().enumerate() {
            let is_wanted;
            (keys[kept], lanes[kept], is_wanted) = make(at, source);
            kept += usize::from(is_wanted);
        }
        self.keys.keep(kept);
        self.lanes.keep(kept);
    }
}

/// Lanes for each target or site, and a list of those that have been given any.
#[derive(Debug)]
pub(super) struct Sums<L> {
    pub lanes: Vec<L>,
    pub is_used: Vec<bool>,
    /// Those in use come first. There is one place to spare.
    pub used: Vec<u32>,
    pub count: usize,
}

impl<L: Lanes> Sums<L> {
    pub fn new(len: usize) -> Self {
        Self { lanes: vec![L::EMPTY; len], is_used: vec![false; len], used: vec![0; len + 1], count: 0 }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for &at in &self.used[..std::mem::take(&mut self.count)] {
            (self.lanes[at as usize], self.is_used[at as usize]) = (L::EMPTY, false);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, target: u32, lanes: L) {
        self.add_all(&[target], |_, &target| (target, lanes));
    }

    /// Adds what `make` gives for each of the sources.
    #[inline(always)]
    pub fn add_all<S>(&mut self, sources: &[S], mut make: impl FnMut(usize, &S) -> (u32, L)) {
        let (sums, mut count) = (&mut self.lanes[..], self.count);
        let (is_used, used) = (&mut self.is_used[..sums.len()], &mut self.used[..]);
        for (at, source) in sources.iter().enumerate() {
            let (target, lanes) = make(at, source);
            sums[target as usize].add(lanes);
            used[count] = target;
            count += usize::from(!std::mem::replace(&mut is_used[target as usize], true));
        }
        self.count = count;
    }
}

/// Lanes by state or by category, for each position from a block's first on.
#[derive(Debug)]
pub(super) struct ByPosition<L> {
    pub entries: KeyedLanes<u32, L>,
    ends: Vec<u32>,
}

impl<L> Default for ByPosition<L> {
    fn default() -> Self {
        Self { entries: KeyedLanes::default(), ends: Vec::new() }
    }
}

impl<L: Lanes> ByPosition<L> {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.ends.clear();
    }

    #[inline(always)]
    pub fn end_position(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline(always)]
    fn range(&self, at: usize) -> Range<usize> {
        let Some(&end) = self.ends.get(at) else { return 0..0 };
        at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..end as usize
    }

    #[inline(always)]
    pub fn at(&self, at: usize) -> impl Iterator<Item = (u32, &L)> + Clone {
        self.entries.keys[self.range(at)].iter().copied().zip(&self.entries.lanes[self.range(at)])
    }
}

/// Those of `0..len` that pass a test, found without a branch.
#[inline(always)]
pub(super) fn choose(chosen: &mut Buffer<u32>, len: usize, passes: impl Fn(usize) -> bool) -> &[u32] {
    let (room, mut kept) = (chosen.room(len, 0), 0);
    for at in 0..len {
        room[kept] = at as u32;
        kept += usize::from(passes(at));
    }
    &room[..kept]
}
