//! Remembering how the tokens of typed text are read.
//!
//! A token such as `Lights,` is looked for among the spellings once. After that it is an entry in a lexicon of its own,
//! with the class of the word that it stands for, so the [scanner](crate::automata::scan) reads it at full speed.

use std::ops::Range;

use crate::approx::Verdict;
use crate::automata::division::Division;
use crate::automata::lexicon::{Lexicon, NO_CLASS, UNKNOWN_CLASS};
use crate::support::Names;

/// The table takes one part in so many of a cache. When it is full, it starts afresh.
const CACHE_PARTS: usize = 16;

/// A longer token is not likely to come again.
pub(super) const LONGEST_TOKEN: usize = 200;

/// What a token stands for.
#[derive(Clone)]
pub(super) enum Reading {
    /// A word, which may be unknown, and the bytes of the token that spell it.
    Word(Option<u32>, Range<usize>),
    /// Nothing: it is all punctuation.
    Nothing,
    /// It has several words or several readings, and needs a search. The likeliest reading may be this one word.
    Other(Option<u32>),
}

impl Reading {
    /// That of a token with this best division, which may be its only one.
    pub fn of(division: &Division, is_only: bool) -> Self {
        match (&division.places[..], is_only) {
            ([], true) => Self::Nothing,
            ([place], true) => Self::Word(division.words.first().copied(), place.clone()),
            ([_], false) => Self::Other(division.words.first().copied()),
            _ => Self::Other(None),
        }
    }
}

pub(super) struct Tokens {
    pub lexicon: Lexicon,
    readings: Vec<Reading>,
    /// The tokens that have several readings, of which the lexicon has one.
    guessed: Names,
}

impl Default for Tokens {
    fn default() -> Self {
        Self { lexicon: Lexicon::growing(), readings: Vec::new(), guessed: Names::default() }
    }
}

impl Tokens {
    #[inline]
    pub fn get(&self, token: &str) -> Option<Reading> {
        self.lexicon.words().find(token).map(|number| self.readings[number as usize].clone())
    }

    /// Whether the scanner's verdict on a line holds. It tries only one reading of each token, so a rejection does not
    /// if it has passed a token with others.
    #[inline]
    pub fn confirms(&self, line: &[u8], verdict: Verdict) -> bool {
        let passed = match verdict {
            Verdict::Accepted => 0,
            Verdict::UnknownWord(words) | Verdict::Incomplete(words) => words,
            Verdict::UnexpectedWord(words) => words + 1,
        };
        let tokens = line.split(|&byte| byte <= b' ').filter(|token| !token.is_empty());
        self.guessed.len() == 0 || tokens.take(passed).all(|token| self.guessed.find_bytes(token).is_none())
    }

    /// Adds a new token. `words` is the machine's lexicon.
    pub fn insert(&mut self, token: &str, reading: Reading, words: &Lexicon, cache_bytes: usize) {
        if self.lexicon.bytes() + self.guessed.bytes() + size_of_val(&self.readings[..]) > cache_bytes / CACHE_PARTS {
            *self = Self::default();
        }
        let class = match reading {
            Reading::Word(Some(word), _) | Reading::Other(Some(word)) => words.class(word),
            Reading::Word(None, _) => UNKNOWN_CLASS,
            Reading::Nothing | Reading::Other(None) => NO_CLASS,
        };
        if let Reading::Other(Some(_)) = reading {
            self.guessed.insert(token);
        }
        self.lexicon.add(token, class);
        self.readings.push(reading);
    }
}
