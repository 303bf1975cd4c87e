//! Pushdown automata as text. [`read_grammar`](super::read_grammar) reads them too, and makes them grammars.
//!
//! ```text
//! %initial up Z          # a state, and its stack from the bottom to the top
//! %final down Z
//! up 'a' -> up X [0.5]   # a state, what is popped, any word -> a state, what is pushed, any weight
//! up -> down [0.5]
//! down X 'b' -> down
//! ```

mod reader;
mod writer;

pub(super) use reader::read_as_grammar;
pub use reader::{parse, read};
pub use writer::{draw, write};
