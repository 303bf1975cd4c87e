//! Telling a nonterminal on a left branch from the same one on a right branch.

use super::Transformed;
use super::rewriter::Rewriter;
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol, derivable};
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// What the sides are wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Only long rules care. Their middle symbols lie on the side that binarizing will give them.
    MixedBinarization,
    /// Every rule that branches cares, and only its first symbol lies on the left.
    StackHeight,
}

/// Gives nonterminals a copy for left branches, and keeps what the start symbol reaches.
///
/// The root lies on the right, and an only child on its parent's side. The copies made here are
/// the result's only nonterminals with [`Origin::LeftCopy`] and a number that `grammar` lacks.
pub(crate) fn split<W: Semiring>(grammar: &Grammar<W>, purpose: Purpose, limits: &Limits) -> Result<Transformed<W>> {
    let mixed = purpose == Purpose::MixedBinarization;
    let cares = derivable::reaches_rule_of(grammar, if mixed { 3 } else { 2 });
    let rules = grammar.rules_by_lhs();
    let mut out = Rewriter::new(grammar, limits);
    let mut versions: Vec<[Option<Nonterminal>; 2]> = vec![[None; 2]; grammar.nonterminal_count()];
    versions[grammar.start().index()][0] = Some(grammar.start());
    let mut todo = std::collections::VecDeque::from([(grammar.start(), grammar.start())]);
    let mut rhs = Vec::new();
    while let Some((original, version)) = todo.pop_front() {
        let parent_left = original != version;
        for rule in rules[original.0].iter().map(|&id| grammar.rule(id)) {
            rhs.clear();
            rhs.extend(rule.rhs);
            for (at, symbol) in rhs.iter_mut().enumerate() {
                let Symbol::Nonterminal(child) = symbol else { continue };
                let left = cares[child.index()]
                    && match (at == 0, at + 1 == rule.rhs.len()) {
                        (true, true) => parent_left,
                        (true, false) => true,
                        (false, true) => false,
                        (false, false) => mixed && !parent_left,
                    };
                *child = *versions[child.index()][usize::from(left)].get_or_insert_with(|| {
                    let version = if left { out.variant(*child, "L", Origin::LeftCopy(*child)) } else { *child };
                    todo.push_back((*child, version));
                    version
                });
            }
            out.replace(rule, version, &rhs)?;
        }
    }
    Ok(out.finish())
}

/// The nonterminal of `source` that `copy` stands for on a left branch, if `split` made it.
pub(crate) fn left_copy_of<W: Semiring>(
    source: &Grammar<W>,
    split: &Grammar<W>,
    copy: Nonterminal,
) -> Option<Nonterminal> {
    match split.origin(copy) {
        Origin::LeftCopy(original) if copy.index() >= source.nonterminal_count() => Some(original),
        _ => None,
    }
}
