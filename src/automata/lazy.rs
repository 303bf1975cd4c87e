//! A DFA whose states are made on first use, in a cache of bounded size.
//!
//! [`LazyDfa`] knows nothing of what a state is. It keeps a table from a state and a word class to the next state, and
//! asks its [`StateSource`] for any transition that is missing. For a grammar, the source is the stepper in
//! `approx::lazy`, and a state is a set of stacks.
//!
//! When the table and the source together pass the limit, everything is freed but the current state. So memory stays
//! bounded, and a full cache costs only time. State numbers do not survive that.

use crate::{Limit, Result};

/// The state from which nothing is accepted.
pub(crate) const DEAD: u32 = 0;

/// Makes the states of a DFA on demand, and owns their memory. Equal states get equal numbers.
pub(crate) trait StateSource {
    /// The state before the first word.
    fn start(&mut self) -> u32;

    /// The state after a word of this class. May fail once it has used `max_bytes`.
    fn step(&mut self, state: u32, class: u32, max_bytes: usize) -> Result<u32>;

    fn accepts(&self, state: u32) -> bool;

    fn bytes(&self) -> usize;

    /// Frees every other state, and returns this one's new number.
    fn keep_only(&mut self, state: u32) -> u32;
}

/// A state's number, doubled, plus one if it accepts: the end of a line needs no other look-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct State(u32);

impl State {
    pub const DEAD: Self = Self(DEAD);

    pub fn is_dead(self) -> bool {
        self.0 == DEAD
    }

    pub fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Caches the transitions of a [`StateSource`], and starts afresh when the cache is full.
pub(crate) struct LazyDfa<S> {
    source: S,
    table: Table,
    start: State,
    max_bytes: usize,
}

impl<S: StateSource> LazyDfa<S> {
    pub fn new(source: S, max_bytes: usize) -> Self {
        let mut dfa = Self { source, table: Table::with_slots(FIRST_SLOTS), start: State(DEAD), max_bytes };
        dfa.make_start();
        dfa
    }

    pub fn start(&self) -> State {
        self.start
    }

    /// The state after a word of this class. This may clear the cache, after which any other state that the caller
    /// holds is invalid.
    #[inline]
    pub fn next(&mut self, state: State, class: u32) -> Result<State> {
        match self.known().get(state, class) {
            Some(next) => Ok(next),
            None => self.make_next(state, class),
        }
    }

    /// The transitions that have been made so far.
    #[inline]
    pub fn known(&self) -> Transitions<'_> {
        self.table.view()
    }

    pub fn source(&self) -> &S {
        &self.source
    }

    fn make_start(&mut self) {
        let start = self.source.start();
        self.start = self.with_accept_bit(start);
    }

    fn with_accept_bit(&self, state: u32) -> State {
        State(state << 1 | u32::from(self.source.accepts(state)))
    }

    /// Asks the source for a transition and stores it, after making room if need be.
    #[cold]
    #[inline(never)]
    fn make_next(&mut self, mut state: State, class: u32) -> Result<State> {
        // A sparse table is faster, but only as long as it fits the processor's cache.
        let crowded = self.table.len * if self.table.slots.len() < 1 << 17 { 4 } else { 2 } >= self.table.slots.len();
        // While the table is doubled, the old and the new one are both in memory.
        let table_bytes = size_of_val(&self.table.slots[..]) * if crowded { 3 } else { 1 };
        if self.source.bytes() + table_bytes > self.max_bytes.max(4 * FIRST_SLOTS * size_of::<Slot>()) {
            self.table = Table::with_slots(FIRST_SLOTS);
            let kept = self.source.keep_only(state.0 >> 1);
            state = self.with_accept_bit(kept);
            self.make_start();
            check_room(&self.source, self.max_bytes)?;
        } else if crowded {
            self.table = self.table.doubled();
        }
        let next = self.source.step(state.0 >> 1, class, self.max_bytes)?;
        let next = self.with_accept_bit(next);
        self.table.insert(Slot { key: key(state, class), next });
        Ok(next)
    }
}

/// Fails if what survived a clearing fills half the cache, which would then be cleared again and again.
pub(crate) fn check_room(source: &impl StateSource, max_bytes: usize) -> Result<()> {
    Limit::Cache.check(source.bytes().saturating_mul(2), max_bytes)
}

const FIRST_SLOTS: usize = 1 << 8;

/// A slot is free if its key is zero, since no transition leaves the dead state.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Slot {
    key: u64,
    next: State,
}

#[inline(always)]
fn key(state: State, class: u32) -> u64 {
    u64::from(class) << 32 | u64::from(state.0)
}

/// Transitions in one open-addressed table. A row for each state would not do: real grammars have
/// a thousand classes and make a hundred thousand states, most of which see one or two words.
struct Table {
    slots: Vec<Slot>,
    len: usize,
}

impl Table {
    fn with_slots(slots: usize) -> Self {
        Self { slots: vec![Slot { key: 0, next: State::DEAD }; slots], len: 0 }
    }

    #[inline]
    fn view(&self) -> Transitions<'_> {
        Transitions { slots: &self.slots, shift: 64 - self.slots.len().trailing_zeros() }
    }

    fn insert(&mut self, slot: Slot) {
        let mut at = self.view().first_slot(slot.key);
        while self.slots[at].key != 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
        self.len += 1;
    }

    fn doubled(&self) -> Self {
        let mut larger = Self::with_slots(2 * self.slots.len());
        self.slots.iter().filter(|slot| slot.key != 0).for_each(|&slot| larger.insert(slot));
        larger
    }
}

/// The known transitions, in a form that a loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct Transitions<'a> {
    slots: &'a [Slot],
    shift: u32,
}

impl Transitions<'_> {
    #[inline(always)]
    fn first_slot(self, key: u64) -> usize {
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }

    /// The next state, if the transition is known. The dead state leads only to itself.
    #[inline(always)]
    pub fn get(self, state: State, class: u32) -> Option<State> {
        let key = key(state, class);
        let mut at = self.first_slot(key);
        loop {
            let slot = self.slots[at];
            if slot.key == key {
                return Some(slot.next);
            }
            if slot.key == 0 {
                return state.is_dead().then_some(state);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }
}
