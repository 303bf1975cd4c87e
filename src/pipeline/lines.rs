//! Reading sentences from a stream, one a line, as the command does.

use std::borrow::Cow;
use std::io::Read;

use super::Source;
use crate::formats::{Encoding, LineBlocks, text};
use crate::{Limits, Result};

impl Source {
    /// The lines of a stream, however it was saved: UTF-8, UTF-16, Latin-1 or the [encoding](super::Config::encoding)
    /// that was named, with any byte-order mark and any line ends.
    ///
    /// ```
    /// let source = lcfst::pipeline::Source::from_text("S -> 'café'")?;
    /// let line = source.lines(&b"caf\xE9\r\n"[..])?.next().unwrap()?;
    /// assert!(source.recognizer()?.accepts(&line.sentence())?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn lines<R: Read>(&self, reader: R) -> Result<Lines<R>> {
        Lines::new(reader, self.config.encoding, &self.config.limits)
    }
}

/// The lines of a stream. One past [`Limits::max_line_bytes`] is an error, and the others still follow. Any
/// other error is the last item.
#[derive(Debug)]
pub struct Lines<R> {
    blocks: LineBlocks<R>,
    block: Vec<u8>,
    /// Where the next line starts in the block.
    start: usize,
    has_failed: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(reader: R, encoding: Option<Encoding>, limits: &Limits) -> Result<Self> {
        Ok(Self {
            blocks: LineBlocks::with_encoding(reader, encoding, limits)?,
            block: Vec::new(),
            start: 0,
            has_failed: false,
        })
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.start >= self.block.len() && !self.has_failed {
            self.start = 0;
            if let Err(error) = self.blocks.read(&mut self.block) {
                self.block.clear();
                self.has_failed = !error.is_limit();
                return Some(Err(error));
            }
        }
        let line = text::lines(&self.block[self.start..]).next()?;
        self.start += line.len() + 1;
        Some(Ok(Line(line.to_vec())))
    }
}

/// One line of a stream.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line(Vec<u8>);

impl Line {
    /// Its text, without the line's end.
    pub fn sentence(&self) -> Cow<'_, str> {
        text::decode_line(text::without_line_end(&self.0))
    }

    /// Its bytes up to the newline, for passing it on unchanged. Only UTF-16 and a named encoding have become UTF-8.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}
