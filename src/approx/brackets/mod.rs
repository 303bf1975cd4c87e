//! Johnson's left-corner bracketing LC_b (1996, §5.2), for any grammar.
//!
//! Each move of the [oracle's](super::oracle) parser writes a few [`tokens`], in the [`notation`] that
//! `docs/parsing.md` describes. Brackets nest only where the parser's stack grows, so a finite [`transducer`] can write
//! them. They still determine the tree, and [`decode`] finds it again.

mod decode;
mod notation;
mod tokens;
mod transducer;

pub use decode::decode_brackets;
pub use transducer::compile_bracket_fst;

use self::tokens::TokenWriter;
use super::{Options, Oracle};
use crate::Result;
use crate::grammar::Grammar;

/// Gives the output of the bracketing transducer without listing its states.
///
/// ```
/// use lcfst::approx::{Bracketer, Options, decode_brackets};
///
/// let grammar = lcfst::formats::nltk::parse("S -> N VP\nVP -> V N\nN -> 'Kim' | 'Lee'\nV -> 'saw'")?;
/// let brackets = Bracketer::new(&grammar, &Options::default())?.brackets("Kim saw Lee")?.unwrap();
/// assert_eq!(brackets, "[S Kim N⟩ ⟨⟨VP saw V⟩ ⟨N Lee ]");
/// assert_eq!(decode_brackets(&grammar, &brackets)?.bracketed(&grammar), "(S (N Kim) (VP (V saw) (N Lee)))");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Bracketer(Oracle);

impl Bracketer {
    /// The options are as for an [`Oracle`].
    pub fn new(grammar: &Grammar, options: &Options) -> Result<Self> {
        Oracle::new(grammar, options).map(Self)
    }

    /// The brackets of a sentence's best parse within the bound, if it has any.
    pub fn brackets(&self, sentence: &str) -> Result<Option<String>> {
        let Some((labels, _)) = self.0.parse(sentence)?.parses()?.next_labels()? else { return Ok(None) };
        Ok(Some(TokenWriter::new(&self.0.parser).derivation(&labels)?.join(" ")))
    }
}
