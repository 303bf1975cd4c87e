//! The tokens of a bracketing, as text.
//!
//! The [writer](super::tokens) and the [decoder](super::decode) share these signs. Any name can stand in a token, since
//! the signs within it are escaped, unless it is empty or has white space.

use crate::{Error, Result};

/// Opens a phrase that `]` closes.
pub(super) const PUSH: &str = "[";
pub(super) const POP: &str = "]";
/// Opens a phrase that ends with its parent.
pub(super) const TAIL: &str = "⟨⟨";
/// Opens a lexical category, or is a word on a right branch.
pub(super) const LEXICAL: &str = "⟨";
/// Follows the name of the left corner that has just ended.
pub(super) const CORNER: &str = "⟩";
/// Open an empty phrase that belongs first, or last, among its siblings.
pub(super) const FIRST: &str = "«";
pub(super) const LAST: &str = "»";

/// The name of a part of a long rule.
pub(super) const PART: &str = "*";
/// Starts a word where a category of the same name could stand.
pub(super) const WORD: &str = "\\'";

/// Puts a backslash before whatever would be read as notation.
pub(super) fn escape(text: &str) -> String {
    let is_special = |c: char| "\\[]⟨⟩«»".contains(c) || text == PART;
    text.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c])).collect()
}

pub(super) fn unescape(text: &str) -> String {
    let mut characters = text.chars();
    std::iter::from_fn(|| characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) })).collect()
}

/// The name before an unescaped [`CORNER`].
pub(super) fn corner(token: &str) -> Option<&str> {
    token.strip_suffix(CORNER).filter(|name| (name.len() - name.trim_end_matches('\\').len()).is_multiple_of(2))
}

/// Fails on a name that would not be one token.
pub(super) fn check(name: &str) -> Result<&str> {
    let is_token = !name.is_empty() && !name.contains(char::is_whitespace);
    if is_token { Ok(name) } else { Err(Error::Unsupported(format!("{name:?} cannot stand in a bracketing"))) }
}
