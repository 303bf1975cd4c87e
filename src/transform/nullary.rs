//! Removing empty rules.

use std::ops::Range;

use super::rewriter::Rewriter;
use super::tree_map::Op;
use super::{Transformed, fold, trim};
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, RuleId, Symbol, derivable};
use crate::semiring::{Semiring, Tropical};
use crate::support::Rows;
use crate::support::graph::Components;
use crate::{Limit, Limits, Result};

/// The nullable symbols of a rule that is left whole.
const MOST_OPTIONAL: usize = 6;

/// Empty phrases can double in size at each level of a grammar. Past this many rules, one needs a limit of its own.
const LARGEST_EMPTY_TREE: usize = 10_000;

/// The share by which two sums of the same costs may differ.
const ROUNDING: f64 = 1e-12;

/// Removes the empty rules, moving their weights into the rules that used them, and trims.
///
/// If the empty string is a sentence, a new start symbol has the one empty rule left. A rule with
/// n optional symbols becomes 2ⁿ rules, so one with more than six is split first. Fails with
/// [`Error::Diverges`](crate::Error::Diverges) if the empty string has no finite weight.
pub fn remove_nullary<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    split_optional(grammar, limits)?.then(|it| expand(it, limits))
}

/// The same, where trees come back with the cheapest of each empty phrase. `None` if there is no cheapest, if one is
/// huge, or if a limit is reached.
pub(crate) fn remove_nullary_keeping_best(
    grammar: &Grammar<Tropical>,
    limits: &Limits,
) -> Option<Transformed<Tropical>> {
    let split = split_optional(grammar, limits).ok()?;
    let weights = split.grammar.null_weights(limits).ok()?;
    let is_cheapest = |rule: Rule<'_, Tropical>| {
        let cost = rule.children().fold(rule.weight.0, |cost, child| cost + weights[child.index()].0);
        derivable::is_wordless(rule) && cost <= weights[rule.lhs.index()].0 + ROUNDING * cost.abs().max(1.0)
    };
    let first_rules = derivable::smallest(&split.grammar, is_cheapest);
    let mut sizes = vec![0usize; first_rules.len()];
    let children = |first: &Option<RuleId>| first.map(|id| split.grammar.rule(id).children()).into_iter().flatten();
    let below: Rows<u32> = first_rules.iter().map(|first| children(first).map(|child| child.0)).collect();
    for &at in Components::new(&below).members.items() {
        sizes[at as usize] = below[at].iter().fold(1, |size, &child| size + sizes[child as usize]);
        let is_found = first_rules[at as usize].is_some() || weights[at as usize].is_zero();
        (is_found && sizes[at as usize] <= LARGEST_EMPTY_TREE).then_some(())?;
    }
    split.then(|it| expand_with(it, &weights, &first_rules, limits)).ok()
}

/// Trims, and splits the rules that have too many optional symbols.
fn split_optional<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    let mut result = trim(grammar, limits)?;
    loop {
        let parts = parts_to_fold(&result.grammar);
        if parts.is_empty() {
            return Ok(result);
        }
        result = result.then(|it| fold(it, &parts, limits))?;
    }
}

/// The same with no rule split, for a bound that counts the symbols of the user's own rules.
pub(crate) fn remove_nullary_unsplit<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    trim(grammar, limits)?.then(|trimmed| expand(trimmed, limits))
}

/// In each rule with too many nullable symbols, the stretches that hold three of them.
fn parts_to_fold<W: Semiring>(grammar: &Grammar<W>) -> Vec<(RuleId, Range<usize>)> {
    let (nullable, mut parts) = (derivable::nullable(grammar), Vec::new());
    for rule in grammar.rules().filter(|rule| rule.rhs.len() > MOST_OPTIONAL) {
        let is_optional = |at: &usize| rule.rhs[*at].nonterminal().is_some_and(|it| nullable[it.index()]);
        let places: Vec<_> = (0..rule.rhs.len()).filter(is_optional).collect();
        if places.len() > MOST_OPTIONAL {
            parts.extend(places.chunks_exact(3).map(|three| (rule.id, three[0]..three[2] + 1)));
        }
    }
    parts
}

fn expand<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    let smallest = derivable::smallest(grammar, derivable::is_wordless);
    expand_with(grammar, &grammar.null_weights(limits)?, &smallest, limits)
}

/// Each nullable nonterminal has the weight of its empty string, and the first rule of a tree for that. Every useful
/// rule stays useful in one of its forms, so the result needs no second trim.
fn expand_with<W: Semiring>(
    grammar: &Grammar<W>,
    weights: &[W],
    first_rules: &[Option<RuleId>],
    limits: &Limits,
) -> Result<Transformed<W>> {
    let solid = derivable::solid(grammar, &vec![true; grammar.rules().len()]);
    let optional = |child: Nonterminal| first_rules[child.index()].is_some() && solid[child.index()];
    let forms = |rule: Rule<'_, W>| 2usize.saturating_pow(rule.children().filter(|&it| optional(it)).count() as u32);
    Limit::Rules.check(grammar.rules().map(forms).fold(0, usize::saturating_add), limits.max_rules)?;

    let mut out = Rewriter::new(grammar, limits);
    let start = grammar.start();
    if first_rules[start.index()].is_some() {
        let root = out.variant(start, "0", Origin::Plain);
        out.grammar.set_start(root);
        out.rule(root, &[], weights[start.index()].clone(), &[(0, Op::Empty(start))])?;
        if solid[start.index()] {
            out.helper_rule(root, &[start.into()])?;
        }
    }
    let (mut rhs, mut inserts) = (Vec::new(), Vec::new());
    for rule in grammar.rules() {
        for form in 0..forms(rule) {
            rhs.clear();
            inserts.clear();
            let mut weight = rule.weight.clone();
            let mut left_out = (0..usize::BITS).map(|bit| form >> bit & 1 == 1);
            for &symbol in rule.rhs {
                match symbol {
                    Symbol::Nonterminal(child)
                        if !solid[child.index()] || (optional(child) && left_out.next() == Some(true)) =>
                    {
                        weight = weight.times(&weights[child.index()]);
                        inserts.push((rhs.len(), Op::Empty(child)));
                    }
                    _ => rhs.push(symbol),
                }
            }
            if !rhs.is_empty() {
                inserts.push((rhs.len(), Op::Rule(rule.id)));
                out.rule(rule.lhs, &rhs, weight, &inserts)?;
            }
        }
    }
    out.stage.empty = empty_trees(grammar, first_rules);
    Ok(out.finish())
}

/// The instructions for each nonterminal's empty tree, given the rule that it starts with.
pub(super) fn empty_trees<W: Semiring>(grammar: &Grammar<W>, first_rules: &[Option<RuleId>]) -> Rows<Op> {
    let empty_tree = |&id| grammar.rule(id).children().map(Op::Empty).chain([Op::Rule(id)]);
    first_rules.iter().map(|rule| rule.iter().flat_map(empty_tree)).collect()
}
