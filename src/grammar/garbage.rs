//! GARBAGE, which is any number of wildcards, and dictation, which is at least one.

use super::{Grammar, Nonterminal, Origin};
use crate::semiring::Real;

/// The word that stands for all of dictation in a [folded](Grammar::with_garbage_folded) grammar.
pub(crate) const FOLDED_DICTATION: &str = "<grammar:dictation>";

impl Grammar {
    /// Adds a nonterminal for GARBAGE, whose wildcard has this text.
    pub(crate) fn add_garbage(&mut self, symbol: &str) -> Nonterminal {
        let (garbage, word) = (self.add_fresh("GARBAGE".to_owned(), Origin::Garbage), self.add_word(symbol));
        self.add_rule(garbage, [word.into(), garbage.into()], Real(1.0));
        self.add_rule(garbage, [], Real(1.0));
        garbage
    }

    /// The same for dictation.
    pub(crate) fn add_dictation(&mut self, symbol: &str) -> Nonterminal {
        let (dictation, word) = (self.add_fresh("dictation".to_owned(), Origin::Garbage), self.add_word(symbol));
        self.add_rule(dictation, [word.into(), dictation.into()], Real(1.0));
        self.add_rule(dictation, [word.into()], Real(1.0));
        dictation
    }

    /// Makes each word of GARBAGE an even choice from the vocabulary. Otherwise it would be likelier
    /// than any word that the grammar names among others.
    pub(crate) fn with_rare_garbage(self) -> Self {
        if !self.nonterminals().any(|it| self.origin(it) == Origin::Garbage) {
            return self;
        }
        let words = self.vocabulary().len().max(1) as f64;
        let reads_garbage = |lhs, length| self.origin(lhs) == Origin::Garbage && length > 0;
        self.reweighted(|rule| Some(rule.weight.0 / if reads_garbage(rule.lhs, rule.rhs.len()) { words } else { 1.0 }))
    }

    /// The grammar with all of GARBAGE as one wildcard. SRGS writes a wildcard as GARBAGE, so do this
    /// before transforming a grammar that is bound for SRGS. Dictation becomes one word too.
    pub fn with_garbage_folded(&self) -> Self {
        let mut folded = self.without_rules();
        for rule in self.rules() {
            let word = match (self.wildcard().filter(|_| self.origin(rule.lhs) == Origin::Garbage), rule.rhs) {
                (Some(any), rhs) if rhs == [any.into(), rule.lhs.into()] => continue,
                (Some(any), []) => any,
                (Some(any), rhs) if rhs == [any.into()] => folded.add_word(FOLDED_DICTATION),
                _ => {
                    folded.add_rule(rule.lhs, rule.rhs.iter().copied(), *rule.weight);
                    continue;
                }
            };
            folded.set_origin(rule.lhs, Origin::Plain);
            folded.add_rule(rule.lhs, [word.into()], Real(1.0));
        }
        folded
    }
}
