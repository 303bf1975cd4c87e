//! A grammar as NLTK prints it, which its own reader refuses: a header, and words as Python writes strings.
//!
//! ```text
//! Grammar with 2 productions (start state = S)
//!     S -> '' ADVP|PRT [0.5]
//!     S -> '5\'9"' [0.5]
//! ```

use std::borrow::Cow;
use std::ops::Range;

/// The name for the root of the treebank's own trees, `( (S ...) )`, which has no label.
pub(super) const UNLABELLED: &str = "<root>";

pub(in crate::formats) struct PrintedHeader {
    pub at: usize,
    pub productions: usize,
    /// Where the start symbol stands.
    pub start: Range<usize>,
}

impl PrintedHeader {
    /// The header, if it is the first line that is no comment.
    pub fn find(text: &str) -> Option<Self> {
        let line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
        let (before, start) = line.strip_suffix(')')?.split_once('=')?;
        let words = Vec::from_iter(before.split_whitespace().take(7));
        let ["Grammar", "with", productions, "productions", "(start", "state"] = words[..] else { return None };
        let (offset, start) = (|part: &str| part.as_ptr() as usize - text.as_ptr() as usize, start.trim());
        Some(Self {
            at: offset(line),
            productions: productions.parse().ok()?,
            start: offset(start)..offset(start) + start.len(),
        })
    }
}

/// What stands in the Python string at the start of this text, with its escapes. It must end on its line.
pub(super) fn string_literal(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let mut is_escaped = false;
    let end = text[1..].find(|c| {
        let ends = c == '\n' || (c == quote && !is_escaped);
        is_escaped = c == '\\' && !is_escaped;
        ends
    })?;
    text[1 + end..].starts_with(quote).then(|| &text[1..=end])
}

/// Undoes the escapes that Python's `repr` makes. Any other backslash stays.
pub(super) fn unescaped(mut text: &str) -> Cow<'_, str> {
    let mut done = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (meant, length) = escape(after).unwrap_or(('\\', 0));
        done.extend(before.chars().chain([meant]));
        text = &after[length..];
    }
    if done.is_empty() { text.into() } else { (done + text).into() }
}

/// The character that the text after a backslash stands for, and that text's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let digits = match text.chars().next()? {
        sign @ ('\\' | '\'' | '"') => return Some((sign, 1)),
        'n' => return Some(('\n', 1)),
        'r' => return Some(('\r', 1)),
        't' => return Some(('\t', 1)),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return None,
    };
    let code = text.get(1..=digits).filter(|it| it.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, 1 + digits))
}

/// Whether a word in a file with no header seems to have such escapes. `\n` and the like may well be meant as they stand.
pub(super) fn seems_escaped(word: &str) -> bool {
    word.match_indices('\\')
        .any(|(at, _)| escape(&word[at + 1..]).is_some_and(|(meant, length)| meant == '\\' || length > 1))
}
