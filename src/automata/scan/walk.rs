//! Reading one line, word by word.
//!
//! A walk stops at the first word that fails, and skips to the line's end. So it is the faster way where most lines are
//! rejected, and the only one that can say where and why.

use super::{Input, Line, SHORT, Verdict, gaps};
use crate::automata::lexicon::{NO_CLASS, UNKNOWN_CLASS};

impl Input<'_> {
    /// The line that starts here, and whether it is plain enough for a sweep. Other encodings, spellings
    /// and kinds of space leave it undecided.
    pub(super) fn walk(&self, mut at: usize) -> (Line, bool) {
        let (mut state, mut words, mut is_plain) = (self.start, 0, true);
        let short_words = self.lexicon.short_words();
        loop {
            let rest = &self.text[at..];
            let short = rest.first_chunk().map(|it| (it, gaps(it).trailing_zeros() as usize)).filter(|it| it.1 < SHORT);
            let (length, class) = match short {
                Some((window, length)) => {
                    (length, Some(short_words.class(window, length)).filter(|&it| it != NO_CLASS))
                }
                None => self.long_word(rest),
            };
            let (end, after) = (at + length, rest.get(length).copied().unwrap_or(b'\n'));
            let stop = |verdict| ((self.line_end(end), verdict), false);
            match class.map(|class| self.transitions.get(state, class)) {
                _ if after != b' ' && !(b'\t'..=b'\r').contains(&after) => return stop(None),
                Some(Some(next)) if !next.is_dead() => (state, words) = (next, words + 1),
                Some(None) if class == Some(UNKNOWN_CLASS) => return stop(Some(Verdict::UnknownWord(words))),
                Some(dead) => return stop(dead.map(|_| Verdict::UnexpectedWord(words))),
                None if length == 0 => is_plain = false,
                None => {
                    let is_unknown = self.lexicon.surely_lacks(&rest[..length]);
                    return stop(is_unknown.then_some(Verdict::UnknownWord(words)));
                }
            }
            if after != b' ' {
                if after == b'\n' {
                    return ((end, Some(Verdict::at_end(state, words))), is_plain);
                }
                is_plain = false;
            }
            at = end + 1;
        }
    }

    /// The length and class of a word that is long, or near the end of the text.
    #[cold]
    fn long_word(&self, rest: &[u8]) -> (usize, Option<u32>) {
        let word = &rest[..rest.iter().position(|&byte| byte <= b' ').unwrap_or(rest.len())];
        (word.len(), self.lexicon.class_of_bytes(word).filter(|_| !word.is_empty()))
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text[from..]).map_or(self.text.len(), |offset| from + offset)
    }
}
