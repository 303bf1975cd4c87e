//! Answering a line with the meaning of the sentence that is nearest to it: what `lcfst apply --max-edits` prints.

use std::ops::Range;

use super::{Answer, Reason, Recognizer};
use crate::Result;
use crate::search::Correction;

/// Where a word of the corrected sentence lies in that and in the line, in characters.
struct Aligned {
    corrected: Range<usize>,
    given: Range<usize>,
}

impl Recognizer {
    /// The same recognizer, which also accepts a line that is at most so many words away from a sentence. Each word that
    /// is inserted, deleted or replaced counts as one. The fewest such edits win, then the fewest changed letters, and
    /// then the least cost. It shares the caches, and does not change a [cursor](Self::cursor).
    ///
    /// An answer then has the [corrected](Answer::corrected) sentence, with its cost and meaning. Its offsets are still
    /// those of the line.
    ///
    /// ```
    /// let source = lcfst::pipeline::Source::from_text("S -> 'open' 'the' N \n N -> 'door' | 'window'")?;
    /// let answer = source.recognizer()?.with_max_edits(2)?.answer("open widow")?;
    /// assert_eq!((answer.edits, answer.corrected.as_deref()), (Some(2), Some("open the window")));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn with_max_edits(&self, max_edits: u32) -> Result<Self> {
        // Templates that have no machine of their words fail now, and not at each line.
        self.machine()?;
        Ok(Self { max_edits: Some(max_edits), ..self.clone() })
    }

    pub(super) fn nearest_answer(&self, line: &str, max_edits: u32) -> Result<Answer> {
        let exact = self.exact_answer(line)?;
        match exact.rejection.as_ref().map(|it| it.reason) {
            None => return Ok(Answer { edits: Some(0), corrected: Some(self.as_sentence(line)?), ..exact }),
            // The line is right, and another command must not be made of it.
            Some(Reason::Context) => return Ok(exact),
            Some(_) => {}
        }
        let (mut best, mut max_edits) = (None, max_edits);
        let without_skip_words = self.templates().and_then(|templates| templates.with_blanks_for_skip_words(line));
        for text in [line].into_iter().chain(without_skip_words.as_deref()) {
            if let Some(correction) = self.with_machine_worker(|worker| worker.correct(text, max_edits))? {
                (max_edits, best) = (correction.edits, Some((correction, text)));
            }
        }
        let Some((Correction { edits, words }, text)) = best else { return Ok(exact) };
        let mut answer = self.answer_words(&Vec::from_iter(words.iter().map(|(word, _)| word.as_str())))?;
        if !answer.accepted {
            return Ok(exact);
        }
        let aligned = align(&words, &answer.sentence, text);
        move_offsets(&mut answer, &aligned, line);
        let corrected = std::mem::replace(&mut answer.sentence, line.to_owned());
        Ok(Answer { edits: Some(edits), corrected: Some(corrected), ..answer })
    }

    /// A line that is accepted, in the machine's own words. Templates have no other words than the line's.
    fn as_sentence(&self, line: &str) -> Result<String> {
        match self.templates() {
            Some(_) => Ok(line.to_owned()),
            None => self.with_machine_worker(|worker| worker.plain_sentence(line)),
        }
    }
}

/// `corrected` has these words with at most one space between each two, and their bytes are those of `given`.
fn align(words: &[(String, Range<usize>)], mut corrected: &str, given: &str) -> Vec<Aligned> {
    let starts = Vec::from_iter(given.char_indices().map(|(byte, _)| byte));
    let (character, mut end) = (|byte: usize| starts.partition_point(|&start| start < byte), 0);
    let aligned = |(word, bytes): &(String, Range<usize>)| {
        let spaces = usize::from(corrected.starts_with(' '));
        let start = end + spaces;
        (corrected, end) = (&corrected[spaces + word.len()..], start + word.chars().count());
        Aligned { corrected: start..end, given: character(bytes.start)..character(bytes.end) }
    };
    words.iter().map(aligned).collect()
}

/// Makes each span and capture that of the line's own words.
fn move_offsets(answer: &mut Answer, words: &[Aligned], line: &str) {
    let characters = Vec::from_iter(line.chars());
    let spans = answer.spans.iter_mut().flatten().map(|it| (&mut it.start, &mut it.end, &mut it.text));
    let captures = answer.captures.iter_mut().flatten().map(|it| (&mut it.start, &mut it.end, &mut it.text));
    for (start, end, text) in spans.chain(captures) {
        let later = &words[words.partition_point(|word| word.corrected.end <= *start)..];
        let inside = &later[..later.partition_point(|word| word.corrected.start < *end)];
        let mut given = inside.iter().map(|word| &word.given).filter(|given| !given.is_empty());
        (*start, *end) = match given.next() {
            Some(first) => (first.start, given.next_back().unwrap_or(first).end),
            None => {
                let at = later.first().map(|next| next.given.start).or(words.last().map(|last| last.given.end));
                (at.unwrap_or(0), at.unwrap_or(0))
            }
        };
        *text = String::from_iter(&characters[*start..*end]);
    }
}
