//! What a bound must know of the pair categories that wait on the parser's stack.
//!
//! A context is a number that sums up all that lies under a goal. The stack automaton and the forward pass both ask
//! here whether a move is allowed, and so find the same parses. This does for Johnson's parser what
//! [`stacks::Contexts`](crate::approx::stacks::Contexts) does for the network.

use super::moves::{LeftCornerParser, Top};
use crate::approx::Bound;
use crate::grammar::Nonterminal;
use crate::semiring::Semiring;
use crate::support::SliceSet;

/// Context 0 is that of the empty stack. Under a bound on depth, a context is the number of pairs.
pub(super) struct Contexts<'p, W> {
    parser: &'p LeftCornerParser<W>,
    /// Under a bound on repeats, each context's pairs, sorted.
    pairs: SliceSet<Top>,
}

impl<'p, W: Semiring> Contexts<'p, W> {
    pub fn new(parser: &'p LeftCornerParser<W>) -> Self {
        let mut pairs = SliceSet::default();
        pairs.insert(&[]);
        Self { parser, pairs }
    }

    /// Whether the bound lets this lie on top of a stack with this context.
    pub fn allows(&self, context: u32, top: Top) -> bool {
        let Bound::Repeats(most) = self.parser.bound else { return true };
        self.pairs[context].iter().filter(|&&pair| pair == top).count() < most as usize
    }

    /// The context of a goal that this pair waits for, unless the bound forbids that.
    pub fn push(&mut self, context: u32, waiting: Top, goal: Nonterminal) -> Option<u32> {
        match self.parser.bound {
            _ if !self.allows(context, waiting) => None,
            Bound::Depth(depth) if self.parser.is_phrase(goal) => Some(context + 1).filter(|&below| below < depth),
            Bound::Repeats(_) if self.parser.is_phrase(goal) => {
                let mut pairs = self.pairs[context].to_vec();
                pairs.insert(pairs.partition_point(|&pair| pair < waiting), waiting);
                Some(self.pairs.insert(&pairs).0)
            }
            _ => Some(context),
        }
    }
}
