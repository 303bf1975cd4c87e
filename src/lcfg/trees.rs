//! The elementary trees, with their common parts stored once.

use super::shape::Shape;
use crate::grammar::{Grammar, Nonterminal, RuleId, Word};
use crate::semiring::{Real, Semiring};
use crate::support::{Rows, id};

id! {
    /// An inner node, which any number of trees may share. It has one or more *branches*: lists of children, of
    /// which each tree takes one.
    Node
}

/// What hangs under a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Child {
    /// A word.
    Word(Word),
    /// A leaf for any initial tree with this root.
    Substitution(Nonterminal),
    /// The foot.
    Foot(Nonterminal),
    /// An inner node. One with an empty branch derives the empty string.
    Node(Node),
    /// In some trees this node, and in others a leaf for substitution with its label.
    Optional(Node),
}

impl Child {
    pub(crate) fn node(self) -> Option<Node> {
        if let Self::Node(node) | Self::Optional(node) = self { Some(node) } else { None }
    }
}

/// A lexicalized grammar in which no auxiliary tree wraps. [`LcfgBuilder`](super::LcfgBuilder) makes one from
/// trees, and [`Lcfg::of_grammar`] from a context-free grammar.
///
/// A derivation weighs the product of its branches. A node takes at most one left and one right auxiliary tree.
/// If it takes both, either may lie above the other, which makes two derivations.
#[derive(Clone, Debug)]
pub struct Lcfg<W = Real> {
    pub(crate) rules: Grammar<W>,
    pub(crate) nodes: Nodes,
    /// For each node, what its trees are like.
    pub(super) shapes: Vec<Shape>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nodes {
    pub labels: Vec<Nonterminal>,
    /// For each node, the only auxiliary trees that it takes, if it names them.
    pub constraints: Vec<Option<Vec<Node>>>,
    /// For each node, whether it is the root of elementary trees.
    pub is_root: Vec<bool>,
    /// For each node, the rule of each branch.
    pub branches: Rows<RuleId>,
    /// For each branch of all nodes, its children. A node comes after those under it.
    pub children: Rows<Child>,
}

impl Nodes {
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<> {
        self.branches.ids().map(Node)
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> + Clone {
        self.all().filter(|node| self.is_root[node.index()])
    }

    pub fn label(&self, node: Node) -> Nonterminal {
        self.labels[node.index()]
    }

    pub fn branches(&self, node: Node) -> impl DoubleEndedIterator<Item = (RuleId, &[Child])> + ExactSizeIterator {
        self.branches.range(node.0).map(|at| (self.branches.items()[at], &self.children[at as u32]))
    }
}

/// How large a lexicalized grammar is. Numbers of trees pass every integer type, so they are floats.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LcfgSize {
    /// The initial trees.
    pub initial_trees: f64,
    /// The auxiliary trees. Those that differ only in their constraints count as different.
    pub auxiliary_trees: f64,
    /// The inner nodes that are stored.
    pub nodes: usize,
    /// Their branches.
    pub branches: usize,
    /// The branches and their children, like a grammar's [`opedal`](crate::grammar::GrammarSize::opedal).
    pub size: usize,
}

impl<W: Semiring> Lcfg<W> {
    /// The grammar that derived trees are [trees](crate::grammar::Tree) of: the one that was lexicalized, or else
    /// one with a rule for each branch. The second can derive more than these trees do.
    pub fn rules(&self) -> &Grammar<W> {
        &self.rules
    }

    /// Measures it.
    pub fn size(&self) -> LcfgSize {
        let trees = |is_auxiliary| {
            let shapes = self.nodes.roots().map(|root| self.shapes[root.index()]);
            shapes.filter(|it| it.foot.is_some() == is_auxiliary).fold(0.0, |sum, it| sum + it.trees)
        };
        let (nodes, branches) = (self.shapes.len(), self.nodes.children.len());
        let size = branches + self.nodes.children.items().len();
        LcfgSize { initial_trees: trees(false), auxiliary_trees: trees(true), nodes, branches, size }
    }

    pub(crate) fn merge_spellings(&mut self, ignores_case: bool) {
        let Some(merged) = self.rules.merge_spellings(ignores_case) else { return };
        for child in self.nodes.children.items_mut() {
            if let Child::Word(word) = child {
                *word = merged[word.index()];
            }
        }
    }

    /// The label of each root of initial trees.
    pub(crate) fn initial_labels(&self) -> impl Iterator<Item = Nonterminal> {
        self.nodes.roots().filter(|root| self.shapes[root.index()].foot.is_none()).map(|root| self.nodes.label(root))
    }

    /// The label of each root of auxiliary trees.
    pub(crate) fn auxiliary_labels(&self) -> impl Iterator<Item = Nonterminal> {
        self.nodes.roots().filter_map(|root| self.shapes[root.index()].foot)
    }

    /// The same trees over another semiring.
    pub fn map_weights<V: Semiring>(&self, convert: impl FnMut(&W) -> V) -> Lcfg<V> {
        Lcfg { rules: self.rules.map_weights(convert), nodes: self.nodes.clone(), shapes: self.shapes.clone() }
    }
}
