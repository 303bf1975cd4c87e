//! Hash-consed sets of stacks.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Tally;
use crate::automata::NEVER;
use crate::semiring::CostSemiring;
use crate::support::SliceSet;

/// The empty set.
pub(crate) const NO_STACK: u32 = crate::automata::lazy::DEAD;

/// In place of a state: the empty stack.
pub(crate) const BOTTOM: u32 = u32::MAX - 2;
/// In place of a state: whatever can lie here. The note is a hub, or [`UNPINNED`].
pub(crate) const FORGOTTEN: u32 = u32::MAX - 1;
/// In place of a state: all the stacks of `below`. A stored set has it only under a callee, and
/// never in a superset.
pub(crate) const INCLUDE: u32 = u32::MAX;

/// The note of a forgotten caller whose hub is that of the state which returns to it.
pub(super) const UNPINNED: u32 = u32::MAX;

/// All the stacks with `state` on top and a stack of the set `below` under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry<T> {
    pub state: u32,
    /// What the bound knows here: the depth left, the counts of repeats, or this caller's push.
    pub note: u32,
    pub below: u32,
    pub tally: T,
}

impl<T: Hash> Hash for Entry<T> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64((u64::from(self.state) << 32 | u64::from(self.below)) ^ u64::from(self.note) << 24);
        self.tally.hash(hasher);
    }
}

impl<T: Tally> Entry<T> {
    pub fn special(state: u32, note: u32, tally: T) -> Self {
        Self { state, note, below: NO_STACK, tally }
    }

    pub fn has_state(&self) -> bool {
        self.state < BOTTOM
    }

    pub(super) fn pinned_hub(&self) -> Option<u32> {
        Some(self.note).filter(|&note| note != UNPINNED)
    }

    #[inline]
    pub fn scaled(self, by: T) -> Self {
        Self { tally: self.tally.times(by), ..self }
    }

    #[inline]
    fn key(&self) -> u128 {
        u128::from(self.state) << 64 | u128::from(self.below) << 32 | u128::from(self.note)
    }
}

/// A set is a sorted list of entries, and lies on sets with lower numbers.
///
/// Entries with one state are not merged. Merging would make equal sets look equal more often, but
/// can take exponential time; as it is, a set never has more entries than an Earley set has items.
pub(crate) struct StackSets<T> {
    entries: SliceSet<Entry<T>>,
    /// For each set, the sum over its stacks.
    totals: Vec<T>,
    semiring: CostSemiring,
    /// For a set and a number of frames, the set with no more than those.
    pub(super) truncated: FxHashMap<(u32, u32), u32>,
}

impl<T: Tally> StackSets<T> {
    pub fn new(semiring: CostSemiring) -> Self {
        let mut sets =
            Self { entries: SliceSet::default(), totals: Vec::new(), semiring, truncated: FxHashMap::default() };
        sets.insert_sorted(&[]);
        sets
    }

    pub fn bytes(&self) -> usize {
        self.entries.bytes() + size_of_val(&self.totals[..]) + 16 * self.truncated.capacity()
    }

    #[inline]
    pub fn get(&self, set: u32) -> &[Entry<T>] {
        &self.entries[set]
    }

    /// The entries of a set that have no state. They sort last.
    #[inline]
    pub fn specials(&self, set: u32) -> impl Iterator<Item = &Entry<T>> {
        self.get(set).iter().rev().take_while(|entry| !entry.has_state())
    }

    /// The sum over an entry's stacks.
    pub fn total(&self, entry: Entry<T>) -> T {
        if entry.below == NO_STACK { entry.tally } else { entry.tally.times(self.totals[entry.below as usize]) }
    }

    pub fn single(&mut self, entry: Entry<T>) -> u32 {
        if entry.state == INCLUDE { entry.below } else { self.insert_sorted(&[entry]) }
    }

    /// The set of one forgotten caller.
    pub fn forgotten(&mut self) -> u32 {
        self.single(Entry::special(FORGOTTEN, UNPINNED, T::FREE))
    }

    /// Sorts entries, and adds up those that differ only in their tally.
    #[inline]
    pub fn merge(&self, entries: &mut Vec<Entry<T>>) {
        entries.sort_unstable_by_key(Entry::key);
        entries.dedup_by(|entry, kept| {
            let same = entry.key() == kept.key();
            if same {
                kept.tally = kept.tally.plus(entry.tally, self.semiring);
            }
            same
        });
    }

    /// The set of these entries, none of which may be an [`INCLUDE`].
    pub fn insert(&mut self, entries: &mut Vec<Entry<T>>) -> u32 {
        self.merge(entries);
        self.insert_sorted(entries)
    }

    /// The set of any entries, and a tally that they lack.
    ///
    /// Copying included sets in makes equal sets look equal. But in a very ambiguous sentence every
    /// callee would copy most of the chart, so past `most_copied` entries they stay included.
    pub fn gather(&mut self, entries: &mut Vec<Entry<T>>, most_copied: usize) -> (u32, T) {
        self.merge(entries);
        if let [Entry { state: INCLUDE, below, tally, .. }] = entries[..] {
            return (below, tally);
        }
        let plain = entries.partition_point(|entry| entry.state != INCLUDE);
        let included = plain..entries.len();
        let copied: usize = entries[plain..].iter().map(|entry| self.get(entry.below).len()).sum();
        if (1..=most_copied).contains(&copied) {
            for at in included.clone() {
                let Entry { below, tally, .. } = entries[at];
                entries.extend(self.get(below).iter().map(|entry| entry.scaled(tally)));
            }
            entries.drain(included);
            self.merge(entries);
        }
        (self.insert_sorted(entries), T::FREE)
    }

    pub fn insert_sorted(&mut self, entries: &[Entry<T>]) -> u32 {
        let (set, new) = self.entries.insert(entries);
        if new {
            let total = entries.iter().fold(T::of(NEVER), |sum, &entry| sum.plus(self.total(entry), self.semiring));
            self.totals.push(total);
        }
        set
    }

    /// Forgets all but one set and those under it, and returns its new number.
    pub fn keep_only(&mut self, set: u32, mut renote: impl FnMut(u32) -> u32) -> u32 {
        let old = std::mem::replace(self, Self::new(self.semiring));
        let mut number = FxHashMap::from_iter([(set, NO_STACK)]);
        let mut live = vec![set];
        let mut done = 0;
        while let Some(&set) = live.get(done) {
            live.extend(
                old.get(set).iter().map(|it| it.below).filter(|&below| number.insert(below, NO_STACK).is_none()),
            );
            done += 1;
        }
        live.sort_unstable();
        let mut entries = Vec::new();
        for set in live {
            entries.clear();
            entries.extend(old.get(set).iter().map(|&entry| {
                let note = if entry.has_state() { renote(entry.note) } else { entry.note };
                Entry { below: number[&entry.below], note, ..entry }
            }));
            number.insert(set, self.insert(&mut entries));
        }
        number[&set]
    }
}
