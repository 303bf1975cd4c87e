//! A line as it is matched: with plain spaces, without punctuation around words, and with or without its skip words.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::letters::{fold, is_cjk, is_in_word, is_punctuation, is_space};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Letter {
    pub written: char,
    pub folded: char,
    /// The characters of the line that it was made from.
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Text {
    pub letters: Vec<Letter>,
}

/// The text with composed accents, straight apostrophes, and one plain space for each run of white space.
pub(crate) fn with_plain_spaces(given: &str) -> String {
    let mut text = Text::default();
    text.read(given);
    text.written(..)
}

/// The same, and without the punctuation that a line would lose.
pub(crate) fn without_punctuation(given: &str) -> String {
    let mut text = Text::default();
    text.read(given);
    text.remove_punctuation();
    text.written(..)
}

/// Whether a line can have these words once it has lost its punctuation.
pub(super) fn can_match(words: &str) -> bool {
    let within_line = || format!("x {words} x");
    !words.contains(is_punctuation) || without_punctuation(&within_line()) == with_plain_spaces(&within_line())
}

impl Text {
    /// Replaces this text by a line [with plain spaces](with_plain_spaces).
    pub fn read(&mut self, line: &str) {
        self.letters.clear();
        if line.is_ascii() || is_nfc_quick(line.chars()) == IsNormalized::Yes {
            return (0..).zip(line.chars()).for_each(|(at, c)| self.push(c, at, at + 1));
        }
        // Each run that composes by itself keeps its own place. Korean letters compose although they are no accents.
        let (characters, mut start) = (Vec::from_iter(line.chars()), 0);
        let may_compose = |c| canonical_combining_class(c) != 0 || is_nfc_quick([c].into_iter()) == IsNormalized::Maybe;
        for run in characters.chunk_by(|_, &next| may_compose(next)) {
            let end = start + run.len() as u32;
            run.iter().copied().nfc().for_each(|c| self.push(c, start, end));
            start = end;
        }
    }

    #[inline]
    fn push(&mut self, c: char, start: u32, end: u32) {
        let written = match c {
            '’' => '\'',
            _ if is_space(c) && self.letters.last().is_some_and(|last| last.written == ' ') => return,
            _ if is_space(c) => ' ',
            _ => c,
        };
        self.letters.push(Letter { written, folded: fold(written), start, end });
    }

    pub fn written(&self, places: impl std::slice::SliceIndex<[Letter], Output = [Letter]>) -> String {
        self.letters[places].iter().map(|letter| letter.written).collect()
    }

    pub fn reads_like(&self, other: &Self) -> bool {
        self.letters.iter().map(|it| it.written).eq(other.letters.iter().map(|it| it.written))
    }

    /// Removes punctuation at the ends of words. It stays inside them, as in `1.5`, and behind initials, as in `a.c.`.
    pub fn remove_punctuation(&mut self) {
        let is_mark = |letter: &&Letter| is_punctuation(letter.written);
        let leading = self.letters.iter().take_while(is_mark).count();
        self.letters.drain(..leading);
        if !self.ends_with_initials() {
            self.letters.truncate(self.letters.len() - self.letters.iter().rev().take_while(is_mark).count());
        }
        if !self.letters.iter().any(|letter| is_mark(&letter)) {
            return;
        }
        self.remove_runs(is_punctuation, false, true);
        self.remove_runs(|c| c != '.' && is_punctuation(c), true, false);
        self.remove_where(|text, at| {
            text.is(at, '.') && text.is_in_word(at + 1) == Some(false) && !text.follows_initials(at)
        });
        self.remove_runs(is_punctuation, false, false);
    }

    /// Removes as much of each run of marks as has a word's letter before it or not, and one behind it or not.
    /// Where the neighbour should be no letter, the run's own first or last mark can be that neighbour.
    fn remove_runs(&mut self, is_mark: fn(char) -> bool, word_before: bool, word_after: bool) {
        let (mut is_removed, mut start) = (vec![false; self.letters.len()], 0usize);
        for run in self.letters.chunk_by(|one, other| is_mark(one.written) && is_mark(other.written)) {
            let end = start + run.len();
            let fits = |at: usize, wanted| self.is_in_word(at) == Some(wanted);
            let first = (start..end.min(start + 2)).find(|&at| fits(at.wrapping_sub(1), word_before));
            let last = [end, end - 1].into_iter().find(|&at| fits(at, word_after));
            if let Some((first, last)) = first.zip(last).filter(|(first, last)| first < last && is_mark(run[0].written))
            {
                is_removed[first..last].fill(true);
            }
            start = end;
        }
        self.remove_where(|_, at| is_removed[at]);
    }

    fn remove_where(&mut self, is_removed: impl Fn(&Self, usize) -> bool) {
        let kept = (0..self.letters.len()).filter(|&at| !is_removed(self, at));
        self.letters = kept.map(|at| self.letters[at]).collect();
    }

    fn is(&self, at: usize, c: char) -> bool {
        self.letters.get(at).is_some_and(|letter| letter.written == c)
    }

    /// `None` outside the text.
    #[inline]
    pub fn is_in_word(&self, at: usize) -> Option<bool> {
        self.letters.get(at).map(|letter| is_in_word(letter.written))
    }

    /// Whether a letter, a period and a letter come before this place.
    fn follows_initials(&self, at: usize) -> bool {
        at >= 3 && self.is(at - 2, '.') && [at - 1, at - 3].iter().all(|&at| self.is_in_word(at) == Some(true))
    }

    fn ends_with_initials(&self) -> bool {
        let last = self.letters.len().wrapping_sub(1);
        self.is(last, '.') && self.follows_initials(last) && self.is_in_word(last.wrapping_sub(4)) != Some(true)
    }

    /// Leaves one space between words, and none at the ends.
    pub fn tidy_spaces(&mut self) {
        self.letters.dedup_by(|one, other| one.written == ' ' && other.written == ' ');
        self.trim();
    }

    pub fn trim(&mut self) {
        let is_blank = |letter: &&Letter| letter.written == ' ';
        self.letters.truncate(self.letters.len() - self.letters.iter().rev().take_while(is_blank).count());
        self.letters.drain(..self.letters.iter().take_while(is_blank).count());
    }

    pub fn remove_spaces_within_cjk(&mut self) {
        if self.letters.iter().any(|letter| letter.written == ' ') {
            let runs = Vec::from_iter(self.letters.chunk_by(|one, other| one.written == ' ' && other.written == ' '));
            let is_cjk_at = |at: usize| runs.get(at).is_some_and(|run| is_cjk(run[0].written));
            let is_kept =
                |&at: &usize| runs[at][0].written != ' ' || !is_cjk_at(at.wrapping_sub(1)) || !is_cjk_at(at + 1);
            self.letters = (0..runs.len()).filter(is_kept).flat_map(|at| runs[at]).copied().collect();
        }
    }

    /// Adds the space that ends the last word.
    pub fn end_with_space(&mut self) {
        let end = self.letters.last().map_or(0, |last| last.end);
        self.letters.push(Letter { written: ' ', folded: ' ', start: end, end });
    }
}

/// The phrases that a line may have anywhere, such as `please`.
#[derive(Debug)]
pub(super) struct SkipWords {
    /// Folded, and the longest first.
    phrases: Vec<Vec<char>>,
    /// A bit for each phrase's first letter, which rules out most places at once.
    first_letters: u128,
    are_whole_words: bool,
}

impl SkipWords {
    pub fn new(phrases: &[String], are_whole_words: bool) -> Self {
        let mut phrases = Vec::from_iter(phrases.iter().map(|it| Vec::from_iter(it.trim().chars().map(fold))));
        phrases.retain(|phrase| !phrase.is_empty());
        phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        let first_letters = phrases.iter().fold(0, |bits, phrase| bits | bit_of(phrase[0]));
        Self { phrases, first_letters, are_whole_words }
    }

    /// Whether removing them could change this text. That tidies its spaces too.
    pub fn can_change(&self, text: &Text) -> bool {
        let has_two_spaces = || text.letters.windows(2).any(|two| two[0].written == ' ' && two[1].written == ' ');
        !self.phrases.is_empty()
            && ((0..text.letters.len()).any(|at| self.lengths_at(text, at).next().is_some()) || has_two_spaces())
    }

    pub fn remove_all(&self, text: &mut Text) {
        let (mut kept, mut at) = (Vec::with_capacity(text.letters.len() + 1), 0);
        while let Some(&letter) = text.letters.get(at) {
            let length = self.lengths_at(text, at).next();
            if length.is_none() || self.are_whole_words {
                kept.push(if length.is_none() { letter } else { Letter { written: ' ', folded: ' ', ..letter } });
            }
            at += length.unwrap_or(1);
        }
        text.letters = kept;
        self.tidy(text);
    }

    pub fn remove_leading(&self, text: &mut Text) {
        self.tidy(text);
        let mut start = 0;
        while let Some(length) = self.lengths_at(text, start).next() {
            start += length + usize::from(self.are_whole_words && text.is(start + length, ' '));
        }
        text.letters.drain(..start);
    }

    pub fn remove_trailing(&self, text: &mut Text) {
        self.tidy(text);
        let start_of_last = |text: &Text| {
            let mut starts = self.phrases.iter().filter_map(|phrase| text.letters.len().checked_sub(phrase.len()));
            starts.find(|&at| self.lengths_at(text, at).any(|length| at + length == text.letters.len()))
        };
        while let Some(start) = start_of_last(text) {
            text.letters.truncate(start - usize::from(self.are_whole_words && text.is(start.wrapping_sub(1), ' ')));
        }
    }

    fn tidy(&self, text: &mut Text) {
        if self.are_whole_words {
            text.tidy_spaces();
        }
    }

    /// The lengths of those that start at this place.
    #[inline]
    fn lengths_at<'s>(&'s self, text: &'s Text, at: usize) -> impl Iterator<Item = usize> + 's {
        let is_apart = move |at| !self.are_whole_words || text.is_in_word(at) != Some(true);
        let may_begin = text.letters.get(at).is_some_and(|letter| self.first_letters & bit_of(letter.folded) != 0);
        let phrases = if may_begin && is_apart(at.wrapping_sub(1)) { &self.phrases[..] } else { &[] };
        let is_there = move |phrase: &&Vec<char>| {
            let letters = text.letters.get(at..at + phrase.len());
            letters.is_some_and(|it| it.iter().zip(*phrase).all(|(it, &c)| it.folded == c))
                && is_apart(at + phrase.len())
        };
        phrases.iter().filter(is_there).map(Vec::len)
    }
}

fn bit_of(c: char) -> u128 {
    1 << (u32::from(c) % u128::BITS)
}
