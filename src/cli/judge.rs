//! The parser that says what is grammatical.

use lcfst::feature::{FeatureGrammar, FeatureParser};
use lcfst::grammar::Grammar;
use lcfst::parse::{Algorithm, Parser};
use lcfst::{Limits, Result};

pub enum Judge {
    Plain(Box<Parser>),
    Features(Box<FeatureParser>),
}

impl Judge {
    /// The features judge where the plain grammar has dropped some.
    pub fn new(grammar: &Grammar, features: Option<&FeatureGrammar>, limits: &Limits) -> Result<Self> {
        Ok(match features.filter(|_| !grammar.dropped_features().is_empty()) {
            Some(features) => Self::Features(FeatureParser::new(features, limits)?.into()),
            None => Self::Plain(Parser::new(grammar, Algorithm::Earley, limits)?.into()),
        })
    }

    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        match self {
            Self::Plain(parser) => parser.accepts(sentence),
            Self::Features(parser) => Ok(!parser.parse(sentence)?.is_empty()),
        }
    }
}
