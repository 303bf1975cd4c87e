//! Answering a row of words that a search has found, and no person has written.
//!
//! In a script without spaces, the words do not say where a template has one. So ways to join them are tried, and each
//! failure says how far the last one got.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Answer, Reason, Recognizer};
use crate::Result;
use crate::templates::are_apart;

/// A sentence that no way of joining matches, as when it lacks a keyword, is given up after so many for each of its words.
const TRIES_PER_WORD: usize = 16;

impl Recognizer {
    /// The answer to these words, with spaces between them wherever the grammar has them.
    pub(in crate::pipeline) fn answer_words(&self, words: &[&str]) -> Result<Answer> {
        let is_open = |gap: &usize| self.templates().is_some() && are_apart(words[gap - 1], words[*gap]);
        let open_gaps = Vec::from_iter((1..words.len()).filter(is_open));
        // A way is the sorted list of the gaps that have no space. The one that got furthest is varied first.
        let mut ways = BinaryHeap::from([(usize::MAX, open_gaps.clone()), (usize::MAX, Vec::new())]);
        let (mut tried, mut first) = (FxHashSet::default(), None);
        while let Some((_, closed)) = ways.pop().filter(|_| tried.len() <= TRIES_PER_WORD * words.len()) {
            if !tried.insert(closed.clone()) {
                continue;
            }
            let spaced = |at: usize| [if at == 0 || closed.binary_search(&at).is_ok() { "" } else { " " }, words[at]];
            let text = String::from_iter((0..words.len()).flat_map(spaced));
            let answer = self.exact_answer(&text)?;
            if answer.rejection.as_ref().is_none_or(|it| it.reason == Reason::Context) {
                return Ok(answer);
            }
            first.get_or_insert(answer);
            let (letters_read, mut letters) = (self.letters_read(&text)?, 0);
            for (gap, word) in (1..).zip(words) {
                letters += word.chars().count();
                if letters <= letters_read && open_gaps.binary_search(&gap).is_ok() {
                    let mut varied = closed.clone();
                    match varied.binary_search(&gap) {
                        Ok(at) => _ = varied.remove(at),
                        Err(at) => varied.insert(at, gap),
                    }
                    ways.push((letters_read + letters, varied));
                }
            }
        }
        Ok(first.expect("one way was tried"))
    }
}
