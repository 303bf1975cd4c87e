//! What counts as the same letter, and as punctuation that may be ignored.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::Writing;

/// Between two letters, one of these is a part of the word, as in `john's`, `e-mail` or `a.m`.
const WITHIN_WORDS: [char; 9] = ['\'', '-', '_', '.', ':', '·', '/', '@', '&'];

/// A character with its accents. No word ends inside one.
#[derive(Clone, Copy)]
pub(super) struct Letter {
    /// Where it ends in the text, and where its key does.
    pub end: usize,
    key_end: usize,
    first: char,
    /// Whether typed text may ignore it.
    pub is_punctuation: bool,
}

impl Letter {
    /// Whether it belongs to the letter before it, as an Indic vowel sign does. A word may still be just such a sign.
    pub fn is_mark(self) -> bool {
        is_combining_mark(self.first)
    }
}

/// The letters of a *token*, which is a run of characters between white space. Its memory is kept for the next.
#[derive(Default)]
pub(super) struct Letters {
    pub letters: Vec<Letter>,
    /// The token in the form that is compared: decomposed, and without what is ignored of each letter.
    pub key: String,
}

impl Letters {
    pub fn read(&mut self, token: &str, writing: Writing, ignores_case: bool) {
        self.letters.clear();
        self.key.clear();
        let mut characters = token.char_indices().peekable();
        while let Some((start, character)) = characters.next() {
            while characters.next_if(|&(_, next)| !next.is_ascii() && canonical_combining_class(next) != 0).is_some() {}
            let end = characters.peek().map_or(token.len(), |&(end, _)| end);
            let first = if writing.is_typed { plain(character) } else { character };
            match (end - start, ignores_case) {
                (1, true) => self.key.push(first.to_ascii_lowercase()),
                (1, false) => self.key.push(first),
                _ => {
                    let accents = token[start..end].chars().skip(1);
                    [first].into_iter().chain(accents).nfd().for_each(|part| self.push_key(part, ignores_case));
                }
            }
            let is_punctuation = writing.is_typed && is_punctuation(first);
            self.letters.push(Letter { end, key_end: self.key.len(), first, is_punctuation });
        }
        self.keep_punctuation_within_words(writing);
    }

    /// The way through upper case makes `ß` and `ss` equal, and both Greek sigmas. Turkish `İ` loses its dot.
    fn push_key(&mut self, part: char, ignores_case: bool) {
        if !ignores_case {
            self.key.push(part);
        } else if part != '\u{307}' || !self.key.ends_with('i') {
            self.key.extend(part.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase));
        }
    }

    /// Ignoring the sign in `-5`, `.5` or `1,5` would change a number.
    fn keep_punctuation_within_words(&mut self, writing: Writing) {
        for at in 0..self.letters.len() {
            let Letter { first, is_punctuation: true, .. } = self.letters[at] else { continue };
            let (before, after) = (at.checked_sub(1).map(|at| self.letters[at]), self.letters.get(at + 1).copied());
            let [follows_digit, precedes_digit] = [before, after].map(|it| it.is_some_and(|it| it.first.is_numeric()));
            let [follows_word, precedes_word] = [before, after].map(|it| it.is_some_and(|it| !it.is_punctuation));
            let is_sign = matches!(first, '-' | '–') || (first == '.' && before.is_none_or(|it| it.first != '.'));
            let is_in_number = precedes_digit && (follows_digit || is_sign);
            let is_in_word = follows_word && precedes_word && !writing.is_unspaced && WITHIN_WORDS.contains(&first);
            self.letters[at].is_punctuation = !is_in_number && !is_in_word;
        }
    }

    /// Where a letter begins in the token. One past the last is the token's end.
    pub fn start(&self, letter: usize) -> usize {
        letter.checked_sub(1).map_or(0, |before| self.letters[before].end)
    }

    pub fn key_of(&self, letter: usize) -> &[u8] {
        let start = letter.checked_sub(1).map_or(0, |before| self.letters[before].key_end);
        &self.key.as_bytes()[start..self.letters[letter].key_end]
    }
}

/// A text's key as typed text has it: decomposed, with plain quotes, and perhaps without case.
pub(crate) fn compared(text: &str, ignores_case: bool) -> String {
    let mut letters = Letters::default();
    letters.read(text, Writing { is_typed: true, is_unspaced: false }, ignores_case);
    letters.key
}

/// The ASCII sign for a curly quote, another hyphen, or a full-width form.
fn plain(character: char) -> char {
    match character {
        '｀' | '‘' | '’' | '‚' | '‛' | 'ʼ' | '`' | '´' => '\'',
        '“' | '”' | '„' | '‟' => '"',
        '‐' | '‑' | '−' => '-',
        '！'..='～' => char::from((u32::from(character) - u32::from('！')) as u8 + b'!'),
        other => other,
    }
}

fn is_punctuation(character: char) -> bool {
    !character.is_ascii_alphanumeric() && character.general_category_group() == GeneralCategoryGroup::Punctuation
}
