//! The ways to walk through the trees from left to right, as rules (§2.1 and figure 23).
//!
//! Each node is a goal *below* and *above* any adjunction. The foot covers nothing, so a left tree is just read
//! before its host, and a right tree after it. A node that takes no tree is one goal, and so is a set of one tree.

use rustc_hash::FxHashMap;

use super::shape::{Place, Side};
use super::{Child, Lcfg, Node};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::parse::forest::{Adjoined, Label};
use crate::semiring::Semiring;
use crate::support::Rows;

#[derive(Debug)]
pub(super) struct Traversal<W> {
    /// A label's own nonterminal is the goal for its initial trees.
    pub grammar: Grammar<W>,
    /// What each rule does to the derived tree.
    pub labels: Vec<Label>,
    foot: Nonterminal,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Goal {
    Above(Node, Place),
    /// All auxiliary trees of a label that lie on this side, or those that a constraint names.
    Adjoinable(Nonterminal, Side, Option<Vec<Node>>),
    Optional(Node),
}

struct Compiler<'l, W> {
    lcfg: &'l Lcfg<W>,
    out: Traversal<W>,
    /// By their label.
    auxiliaries: Rows<Node>,
    /// `None` is for no tree at all.
    goals: FxHashMap<Goal, Option<Nonterminal>>,
    todo: Vec<(Node, Place, Nonterminal)>,
}

impl<W: Semiring> Traversal<W> {
    pub fn new(lcfg: &Lcfg<W>) -> Self {
        let mut grammar = lcfg.rules.without_rules();
        grammar.forget_tags();
        grammar.forget_origins();
        let foot = grammar.add_fresh("*".to_owned(), Origin::Plain);
        let [initials, auxiliaries] = [false, true].map(|has_foot| {
            let roots = lcfg.nodes.roots().filter(|root| lcfg.shapes[root.index()].foot.is_some() == has_foot);
            Rows::group(lcfg.rules.nonterminal_count(), roots.map(|root| (lcfg.nodes.label(root).0, root)))
        });
        let out = Self { grammar, labels: Vec::new(), foot };
        let mut compiler = Compiler { lcfg, out, auxiliaries, goals: FxHashMap::default(), todo: Vec::new() };
        compiler.rule(foot, &[], Label::Foot);
        for (label, &root) in initials.pairs().filter(|(label, _)| initials[*label].len() == 1) {
            compiler.goals.insert(Goal::Above(root, Place::Free), Some(Nonterminal(label)));
            compiler.todo.push((root, Place::Free, Nonterminal(label)));
        }
        for (label, &root) in initials.pairs().filter(|(label, _)| initials[*label].len() > 1) {
            let tree = compiler.above(root, Place::Free);
            compiler.rule(Nonterminal(label), &[tree], Label::Nothing);
        }
        let mut done = 0;
        while let Some(&(node, place, above)) = compiler.todo.get(done) {
            compiler.node(node, place, above);
            done += 1;
        }
        compiler.out
    }
}

impl<W: Semiring> Compiler<'_, W> {
    fn node(&mut self, node: Node, place: Place, above: Nonterminal) {
        let (lcfg, mut below) = (self.lcfg, above);
        let [left, right] =
            [Side::Left, Side::Right].map(|side| place.takes(side).then(|| self.adjoinable(node, side))?);
        if left.or(right).is_some() {
            below = self.fresh(lcfg.nodes.label(node), "");
            self.rule(above, &[below], Label::Nothing);
            left.into_iter().for_each(|left| self.rule(above, &[left, below], Label::Adjoin(Adjoined::Left)));
            right.into_iter().for_each(|right| self.rule(above, &[below, right], Label::Adjoin(Adjoined::Right)));
        }
        if let Some((left, right)) = left.zip(right) {
            self.rule(above, &[left, below, right], Label::Adjoin(Adjoined::LeftAboveRight));
            self.rule(above, &[left, below, right], Label::Adjoin(Adjoined::RightAboveLeft));
        }
        for (rule, children) in lcfg.nodes.branches(node) {
            let rhs = Vec::from_iter(place.of_children(children, &lcfg.shapes).map(|(child, place)| match child {
                Child::Word(word) => Symbol::from(word),
                Child::Substitution(label) => label.into(),
                Child::Foot(_) => self.out.foot.into(),
                Child::Node(node) => self.inner_node(node, place).into(),
                Child::Optional(node) => self.optional(node).into(),
            }));
            self.out.grammar.add_rule(below, rhs, lcfg.rules.rule(rule).weight.clone());
            self.out.labels.push(Label::Rule(rule));
        }
    }

    fn above(&mut self, node: Node, place: Place) -> Nonterminal {
        let goal = self.goal(Goal::Above(node, place), |this| {
            let goal = this.fresh(this.lcfg.nodes.label(node), "");
            this.todo.push((node, place, goal));
            Some(goal)
        });
        goal.expect("a node has a goal")
    }

    /// The goal above a node that is no root. On the way to a foot it lacks the words below that, so it is no phrase.
    fn inner_node(&mut self, node: Node, place: Place) -> Nonterminal {
        let goal = self.above(node, place);
        if !matches!(place, Place::Spine(_)) {
            self.out.grammar.set_origin(goal, Origin::Node(self.lcfg.nodes.label(node)));
        }
        goal
    }

    fn optional(&mut self, node: Node) -> Nonterminal {
        let goal = self.goal(Goal::Optional(node), |this| {
            let (label, inner) = (this.lcfg.nodes.label(node), this.inner_node(node, Place::Free));
            this.either(label, "", &[label, inner])
        });
        goal.expect("it has two members")
    }

    fn adjoinable(&mut self, node: Node, side: Side) -> Option<Nonterminal> {
        let (lcfg, label) = (self.lcfg, self.lcfg.nodes.label(node));
        let constraint = &lcfg.nodes.constraints[node.index()];
        self.goal(Goal::Adjoinable(label, side, constraint.clone()), |this| {
            let mut roots = constraint.as_deref().unwrap_or(&this.auxiliaries[label.0]).to_vec();
            roots.retain(|root| lcfg.shapes[root.index()].side() == Some(side));
            let trees = Vec::from_iter(roots.into_iter().map(|root| this.above(root, Place::Spine(side))));
            this.either(label, if side == Side::Left { "L" } else { "R" }, &trees)
        })
    }

    fn either(&mut self, label: Nonterminal, mark: &str, members: &[Nonterminal]) -> Option<Nonterminal> {
        if members.len() <= 1 {
            return members.first().copied();
        }
        let set = self.fresh(label, mark);
        members.iter().for_each(|&member| self.rule(set, &[member], Label::Nothing));
        Some(set)
    }

    fn goal(&mut self, goal: Goal, make: impl FnOnce(&mut Self) -> Option<Nonterminal>) -> Option<Nonterminal> {
        self.goals.get(&goal).copied().unwrap_or_else(|| {
            let made = make(self);
            self.goals.insert(goal, made);
            made
        })
    }

    fn fresh(&mut self, label: Nonterminal, mark: &str) -> Nonterminal {
        let grammar = &mut self.out.grammar;
        let number = grammar.nonterminal_count() - self.out.foot.index();
        grammar.add_fresh(format!("{}^{mark}{number}", grammar.name(label)), Origin::Plain)
    }

    fn rule(&mut self, lhs: Nonterminal, rhs: &[Nonterminal], label: Label) {
        self.out.grammar.add_rule(lhs, rhs.iter().map(|&it| it.into()), W::one());
        self.out.labels.push(label);
    }
}

impl<W: Semiring> Lcfg<W> {
    /// A context-free grammar with one tree for each derivation, of the same weight, at a size linear in this one's.
    ///
    /// Its trees are not the derived trees. `A^7` stands for a node labelled A, and `A^L7` and `A^R7` for sets of
    /// left and right auxiliary trees.
    pub fn to_grammar(&self) -> Grammar<W> {
        let Traversal { grammar: with_feet, foot, .. } = Traversal::new(self);
        let mut grammar = with_feet.without_rules();
        for rule in with_feet.rules().filter(|rule| rule.lhs != foot) {
            grammar.add_rule(rule.lhs, rule.rhs.iter().copied().filter(|&it| it != foot.into()), rule.weight.clone());
        }
        grammar
    }
}
