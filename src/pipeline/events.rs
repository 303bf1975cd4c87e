//! What the pipeline has to say on the way, as data. Each event also displays as a plain sentence.

use std::fmt;
use std::path::PathBuf;

use super::{Step, StepSize};
use crate::approx::{Bound, Fidelity};
use crate::formats::Encoding;
use crate::transform::Binarization;
use crate::{Diagnostic, Place};

/// The tags or words that a sentence lists before it only counts the rest.
const ITEMS_SHOWN: usize = 5;

/// What [`Config::on_event`](super::Config::on_event) is told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A part of the work has begun, and the one before has ended.
    Began(Stage),
    /// What was made or chosen.
    Note(Note),
    /// Something that may not be what the user meant.
    Warning(Warning),
    /// A size that [`Transform::measure`](super::Transform::measure) has asked for.
    Measured(StepSize),
}

/// A part of the work that can take long.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading this file.
    Reading(PathBuf),
    /// Making a plain grammar of a feature grammar.
    Instantiating,
    /// Building machines to choose a depth or a binarization.
    Choosing,
    /// Compiling a lazy machine or a filter.
    Compiling,
    /// Listing the states of a machine.
    Listing,
    /// Listing those of each of its components.
    ListingComponents,
    /// Putting a machine into its format.
    Writing,
    /// Making a parser's tables.
    PreparingParser,
    /// Finding the facts of [`Info`](super::Info).
    Analysing,
    /// Running the steps of a transform.
    Transforming,
    /// Spelling out the words of a machine for a CTC model.
    Spelling,
    /// Finding the expected counts of n-grams.
    Counting,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reading(path) => return write!(f, "reading {}", path.display()),
            Self::Instantiating => "instantiating the features",
            Self::Choosing => "trying out machines",
            Self::Compiling => "compiling",
            Self::Listing => "building the explicit machine",
            Self::ListingComponents => "listing the components",
            Self::Writing => "writing",
            Self::PreparingParser => "preparing the parser",
            Self::Analysing => "analysing",
            Self::Transforming => "transforming",
            Self::Spelling => "building the decoding graph",
            Self::Counting => "counting n-grams",
        })
    }
}

/// How the sentences that a machine accepts stand to those of its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guarantee {
    /// Whether it is exact, a subset or a superset.
    pub fidelity: Fidelity,
    /// The bound in force.
    pub bound: Bound,
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.fidelity, self.bound) {
            (Fidelity::Unknown, _) => f.write_str("that of an FST, which does not say how it stands to a grammar"),
            (Fidelity::PartlyRead, _) => {
                f.write_str("approximate both ways: a part of the grammar's file was left out")
            }
            (Fidelity::Neither, _) => {
                f.write_str("approximate both ways: its bound loses sentences, and the dropped features let others in")
            }
            (_, Bound::Depth(depth)) => write!(f, "a subset (depth {depth}): it accepts only grammatical sentences"),
            (_, Bound::Repeats(most)) => write!(f, "a subset (repeats {most}): it accepts only grammatical sentences"),
            (_, Bound::Keep(keep)) => write!(f, "a superset (keep {keep}): it loses no grammatical sentence"),
            (Fidelity::Superset, _) => f.write_str("a superset: it loses no grammatical sentence"),
            _ => f.write_str("exact: it accepts the grammar's sentences and no others"),
        }
    }
}

/// What was made or chosen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// A machine or a filter was made.
    Machine(Guarantee),
    /// An oracle was made, which finds the parses within the bound.
    Oracle(Guarantee),
    /// The grammar's own start does not reach most of its nonterminals, so another may have been meant.
    #[non_exhaustive]
    MostlyUnreachable {
        /// The start.
        start: String,
        /// How many nonterminals it does not reach.
        unreachable: usize,
        /// How many there are.
        total: usize,
        /// The one of those that reaches the most.
        likelier_start: String,
    },
    /// No bound was given, and the grammar needs one.
    #[non_exhaustive]
    SelfEmbedding {
        /// The first few rules that self-embed.
        examples: Vec<String>,
        /// How many do.
        count: usize,
    },
    /// What was left to choose has been chosen.
    #[non_exhaustive]
    Chose {
        /// The depth, if that was open.
        depth: Option<u32>,
        /// The binarization, if that was.
        binarization: Option<Binarization>,
    },
    /// So many sentences of the corpus are grammatical, and have guided a superset.
    GuidedByCorpus(usize),
    /// A superset has left a part of its budget unspent, since more states bought nothing measurable.
    #[non_exhaustive]
    StoppedGrowing {
        /// How many of a thousand random near misses it rejects.
        rejected_per_thousand: u32,
    },
    /// The explicit machine could not be determinized within the limits.
    #[non_exhaustive]
    Nondeterministic {
        /// Whether it also has ε-arcs.
        has_epsilons: bool,
    },
    /// Its paths for one sentence must be summed in the log semiring, which its file cannot say.
    SumOfPaths,
    /// It has `#0` arcs for Kaldi.
    Disambiguated,
    /// An FST that was read has these symbols of Kaldi's, which are taken for ε.
    DisambiguationSymbols(Vec<String>),
    /// Only the shallowest of a feature grammar's categories are used.
    ShallowCategories,
    /// These features are not fully enforced.
    DroppedFeatures(Vec<String>),
    /// A bound was given to a chart parser, which has no use for it.
    BoundIgnored,
    /// The trees of a lexicalized grammar are those of its context-free form.
    ContextFreeTrees,
    /// The format or a step cannot hold the tags.
    TagsLeftOut,
    /// The weights of a nonterminal do not add up to one, so NLTK itself would refuse them.
    #[non_exhaustive]
    ImproperWeights {
        /// Whether all sentences together have a finite weight, so that they can be normalized.
        has_total: bool,
    },
    /// The weights were made to add up to one for NLTK, by rules for this nonterminal, which derives nothing.
    UnusedWeight(String),
    /// The output is named `.pcfg`, and the grammar has no weights.
    PcfgWithoutWeights,
    /// How a CTC model's table of tokens is understood.
    #[non_exhaustive]
    Tokens {
        /// The blank's name. It has none if the table lacks it, and it is taken to be the column behind.
        blank: Option<String>,
        /// Its column.
        blank_id: u32,
        /// What marks the ends of words, if anything does.
        word_boundary: Option<String>,
    },
    /// The weights are no probabilities, so an n-gram model gives each sentence its share of their total.
    SharesOfTotal,
    /// An n-gram model has lost its rarest n-grams, to fit the limits.
    #[non_exhaustive]
    Pruned {
        /// The expected count in a sentence that none of those passes.
        count: f64,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Machine(guarantee) => write!(f, "the machine is {guarantee}"),
            Self::Oracle(Guarantee { fidelity, bound }) => match (fidelity, bound) {
                (_, Bound::Depth(depth)) => write!(f, "the oracle finds the parses within depth {depth}"),
                (_, Bound::Repeats(most)) => write!(f, "the oracle finds the parses within repeats {most}"),
                (Fidelity::PartlyRead, _) => f.write_str("the oracle finds all parses of the part that was read"),
                (Fidelity::Exact, _) => f.write_str("the oracle is exact: it finds all parses"),
                _ => f.write_str("the oracle finds all parses, and some that the dropped features rule out"),
            },
            Self::MostlyUnreachable { start, unreachable, total, likelier_start } => write!(
                f,
                "the start, {start}, does not reach {unreachable} of the {total} nonterminals, such as {likelier_start}"
            ),
            Self::SelfEmbedding { examples, .. } => {
                write!(f, "rules such as these self-embed, so deeper nesting is lost: {}", examples.join("; "))
            }
            Self::Chose { depth, binarization } => {
                let depth = depth.map(|depth| format!("depth {depth}"));
                let binarization = binarization.map(|it| format!("{it:?} binarization").to_lowercase());
                write!(f, "chose {}", Vec::from_iter(depth.into_iter().chain(binarization)).join(" and "))
            }
            Self::GuidedByCorpus(count) => write!(f, "grammatical sentences of the corpus that guided it: {count}"),
            Self::StoppedGrowing { rejected_per_thousand } => {
                let percent = f64::from(*rejected_per_thousand) / 10.0;
                f.write_str("more states would buy nothing measurable; ")?;
                write!(f, "it rejects about {percent}% of the wrong sentences that are one edit from a right one")
            }
            Self::Nondeterministic { has_epsilons } => {
                let epsilons = if *has_epsilons { " and has ε-arcs" } else { "" };
                write!(f, "no deterministic form was found within the limits, so it is nondeterministic{epsilons}")
            }
            Self::SumOfPaths => f.write_str("a sentence costs the sum of its paths"),
            Self::Disambiguated => f.write_str("#0 arcs tell its paths apart, so that Kaldi can determinize it"),
            Self::DisambiguationSymbols(symbols) => {
                write!(f, "as in Kaldi, these symbols are no words: {}", some_of(symbols.iter().cloned()))
            }
            Self::ShallowCategories => {
                f.write_str("the categories are too many to list, so only the shallowest are used")
            }
            Self::DroppedFeatures(names) => write!(
                f,
                "these features are not fully enforced, so ungrammatical sentences may pass: {}",
                names.join(" ")
            ),
            Self::BoundIgnored => f.write_str("a chart parser finds all parses, whatever the bound"),
            Self::ContextFreeTrees => f.write_str(
                "these are the trees of the context-free form; only the lcfg parsers give derived trees, with the \
                 file's weights or none",
            ),
            Self::TagsLeftOut => f.write_str("only a speech grammar has tags, so they are left out"),
            Self::UnusedWeight(name) => {
                write!(
                    f,
                    "NLTK needs weights that add up to one, so what they lack goes to {name}, which derives nothing"
                )
            }
            Self::PcfgWithoutWeights => f.write_str("the grammar has no weights, so NLTK reads it only as a CFG"),
            Self::Tokens { blank, blank_id, word_boundary } => {
                let blank = blank.as_ref().map_or("behind the table".to_owned(), |name| format!("{name:?}"));
                let boundary = word_boundary.as_ref().map_or("nothing".to_owned(), |mark| format!("{mark:?}"));
                write!(f, "the blank is {blank}, in column {blank_id}, and {boundary} marks the ends of words")
            }
            Self::SharesOfTotal => {
                f.write_str("the weights do not add up to one, so each sentence gets its share of their total")
            }
            Self::Pruned { count } => {
                write!(f, "pruned the n-grams whose expected count in a sentence is at most {count:.1e}")
            }
            Self::ImproperWeights { has_total } => {
                let why = if *has_total { "the step normalize makes them" } else { "these have no finite total" };
                write!(f, "NLTK itself reads only weights that add up to one for each nonterminal; {why}")
            }
        }
    }
}

/// Something that may not be what the user meant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A file is odd, but could be read.
    #[non_exhaustive]
    Reading {
        /// The file that was named. A diagnostic may be about one that it refers to.
        file: PathBuf,
        /// What is odd. There is at least one.
        diagnostics: Vec<Diagnostic>,
    },
    /// A file is valid both as UTF-8 and in the encoding that was named, and is read as UTF-8.
    #[non_exhaustive]
    EncodingOverruled {
        /// The file.
        file: PathBuf,
        /// The encoding that was named.
        encoding: Encoding,
    },
    /// The bound is too tight for any sentence.
    #[non_exhaustive]
    AcceptsNothing {
        /// The depth that the shallowest sentence needs, if the bound is a depth.
        least_depth: Option<u32>,
    },
    /// This line of the corpus is past [`Limits::max_chart_words`](crate::Limits::max_chart_words). It is left out,
    /// with any other such.
    LongCorpusLine(Place),
    /// No sentence of the corpus is grammatical.
    UngrammaticalCorpus,
    /// A transducer may write these tags out of their order.
    TagsOutOfOrder(Vec<String>),
    /// A machine has tags or other outputs, and only its input side is written.
    OutputsLost,
    /// JSGF needs quotes around these words, and PocketSphinx takes the quotes for a part of them.
    QuotedInJsgf(Vec<String>),
    /// These sentence templates are left out of what a decoder gets, since each of their sentences has a sign such as `%`,
    /// or two lists in one word.
    UnspokenTemplates(Vec<String>),
    /// The machine has ε-arcs, on which Kaldi may fail.
    EpsilonsForKaldi,
    /// Removing left recursion has merged derivations that differ in their tags.
    TagsInEmptyRecursion,
    /// Removing left recursion has moved these tags.
    TagsMoved(Vec<String>),
    /// A step that is meant to remove left recursion has left some.
    #[non_exhaustive]
    StillLeftRecursive {
        /// One nonterminal that still is.
        nonterminal: String,
        /// The step.
        step: Step,
    },
    /// All sentences are being listed, and there are infinitely many.
    EndlessList,
    /// A CTC model's tokens and lexicon cannot spell these words, so no sentence with one is heard. They are sorted.
    UnspeltWords(Vec<String>),
    /// Its lexicon lacks these, so they are spelt by their letters.
    WordsNotInLexicon(Vec<String>),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EndlessList => f.write_str("the language is infinite, so there is no last sentence"),
            Self::UnspeltWords(words) => {
                write!(f, "these words cannot be spelt, so no sentence with one is heard: {}", words.join(" "))
            }
            Self::WordsNotInLexicon(words) => write!(
                f,
                "the lexicon lacks these words, so they are spelt by their letters: {}",
                some_of(words.iter().cloned())
            ),
            Self::Reading { diagnostics, .. } => {
                f.write_str(&Vec::from_iter(diagnostics.iter().map(Diagnostic::to_string)).join("\n"))
            }
            Self::EncodingOverruled { file, encoding } => write!(f, "{}: {}", file.display(), encoding.overruled()),
            Self::AcceptsNothing { .. } => f.write_str("the machine accepts nothing at all"),
            Self::LongCorpusLine(place) => {
                write!(f, "{place}: this line and any other past max_chart_words is left out")
            }
            Self::UngrammaticalCorpus => f.write_str("no sentence of the corpus is grammatical, so it had no effect"),
            Self::TagsOutOfOrder(tags) => write!(
                f,
                "no transducer can emit these tags exactly, since they follow a right-recursive call or precede a \
                 left-recursive one: {}\n    Each is written on the other side of its call, so their order may differ. \
                 An .lcf gives them exactly.",
                some_tags(tags)
            ),
            Self::OutputsLost => f.write_str(
                "the machine has outputs (tags), and only its input side is written; an .lcf keeps them, and OpenFst's \
                 fstprint writes a transducer as text",
            ),
            Self::QuotedInJsgf(words) => write!(
                f,
                "JSGF needs quotes around some words, which PocketSphinx would take for a part of them; give it an .fsg: {}",
                some_of(words.iter().cloned())
            ),
            Self::UnspokenTemplates(templates) => write!(
                f,
                "these templates are left out, since they have a sign or two lists in one word: {}",
                some_of(templates.iter().map(|template| format!("{template:?}")))
            ),
            Self::EpsilonsForKaldi => f.write_str("its ε-arcs read #0, but Kaldi may still fail to determinize it"),
            Self::TagsInEmptyRecursion => f.write_str(
                "tags lie in a recursion that reads no word, so a sentence may get those of another of its derivations",
            ),
            Self::TagsMoved(tags) => {
                write!(f, "these tags had to move behind a left-recursive call: {}", some_tags(tags))
            }
            Self::StillLeftRecursive { nonterminal, step } => write!(
                f,
                "{nonterminal} is still left-recursive after {step}, by way of an empty rule, a cycle or a tag; \
                 remove-left-recursion handles those"
            ),
        }
    }
}

fn some_tags(tags: &[String]) -> String {
    some_of(tags.iter().map(|tag| format!("{{{}}}", tag.replace('\n', " "))))
}

fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = (items.len() > ITEMS_SHOWN).then(|| format!("and {} more", items.len() - ITEMS_SHOWN));
    items.take(ITEMS_SHOWN).chain(more).collect::<Vec<_>>().join(" ")
}
