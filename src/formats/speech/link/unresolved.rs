//! References that lead nowhere. They are errors only if the start reaches them, which is known after linking.

use crate::formats::GrammarFile;
use crate::formats::source::MOST_ERRORS;
use crate::grammar::Nonterminal;
use crate::{Diagnostic, Error, Result};

#[derive(Default)]
pub(in crate::formats) struct Unresolved {
    /// The nonterminal that stands in for each such reference, with no rules.
    pub(super) names: Vec<(Nonterminal, Diagnostic)>,
    /// The imports whose grammar or rule is missing.
    pub(super) imports: Vec<Diagnostic>,
}

impl Unresolved {
    /// Fails with those that the start reaches. Otherwise they all become warnings.
    pub fn settle(self, file: &mut GrammarFile) -> Result<()> {
        if self.names.is_empty() && self.imports.is_empty() {
            return Ok(());
        }
        let is_reached = file.grammar.reachable_from(file.grammar.start());
        let (reached, unused): (Vec<_>, Vec<_>) = self.names.into_iter().partition(|(it, _)| is_reached[it.index()]);
        if let Some((_, first)) = reached.first() {
            // A name is probably missing because its import is.
            let mut errors = Vec::from_iter(self.imports.into_iter().filter(|import| import.file == first.file));
            if errors.is_empty() {
                errors.extend(reached.into_iter().map(|(_, diagnostic)| diagnostic));
            }
            errors.truncate(MOST_ERRORS);
            return Err(Error::Syntax(errors));
        }
        let harmless = self.imports.into_iter().chain(unused.into_iter().map(|(_, diagnostic)| diagnostic));
        file.warnings.extend(
            harmless.map(|it| Diagnostic { message: format!("{} (the start does not need it)", it.message), ..it }),
        );
        Ok(())
    }
}
