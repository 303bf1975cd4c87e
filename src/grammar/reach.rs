//! Which nonterminals lead to which, whether or not they derive anything.

use super::{Grammar, Nonterminal, Origin, Rule};
use crate::semiring::Semiring;
use crate::support::graph;

/// The candidates for a likelier start that are compared. Each costs a pass over the grammar.
const MOST_STARTS_TRIED: usize = 16;

impl<W: Semiring> Grammar<W> {
    /// For each nonterminal, whether rules lead to it from this one.
    pub(crate) fn reachable_from(&self, start: Nonterminal) -> Vec<bool> {
        graph::reachable(&self.graph(Rule::children), [start.0])
    }

    /// The nonterminals that the user has named and given rules.
    pub(crate) fn defined(&self) -> Vec<Nonterminal> {
        let mut has_rule = vec![false; self.nonterminal_count()];
        self.rules().for_each(|rule| has_rule[rule.lhs.index()] = true);
        let is_named = |it| !matches!(self.origin(it), Origin::Part | Origin::Garbage) && self.tag(it).is_none();
        self.nonterminals().filter(|&it| has_rule[it.index()] && is_named(it)).collect()
    }

    /// Those of them to which no rules lead from the start.
    pub(crate) fn unreachable(&self) -> Vec<Nonterminal> {
        let is_reached = self.reachable_from(self.start());
        self.defined().into_iter().filter(|it| !is_reached[it.index()]).collect()
    }

    /// The candidate that reaches the most nonterminals. Those that no other nonterminal uses are tried first.
    pub(crate) fn likeliest_start(&self, candidates: &[Nonterminal]) -> Option<Nonterminal> {
        let (below, mut is_used) = (self.graph(Rule::children), vec![false; self.nonterminal_count()]);
        below.pairs().for_each(|(parent, &child)| is_used[child as usize] |= parent != child);
        let mut candidates = candidates.to_vec();
        candidates.sort_by_key(|it| is_used[it.index()]);
        let unreached = |it: &Nonterminal| graph::reachable(&below, [it.0]).into_iter().filter(|&it| !it).count();
        candidates.into_iter().take(MOST_STARTS_TRIED).min_by_key(unreached)
    }
}
