//! A decoded file that can point at places in itself.

use super::text;
use crate::{Diagnostic, Result};

/// The characters of a line that a diagnostic shows on each side of its place.
const EXCERPT: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Source {
    name: String,
    pub text: String,
    line_starts: Vec<usize>,
    latin1_lines: Vec<usize>,
}

impl Source {
    pub fn decode(bytes: &[u8], name: &str) -> Result<Self> {
        let text::Decoded { text, latin1_lines } = text::decode(bytes)?;
        let line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1)).collect();
        Ok(Self { name: name.to_owned(), text, line_starts, latin1_lines })
    }

    /// Whether the line with this offset was not UTF-8, so that its encoding is a guess.
    pub fn is_guessed(&self, offset: usize) -> bool {
        self.latin1_lines.binary_search(&self.line_of(offset)).is_ok()
    }

    pub fn diagnostic(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        let line = self.line_of(offset);
        let before = &self.text[self.line_starts[line]..offset];
        let column = before.chars().count();
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        Diagnostic {
            file: self.name.clone(),
            line: line + 1,
            column: column + 1,
            message: message.into(),
            before: before.chars().skip(column.saturating_sub(EXCERPT)).map(printable).collect(),
            after: self.text[offset..].chars().take_while(|&c| c != '\n').take(EXCERPT).map(printable).collect(),
        }
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}
