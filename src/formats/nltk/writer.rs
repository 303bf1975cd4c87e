//! Writing a grammar that NLTK can read.

use std::io::Write;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::names::{check_words, respelt};
use crate::grammar::{Grammar, Symbol};
use crate::{Error, Result};

/// Writes one rule a line, with weights if the grammar [has any](Grammar::is_weighted).
///
/// Nonterminals that NLTK could not read are respelt, and stay distinct. Fails before it writes if
/// a word has white space or both kinds of quote in it, since the format has no escapes.
///
/// ```
/// use lcfst::formats::nltk;
///
/// let mut text = Vec::new();
/// nltk::write(&nltk::parse("S -> \"it's\" PRP$ [1e-3]")?, &mut text)?;
/// assert_eq!(text, b"%start S\nS -> \"it's\" PRP_ [0.001]\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn write(grammar: &Grammar, out: impl Write) -> Result<()> {
    write_named(grammar, readable, out)
}

/// As a feature grammar, whose names have fewer signs.
pub(in crate::formats) fn write_featureless(grammar: &Grammar, out: impl Write) -> Result<()> {
    if grammar.is_weighted() {
        return Err(Error::Unsupported("a feature grammar has no weights".into()));
    }
    write_named(grammar, |name| readable(name).replace(['/', '^', '<', '>'], "_"), out)
}

fn write_named(grammar: &Grammar, respell: impl Fn(&str) -> String, mut out: impl Write) -> Result<()> {
    check_words(grammar, "NLTK's format", is_quotable)?;
    let names = respelt(grammar, respell);
    let weighted = grammar.is_weighted();
    write_dropped_features(grammar, &mut out)?;
    writeln!(out, "%start {}", names.get(grammar.start().0))?;
    for rule in grammar.rules() {
        write!(out, "{} ->", names.get(rule.lhs.0))?;
        for &symbol in rule.rhs {
            match symbol {
                Symbol::Nonterminal(nonterminal) => write!(out, " {}", names.get(nonterminal.0))?,
                Symbol::Word(_) => write!(out, " {}", grammar.spell(symbol))?,
            }
        }
        if weighted {
            // NLTK reads no exponents, and `Display` writes none.
            write!(out, " [{}]", rule.weight.0)?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

/// A comment, where the grammar is wider than the one that it came from.
pub(in crate::formats) fn write_dropped_features(grammar: &Grammar, mut out: impl Write) -> Result<()> {
    if !grammar.dropped_features().is_empty() {
        writeln!(out, "# The original's features that are not enforced: {}", grammar.dropped_features().join(" "))?;
    }
    Ok(())
}

/// There are no escapes.
pub(in crate::formats) fn is_quotable(word: &str) -> bool {
    !(word.contains('\'') && word.contains('"'))
}

pub(in crate::formats) fn readable(name: &str) -> String {
    let allowed = |at: usize, c: char| {
        (c.is_alphanumeric() && !is_combining_mark(c)) || "_/".contains(c) || (at > 0 && "^<>-".contains(c))
    };
    name.nfc().enumerate().map(|(at, c)| if allowed(at, c) { c } else { '_' }).collect::<String>().replace("->", "-_")
}
