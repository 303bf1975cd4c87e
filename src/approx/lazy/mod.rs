//! The lazy back end: a DFA state is a set of stacks, made when a sentence first needs it.

mod agenda;
mod matcher;
mod stepper;

pub use matcher::Matcher;
