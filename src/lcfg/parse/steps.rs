//! The steps that both parsers take through a traversal, with equivalent states merged (§6.1, figure 24).
//!
//! Every item covers a word. A foot or an empty subtree is passed with no item, and its derivations hang beside
//! the next one in the forest.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, derivable};
use crate::lcfg::Lcfg;
use crate::lcfg::traversal::Traversal;
use crate::parse::forest::{ForestBuilder, Label, NONE};
use crate::semiring::Semiring;
use crate::support::Rows;

/// A rule of the traversal, and how many of its symbols have been passed.
pub(super) type Dot = (RuleId, u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum State {
    Within(Dot),
    Done(Nonterminal),
}

/// A place before a symbol, with the forest's node for all that came before it.
pub(super) type Waiting = (Dot, u32);

#[derive(Debug)]
pub(super) struct Steps<W> {
    pub grammar: Grammar<W>,
    labels: Vec<Label>,
    /// For each goal, its rules that are in some derivation.
    pub rules: Rows<RuleId>,
    /// Those of them that can cover nothing.
    pub vanishing: Rows<RuleId>,
    /// For each goal, whether it can cover a word.
    is_solid: Vec<bool>,
    /// By a symbol's number, the places where it can cover a rule's first word.
    pub openings: Rows<Dot>,
    /// By a symbol's number, the rules that need a word from it, once for each time that they do.
    pub users: Rows<RuleId>,
    /// For each rule, how many of its symbols need a word.
    pub needs: Vec<u32>,
}

impl<W: Semiring> Steps<W> {
    pub fn new(lcfg: &Lcfg<W>) -> Self {
        let Traversal { grammar, labels, .. } = Traversal::new(lcfg);
        let (is_useful, nullable) = (derivable::useful_rules(&grammar), derivable::nullable(&grammar));
        let useful = || grammar.rules().filter(|rule| is_useful[rule.id.index()]);
        let lasts = |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| !nullable[it.index()]);
        let (mut openings, mut users, mut needs) = (Vec::new(), Vec::new(), vec![0; labels.len()]);
        for rule in useful() {
            for (at, symbol) in (0..).zip(rule.rhs) {
                let (number, needs) = (grammar.symbol_number(*symbol), &mut needs[rule.id.index()]);
                openings.extend((*needs == 0).then_some((number, (rule.id, at))));
                users.extend(lasts(symbol).then_some((number, rule.id)));
                *needs += u32::from(lasts(symbol));
            }
        }
        let by_goal = |may_need| {
            let rules = useful().filter(|rule| may_need || needs[rule.id.index()] == 0);
            Rows::group(grammar.nonterminal_count(), rules.map(|rule| (rule.lhs.0, rule.id)))
        };
        Self {
            rules: by_goal(true),
            vanishing: by_goal(false),
            is_solid: derivable::solid(&grammar, &is_useful),
            openings: Rows::group(grammar.symbol_count(), openings.into_iter()),
            users: Rows::group(grammar.symbol_count(), users.into_iter()),
            needs,
            labels,
            grammar,
        }
    }

    fn is_solid(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_none_or(|goal| self.is_solid[goal.index()])
    }

    fn can_vanish(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|goal| !self.vanishing[goal.0].is_empty())
    }
}

/// Takes the steps for one sentence.
pub(super) struct Walker<'s, W> {
    steps: &'s Steps<W>,
    pub forest: &'s mut ForestBuilder,
    /// For each goal, the node for its ways to cover nothing. They are the same at every position.
    empties: FxHashMap<Nonterminal, u32>,
}

/// A state, and an edge of the forest that leads to it.
pub(super) type Arrival = (State, [u32; 2], Label);

impl<'s, W: Semiring> Walker<'s, W> {
    pub fn new(steps: &'s Steps<W>, forest: &'s mut ForestBuilder) -> Self {
        Self { steps, forest, empties: FxHashMap::default() }
    }

    /// Tells `wait` of each symbol that can cover the next word. Returns the rule's end if none has to.
    #[inline]
    pub fn look_ahead(
        &mut self,
        ((id, at), mut node): Waiting,
        mut wait: impl FnMut(Symbol, Waiting),
    ) -> Option<Arrival> {
        let rule = self.steps.grammar.rule(id);
        for (at, &symbol) in (at..).zip(&rule.rhs[at as usize..]) {
            if self.steps.is_solid(symbol) {
                wait(symbol, ((id, at), node));
            }
            if !self.steps.can_vanish(symbol) {
                return None;
            }
            node = self.pass_empty(node, &[symbol]);
        }
        Some((State::Done(rule.lhs), [node, NONE], self.steps.labels[id.index()]))
    }

    /// A place before which nothing has covered a word.
    pub fn open(&mut self, (id, at): Dot) -> Waiting {
        ((id, at), self.pass_empty(NONE, &self.steps.grammar.rule(id).rhs[..at as usize]))
    }

    /// Passes the symbol that was waited for, which has this node.
    #[inline]
    pub fn advance(&mut self, ((id, at), before): Waiting, node: u32) -> Arrival {
        let rule = self.steps.grammar.rule(id);
        let rest = &rule.rhs[at as usize + 1..];
        if rest.iter().any(|&symbol| self.steps.is_solid(symbol)) {
            return (State::Within((id, at + 1)), [before, node], Label::Nothing);
        }
        (State::Done(rule.lhs), [before, self.pass_empty(node, rest)], self.steps.labels[id.index()])
    }

    /// The node for what `node` has, followed by these symbols where they cover nothing.
    fn pass_empty(&mut self, node: u32, symbols: &[Symbol]) -> u32 {
        let mut unmade = Vec::new();
        let whole = self.join(node, symbols, &mut unmade);
        while let Some((goal, node)) = unmade.pop() {
            for &rule in &self.steps.vanishing[goal.0] {
                let children = self.join(NONE, self.steps.grammar.rule(rule).rhs, &mut unmade);
                self.forest.edge(node, [children, NONE], self.steps.labels[rule.index()]);
            }
        }
        whole
    }

    fn join(&mut self, node: u32, symbols: &[Symbol], unmade: &mut Vec<(Nonterminal, u32)>) -> u32 {
        symbols.iter().filter_map(|symbol| symbol.nonterminal()).fold(node, |before, goal| {
            let empty = *self.empties.entry(goal).or_insert_with(|| {
                unmade.push((goal, self.forest.node()));
                unmade[unmade.len() - 1].1
            });
            if before == NONE { empty } else { self.forest.join([before, empty], Label::Nothing) }
        })
    }
}
