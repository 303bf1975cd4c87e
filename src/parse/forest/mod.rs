//! The packed forest: all parses of one input, with their common parts stored once.
//!
//! It is a hypergraph. A derivation reads, from left to right, as the labels below an edge's first
//! child, those below its second, and then its own. So it suits any parser that can list its steps.

mod adjoin;
mod assemble;
mod builder;
mod ranking;
mod sums;

pub(crate) use assemble::tree_of;
pub(crate) use builder::ForestBuilder;
pub(crate) use ranking::GARBAGE;
pub use ranking::{Parse, Parses};

use crate::Limits;
use crate::grammar::{Grammar, RuleId, Word};
use crate::semiring::{Real, Semiring};
use crate::support::Rows;
use crate::support::graph::Components;
use crate::transform::TreeMap;

/// A child that adds no label.
pub(crate) const NONE: u32 = u32::MAX;

/// One step of a parser.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Label {
    Nothing,
    /// A rule whose children are done.
    Rule(RuleId),
    /// An arc or a final weight of a lattice.
    Arc(u32),
    /// The left-corner parser reads the first word of its goal.
    Shift(Word),
    /// Its goal becomes the child at this place. Any other child is empty, and was just derived.
    Down(RuleId, u8),
    /// Its corner is the child at this place, in the same way.
    Up(RuleId, u8),
    /// Its corner is the first child of the goal, and the second is the new goal.
    Tail(RuleId),
    /// Its corner is the first child of a larger corner, which waits for the second.
    Attach(RuleId),
    /// The foot of an auxiliary tree, which stands for a child until the tree is adjoined.
    Foot,
    /// The latest trees become one.
    Adjoin(Adjoined),
}

/// The auxiliary trees at one node. A left one comes before the node's own tree, and a right one after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Adjoined {
    Left,
    Right,
    LeftAboveRight,
    RightAboveLeft,
}

impl Label {
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) | Self::Down(rule, _) | Self::Up(rule, _) | Self::Tail(rule) | Self::Attach(rule) => {
                Some(rule)
            }
            Self::Nothing | Self::Arc(_) | Self::Shift(_) | Self::Foot | Self::Adjoin(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    children: [u32; 2],
    label: Label,
}

impl Edge {
    fn children(&self) -> impl Iterator<Item = u32> + use<> {
        self.children.into_iter().filter(|&child| child != NONE)
    }
}

/// The grammar that labels speak of, and the way from its trees to the user's, one to one.
#[derive(Debug)]
pub(crate) struct Source<W> {
    pub grammar: Grammar<W>,
    pub trees: Option<TreeMap>,
}

/// All parses of a sentence or a lattice. There may be exponentially or infinitely many.
#[derive(Debug)]
pub struct Forest<'p, W = Real> {
    source: &'p Source<W>,
    /// The weight of each [`Label::Arc`], and its word.
    arcs: Vec<(W, Option<&'p str>)>,
    /// For each node, the ways to derive it. Node 0 is the root, and every node is in a parse.
    edges: Rows<Edge>,
    order: Components,
    limits: Limits,
}

impl<W: Semiring> Forest<'_, W> {
    /// Whether there is no parse.
    pub fn is_empty(&self) -> bool {
        self.edges.len() == 0
    }

    /// Its size: the number of ways in which its nodes are made of others.
    pub fn edges(&self) -> usize {
        self.edges.items().len()
    }

    fn weight(&self, label: Label) -> Option<&W> {
        match label {
            Label::Arc(arc) => Some(&self.arcs[arc as usize].0),
            label => label.rule().map(|rule| self.source.grammar.rule(rule).weight),
        }
    }

    fn is_cycle(&self, members: &[u32]) -> bool {
        members.len() > 1 || self.edges[members[0]].iter().any(|edge| edge.children.contains(&members[0]))
    }
}
