//! The notation of other tools, which the specifications would take for plain words.
//!
//! This only recognizes it. A reader then reads it as its author meant or points at it, and a writer protects the words
//! that look like it.

use crate::support::text;

/// A line that makes the readers of JSGF and ABNF take every word as it stands.
pub(super) const PLAIN_WORDS: &str = "// lcfst: plain words";

/// The end of a warning that a word was read as notation.
pub(super) const HOW_TO_KEEP: &str = "if it is a word, quote it, or add the line `// lcfst: plain words`";

/// Rhasspy's own converters. Any other name after a `!` is taken for a part of the word.
const CONVERTERS: [&str; 5] = ["int", "float", "bool", "lower", "upper"];

/// What a word without quotes means to another tool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Notation<'w> {
    /// `two:2`: what is spoken, which may be nothing, and the value that Rhasspy or LumenVox gives for it.
    Value(&'w str, &'w str),
    /// `on:true` could be that too, but `Lehrer:innen`, `EU:n` and `note:` are words.
    PossibleValue,
    /// `$rooms`: the name of a list.
    Slot(&'w str),
    /// `0..100,5`: the first number, the last and the step.
    Range(i64, i64, usize),
    /// `ten!int`: the word before a converter, which changes only the type of its value.
    Converted(&'w str),
}

impl<'w> Notation<'w> {
    pub fn of(word: &'w str) -> Option<Self> {
        if !word.contains([':', '$', '.', '!']) {
            return None;
        }
        if let Some((word, _)) = word.split_once('!').filter(|(_, it)| it.split('!').all(|it| CONVERTERS.contains(&it)))
        {
            return Some(Self::Converted(word));
        }
        match word.split_once(':') {
            Some((spoken, value)) => Self::with_colon(spoken, value),
            None => match word.strip_prefix('$') {
                Some(name) => name.starts_with(char::is_alphabetic).then_some(Self::Slot(name)),
                None => Self::range(word),
            },
        }
    }

    fn with_colon(spoken: &'w str, value: &'w str) -> Option<Self> {
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let is_identifier = value.contains(|c: char| c.is_ascii_digit() || c == '_') && !value.starts_with('/');
        // Times and ratios such as 10:30, and smileys.
        if (is_number(spoken) && is_number(value))
            || ![spoken, value].iter().any(|it| it.contains(char::is_alphanumeric))
        {
            None
        } else if spoken.is_empty() || is_identifier {
            Some(Self::Value(spoken, value))
        } else {
            Some(Self::PossibleValue)
        }
    }

    fn range(word: &str) -> Option<Self> {
        let (first, rest) = word.split_once("..")?;
        let (last, step) = rest.split_once(',').unwrap_or((rest, "1"));
        let (first, last, step) = (first.parse().ok()?, last.parse().ok()?, step.parse().ok()?);
        (first <= last && step > 0).then_some(Self::Range(first, last, step))
    }
}

/// The operator that a full-width sign stands for, as a Chinese or Japanese keyboard types it. Others stay as they are.
pub(super) fn narrow(c: char) -> char {
    match c {
        '｜' => '|',
        '（' => '(',
        '）' => ')',
        '［' => '[',
        '］' => ']',
        '＜' => '<',
        '＞' => '>',
        '｛' => '{',
        '｝' => '}',
        '；' => ';',
        '＝' => '=',
        '＊' => '*',
        '＋' => '+',
        c => c,
    }
}

/// Whether a full-width sign is also common within words, as in `東京（本社）` and `C＋＋`.
pub(super) fn is_common_in_words(c: char) -> bool {
    matches!(c, '（' | '）' | '＊' | '＋')
}

/// Whether a file has a full-width bar, or a bar in full-width brackets. Its author then types operators so.
pub(super) fn has_full_width_groups(text: &str) -> bool {
    let has_bar = |group: &str| group.chars().find(|&c| ")）|\n".contains(c)) == Some('|');
    text.contains('｜') || text.split('（').skip(1).any(has_bar)
}

/// Whether a word processor or such a keyboard puts this where `"` was typed.
pub(super) fn is_typographic_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '＂')
}

/// Whether a reader of JSGF or ABNF could take this word, or a part of it, for more than a word.
pub(super) fn is_ambiguous(word: &str) -> bool {
    Notation::of(word).is_some() || word.starts_with(is_typographic_quote) || word.contains(|c| narrow(c) != c)
}

/// Whether a word seems to belong to a template, in text that can have only words. `[noise]` alone is a word, and
/// a colon at the end is punctuation.
pub(super) fn is_template_syntax(word: &str, is_alone: bool) -> bool {
    let is_optional = !is_alone && (word.starts_with('[') || word.ends_with(']'));
    is_optional || word.contains(['|', '｜']) || Notation::of(word.trim_end_matches(':')).is_some()
}

/// The first such word of a phrase.
pub(super) fn find_template_syntax(phrase: &str) -> Option<&str> {
    let is_alone = text::words(phrase).nth(1).is_none();
    text::words(phrase).find(|word| is_template_syntax(word, is_alone))
}

#[cfg(test)]
mod tests {
    use super::Notation::{self, *};

    #[test]
    fn notation_is_told_from_words() {
        for word in ["10:30", "16:9", ":", ":-)", "$5", "$", "hello!", "1..", "5..1", "a..b", "st.", "..."] {
            assert_eq!(Notation::of(word), None, "{word}");
        }
        for (word, notation) in [
            ("two:2", Value("two", "2")),
            (":on", Value("", "on")),
            ("lamp:light_a", Value("lamp", "light_a")),
            ("1:on", PossibleValue),
            ("EU:n", PossibleValue),
            ("note:", PossibleValue),
            ("$rooms/upstairs", Slot("rooms/upstairs")),
            ("-5..100,5", Range(-5, 100, 5)),
            ("ten:10!int!float", Converted("ten:10")),
        ] {
            assert_eq!(Notation::of(word), Some(notation));
        }
    }
}
