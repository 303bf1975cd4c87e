//! The lazy back end: a DFA whose states are sets of stacks, each made when a sentence first needs it.
//!
//! This is how one word moves it.
//!
//! 1. The [`Matcher`] looks the word up in the lexicon, which gives its class.
//! 2. It asks the [`LazyDfa`](crate::automata::lazy::LazyDfa) for the transition from the current state on that class.
//!    Nearly always that is in the table, and the word is done.
//! 3. If it is not, the DFA asks the [`Stepper`]. The state is the number of a set of [stacks](super::stacks). From the
//!    top of each stack the stepper takes the calls that can begin with the word, then the moves that read it, and then
//!    the returns. The bound may forbid any move.
//! 4. The stacks that are left are a set, whose number is the next state. The DFA stores the transition. If no stack is
//!    left, the sentence fails at this word. If the empty stack is among them, it may end here.
//!
//! With the example of [`network`](super::network) at depth 2, and stacks written from the top down:
//!
//! ```text
//! after    stacks       why
//!          A            the start
//! (        B            A reads (
//! ( x      D C and C    B calls A and leaves C to wait; A reads x, and goes on to D or returns
//! ( x )    empty        C reads ) and returns, while D cannot read it
//! ( (      none         the call has used up the depth, and B cannot return without a push
//! ```
//!
//! In a very ambiguous grammar new states are large and seldom used again. There a [`chart`] gives the same
//! verdict for less work, and the [DFA's budget](dfa_budget) decides between them. An answer never depends on which of
//! them gave it.
//!
//! [`costs`] and [`marks`] are cached too, by a [`bimachine`], and have charts to fall back on. A search that
//! needs the cost of each word as it is read has a [`weighted`] DFA.

mod agenda;
mod bimachine;
mod chart;
mod costs;
mod dfa_budget;
mod marks;
mod matcher;
mod next_words;
mod prefetch;
mod states;
mod stepper;
mod weighted;

pub(crate) use bimachine::{GaveUp, PathScore};
pub(super) use chart::ChartTables;
pub use matcher::Matcher;
pub(crate) use stepper::ANY_WORD;
pub(super) use stepper::Stepper;
pub(crate) use weighted::{Top, WeightedDfa};

#[cfg(test)]
mod tests;
