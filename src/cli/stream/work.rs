//! Answering one block of lines.

use std::borrow::Cow;
use std::path::Path;

use crate::cli::advice;
use crate::formats::text;
use crate::pipeline::Bound;
use crate::{Error, ErrorKind};

/// What has come of a block of lines so far.
#[derive(Default)]
pub struct Answers {
    pub text: Vec<u8>,
    /// The lines that are done.
    pub lines: u64,
    /// Those of them that the command counts.
    pub selected: u64,
}

type Answer<'w> = dyn Fn(&[u8], &mut Answers) -> crate::Result<()> + Sync + 'w;

/// How a command answers lines.
pub struct Work<'w> {
    /// That of the machine, for advice on a line that fails.
    pub bound: Option<Bound>,
    /// Answers the lines of a block, up to one that it cannot.
    pub answer: &'w Answer<'w>,
    /// What is printed for such a line, given its text and the cause.
    pub failed_line: &'w (dyn Fn(&str, &str) -> String + Sync),
}

/// What has come of a block of lines.
pub(super) struct Job<'p> {
    pub file: &'p Path,
    /// Whether it is the file's first.
    pub first: bool,
    pub answers: Answers,
    /// Each error, with the lines of the block that came before it.
    pub errors: Vec<(u64, Error)>,
}

/// Whether an error is about one line, so that the next can be tried.
pub(super) fn is_local(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Limit | ErrorKind::Diverges)
}

impl Work<'_> {
    /// Answers the lines of a block, and passes over those that fail.
    pub(super) fn finish(&self, mut block: &[u8], job: &mut Job<'_>) {
        if let Some((_, error)) = job.errors.first() {
            return self.pass_over("", error, &mut job.answers);
        }
        loop {
            let before = job.answers.lines;
            let Err(error) = (self.answer)(block, &mut job.answers) else { return };
            let mut lines = block.split_inclusive(|&byte| byte == b'\n');
            let answered: usize = lines.by_ref().take((job.answers.lines - before) as usize).map(<[_]>::len).sum();
            let (line, number) = (lines.next().unwrap_or_default(), job.answers.lines);
            self.pass_over(&text::decode_line(text::without_line_end(line)), &error, &mut job.answers);
            job.errors.push((number, error));
            block = &block[answered + line.len()..];
        }
    }

    fn pass_over(&self, sentence: &str, error: &Error, answers: &mut Answers) {
        if is_local(error) {
            answers.text.extend((self.failed_line)(sentence, &advice::explain(error)).bytes());
        }
        answers.lines += 1;
    }
}

/// Each line of a block as text, without its line end.
pub fn sentences_of(block: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    text::lines(block).map(|line| text::decode_line(text::without_line_end(line)))
}
