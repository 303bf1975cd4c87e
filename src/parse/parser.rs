//! One front for the chart parsers.

use std::sync::OnceLock;

use super::binary_form::BinaryForm;
use super::chart::{Chart, Order};
use super::dense::{BestParser, Recognizer};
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
    /// From left to right, with one word of look-ahead. Rules share their beginnings. [`Parser::best`] builds no
    /// forest, and takes eight origins in one step.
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
    /// These are made on first use. They are `None` for the rare grammar that needs a forest.
    recognizer: OnceLock<Option<Recognizer>>,
    best_parser: OnceLock<Option<BestParser>>,
    limits: Limits,
}

#[derive(Debug)]
enum Tables<W> {
    /// Only a forest needs the prefixes and the look-ahead.
    Chart(Source<W>, OnceLock<(Prefixes, Lookahead)>),
    Cky(BinaryForm<W>),
}

impl<W: Semiring> Parser<W> {
    /// Prepares a grammar, in time near linear in its size. Rules of weight zero are in no parse.
    pub fn new(grammar: &Grammar<W>, algorithm: Algorithm, limits: &Limits) -> Result<Self> {
        let tables = match algorithm {
            Algorithm::Cky => Tables::Cky(BinaryForm::new(grammar, Binarization::Left, limits)?),
            _ => Tables::Chart(Source { grammar: grammar.clone(), trees: None }, OnceLock::new()),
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
        let (vocabulary, recognizer, best_parser) = (Vocabulary::new(grammar), OnceLock::new(), OnceLock::new());
        Ok(Self { tables, vocabulary, orders, recognizer, best_parser, limits: limits.clone() })
    }

    /// All parses of a sentence whose words are separated by white space.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        self.fill(sentence, self.orders[0])
    }

    /// Whether a sentence has a parse. Whatever the algorithm, this builds no forest and takes 64 origins in one step.
    ///
    /// ```
    /// use lcfst::parse::{Algorithm, Parser};
    ///
    /// let grammar = lcfst::formats::nltk::parse("S -> S S | '(' S ')' | 'x'")?;
    /// let parser = Parser::new(&grammar, Algorithm::Earley, &lcfst::Limits::default())?;
    /// assert!(parser.accepts("x ( x x )")? && !parser.accepts("x ( x x")?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        self.accepts_counting(sentence, &mut 0)
    }

    /// The same, and it adds its steps to `work`.
    pub(crate) fn accepts_counting(&self, sentence: &str, work: &mut u64) -> Result<bool> {
        let Some(recognizer) = self.recognizer.get_or_init(|| Recognizer::new(&self.source().grammar, &self.limits))
        else {
            return Ok(!self.parse(sentence)?.is_empty());
        };
        let words = self.vocabulary.numbers(sentence, &self.limits)?;
        words.map_or(Ok(false), |words| recognizer.accepts(&words, &self.limits, work))
    }

    /// A sentence's cheapest parse. Of several, it is the same one on every run.
    pub fn best(&self, sentence: &str) -> Result<Option<Parse>> {
        let grammar = &self.source().grammar;
        let is_earley = matches!(self.tables, Tables::Chart(..)) && self.orders[1] == Order::LeftToRight;
        let Some(parser) =
            self.best_parser.get_or_init(|| is_earley.then(|| BestParser::new(grammar, &self.limits))?)
        else {
            return self.fill(sentence, self.orders[1])?.best();
        };
        let Some(words) = self.vocabulary.numbers(sentence, &self.limits)? else { return Ok(None) };
        Ok(parser.best(&words, &self.limits)?.map(|tree| {
            let cost = tree.postorder().iter().fold(0.0, |cost, &rule| cost + grammar.rule(rule).weight.as_cost());
            Parse { tree, cost, path: Vec::new() }
        }))
    }

    /// All parses of all paths of a lattice, each with the path's weight: Bar-Hillel's intersection.
    /// The algorithm must not be CKY.
    pub fn intersect<'p>(&'p self, lattice: &'p Lattice<W>) -> Result<Forest<'p, W>> {
        let Tables::Chart(source, tables) = &self.tables else {
            return Err(Error::Unsupported("CKY parses sentences only; a lattice needs Earley's algorithm".into()));
        };
        let mut forest = ForestBuilder::new(&self.limits);
        let input = lattice.input(&self.vocabulary, &mut forest)?;
        let root = Chart::run(prepared(&source.grammar, tables), &input, Order::LeftToRight, &mut forest)?;
        Ok(forest.finish(root, source, lattice.labels()))
    }

    fn source(&self) -> &Source<W> {
        let (Tables::Chart(source, _) | Tables::Cky(BinaryForm { source, .. })) = &self.tables;
        source
    }

    fn fill(&self, sentence: &str, order: Order) -> Result<Forest<'_, W>> {
        self.vocabulary.parse(sentence, (self.source(), &self.limits), |input, forest| match &self.tables {
            Tables::Chart(source, tables) => Chart::run(prepared(&source.grammar, tables), input, order, forest),
            Tables::Cky(form) => cky::run(form, input, forest),
        })
    }
}

fn prepared<'p, W: Semiring>(
    grammar: &'p Grammar<W>,
    tables: &'p OnceLock<(Prefixes, Lookahead)>,
) -> (&'p Grammar<W>, &'p Prefixes, &'p Lookahead) {
    let (prefixes, lookahead) = tables.get_or_init(|| (Prefixes::new(grammar), Lookahead::new(grammar)));
    (grammar, prefixes, lookahead)
}
