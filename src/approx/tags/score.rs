//! Which of two derivations is the better. The chart and the bimachine both rank by this, and so give one answer.

use std::cmp::{Ordering, Reverse};

use crate::transform::tags::{Mark, Marks};

/// Costs that differ by less are taken as equal. That covers rounding, even to the 32 bits of an `.fst`.
pub(crate) const ROUNDING: f64 = 1e-6;

/// What counts of a path through a tagger. Each field is a sum over its moves, so a best path is made of best parts.
#[derive(Clone, Copy, Debug)]
pub(in crate::approx) struct Score {
    pub cost: f64,
    /// The words that it reads as the wildcard.
    pub garbage: u32,
    tags: u32,
    /// The sum of the tags' numbers, which are in the order in which the grammar first has them.
    tag_numbers: u32,
    /// Lower for more captures, and for those of rules that were named earlier. With a cycle there is no most, so fewer win.
    captures: i32,
    pub marks: u32,
    /// The sum of the marks' positions.
    pub positions: u64,
}

impl Score {
    pub const ZERO: Self = Self { cost: 0.0, garbage: 0, tags: 0, tag_numbers: 0, captures: 0, marks: 0, positions: 0 };

    /// That of a mark which stands after so many words.
    pub fn of_mark(marks: Marks, mark: u32, position: usize) -> Self {
        let score = Self { marks: 1, positions: position as u64, ..Self::ZERO };
        match marks.get(mark) {
            Mark::Tag(tag) => Self { tags: 1, tag_numbers: tag, ..score },
            Mark::Capture(rule) if marks.is_cyclic => Self { captures: rule as i32 + 1, ..score },
            Mark::Capture(rule) => Self { captures: rule as i32 - marks.captures as i32, ..score },
            Mark::Open | Mark::Reopen | Mark::Close => score,
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            garbage: self.garbage + other.garbage,
            tags: self.tags.saturating_add(other.tags),
            tag_numbers: self.tag_numbers.saturating_add(other.tag_numbers),
            captures: self.captures.saturating_add(other.captures),
            marks: self.marks.saturating_add(other.marks),
            positions: self.positions.saturating_add(other.positions),
        }
    }

    /// The better is the lesser. All that bears on the tags comes first, so asking for spans or captures changes none.
    #[inline]
    pub fn rank(&self, other: &Self) -> Ordering {
        if (self.cost - other.cost).abs() > ROUNDING {
            return self.cost.total_cmp(&other.cost);
        }
        let ties = |it: &Self| (it.garbage, it.tags, it.tag_numbers, it.captures, it.marks, Reverse(it.positions));
        ties(self).cmp(&ties(other))
    }
}
