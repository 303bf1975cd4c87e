//! What a caller can ask of the [pipeline](crate::pipeline), and why that may not suit the input.

use std::fmt;
use std::path::PathBuf;

/// Names one thing that a caller has asked for, in an [`Error::Setting`](super::Error::Setting).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// A bound or a binarization.
    Bound,
    /// The rule to start from.
    Start,
    /// A list that fills a rule.
    Slot,
    /// A folder to look in for other grammars.
    Include,
    /// Which weights a grammar gets.
    Weights,
    /// Normalized weights.
    Normalize,
    /// The features to enforce.
    KeepFeatures,
    /// The features not to enforce.
    DropFeatures,
    /// How the costs of derivations combine.
    Semiring,
    /// The word that stands for any word.
    Garbage,
    /// The table of a machine's words, or of its outputs.
    SymbolTable,
    /// The number of trees that is wanted.
    TreeCount,
    /// Typical sentences.
    Corpus,
    /// The tags of each sentence.
    Tags,
    /// The brackets of each sentence.
    Brackets,
    /// A filter that passes just the grammatical lines.
    ExactFilter,
    /// A parser.
    Parser,
    /// Trees that show their features.
    FeatureLabels,
    /// An oracle, as the kind of machine to write.
    OracleMachine,
    /// A transducer to brackets, as the kind of machine to write.
    BracketMachine,
    /// A transducer to tags, as the kind of machine to write.
    TagMachine,
    /// The file to write.
    Output,
    /// The rules that a transform step works on.
    Rule,
    /// Such rules, with brackets around a part.
    MarkedRule,
    /// The symbols that a step hoists.
    Corner,
    /// Leaving out the filters of a step.
    NoFilters,
    /// The order for Paull's algorithm.
    Ordering,
    /// The second grammar of a step.
    With,
    /// The words that a homomorphism replaces.
    Map,
    /// The bound on the dimension of trees.
    Dimension,
    /// The corners that lexicalizing follows.
    Corners,
    /// Where lexicalizing anchors an auxiliary tree.
    Anchor,
    /// How a step applies its filter to feature rules.
    Remedy,
    /// The language that a speech grammar declares.
    Language,
    /// The words that each tag spans.
    Spans,
    /// The rules whose uses are wanted.
    Capture,
    /// The intent and the slots of each sentence.
    Intent,
    /// The table of a CTC model's tokens.
    Tokens,
    /// Which of them is the blank.
    Blank,
    /// How they mark the ends of words.
    WordBoundary,
    /// A decoding graph for a CTC model, as the kind of machine to write.
    CtcMachine,
    /// The width of a decoder's beam.
    Beam,
    /// The paths that a decoder keeps in a frame.
    MaxActive,
    /// The number of sentences that a decoder gives.
    SentenceCount,
    /// The confidence that a decoder's answer needs.
    MinConfidence,
    /// An n-gram model, with its order.
    Ngram,
    /// The share that such a model leaves to words that the grammar does not allow.
    Unseen,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bound => "a bound",
            Self::Start => "the choice of a start",
            Self::Slot => "a slot",
            Self::Include => "the search path",
            Self::Weights => "a choice of weights",
            Self::Normalize => "normalizing",
            Self::KeepFeatures => "keeping features",
            Self::DropFeatures => "dropping features",
            Self::Semiring => "a semiring",
            Self::Garbage => "a word for garbage",
            Self::SymbolTable => "a symbol table",
            Self::TreeCount => "the number of trees",
            Self::Language => "the language",
            Self::Corpus => "a corpus",
            Self::Tags => "giving tags",
            Self::Spans => "giving spans",
            Self::Capture => "a capture",
            Self::Intent => "giving intents",
            Self::Brackets => "giving brackets",
            Self::ExactFilter => "an exact filter",
            Self::Parser => "a parser",
            Self::FeatureLabels => "showing features",
            Self::OracleMachine => "an oracle",
            Self::BracketMachine => "a transducer to brackets",
            Self::TagMachine => "a transducer to tags",
            Self::Output => "the output",
            Self::Rule => "a chosen rule",
            Self::MarkedRule => "a chosen rule with brackets",
            Self::Corner => "a chosen corner",
            Self::NoFilters => "leaving out the filters",
            Self::Ordering => "an ordering",
            Self::With => "a second grammar",
            Self::Map => "a map of words",
            Self::Dimension => "a dimension",
            Self::Corners => "a side for the corners",
            Self::Anchor => "an anchor",
            Self::Remedy => "a remedy",
            Self::Tokens => "the table of tokens",
            Self::Blank => "the blank",
            Self::WordBoundary => "the word boundary",
            Self::CtcMachine => "a CTC graph",
            Self::Beam => "the beam",
            Self::MaxActive => "the number of active paths",
            Self::SentenceCount => "the number of sentences",
            Self::MinConfidence => "the least confidence",
            Self::Ngram => "an n-gram model",
            Self::Unseen => "the share of unseen words",
        })
    }
}

/// Why a [`Setting`] cannot be met. It displays as the rest of a sentence whose subject is the setting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// It works on a grammar, and the input is a machine.
    NeedsGrammar,
    /// The same, but an `.lcf` that carries its grammar would do.
    NeedsCarriedGrammar,
    /// The input is an FST whose outputs are not what it asks for.
    NeedsTransducer,
    /// It names a rule that the grammar lacks.
    #[non_exhaustive]
    UnknownName {
        /// The name as it was given.
        name: String,
        /// The grammar's name that is spelt most like it.
        nearest: Option<String>,
    },
    /// It was not given, and the transform step with this name needs it.
    NeededBy(&'static str),
    /// It was given, and none of the transform steps with these names, which would read it.
    Unused(Vec<&'static str>),
    /// It names a file whose extension is none of these.
    UnknownExtension(Vec<&'static str>),
    /// It names a file for a machine, where a grammar is written.
    NamesMachine,
    /// It names a file that is also read, or is written for another purpose.
    NamedTwice,
    /// It names a folder that holds this file, which is not ours to replace.
    WouldLose(PathBuf),
    /// Its value does not suit the input or the other settings, as this text says.
    Unsuitable(String),
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeedsGrammar => f.write_str("needs a grammar, and this is compiled already"),
            Self::NeedsCarriedGrammar => f.write_str("needs a grammar, or an .lcf made for an oracle or for brackets"),
            Self::NeedsTransducer => f.write_str("needs an FST that writes them"),
            Self::UnknownName { name, nearest } => {
                write!(f, "names {name}, which the grammar does not have")?;
                nearest.iter().try_for_each(|nearest| write!(f, "; the nearest name is {nearest}"))
            }
            Self::NeededBy(step) => write!(f, "is needed by the step {step}"),
            Self::Unused(steps) => write!(f, "is for a step that was not given: {}", steps.join(", ")),
            Self::UnknownExtension(known) => write!(f, "needs one of the extensions {}", known.join(", ")),
            Self::NamesMachine => f.write_str("would be a machine, and a transform gives a grammar"),
            Self::NamedTwice => f.write_str("is named twice, and writing it would lose a file"),
            Self::WouldLose(file) => write!(f, "would replace a folder and lose {}", file.display()),
            Self::Unsuitable(why) => f.write_str(why),
        }
    }
}
