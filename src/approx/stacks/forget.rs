//! Forgetting the bottom of stacks, which makes a superset.
//!
//! In a superset, the context of a waiting node is the push of its call. Going down from the top, the first node at
//! which those add up to more than the kept frames is replaced by [`FORGOTTEN`], with all that lay under it. So there
//! are only finitely many stacks. A return to such a node goes through an [exit](crate::approx::network::exits).
//!
//! [`Stacks::call`](super::Stacks::call) truncates at each call, and every set that lies under a node is already
//! truncated.

use super::sets::UNPINNED;
use super::{BOTTOM, FORGOTTEN, INCLUDE, Node, StackSets, Weight};

impl<T: Weight> StackSets<T> {
    /// What remains of `waiting` under the callee of a call with this push, when so many `frames` are kept.
    ///
    /// `pin` is given for a call under which nothing is pushed, and is the caller's exit. Such calls have no place in
    /// the callee's exit. So if it is a tail call, a forgotten node below is *pinned* to the caller's exit, and the
    /// return goes there.
    pub(super) fn keep_caller(&mut self, waiting: Node<T>, push: u32, frames: u32, pin: Option<u32>) -> Node<T> {
        if waiting.state != INCLUDE {
            return if push == 0 { waiting } else { self.truncate_node(Node { context: push, ..waiting }, frames) };
        }
        let unpinned = |node: &Node<T>| node.state == FORGOTTEN && node.context == UNPINNED;
        if push == 0 && (pin.is_none() || !self.specials(waiting.below).any(unpinned)) {
            return waiting;
        }
        let mut nodes = self.get(waiting.below).to_vec();
        for node in &mut nodes {
            *node = match pin {
                Some(exit) if unpinned(node) => Node { context: exit, ..*node },
                // A tail call leaves no node of its own, so the one below carries its push.
                None if node.has_state() => {
                    self.truncate_node(Node { context: node.context.saturating_add(push), ..*node }, frames)
                }
                _ => *node,
            };
        }
        Node { below: self.insert(&mut nodes), ..waiting }
    }

    /// A waiting node with only as much under it as its own push leaves of `frames`. If the push is more than that, the
    /// node itself is forgotten.
    fn truncate_node(&mut self, node: Node<T>, frames: u32) -> Node<T> {
        match frames.checked_sub(node.context) {
            Some(left) => Node { below: self.truncate(node.below, left), ..node },
            None => Node::special(FORGOTTEN, UNPINNED, self.total(node)),
        }
    }

    /// A set with only so many frames of each stack. Results are remembered, and the search keeps its own list of open
    /// sets because stacks can be very deep.
    fn truncate(&mut self, set: u32, frames: u32) -> u32 {
        if let Some(&truncated) = self.truncated.get(&(set, frames)) {
            return truncated;
        }
        let mut todo = vec![(set, frames)];
        while let Some(&(set, frames)) = todo.last() {
            let waiting = todo.len();
            let kept = self.get(set).iter().filter(|node| node.has_state() && node.context <= frames);
            todo.extend(kept.map(|it| (it.below, frames - it.context)).filter(|key| !self.truncated.contains_key(key)));
            if todo.len() > waiting {
                continue;
            }
            todo.pop();
            if !self.truncated.contains_key(&(set, frames)) {
                let mut nodes = self.get(set).to_vec();
                // The sets below are all done, so this recursion goes only one level deep.
                nodes.iter_mut().filter(|it| it.has_state()).for_each(|node| *node = self.truncate_node(*node, frames));
                let truncated = self.insert(&mut nodes);
                let truncated = self.subsume_by_forgotten(truncated);
                self.truncated.insert((set, frames), truncated);
            }
        }
        self.truncated[&(set, frames)]
    }

    /// A forgotten caller can do all that a remembered one can. So where costs are not kept, a set that has one needs
    /// nothing else. This holds under every callee that may itself forget.
    pub fn subsume_by_forgotten(&mut self, set: u32) -> u32 {
        let is_forgotten = |node: &Node<T>| node.state != BOTTOM && node.context == UNPINNED;
        if !T::HAS_COSTS && self.get(set).len() > 1 && self.specials(set).any(is_forgotten) {
            self.forgotten()
        } else {
            set
        }
    }
}
