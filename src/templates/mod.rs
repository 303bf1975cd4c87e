//! Home Assistant's sentence templates, compiled.
//!
//! Templates join letters and not words, and their ranking counts letters too. So they become one deterministic
//! automaton over *pieces* of text and uses of lists, which the [`matcher`] runs on a line. The tasks that need words
//! get a [grammar](words) that is made of that automaton.
//!
//! What a line matches, and which match is the best, follows hassil, which is Home Assistant's own matcher.

mod builder;
mod context;
mod definition;
mod letters;
mod matcher;
mod pieces;
#[cfg_attr(not(feature = "number-words"), path = "no_speller.rs")]
mod speller;
mod text;
mod usable;
mod words;

pub(crate) use builder::{Builder, Unspelt, family};
pub(crate) use context::{Conditions, Context, Json};
pub(crate) use definition::{
    Block, DEEPEST_LIST, Definition, Label, List, ListUse, ListValue, Range, Skipping, Templates,
};
pub(crate) use letters::{fold, is_unspaced};
pub(crate) use matcher::{Failure, Match, Matcher};
pub(crate) use text::{with_plain_spaces, without_punctuation};
pub(crate) use words::{Form, are_apart};
