//! Decoding text as people save it.
//!
//! UTF-16 is known by its byte-order mark or by its zero bytes. Anything else is UTF-8 line by line,
//! and a line that is not valid UTF-8 is Latin-1 (Windows-1252).

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::{Error, Result};

pub(super) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// One line as text.
pub fn decode_line(line: &[u8]) -> Cow<'_, str> {
    crate::support::text::decode_line(line)
}

/// The lines of a text, without their newlines.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    crate::support::text::lines(text)
}

/// A line without the carriage returns and any newline at its end.
#[inline]
pub fn without_line_end(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)]
}

/// The words of a sentence, as a [`Matcher`](crate::approx::Matcher) counts them.
pub fn words(sentence: &str) -> impl Iterator<Item = &str> {
    crate::support::text::words(sentence)
}

/// The kind of UTF-16 that a file starts in, if any. Fails on what is known not to be text.
pub(super) fn sniff(start: &[u8]) -> Result<Option<&'static Encoding>> {
    let refuse = |what: &str| Err(Error::BadFile(format!("the file is {what}")));
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => {
            refuse("UTF-32; save it as UTF-8")
        }
        [0x1F, 0x8B, 8, ..] => refuse("compressed with gzip; unpack it first"),
        [b'P', b'K', 3, 4, ..] => refuse("a zip archive or an office document; save it as plain text"),
        [0xFF, 0xFE, ..] => Ok(Some(UTF_16LE)),
        [0xFE, 0xFF, ..] => Ok(Some(UTF_16BE)),
        _ => {
            // Spaces, newlines and Latin letters each have a zero byte, always on the same side.
            let units = start.chunks_exact(2).take(512);
            let zeros = |side: usize| units.clone().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count();
            let marks = |side: usize| zeros(side) * 4 > units.len() && zeros(side) > 4 * zeros(1 - side);
            // Other scripts have few of those, but their lines too end in a whole unit.
            let feeds = units.clone().flatten().filter(|&&byte| byte == b'\n').count();
            let ends = |side: usize| units.clone().filter(|unit| unit[side] == 0 && unit[1 - side] == b'\n').count();
            let fits = |side| {
                if feeds == 0 { marks(side) } else { ends(side) > 0 && (marks(side) || 2 * ends(side) >= feeds) }
            };
            Ok([(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| fits(side)).map(|(_, encoding)| encoding))
        }
    }
}

/// Enough of a file's start to tell its format, whatever comments come first.
pub(super) fn decode_start(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(1 << 16)];
    let encoding = sniff(start).ok().flatten().unwrap_or(encoding_rs::UTF_8);
    encoding.decode_with_bom_removal(start).0.replace('\r', "\n")
}

/// A whole file as text whose lines end in `\n`.
pub(super) struct Decoded {
    pub text: String,
    /// The numbers, from zero, of the lines that were taken for Latin-1.
    pub latin1_lines: Vec<usize>,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded> {
    let utf16 = sniff(bytes)?.map(|encoding| encoding.decode_with_bom_removal(bytes));
    if let Some((_, true)) = utf16 {
        return Err(Error::BadFile("the file starts as UTF-16, but is cut short or damaged".into()));
    }
    let mut rest = utf16.as_ref().map_or(bytes, |(text, _)| text.as_bytes());
    let mut decoded = Decoded { text: String::with_capacity(rest.len() + 1), latin1_lines: Vec::new() };
    for number in 0.. {
        if rest.is_empty() {
            break;
        }
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = decode_line(rest[..end].strip_prefix(UTF8_MARK).unwrap_or(&rest[..end]));
        if let Cow::Owned(_) = line {
            decoded.latin1_lines.push(number);
        }
        decoded.text.extend([&line, "\n"]);
        // A file that was converted to CRLF twice ends its lines in CR CR LF.
        let ending =
            [&b"\r\r\n"[..], b"\r\n"].iter().find(|ending| rest[end..].starts_with(ending)).map_or(1, |it| it.len());
        rest = rest.get(end + ending..).unwrap_or_default();
    }
    Ok(decoded)
}

/// Spells each run of letters as the first that differs only in how accents are composed. Composing them all would
/// change words that a decoder's dictionary has otherwise. `None` if all are composed.
pub(super) fn with_one_spelling(text: &str) -> Option<String> {
    if text.is_ascii() || text.lines().all(|line| line.is_ascii() || is_nfc(line)) {
        return None;
    }
    let (mut first, is_gap) =
        (FxHashMap::<String, &str>::default(), |c: char| !c.is_alphanumeric() && !is_combining_mark(c));
    let pieces = text.split_inclusive(is_gap).flat_map(|piece| {
        let (run, gap) = piece.split_at(piece.trim_end_matches(is_gap).len());
        [if run.is_ascii() { run } else { *first.entry(run.nfc().collect()).or_insert(run) }, gap]
    });
    Some(pieces.collect())
}
