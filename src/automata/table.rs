//! The transitions of a lazy automaton, in one open-addressed table.
//!
//! A row for each state would not do: real grammars have a thousand classes and make a hundred thousand states, most of
//! which see one or two words.

const FIRST_SLOTS: usize = 1 << 8;

/// A table of fewer bytes stays in the processor's cache.
const SMALL_BYTES: usize = 1 << 17;

/// How many sentences [`Table::prefetch`] follows at once.
pub(crate) const BATCH: usize = 16;

/// What a table holds for a state and a class.
pub(crate) trait Entry: Copy {
    /// That of a free slot. It leads to the dead state, which is zero.
    const NONE: Self;

    /// The next state.
    fn next(self) -> u32;
}

/// A slot is free if its key is zero, since no transition leaves the dead state.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Slot<T: Copy> {
    key: u64,
    entry: T,
}

#[inline(always)]
fn key(state: u32, class: u32) -> u64 {
    u64::from(class) << 32 | u64::from(state)
}

pub(crate) struct Table<T: Copy> {
    slots: Vec<Slot<T>>,
    len: usize,
}

/// The known transitions, in a form that a loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a, T: Copy> {
    slots: &'a [Slot<T>],
    shift: u32,
}

impl<T: Entry> Default for Table<T> {
    fn default() -> Self {
        Self::with_slots(FIRST_SLOTS)
    }
}

impl<T: Entry> Table<T> {
    /// The memory of an empty one.
    pub const LEAST_BYTES: usize = FIRST_SLOTS * size_of::<Slot<T>>();

    fn with_slots(slots: usize) -> Self {
        Self { slots: vec![Slot { key: 0, entry: T::NONE }; slots], len: 0 }
    }

    #[inline]
    pub fn known(&self) -> Known<'_, T> {
        Known { slots: &self.slots, shift: 64 - self.slots.len().trailing_zeros() }
    }

    /// A sparse table is faster, but only as long as it fits the processor's cache.
    fn is_crowded(&self) -> bool {
        self.len * if self.slots.len() < 1 << 17 { 4 } else { 2 } >= self.slots.len()
    }

    /// The memory that it needs for the next insertion. While it is doubled, the old and the new slots are both there.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) * if self.is_crowded() { 3 } else { 1 }
    }

    /// About the most that a table with as many transitions can need. Unlike [`bytes`](Self::bytes), it never falls.
    pub fn most_bytes(&self) -> usize {
        6 * self.len * size_of::<Slot<T>>()
    }

    /// Adds a new transition from a state that is not dead.
    pub fn insert(&mut self, state: u32, class: u32, entry: T) {
        if self.is_crowded() {
            let old = std::mem::replace(self, Self::with_slots(2 * self.slots.len()));
            old.slots.into_iter().filter(|slot| slot.key != 0).for_each(|slot| self.fill(slot));
        }
        self.fill(Slot { key: key(state, class), entry });
    }

    fn fill(&mut self, slot: Slot<T>) {
        let mut at = self.known().first_slot(slot.key);
        while self.slots[at].key != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
        self.len += 1;
    }

    /// Brings the transitions of a [`BATCH`] of sentences into the processor's cache, and shows `visit` the entries of
    /// each step. It does nothing if the table is small enough to be there already.
    ///
    /// Within one sentence each look-up has to wait for the one before. Here the sentences' waits overlap.
    #[inline]
    pub fn prefetch(&self, start: u32, steps: &[[u32; BATCH]], mut visit: impl FnMut([T; BATCH])) {
        if size_of_val(&self.slots[..]) < SMALL_BYTES {
            return;
        }
        let (known, mut states) = (self.known(), [start; BATCH]);
        for classes in steps {
            // All loads are under way before a branch depends on one.
            let (mut entries, mut collisions) = ([T::NONE; BATCH], 0u32);
            for (lane, entry) in entries.iter_mut().enumerate() {
                let key = key(states[lane], classes[lane]);
                let slot = known.slots[known.first_slot(key)];
                *entry = slot.entry;
                collisions |= u32::from((slot.key != key) & (slot.key != 0)) << lane;
            }
            while collisions != 0 {
                let lane = collisions.trailing_zeros() as usize;
                entries[lane] = known.get(states[lane], classes[lane]).unwrap_or(T::NONE);
                collisions &= collisions - 1;
            }
            states.iter_mut().zip(entries).for_each(|(state, entry)| *state = entry.next());
            visit(entries);
        }
        std::hint::black_box(states);
    }
}

impl<T: Entry> Known<'_, T> {
    #[inline(always)]
    fn first_slot(self, key: u64) -> usize {
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }

    /// The entry for a state and a class, if it is known. The dead state leads only to itself.
    #[inline(always)]
    pub fn get(self, state: u32, class: u32) -> Option<T> {
        let key = key(state, class);
        let mut at = self.first_slot(key);
        loop {
            let slot = self.slots[at];
            if slot.key == key {
                return Some(slot.entry);
            }
            if slot.key == 0 {
                return (state == 0).then_some(T::NONE);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }
}
