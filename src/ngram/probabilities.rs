//! A grammar's weights as probabilities, and how often a sentence uses each nonterminal.

use rustc_hash::FxHashSet;

use super::closure::{Edge, SparseClosure, Unsolved};
use crate::grammar::treesums::closure_error;
use crate::grammar::{Grammar, Rule, Symbol, derivable};
use crate::semiring::Real;
use crate::semiring::closure::NoClosure;
use crate::support::graph::Components;
use crate::transform::normalize;
use crate::{Error, Limits, Result};

/// Weights that add up to one within this are probabilities that a person has rounded. NLTK allows as much.
const ROUNDED_BY_HAND: f64 = 0.01;

/// Within this they need no scaling.
const ROUNDING: f64 = 1e-12;

/// Newton's method gets seven digits of a total on the edge of diverging, so such a grammar can seem just short of an
/// infinite length. After scaling, its branching rules must bear this factor.
const SOLVER_MARGIN: f64 = 1.0 + 1e-5;

/// Each count is at most the expected size of a tree, and any sum of them must stay finite.
const LARGEST_TREE: f64 = 1e280;

/// The rules that an error spells out.
const RULES_SHOWN: usize = 8;

/// A probabilistic grammar whose derivations end, and whose expected length is finite.
pub(crate) struct Pcfg {
    /// Each rule is in some sentence, and each nonterminal on the right of one can derive a word.
    pub(super) grammar: Grammar,
    /// For each nonterminal, its expected number of nodes in a tree.
    pub(super) expected: Vec<f64>,
    /// Whether the weights were far from probabilities, so that each sentence got its share of their total.
    pub was_scaled: bool,
}

impl Pcfg {
    /// Without weights, the alternatives that have a sentence share equally. Weights keep the ratios between sentences.
    pub fn new(grammar: &Grammar, limits: &Limits) -> Result<Self> {
        grammar.check_not_empty()?;
        let (useful, mut trim) = (derivable::useful_rules(grammar), grammar.without_rules());
        for rule in grammar.rules().filter(|rule| useful[rule.id.index()]) {
            trim.add_rule(rule.lhs, rule.rhs.iter().copied(), *rule.weight);
        }
        // An `.lcf` does not say whether weights of one were written, and must give the same model as its grammar.
        let excess = if trim.rules().all(|rule| rule.weight.0 == 1.0) { 0.0 } else { distance_from_proper(&trim) };
        let was_scaled = excess > ROUNDED_BY_HAND;
        // Scaling would hide that derivations may never end, by giving their share to those that do.
        let mut proper = trim.normalized();
        if !was_scaled {
            check_finite(&proper, 1.0, limits)?;
        }
        if excess > ROUNDING {
            proper = normalize(&trim, limits)?.grammar;
            check_finite(&proper, SOLVER_MARGIN, limits)?;
        }
        let grammar = without_wordless(&proper);
        let expected = expected_nodes(&grammar, |_| 1.0, limits).map_err(|it| explain(&grammar, it, limits))?;
        if expected.iter().sum::<f64>() > LARGEST_TREE {
            return Err(Error::Unsupported("the expected length of a sentence is too large for a number".into()));
        }
        Ok(Self { grammar, expected, was_scaled })
    }
}

/// How far from one the weights of some nonterminal add up.
fn distance_from_proper(grammar: &Grammar) -> f64 {
    let rules = grammar.rules_by_lhs();
    let sums = rules.iter().filter(|ids| !ids.is_empty());
    sums.map(|ids| (ids.iter().map(|&id| grammar.rule(id).weight.0).sum::<f64>() - 1.0).abs()).fold(0.0, f64::max)
}

/// Leaves out tags and all else that derives only the empty string. Its recursion, however deep, adds no length.
fn without_wordless(grammar: &Grammar) -> Grammar {
    let has_words = derivable::solid(grammar, &vec![true; grammar.rules().len()]);
    let is_kept = |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| has_words[it.index()]);
    let mut kept = grammar.without_rules();
    for rule in grammar.rules().filter(|rule| has_words[rule.lhs.index()] || rule.lhs == grammar.start()) {
        kept.add_rule(rule.lhs, rule.rhs.iter().copied().filter(is_kept), *rule.weight);
    }
    kept
}

/// Fails if the expected length would be infinite with `margin` times the weight on each rule that recurses twice.
fn check_finite(grammar: &Grammar, margin: f64, limits: &Limits) -> Result<()> {
    let grammar = without_wordless(grammar);
    let components = Components::new(&grammar.graph(Rule::children));
    let factor = |rule: Rule<'_, Real>| {
        let recursive = rule.children().filter(|child| components.together(child.0, rule.lhs.0));
        if recursive.count() > 1 { margin } else { 1.0 }
    };
    expected_nodes(&grammar, factor, limits).map(drop).map_err(|unsolved| explain(&grammar, unsolved, limits))
}

/// The closure of the matrix of expected children, from the start.
fn expected_nodes(
    grammar: &Grammar,
    factor: impl Fn(Rule<'_, Real>) -> f64,
    limits: &Limits,
) -> Result<Vec<f64>, Unsolved> {
    let edges = grammar.rules().flat_map(|rule| {
        let weight = rule.weight.0 * factor(rule);
        rule.children().map(move |child| Edge { from: rule.lhs.0, to: child.0, weight })
    });
    let closure = SparseClosure::new(grammar.nonterminal_count(), &Vec::from_iter(edges), limits.max_rules)?;
    let (mut sums, mut expected) = (SparseClosure::sums(&[&closure]), vec![0.0; grammar.nonterminal_count()]);
    closure.add(&mut sums, grammar.start().0, 1.0);
    closure.drain(&mut sums, |nonterminal, nodes| expected[nonterminal as usize] = nodes);
    Ok(expected)
}

/// Names the rules of the recursion, first those that add the most to it.
fn explain(grammar: &Grammar, Unsolved(members, why): Unsolved, limits: &Limits) -> Error {
    if !matches!(why, NoClosure::Diverges(_)) {
        return closure_error(grammar, &members, why, "derives words", limits);
    }
    let is_member = |number: u32| members.binary_search(&number).is_ok();
    let calls = |rule: Rule<'_, Real>| rule.children().filter(|child| is_member(child.0)).count();
    let mut rules = Vec::from_iter(grammar.rules().filter(|&rule| is_member(rule.lhs.0) && calls(rule) > 0));
    let mut called = vec![0.0; grammar.nonterminal_count()];
    rules.iter().for_each(|rule| rule.children().for_each(|child| called[child.index()] += rule.weight.0));
    let growth = |rule: Rule<'_, Real>| called[rule.lhs.index()] * rule.weight.0 * (calls(rule) - 1) as f64;
    rules.sort_by(|&a, &b| growth(b).total_cmp(&growth(a)));
    let mut seen = FxHashSet::default();
    rules.retain(|rule| seen.insert((rule.lhs, rule.rhs)));
    let examples = rules.iter().take(RULES_SHOWN).map(|rule| grammar.describe(rule.id)).collect();
    Error::InfiniteLength { examples, count: rules.len() }
}
