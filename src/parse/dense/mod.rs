//! Earley's algorithm for dense grammars: many origins in one step, and no forest.
//!
//! The grammar is a [recursive transition network](Rtn), in which rules share their beginnings and their ends.
//! An Earley item is a state with an origin. Here the items of one state lie side by side in the [`Lanes`] of a
//! machine word or a vector, one lane for each origin, so that one instruction advances them all. A *block* is the
//! part of the chart whose origins fit into such lanes. A block needs only the phrases that later blocks have found.
//!
//! In a dense grammar most states have an item, and a branch for each would be mispredicted. So there the steps go by
//! symbol and not by item: they sweep over all arcs that the word or the phrase can take, and add zeros where there is
//! no item.
//!
//! The [`Chart`] takes all blocks along the sentence together, and so knows the first word that
//! cannot follow. The search for the cheapest derivation then fills one block at a time, from the last to the first,
//! with costs in the lanes.
//!
//! Every block is visited at every later position, so the time is at least quadratic in the length. Tags must be found
//! on lines of any length, and for that `approx::earley` goes item by item instead.

mod best_parser;
mod bits;
mod block;
mod bound;
mod chart;
mod lanes;
mod lists;
mod lookahead;
mod parts;
mod recognizer;
mod rtn;
mod rules;
mod scratch;
mod tables;
mod trace;
mod viterbi;
mod waiting;

pub(crate) use best_parser::BestParser;
pub(crate) use bound::{StackBound, Unbounded};
pub(crate) use chart::{Chart, Full};
pub(crate) use lanes::{Lanes, across_lanes, lanewise};
pub(crate) use recognizer::Recognizer;
pub(crate) use rtn::{Arc, Rtn};
use rules::RuleNetwork;
pub(crate) use tables::Tables;
pub(crate) use viterbi::Viterbi;
