//! The graph-structured stack itself: nodes, and hash-consed sets of them.
//!
//! A stored set never changes. Its nodes are sorted and distinct, and lie on sets with lower numbers. So the graph has
//! no cycle, and a pass from high numbers to low meets each set after all that lie on it.
//!
//! This module knows nothing of the network or the bound. [`Stacks`](super::Stacks) makes the nodes, and the
//! [stepper](crate::approx::lazy::Stepper) gathers them into sets.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Weight;
use crate::automata::{NEVER, cost_key, key_cost};
use crate::semiring::CostSemiring;
use crate::support::SliceSet;

/// The empty set, which is the dead state of the lazy DFA.
pub(crate) const NO_STACK: u32 = crate::automata::lazy::DEAD;

/// In place of a state: the empty stack. A set that has it accepts.
pub(crate) const BOTTOM: u32 = u32::MAX - 2;
/// In place of a state: a caller that a superset has forgotten. The context is the exit that it is pinned to, or
/// [`UNPINNED`].
pub(crate) const FORGOTTEN: u32 = u32::MAX - 1;
/// In place of a state: all the stacks of `below`, with nothing on top. A return or a tail call gives such a node. A
/// stored set has one only under a callee, and never in a superset.
pub(crate) const INCLUDE: u32 = u32::MAX;

/// The context of a forgotten caller whose exit is that of the state which returns to it.
pub(super) const UNPINNED: u32 = u32::MAX;

/// All the stacks with `state` on top and a stack of the set `below` under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node<T> {
    pub state: u32,
    /// What the bound knows here: the depth that is left, the categories below, or in a superset the push of this
    /// caller's call.
    pub context: u32,
    pub below: u32,
    /// A stack's weight is the product of those of its nodes.
    pub weight: T,
}

impl<T: Hash> Hash for Node<T> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64((u64::from(self.state) << 32 | u64::from(self.below)) ^ u64::from(self.context) << 24);
        self.weight.hash(hasher);
    }
}

impl<T: Weight> Node<T> {
    /// A [`BOTTOM`] or [`FORGOTTEN`] node, which lies on nothing.
    pub fn special(state: u32, context: u32, weight: T) -> Self {
        Self { state, context, below: NO_STACK, weight }
    }

    /// Whether its state is one of the network's.
    pub fn has_state(&self) -> bool {
        self.state < BOTTOM
    }

    pub(super) fn pinned_exit(&self) -> Option<u32> {
        Some(self.context).filter(|&context| context != UNPINNED)
    }

    /// The same stacks with their weights multiplied.
    #[inline]
    pub fn scaled(self, by: T) -> Self {
        Self { weight: self.weight.times(by), ..self }
    }

    #[inline]
    fn key(&self) -> u128 {
        u128::from(self.state) << 64 | u128::from(self.below) << 32 | u128::from(self.context)
    }
}

/// All the sets that have been made, each under its number.
///
/// Two nodes with one state are not merged into one node on the union of their sets. That would make equal sets look
/// equal more often, but can take exponential time. As it is, a set never has more nodes than an Earley set has items.
pub(crate) struct StackSets<T> {
    nodes: SliceSet<Node<T>>,
    /// For each set, the sum of the weights of its stacks.
    totals: Vec<T>,
    semiring: CostSemiring,
    /// For a set and a number of frames, the set with no more than those.
    pub(super) truncated: FxHashMap<(u32, u32), u32>,
}

impl<T: Weight> StackSets<T> {
    pub fn new(semiring: CostSemiring) -> Self {
        let mut sets =
            Self { nodes: SliceSet::default(), totals: Vec::new(), semiring, truncated: FxHashMap::default() };
        sets.insert_sorted(&[]);
        sets
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + size_of_val(&self.totals[..]) + 16 * self.truncated.capacity()
    }

    #[inline]
    pub fn get(&self, set: u32) -> &[Node<T>] {
        &self.nodes[set]
    }

    /// The nodes of a set that have no state of the network. They sort last.
    #[inline]
    pub fn specials(&self, set: u32) -> impl Iterator<Item = &Node<T>> {
        self.get(set).iter().rev().take_while(|node| !node.has_state())
    }

    /// The sum of the weights of a node's stacks.
    pub fn total(&self, node: Node<T>) -> T {
        if node.below == NO_STACK { node.weight } else { node.weight.times(self.totals[node.below as usize]) }
    }

    /// The set of one node's stacks.
    pub fn single(&mut self, node: Node<T>) -> u32 {
        if node.state == INCLUDE { node.below } else { self.insert_sorted(&[node]) }
    }

    /// The set of one forgotten caller.
    pub fn forgotten(&mut self) -> u32 {
        self.single(Node::special(FORGOTTEN, UNPINNED, T::ONE))
    }

    /// Sorts nodes, and adds up those that differ only in their weight.
    #[inline]
    pub fn merge(&self, nodes: &mut Vec<Node<T>>) {
        nodes.sort_unstable_by_key(Node::key);
        nodes.dedup_by(|node, kept| {
            let same = node.key() == kept.key();
            if same {
                kept.weight = kept.weight.plus(node.weight, self.semiring);
            }
            same
        });
    }

    /// The set of these nodes, none of which may be an [`INCLUDE`].
    pub fn insert(&mut self, nodes: &mut Vec<Node<T>>) -> u32 {
        self.merge(nodes);
        self.insert_sorted(nodes)
    }

    /// The set of the stacks of any nodes, and a weight by which all its stacks are still to be multiplied.
    ///
    /// Copying the nodes of included sets makes equal sets look equal. But in a very ambiguous sentence every callee
    /// would copy most of the chart, so past `most_copied` nodes they stay included.
    pub fn union(&mut self, nodes: &mut Vec<Node<T>>, most_copied: usize) -> (u32, T) {
        self.merge(nodes);
        if let [Node { state: INCLUDE, below, weight, .. }] = nodes[..] {
            return (below, weight);
        }
        let plain = nodes.partition_point(|node| node.state != INCLUDE);
        let included = plain..nodes.len();
        let copied: usize = nodes[plain..].iter().map(|node| self.get(node.below).len()).sum();
        if (1..=most_copied).contains(&copied) {
            for at in included.clone() {
                let Node { below, weight, .. } = nodes[at];
                nodes.extend(self.get(below).iter().map(|node| node.scaled(weight)));
            }
            nodes.drain(included);
            self.merge(nodes);
        }
        (self.insert_sorted(nodes), T::ONE)
    }

    /// The same stacks with weights that add up to one, and what they added up to. The new weights are rounded, so that
    /// sets which differ only by a factor become one.
    pub fn normalized(&mut self, set: u32) -> (u32, T) {
        let total = self.totals[set as usize];
        if set == NO_STACK || cost_key(total.cost()) == 0 {
            return (set, T::ONE);
        }
        let rest =
            |node: &Node<T>| Node { weight: T::of(key_cost(cost_key(node.weight.cost() - total.cost()))), ..*node };
        let nodes = Vec::from_iter(self.get(set).iter().map(rest));
        (self.insert_sorted(&nodes), total)
    }

    /// The number of the set with exactly these nodes, which is made if it is new.
    pub fn insert_sorted(&mut self, nodes: &[Node<T>]) -> u32 {
        let (set, new) = self.nodes.insert(nodes);
        if new {
            let total = nodes.iter().fold(T::of(NEVER), |sum, &node| sum.plus(self.total(node), self.semiring));
            self.totals.push(total);
        }
        set
    }

    /// Frees all but some sets and those under them, and gives these their new numbers.
    pub fn keep_only(&mut self, kept: &mut [u32], mut renumber_context: impl FnMut(u32) -> u32) {
        let old = std::mem::replace(self, Self::new(self.semiring));
        let mut number = FxHashMap::from_iter(kept.iter().map(|&set| (set, NO_STACK)));
        let mut live = Vec::from_iter(number.keys().copied());
        let mut done = 0;
        while let Some(&set) = live.get(done) {
            live.extend(
                old.get(set).iter().map(|it| it.below).filter(|&below| number.insert(below, NO_STACK).is_none()),
            );
            done += 1;
        }
        live.sort_unstable();
        let mut nodes = Vec::new();
        for set in live {
            nodes.clear();
            nodes.extend(old.get(set).iter().map(|&node| {
                let context = if node.has_state() { renumber_context(node.context) } else { node.context };
                Node { below: number[&node.below], context, ..node }
            }));
            number.insert(set, self.insert(&mut nodes));
        }
        kept.iter_mut().for_each(|set| *set = number[set]);
    }
}
