//! The n-gram model of a grammar, from the exact expected count of each n-gram (Stolcke and Segal 1994).
//!
//! 1. `probabilities.rs` makes the weights probabilities, and checks that the expected length is finite.
//! 2. `binary.rs` splits the rules, and `chart.rs` finds with them how often each word follows one history.
//! 3. `counts.rs` asks the chart about each history, one order after another, and prunes.
//! 4. `model.rs` turns the counts into probabilities and back-off weights, and `fst.rs` those into a machine.

mod binary;
mod chart;
mod closure;
mod counts;
mod fst;
mod model;
mod probabilities;
mod sums;

pub(crate) use counts::Counts;
pub(crate) use model::Model;
pub(crate) use probabilities::Pcfg;

/// The words that stand behind and before each sentence. The grammar's own follow them, in the order of their spelling.
pub(crate) const BOUNDARIES: [&str; 2] = ["</s>", "<s>"];
const END: u32 = 0;
const BEGIN: u32 = 1;
