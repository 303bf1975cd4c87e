//! The words that paths have ended, as a tree in which paths share their beginnings.

use std::ops::Range;

use super::Speller;
use super::trees::GARBAGE_COST;

/// The history of a path that has ended no word.
pub(super) const EMPTY: u32 = u32::MAX;

/// Fewer entries than this are not worth collecting.
const LEAST_COLLECTED: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A word has ended. It had tokens from its first frame to the one before `end`, and this cost in the grammar.
    Word { word: u32, start: u32, end: u32, cost: f64 },
    /// A word of garbage, which is still to end, has a token in a frame.
    Garbage { token: u32, frame: u32 },
}

#[derive(Default)]
pub(super) struct History {
    /// Each event with the history before it, which has a lower number.
    entries: Vec<(u32, Event)>,
    /// How many were left by the last collection.
    kept: usize,
}

pub(crate) struct TimedWord {
    pub word: u32,
    /// What the tokens spell, if it is the wildcard.
    pub garbage: Option<String>,
    pub frames: Range<u32>,
}

/// What a path has spelt.
pub(crate) struct Sentence {
    pub words: Vec<TimedWord>,
    /// The cost in the grammar.
    pub cost: f64,
    /// What is charged for its garbage beside that.
    pub garbage_cost: f64,
    /// How much less the path's log probability is than that of the best path of all.
    pub gap: f64,
}

impl History {
    #[inline]
    pub fn push(&mut self, before: u32, event: Event) -> u32 {
        self.entries.push((before, event));
        self.entries.len() as u32 - 1
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.kept = 0;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    /// Whether it has doubled since the last collection. Collecting only then takes linear time in all.
    pub fn is_due(&self) -> bool {
        self.entries.len() > LEAST_COLLECTED.max(2 * self.kept)
    }

    /// Frees all but these histories, and gives them their new numbers.
    pub fn keep_only(&mut self, mut kept: Vec<&mut u32>) {
        let mut is_live = vec![false; self.entries.len()];
        for mut entry in kept.iter().map(|it| **it) {
            while entry != EMPTY && !std::mem::replace(&mut is_live[entry as usize], true) {
                entry = self.entries[entry as usize].0;
            }
        }
        let (old, mut numbers) = (std::mem::take(&mut self.entries), vec![EMPTY; is_live.len()]);
        let renumbered = |numbers: &[u32], entry: u32| numbers.get(entry as usize).copied().unwrap_or(EMPTY);
        for (entry, (before, event)) in old.into_iter().enumerate().filter(|&(entry, _)| is_live[entry]) {
            numbers[entry] = self.push(renumbered(&numbers, before), event);
        }
        kept.iter_mut().for_each(|entry| **entry = renumbered(&numbers, **entry));
        self.kept = self.entries.len();
    }

    /// The sentence of a history. Its path has this cost in all, of which `final_cost` is for ending.
    pub fn sentence(&self, history: u32, total: f64, final_cost: f64, speller: &Speller) -> Sentence {
        let entry = |number: u32| self.entries.get(number as usize);
        let events = Vec::from_iter(std::iter::successors(entry(history), |it| entry(it.0)).map(|it| it.1));
        let mut sentence = Sentence { words: Vec::new(), cost: final_cost, garbage_cost: 0.0, gap: 0.0 };
        let (mut letters, mut last) = (Vec::new(), None);
        for event in events.into_iter().rev() {
            match event {
                Event::Garbage { token, frame } => {
                    if last.replace((token, frame + 1)) != Some((token, frame)) {
                        letters.extend_from_slice(&speller.tokens.texts[token as usize]);
                    }
                    sentence.garbage_cost += GARBAGE_COST;
                }
                Event::Word { word, start, end, cost } => {
                    let garbage = last.take().map(|_| String::from_utf8_lossy(&letters).split_whitespace().collect());
                    letters.clear();
                    sentence.garbage_cost += if garbage.is_some() { GARBAGE_COST } else { 0.0 };
                    sentence.cost += cost;
                    sentence.words.push(TimedWord { word, garbage, frames: start..end });
                }
            }
        }
        Sentence { gap: (total - sentence.cost - sentence.garbage_cost).max(0.0), ..sentence }
    }
}
