//! The acyclic paths to a word, and the minimal cycles (steps 2 and 3), with their common ends shared.
//!
//! A node takes only the cycles that avoid all nonterminals above it on its path. Any path of the graph then splits
//! in just one way: first all loops through its first nonterminal, then a step, and then the same for the rest. So
//! each tree is derived once.

use rustc_hash::FxHashMap;

use super::corners::{Arc, CornerGraph};
use crate::grammar::{Nonterminal, Symbol};
use crate::semiring::Semiring;
use crate::support::{Rows, SliceSet};

/// All acyclic paths from one nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Bundle {
    pub label: Nonterminal,
    /// Where they end. Without a foot, they end in a word.
    pub foot: Option<Nonterminal>,
    /// The members of the component that they may pass, the first one included.
    allowed: u32,
}

/// What lies under an arc.
#[derive(Clone, Copy)]
pub(super) enum Below {
    /// The corner itself, which is a word or the foot.
    Leaf,
    Bundle(u32),
}

pub(super) struct Paths<'c, W> {
    pub graph: &'c CornerGraph<'c, W>,
    pub bundles: Vec<Bundle>,
    /// For each bundle, its first arcs.
    pub branches: Rows<(Arc, Below)>,
    /// For each bundle, the cycles that may be adjoined at its top.
    pub loops: Vec<Option<u32>>,
    /// For each nonterminal that is needed, the bundle of its initial trees.
    pub initial: Vec<Option<u32>>,
    numbers: FxHashMap<Bundle, u32>,
    sets: SliceSet<u32>,
    /// How far each nonterminal has come in the current search.
    marks: Vec<Mark>,
    work: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Outside,
    Allowed,
    Reached,
    Useful,
}

impl<'c, W: Semiring> Paths<'c, W> {
    /// `None` if the work passes the budget.
    pub fn new(graph: &'c CornerGraph<'c, W>, budget: usize) -> Option<Self> {
        let (bundles, branches, loops, numbers, sets) = Default::default();
        let (initial, marks) = (vec![None; graph.arcs.len()], vec![Mark::Outside; graph.arcs.len()]);
        let mut paths = Self { graph, bundles, branches, loops, initial, numbers, sets, marks, work: 0 };
        paths.initial_trees(graph.grammar.start());
        while let Some(&Bundle { label, foot, allowed }) = paths.bundles.get(paths.branches.len()) {
            let mut allowed = paths.sets[allowed].to_vec();
            let loops = paths.bundle(label, Some(label), &allowed);
            allowed.retain(|&it| it != label.0);
            let (mut branches, mut known) = (Vec::new(), FxHashMap::default());
            for &arc in &graph.arcs[label.0] {
                let below = match graph.corner(arc) {
                    Symbol::Nonterminal(corner) if Some(corner) == foot => Some(Below::Leaf),
                    Symbol::Nonterminal(corner) if graph.components.together(label.0, corner.0) => {
                        known.entry(corner).or_insert_with(|| paths.bundle(corner, foot, &allowed)).map(Below::Bundle)
                    }
                    _ if foot.is_some() => None,
                    Symbol::Nonterminal(corner) => paths.initial_trees(corner).map(Below::Bundle),
                    Symbol::Word(_) => Some(Below::Leaf),
                };
                let rest = graph.rest(arc).filter(|_| below.is_some()).filter_map(|(_, symbol)| symbol.nonterminal());
                rest.for_each(|child| _ = paths.initial_trees(child));
                branches.extend(below.map(|below| (arc, below)));
                paths.work += graph.grammar.rule(arc.rule).rhs.len();
                if paths.work > budget {
                    return None;
                }
            }
            paths.loops.push(loops);
            paths.branches.push(branches);
        }
        Some(paths)
    }

    fn initial_trees(&mut self, label: Nonterminal) -> Option<u32> {
        if self.initial[label.index()].is_none() && self.graph.is_solid(label) {
            let components = &self.graph.components;
            self.initial[label.index()] = self.bundle(label, None, &components.members[components.of[label.index()]]);
        }
        self.initial[label.index()]
    }

    /// `None` if there is no such path. Only the nonterminals that lie on the way are kept, so that more is shared.
    fn bundle(&mut self, label: Nonterminal, foot: Option<Nonterminal>, allowed: &[u32]) -> Option<u32> {
        let [down, up] = &self.graph.inner;
        allowed.iter().for_each(|&it| self.marks[it as usize] = Mark::Allowed);
        let reached = self.spread(down, vec![label.0], Mark::Allowed, Mark::Reached);
        let exits = || reached.iter().copied().filter(|&it| self.graph.has_exit[it as usize]).collect();
        let ends = foot.map_or_else(exits, |foot| up[foot.0].to_vec());
        let mut useful = self.spread(up, ends, Mark::Reached, Mark::Useful);
        allowed.iter().for_each(|&it| self.marks[it as usize] = Mark::Outside);
        self.work += allowed.len() / 8;
        useful.sort_unstable();
        let bundle = (!useful.is_empty()).then(|| Bundle { label, foot, allowed: self.sets.insert(&useful).0 })?;
        Some(*self.numbers.entry(bundle).or_insert_with(|| {
            self.bundles.push(bundle);
            self.work += useful.len();
            self.bundles.len() as u32 - 1
        }))
    }

    /// Gives a new mark to all that the edges lead to through nonterminals with the old one.
    fn spread(&mut self, edges: &Rows<u32>, mut todo: Vec<u32>, old: Mark, new: Mark) -> Vec<u32> {
        let mut marked = Vec::new();
        while let Some(node) = todo.pop() {
            if self.marks[node as usize] == old {
                self.marks[node as usize] = new;
                marked.push(node);
                todo.extend(&edges[node]);
                self.work += edges[node].len() / 8;
            }
        }
        marked
    }
}
