//! Pruning the grammar to the words that are still to come (§6.1).
//!
//! The paper asks that of one anchor of each tree. Shared trees have no list of anchors, so here it is asked of all
//! words of a branch, and of something under each of its other children.

use rustc_hash::FxHashMap;

use super::steps::Steps;
use crate::grammar::{Nonterminal, RuleId, Symbol};
use crate::parse::input::Input;
use crate::semiring::Semiring;

/// For each goal, its rules that need words, each with the last position from which they all still come.
pub(super) struct Anchors(FxHashMap<Nonterminal, Vec<(RuleId, u32)>>);

impl Anchors {
    /// Works backwards from the last word, and so meets only the trees that have one of the words.
    pub fn new<W: Semiring>(steps: &Steps<W>, input: &Input) -> Self {
        let (mut rules, mut found) = (FxHashMap::<_, Vec<_>>::default(), vec![0; steps.needs.len()]);
        let mut is_seen = vec![false; steps.grammar.symbol_count()];
        for at in input.scans.ids().rev() {
            let mut todo = Vec::from_iter(input.scans[at].iter().map(|scan| Symbol::from(scan.word)));
            while let Some(number) = todo.pop().map(|symbol| steps.grammar.symbol_number(symbol)) {
                if std::mem::replace(&mut is_seen[number as usize], true) {
                    continue;
                }
                for &rule in &steps.users[number] {
                    found[rule.index()] += 1;
                    if found[rule.index()] == steps.needs[rule.index()] {
                        let goal = steps.grammar.rule(rule).lhs;
                        rules.entry(goal).or_default().push((rule, at));
                        todo.push(goal.into());
                    }
                }
            }
        }
        Self(rules)
    }

    /// The rules of a goal that need words, if those come at or after this position.
    pub fn rules(&self, goal: Nonterminal, at: u32) -> impl Iterator<Item = RuleId> {
        self.0.get(&goal).into_iter().flatten().take_while(move |(_, last)| *last >= at).map(|(rule, _)| *rule)
    }
}
