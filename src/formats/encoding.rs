//! An encoding that the user names, since it cannot be told from the bytes.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::text::UTF8_MARK;
use crate::{Error, Result};

/// A character encoding, such as Shift JIS or Windows-1251. It is parsed from its web or its Java name.
///
/// Text with a byte-order mark, or that is plainly UTF-8, is read as what it is. So one encoding can be named for
/// all files, though only some are in it.
///
/// ```
/// let encoding: lcfst::formats::Encoding = "koi8-r".parse()?;
/// assert!(encoding.to_utf8(b"\xC4\xC1")?.ends_with("да".as_bytes()));
/// assert_eq!(encoding.to_utf8("да".as_bytes())?, "да".as_bytes());
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// A file as any reader of this crate takes it: in UTF-8, with a mark that overrides what the file declares.
    /// Fails with the line of the first bytes that are not in this encoding.
    pub fn to_utf8(self, bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
        if encoding_rs::Encoding::for_bom(bytes).is_some() || is_plainly_utf8(bytes) {
            return Ok(Cow::Borrowed(bytes));
        }
        let (text, is_malformed) = self.0.decode_without_bom_handling(bytes);
        match text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| is_malformed) {
            Some((before, _)) => {
                Err(Error::BadFile(format!("line {} is not {self}", before.matches('\n').count() + 1)))
            }
            None => Ok([UTF8_MARK, text.as_bytes()].concat().into()),
        }
    }

    /// What to tell a user whose text was read as UTF-8 in place of this encoding.
    pub fn overruled(self) -> String {
        format!("it is valid UTF-8, and is read as that; if it is {self} after all, convert it to UTF-8")
    }

    /// Whether these bytes are read as UTF-8, though they are other text in this encoding too.
    pub(super) fn is_overruled_by(self, bytes: &[u8]) -> bool {
        self.0.output_encoding() != encoding_rs::UTF_8
            && !bytes.is_ascii()
            && !bytes.starts_with(UTF8_MARK)
            && is_plainly_utf8(bytes)
            && self.0.decode_without_bom_handling_and_without_replacement(bytes).is_some()
    }

    pub(super) fn is_utf16(self) -> bool {
        [encoding_rs::UTF_16LE, encoding_rs::UTF_16BE].contains(&self.0)
    }
}

/// Other encodings hardly ever make valid UTF-8, but for those that use control characters. The bytes may end
/// within a character.
pub(super) fn is_plainly_utf8(bytes: &[u8]) -> bool {
    let is_valid = std::str::from_utf8(bytes)
        .map_or_else(|it| it.error_len().is_none() && !bytes[..it.valid_up_to()].is_ascii(), |_| true);
    is_valid && bytes.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace())
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let label = name.trim().to_ascii_lowercase();
        let labels = [label.clone(), label.replace('_', "-"), web_label(&label)];
        let found = labels.iter().find_map(|it| encoding_rs::Encoding::for_label_no_replacement(it.as_bytes()));
        found.map(Self).ok_or_else(|| {
            Error::Unsupported(format!("the encoding {name} is unknown; names are like shift_jis, gbk or windows-1251"))
        })
    }
}

/// The web's label for what Java, Python or iconv calls so. They differ in where they put `-` and `_`.
fn web_label(name: &str) -> String {
    let name = name.strip_prefix("x-").unwrap_or(name).replace(['-', '_', ' '], "");
    let after = |prefixes: &[&str]| prefixes.iter().find_map(|prefix| name.strip_prefix(prefix));
    if let Some(part) = after(&["iso8859", "8859"]) {
        return format!("iso-8859-{}", part.trim_end_matches("fdis"));
    }
    let label = match after(&["cp", "mswin", "ms", "windows", "ibm"]).unwrap_or(&name) {
        "866" => "ibm866",
        "932" | "943" | "31j" | "shiftjis" | "pck" => "shift_jis",
        "936" | "euccn" => "gbk",
        "949" | "euckr" | "uhc" => "euc-kr",
        "950" | "950hkscs" | "big5hkscs" => "big5",
        "65001" | "utf8sig" => "utf-8",
        "eucjp" | "eucjplinux" | "eucjpsolaris" => "euc-jp",
        "jis" | "iso2022jp" => "iso-2022-jp",
        "tis620" => "tis-620",
        "koi8r" => "koi8-r",
        "koi8u" => "koi8-u",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "maccyrillic" | "macukraine" => "x-mac-cyrillic",
        "usascii" => "ascii",
        "utf16" | "utf16le" | "utf16lebom" | "unicodelittle" | "unicodelittleunmarked" => "utf-16le",
        "utf16be" | "unicodebig" | "unicodebigunmarked" => "utf-16be",
        page if page.parse::<u16>().is_ok() && page != name => return format!("windows-{page}"),
        _ => &name,
    };
    label.to_owned()
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}
