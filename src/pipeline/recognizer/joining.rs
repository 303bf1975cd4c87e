//! Answering a row of words that a search has found, and no person has written.
//!
//! In a script without spaces, the words do not say where a template has one. So ways to join them are tried, and each
//! failure says how far the last one got.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Answer, Reason, Recognizer};
use crate::Result;
use crate::templates::are_apart;

/// A sentence that no way of joining matches, as when it lacks a keyword, is given up after so many.
const MOST_TRIES: usize = 200;

/// A wrong space stops a match soon, so only so many gaps before the failure are varied.
const VARIED_GAPS: usize = 6;

impl Recognizer {
    /// The answer to these words, with spaces between them wherever the grammar has them.
    pub(in crate::pipeline) fn answer_words(&self, words: &[&str]) -> Result<Answer> {
        let is_open = |gap: &usize| self.templates().is_some() && are_apart(words[gap - 1], words[*gap]);
        let open_gaps = Vec::from_iter((1..words.len()).filter(is_open));
        let with_letters =
            |letters: &mut usize, word: &&str| Some(std::mem::replace(letters, *letters + word.chars().count()));
        let letters_before = Vec::from_iter(words.iter().scan(0, with_letters));
        // A way is the sorted list of the gaps that have no space. The one that got furthest is varied first.
        let mut ways = BinaryHeap::from([(usize::MAX, open_gaps.clone()), (usize::MAX, Vec::new())]);
        let (mut tried, mut first) = (FxHashSet::default(), None);
        while let Some((_, closed)) = ways.pop().filter(|_| tried.len() < MOST_TRIES) {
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
            let letters_read = self.letters_read(&text)?;
            for &gap in open_gaps.iter().rev().filter(|&&gap| letters_before[gap] <= letters_read).take(VARIED_GAPS) {
                let mut varied = closed.clone();
                match varied.binary_search(&gap) {
                    Ok(at) => _ = varied.remove(at),
                    Err(at) => varied.insert(at, gap),
                }
                ways.push((letters_read + letters_before[gap], varied));
            }
        }
        Ok(first.expect("one way was tried"))
    }
}
