//! Taking trees back through transforms.
//!
//! No transform reorders words, so the old tree's rules in postorder can be read off a walk of the
//! new tree from left to right: each new rule says what to write between its children.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, RuleId, Tree};
use crate::support::Rows;

/// One instruction of a new rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Op {
    /// Walk the next child.
    Child,
    /// Write this old rule.
    Rule(RuleId),
    /// Write a derivation of the empty string.
    Empty(Nonterminal),
    /// Write unary rules that lead from the first nonterminal down to the second.
    Chain(Nonterminal, Nonterminal),
}

/// The way back through one transform.
#[derive(Clone, Debug, Default)]
pub(super) struct Stage {
    /// For each new rule, its instructions.
    pub rules: Rows<Op>,
    /// For each old nonterminal, the instructions behind [`Op::Empty`].
    pub empty: Rows<Op>,
    /// For each old nonterminal, the unary rules that [`Op::Chain`] may take, with their children.
    pub unary: Rows<(RuleId, Nonterminal)>,
}

/// Takes the trees of a transformed grammar back to the grammar that it was made from.
#[derive(Clone, Debug)]
pub struct TreeMap {
    pub(super) stages: Vec<Stage>,
}

impl TreeMap {
    /// The original tree. Where a transform folded several trees into one, this is one of them.
    ///
    /// # Panics
    ///
    /// May panic unless `tree` derives a sentence from the transformed grammar's start symbol.
    pub fn back(&self, tree: &Tree) -> Tree {
        self.stages.iter().rev().fold(tree.clone(), |tree, stage| stage.back(&tree))
    }

    pub(super) fn followed_by(mut self, later: Self) -> Self {
        self.stages.extend(later.stages);
        self
    }
}

impl Stage {
    /// Works from right to left, where postorder read backwards names each node as it is met.
    fn back(&self, tree: &Tree) -> Tree {
        let mut nodes = tree.postorder().iter().rev();
        let mut postorder = Vec::new();
        let mut todo = vec![Op::Child];
        while let Some(op) = todo.pop() {
            match op {
                Op::Child => todo.extend(&self.rules[nodes.next().expect("a whole tree").0]),
                Op::Rule(rule) => postorder.push(rule),
                Op::Empty(nonterminal) => todo.extend(&self.empty[nonterminal.0]),
                Op::Chain(top, bottom) => todo.extend(self.chain(top, bottom)),
            }
        }
        postorder.reverse();
        Tree { postorder }
    }

    /// A shortest chain of unary rules, from the bottom up.
    fn chain(&self, top: Nonterminal, bottom: Nonterminal) -> Vec<Op> {
        let mut reached_by = FxHashMap::default();
        let mut todo = VecDeque::from([top]);
        while let Some(parent) = todo.pop_front().filter(|&parent| parent != bottom) {
            for &(rule, child) in &self.unary[parent.0] {
                reached_by.entry(child).or_insert_with(|| {
                    todo.push_back(child);
                    (rule, parent)
                });
            }
        }
        let (mut chain, mut at) = (Vec::new(), bottom);
        while at != top {
            let (rule, parent) = reached_by[&at];
            chain.push(Op::Rule(rule));
            at = parent;
        }
        chain
    }
}
