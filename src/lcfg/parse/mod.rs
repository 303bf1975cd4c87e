//! The two parsers (§5 and §6).

mod anchors;
mod cky;
mod earley;
mod steps;

use self::steps::Steps;
use super::Lcfg;
use crate::parse::Forest;
use crate::parse::forest::{ForestBuilder, Source};
use crate::parse::input::Vocabulary;
use crate::semiring::{Real, Semiring};
use crate::{Limit, Limits, Result};

/// A way to fill the chart. Both give the same parses, and are at worst cubic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// From left to right. It predicts only the trees whose words are still to come.
    #[default]
    Earley,
    /// Bottom-up, from the shortest spans.
    Cky,
}

/// A lexicalized grammar that is ready for parsing. It can be shared between threads.
#[derive(Debug)]
pub struct LcfgParser<W = Real> {
    steps: Steps<W>,
    algorithm: Algorithm,
    source: Source<W>,
    vocabulary: Vocabulary,
    limits: Limits,
}

impl<W: Semiring> LcfgParser<W> {
    /// Prepares a grammar, in time linear in what it stores.
    pub fn new(lcfg: &Lcfg<W>, algorithm: Algorithm, limits: &Limits) -> Self {
        let (source, vocabulary) = (Source { grammar: lcfg.rules.clone(), trees: None }, Vocabulary::new(&lcfg.rules));
        Self { steps: Steps::new(lcfg), algorithm, source, vocabulary, limits: limits.clone() }
    }

    /// All derivations of a sentence whose words are separated by white space. Each gives its derived tree, which
    /// is one of [`Lcfg::rules`].
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        self.vocabulary.parse(sentence, (&self.source, &self.limits), |input, forest| match self.algorithm {
            Algorithm::Earley => Ok(earley::run(&self.steps, input, true, forest)?.root),
            Algorithm::Cky => cky::run(&self.steps, input, forest),
        })
    }

    /// How many of the first words begin some sentence: the Earley-style parser's *valid prefix*.
    ///
    /// ```
    /// use lcfst::lcfg::{Algorithm, LcfgParser};
    ///
    /// let lcfg = lcfst::formats::lcfg::parse("(S 'go' 'home')\n(S S* 'now')")?;
    /// let parser = LcfgParser::new(&lcfg, Algorithm::Earley, &lcfst::Limits::default());
    /// assert_eq!(parser.valid_prefix("go home now home")?, 3);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn valid_prefix(&self, sentence: &str) -> Result<usize> {
        let input = self.vocabulary.input(sentence);
        Limit::ChartWords.check(input.len(), self.limits.max_chart_words)?;
        Ok(earley::run(&self.steps, &input, false, &mut ForestBuilder::new(&self.limits))?.read)
    }
}
