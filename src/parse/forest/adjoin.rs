//! The derived tree of a derivation that adjoins.

use super::{Adjoined, Label};
use crate::grammar::{Grammar, RuleId, Tree};
use crate::semiring::Semiring;

/// A stretch of a linked list of rules in postorder. A foot is an entry with no rule.
#[derive(Clone, Copy)]
struct Piece {
    first: usize,
    last: usize,
    foot: Option<usize>,
}

#[derive(Default)]
struct List(Vec<(Option<RuleId>, Option<usize>)>);

impl List {
    fn entry(&mut self, rule: Option<RuleId>) -> Piece {
        self.0.push((rule, None));
        let at = self.0.len() - 1;
        Piece { first: at, last: at, foot: rule.is_none().then_some(at) }
    }

    fn append(&mut self, before: Piece, after: Piece) -> Piece {
        self.0[before.last].1 = Some(after.first);
        Piece { first: before.first, last: after.last, foot: before.foot.or(after.foot) }
    }

    /// A foot is never last, since its parent follows it.
    fn adjoin(&mut self, auxiliary: Piece, host: Piece) -> Piece {
        let foot = auxiliary.foot.expect("an auxiliary tree has a foot");
        self.0[host.last].1 = self.0[foot].1.replace(host.first);
        Piece { foot: host.foot, ..auxiliary }
    }
}

pub(super) fn derived_tree<W: Semiring>(grammar: &Grammar<W>, labels: &[Label]) -> Tree {
    let (mut list, mut stack) = (List::default(), Vec::new());
    for &label in labels {
        let mut pop = || stack.pop().expect("trees come before what joins them");
        let piece = match label {
            Label::Foot => list.entry(None),
            Label::Rule(rule) => {
                let parent = list.entry(Some(rule));
                grammar.rule(rule).children().fold(parent, |after, _| list.append(pop(), after))
            }
            Label::Adjoin(trees) => {
                let right = (trees != Adjoined::Left).then(&mut pop);
                let (host, left) = (pop(), (trees != Adjoined::Right).then(&mut pop));
                let upwards = if trees == Adjoined::LeftAboveRight { [right, left] } else { [left, right] };
                upwards.into_iter().flatten().fold(host, |host, auxiliary| list.adjoin(auxiliary, host))
            }
            _ => continue,
        };
        stack.push(piece);
    }
    let entries = std::iter::successors(stack.pop().map(|whole| whole.first), |&at| list.0[at].1);
    Tree { postorder: entries.filter_map(|at| list.0[at].0).collect() }
}
