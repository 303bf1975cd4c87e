//! The left-corner transform LC₄ (Johnson 1996, §3.2).

use super::rewriter::Rewriter;
use super::tree_map::Op;
use super::{Transformed, lc3};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// LC₄, schemata (6.a) to (6.m): [`lc3`] with every predicted goal replaced by its rules, which
/// leaves only the start symbol and pair categories.
pub fn lc4<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>> {
    let is_goal = |nonterminal: Nonterminal| nonterminal.index() < grammar.nonterminal_count();
    lc3(grammar, limits)?.then(|lc3| {
        let rules = lc3.rules_by_lhs();
        let mut out = Rewriter::new(lc3, limits);
        for rule in lc3.rules() {
            match rule.rhs {
                _ if is_goal(rule.lhs) && rule.lhs != lc3.start() => {}
                // (6.h) to (6.m)
                [Symbol::Nonterminal(goal), rest @ ..] if is_goal(*goal) => {
                    for opening in rules[goal.0].iter().map(|&id| lc3.rule(id)) {
                        let rhs = [opening.rhs, rest].concat();
                        let inserts = [(opening.rhs.len(), Op::Rule(opening.id)), (rhs.len(), Op::Rule(rule.id))];
                        out.rule(rule.lhs, &rhs, rule.weight.times(opening.weight), &inserts)?;
                    }
                }
                // (6.a) to (6.g)
                _ => out.replace(rule, rule.lhs, rule.rhs)?,
            }
        }
        Ok(out.finish())
    })
}
