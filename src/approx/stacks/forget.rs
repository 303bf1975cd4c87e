//! Forgetting the bottom of stacks, which makes a superset.

use super::sets::UNPINNED;
use super::{BOTTOM, FORGOTTEN, INCLUDE, Node, StackSets, Weight};

impl<T: Weight> StackSets<T> {
    /// What a callee remembers of `waiting` after a call with this push, when `frames` are kept.
    ///
    /// A callee that forgets nothing must not blur who called it. So when such a callee is
    /// tail-called, a caller that was forgotten earlier is pinned to the hub given here.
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
                // The tail call leaves no entry of its own, so the one below carries its push.
                None if node.has_state() => {
                    self.truncate_node(Node { context: node.context.saturating_add(push), ..*node }, frames)
                }
                _ => *node,
            };
        }
        Node { below: self.insert(&mut nodes), ..waiting }
    }

    /// An entry with only as much under it as its own push leaves of `frames`.
    fn truncate_node(&mut self, node: Node<T>, frames: u32) -> Node<T> {
        match frames.checked_sub(node.context) {
            Some(left) => Node { below: self.truncate(node.below, left), ..node },
            None => Node::special(FORGOTTEN, UNPINNED, self.total(node)),
        }
    }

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
                // Everything below is done, so this goes no deeper.
                nodes.iter_mut().filter(|it| it.has_state()).for_each(|node| *node = self.truncate_node(*node, frames));
                let truncated = self.insert(&mut nodes);
                let truncated = self.subsume_by_forgotten(truncated);
                self.truncated.insert((set, frames), truncated);
            }
        }
        self.truncated[&(set, frames)]
    }

    /// A forgotten caller can do all that a remembered one can, so without costs it stands for them
    /// all. This holds under every callee that may itself forget.
    pub fn subsume_by_forgotten(&mut self, set: u32) -> u32 {
        let is_forgotten = |node: &Node<T>| node.state != BOTTOM && node.context == UNPINNED;
        if !T::HAS_COSTS && self.get(set).len() > 1 && self.specials(set).any(is_forgotten) {
            self.forgotten()
        } else {
            set
        }
    }
}
