//! The files of a CTC model: its table of tokens, a lexicon that spells words with them, and its scores.

mod lexicon;
mod npy;
mod tokens;

pub(crate) use lexicon::read_lexicon;
pub(crate) use npy::{Matrix, is_npy};
pub(crate) use tokens::read_tokens;
