//! Slow and plain readings of the definitions. They share no code with the library.

pub mod adjunction;
pub mod ctc;
pub mod edits;
pub mod exact;
pub mod expansion;
pub mod features;
pub mod language;
pub mod ngrams;
pub mod paths;
pub mod runs;
pub mod spans;
pub mod stack_parser;
pub mod tagged;
pub mod toy;
pub mod trees;

/// How the weights of several derivations combine.
pub type Plus = fn(f64, f64) -> f64;

pub const SUM: Plus = |a, b| a + b;
pub const BEST: Plus = f64::max;
