//! The paths that a beam holds after one frame.
//!
//! Paths that reach one [`Place`] have the same future, so only the best is kept. For the N best sentences, a place keeps
//! the best path of each of the N best rows of words.

use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

/// All that the future of a path depends on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place {
    /// The DFA's state before the current word.
    pub state: u32,
    pub node: u32,
    /// The token of the last frame.
    pub last: u32,
}

impl Hash for Place {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64((u64::from(self.state) << 32 | u64::from(self.node)) ^ u64::from(self.last) << 20);
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Hypothesis {
    pub cost: f64,
    /// That and the least that the next frames will add. It is what pruning compares.
    pub estimate: f64,
    pub place: Place,
    /// The part of the cost that is charged for garbage.
    pub garbage_cost: f32,
    pub history: u32,
    /// The first frame of the current word, and the one after its last token so far.
    pub start: u32,
    pub end: u32,
    /// A hash of the words that it has ended.
    pub words: u64,
    /// Whether no other hypothesis in its place is better.
    pub is_best: bool,
}

/// The number of no hypothesis.
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Hypotheses {
    /// In the order in which their places were reached, which does not depend on any cache.
    pub list: Vec<Hypothesis>,
    /// For each, the next worse one in its place.
    worse: Vec<u32>,
    best_by_place: FxHashMap<Place, u32>,
}

impl Hypotheses {
    pub fn clear(&mut self) {
        self.list.clear();
        self.worse.clear();
        self.best_by_place.clear();
    }

    /// Adds a hypothesis, if it is among the best `count` of its place.
    #[inline]
    pub fn offer(&mut self, hypothesis: Hypothesis, count: usize) {
        match self.best_by_place.entry(hypothesis.place) {
            Entry::Vacant(vacant) => {
                vacant.insert(self.list.len() as u32);
                self.push(Hypothesis { is_best: true, ..hypothesis });
            }
            Entry::Occupied(best) => {
                let best = *best.get() as usize;
                self.insert_sorted(best, hypothesis, count);
            }
        }
    }

    #[inline]
    fn push(&mut self, hypothesis: Hypothesis) {
        self.list.push(hypothesis);
        self.worse.push(NONE);
    }

    /// Each hypothesis that the new one beats moves down by one, as far as that with the same words.
    #[inline]
    fn insert_sorted(&mut self, mut at: usize, mut moving: Hypothesis, count: usize) {
        let (words, mut has_entered) = (moving.words, false);
        for rank in 1..=count {
            let known = &mut self.list[at];
            let has_same_words = known.words == words;
            has_entered |= moving.cost < known.cost;
            if has_entered {
                moving = std::mem::replace(known, Hypothesis { is_best: rank == 1, ..moving });
            }
            if has_same_words || rank == count {
                return;
            }
            if self.worse[at] == NONE {
                self.worse[at] = self.list.len() as u32;
                return self.push(Hypothesis { is_best: false, ..moving });
            }
            at = self.worse[at] as usize;
        }
    }
}
