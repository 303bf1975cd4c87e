//! The lazy back end: a DFA state is a set of stacks, made when a sentence first needs it.
//!
//! Where states are large and seldom used again, a chart answers instead.

mod agenda;
mod chart;
mod costs;
mod dfa_budget;
mod matcher;
mod stepper;

pub(super) use chart::ChartTables;
pub use matcher::Matcher;
pub(super) use stepper::Stepper;
