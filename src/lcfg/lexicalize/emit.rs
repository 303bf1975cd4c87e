//! Turning the bundles of paths that the start needs into nodes.

use rustc_hash::FxHashMap;

use super::Anchor;
use super::anchors::{Anchoring, Site};
use super::corners::Arc;
use super::paths::{Below, Paths};
use crate::grammar::{Nonterminal, Symbol};
use crate::lcfg::builder::Branch;
use crate::lcfg::{Child, Lcfg, LcfgBuilder, Node};
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// A node that is yet to be made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Plan {
    /// All empty trees of a nonterminal.
    Empty(Nonterminal),
    Paths(u32),
    /// The same for a part of a cycle that must bring the word.
    Anchored(u32),
}

struct Emitter<'p, W> {
    paths: &'p Paths<'p, W>,
    anchoring: Anchoring<'p, W>,
    nodes: FxHashMap<Plan, Node>,
    /// The children that the latest node lacked.
    missing: Vec<Plan>,
    /// The elementary trees that have been asked for.
    roots: Vec<Plan>,
    is_substituted: Vec<bool>,
}

pub(super) fn emit<W: Semiring>(paths: &Paths<'_, W>, anchor: Anchor, limits: &Limits) -> Result<Lcfg<W>> {
    let grammar = paths.graph.grammar;
    let (nodes, missing, roots) = Default::default();
    let (anchoring, is_substituted) = (Anchoring::new(paths, anchor), vec![false; grammar.nonterminal_count()]);
    let mut emitter = Emitter { paths, anchoring, nodes, missing, roots, is_substituted };
    let (mut out, mut loops) = (LcfgBuilder { rules: grammar.clone(), nodes: Default::default() }, Vec::new());
    emitter.substitution(grammar.start());
    while let Some(root) = emitter.roots.pop() {
        let mut todo = vec![root];
        while let Some(plan) = todo.pop() {
            if emitter.nodes.contains_key(&plan) {
                continue;
            }
            let (label, branches, own_loops) = emitter.branches(plan);
            if emitter.missing.is_empty() {
                emitter.nodes.insert(plan, out.add_node_of_rules(label, branches));
                emitter.roots.extend(own_loops);
                loops.push(own_loops);
                limits.check_rules(out.nodes.children.len(), out.nodes.children.items().len())?;
            } else {
                todo.extend([plan].into_iter().chain(emitter.missing.drain(..).rev()));
            }
        }
        out.add_tree(emitter.nodes[&root]);
    }
    out.nodes.all().zip(loops).for_each(|(node, loops)| out.constrain(node, loops.map(|it| emitter.nodes[&it])));
    out.build()
}

impl<W: Semiring> Emitter<'_, W> {
    /// A node's label, its branches, and the trees that it takes. They are whole only if nothing is missing after.
    fn branches(&mut self, plan: Plan) -> (Nonterminal, Vec<Branch>, Option<Plan>) {
        let paths = self.paths;
        match plan {
            Plan::Empty(label) => {
                let branches = paths.graph.vanishing[label.0].iter().map(|&rule| {
                    let children = paths.graph.grammar.rule(rule).children();
                    (rule, children.map(|child| Child::Node(self.node(Plan::Empty(child)))).collect())
                });
                (label, branches.collect(), None)
            }
            Plan::Paths(bundle) | Plan::Anchored(bundle) => {
                let branches = paths.branches[bundle].iter().map(|&branch| {
                    let site = || self.anchoring.site(branch).expect("with no unary cycle, each cycle has a site").0;
                    let site = matches!(plan, Plan::Anchored(_)).then(site);
                    (branch.0.rule, self.children(branch, site))
                });
                (
                    paths.bundles[bundle as usize].label,
                    branches.collect(),
                    paths.loops[bundle as usize].map(Plan::Anchored),
                )
            }
        }
    }

    fn children(&mut self, (arc, below): (Arc, Below), site: Option<Site>) -> Vec<Child> {
        let graph = self.paths.graph;
        let rhs = graph.grammar.rule(arc.rule).rhs;
        let is_rest = |at: usize| {
            at != arc.at && graph.rest(arc).next().is_some_and(|(next, _)| (next > arc.at) == (at > arc.at))
        };
        let child = |(at, &symbol): (usize, &Symbol)| match (symbol, below) {
            (Symbol::Word(word), _) => Child::Word(word),
            (Symbol::Nonterminal(label), Below::Leaf) if at == arc.at => Child::Foot(label),
            (_, Below::Bundle(lower)) if at == arc.at => Child::Node(self.node(if site == Some(Site::Lower) {
                Plan::Anchored(lower)
            } else {
                Plan::Paths(lower)
            })),
            (Symbol::Nonterminal(label), _) => match self.paths.initial[label.index()].filter(|_| is_rest(at)) {
                None => Child::Node(self.node(Plan::Empty(label))),
                Some(trees) if site == Some(Site::Child(at)) => Child::Node(self.node(Plan::Paths(trees))),
                Some(_) if graph.is_nullable(symbol) => {
                    self.substitution(label);
                    Child::Optional(self.node(Plan::Empty(label)))
                }
                Some(_) => self.substitution(label),
            },
        };
        rhs.iter().enumerate().map(child).collect()
    }

    fn node(&mut self, plan: Plan) -> Node {
        self.nodes.get(&plan).copied().unwrap_or_else(|| {
            self.missing.push(plan);
            Node(0)
        })
    }

    fn substitution(&mut self, label: Nonterminal) -> Child {
        if !std::mem::replace(&mut self.is_substituted[label.index()], true) {
            self.roots.extend(self.paths.initial[label.index()].map(Plan::Paths));
        }
        Child::Substitution(label)
    }
}
