//! [`GrammarInfo`]: the facts that need no machine, such as a grammar's sizes, its recursion and its useless rules.

use std::collections::HashSet;
use std::sync::Arc;

use serde::Serialize;

use super::{Fact, serialize};
use crate::Limits;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::semiring::Log;

/// The sizes and the recursion of a grammar. Its tags count only in `tags`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GrammarInfo {
    /// The start symbol.
    pub start: String,
    /// The rules.
    pub rules: usize,
    /// The nonterminals that have rules.
    pub nonterminals: usize,
    /// The words in its rules.
    pub words: usize,
    /// Its size as [Opedal et al.](crate::grammar::GrammarSize::opedal) measure it.
    pub size: usize,
    /// Its size as [Moore](crate::grammar::GrammarSize::moore) does.
    pub moore_size: usize,
    /// The symbols on the right of its longest rule.
    pub longest_rule: Option<usize>,
    /// Whether it has weights.
    pub weighted: bool,
    /// If it has, −ln of the total weight of its sentences. An infinite total is an [`Error::Diverges`](crate::Error::Diverges).
    #[serde(flatten, serialize_with = "serialize::total")]
    pub total_cost: Option<Fact<f64>>,
    /// Its tags.
    pub tags: usize,
    /// The rules that no sentence uses.
    pub useless_rules: usize,
    /// The nonterminals that are used and have no rule.
    pub undefined: Vec<String>,
    /// Those that have rules, and to which none lead from the start.
    pub unreachable: Vec<String>,
    /// Those that derive the empty string.
    pub nullable: Vec<String>,
    /// Those that derive a string that starts with themselves.
    pub left_recursive: Vec<String>,
    /// Those that derive one that ends with themselves.
    pub right_recursive: Vec<String>,
    /// Those that derive just themselves.
    pub cyclic: Vec<String>,
    /// Those that derive themselves with words on both sides. Only they need a bound.
    pub self_embedding: Vec<String>,
    /// The rules by which they do.
    pub self_embedding_rules: Vec<String>,
}

impl GrammarInfo {
    pub(super) fn new(grammar: &Grammar, limits: &Limits) -> Self {
        let tags = grammar.nonterminals().filter(|&it| grammar.tag(it).is_some()).count();
        let grammar = &grammar.without_tags();
        let words = grammar.rules().flat_map(|rule| rule.rhs).filter(|symbol| matches!(symbol, Symbol::Word(_)));
        let total = || grammar.map_weights(|weight| Log(weight.cost())).total(&limits.for_analysis());
        let names = |list: &[Nonterminal]| list.iter().map(|&it| grammar.name(it).to_owned()).collect();
        let (size, recursion) = (grammar.size(), grammar.recursion());
        Self {
            start: grammar.name(grammar.start()).to_owned(),
            rules: size.rules,
            nonterminals: grammar.rules().map(|rule| rule.lhs).collect::<HashSet<_>>().len(),
            words: words.collect::<HashSet<_>>().len(),
            size: size.opedal,
            moore_size: size.moore,
            longest_rule: grammar.rules().map(|rule| rule.rhs.len()).max(),
            weighted: grammar.is_weighted(),
            total_cost: grammar.is_weighted().then(|| total().map(|Log(cost)| cost).map_err(Arc::new)),
            tags,
            useless_rules: grammar.useless_rules().len(),
            undefined: names(&grammar.undefined()),
            unreachable: names(&grammar.unreachable()),
            nullable: names(&grammar.nullable()),
            left_recursive: names(&recursion.left),
            right_recursive: names(&recursion.right),
            cyclic: names(&recursion.cyclic),
            self_embedding: names(&recursion.self_embedding),
            self_embedding_rules: recursion.self_embedding_rules.iter().map(|&rule| grammar.describe(rule)).collect(),
        }
    }
}
