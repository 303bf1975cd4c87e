//! How far apart two spellings are: the letters that must be inserted, deleted or replaced, whatever their case.

use crate::approx::Machine;
use crate::search::keys::Keys;
use crate::search::letters::compared;

/// The distance takes quadratic time, so letters past these all count as wrong.
const MOST_COMPARED: usize = 100;

/// A text as it is compared.
pub(super) struct ComparedText {
    letters: Vec<char>,
    length: u32,
}

impl ComparedText {
    pub fn of(text: &str) -> Self {
        let key = compared(text, true);
        Self { letters: key.chars().take(MOST_COMPARED).collect(), length: key.chars().count() as u32 }
    }

    pub fn length(&self) -> u32 {
        self.length
    }

    pub fn distance(&self, other: &Self) -> u32 {
        let beyond = self.length.max(other.length).saturating_sub(MOST_COMPARED as u32);
        strsim::generic_levenshtein(&self.letters, &other.letters) as u32 + beyond
    }
}

/// A machine's words by their spellings.
pub(crate) struct NearSpellings {
    words: Vec<ComparedText>,
    keys: Keys,
    /// The letters of the longest word.
    pub(super) longest: usize,
}

impl NearSpellings {
    pub fn new(machine: &Machine) -> Self {
        let words = Vec::from_iter(machine.words().map(ComparedText::of));
        let texts = Vec::from_iter(words.iter().map(|word| String::from_iter(&word.letters)));
        let named = (0..).zip(&words).filter(|&(word, _)| Some(word) != machine.lexicon.wildcard);
        let longest = named.map(|(_, word)| word.letters.len()).max().unwrap_or(1);
        Self { keys: Keys::new(texts.iter().map(String::as_bytes).zip(0..)), words, longest }
    }

    pub(super) fn of_word(&self, word: u32) -> &ComparedText {
        &self.words[word as usize]
    }

    /// The words that a slip of the hand or the ear could have turned into a text, and the least distance of all others.
    /// It takes little time even in a large vocabulary. A very short text is near too many words to be worth it.
    pub(super) fn near(&self, text: &ComparedText) -> (Vec<u32>, u32) {
        if !(3..=MOST_COMPARED / 2).contains(&text.letters.len()) {
            return (Vec::new(), 0);
        }
        let distance = (text.length / 4).clamp(1, 2);
        (self.keys.near(&text.letters, distance), distance + 1)
    }
}
