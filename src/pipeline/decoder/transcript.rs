//! All that a decoder says of one utterance.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::pipeline::names::named;
use crate::pipeline::{Capture, Span};

/// What an utterance was decoded to. It serializes as a line of `lcfst decode --json`, but for the file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Transcript {
    /// Whether there is an answer.
    pub accepted: bool,
    /// The best sentence. If that is not accepted, this has only its confidence, and no words.
    #[serde(flatten)]
    pub best: Heard,
    /// Why there is no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<NoAnswer>,
    /// The text of a best sentence that is not accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rejected: Option<String>,
    /// If several were [asked for](super::DecoderOptions::nbest), those of them that are accepted, the best first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nbest: Option<Vec<Heard>>,
}

/// One sentence that an utterance may be. Its tags and the like are as in an [`Answer`](crate::pipeline::Answer).
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Heard {
    /// Its words, as the grammar writes them.
    pub sentence: String,
    /// From 0 to 1: how well it fits the sound, letter for letter, beside the best text that keeps to no grammar.
    pub confidence: f64,
    /// What the search maximizes: the log probability of its path, less its cost and a charge for any garbage.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<f64>,
    /// −ln of its weight in the grammar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// Each word with its frames.
    pub words: Vec<HeardWord>,
    /// Its tags.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tags: Option<Vec<String>>,
    /// Its tags with their places in the sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spans: Option<Vec<Span>>,
    /// The uses of the captured rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub captures: Option<Vec<Capture>>,
    /// The name of its intent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intent: Option<String>,
    /// The values of that intent's slots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slots: Option<BTreeMap<String, serde_json::Value>>,
    /// The key of its response.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub response: Option<String>,
}

/// A word and when it was heard.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct HeardWord {
    /// The grammar's word, or for garbage what the tokens spell.
    pub word: String,
    /// The frame of its first token, from 0.
    pub start: usize,
    /// The frame after that of its last.
    pub end: usize,
}

named! {
    /// Why an utterance has no answer.
    pub enum NoAnswer {
        /// No path within the beam is a whole sentence.
        NoSentence = "no sentence",
        /// The best sentence has less than the least confidence.
        LowConfidence = "low confidence",
        /// Its templates require another context, or a keyword.
        Context = "context",
    }
}
