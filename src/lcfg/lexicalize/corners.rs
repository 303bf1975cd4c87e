//! The lexicalization graph (step 1′): an arc for each child that can hold a rule's first word, or its last.

use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, derivable};
use crate::semiring::Semiring;
use crate::support::Rows;
use crate::support::graph::{self, Components};

/// A rule and its corner. The children outside the corner are empty.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub rule: RuleId,
    pub at: usize,
}

pub(super) struct CornerGraph<'g, W> {
    pub grammar: &'g Grammar<W>,
    is_right: bool,
    is_nullable: Vec<bool>,
    is_solid: Vec<bool>,
    pub arcs: Rows<Arc>,
    /// For each nonterminal, its useful rules that can be empty.
    pub vanishing: Rows<RuleId>,
    pub components: Components,
    /// For each nonterminal, its corners in its own component, and those that it is such a corner of.
    pub inner: [Rows<u32>; 2],
    /// For each nonterminal, whether it has a corner outside its component.
    pub has_exit: Vec<bool>,
}

impl<'g, W: Semiring> CornerGraph<'g, W> {
    pub fn new(grammar: &'g Grammar<W>, is_right: bool) -> Self {
        let (useful, is_nullable) = (derivable::useful_rules(grammar), derivable::nullable(grammar));
        let (count, is_solid) = (grammar.nonterminal_count(), derivable::solid(grammar, &useful));
        let (mut arcs, mut vanishing) = (Vec::new(), Vec::new());
        'rules: for rule in grammar.rules().filter(|rule| useful[rule.id.index()]) {
            for at in (0..rule.rhs.len()).map(|nth| if is_right { rule.rhs.len() - 1 - nth } else { nth }) {
                let child = rule.rhs[at].nonterminal();
                arcs.extend(
                    child.is_none_or(|it| is_solid[it.index()]).then_some((rule.lhs.0, Arc { rule: rule.id, at })),
                );
                if child.is_none_or(|it| !is_nullable[it.index()]) {
                    continue 'rules;
                }
            }
            vanishing.push((rule.lhs.0, rule.id));
        }
        let corner = |(lhs, arc): &(u32, Arc)| (*lhs, grammar.rule(arc.rule).rhs[arc.at].nonterminal().map(|it| it.0));
        let edges = arcs.iter().map(corner).filter_map(|(lhs, corner)| Some((lhs, corner?)));
        let components = Components::new(&Rows::group(count, edges));
        let (mut inner, mut has_exit) = (Vec::new(), vec![false; count]);
        for (lhs, corner) in arcs.iter().map(corner) {
            match corner.filter(|&corner| components.together(lhs, corner)) {
                Some(corner) => inner.push((lhs, corner)),
                None => has_exit[lhs as usize] = true,
            }
        }
        inner.sort_unstable();
        inner.dedup();
        let down = Rows::group(count, inner.into_iter());
        let (arcs, vanishing) = (Rows::group(count, arcs.into_iter()), Rows::group(count, vanishing.into_iter()));
        let inner = [down.clone(), graph::reversed(&down)];
        Self { grammar, is_right, is_nullable, is_solid, arcs, vanishing, components, inner, has_exit }
    }

    pub fn corner(&self, arc: Arc) -> Symbol {
        self.grammar.rule(arc.rule).rhs[arc.at]
    }

    /// The children on the other side of the corner, with their places, from the nearest on.
    pub fn rest(&self, arc: Arc) -> impl Iterator<Item = (usize, Symbol)> + use<'g, W> {
        let (rhs, is_right) = (self.grammar.rule(arc.rule).rhs, self.is_right);
        let count = if is_right { arc.at } else { rhs.len() - 1 - arc.at };
        (1..=count).map(move |nth| if is_right { arc.at - nth } else { arc.at + nth }).map(|at| (at, rhs[at]))
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|it| self.is_nullable[it.index()])
    }

    pub fn is_solid(&self, nonterminal: Nonterminal) -> bool {
        self.is_solid[nonterminal.index()]
    }

    /// The size of the largest component, and its first member.
    pub fn largest_cycle(&self) -> (usize, Nonterminal) {
        let members = self.components.members.iter().max_by_key(|it| it.len()).expect("there is a start symbol");
        (members.len(), Nonterminal(members.iter().copied().fold(u32::MAX, u32::min)))
    }
}
