//! Finite automata that know no grammars.
//!
//! There are two groups of modules. The first builds machines. Its algorithms work on an [`Acceptor`], keep the cost of
//! every string, and take a [`Budget`] wherever their result can be much larger than their input. [`bridge`] converts
//! to and from rustfst.
//!
//! The second runs machines. [`lazy`] caches the transitions of a DFA whose states someone else makes in a [`table`],
//! [`lexicon`] turns text into a [`division`] and its words into classes, and [`scan`] runs both over text.
//! [`simulation`] follows all paths of a nondeterministic acceptor.
//!
//! rustfst holds and writes the finished machines, but the algorithms are our own. In version 1.3.1 its determinization
//! duplicates states and has no limit, its ε-removal is quadratic, and its minimization overflows the stack on a long
//! chain.

mod acceptor;
pub(crate) mod acyclic;
mod back_off;
mod bisimulation;
pub(crate) mod bridge;
mod determinize;
pub(crate) mod division;
mod epsilon;
pub(crate) mod lazy;
pub(crate) mod lexicon;
mod minimize;
mod partition;
mod push;
mod reduce;
pub(crate) mod scan;
pub(crate) mod simulation;
mod stochastic;
pub(crate) mod table;
mod trie;

pub(crate) use acceptor::{Acceptor, Arc, Budget, EPSILON, HIGHEST_COST, NEVER, cost_key, key_cost};
pub(crate) use back_off::back_off_form;
pub(crate) use determinize::determinize;
pub(crate) use epsilon::{epsilon_graph, remove_epsilons};
pub(crate) use minimize::minimize;
pub(crate) use push::lift_costs;
pub(crate) use reduce::reduce;
pub(crate) use stochastic::make_stochastic;
pub(crate) use trie::trie;
