//! The words that paths have ended, as a tree in which paths share their beginnings.

/// The history of a path that has ended no word.
pub(super) const EMPTY: u32 = u32::MAX;

/// Fewer entries than this are not worth collecting.
const LEAST_COLLECTED: usize = 1 << 14;

/// A word that a path has ended.
#[derive(Clone, Copy)]
pub(crate) struct TimedWord {
    pub word: u32,
    /// The frame of its first token, and the one after that of its last.
    pub start: u32,
    pub end: u32,
    /// Its cost in the grammar.
    pub cost: f64,
}

#[derive(Default)]
pub(super) struct History {
    /// Each word with the history before it, which has a lower number.
    entries: Vec<(u32, TimedWord)>,
    /// How many were left by the last collection.
    kept: usize,
}

impl History {
    #[inline]
    pub fn push(&mut self, before: u32, word: TimedWord) -> u32 {
        self.entries.push((before, word));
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
        for (entry, (before, word)) in old.into_iter().enumerate().filter(|&(entry, _)| is_live[entry]) {
            numbers[entry] = self.push(renumbered(&numbers, before), word);
        }
        kept.iter_mut().for_each(|entry| **entry = renumbered(&numbers, **entry));
        self.kept = self.entries.len();
    }

    pub fn words(&self, history: u32) -> Vec<TimedWord> {
        let entry = |number: u32| self.entries.get(number as usize);
        let mut words = Vec::from_iter(std::iter::successors(entry(history), |it| entry(it.0)).map(|it| it.1));
        words.reverse();
        words
    }
}
