//! Small parts of a dense grammar that have most of its sentences.
//!
//! Most rules of a treebank grammar are rare, and say nothing that its likely or its short rules do not say in several
//! steps.

use super::{RuleNetwork, Tables};
use crate::grammar::{Grammar, RuleId, Symbol, derivable};
use crate::semiring::Tropical;
use crate::support::graph;

/// The likely rules are those that make up this share of each nonterminal's weight.
const LIKELY: f64 = 0.85;

/// The rules up to each of these lengths are a part too.
const SHORT: [usize; 2] = [2, 3];

/// A part is kept only if it has at most this fraction of the symbols of the rules that branch.
const PART_SHARE: usize = 3;

/// The tables of each part, in the order in which to try them.
pub(super) fn parts(grammar: &Grammar<Tropical>) -> Vec<Tables> {
    let useful = derivable::useful_rules(grammar);
    let symbols = |chosen: &[bool]| -> usize {
        let lengths = grammar.rules().filter(|rule| chosen[rule.id.index()]).map(|rule| rule.rhs.len());
        lengths.filter(|&length| length > 1).sum()
    };
    let most = symbols(&useful) / PART_SHARE;
    let short = SHORT.map(|longest| grammar.rules().map(|rule| rule.rhs.len() <= longest).collect());
    let parts = likely_rules(grammar).into_iter().chain(short).map(|chosen| reachable(grammar, &useful, &chosen));
    let parts = parts.filter(|chosen| (1..=most).contains(&symbols(chosen)));
    parts.map(|chosen| RuleNetwork::tables(grammar, &chosen)).collect()
}

/// For each rule, whether it is likely or is one word. `None` if all rules cost the same.
fn likely_rules(grammar: &Grammar<Tropical>) -> Option<Vec<bool>> {
    let costs: Vec<f64> = grammar.rules().map(|rule| rule.weight.0).collect();
    costs.iter().any(|&cost| cost != costs[0]).then_some(())?;
    let mut is_likely: Vec<bool> = grammar.rules().map(|rule| matches!(rule.rhs, [Symbol::Word(_)])).collect();
    for rules in grammar.rules_by_lhs().iter() {
        let mut rules: Vec<usize> = rules.iter().map(|rule| rule.index()).filter(|&rule| !is_likely[rule]).collect();
        rules.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        let weight = |rule: usize| (costs[rules[0]] - costs[rule]).exp();
        let mut missing = LIKELY * rules.iter().map(|&rule| weight(rule)).sum::<f64>();
        for &rule in &rules {
            (is_likely[rule], missing) = (missing > 0.0, missing - weight(rule));
        }
    }
    Some(is_likely)
}

/// For each rule, whether it is useful and chosen, and such rules lead to it from the start.
fn reachable(grammar: &Grammar<Tropical>, useful: &[bool], chosen: &[bool]) -> Vec<bool> {
    let is_kept = |rule: RuleId| useful[rule.index()] && chosen[rule.index()];
    let below = grammar.graph(|rule| is_kept(rule.id).then(|| rule.children()).into_iter().flatten());
    let is_reached = graph::reachable(&below, [grammar.start().0]);
    grammar.rules().map(|rule| is_kept(rule.id) && is_reached[rule.lhs.index()]).collect()
}
