//! Streaming sentences, one a line.

use std::io::{self, Cursor, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::encoding::{Encoding, is_plainly_utf8};
use super::text::{self, UTF8_MARK};
use crate::{Limit, Limits, Result};

/// Large enough to make system calls rare, and small enough to stay in the processor's cache.
const BLOCK: usize = 128 << 10;

/// Reads a stream in blocks of whole lines, for [`Matcher::check_lines`](crate::approx::Matcher::check_lines).
///
/// UTF-16 becomes UTF-8 and a byte-order mark is dropped; other bytes pass unchanged. A block is
/// returned as soon as it has a line, so a person or a program can wait for each answer.
///
/// ```
/// let mut blocks = lcfst::formats::LineBlocks::new(&b"\xFF\xFEh\0i\0\n\0"[..], &lcfst::Limits::default())?;
/// let mut block = Vec::new();
/// assert!(blocks.read(&mut block)?);
/// assert_eq!(block, b"hi\n");
/// assert!(!blocks.read(&mut block)?);
/// # Ok::<(), lcfst::Error>(())
/// ```
pub struct LineBlocks<R> {
    reader: Decoder<R>,
    /// The start of a line whose end is still to come.
    partial: Vec<u8>,
    /// Whether lines end in `\n`, or else in `\r` as on a classic Mac, once that is known.
    newlines: Option<bool>,
    /// The encoding that was named, and what the blocks so far were in.
    encoding: Option<(Encoding, Seen)>,
    /// That encoding, until the caller has been told that UTF-8 was read in its place.
    overruled: Option<Encoding>,
    /// Whether the rest of a line that was too long is still to be dropped.
    is_skipping: bool,
    max_line_bytes: usize,
}

/// The first block that has more than ASCII decides how a stream with a named encoding is read.
#[derive(Clone, Copy)]
enum Seen {
    Ascii,
    Utf8,
    NamedEncoding,
}

/// The bytes that were looked at, and then the rest.
type Resumed<R> = io::Chain<Cursor<Vec<u8>>, R>;

enum Decoder<R> {
    Plain(Resumed<R>),
    Utf16(DecodeReaderBytes<Resumed<R>, Vec<u8>>),
}

impl<R: Read> LineBlocks<R> {
    /// Looks at the start of the stream for its encoding.
    pub fn new(reader: R, limits: &Limits) -> Result<Self> {
        Self::with_encoding(reader, None, limits)
    }

    /// The same for a stream that may be in this encoding. Bytes that are not become U+FFFD.
    pub fn with_encoding(mut reader: R, encoding: Option<Encoding>, limits: &Limits) -> Result<Self> {
        let mut start = Vec::new();
        while start.len() < 4 && !start.contains(&b'\n') && read_more(&mut reader, &mut start, 1024)? > 0 {}
        let given = encoding.filter(|_| encoding_rs::Encoding::for_bom(&start).is_none());
        let utf16 = match given {
            Some(given) => (given.is_utf16() && !is_plainly_utf8(&start)).then_some(given.0),
            None => text::sniff(&start)?,
        };
        let reader = match utf16 {
            Some(encoding) => {
                let mut decoder = DecodeReaderBytesBuilder::new();
                Decoder::Utf16(decoder.encoding(Some(encoding)).strip_bom(true).build(Cursor::new(start).chain(reader)))
            }
            None => Decoder::Plain(Cursor::new(start.strip_prefix(UTF8_MARK).unwrap_or(&start).to_vec()).chain(reader)),
        };
        let (encoding, max_line_bytes) =
            (given.filter(|it| !it.is_utf16()).map(|it| (it, Seen::Ascii)), limits.max_line_bytes);
        Ok(Self {
            reader,
            partial: Vec::new(),
            newlines: None,
            encoding,
            overruled: None,
            is_skipping: false,
            max_line_bytes,
        })
    }

    /// Replaces `block` by the next lines, and says whether there were any. Only the last line of
    /// the stream can lack its newline.
    ///
    /// A line past [`Limits::max_line_bytes`] is an error, and the next call goes on behind it.
    pub fn read(&mut self, block: &mut Vec<u8>) -> Result<bool> {
        self.read_bytes(block)?;
        if let Some((encoding, seen)) = &mut self.encoding {
            let convert = |bytes: &[u8]| encoding.0.decode_without_bom_handling(bytes).0.into_owned().into_bytes();
            match (*seen, is_plainly_utf8(block)) {
                (Seen::Ascii, true) if !block.is_ascii() => {
                    (*seen, self.overruled) = (Seen::Utf8, Some(*encoding).filter(|it| it.is_overruled_by(block)));
                }
                (Seen::Ascii | Seen::Utf8, true) => {}
                // The first lines may have been valid UTF-8 by chance.
                (Seen::Utf8, false) => {
                    let mended = |line: &[u8]| if str::from_utf8(line).is_ok() { line.to_vec() } else { convert(line) };
                    *block = block.split_inclusive(|&byte| byte == b'\n').flat_map(mended).collect();
                }
                (Seen::Ascii | Seen::NamedEncoding, _) => (*block, *seen) = (convert(block), Seen::NamedEncoding),
            }
        }
        Ok(!block.is_empty())
    }

    /// The encoding that was named, if lines that are valid in it have been read as UTF-8. It is given only once.
    pub fn take_overruled(&mut self) -> Option<Encoding> {
        self.overruled.take()
    }

    fn read_bytes(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.clear();
        block.append(&mut self.partial);
        // Whole lines are left over only behind one that was too long.
        let (mut searched, mut has_ended) = (0, false);
        loop {
            let first_end = memchr::memchr(b'\n', &block[searched..]).map(|at| searched + at);
            let length = first_end.unwrap_or(block.len());
            if self.is_skipping || length > self.max_line_bytes {
                let was_skipping = std::mem::replace(&mut self.is_skipping, first_end.is_none());
                block.drain(..block.len().min(length + 1));
                if !was_skipping {
                    self.partial.append(block);
                    return Limit::LineBytes.check(length, self.max_line_bytes);
                }
                searched = 0;
            }
            if has_ended {
                return Ok(());
            }
            if let Some(at) = memchr::memrchr(b'\n', &block[searched..]) {
                self.partial.extend(block.drain(searched + at + 1..));
                return Ok(());
            }
            let old = block.len();
            // No read is longer than a line may be, so only the first line of a block can be too long.
            let most = BLOCK.min(self.max_line_bytes.max(1));
            has_ended = 0
                == match &mut self.reader {
                    Decoder::Plain(reader) => read_more(reader, block, most),
                    Decoder::Utf16(reader) => read_more(reader, block, most),
                }?;
            searched = self.mend_line_ends(block, old, has_ended);
        }
    }

    /// Turns `\r` into `\n` in a stream whose first lines mostly end in it alone. Returns where the first can be.
    fn mend_line_ends(&mut self, block: &mut [u8], old: usize, ended: bool) -> usize {
        let mut from = old;
        if self.newlines.is_none() {
            if block[old..].contains(&b'\n') {
                let count = |end| memchr::memchr_iter(end, block).count();
                let is_mac = count(b'\r') >= count(b'\n') && memchr::memmem::find(block, b"\r\n").is_none();
                (self.newlines, from) = (Some(!is_mac), if is_mac { 0 } else { old });
            } else if ended || (block.len() >= BLOCK && block[old.saturating_sub(1)..block.len() - 1].contains(&b'\r'))
            {
                (self.newlines, from) = (Some(false), 0);
            }
        }
        if self.newlines == Some(false) {
            block[from..].iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        }
        from
    }
}

/// Appends what one read gives.
fn read_more(reader: &mut impl Read, buffer: &mut Vec<u8>, most: usize) -> io::Result<usize> {
    let old = buffer.len();
    buffer.resize(old + most, 0);
    let result = loop {
        match reader.read(&mut buffer[old..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => break result,
        }
    };
    buffer.truncate(old + *result.as_ref().unwrap_or(&0));
    result
}

impl<R> std::fmt::Debug for LineBlocks<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("LineBlocks").finish_non_exhaustive()
    }
}
