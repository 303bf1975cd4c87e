//! NLTK's `.cfg` and `.pcfg` grammars.
//!
//! ```text
//! %start S
//! S -> 'go' Place [0.9] | "don't" [0.1]   # a comment
//! Place -> 'home' [0.5] \
//!        | [0.5]
//! ```

pub(super) mod categories;
pub(super) mod lexer;
mod odd_names;
mod printed;
mod reader;
mod writer;

pub(super) use printed::PrintedHeader;
pub(super) use reader::read_with_slots;
pub use reader::{parse, read};
pub use writer::write;
pub(super) use writer::{is_quotable, readable, write_dropped_features, write_featureless};
