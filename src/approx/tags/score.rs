//! Which of two derivations is the better. The chart and the bimachine both rank by this, and so give one answer.

use std::cmp::{Ordering, Reverse};

use crate::transform::tags::{Mark, Marks};

/// Costs that differ by less are taken as equal. That covers rounding, even to the 32 bits of an `.fst`.
pub(crate) const ROUNDING: f64 = 1e-6;

/// What counts of a path through a tagger. A path that beats another still does so between the same two others, so a best
/// path is made of best parts.
#[derive(Clone, Copy, Debug)]
pub(in crate::approx) struct Score {
    pub cost: f64,
    /// The words that it reads as the wildcard.
    pub garbage: u32,
    tags: u32,
    /// The sum of the tags' numbers, which are in the order in which the grammar first has them.
    tag_numbers: u32,
    /// The sum of their positions. Where that is least, a rule such as `S -> S '-' S` groups to the left.
    tag_positions: u64,
    /// The sum of each tag's number times the count of tags before it. It is greatest where they keep the grammar's order.
    tag_order: u64,
    /// Lower for more captures, and for those of rules that were named earlier. With a cycle there is no most, so fewer win.
    captures: i32,
    pub marks: u32,
    /// The sum of the marks' positions.
    pub positions: u64,
}

impl Score {
    pub const ZERO: Self = Self {
        cost: 0.0,
        garbage: 0,
        tags: 0,
        tag_numbers: 0,
        tag_positions: 0,
        tag_order: 0,
        captures: 0,
        marks: 0,
        positions: 0,
    };

    /// That of a mark which stands after so many words.
    pub fn of_mark(marks: Marks, mark: u32, position: usize) -> Self {
        let score = Self { marks: 1, positions: position as u64, ..Self::ZERO };
        match marks.get(mark) {
            Mark::Tag(tag) => Self { tags: 1, tag_numbers: tag, tag_positions: position as u64, ..score },
            Mark::Capture(rule) if marks.is_cyclic => Self { captures: rule as i32 + 1, ..score },
            Mark::Capture(rule) => Self { captures: rule as i32 - marks.captures as i32, ..score },
            Mark::Open | Mark::Reopen | Mark::Close => score,
        }
    }

    /// That of this path followed by another.
    #[inline]
    pub fn then(&self, other: &Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            garbage: self.garbage + other.garbage,
            tags: self.tags.saturating_add(other.tags),
            tag_numbers: self.tag_numbers.saturating_add(other.tag_numbers),
            tag_positions: self.tag_positions.saturating_add(other.tag_positions),
            tag_order: self
                .tag_order
                .saturating_add(other.tag_order)
                .saturating_add(u64::from(self.tags) * u64::from(other.tag_numbers)),
            captures: self.captures.saturating_add(other.captures),
            marks: self.marks.saturating_add(other.marks),
            positions: self.positions.saturating_add(other.positions),
        }
    }

    /// The better is the lesser. All that bears on the tags comes first, so spans and captures only decide what the
    /// tags leave open.
    #[inline]
    pub fn rank(&self, other: &Self) -> Ordering {
        if (self.cost - other.cost).abs() > ROUNDING {
            return self.cost.total_cmp(&other.cost);
        }
        let of_tags = |it: &Self| (it.garbage, it.tags, it.tag_numbers, it.tag_positions, Reverse(it.tag_order));
        let of_marks = |it: &Self| (it.captures, it.marks, it.positions);
        of_tags(self).cmp(&of_tags(other)).then_with(|| of_marks(self).cmp(&of_marks(other)))
    }
}
