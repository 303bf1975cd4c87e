//! All that a recognizer says of one sentence.

use std::fmt;

use serde::Serialize;

use crate::pipeline::names::named;

/// What an [`Answer`] has beside the verdict. The default is the cost alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Details {
    pub(super) cost: bool,
    pub(super) tags: bool,
    pub(super) brackets: bool,
}

impl Default for Details {
    fn default() -> Self {
        Self { cost: true, tags: false, brackets: false }
    }
}

impl Details {
    /// Sets whether it has the cost.
    pub fn cost(self, cost: bool) -> Self {
        Self { cost, ..self }
    }

    /// Sets whether it has the tags of the best derivation. That doubles the time of compiling a grammar that has any.
    pub fn tags(self, tags: bool) -> Self {
        Self { tags, ..self }
    }

    /// Sets whether it has the left-corner brackets of the best parse.
    pub fn brackets(self, brackets: bool) -> Self {
        Self { brackets, ..self }
    }
}

/// The verdict on a sentence, with its [`Details`]. It displays as a line of `lcfst apply`, and serializes as one of
/// `lcfst apply --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The sentence as it was given.
    pub sentence: String,
    /// Whether the machine accepts it. Only then does it have details.
    pub accepted: bool,
    /// −ln of its weight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// The tags of its best derivation, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tags: Option<Vec<String>>,
    /// The left-corner brackets of its best parse.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub brackets: Option<String>,
    /// Where and why it failed, if it is not accepted.
    #[serde(flatten)]
    pub rejection: Option<Rejection>,
}

/// Where and why a sentence failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    /// The word's number, from 1. It is one past the last word if none is to blame.
    pub failed_at: usize,
    /// The word there.
    pub word: Option<String>,
    /// What is wrong.
    pub reason: Reason,
}

named! {
    /// Why a sentence failed.
    pub enum Reason {
        /// The machine does not know the word.
        UnknownWord = "unknown word",
        /// The word cannot follow those before it.
        UnexpectedWord = "unexpected word",
        /// The sentence needs more words.
        Incomplete = "incomplete",
        /// It has no brackets: unary and empty rules let a recognizer with bounded repeats accept more than its parser.
        BeyondBound = "beyond the bound",
    }
}

impl Answer {
    pub(super) fn new(sentence: &str, rejection: Option<Rejection>) -> Self {
        let (sentence, accepted) = (sentence.to_owned(), rejection.is_none());
        Self { sentence, accepted, cost: None, tags: None, brackets: None, rejection }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\t{}", if self.accepted { "accept" } else { "reject" }, self.sentence)?;
        let tags = self.tags.as_ref().map(serde_json::to_string).transpose().map_err(|_| fmt::Error)?;
        tags.iter().chain(&self.brackets).try_for_each(|field| write!(f, "\t{field}"))
    }
}
