//! One front for the chart parsers.

use super::binary_form::BinaryForm;
use super::chart::{Chart, Order};
use super::forest::{ForestBuilder, Source};
use super::input::Vocabulary;
use super::lookahead::Lookahead;
use super::prefixes::Prefixes;
use super::{Forest, Lattice, Parse, cky};
use crate::grammar::Grammar;
use crate::semiring::{Real, Semiring};
use crate::transform::Binarization;
use crate::{Error, Limits, Result};

/// A way to fill the chart. All take any grammar, give the same parses, and are at worst cubic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// From left to right, with one word of look-ahead. Rules share their beginnings.
    #[default]
    Earley,
    /// Bottom-up over a binarized grammar.
    Cky,
    /// Earley's steps, cheapest first. [`Parser::best`] stops at the first parse, unless a weight is
    /// better than one or there is a wildcard.
    Agenda,
}

/// A grammar that is ready for parsing. It can be shared between threads.
#[derive(Debug)]
pub struct Parser<W = Real> {
    tables: Tables<W>,
    vocabulary: Vocabulary,
    /// The order of work for all parses, and for the best.
    orders: [Order; 2],
    limits: Limits,
}

#[derive(Debug)]
enum Tables<W> {
    Chart(Source<W>, Prefixes, Lookahead),
    Cky(BinaryForm<W>),
}

impl<W: Semiring> Parser<W> {
    /// Prepares a grammar, in time near linear in its size. Rules of weight zero are in no parse.
    pub fn new(grammar: &Grammar<W>, algorithm: Algorithm, limits: &Limits) -> Result<Self> {
        let tables = match algorithm {
            Algorithm::Cky => Tables::Cky(BinaryForm::new(grammar, Binarization::Left, limits)?),
            _ => Tables::Chart(
                Source { grammar: grammar.clone(), trees: None },
                Prefixes::new(grammar),
                Lookahead::new(grammar),
            ),
        };
        let orders = match algorithm {
            Algorithm::Agenda
                if grammar.wildcard().is_none() && grammar.rules().all(|rule| rule.weight.as_cost() >= 0.0) =>
            {
                [Order::CheapestFirst, Order::UntilBest]
            }
            Algorithm::Agenda => [Order::CheapestFirst; 2],
            _ => [Order::LeftToRight; 2],
        };
        Ok(Self { tables, vocabulary: Vocabulary::new(grammar), orders, limits: limits.clone() })
    }

    /// All parses of a sentence whose words are separated by white space.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        self.fill(sentence, self.orders[0])
    }

    /// A sentence's cheapest parse.
    pub fn best(&self, sentence: &str) -> Result<Option<Parse>> {
        self.fill(sentence, self.orders[1])?.best()
    }

    /// All parses of all paths of a lattice, each with the path's weight: Bar-Hillel's intersection.
    /// The algorithm must not be CKY.
    pub fn intersect<'p>(&'p self, lattice: &'p Lattice<W>) -> Result<Forest<'p, W>> {
        let Tables::Chart(source, prefixes, lookahead) = &self.tables else {
            return Err(Error::Unsupported("CKY parses sentences only; a lattice needs Earley's algorithm".into()));
        };
        let mut forest = ForestBuilder::new(&self.limits);
        let input = lattice.input(&self.vocabulary, &mut forest)?;
        let root = Chart::run((&source.grammar, prefixes, lookahead), &input, Order::LeftToRight, &mut forest)?;
        Ok(forest.finish(root, source, lattice.labels()))
    }

    fn fill(&self, sentence: &str, order: Order) -> Result<Forest<'_, W>> {
        let (Tables::Chart(source, ..) | Tables::Cky(BinaryForm { source, .. })) = &self.tables;
        self.vocabulary.parse(sentence, (source, &self.limits), |input, forest| match &self.tables {
            Tables::Chart(_, prefixes, lookahead) => {
                Chart::run((&source.grammar, prefixes, lookahead), input, order, forest)
            }
            Tables::Cky(form) => cky::run(form, input, forest),
        })
    }
}
