//! The hypotheses that are still to be expanded.
//!
//! An arc leads to a lower state, so they are taken from high states to low. All that have one future are then known at
//! once, and only the best of them goes on. This is Viterbi's algorithm, with a lexicographic weight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::lattice::Place;

/// A path's start. Of two with one future, the greater is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hypothesis {
    pub future: Future,
    pub score: Score,
    /// The last of its fillings. Of equal paths the one that was found first wins.
    pub filling: Reverse<Option<u32>>,
}

/// All that decides how a path can go on from a state, and how it is ranked apart from its score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Future {
    pub place: Place,
    /// Whether spaces are optional here, in the line and in the template.
    pub starts_word: bool,
    /// The use of a wildcard that begins here. Whatever is read next ends it.
    pub wildcard: Option<u32>,
    /// The last of the contexts that its values have brought.
    pub context: Option<u32>,
    pub name: Name,
}

/// A line that fills this slot from a list is better, and the more so the longer its text is.
pub(super) const NAME_SLOT: &str = "name";

/// What [`NAME_SLOT`] holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    #[default]
    Nothing,
    Wildcard,
    Letters(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub wildcards: Reverse<u32>,
    /// The letters of the template's own text.
    pub literal: u32,
    pub in_wildcards: Reverse<u32>,
}

#[derive(Default)]
pub(super) struct Agenda {
    all: Vec<Hypothesis>,
    /// Each waiting one's state, above its number.
    waiting: BinaryHeap<u64>,
    /// Those of the current state that are left, when it has several.
    current: (u32, Vec<Hypothesis>),
}

impl Agenda {
    #[inline]
    pub fn push(&mut self, state: u32, hypothesis: Hypothesis) {
        self.waiting.push(u64::from(state) << 32 | self.all.len() as u64);
        self.all.push(hypothesis);
    }

    /// Once it is empty, it can be used again.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, Hypothesis)> {
        if let Some(hypothesis) = self.current.1.pop() {
            return Some((self.current.0, hypothesis));
        }
        let Some(first) = self.waiting.pop() else {
            self.all.clear();
            return None;
        };
        let (state, first) = ((first >> 32) as u32, self.all[first as u32 as usize]);
        let (current_state, current) = &mut self.current;
        while let Some(next) = self.waiting.peek_mut().filter(|next| (**next >> 32) as u32 == state) {
            current.push(self.all[PeekMut::pop(next) as u32 as usize]);
        }
        if current.is_empty() {
            return Some((state, first));
        }
        *current_state = state;
        current.push(first);
        current.sort_unstable_by_key(|&hypothesis| Reverse(hypothesis));
        current.dedup_by_key(|hypothesis| hypothesis.future);
        current.pop().map(|hypothesis| (state, hypothesis))
    }
}
