//! Dropping the rules that no sentence uses.

use super::Transformed;
use super::rewriter::Rewriter;
use crate::grammar::{Grammar, derivable};
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// Drops the rules that have weight zero, derive no string or are out of the start symbol's reach.
pub fn trim<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    let useful = derivable::useful_rules(grammar);
    let mut out = Rewriter::new(grammar, limits);
    for rule in grammar.rules().filter(|rule| useful[rule.id.index()]) {
        out.replace(rule, rule.lhs, rule.rhs)?;
    }
    Ok(out.finish())
}
