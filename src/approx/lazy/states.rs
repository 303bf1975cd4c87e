//! The DFA's states for callers that hold several at once, or hold one for long: a search, or a cursor.
//!
//! Clearing the cache gives all states new numbers. A search hands over those that it holds, so that they survive. A
//! cursor keeps the DFA's generation with its states, and finds them again if that has changed.

use super::{ANY_WORD, Matcher, Stepper};
use crate::Result;
use crate::approx::stacks::BoundTables;
use crate::automata::lazy::{LazyDfa, State};

impl Matcher<'_> {
    /// Whether its DFA can have states that are not dead, and yet lead to no sentence.
    pub(crate) fn has_dead_ends(&self) -> bool {
        matches!(self.machine.bound_tables, BoundTables::Repeats { .. })
    }

    /// Replaces its DFA by one that has none.
    pub(crate) fn drop_dead_ends(&mut self) -> Result<()> {
        let stepper = Stepper::without_dead_ends(self.machine.without_left_recursion(&self.limits)?, &self.limits);
        self.dfa = Some(LazyDfa::new(stepper, self.limits.cache_bytes));
        Ok(())
    }

    pub(crate) fn start_state(&mut self) -> Result<State> {
        Ok(self.dfa()?.start())
    }

    /// See [`LazyDfa::generation`].
    pub(crate) fn generation(&mut self) -> Result<u64> {
        Ok(self.dfa()?.generation())
    }

    /// The state after a word, or after [`ANY_WORD`]. The states that are `held` stay valid, though their numbers may change.
    #[inline]
    pub(crate) fn next_state<'s>(
        &mut self,
        state: State,
        word: u32,
        held: impl IntoIterator<Item = &'s mut State>,
    ) -> Result<State> {
        let class = if word == ANY_WORD { ANY_WORD } else { self.machine.lexicon.class(word) };
        self.dfa()?.next_holding(state, class, held)
    }

    /// The words that some move can read from these states, sorted by their text.
    pub(crate) fn next_words(&mut self, states: &[State]) -> Result<Vec<u32>> {
        self.dfa()?.source_mut().next_words(states.iter().map(|state| state.number()))
    }
}
