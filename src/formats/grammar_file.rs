//! A grammar together with the file that it was read from.

use super::source::Source;
use crate::grammar::Grammar;
use crate::{Diagnostic, Error, Result};

/// What a grammar reader returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GrammarFile {
    /// The grammar.
    pub grammar: Grammar,
    /// What is odd about the file but did not stop the reader, in the order of the file.
    pub warnings: Vec<Diagnostic>,
    pub(super) source: Source,
    /// For each nonterminal, the offset of its first rule, or else of its first use.
    pub(super) places: Vec<usize>,
}

impl GrammarFile {
    /// Like [`Grammar::check_not_empty`], but the error is an [`Error::Syntax`] that points at the cause.
    pub fn check_not_empty(&self) -> Result<()> {
        self.grammar.check_not_empty().map_err(|error| {
            let Error::EmptyLanguage { nonterminal, .. } = &error else { return error };
            match self.grammar.find_nonterminal(nonterminal).and_then(|culprit| self.places.get(culprit.index())) {
                Some(&place) => Error::Syntax(vec![self.source.diagnostic(place, error.to_string())]),
                None => error,
            }
        })
    }
}
