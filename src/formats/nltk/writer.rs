//! Writing a grammar that NLTK can read.

use std::io::Write;

use unicode_normalization::char::is_combining_mark;

use crate::grammar::{Grammar, Symbol};
use crate::support::{Names, text};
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
pub fn write(grammar: &Grammar, mut out: impl Write) -> Result<()> {
    let words = grammar.rules().flat_map(|rule| rule.rhs).filter(|symbol| matches!(symbol, Symbol::Word(_)));
    let unwritable =
        |word: &&str| text::words(word).next() != Some(word) || (word.contains('\'') && word.contains('"'));
    if let Some(word) = words.map(|&word| grammar.name(word)).find(unwritable) {
        return Err(Error::Unsupported(format!("the word {word:?} cannot be written in NLTK's format")));
    }
    let names = readable_names(grammar);
    let weighted = grammar.is_weighted();
    writeln!(out, "%start {}", names.get(grammar.start().0))?;
    for rule in grammar.rules() {
        write!(out, "{} ->", names.get(rule.lhs.0))?;
        for &symbol in rule.rhs {
            match (symbol, grammar.name(symbol)) {
                (Symbol::Nonterminal(nonterminal), _) => write!(out, " {}", names.get(nonterminal.0))?,
                (Symbol::Word(_), word) if word.contains('\'') => write!(out, " \"{word}\"")?,
                (Symbol::Word(_), word) => write!(out, " '{word}'")?,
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

fn readable_names(grammar: &Grammar) -> Names {
    let mut names = Names::default();
    for nonterminal in grammar.nonterminals() {
        let original = grammar.name(nonterminal);
        let allowed = |at: usize, c: char| {
            (c.is_alphanumeric() && !is_combining_mark(c)) || "_/".contains(c) || (at > 0 && "^<>-".contains(c))
        };
        let respelt: String = original.char_indices().map(|(at, c)| if allowed(at, c) { c } else { '_' }).collect();
        let mut name = respelt.replace("->", "-_");
        while name.is_empty()
            || (name != original && grammar.find_nonterminal(&name).is_some())
            || !names.insert(&name).1
        {
            name = format!("{name}_{}", nonterminal.index());
        }
    }
    names
}
