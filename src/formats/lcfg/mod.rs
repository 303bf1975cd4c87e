//! Lexicalized grammars as text. [`read_grammar`](super::read_grammar) reads them too, and makes them context-free.
//!
//! ```text
//! %start S
//! (S NP (VP (V 'left' | 'slept')))     # two initial trees; NP is a leaf for substitution
//! @name = (N 'Kim' [0.7] | 'Jo' [0.3]) # a node that trees can share
//! (NP{} @name)                         # nothing may be adjoined to this NP
//! (VP VP* (Adv 'early'))               # a right auxiliary tree
//! ```

mod reader;
mod writer;

pub use reader::parse;
pub(super) use reader::read_as_grammar;
pub use writer::write;
