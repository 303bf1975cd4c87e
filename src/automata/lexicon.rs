//! Looking words up.
//!
//! A [`Lexicon`] has two ways in. [`Lexicon::find`] is complete: it knows about case, Unicode's composed forms and the
//! wildcard. [`ShortWords`] is for the [scanner's](super::scan) inner loop, and finds only exact spellings. Where that
//! finds a word, both agree. Where it does not, the scanner leaves the line to `find`, unless the word is surely
//! unknown.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::division::Division;
use super::scan::gaps;
use crate::support::{Names, text};

/// Words shorter than this many bytes are looked up as two integers.
pub(super) const SHORT: usize = 16;

/// The class of a word that the table of short words lacks. Its top bit is clear, so that a sweep can double it.
pub(crate) const NO_CLASS: u32 = u32::MAX >> 1;

/// In a growing lexicon, the class of a word that the machine is known to lack.
pub(crate) const UNKNOWN_CLASS: u32 = NO_CLASS - 1;

/// Finds a word's number and its class.
///
/// Short words have a table of their own that compares no strings. On CommandTalk's words, a
/// look-up in an `fst::Map` measured six times as long as all that `filter` does for a word.
#[derive(Debug)]
pub(crate) struct Lexicon {
    words: Names,
    classes: Vec<u32>,
    /// The table of short words, which is open-addressed. The key of a free slot is zero.
    slots: Vec<Slot>,
    /// The composed spellings of the words that are not in Unicode's composed form.
    composed: Vec<(String, u32)>,
    /// The word that any unknown one is taken for.
    pub wildcard: Option<u32>,
    /// Whether an unknown word is tried in lower case.
    ignores_case: bool,
    /// Whether a word may be missing only because it has not been met yet.
    is_growing: bool,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    key: [u64; 2],
    class: u32,
    word: u32,
}

/// The table of short words, in a form that a loop can keep in registers.
#[derive(Clone, Copy)]
pub(super) struct ShortWords<'a> {
    slots: &'a [Slot],
    shift: u32,
}

impl Lexicon {
    pub fn new(words: Names, classes: Vec<u32>, wildcard: Option<u32>, ignores_case: bool) -> Self {
        let mut composed: Vec<(String, u32)> = words
            .iter()
            .zip(0..)
            .filter(|(word, _)| !is_nfc(word))
            .map(|(word, id)| (word.nfc().collect(), id))
            .collect();
        composed.sort();
        let mut lexicon =
            Self { words, classes, slots: Vec::new(), composed, wildcard, ignores_case, is_growing: false };
        lexicon.fill_slots();
        lexicon
    }

    /// An empty one, to which words are [added](Self::add) as they are met.
    pub fn growing() -> Self {
        Self { is_growing: true, ..Self::new(Names::default(), Vec::new(), None, false) }
    }

    /// Adds a new word. With [`NO_CLASS`] the scanner leaves it to the caller.
    pub fn add(&mut self, word: &str, class: u32) {
        let (number, _) = self.words.insert(word);
        self.classes.push(class);
        if self.slots.len() == self.wanted_slots() { self.add_slot(number) } else { self.fill_slots() }
    }

    /// A collision costs a mispredicted branch, and free slots cost nothing until the table is large.
    fn wanted_slots(&self) -> usize {
        (16 * self.words.len()).clamp(16, 1 << 15).max(2 * self.words.len()).next_power_of_two()
    }

    fn fill_slots(&mut self) {
        self.slots = vec![Slot { key: [0; 2], class: NO_CLASS, word: 0 }; self.wanted_slots()];
        (0..self.words.len() as u32).for_each(|word| self.add_slot(word));
    }

    fn add_slot(&mut self, word: u32) {
        let (text, class) = (self.words.get(word).as_bytes(), self.class(word));
        // The scanner stops at every byte up to the space, so no key has a zero byte inside.
        if class != NO_CLASS && (1..SHORT).contains(&text.len()) && text.iter().all(|&byte| byte > b' ') {
            let key = halves(window_at(text, 0));
            let mut at = first_slot(key, self.short_words().shift);
            while self.slots[at].key[0] != 0 {
                at = (at + 1) & (self.slots.len() - 1);
            }
            self.slots[at] = Slot { key, class, word };
        }
    }

    pub fn bytes(&self) -> usize {
        self.words.bytes() + size_of_val(&self.classes[..]) + size_of_val(&self.slots[..])
    }

    pub fn words(&self) -> &Names {
        &self.words
    }

    /// A word's number, or else the wildcard's. Accents match whether they are composed or not.
    pub fn find(&self, word: &str) -> Option<u32> {
        let in_lower_case = || self.ignores_case.then(|| self.find_known(&word.to_lowercase()))?;
        self.find_known(word).or_else(in_lower_case).or(self.wildcard)
    }

    /// Looks up the words of a sentence, up to an unknown one.
    #[inline]
    pub fn divide(&self, sentence: &str, division: &mut Division) {
        division.clear();
        let (bytes, short_words, mut start) = (sentence.as_bytes(), self.short_words(), 0);
        while start < bytes.len() {
            let window = window_at(bytes, start);
            let length = gaps(&window).trailing_zeros() as usize;
            let (slot, mut end) = (short_words.slot(&window, length), start + length);
            if slot.class != NO_CLASS && bytes.get(end).is_none_or(|&after| after == b' ') {
                division.push(Some(slot.word), start..end);
            } else {
                end = memchr::memchr(b' ', &bytes[start..]).map_or(bytes.len(), |length| start + length);
                if !self.divide_slowly(sentence, &sentence[start..end], division) {
                    return;
                }
            }
            start = end + 1;
        }
    }

    /// Adds the words of a part of a sentence, in any spelling and between any kind of space. Says whether all are known.
    #[cold]
    fn divide_slowly(&self, sentence: &str, part: &str, division: &mut Division) -> bool {
        text::words(part).all(|word| {
            division.push(self.find(word), text::place_in(sentence, word));
            !division.has_unknown_word()
        })
    }

    /// Whether a word that is not here in this spelling cannot be here in another, nor stand for the wildcard.
    pub(super) fn surely_lacks(&self, word: &[u8]) -> bool {
        let may_be_respelt = !word.is_ascii() || (self.ignores_case && word.iter().any(u8::is_ascii_uppercase));
        !(self.is_growing || self.wildcard.is_some() || may_be_respelt)
    }

    fn find_known(&self, word: &str) -> Option<u32> {
        self.words.find(word).or_else(|| {
            if word.is_ascii() {
                return None;
            }
            let word: String = word.nfc().collect();
            let respelt = self.composed.binary_search_by(|(other, _)| other.cmp(&word));
            self.words.find(&word).or_else(|| Some(self.composed[respelt.ok()?].1))
        })
    }

    pub fn class(&self, word: u32) -> u32 {
        self.classes[word as usize]
    }

    pub(super) fn class_of_bytes(&self, word: &[u8]) -> Option<u32> {
        self.words.find_bytes(word).map(|word| self.class(word)).filter(|&class| class != NO_CLASS)
    }

    #[inline(always)]
    pub(super) fn short_words(&self) -> ShortWords<'_> {
        ShortWords { slots: &self.slots, shift: 64 - self.slots.len().trailing_zeros() }
    }
}

impl<'a> ShortWords<'a> {
    /// The class of the word in the first bytes of the window, or [`NO_CLASS`] unless it is short and known.
    #[inline(always)]
    pub fn class(self, window: &[u8; SHORT], length: usize) -> u32 {
        self.slot(window, length).class
    }

    /// The slot of that word, or else a free one.
    #[inline(always)]
    fn slot(self, window: &[u8; SHORT], length: usize) -> &'a Slot {
        let ([low, high], mask) = (halves(*window), MASKS[length.min(SHORT)]);
        let key = [low & mask[0], high & mask[1]];
        let mut at = first_slot(key, self.shift);
        loop {
            let slot = &self.slots[at];
            if (slot.key[0] ^ key[0]) | (slot.key[1] ^ key[1]) == 0 || slot.class == NO_CLASS {
                return slot;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }
}

/// For each length, the bits of that many bytes. A longer word becomes the empty one.
const MASKS: [[u64; 2]; SHORT + 1] = {
    let mut masks = [[0; 2]; SHORT + 1];
    let mut length = 1;
    while length < SHORT {
        let mask = (1u128 << (8 * length)) - 1;
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

/// The bytes of a text from `start` on, with zeros past its end.
#[inline(always)]
fn window_at(text: &[u8], start: usize) -> [u8; SHORT] {
    match (text[start..].first_chunk(), text.last_chunk()) {
        (Some(&window), _) => window,
        (None, Some(&last)) => (u128::from_le_bytes(last) >> (8 * (start + SHORT - text.len()))).to_le_bytes(),
        (None, None) => std::array::from_fn(|at| text.get(start + at).copied().unwrap_or(0)),
    }
}

#[inline]
fn halves(word: [u8; SHORT]) -> [u64; 2] {
    std::array::from_fn(|half| u64::from_le_bytes(word.as_chunks().0[half]))
}

#[inline]
fn first_slot(key: [u64; 2], shift: u32) -> usize {
    let mixed = u128::from(key[0] ^ 0x243F_6A88_85A3_08D3) * u128::from(key[1] ^ 0x9E37_79B9_7F4A_7C15);
    ((mixed as u64 ^ (mixed >> 64) as u64) >> shift) as usize
}
