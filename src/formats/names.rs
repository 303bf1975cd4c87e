//! Making a grammar's names and words fit a format that it is written in.

use crate::grammar::Grammar;
use crate::support::{Names, text};
use crate::{Error, Result};

/// A distinct name for each nonterminal. Those that `respell` leaves alone stay as they are.
pub(super) fn respelt(grammar: &Grammar, respell: impl Fn(&str) -> String) -> Names {
    respelt_names(grammar.nonterminal_names(), respell)
}

pub(super) fn respelt_names(originals: &Names, respell: impl Fn(&str) -> String) -> Names {
    let mut names = Names::default();
    for (number, original) in originals.iter().enumerate() {
        let mut name = respell(original);
        while name.is_empty() || (name != original && originals.find(&name).is_some()) || !names.insert(&name).1 {
            name = format!("{name}_{number}");
        }
    }
    names
}

/// Fails on the first word of a rule that [`check_word`] refuses.
pub(super) fn check_words(grammar: &Grammar, format: &str, writable: impl Fn(&str) -> bool) -> Result<()> {
    let mut words = grammar.rules().flat_map(|rule| rule.rhs).filter_map(|symbol| symbol.word());
    words.try_for_each(|word| check_word(grammar.name(word), format, &writable))
}

/// Fails if the word is empty, has white space, or is not `writable`. Zero bytes would make a file look like UTF-16.
pub(super) fn check_word(word: &str, format: &str, writable: impl Fn(&str) -> bool) -> Result<()> {
    if text::words(word).next() == Some(word) && !word.contains('\0') && writable(word) {
        return Ok(());
    }
    Err(Error::Unsupported(format!("the word {word:?} cannot be written in {format}")))
}
