//! The classes of characters that matching depends on. They are those of Python's regular expressions, which hassil uses.

use unicode_normalization::char::is_combining_mark;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

/// One character for all that are equal when case is ignored. The four Turkish forms of `i` are.
#[inline]
pub(crate) fn fold(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { lower(only(c.to_uppercase()).unwrap_or(c)) }
}

/// Lower case that keeps the length of a text.
pub(super) fn lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

#[inline]
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || ('\x1c'..='\x1f').contains(&c)
}

/// Whether `\w` matches it. That leaves out the vowel signs of Indic scripts.
#[inline]
pub(super) fn is_in_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    matches!(c.general_category_group(), GeneralCategoryGroup::Letter | GeneralCategoryGroup::Number)
}

/// Whether it is ignored around words. Quotes, brackets and the hyphen are not.
#[inline]
pub(super) fn is_punctuation(c: char) -> bool {
    matches!(c, '.' | ',' | '?' | '!' | ';' | ':') || (!c.is_ascii() && "。，¿？؟¡！；：…—–―".contains(c))
}

/// Whether nobody says it as a part of a word, like `%`.
pub(super) fn is_sign(c: char) -> bool {
    !c.is_alphanumeric() && !is_combining_mark(c) && c != '\''
}

/// Whether it is written in place of a word, as `%` and `°` are. A decoder's dictionary has no word with one.
pub(super) fn is_symbol(c: char) -> bool {
    "%/&#*@".contains(c) || c.general_category_group() == GeneralCategoryGroup::Symbol
}

/// Whether it can stand for a space in a line.
#[inline]
pub(super) fn is_joiner(c: char) -> bool {
    c == '-' || c == '_'
}

/// Whether it is Chinese, Japanese or Korean. Templates can ask to ignore the spaces between two of these.
pub(super) fn is_cjk(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{4DBF}' | '\u{4E00}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

/// Whether its script has no spaces between words: Thai, Lao, Burmese, Khmer, Japanese or Chinese.
pub(crate) fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '々' | '〇')
        || (is_cjk(c) && c < '\u{AC00}')
}
