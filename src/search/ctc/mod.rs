//! Searching the scores of a CTC model for a machine's best sentences.
//!
//! Such a model gives each of its *tokens* a probability in each *frame* of sound. A *path* takes one token a frame. It
//! spells what is left once repeats are merged and then *blanks* are dropped, so `a a _ a b` spells `aab`.
//!
//! 1. [`tokens`] finds the blank, and how the table marks the ends of words.
//! 2. The [`speller`] holds the machine's words by their letters, or by the tokens that a lexicon gives them.
//! 3. [`trees`] makes a prefix tree over tokens of the words that a state allows next, one node at a time. With
//!    the [weighted DFA](crate::approx::WeightedDfa) they are the search [`space`].
//! 4. The [`beam`] search follows paths through that, for one [`frame`] of an [`utterance`] at a time.
//!    [`hypotheses`] merges the paths that meet, and [`history`] keeps their words. A [`lookahead`] tells
//!    [`pruning`] which are worth keeping.
//!
//! [`graph`] puts the same trees into an explicit machine instead, for another decoder to search.

mod beam;
mod frame;
mod graph;
mod history;
mod hypotheses;
mod lookahead;
mod pruning;
mod space;
mod speller;
mod tokens;
mod trees;
mod utterance;

pub(crate) use self::beam::Sentence;
pub(crate) use self::graph::decoding_graph;
pub(crate) use self::history::TimedWord;
pub(crate) use self::pruning::Pruning;
pub(crate) use self::speller::{LexiconEntry, Speller};
pub(crate) use self::tokens::{Case, Tokens};
pub(crate) use self::utterance::BeamSearch;
