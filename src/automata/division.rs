//! A sentence as a row of a lexicon's words, each with its place in the text.

use std::ops::Range;

/// Its memory is kept from one sentence to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Division {
    /// The words up to the first unknown one.
    pub words: Vec<u32>,
    /// The bytes of each of them, and then those of the unknown word if there is one.
    pub places: Vec<Range<usize>>,
}

impl Division {
    pub fn clear(&mut self) {
        self.words.clear();
        self.places.clear();
    }

    /// Adds a word, which may be unknown. Nothing may follow such a one.
    #[inline]
    pub fn push(&mut self, word: Option<u32>, place: Range<usize>) {
        self.words.extend(word);
        self.places.push(place);
    }

    pub fn has_unknown_word(&self) -> bool {
        self.places.len() > self.words.len()
    }

    /// The bytes from the first of these words to the last. No words lie where the next one begins, or else where the
    /// last one ends.
    #[inline]
    pub fn bytes_of(&self, words: &Range<usize>) -> Range<usize> {
        if !words.is_empty() {
            return self.places[words.start].start..self.places[words.end - 1].end;
        }
        let last_end = || self.places.last().map_or(0, |last| last.end);
        let at = self.places.get(words.start).map_or_else(last_end, |next| next.start);
        at..at
    }
}
