//! Sequences that share their parts, so that joining two takes constant time and memory.

/// A sequence in some [`Ropes`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rope(u32);

impl Rope {
    pub const EMPTY: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
enum Node<T> {
    Pushed(Rope, T),
    Joined(Rope, Rope),
}

pub(crate) struct Ropes<T>(Vec<Node<T>>);

impl<T> Default for Ropes<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Ropes<T> {
    /// A rope with one more item at its end.
    pub fn push(&mut self, rope: Rope, item: T) -> Rope {
        self.add(Node::Pushed(rope, item))
    }

    #[inline]
    pub fn join(&mut self, first: Rope, second: Rope) -> Rope {
        match (first, second) {
            (Rope::EMPTY, rope) | (rope, Rope::EMPTY) => rope,
            _ => self.add(Node::Joined(first, second)),
        }
    }

    fn add(&mut self, node: Node<T>) -> Rope {
        self.0.push(node);
        Rope(self.0.len() as u32 - 1)
    }

    /// Replaces the content of `items` by that of a rope.
    pub fn flatten(&self, rope: Rope, items: &mut Vec<T>) {
        items.clear();
        let mut todo = vec![rope];
        while let Some(rope) = todo.pop() {
            match self.0.get(rope.0 as usize) {
                Some(&Node::Pushed(before, item)) => {
                    items.push(item);
                    todo.push(before);
                }
                Some(&Node::Joined(first, second)) => todo.extend([first, second]),
                None => {}
            }
        }
        items.reverse();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Frees all ropes, and keeps their memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}
