//! The bounded-stack machine: compile a grammar, then run the result or list it as an FST.
//!
//! ```
//! use lcfst::approx::{Bound, Fidelity, Machine, Options};
//!
//! let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' | 'x'")?;
//! let options = Options::default().bound(Bound::Depth(2));
//! let machine = Machine::compile(&grammar, &options)?;
//! assert_eq!(machine.fidelity(), Fidelity::Subset);
//!
//! let mut matcher = machine.matcher(&options.limits);
//! assert!(matcher.check("( ( x ) )")?.is_accepted());
//! assert!(!matcher.check("( ( ( ( ( x ) ) ) ) )")?.is_accepted());
//! # Ok::<(), lcfst::Error>(())
//! ```

// A guide to the private modules, in the order in which to read them. `docs/architecture.md` has the glossary.
//
// - `compile` takes a grammar through the left-corner transform to a `network`, which is a recursive transition
//   network. A `machine` is that network with its bound, its words and the tables derived from them.
// - `stacks` holds sets of the network's stacks as a graph-structured stack, and lets the bound allow or forbid a move.
// - `lazy` makes a DFA state of each such set as the input needs it, and `explicit` makes all states beforehand.
//   `lazy/bimachine` does the same for costs and tags.
// - `earley` parses with the network and no bound, for `tags` and for the superset within a budget.
// - `oracle` and `brackets` are §5 of Johnson's paper. They run his parser itself, and need no network.
// - `sample`, `language`, `loss`, `precision` and `choose` ask questions about a machine, and `filter` puts one before a parser.

mod brackets;
mod choose;
mod compile;
pub(crate) mod earley;
mod explicit;
mod filter;
mod language;
mod lazy;
mod loss;
mod machine;
pub(crate) mod network;
mod options;
mod oracle;
mod precision;
mod sample;
mod stacks;
mod tags;
#[cfg(test)]
mod testing;

pub use crate::automata::bridge::StdFst;
pub use crate::automata::scan::Verdict;
pub use brackets::{Bracketer, compile_bracket_fst, decode_brackets};
pub use choose::{Choose, choose_options};
pub use compile::{DepthSurvey, survey_depths, weight_kept};
pub(crate) use explicit::Frontier;
pub use explicit::{Component, Components, Explicit, Form, compile_fst};
pub(crate) use filter::Decision;
pub use filter::{Prefilter, Screen};
pub(crate) use language::AllSentences;
pub use lazy::Matcher;
pub(crate) use lazy::{ANY_WORD, GaveUp, PathScore, Top, WeightedDfa};
pub use loss::Loss;
pub(crate) use machine::{Definition, Rules};
pub use machine::{Fidelity, Machine, Statistics};
pub use options::{Bound, DEFAULT_DEPTH, Decoder, Options};
pub use oracle::{Bimachine, Oracle, OracleFst, compile_oracle_fst};
pub use precision::Precision;
pub use sample::MachineSampler;
pub use tags::compile_tag_fst;
pub(crate) use tags::{Meaning, ROUNDING, Tagger};
