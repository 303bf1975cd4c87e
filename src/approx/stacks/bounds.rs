//! The notes by which a subset knows how much stack is left.

use super::repeats::Counts;
use crate::approx::network::returns::Returns;
use crate::approx::network::{Mark, Network, Policy, needs};

/// A [`Policy`] with the tables that it needs at run time.
#[derive(Debug)]
pub(crate) enum Bounds {
    Free,
    /// For each state, the least and the most stack that it needs.
    Depth {
        spare: u32,
        needs: Vec<(u32, u32)>,
    },
    /// For each state, whether it can reach a mark before it returns.
    Repeats {
        most: u32,
        root: u32,
        marks: Vec<Mark>,
        counting: Vec<bool>,
    },
    Keep {
        frames: u32,
        returns: Returns,
    },
}

impl Bounds {
    pub fn new(network: &Network, policy: &Policy) -> Self {
        let most_needed = || needs::most(network, |step| step.push).into_iter();
        match *policy {
            Policy::Free => Self::Free,
            Policy::Depth { spare } => {
                let least = needs::least(network, |step| step.push).into_iter().map(|way| way.need);
                Self::Depth { spare, needs: least.zip(most_needed()).collect() }
            }
            Policy::Repeats { most, root, ref marks } => {
                Self::Repeats { most, root, marks: marks.clone(), counting: most_needed().map(|it| it > 0).collect() }
            }
            Policy::Keep { frames } => Self::Keep { frames, returns: Returns::new(network) },
        }
    }

    pub fn can_start(&self, start: u32) -> bool {
        Notes::new(self).first(start).is_some()
    }

    #[inline]
    pub fn returns(&self) -> Option<&Returns> {
        match self {
            Self::Keep { returns, .. } => Some(returns),
            _ => None,
        }
    }
}

/// Computes notes. A note is the depth that is left, or numbers the counts of repeats.
pub(crate) struct Notes<'m> {
    bounds: &'m Bounds,
    counts: Counts,
}

impl<'m> Notes<'m> {
    pub fn new(bounds: &'m Bounds) -> Self {
        Self { bounds, counts: Counts::new() }
    }

    pub fn bytes(&self) -> usize {
        self.counts.bytes()
    }

    pub fn first(&mut self, start: u32) -> Option<u32> {
        let note = match self.bounds {
            Bounds::Depth { spare, .. } => *spare,
            Bounds::Repeats { root, .. } => self.counts.only_goal(*root),
            Bounds::Free | Bounds::Keep { .. } => 0,
        };
        self.at(note, start)
    }

    /// The note under a move with this push, unless the bound forbids the move.
    #[inline]
    pub fn inside(&mut self, note: u32, push: u32) -> Option<u32> {
        match self.bounds {
            Bounds::Free | Bounds::Keep { .. } => Some(0),
            Bounds::Depth { .. } => note.checked_sub(push),
            Bounds::Repeats { .. } if push == 0 => Some(note),
            Bounds::Repeats { most, marks, .. } => self.counts.after(note, push, &marks[push as usize], *most),
        }
    }

    /// A note without what this state has no use for, so that more stacks are equal; or `None` if
    /// the state could not return with it.
    #[inline]
    pub fn at(&self, note: u32, state: u32) -> Option<u32> {
        match self.bounds {
            Bounds::Free | Bounds::Keep { .. } => Some(0),
            Bounds::Depth { needs, .. } => {
                let (least, most) = needs[state as usize];
                (note >= least).then_some(note.min(most))
            }
            Bounds::Repeats { counting, .. } => Some(if counting[state as usize] { note } else { 0 }),
        }
    }

    /// This table's number for a note of another.
    pub fn adopt(&mut self, other: &Self, note: u32) -> u32 {
        match self.bounds {
            Bounds::Repeats { .. } => self.counts.adopt(&other.counts, note),
            _ => note,
        }
    }
}
