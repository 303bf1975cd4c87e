//! Deciding sentences before a parser sees them.

mod prefilter;

pub use prefilter::{Prefilter, Screen};
