//! Categories whose names would otherwise be read as syntax, such as the treebank's `''`, `#` and `ADVP|PRT`.

use rustc_hash::FxHashSet;

use super::lexer::is_plain_name;
use super::printed::string_literal;

/// Tells which runs of characters between white space are such names.
pub(super) enum OddNames<'t> {
    /// Those that have rules.
    Defined(FxHashSet<&'t str>),
    /// In a grammar that NLTK printed, everything that is no word, weight or operator.
    All,
}

impl<'t> OddNames<'t> {
    pub fn none() -> Self {
        Self::Defined(FxHashSet::default())
    }

    pub fn defined_in(text: &'t str) -> Self {
        let left_side = |line: &'t str| {
            let mut runs = line.split_whitespace();
            let name = runs.next().filter(|name| !is_plain_name(name)).filter(|_| runs.next() == Some("->"))?;
            let is_name = match name.as_bytes() {
                // Any other line that starts so is a comment, even if it looks like a rule.
                [b'#'] => {
                    matches!(runs.next().and_then(string_literal), Some("#" | "£"))
                        && runs.all(|it| it.starts_with('['))
                }
                [b'\'', b'\'', ..] => true,
                [b'#' | b'%' | b'|' | b'\'' | b'"', ..] => false,
                // NLTK's binarized names can hold an arrow, as `S|<-NONE->` does.
                _ => !name.contains('[') && (!name.contains("->") || name.contains('<')),
            };
            is_name.then_some(name)
        };
        Self::Defined(text.lines().filter_map(left_side).collect())
    }

    /// The name at this offset, if there is one.
    #[inline]
    pub fn at(&self, text: &'t str, at: usize) -> Option<&'t str> {
        if matches!(self, Self::Defined(names) if names.is_empty()) {
            return None;
        }
        let (before, rest) = text.split_at(at);
        if !before.is_empty() && !before.ends_with(char::is_whitespace) {
            return None;
        }
        let (run, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let starts_line = || before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
        let is_comment_or_directive =
            run.starts_with(['#', '%']) && starts_line() && !after.trim_start().starts_with("->");
        let is_name = match self {
            Self::Defined(names) => names.contains(run),
            Self::All => {
                let ends_run = |word: &str| rest[word.len() + 2..].starts_with(char::is_whitespace);
                // A quote alone is the tag of quotes in some treebanks.
                let is_word =
                    run.len() > 1 && string_literal(rest).is_some_and(|word| !word.is_empty() && ends_run(word));
                let is_weight =
                    run.strip_prefix('[').is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit() || c == '.'));
                !is_word && !is_weight && !matches!(run, "" | "->" | "|")
            }
        };
        (is_name && !is_comment_or_directive).then_some(run)
    }
}
