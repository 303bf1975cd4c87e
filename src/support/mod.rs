//! Containers and helpers that know neither grammars nor automata.

mod cheapest;
pub(crate) mod graph;
mod id;
pub(crate) mod interrupt;
mod memo;
mod pool;
mod ropes;
mod rows;
mod slice_set;
pub(crate) mod text;

pub(crate) use cheapest::Cheapest;
pub(crate) use id::id;
pub(crate) use interrupt::{checkpoint, slow_checkpoint};
pub(crate) use memo::Memo;
pub(crate) use pool::Pool;
pub(crate) use ropes::{Rope, Ropes};
pub(crate) use rows::Rows;
pub(crate) use slice_set::{Names, SliceSet};
