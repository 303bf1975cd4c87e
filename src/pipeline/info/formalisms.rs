//! What features, a pushdown automaton or elementary trees are like, beside the plain grammar that is made of them.

use std::sync::Arc;

use serde::Serialize;

use super::{Fact, serialize};
use crate::feature::FeatureGrammar;
use crate::grammar::Grammar;
use crate::lcfg::Lcfg;
use crate::pda::Pda;
use crate::{Limits, Result};

/// The features of a grammar, and what has become of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FeatureInfo {
    /// Their names.
    pub features: Vec<String>,
    /// Those that can rule out a sentence.
    pub constraining: Vec<String>,
    /// Those that are not fully enforced.
    pub dropped_features: Vec<String>,
    /// The plain grammar that they make.
    #[serde(serialize_with = "serialize::fact")]
    pub instantiated: Fact<Instances>,
}

/// The size of an instantiated feature grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Instances {
    /// Its nonterminals.
    pub nonterminals: usize,
    /// Its rules.
    pub rules: usize,
}

impl FeatureInfo {
    pub(super) fn new(features: &FeatureGrammar, instantiated: Result<&Grammar>) -> Self {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        Self {
            features: owned(features.features()),
            constraining: owned(features.constraining()),
            dropped_features: instantiated.as_deref().unwrap_or(features.backbone()).dropped_features().to_vec(),
            instantiated: instantiated
                .map(|it| Instances { nonterminals: it.nonterminals().len(), rules: it.rules().len() })
                .map_err(Arc::new),
        }
    }
}

/// The size of a pushdown automaton, and the forms that it is in.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PdaInfo {
    /// Its states.
    pub pda_states: usize,
    /// Its stack symbols.
    pub stack_symbols: usize,
    /// Its transitions.
    pub transitions: usize,
    /// [`Pda::is_top_down`].
    pub top_down: bool,
    /// [`Pda::is_bottom_up`].
    pub bottom_up: bool,
    /// [`Pda::is_simple`].
    pub simple: bool,
    /// [`Pda::is_normal_form`].
    pub normal_form: bool,
    /// [`Pda::is_deterministic`].
    pub deterministic: bool,
    /// [`Pda::is_probabilistic`].
    #[serde(serialize_with = "serialize::fact")]
    pub probabilistic: Fact<bool>,
}

impl PdaInfo {
    pub(super) fn new(pda: &Pda, limits: &Limits) -> Self {
        Self {
            pda_states: pda.states().len(),
            stack_symbols: pda.symbols().len(),
            transitions: pda.transitions().len(),
            top_down: pda.is_top_down(),
            bottom_up: pda.is_bottom_up(),
            simple: pda.is_simple(),
            normal_form: pda.is_normal_form(),
            deterministic: pda.is_deterministic(),
            probabilistic: pda.is_probabilistic(limits).map_err(Arc::new),
        }
    }
}

/// The [size](crate::lcfg::LcfgSize) of a lexicalized grammar.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LcfgInfo {
    /// Its initial trees. They can be more than a float holds.
    #[serde(serialize_with = "serialize::finite")]
    pub initial_trees: f64,
    /// Its auxiliary trees.
    #[serde(serialize_with = "serialize::finite")]
    pub auxiliary_trees: f64,
    /// The inner nodes that are stored, each once for all trees that share it.
    pub shared_nodes: usize,
    /// Their branches.
    pub branches: usize,
    /// The branches and their children.
    pub shared_size: usize,
}

impl LcfgInfo {
    pub(super) fn new(lcfg: &Lcfg) -> Self {
        let size = lcfg.size();
        Self {
            initial_trees: size.initial_trees,
            auxiliary_trees: size.auxiliary_trees,
            shared_nodes: size.nodes,
            branches: size.branches,
            shared_size: size.size,
        }
    }
}
