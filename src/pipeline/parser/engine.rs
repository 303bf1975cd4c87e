//! The choice of a parser. A new one gets a name in [`Algorithm`] and a variant in [`Engine`].

use super::{Parsed, Tree, Wanted};
use crate::approx::{Bound, Fidelity, Oracle};
use crate::feature::{FeatureGrammar, FeatureParser};
use crate::formats::Weights;
use crate::grammar::Grammar;
use crate::lcfg::{self, Lcfg, LcfgParser, Lexicalization};
use crate::parse::{self, Forest, Lattice, Parse};
use crate::pda::{self, PdaParser};
use crate::pipeline::names::named;
use crate::pipeline::strategy::Plan;
use crate::pipeline::{Config, Guarantee, Note};
use crate::semiring::{Log, Real};
use crate::{Error, Result};

named! {
    /// A parsing algorithm.
    pub enum Algorithm {
        /// From left to right.
        Earley = "earley",
        /// Bottom-up.
        Cky = "cky",
        /// Best first.
        Agenda = "agenda",
        /// The left-corner parser: only the parses within the bound.
        Oracle = "oracle",
        /// Lang's algorithm, on a simple pushdown automaton.
        Lang = "lang",
        /// The algorithm of Butoi et al., on a bottom-up automaton.
        Butoi = "butoi",
        /// The same on a top-down automaton.
        ButoiTopDown = "butoi-top-down",
        /// Bottom-up, with the lexicalized grammar.
        LcfgCky = "lcfg-cky",
        /// From left to right, with the lexicalized grammar.
        LcfgEarley = "lcfg-earley",
    }
}

/// How a [`Parser`](super::Parser) works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct ParserOptions {
    algorithm: Option<Algorithm>,
    pub(super) has_prefilter: bool,
    pub(super) shows_features: bool,
    pub(super) is_for_lattices: bool,
}

impl Default for ParserOptions {
    fn default() -> Self {
        Self { algorithm: None, has_prefilter: true, shows_features: false, is_for_lattices: false }
    }
}

impl ParserOptions {
    /// Sets the algorithm. Otherwise it is the oracle under a depth or repeats, Earley's on the elementary trees of a
    /// lexicalized grammar, and Earley's on the rules of any other.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// Sets whether a superset or a recognizer may reject a sentence before the parser sees it, as by default.
    pub fn prefilter(self, has_prefilter: bool) -> Self {
        Self { has_prefilter, ..self }
    }

    /// Sets whether the trees of a feature grammar show their features.
    pub fn show_features(self, shows_features: bool) -> Self {
        Self { shows_features, ..self }
    }

    /// Sets whether it must be able to parse lattices. That takes Earley's algorithm on plain rules, whatever else is set.
    pub fn for_lattices(self, is_for_lattices: bool) -> Self {
        Self { is_for_lattices, ..self }
    }

    /// Whether a feature grammar is parsed as it is. Only Earley's parser unifies, and features have no weights.
    pub(super) fn unifies(&self, config: &Config) -> bool {
        let is_bounded = config.bound.is_some_and(is_subset) || config.open_choice().is_some();
        let is_earley = self.algorithm.map_or(!is_bounded, |it| it == Algorithm::Earley);
        is_earley && !self.is_for_lattices && !matches!(config.weights, Some(Weights::Uniform | Weights::None))
    }

    /// The algorithm, and a file's own elementary trees if it works on them.
    pub(super) fn choose<'t>(&self, bound: Bound, trees: Option<&'t Lcfg>) -> (Algorithm, Option<&'t Lcfg>) {
        let algorithm = match (self.algorithm, trees) {
            _ if self.is_for_lattices => Algorithm::Earley,
            (Some(algorithm), _) => algorithm,
            _ if is_subset(bound) => Algorithm::Oracle,
            (_, Some(_)) => Algorithm::LcfgEarley,
            (_, None) => Algorithm::Earley,
        };
        (algorithm, trees.filter(|_| matches!(algorithm, Algorithm::LcfgCky | Algorithm::LcfgEarley)))
    }
}

pub(super) fn is_subset(bound: Bound) -> bool {
    matches!(bound, Bound::Depth(_) | Bound::Repeats(_))
}

/// Weights are costs here, since those of long sentences are too small for a float.
pub(super) enum Engine {
    Chart(Box<parse::Parser<Log>>, parse::Algorithm),
    Features(Box<FeatureParser>),
    Oracle(Oracle<Log>),
    Pda(Box<PdaParser<Log>>),
    Lcfg(Box<LcfgParser<Log>>),
}

impl Engine {
    /// Features or elementary trees are parsed in place of the grammar that was made of them.
    pub fn new(
        algorithm: Algorithm,
        grammar: &Grammar,
        features: Option<&FeatureGrammar>,
        trees: Option<&Lcfg>,
        Plan { source, options }: &Plan,
    ) -> Result<Self> {
        let (cost, limits) = (|weight: &Real| Log(weight.cost()), &options.limits);
        let costs = &grammar.map_weights(cost);
        let chart = |order| Ok(Self::Chart(parse::Parser::new(costs, order, limits)?.into(), order));
        let pushdown = |order| Ok(Self::Pda(PdaParser::new(costs, order, limits).into()));
        let lexicalized = |order| {
            let own = trees.map(|trees| trees.map_weights(cost));
            let lcfg = own.map_or_else(|| Lcfg::of_grammar(costs, Lexicalization::default(), limits), Ok)?;
            Ok(Self::Lcfg(LcfgParser::new(&lcfg, order, limits).into()))
        };
        match (algorithm, features) {
            (Algorithm::Earley, Some(features)) => Ok(Self::Features(FeatureParser::new(features, limits)?.into())),
            (Algorithm::Earley, None) => chart(parse::Algorithm::Earley),
            (Algorithm::Cky, _) => chart(parse::Algorithm::Cky),
            (Algorithm::Agenda, _) => chart(parse::Algorithm::Agenda),
            (Algorithm::Oracle, _) => {
                let oracle = Oracle::new(costs, options)?;
                source.config.note(Note::Oracle(oracle_guarantee(oracle.bound(), grammar)));
                Ok(Self::Oracle(oracle))
            }
            (Algorithm::Lang, _) => pushdown(pda::Algorithm::Lang),
            (Algorithm::Butoi, _) => pushdown(pda::Algorithm::Butoi),
            (Algorithm::ButoiTopDown, _) => pushdown(pda::Algorithm::ButoiTopDown),
            (Algorithm::LcfgCky, _) => lexicalized(lcfg::Algorithm::Cky),
            (Algorithm::LcfgEarley, _) => lexicalized(lcfg::Algorithm::Earley),
        }
    }

    /// Whether it begins with the recognizer anyway, so that a prefilter need not run that too.
    pub fn recognizes_first(&self, wanted: Wanted) -> bool {
        wanted == Wanted::Best && matches!(self, Self::Chart(_, parse::Algorithm::Earley))
    }

    /// `name` gives a parse its categories and words.
    pub fn parse(&self, sentence: &str, wanted: Wanted, name: impl Fn(&Parse) -> Tree) -> Result<Parsed> {
        // Some parsers find the best tree without building a forest.
        let best = match (self, wanted) {
            (Self::Chart(parser, _), Wanted::Best) => parser.best(sentence),
            (Self::Oracle(oracle), Wanted::Best) => oracle.best(sentence),
            (_, Wanted::Best) => self.forest(sentence)?.best(),
            _ => return Parsed::of_forest(&self.forest(sentence)?, wanted, name),
        };
        Ok(Parsed::Trees(best?.iter().map(name).collect()))
    }

    pub fn parse_lattice(
        &self,
        lattice: &Lattice<Log>,
        wanted: Wanted,
        name: impl Fn(&Parse) -> Tree,
    ) -> Result<Parsed> {
        match self {
            Self::Chart(parser, _) => Parsed::of_forest(&parser.intersect(lattice)?, wanted, name),
            _ => Err(Error::Unsupported("this parser takes sentences only; make one for lattices".into())),
        }
    }

    fn forest(&self, sentence: &str) -> Result<Forest<'_, Log>> {
        match self {
            Self::Chart(parser, _) => parser.parse(sentence),
            Self::Features(parser) => parser.parse(sentence),
            Self::Oracle(oracle) => oracle.parse(sentence),
            Self::Pda(parser) => parser.parse(sentence),
            Self::Lcfg(parser) => parser.parse(sentence),
        }
    }
}

fn oracle_guarantee(bound: Bound, grammar: &Grammar) -> Guarantee {
    let fidelity = Fidelity::of(is_subset(bound), !grammar.dropped_features().is_empty());
    Guarantee { fidelity: fidelity.unless_partly_read(grammar.is_partly_read), bound }
}
