//! One automaton for each goal of a left-corner grammar.
//!
//! A rule of a goal `A` or of a pair category `A-X` has at most one pair category, which is of the same goal and comes
//! last. So these rules are right-linear: the pair categories are the states of an automaton, and the other symbols are
//! words and calls to other goals.
//!
//! Callees are built first. Each automaton is minimized, and equal ones are shared, so that a caller's automaton in
//! turn gets smaller. A push is part of a move's label, so minimizing never merges moves that differ for the bound.

use rustc_hash::FxHashMap;

use super::PushMeaning;
use super::pushes::{Child, Pushes};
use crate::approx::network::{Builder, Label, Network, Target};
use crate::automata::{Acceptor, Arc, Budget, EPSILON, NEVER, cost_key, determinize, minimize, trie};
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, RuleId, Symbol};
use crate::semiring::{CostSemiring, Semiring};
use crate::support::graph::Components;
use crate::support::{Rows, SliceSet};

/// The network of a grammar that comes from `selective_lc2`. Any left recursion that it has kept becomes that of the
/// network.
pub(super) fn network<W: Semiring>(grammar: &Grammar<W>, semiring: CostSemiring, pushes: &mut Pushes) -> Network {
    let shares = pushes.meaning != PushMeaning::Keep;
    let mut goals = Goals {
        grammar,
        rules: grammar.rules_by_lhs(),
        pushes,
        representative: grammar.nonterminals().map(|goal| goal.0).collect(),
        labels: Vec::new(),
        label_ids: FxHashMap::default(),
    };
    let mut called = vec![false; grammar.nonterminal_count()];
    called[grammar.start().index()] = true;
    for rule in grammar.rules() {
        goals.split(rule).0.iter().filter_map(|it| it.nonterminal()).for_each(|goal| called[goal.index()] = true);
    }

    let mut builder = Builder::default();
    let mut entries = vec![(0, NEVER); grammar.nonterminal_count()];
    let (mut shapes, mut owners) = (SliceSet::default(), Vec::new());
    let order = Components::new(&grammar.graph(Rule::children));
    for &goal in order.members.items().iter().filter(|&&goal| called[goal as usize]) {
        let automaton = match grammar.origin_behind_copies(Nonterminal(goal)) {
            Origin::List => minimize(goals.list(goal, semiring)),
            _ => simplify(goals.automaton(Nonterminal(goal)), semiring),
        };
        let (shape, new) = shapes.insert(&shape(&automaton));
        if new {
            owners.push(goal);
        }
        let equal_goal = goals.only_callee(&automaton).or(Some(owners[shape as usize]).filter(|_| !new));
        match equal_goal.filter(|_| shares) {
            Some(equal_goal) => goals.representative[goal as usize] = equal_goal,
            None => entries[goal as usize] = builder.add_acceptor(&automaton, semiring, |id| goals.labels[id as usize]),
        }
    }
    let entry = |goal: u32| entries[goals.resolve(goal) as usize];
    let (start, empty_cost) = entry(grammar.start().0);
    builder.finish(start, empty_cost, |goal| entry(goal).0)
}

/// Minimizes an automaton. Determinizing shares prefixes, but is only worth it while the result stays near the input's
/// size.
fn simplify(automaton: Acceptor, semiring: CostSemiring) -> Acceptor {
    let size = automaton.states() + automaton.arc_count();
    let mut budget = Budget { states: 2 * size + 100, arcs: 4 * size + 30_000, work: 50 * size + 500_000 };
    minimize(determinize(&automaton, semiring, &mut budget).unwrap_or(automaton))
}

/// A key that is equal for minimized automata that are equal but for rounding.
fn shape(automaton: &Acceptor) -> Vec<i64> {
    let mut shape = Vec::new();
    for (arcs, &ending) in automaton.arcs.iter().zip(&automaton.finals) {
        shape.extend([arcs.len() as i64, cost_key(ending)]);
        shape
            .extend(arcs.iter().flat_map(|arc| [i64::from(arc.label) << 32 | i64::from(arc.next), cost_key(arc.cost)]));
    }
    shape
}

struct Goals<'a, W> {
    grammar: &'a Grammar<W>,
    rules: Rows<RuleId>,
    pushes: &'a mut Pushes,
    /// For each goal, one with the same language and costs, or itself.
    representative: Vec<u32>,
    /// What each label of the acceptors stands for.
    labels: Vec<Label>,
    label_ids: FxHashMap<Label, u32>,
}

impl<'a, W: Semiring> Goals<'a, W> {
    /// The goal whose automaton is used for this one.
    fn resolve(&self, mut goal: u32) -> u32 {
        while self.representative[goal as usize] != goal {
            goal = self.representative[goal as usize];
        }
        goal
    }

    fn is_tagged(&self, nonterminal: Nonterminal) -> bool {
        matches!(self.grammar.origin(nonterminal), Origin::Tagged(_))
    }

    /// The goal that this automaton calls, if it does nothing else.
    fn only_callee(&self, automaton: &Acceptor) -> Option<u32> {
        let ([arc], [NEVER, 0.0]) = (automaton.arcs.items(), &automaton.finals[..]) else { return None };
        match self.labels.get(arc.label as usize)? {
            Label { target: Target::Goal(callee), push: 0 } if arc.cost == 0.0 => Some(*callee),
            _ => None,
        }
    }

    /// A rule as the symbols that it reads or calls, and the nonterminal that is its next state.
    ///
    /// The suffix of a long rule is a state too where that changes no push, so that rules which
    /// begin alike share their beginning.
    fn split(&self, rule: Rule<'a, W>) -> (&'a [Symbol], Option<Nonterminal>) {
        let Some((Symbol::Nonterminal(last), body)) = rule.rhs.split_last() else { return (rule.rhs, None) };
        let is_state = match (self.grammar.origin(*last), self.grammar.origin(rule.lhs)) {
            (Origin::Pair { .. }, _) => true,
            (Origin::Suffix, Origin::Pair { goal, .. }) => {
                !self.is_tagged(goal) && self.pushes.tail_calls_are_free(goal)
            }
            _ => false,
        };
        if is_state { (body, Some(*last)) } else { (rule.rhs, None) }
    }

    /// The deterministic automaton of a goal whose rules have only words.
    fn list(&mut self, goal: u32, semiring: CostSemiring) -> Acceptor {
        let (mut phrases, mut costs) = (Rows::default(), Vec::new());
        for at in self.rules.range(goal) {
            let rule = self.grammar.rule(self.rules.items()[at]);
            let words = rule.rhs.iter().filter_map(|symbol| symbol.word());
            phrases.push(words.map(|word| self.number(Label { target: Target::Word(word.0), push: 0 })));
            costs.push(rule.weight.as_cost());
        }
        trie(&phrases, &costs, semiring)
    }

    /// The automaton of a goal, with a state for each of its pair categories and for each place within a rule.
    fn automaton(&mut self, goal: Nonterminal) -> Acceptor {
        const END: u32 = 1;
        let mut finals = vec![NEVER, 0.0];
        let mut arcs = Vec::new();
        let mut states = FxHashMap::from_iter([(goal, 0)]);
        let mut todo = vec![goal];
        let mut new_state = || {
            finals.push(NEVER);
            finals.len() as u32 - 1
        };
        while let Some(category) = todo.pop() {
            for at in self.rules.range(category.0) {
                let rule = self.grammar.rule(self.rules.items()[at]);
                let (body, next) = self.split(rule);
                let last = next.map_or(END, |next| {
                    *states.entry(next).or_insert_with(|| {
                        todo.push(next);
                        new_state()
                    })
                });
                let (mut state, mut cost) = (states[&category], rule.weight.as_cost());
                if body.is_empty() {
                    arcs.push((state, Arc { label: EPSILON, next: last, cost }));
                }
                for at in 0..body.len() {
                    let label = self.label(rule.lhs, body, at, next);
                    let next = if at + 1 == body.len() { last } else { new_state() };
                    arcs.push((state, Arc { label, next, cost }));
                    (state, cost) = (next, 0.0);
                }
            }
        }
        Acceptor::from_arcs(finals, &arcs)
    }

    /// The label of `body[at]` in the rule `lhs -> body next`.
    fn label(&mut self, lhs: Nonterminal, body: &[Symbol], at: usize, next: Option<Nonterminal>) -> u32 {
        let symbol = body[at];
        let push = match self.grammar.origin(lhs) {
            Origin::Pair { goal, corner } => {
                let parent = match next.map(|next| self.grammar.origin(next)) {
                    Some(Origin::Pair { corner: Symbol::Nonterminal(parent), .. }) => parent,
                    _ => goal,
                };
                // Tags are not on the stack, so the parser sees only the symbol between them.
                let bare = |symbol: Symbol| match symbol.nonterminal().map(|it| self.grammar.origin(it)) {
                    Some(Origin::Tagged(inner)) => inner,
                    _ => symbol,
                };
                let later: Vec<Symbol> = body[at + 1..].iter().copied().map(bare).collect();
                let child =
                    Child { parent, corner: (at == 0).then(|| bare(corner)), symbol: bare(symbol), later: &later };
                if self.is_tagged(parent) { 0 } else { self.pushes.of(&child) }
            }
            _ => 0,
        };
        let target = match symbol {
            Symbol::Word(word) => Target::Word(word.0),
            Symbol::Nonterminal(goal) => Target::Goal(self.resolve(goal.0)),
        };
        self.number(Label { target, push })
    }

    fn number(&mut self, label: Label) -> u32 {
        *self.label_ids.entry(label).or_insert_with(|| {
            self.labels.push(label);
            self.labels.len() as u32 - 1
        })
    }
}
