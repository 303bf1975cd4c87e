//! The notes by which a subset knows how much stack is left.

use super::repeats::Counts;
use crate::approx::network::exits::Exits;
use crate::approx::network::{CompiledBound, Network, StackEffect, heights};

/// A [`CompiledBound`] with the tables that it needs at run time.
#[derive(Debug)]
pub(crate) enum BoundTables {
    None,
    /// For each state, the least and the most stack that it needs.
    Depth {
        spare: u32,
        heights: Vec<(u32, u32)>,
    },
    /// For each state, whether it can reach a mark before it returns.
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

    pub fn can_start(&self, start: u32) -> bool {
        Contexts::new(self).of_start(start).is_some()
    }

    #[inline]
    pub fn exits(&self) -> Option<&Exits> {
        match self {
            Self::Keep { exits, .. } => Some(exits),
            _ => None,
        }
    }
}

/// Computes notes. A note is the depth that is left, or numbers the counts of repeats.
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

    pub fn of_start(&mut self, start: u32) -> Option<u32> {
        let context = match self.bound_tables {
            BoundTables::Depth { spare, .. } => *spare,
            BoundTables::Repeats { root, .. } => self.counts.only_goal(*root),
            BoundTables::None | BoundTables::Keep { .. } => 0,
        };
        self.for_state(context, start)
    }

    /// The note under a move with this push, unless the bound forbids the move.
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

    /// A note without what this state has no use for, so that more stacks are equal; or `None` if
    /// the state could not return with it.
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

    /// This table's number for a note of another.
    pub fn adopt(&mut self, other: &Self, context: u32) -> u32 {
        match self.bound_tables {
            BoundTables::Repeats { .. } => self.counts.adopt(&other.counts, context),
            _ => context,
        }
    }
}
