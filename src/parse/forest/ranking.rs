//! The parses from the best down, each found only when it is asked for (Huang and Chiang 2005).

use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use super::{Forest, Label, NONE, tree_of};
use crate::grammar::Tree;
use crate::semiring::{Real, Semiring};
use crate::support::{Cheapest, graph};
use crate::{Error, Limit, Result};

/// A cycle must gain this much to count as gaining.
const ROUNDING: f64 = 1e-10;

/// What a word of garbage adds in ranking, so that it loses only ties.
pub(crate) const GARBAGE: f64 = 1e-8;

/// One parse.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parse {
    /// Its tree, in the grammar that the parser was given.
    pub tree: Tree,
    /// The sum of its weights' [costs](Semiring::as_cost).
    pub cost: f64,
    /// The words of its path, if a lattice was parsed.
    pub path: Vec<String>,
}

/// An edge, and which of each child's derivations it takes.
#[derive(Clone, Copy)]
struct Derivation {
    edge: u32,
    ranks: [u32; 2],
}

/// What a node has beyond its best derivation.
struct Runners {
    found: Vec<Cheapest<Derivation>>,
    candidates: BinaryHeap<Cheapest<Derivation>>,
    is_exhausted: bool,
}

/// The parses of a [`Forest`], cheapest first. It has no end if they are infinitely many.
pub struct Parses<'f, W = Real> {
    forest: &'f Forest<'f, W>,
    best: Vec<Cheapest<Derivation>>,
    runners: FxHashMap<u32, Runners>,
    given: u32,
}

impl<W: Semiring> Forest<'_, W> {
    /// The cheapest parse, if there is any.
    pub fn best(&self) -> Result<Option<Parse>> {
        self.parses()?.next().transpose()
    }

    /// The parses in order. Between equals, fewer wildcards come first.
    ///
    /// Fails with [`Error::Diverges`] if a cycle makes a parse ever better.
    pub fn parses(&self) -> Result<Parses<'_, W>> {
        let unknown = Cheapest(f64::INFINITY, Derivation { edge: 0, ranks: [0; 2] });
        let mut parses =
            Parses { forest: self, best: vec![unknown; self.edges.len()], runners: FxHashMap::default(), given: 0 };
        for members in self.order.members.iter() {
            if self.is_cycle(members) { parses.relax_cycle(members)? } else { _ = parses.relax(members[0]) }
        }
        Ok(parses)
    }
}

impl<W: Semiring> Parses<'_, W> {
    /// The steps and the cost of the next parse.
    pub(crate) fn next_labels(&mut self) -> Result<Option<(Vec<Label>, f64)>> {
        if self.given > 0 && !self.forest.is_empty() {
            self.find_next(0);
        }
        if self.get(0, self.given).is_none() {
            return Ok(None);
        }
        // Backwards, each edge comes before its children.
        let (mut labels, mut todo) = (Vec::new(), vec![(0, self.given)]);
        self.given += 1;
        while let Some((node, rank)) = todo.pop() {
            let Cheapest(_, Derivation { edge, ranks }) = self.get(node, rank).expect("its parent was made of it");
            let edge = self.forest.edges.items()[edge as usize];
            labels.push(edge.label);
            todo.extend(edge.children.into_iter().zip(ranks).filter(|&(child, _)| child != NONE));
            Limit::Edges.check(labels.len(), self.forest.limits.max_edges)?;
        }
        labels.reverse();
        let cost = labels.iter().filter_map(|&label| self.forest.weight(label)).fold(0.0, |sum, it| sum + it.as_cost());
        Ok(Some((labels, cost)))
    }

    fn get(&self, node: u32, rank: u32) -> Option<Cheapest<Derivation>> {
        if rank == 0 { self.best.get(node as usize) } else { self.runners.get(&node)?.found.get(rank as usize) }
            .copied()
    }

    /// `None` if a child has too few derivations.
    fn priced(&self, edge: usize, ranks: [u32; 2]) -> Option<Cheapest<Derivation>> {
        let own = self.forest.edges.items()[edge];
        let mut cost = self.forest.weight(own.label).map_or(0.0, W::as_cost);
        let grammar = &self.forest.source.grammar;
        if let Some((wildcard, rule)) = grammar.wildcard().zip(own.label.rule()) {
            cost += GARBAGE * grammar.rule(rule).rhs.iter().filter(|&&symbol| symbol == wildcard.into()).count() as f64;
        }
        for (child, rank) in own.children.into_iter().zip(ranks).filter(|&(child, _)| child != NONE) {
            cost += self.get(child, rank)?.0;
        }
        Some(Cheapest(cost, Derivation { edge: edge as u32, ranks }))
    }

    /// Says whether the node's best derivation improved.
    fn relax(&mut self, node: u32) -> bool {
        let before = self.best[node as usize].0;
        for edge in self.forest.edges.range(node) {
            let better = self.priced(edge, [0; 2]).filter(|it| it.0 < self.best[node as usize].0 - ROUNDING);
            better.into_iter().for_each(|it| self.best[node as usize] = it);
        }
        self.best[node as usize].0 < before
    }

    /// Bellman and Ford's algorithm, which looks again only at the parents of what has improved.
    fn relax_cycle(&mut self, members: &[u32]) -> Result<()> {
        let place: FxHashMap<u32, u32> = members.iter().copied().zip(0..).collect();
        let children = |&node: &u32| {
            self.forest.edges[node].iter().flat_map(|edge| edge.children()).filter_map(|it| place.get(&it).copied())
        };
        let parents = graph::reversed(&members.iter().map(children).collect());
        let mut todo: VecDeque<_> = parents.ids().map(|at| (at, 0)).collect();
        let mut is_queued = vec![true; members.len()];
        while let Some((at, round)) = todo.pop_front() {
            if round > members.len() {
                return Err(Error::Diverges("a cycle of rules or arcs makes the parse ever better".into()));
            }
            is_queued[at as usize] = false;
            if self.relax(members[at as usize]) {
                let fresh =
                    parents[at].iter().filter(|&&parent| !std::mem::replace(&mut is_queued[parent as usize], true));
                todo.extend(fresh.map(|&parent| (parent, round + 1)));
            }
        }
        Ok(())
    }

    /// Finds one more derivation of a node, if it has one. That needs one more only of parts of its
    /// latest derivation, so even cycles end.
    fn find_next(&mut self, node: u32) {
        let mut todo = vec![node];
        while let Some(&node) = todo.last() {
            if !self.runners.contains_key(&node) {
                let best = self.best[node as usize];
                let others = self.forest.edges.range(node).filter(|&edge| edge != best.1.edge as usize);
                let candidates = others.filter_map(|edge| self.priced(edge, [0; 2])).collect();
                self.runners.insert(node, Runners { found: vec![best], candidates, is_exhausted: false });
            }
            let Runners { found, is_exhausted, .. } = &self.runners[&node];
            let Derivation { edge, ranks } = found[found.len() - 1].1;
            let children = self.forest.edges.items()[edge as usize].children;
            // Raising the first rank only while the second is zero reaches each pair once.
            let slots = [0, 1]
                .into_iter()
                .filter(|&slot| !is_exhausted && children[slot] != NONE && (slot == 1 || ranks[1] == 0));
            let is_open = |child| self.runners.get(&child).is_none_or(|runners| !runners.is_exhausted);
            if let Some(slot) =
                slots.clone().find(|&it| self.get(children[it], ranks[it] + 1).is_none() && is_open(children[it]))
            {
                todo.push(children[slot]);
                continue;
            }
            let raised = |slot| self.priced(edge as usize, [0, 1].map(|at| ranks[at] + u32::from(at == slot)));
            let successors: Vec<_> = slots.filter_map(raised).collect();
            let runners = self.runners.get_mut(&node).expect("it was inserted");
            runners.candidates.extend(successors);
            runners.is_exhausted = runners.candidates.is_empty();
            runners.found.extend(runners.candidates.pop());
            todo.pop();
        }
    }
}

impl<W: Semiring> Iterator for Parses<'_, W> {
    /// A single tree can be exponentially large, and then reaches [`Limits::max_edges`](crate::Limits::max_edges).
    type Item = Result<Parse>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = self.forest;
        let word = |label: &Label| if let Label::Arc(arc) = label { forest.arcs[*arc as usize].1 } else { None };
        let parse = |(labels, cost): (Vec<Label>, f64)| Parse {
            tree: forest.source.users_tree(tree_of(&forest.source.grammar, &labels)),
            cost,
            path: labels.iter().filter_map(word).map(str::to_owned).collect(),
        };
        Some(self.next_labels().transpose()?.map(parse))
    }
}

impl<W> std::fmt::Debug for Parses<'_, W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parses").field("given", &self.given).finish_non_exhaustive()
    }
}
