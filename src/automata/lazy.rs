//! A DFA whose states are made on first use, in a cache of bounded size.
//!
//! [`LazyDfa`] knows nothing of what a state is. It keeps a table from a state and a word class to the next state, and
//! asks its [`StateSource`] for any transition that is missing. For a grammar, the source is the stepper in
//! `approx::lazy`, and a state is a set of stacks.
//!
//! When the table and the source together pass the limit, everything is freed but the states in use. So memory stays
//! bounded, and a full cache costs only time. State numbers do not survive that.

use std::sync::atomic::{AtomicU64, Ordering};

use super::table::{BATCH, Entry, Known, Table};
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

    /// Frees all other states, and gives these their new numbers.
    fn keep_only(&mut self, states: &mut [u32]);
}

/// A state's number, doubled, plus one if it accepts: the end of a line needs no other look-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

impl State {
    pub const DEAD: Self = Self(DEAD);

    /// For a search that asks no DFA: a state that accepts, and is not dead.
    pub const ACCEPTING: Self = Self(u32::MAX);

    /// The number that its source knows it by.
    pub fn number(self) -> u32 {
        self.0 >> 1
    }

    pub fn is_dead(self) -> bool {
        self.0 == DEAD
    }

    pub fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Entry for State {
    const NONE: Self = Self::DEAD;

    fn next(self) -> u32 {
        self.0
    }
}

/// Caches the transitions of a [`StateSource`], and starts afresh when the cache is full.
pub(crate) struct LazyDfa<S> {
    source: S,
    table: Table<State>,
    start: State,
    generation: u64,
    max_bytes: usize,
    /// The part of that which other caches may take. A single sentence may still use it.
    free_bytes: usize,
}

impl<S: StateSource> LazyDfa<S> {
    pub fn new(source: S, max_bytes: usize) -> Self {
        let mut dfa =
            Self { source, table: Table::default(), start: State(DEAD), generation: 0, max_bytes, free_bytes: 0 };
        dfa.make_start();
        dfa
    }

    /// Makes it clear its cache so many bytes early.
    pub fn leave_free(&mut self, bytes: usize) {
        self.free_bytes = bytes;
    }

    pub fn start(&self) -> State {
        self.start
    }

    /// The state after a word of this class. This may clear the cache, after which any other state that the caller
    /// holds is invalid.
    #[inline]
    pub fn next(&mut self, state: State, class: u32) -> Result<State> {
        self.next_holding(state, class, [])
    }

    /// The same, but the states that are `held` stay valid. They get their new numbers.
    #[inline]
    pub fn next_holding<'s>(
        &mut self,
        state: State,
        class: u32,
        held: impl IntoIterator<Item = &'s mut State>,
    ) -> Result<State> {
        match self.known().get(state, class) {
            Some(next) => Ok(next),
            None => self.make_next(state, class, &mut held.into_iter()),
        }
    }

    /// A number that changes whenever the states are numbered anew. No other DFA ever has the same.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The transitions that have been made so far.
    #[inline]
    pub fn known(&self) -> Transitions<'_> {
        Transitions(self.table.known())
    }

    /// See [`Table::prefetch`].
    pub fn prefetch(&self, steps: &[[u32; BATCH]]) {
        self.table.prefetch(self.start.0, steps, |_| ());
    }

    pub fn source(&self) -> &S {
        &self.source
    }

    pub fn source_mut(&mut self) -> &mut S {
        &mut self.source
    }

    /// Begins a generation.
    fn make_start(&mut self) {
        static GENERATIONS: AtomicU64 = AtomicU64::new(1);
        self.generation = GENERATIONS.fetch_add(1, Ordering::Relaxed);
        let start = self.source.start();
        self.start = self.with_accept_bit(start);
    }

    fn with_accept_bit(&self, state: u32) -> State {
        State(state << 1 | u32::from(self.source.accepts(state)))
    }

    /// Asks the source for a transition and stores it, after making room if need be.
    #[cold]
    #[inline(never)]
    fn make_next(&mut self, mut state: State, class: u32, held: &mut dyn Iterator<Item = &mut State>) -> Result<State> {
        let room = (self.max_bytes - self.free_bytes).max(4 * Table::<State>::LEAST_BYTES);
        if self.source.bytes() + self.table.bytes() > room {
            self.table = Table::default();
            let mut held = Vec::from_iter(held.map(|it| &mut *it).chain([&mut state]));
            let mut numbers = Vec::from_iter(held.iter().map(|state| state.number()));
            self.source.keep_only(&mut numbers);
            held.iter_mut().zip(numbers).for_each(|(state, number)| **state = self.with_accept_bit(number));
            self.make_start();
            check_room(&self.source, self.max_bytes)?;
        }
        let next = self.source.step(state.number(), class, self.max_bytes)?;
        let next = self.with_accept_bit(next);
        self.table.insert(state.0, class, next);
        Ok(next)
    }
}

/// Fails if what survived a clearing fills half the cache, which would then be cleared again and again.
pub(crate) fn check_room(source: &impl StateSource, max_bytes: usize) -> Result<()> {
    Limit::Cache.check(source.bytes().saturating_mul(2), max_bytes)
}

/// The known transitions, in a form that a loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct Transitions<'a>(Known<'a, State>);

impl Transitions<'_> {
    /// The next state, if the transition is known. The dead state leads only to itself.
    #[inline(always)]
    pub fn get(self, state: State, class: u32) -> Option<State> {
        self.0.get(state.0, class)
    }
}
