//! Putting elementary trees together.

use super::shape::{self, Flaw};
use super::trees::Nodes;
use super::{Child, Lcfg, Node};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Word};
use crate::semiring::{Real, Semiring};
use crate::{Error, Result};

pub(super) type Branch = (RuleId, Vec<Child>);

/// An [`Lcfg`] that has not been checked yet. Methods panic when given a node or symbol of another.
///
/// ```
/// use lcfst::lcfg::{Child, LcfgBuilder};
/// use lcfst::semiring::Real;
///
/// let mut builder = LcfgBuilder::new("S");
/// let (s, a) = (builder.add_nonterminal("S"), Child::Word(builder.add_word("a")));
/// let wrapping = builder.add_node(s, [(vec![a, Child::Foot(s), a], Real(1.0))]);
/// builder.add_tree(wrapping);
/// assert!(builder.build().unwrap_err().to_string().contains("both sides of its foot"));
/// ```
#[derive(Clone, Debug)]
pub struct LcfgBuilder<W = Real> {
    pub(crate) rules: Grammar<W>,
    pub(crate) nodes: Nodes,
}

impl<W: Semiring> LcfgBuilder<W> {
    /// No trees yet. Derivations will start with an initial tree that has this root.
    pub fn new(start: &str) -> Self {
        Self { rules: Grammar::new(start), nodes: Nodes::default() }
    }

    /// The word with this text, which is added if it is new.
    pub fn add_word(&mut self, text: &str) -> Word {
        self.rules.add_word(text)
    }

    /// The nonterminal of this name, which is added if it is new.
    pub fn add_nonterminal(&mut self, name: &str) -> Nonterminal {
        self.rules.add_nonterminal(name)
    }

    /// Adds a node with these branches and their weights. It takes any auxiliary tree that would not wrap.
    pub fn add_node(&mut self, label: Nonterminal, branches: impl IntoIterator<Item = (Vec<Child>, W)>) -> Node {
        let branches = Vec::from_iter(branches.into_iter().map(|(children, weight)| {
            let rhs = children.iter().map(|&child| match child {
                Child::Word(word) => Symbol::from(word),
                Child::Substitution(label) | Child::Foot(label) => label.into(),
                Child::Node(node) | Child::Optional(node) => self.nodes.label(node).into(),
            });
            (self.rules.add_rule(label, rhs, weight), children)
        }));
        self.add_node_of_rules(label, branches)
    }

    pub(super) fn add_node_of_rules(&mut self, label: Nonterminal, branches: Vec<Branch>) -> Node {
        let Nodes { labels, constraints, is_root, branches: rules, children } = &mut self.nodes;
        labels.push(label);
        constraints.push(None);
        is_root.push(false);
        Node(rules.push(branches.into_iter().map(|(rule, own)| {
            children.push(own);
            rule
        })))
    }

    /// Lets a node take only the auxiliary trees with these roots, of which there may be none.
    pub fn constrain(&mut self, node: Node, roots: impl IntoIterator<Item = Node>) {
        let mut roots = Vec::from_iter(roots);
        roots.sort_unstable();
        roots.dedup();
        self.nodes.constraints[node.index()] = Some(roots);
    }

    /// Makes the trees under a node elementary: auxiliary if they have a foot, and otherwise initial.
    pub fn add_tree(&mut self, root: Node) {
        self.nodes.is_root[root.index()] = true;
    }

    /// Fails with [`Error::Unsupported`] if a tree has no word, has a wrong foot or wraps, or if a constraint
    /// names a tree that cannot be adjoined there.
    pub fn build(self) -> Result<Lcfg<W>> {
        self.check().map_err(|(_, message)| Error::Unsupported(message))
    }

    pub(crate) fn check(self) -> Result<Lcfg<W>, Flaw> {
        let shapes = shape::check(&self.nodes, |label| self.rules.name(label))?;
        Ok(Lcfg { rules: self.rules, nodes: self.nodes, shapes })
    }
}
