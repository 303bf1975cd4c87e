//! All that a recognizer says of one sentence.

use std::collections::BTreeMap;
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
    pub(super) spans: bool,
    pub(super) intent: bool,
}

impl Default for Details {
    fn default() -> Self {
        Self { cost: true, tags: false, brackets: false, spans: false, intent: false }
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

    /// Sets whether it has the words that each of those tags spans.
    pub fn spans(self, spans: bool) -> Self {
        Self { spans, ..self }
    }

    /// Sets whether it has the intent and the slots of the best match, which needs sentence templates. Their tags and
    /// spans are the slots that the sentence fills.
    pub fn intent(self, intent: bool) -> Self {
        Self { intent, ..self }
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
    /// Its tags again, each with the text that it spans.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spans: Option<Vec<Span>>,
    /// The uses of the [captured](crate::pipeline::Source::recognizer_capturing) rules in that derivation, by their
    /// start, and outer before inner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub captures: Option<Vec<Capture>>,
    /// The name of its intent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intent: Option<String>,
    /// The values of that intent's slots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slots: Option<BTreeMap<String, serde_json::Value>>,
    /// The key of the response that its template names, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub response: Option<String>,
    /// Where [edits are allowed](super::Recognizer::with_max_edits), how many words had to be changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edits: Option<u32>,
    /// The sentence that those make of it, which the other details are about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corrected: Option<String>,
    /// Where and why it failed, if it is not accepted.
    #[serde(flatten)]
    pub rejection: Option<Rejection>,
}

/// A tag and the text that it spans. In JSGF that is the expansion that it is attached to. Elsewhere it is all back to
/// the last tag of its sequence, or to that sequence's start.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Span {
    /// The tag.
    pub tag: String,
    /// How many characters of the sentence come before the text. They are Unicode's scalar values, and not bytes.
    pub start: usize,
    /// How many come before its end.
    pub end: usize,
    /// The sentence from the first word to the last, as it was given. If there is none, it is empty and lies at the next.
    pub text: String,
}

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Capture {
    /// The rule's name as it was asked for, without any `<`, `>` or `$`.
    pub rule: String,
    /// As in a [`Span`].
    pub start: usize,
    /// As in a [`Span`].
    pub end: usize,
    /// As in a [`Span`].
    pub text: String,
    /// The tags inside it.
    pub tags: Vec<String>,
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
        /// Its templates require another context.
        Context = "context",
    }
}

impl Answer {
    pub(in crate::pipeline) fn new(sentence: &str, rejection: Option<Rejection>) -> Self {
        let (sentence, accepted) = (sentence.to_owned(), rejection.is_none());
        let (cost, tags, brackets, spans, captures, intent, slots, response, edits, corrected) = Default::default();
        Self {
            sentence,
            accepted,
            cost,
            tags,
            brackets,
            spans,
            captures,
            intent,
            slots,
            response,
            edits,
            corrected,
            rejection,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.accepted { "accept\t" } else { "reject\t" })?;
        // A tab of the sentence would shift the later fields, and a space keeps the offsets right.
        match self.spans.is_some() || self.captures.is_some() || self.intent.is_some() || self.edits.is_some() {
            true => f.write_str(&self.sentence.replace('\t', " "))?,
            false => f.write_str(&self.sentence)?,
        }
        write_json(self.tags.as_ref(), f)?;
        self.brackets.iter().try_for_each(|brackets| write!(f, "\t{brackets}"))?;
        write_json(self.spans.as_ref(), f)?;
        write_json(self.captures.as_ref(), f)?;
        self.intent.iter().try_for_each(|intent| write!(f, "\t{}", intent.replace(char::is_control, " ")))?;
        write_json(self.slots.as_ref(), f)?;
        let correction = self.edits.zip(self.corrected.as_ref());
        correction.iter().try_for_each(|(edits, corrected)| write!(f, "\t{edits}\t{}", corrected.replace('\t', " ")))
    }
}

/// Writes a value that is there as a field of JSON.
fn write_json(value: Option<&impl Serialize>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    value.iter().try_for_each(|value| write!(f, "\t{}", serde_json::to_string(value).map_err(|_| fmt::Error)?))
}
