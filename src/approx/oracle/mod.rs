//! Parsing within a bound on the stack (Johnson 1996, §5.1).
//!
//! Trees need the parser's own moves, which the network has minimized away. So this folder runs the LC₄ parser itself,
//! whose [`moves`] are made on demand, and [`contexts`] applies the bound to it.
//!
//! Where its stacks are few they are listed as a [`stack_automaton`]. That is [`reversed`] and determinized, and the
//! two together are the [`bimachine`], which [`export`] writes as an FST. Where they are many, a [`forward_pass`]
//! shares them. Both ways give the same forest of parses.

mod bimachine;
mod contexts;
mod export;
mod forward_pass;
pub(super) mod moves;
mod reversed;
pub(super) mod stack_automaton;

use std::sync::Arc;

pub use bimachine::Bimachine;
pub use export::{OracleFst, compile_oracle_fst};

use self::moves::LeftCornerParser;
use super::{Bound, Options};
use crate::Result;
use crate::automata::Budget;
use crate::grammar::Grammar;
use crate::parse::{Forest, Parse};
use crate::semiring::{Real, Semiring};

/// What [`Oracle::new`] may spend on a bimachine: some tens of milliseconds.
const SMALL: Budget = Budget { states: 20_000, arcs: 200_000, work: 2_000_000 };

/// A left-corner parser that finds just the parses within a bound on its stack.
///
/// If its stacks are few, it is a [`Bimachine`], and takes time linear in the sentence. Otherwise it
/// follows Kay: a forward pass over stacks that share their parts, and then a backward pruning.
///
/// ```
/// use lcfst::approx::{Bound, Options, Oracle};
///
/// let grammar = lcfst::formats::nltk::parse("S -> S S | 'a'")?;
/// let count = |depth| Oracle::new(&grammar, &Options::default().bound(Bound::Depth(depth)))?.parse("a a a a")?.count();
/// assert!(count(1)? < count(2)? && count(2)?.to_u64() == Some(5));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Oracle<W = Real> {
    pub(super) parser: Arc<LeftCornerParser<W>>,
    bimachine: Option<Bimachine<W>>,
    /// Whether one parse can be better than another.
    has_ranks: bool,
}

impl<W: Semiring> Oracle<W> {
    /// The bound must not be a superset, and the grammar must be binarized in some way.
    pub fn new(grammar: &Grammar<W>, options: &Options) -> Result<Self> {
        let lazy = Self::lazy(grammar, options)?;
        Ok(Self { bimachine: Bimachine::within(Arc::clone(&lazy.parser), SMALL), ..lazy })
    }

    /// The same parses, with no attempt to list the stacks.
    pub fn lazy(grammar: &Grammar<W>, options: &Options) -> Result<Self> {
        let parser = Arc::new(LeftCornerParser::new(grammar, options)?);
        Ok(Self { parser, bimachine: None, has_ranks: grammar.is_weighted() || grammar.wildcard().is_some() })
    }

    /// The bound in force. It is [`Bound::Automatic`] if there is none.
    pub fn bound(&self) -> Bound {
        self.parser.bound
    }

    /// The bimachine, if the stacks were few enough.
    pub fn bimachine(&self) -> Option<&Bimachine<W>> {
        self.bimachine.as_ref()
    }

    /// The parses of a sentence that lie within the bound, and no others.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        match &self.bimachine {
            Some(bimachine) => bimachine.parse(sentence),
            None => forward_pass::parse(&self.parser, sentence),
        }
    }

    /// The cheapest of them.
    pub fn best(&self, sentence: &str) -> Result<Option<Parse>> {
        match &self.bimachine {
            Some(bimachine) if !self.has_ranks => bimachine.walk(sentence, |_| 0),
            _ => self.parse(sentence)?.best(),
        }
    }
}
