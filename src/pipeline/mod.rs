//! The front door: from a file of any kind to an answer, with the same defaults and engines as the command.
//!
//! A [`Source`] is a grammar or a machine that has been read, and a [`Config`] says how. Each task is a method of it:
//!
//! | Command | Method | It gives |
//! |---|---|---|
//! | `apply` | [`Source::recognizer`] | A [`Recognizer`]: verdicts, costs, tags, spans, captures, brackets and intents |
//! | `next` | [`Recognizer::cursor`], [`Recognizer::continuations`] | The words that can follow |
//! | `decode` | [`Source::decoder`] | A [`CtcDecoder`], and so a [`Transcript`] of each utterance |
//! | `filter` | [`Source::filter`], [`Source::exact_filter`] | A [`Filter`] |
//! | `parse` | [`Source::parser`] | A [`Parser`], and so [`Tree`]s |
//! | `compile` | [`Source::save`], [`Source::compile`], [`Source::components`], [`Source::ngram_model`] | A file, or its bytes |
//! | `transform` | [`Source::transform`] | A grammar's text |
//! | `info` | [`Source::info`] | [`Info`] |
//! | `generate` | [`Source::generate`], [`Source::all_sentences`] | Random [`Sentences`], or [`AllSentences`] |
//!
//! A source, a recognizer, a decoder, a filter and a parser own what they need, can be shared between threads, and clone cheaply.
//! Verdicts, answers, trees and facts are owned too, and serialize with serde. Nothing here prints or reads standard input:
//! notes, warnings and progress go to [`Config::on_event`]. The [crate's page](crate) has an example of each task.

// What all tasks share.
mod alternatives;
mod cache;
mod config;
mod decisions;
mod events;
mod files;
mod format;
mod lines;
mod load;
mod model_files;
mod names;
mod source;
mod spelling;
mod strategy;
mod templates;

// The tasks.
mod all_sentences;
mod compile;
mod decoder;
mod filter;
mod generate;
pub mod info;
mod parser;
mod recognizer;
mod transform;

pub use all_sentences::AllSentences;
pub use compile::{Compiled, ComponentFiles, MachineFormat, MachineKind, NgramOptions};
pub use config::Config;
pub use decisions::Decisions;
pub use decoder::{CtcDecoder, DecoderOptions, FrameStream, Heard, HeardWord, NoAnswer, Transcript};
pub use events::{Event, Guarantee, Note, Stage, Warning};
pub use files::Staging;
pub use filter::Filter;
pub use format::Format;
pub use generate::Sentences;
pub use info::Info;
pub use lines::{Line, Lines};
pub use names::Named;
pub use parser::{Algorithm, Node, Parsed, Parser, ParserOptions, Tree, Utterance, Wanted};
pub use recognizer::{
    Answer, AnswerView, Capture, Continuations, Cursor, Details, Reason, Recognizer, Rejection, Span,
};
pub use source::Source;
pub use spelling::LetterCase;
pub use transform::{RulePattern, Step, StepSize, Target, Transform};

pub use crate::approx::{Bound, Fidelity, Verdict};
pub use crate::formats::list_value::ListValue;
pub use crate::formats::snapshot::Snapshot;
pub use crate::support::interrupt::interruptible;
