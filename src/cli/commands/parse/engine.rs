//! The parser behind each name.

use clap::ValueEnum;
use lcfst::Result;
use lcfst::approx::{Bound, Options, Oracle};
use lcfst::feature::{FeatureGrammar, FeatureParser};
use lcfst::grammar::Grammar;
use lcfst::lcfg::{self, Lcfg, LcfgParser, Lexicalization};
use lcfst::parse::{Algorithm, Forest, Parser};
use lcfst::pda::{self, PdaParser};
use lcfst::semiring::{Log, Real};

use super::results::{Answer, Wanted};
use crate::advice;
use crate::console::Console;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Name {
    /// From left to right
    Earley,
    /// Bottom-up
    Cky,
    /// Best first
    Agenda,
    /// The left-corner parser: only the parses within the bound
    Oracle,
    /// Lang's algorithm, on a simple pushdown automaton
    Lang,
    /// The algorithm of Butoi et al., on a bottom-up automaton
    Butoi,
    /// The same on a top-down automaton
    ButoiTopDown,
    /// Bottom-up, with the lexicalized grammar
    LcfgCky,
    /// From left to right, with the lexicalized grammar
    LcfgEarley,
}

impl Name {
    /// The parser, and a file's own elementary trees if it works on them.
    pub fn choose(given: Option<Self>, bound: Bound, lcfg: Option<&Lcfg>) -> (Self, Option<&Lcfg>) {
        let name = given.unwrap_or(match lcfg {
            _ if is_subset(bound) => Self::Oracle,
            Some(_) => Self::LcfgEarley,
            None => Self::Earley,
        });
        (name, lcfg.filter(|_| matches!(name, Self::LcfgCky | Self::LcfgEarley)))
    }
}

pub fn is_subset(bound: Bound) -> bool {
    matches!(bound, Bound::Depth(_) | Bound::Repeats(_))
}

/// Weights are costs here, since those of long sentences are too small for a float.
pub enum Engine {
    Chart(Box<Parser<Log>>),
    Features(Box<FeatureParser>),
    Oracle(Oracle<Log>),
    Pda(Box<PdaParser<Log>>),
    Lcfg(Box<LcfgParser<Log>>),
}

impl Engine {
    /// Features or elementary trees are parsed in place of the grammar that was made of them.
    pub fn new(
        name: Name,
        (grammar, features, trees): (&Grammar, Option<&FeatureGrammar>, Option<&Lcfg>),
        options: &Options,
        console: &Console,
    ) -> Result<Self> {
        let (cost, limits) = (|weight: &Real| Log(weight.cost()), &options.limits);
        let costs = &grammar.map_weights(cost);
        let chart = |algorithm| Ok(Self::Chart(Parser::new(costs, algorithm, limits)?.into()));
        let pushdown = |algorithm| Ok(Self::Pda(PdaParser::new(costs, algorithm, limits).into()));
        let lexicalized = |algorithm| {
            let own = trees.map(|lcfg| lcfg.map_weights(cost));
            let lcfg = own.map_or_else(|| Lcfg::of_grammar(costs, Lexicalization::default(), limits), Ok)?;
            Ok(Self::Lcfg(LcfgParser::new(&lcfg, algorithm, limits).into()))
        };
        if name != Name::Oracle && is_subset(options.bound) {
            console.note("a chart parser finds all parses, whatever the bound; --algorithm oracle keeps to it");
        }
        match (name, features) {
            (Name::Earley, Some(features)) => Ok(Self::Features(FeatureParser::new(features, limits)?.into())),
            (Name::Earley, None) => chart(Algorithm::Earley),
            (Name::Cky, _) => chart(Algorithm::Cky),
            (Name::Agenda, _) => chart(Algorithm::Agenda),
            (Name::Oracle, _) => {
                let oracle = Oracle::new(costs, options)?;
                advice::announce_oracle(console, oracle.bound(), grammar);
                Ok(Self::Oracle(oracle))
            }
            (Name::Lang, _) => pushdown(pda::Algorithm::Lang),
            (Name::Butoi, _) => pushdown(pda::Algorithm::Butoi),
            (Name::ButoiTopDown, _) => pushdown(pda::Algorithm::ButoiTopDown),
            (Name::LcfgCky, _) => lexicalized(lcfg::Algorithm::Cky),
            (Name::LcfgEarley, _) => lexicalized(lcfg::Algorithm::Earley),
        }
    }

    pub fn answer(&self, sentence: &str, wanted: &Wanted) -> Result<Answer> {
        let best = match self {
            _ if !wanted.is_best() => return wanted.of(&self.parse(sentence)?),
            Self::Chart(parser) => parser.best(sentence),
            Self::Oracle(oracle) => oracle.best(sentence),
            _ => self.parse(sentence)?.best(),
        };
        Ok(Answer::Trees(Vec::from_iter(best?)))
    }

    fn parse(&self, sentence: &str) -> Result<Forest<'_, Log>> {
        match self {
            Self::Chart(parser) => parser.parse(sentence),
            Self::Features(parser) => parser.parse(sentence),
            Self::Oracle(oracle) => oracle.parse(sentence),
            Self::Pda(parser) => parser.parse(sentence),
            Self::Lcfg(parser) => parser.parse(sentence),
        }
    }
}
