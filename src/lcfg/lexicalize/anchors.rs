//! Where the trees of a cycle get their word (step 4 and §4.1).

use super::Anchor;
use super::corners::Arc;
use super::paths::{Below, Paths};
use crate::semiring::Semiring;
use crate::support::Rows;
use crate::support::graph::Components;

/// How a branch makes sure of a word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    /// The child at this place is one, or gets its initial trees put in.
    Child(usize),
    /// It leaves that to the path below.
    Lower,
}

pub(super) struct Anchoring<'p, W> {
    paths: &'p Paths<'p, W>,
    anchor: Anchor,
    /// For each bundle, its paths.
    plain: Vec<f64>,
    /// For each bundle, its trees once they have words. `None` if a path has nothing beside it that must have one.
    anchored: Vec<Option<f64>>,
}

impl<'p, W: Semiring> Anchoring<'p, W> {
    pub fn new(paths: &'p Paths<'p, W>, anchor: Anchor) -> Self {
        let lower = |&(_, below): &(Arc, Below)| if let Below::Bundle(it) = below { Some(it) } else { None };
        let graph: Rows<u32> = paths.branches.iter().map(|branches| branches.iter().filter_map(lower)).collect();
        let order = Components::new(&graph).members;
        let mut this = Self { paths, anchor, plain: vec![0.0; graph.len()], anchored: vec![None; graph.len()] };
        for &bundle in order.items() {
            let paths = paths.branches[bundle].iter().map(|it| lower(it).map_or(1.0, |it| this.plain[it as usize]));
            this.plain[bundle as usize] = paths.sum();
        }
        for &bundle in order.items().iter().filter(|&&it| paths.bundles[it as usize].foot.is_some()) {
            let trees = paths.branches[bundle].iter().map(|&branch| this.site(branch).map(|(_, trees)| trees));
            this.anchored[bundle as usize] = trees.sum();
        }
        this
    }

    /// The best site for a branch of a cycle, and the trees that the branch then has.
    pub fn site(&self, (arc, below): (Arc, Below)) -> Option<(Site, f64)> {
        let (plain, lower) = match below {
            Below::Leaf => (1.0, None),
            Below::Bundle(it) => (self.plain[it as usize], self.anchored[it as usize]),
        };
        let graph = self.paths.graph;
        let own = graph.rest(arc).filter(|&(_, symbol)| !graph.is_nullable(symbol)).map(|(at, symbol)| {
            let initial = symbol.nonterminal().and_then(|it| self.paths.initial[it.index()]);
            (Site::Child(at), plain * initial.map_or(1.0, |it| self.plain[it as usize]), initial.is_some())
        });
        let mut sites = lower.map(|trees| (Site::Lower, trees, true)).into_iter().chain(own);
        let best = match self.anchor {
            Anchor::Nearest => sites.next(),
            // Between equals, a word that is there already wins.
            Anchor::Cheapest => sites.min_by(|a, b| a.1.total_cmp(&b.1).then(a.2.cmp(&b.2))),
        };
        best.map(|(site, trees, _)| (site, trees))
    }
}
