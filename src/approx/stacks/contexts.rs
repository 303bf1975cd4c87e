//! Contexts: how a subset knows, at the top of a stack, what its bound still allows.
//!
//! A context is one number. Under a bound on depth it is how much more may be pushed, and under a bound on repeats it
//! numbers the [categories on the stack](super::repeats). Other machines never forbid a move, and here their contexts
//! are all zero.
//!
//! A move goes through two steps. [`Contexts::under_push`] applies its push, and [`Contexts::for_state`] fits the
//! result to the state that is entered. The second drops what that state cannot use, so that stacks with the same
//! future are equal more often.

use super::repeats::Counts;
use crate::approx::network::exits::Exits;
use crate::approx::network::{CompiledBound, Network, StackEffect, heights};

/// A [`CompiledBound`] with the tables that check it at run time. A machine makes them once.
#[derive(Debug)]
pub(crate) enum BoundTables {
    None,
    /// `heights` has each state's least and greatest [height](crate::approx::network::heights).
    Depth {
        spare: u32,
        heights: Vec<(u32, u32)>,
    },
    /// `counting` says of each state whether it can reach a move with an effect before it returns.
    Repeats {
        most: u32,
        root: u32,
        effects: Vec<StackEffect>,
        counting: Vec<bool>,
    },
    Keep {
        frames: u32,
        exits: Exits,
    },
}

impl BoundTables {
    pub fn new(network: &Network, compiled_bound: &CompiledBound) -> Self {
        let most_needed = || heights::greatest(network, |step| step.push).into_iter();
        match *compiled_bound {
            CompiledBound::None => Self::None,
            CompiledBound::Depth { spare } => {
                let least = heights::least(network, |step| step.push).into_iter().map(|completion| completion.height);
                Self::Depth { spare, heights: least.zip(most_needed()).collect() }
            }
            CompiledBound::Repeats { most, root, ref effects } => Self::Repeats {
                most,
                root,
                effects: effects.clone(),
                counting: most_needed().map(|it| it > 0).collect(),
            },
            CompiledBound::Keep { frames } => Self::Keep { frames, exits: Exits::new(network) },
        }
    }

    /// Whether the start can return within the bound.
    pub fn can_start(&self, start: u32) -> bool {
        Contexts::new(self).of_start(start).is_some()
    }

    /// The exits of a superset. Any other machine has none, so this also tells whether a machine forgets.
    #[inline]
    pub fn exits(&self) -> Option<&Exits> {
        match self {
            Self::Keep { exits, .. } => Some(exits),
            _ => None,
        }
    }
}

/// Computes contexts. Those of a bound on repeats are numbers in its own table, and mean nothing to another.
pub(crate) struct Contexts<'m> {
    bound_tables: &'m BoundTables,
    counts: Counts,
}

impl<'m> Contexts<'m> {
    pub fn new(bound_tables: &'m BoundTables) -> Self {
        Self { bound_tables, counts: Counts::new() }
    }

    pub fn bytes(&self) -> usize {
        self.counts.bytes()
    }

    /// The context before the first word, unless the bound rules out every sentence with a word.
    pub fn of_start(&mut self, start: u32) -> Option<u32> {
        let context = match self.bound_tables {
            BoundTables::Depth { spare, .. } => *spare,
            BoundTables::Repeats { root, .. } => self.counts.only_goal(*root),
            BoundTables::None | BoundTables::Keep { .. } => 0,
        };
        self.for_state(context, start)
    }

    /// The context under a move with this push, unless the bound forbids the move.
    #[inline]
    pub fn under_push(&mut self, context: u32, push: u32) -> Option<u32> {
        match self.bound_tables {
            BoundTables::None | BoundTables::Keep { .. } => Some(0),
            BoundTables::Depth { .. } => context.checked_sub(push),
            BoundTables::Repeats { .. } if push == 0 => Some(context),
            BoundTables::Repeats { most, effects, .. } => {
                self.counts.after(context, push, &effects[push as usize], *most)
            }
        }
    }

    /// A context without what this state has no use for, or `None` if the state could not return with it.
    #[inline]
    pub fn for_state(&self, context: u32, state: u32) -> Option<u32> {
        match self.bound_tables {
            BoundTables::None | BoundTables::Keep { .. } => Some(0),
            BoundTables::Depth { heights, .. } => {
                let (least, most) = heights[state as usize];
                (context >= least).then_some(context.min(most))
            }
            BoundTables::Repeats { counting, .. } => Some(if counting[state as usize] { context } else { 0 }),
        }
    }

    /// This table's number for a context of another.
    pub fn adopt(&mut self, other: &Self, context: u32) -> u32 {
        match self.bound_tables {
            BoundTables::Repeats { .. } => self.counts.adopt(&other.counts, context),
            _ => context,
        }
    }
}
