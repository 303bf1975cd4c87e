//! Which of two divisions is the better. All searches rank by this, and so give one answer.

use std::cmp::Reverse;

use super::lattice::{Edge, Penalty, Piece};
use crate::approx::{PathScore, ROUNDING};

/// How good a path is, apart from the grammar's costs. The lesser is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub penalty: Penalty,
    words: u32,
    /// The sum of the places where its words end, so that longer words come first.
    ends: Reverse<u64>,
}

impl Rank {
    pub const ZERO: Self = Self { penalty: Penalty { garbage: 0, changes: 0 }, words: 0, ends: Reverse(0) };

    pub fn of(edge: &Edge) -> Self {
        let ends = Reverse(edge.word.map_or(0, |_| edge.label.bytes.end as u64));
        Self { penalty: edge.label.penalty, words: edge.word.is_some().into(), ends }
    }

    pub fn plus(self, other: Self) -> Self {
        let ends = Reverse(self.ends.0 + other.ends.0);
        Self { penalty: self.penalty + other.penalty, words: self.words + other.words, ends }
    }
}

/// A rank with the cost, which counts after the penalty and before the rest.
#[derive(Clone, Copy)]
pub(super) struct Score {
    rank: Rank,
    cost: f64,
}

impl Score {
    pub fn plus(self, other: Self) -> Self {
        Self { rank: self.rank.plus(other.rank), cost: self.cost + other.cost }
    }
}

impl PathScore<Piece> for Score {
    const ZERO: Self = Self { rank: Rank::ZERO, cost: 0.0 };

    fn extended(self, edge: Option<&Edge>, cost: f64, reads_wildcard: bool) -> Self {
        let mut rank = edge.map_or(Rank::ZERO, Rank::of);
        // A known word can be garbage too.
        if let Some(edge) = edge.filter(|_| reads_wildcard) {
            rank.penalty.garbage = edge.label.bytes.len() as u32;
        }
        self.plus(Self { rank, cost })
    }

    fn beats(&self, other: &Self) -> bool {
        let cost_decides = self.rank.penalty == other.rank.penalty && (self.cost - other.cost).abs() > ROUNDING;
        if cost_decides { self.cost < other.cost } else { self.rank < other.rank }
    }
}
