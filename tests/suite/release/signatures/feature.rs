//! The items of `lcfst::feature`.

use std::fmt::{Debug, Display};

use lcfst::feature::{FeatureGrammar, FeatureParser, FeatureStructure, Remedy};
use lcfst::grammar::{Grammar, Tree};
use lcfst::parse::Forest;
use lcfst::semiring::Log;
use lcfst::{Limits, Result};

use super::Auto;

functions! {
    FeatureGrammar::backbone(features: &FeatureGrammar) -> &Grammar;
    FeatureGrammar::features(features: &FeatureGrammar) -> Vec<&str>;
    FeatureGrammar::constraining(features: &FeatureGrammar) -> Vec<&str>;
    FeatureGrammar::without_features(features: &FeatureGrammar, names: &[impl AsRef<str>]) -> Result<FeatureGrammar>;
    FeatureGrammar::with_only_features(features: &FeatureGrammar, names: &[impl AsRef<str>]) -> Result<FeatureGrammar>;
    FeatureGrammar::instantiate(features: &FeatureGrammar, limits: &Limits) -> Result<Grammar>;
    FeatureGrammar::instantiate_partly(features: &FeatureGrammar, limits: &Limits) -> Result<(Grammar, bool)>;
    FeatureGrammar::lc1(features: &FeatureGrammar, remedy: Remedy, limits: &Limits) -> Result<FeatureGrammar>;
    FeatureGrammar::lc2(features: &FeatureGrammar, remedy: Remedy, limits: &Limits) -> Result<FeatureGrammar>;
    FeatureGrammar::superset(features: &FeatureGrammar, limits: &Limits) -> Result<Grammar>;
    FeatureGrammar::labels(features: &FeatureGrammar, tree: &Tree) -> Option<Vec<String>>;

    FeatureParser::new(grammar: &FeatureGrammar, limits: &Limits) -> Result<FeatureParser>;
    FeatureParser::parse['a](parser: &'a FeatureParser, sentence: &str) -> Result<Forest<'a, Log>>;

    FeatureStructure::unify(structure: &FeatureStructure, other: &FeatureStructure) -> Result<Option<FeatureStructure>>;
    FeatureStructure::subsumes(structure: &FeatureStructure, other: &FeatureStructure) -> bool;
    FeatureStructure::generalize(structure: &FeatureStructure, other: &FeatureStructure) -> Result<FeatureStructure>;
}

variants! {
    Remedy { Compatibility, Generalization }
}

traits! {
    for FeatureGrammar: (Clone + Debug + Auto);
    for FeatureParser: (Debug + Auto);
    for FeatureStructure: (Clone + Debug + Display + Auto);
    for Remedy: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
}
