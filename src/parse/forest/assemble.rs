//! From a parser's steps to its tree.

use super::{Label, NONE, Source, adjoin};
use crate::grammar::{Grammar, RuleId, Tree};
use crate::semiring::Semiring;

impl<W> Source<W> {
    pub fn users_tree(&self, tree: Tree) -> Tree {
        self.trees.as_ref().map_or_else(|| tree.clone(), |trees| trees.back(&tree))
    }
}

/// The tree of a derivation. If it has steps of the left-corner parser, its rules are binary.
pub(crate) fn tree_of<W: Semiring>(grammar: &Grammar<W>, labels: &[Label]) -> Tree {
    if labels.iter().all(|label| matches!(label, Label::Nothing | Label::Rule(_) | Label::Arc(_))) {
        return Tree { postorder: labels.iter().filter_map(|label| label.rule()).collect() };
    }
    if labels.contains(&Label::Foot) {
        return adjoin::derived_tree(grammar, labels);
    }
    // The first node only holds the root.
    let mut nodes = vec![(RuleId(0), [NONE; 2])];
    let mut goals = vec![Goal { hole: (0, 0), corner: NONE }];
    let mut empties = Vec::new();
    for &label in labels {
        let (Some(id), Some(goal)) = (label.rule(), goals.last_mut()) else { continue };
        let (rhs, node, mut children) = (grammar.rule(id).rhs, nodes.len() as u32, [NONE; 2]);
        let solid = match label {
            Label::Down(_, at) | Label::Up(_, at) => usize::from(at)..usize::from(at) + 1,
            Label::Rule(_) => 0..0,
            _ => 0..2,
        };
        for at in (0..rhs.len()).rev().filter(|at| !solid.contains(at)) {
            children[at] = empties.pop().expect("empty children come before their parent");
        }
        if let Label::Up(..) | Label::Tail(_) | Label::Attach(_) = label {
            children[solid.start] = std::mem::replace(&mut goal.corner, node);
        }
        nodes.push((id, children));
        match label {
            Label::Rule(_) => empties.push(node),
            Label::Down(..) | Label::Tail(_) => {
                nodes[goal.hole.0 as usize].1[goal.hole.1] = node;
                *goal = Goal { hole: (node, solid.end - 1), corner: NONE };
                goals.truncate(goals.len() - usize::from(rhs[solid.end - 1].word().is_some()));
            }
            Label::Attach(_) if rhs[1].word().is_none() => goals.push(Goal { hole: (node, 1), corner: NONE }),
            _ => {}
        }
    }
    let (mut postorder, mut todo) = (Vec::new(), vec![nodes[0].1[0]]);
    while let Some(node) = todo.pop() {
        let (rule, children) = nodes[node as usize];
        postorder.push(rule);
        todo.extend(children.into_iter().filter(|&child| child != NONE));
    }
    postorder.reverse();
    Tree { postorder }
}

/// A phrase that is being built.
struct Goal {
    /// The node and the place where it belongs.
    hole: (u32, usize),
    /// Its left corner so far, unless that is a word.
    corner: u32,
}
