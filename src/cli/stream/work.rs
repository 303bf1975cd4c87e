//! Answering one block of lines.

use std::borrow::Cow;
use std::path::Path;

use lcfst::approx::Bound;
use lcfst::formats::{Encoding, text};
use lcfst::{Error, Limits};

/// What has come of a block of lines so far.
#[derive(Default)]
pub struct Answers {
    pub text: Vec<u8>,
    /// The lines that are done.
    pub lines: u64,
    /// Those of them that the command counts.
    pub selected: u64,
}

/// How a command answers lines.
pub struct Work<'w, H, A> {
    /// For advice.
    pub bound: Bound,
    pub limits: &'w Limits,
    pub encoding: Option<Encoding>,
    /// Makes a thread's worker, which is given its share of the limits.
    pub hire: H,
    /// Answers the lines of a block, up to one that it cannot.
    pub answer: A,
    /// What is printed for such a line, given its text and the cause.
    pub stand_in: &'w (dyn Fn(&str, &Error) -> String + Sync),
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
    error.is_limit() || matches!(error, Error::Diverges(_))
}

impl<W, H: Fn(&Limits) -> W, A: Fn(&mut W, &[u8], &mut Answers) -> lcfst::Result<()>> Work<'_, H, A> {
    /// Answers the lines of a block, and passes over those that fail.
    pub(super) fn finish(&self, worker: &mut W, mut block: &[u8], limits: &Limits, job: &mut Job<'_>) {
        if let Some((_, error)) = job.errors.first() {
            return self.pass_over("", error, &mut job.answers);
        }
        loop {
            let before = job.answers.lines;
            let Err(error) = (self.answer)(worker, block, &mut job.answers) else { return };
            let mut lines = block.split_inclusive(|&byte| byte == b'\n');
            let answered: usize = lines.by_ref().take((job.answers.lines - before) as usize).map(<[_]>::len).sum();
            let (line, number) = (lines.next().unwrap_or_default(), job.answers.lines);
            self.pass_over(&text::decode_line(without_line_end(line)), &error, &mut job.answers);
            job.errors.push((number, error));
            // Its cache may be full of what that line needed.
            (*worker, block) = ((self.hire)(limits), &block[answered + line.len()..]);
        }
    }

    fn pass_over(&self, sentence: &str, error: &Error, answers: &mut Answers) {
        if is_local(error) {
            answers.text.extend((self.stand_in)(sentence, error).bytes());
        }
        answers.lines += 1;
    }
}

/// Each line of a block without its newline, and as text without any carriage return either.
pub fn sentences_of(block: &[u8]) -> impl Iterator<Item = (&[u8], Cow<'_, str>)> {
    let lines = block.split_inclusive(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    lines.map(|line| (line, text::decode_line(without_line_end(line))))
}

pub fn without_line_end(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)]
}
