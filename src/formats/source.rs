//! A decoded file that can point at places in itself.

use std::cmp::Ordering;

use encoding_rs::UTF_8;

use super::{Encoding, text};
use crate::{Diagnostic, Error, Hint, Result};

/// The characters of a line that a diagnostic shows on each side of its place.
const EXCERPT: usize = 60;

/// The characters that a long message keeps at each end.
const MESSAGE_END: usize = 400;

/// After this many, the file is probably not of its format at all.
pub(super) const MOST_ERRORS: usize = 10;

/// Each diagnostic costs a pass over its line, and nobody reads this many.
pub(super) const MOST_WARNINGS: usize = 200;

/// An offset, and what is wrong there.
pub(super) type Fault = (usize, Message);

/// What is wrong, and the ways around it other than mending the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Message {
    pub text: String,
    pub hints: Vec<Hint>,
    pub is_doubt: bool,
}

impl Message {
    pub fn with_hint(text: impl Into<String>, hint: Hint) -> Self {
        Self { hints: vec![hint], ..Self::from(text) }
    }

    /// A warning about [valid input](Diagnostic::is_doubt).
    pub fn doubt(message: impl Into<Self>) -> Self {
        Self { is_doubt: true, ..message.into() }
    }
}

/// Faults are sorted by their offset, and then by their text.
impl Ord for Message {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text.cmp(&other.text)
    }
}

impl PartialOrd for Message {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        Self { text: text.into(), hints: Vec::new(), is_doubt: false }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct SourceText {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
    latin1_lines: Vec<usize>,
}

impl SourceText {
    pub fn decode(bytes: &[u8], name: &str) -> Result<Self> {
        let text::Decoded { text, latin1_lines } = text::decode(bytes)?;
        Ok(Self::new(name.to_owned(), text, latin1_lines))
    }

    fn new(name: String, text: String, latin1_lines: Vec<usize>) -> Self {
        let line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1)).collect();
        Self { name, text, line_starts, latin1_lines }
    }

    /// The same text, in which names that look alike are equal.
    pub fn with_one_spelling(self) -> Self {
        match text::with_one_spelling(&self.text) {
            Some(text) => Self::new(self.name, text, self.latin1_lines),
            None => self,
        }
    }

    /// Decodes a file in the encoding that `declared` finds in its text, with any warning about that.
    ///
    /// Editors save files as UTF-8 or UTF-16 and leave the declaration as it was. Text in an older
    /// encoding hardly ever looks like either, so what does is believed.
    pub fn decode_as_declared(
        bytes: &[u8],
        name: &str,
        declared: impl Fn(&str) -> Option<(usize, String)>,
    ) -> Result<(Self, Option<Fault>)> {
        let source = Self::decode(bytes, name)?;
        let is_marked = bytes.starts_with(text::UTF8_MARK) || text::sniff(bytes)?.is_some();
        let Some((at, label)) = declared(&source.text).filter(|_| !is_marked) else { return Ok((source, None)) };
        let is_utf8 = source.latin1_lines.is_empty();
        let warning = match label.parse().ok().map(|Encoding(encoding)| encoding) {
            Some(encoding) if encoding == UTF_8 => return Ok((source, None)),
            Some(encoding) if Encoding(encoding).is_overruled_by(bytes) => {
                format!(
                    "the file declares {label}, but is valid UTF-8 and is read as that; if it is {label} after all, convert it"
                )
            }
            Some(encoding) if encoding.output_encoding() == UTF_8 || (is_utf8 && !bytes.is_ascii()) => {
                format!("the file declares {label}, but is not in that encoding; it is read as UTF-8")
            }
            Some(encoding) => {
                let (decoded, is_malformed) = encoding.decode_without_bom_handling(bytes);
                let source = Self::decode(decoded.as_bytes(), name)?;
                return match source.text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_malformed) {
                    Some(at) => Err(source.error(at, format!("these bytes are not {label}, which the file declares"))),
                    None => Ok((source, None)),
                };
            }
            None if is_utf8 => format!("the encoding {label} is unknown; the file is read as UTF-8"),
            None => return Err(source.error(at, format!("the encoding {label} is unknown; save the file as UTF-8"))),
        };
        Ok((source, Some((at, warning.into()))))
    }

    /// The lines that have a word, without the white space around them, and their offsets.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let lines = self.line_starts.windows(2).map(|ends| (ends[1], self.text[ends[0]..ends[1]].trim_start()));
        lines
            .map(|(end, line)| (end - line.len(), line.trim_end()))
            .filter(|(_, line)| text::words(line).next().is_some())
    }

    /// A warning if this text, which starts at the offset, depends on a guess about the encoding.
    pub fn guess_warning(&self, offset: usize, text: &str) -> Option<Fault> {
        let foreign = text.find(|c: char| !c.is_ascii()).filter(|_| !self.latin1_lines.is_empty())?;
        let line = self.line_of(offset) + text[..foreign].trim_start().matches('\n').count();
        let message = || {
            let text = format!("this line is not UTF-8, so it is read as Latin-1, which gives '{}'", text.trim());
            Message::with_hint(text, Hint::NameEncoding)
        };
        self.latin1_lines.binary_search(&line).ok().map(|_| (offset.max(self.line_starts[line]), message()))
    }

    pub fn error(&self, offset: usize, message: impl Into<Message>) -> Error {
        Error::Syntax(vec![self.diagnostic(offset, message)])
    }

    pub fn diagnostics(&self, faults: impl IntoIterator<Item = Fault>) -> Vec<Diagnostic> {
        faults.into_iter().take(MOST_WARNINGS).map(|(offset, message)| self.diagnostic(offset, message)).collect()
    }

    pub fn diagnostic(&self, offset: usize, message: impl Into<Message>) -> Diagnostic {
        let Message { text, hints, is_doubt } = message.into();
        let line = self.line_of(offset);
        let before = &self.text[self.line_starts[line]..offset];
        let column = before.chars().count();
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        Diagnostic {
            file: self.name.clone(),
            line: line + 1,
            column: column + 1,
            message: abridged(text),
            hints,
            is_doubt,
            before: before.chars().skip(column.saturating_sub(EXCERPT)).map(printable).collect(),
            after: self.text[offset..].chars().take_while(|&c| c != '\n').take(EXCERPT).map(printable).collect(),
        }
    }

    /// The offset of a line and a column, which count from zero. Beyond the text it is that of its last line's end.
    pub fn offset_of(&self, line: usize, column: usize) -> usize {
        let last = self.text.len().saturating_sub(1);
        let start = self.line_starts.get(line).map_or(last, |&start| start.min(last));
        self.text[start..].char_indices().nth(column).map_or(last, |(at, _)| start + at)
    }

    /// The line with this offset, from zero.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}

/// A message can quote a name of any length.
fn abridged(message: String) -> String {
    let starts = || message.char_indices().map(|(at, _)| at);
    match (starts().nth(MESSAGE_END), starts().nth_back(MESSAGE_END)) {
        (Some(head), Some(tail)) if head < tail => format!("{}…{}", &message[..head], &message[tail..]),
        _ => message,
    }
}
