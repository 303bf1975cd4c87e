//! Running a machine on input that is not a row of its words: text as people type it, scripts without spaces, lines with
//! wrong words ([`edits`]), and the scores of a speech recognizer ([`ctc`]). All find the words by their [`keys`].
//!
//! A typed or unspaced line has many *divisions* into the machine's words, and it matches if any of them does.
//!
//! 1. [`spellings`] holds the words in a form that ignores what is to be ignored, as [`letters`] defines that.
//! 2. [`lattice`] finds all words in the line. Its paths are the divisions.
//! 3. [`paths`] follows them all through the lazy DFA. Where several are accepted and it matters which, the
//!    bimachine finds the one with the best [`score`]. Where those two are too costly, a [`chart`] does.
//! 4. The [`Reader`] makes that choice. The division that it settles on then goes to the matcher like any sentence.
//!
//! Typed text repeats its [`tokens`], and most have only one reading. Those are remembered, and then cost no more than
//! the machine's own words do.

mod chart;
pub(crate) mod ctc;
mod edits;
mod keys;
mod lattice;
mod letters;
mod paths;
mod reader;
mod score;
mod spellings;
mod tokens;

use std::sync::Arc;

pub(crate) use self::edits::{Correction, Corrector, NearSpellings};
pub(crate) use self::letters::compared;
pub(crate) use self::reader::{Goal, Reader};
use self::spellings::Spellings;
use crate::approx::Machine;

/// How sentences are written. By default they are the machine's own words, with white space between.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Writing {
    /// Case, the kind of quotes, and punctuation around words do not count.
    pub is_typed: bool,
    /// Words need no space between them.
    pub is_unspaced: bool,
}

impl Writing {
    pub fn is_plain(self) -> bool {
        self == Self::default()
    }
}

/// A machine, with what all threads share for dividing text into its words.
pub(crate) struct Divider {
    pub machine: Arc<Machine>,
    /// Plain text needs none.
    spellings: Option<Spellings>,
}

impl Divider {
    pub fn new(machine: Arc<Machine>, writing: Writing) -> Self {
        Self { spellings: (!writing.is_plain()).then(|| Spellings::new(&machine, writing)), machine }
    }

    pub fn writing(&self) -> Writing {
        self.spellings.as_ref().map_or_else(Writing::default, |spellings| spellings.writing)
    }
}
