//! The best tree of a sentence, in the user's grammar.
//!
//! The dense chart takes no empty rules, so they are removed first and the tree is mapped back at the end. [`Viterbi`]
//! finds the costs, and reads the derivation back from them.

use super::rules::with_tropical_costs;
use super::{RuleNetwork, Viterbi};
use crate::automata::HIGHEST_COST;
use crate::grammar::{Grammar, Rule, Tree};
use crate::semiring::{Semiring, Tropical};
use crate::support::Pool;
use crate::support::graph::Components;
use crate::transform::{self, TreeMap};
use crate::{Limits, Result};

/// Finds best trees without a forest. It can be shared between threads.
#[derive(Debug)]
pub(crate) struct BestParser {
    /// Only its start may have an empty rule.
    grammar: Grammar<Tropical>,
    /// The way back to the user's trees, if there were empty rules to remove.
    trees: Option<TreeMap>,
    network: RuleNetwork,
    charts: Pool<Viterbi>,
}

impl BestParser {
    /// `None` where a cycle might make a tree ever better, or an empty phrase is huge. Only a forest tells which
    /// sentences that spoils.
    pub fn new<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Option<Self> {
        grammar.rules().all(|rule| rule.weight.is_zero() || rule.weight.as_cost().abs() < HIGHEST_COST).then_some(())?;
        let (mut grammar, mut trees) = (with_tropical_costs(grammar), None);
        if grammar.rules().any(|rule| rule.rhs.is_empty()) {
            let result = transform::remove_nullary_keeping_best(&grammar, limits)?;
            (grammar, trees) = (result.grammar, Some(result.trees));
        }
        let cycles = Components::new(&grammar.graph(Rule::only_child));
        let is_on_cycle = |rule: Rule<'_, _>| rule.only_child().is_some_and(|it| cycles.together(it.0, rule.lhs.0));
        (!grammar.rules().any(|rule| rule.weight.0 < 0.0 && is_on_cycle(rule))).then_some(())?;
        Some(Self { network: RuleNetwork::with_costs(&grammar), grammar, trees, charts: Pool::default() })
    }

    pub fn best(&self, words: &[u32], limits: &Limits) -> Result<Option<Tree>> {
        let tree = if words.is_empty() {
            self.grammar.rules().find(|rule| rule.rhs.is_empty()).map(|rule| Tree { postorder: vec![rule.id] })
        } else {
            self.charts.with(|| Viterbi::new(&self.network.tables), |chart| self.search(chart, words, limits))?
        };
        Ok(tree.map(|tree| self.trees.as_ref().map(|trees| trees.back(&tree)).unwrap_or(tree)))
    }

    fn search(&self, chart: &mut Viterbi, words: &[u32], limits: &Limits) -> Result<Option<Tree>> {
        let cost = chart.cost(&self.network.tables, words, limits.chart_bytes()).map_err(|full| full.error(limits))?;
        Ok(cost.map(|_| {
            let mut preorder = Vec::new();
            let add_rule = |lhs, rhs: &[_]| preorder.push(self.network.rule(&self.grammar, lhs, rhs));
            chart.trace(&self.network.tables, words, add_rule);
            Tree::from_preorder(preorder.into_iter(), |rule| self.grammar.rule(rule).children().count())
        }))
    }
}
