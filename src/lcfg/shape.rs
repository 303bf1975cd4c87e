//! What the trees under a node are like, and the checks that keep them from wrapping (§2).

use super::trees::Nodes;
use super::{Child, Node};
use crate::grammar::Nonterminal;

/// A node, and what is wrong with it.
pub(crate) type Flaw = (Node, String);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    pub foot: Option<Nonterminal>,
    /// Whether some tree has a word or a leaf for substitution before the foot, and after it. With no foot, all
    /// are before it.
    filled: [bool; 2],
    /// Whether each tree has a word.
    is_anchored: bool,
    pub trees: f64,
}

/// The side of its foot on which an auxiliary tree has its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Left,
    Right,
}

/// Where a node lies in its elementary tree, which decides what may be adjoined to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Free,
    /// On the path to the foot.
    Spine(Side),
    /// On the side of the foot that has no words.
    Blank,
}

impl Shape {
    pub fn side(self) -> Option<Side> {
        self.foot.map(|_| if self.filled[0] { Side::Left } else { Side::Right })
    }

    fn of_child(child: Child, shapes: &[Self]) -> Self {
        let leaf = Self { foot: None, filled: [true, false], is_anchored: false, trees: 1.0 };
        match child {
            Child::Word(_) => Self { is_anchored: true, ..leaf },
            Child::Substitution(_) => leaf,
            Child::Foot(label) => Self { foot: Some(label), filled: [false; 2], ..leaf },
            Child::Node(node) => shapes[node.index()],
            Child::Optional(node) => Self { trees: 1.0 + shapes[node.index()].trees, ..leaf },
        }
    }

    fn of_branch(children: &[Child], shapes: &[Self]) -> Result<Self, &'static str> {
        children.iter().try_fold(Self { trees: 1.0, ..Self::default() }, |before, &child| {
            let next = Self::of_child(child, shapes);
            if matches!(child, Child::Optional(node) if shapes[node.index()].foot.is_some()) {
                return Err("has an optional child with a foot");
            }
            let filled = match (before.foot, next.foot) {
                (Some(_), Some(_)) => return Err("has two feet under it"),
                (Some(_), None) => [before.filled[0], before.filled[1] || next.filled[0]],
                (None, _) => [before.filled[0] || next.filled[0], next.filled[1]],
            };
            let is_anchored = before.is_anchored || next.is_anchored;
            Ok(Self { foot: before.foot.or(next.foot), filled, is_anchored, trees: before.trees * next.trees })
        })
    }

    fn of_node(nodes: &Nodes, node: Node, shapes: &[Self]) -> Result<Self, &'static str> {
        let mut branches = nodes.branches(node).map(|(_, children)| Self::of_branch(children, shapes));
        let first = branches.next().ok_or("has no branch")??;
        branches.try_fold(first, |all, next| match next? {
            next if next.foot != all.foot => Err("has branches that differ in their foot"),
            next => Ok(Self {
                filled: [0, 1].map(|side| all.filled[side] || next.filled[side]),
                is_anchored: all.is_anchored && next.is_anchored,
                trees: all.trees + next.trees,
                ..all
            }),
        })
    }
}

impl Place {
    pub fn of_root(shape: Shape) -> Self {
        shape.side().map_or(Self::Free, Self::Spine)
    }

    pub fn takes(self, side: Side) -> bool {
        self == Self::Free || self == Self::Spine(side)
    }

    /// The children of a branch of a node in this place, each with its own place.
    pub fn of_children<'c>(
        self,
        children: &'c [Child],
        shapes: &[Shape],
    ) -> impl Iterator<Item = (Child, Self)> + use<'c> {
        let spine = children.iter().position(|&child| Shape::of_child(child, shapes).foot.is_some());
        children.iter().enumerate().map(move |(at, &child)| match (self, spine) {
            (Self::Spine(side), Some(spine)) if at != spine => {
                (child, if (at < spine) == (side == Side::Left) { Self::Free } else { Self::Blank })
            }
            _ => (child, self),
        })
    }
}

/// The shapes of all nodes, if they make a lexicalized grammar in which nothing wraps.
pub(super) fn check<'n>(nodes: &Nodes, name: impl Fn(Nonterminal) -> &'n str) -> Result<Vec<Shape>, Flaw> {
    let flaw = |node: Node, what: &str, fault: &str| (node, format!("{what} {} {fault}", name(nodes.label(node))));
    let (mut shapes, mut places) = (Vec::new(), vec![Vec::new(); nodes.labels.len()]);
    for node in nodes.all() {
        shapes.push(Shape::of_node(nodes, node, &shapes).map_err(|fault| flaw(node, "the node", fault))?);
    }
    for root in nodes.roots() {
        let (shape, flaw) = (shapes[root.index()], |fault: &str| Err(flaw(root, "a tree of", fault)));
        match shape.foot {
            Some(foot) if foot != nodes.label(root) => {
                return flaw(&format!("has the foot {}, which must have the root's label", name(foot)));
            }
            _ if !shape.is_anchored => return flaw("has no word in quotes, and every elementary tree needs one"),
            _ if shape.filled == [true; 2] => {
                return flaw(
                    "has leaves on both sides of its foot, so it wraps; left and right trees need roots of their own",
                );
            }
            _ => places[root.index()].push(Place::of_root(shape)),
        }
    }
    for node in nodes.all().rev() {
        let own = std::mem::take(&mut places[node.index()]);
        for &root in nodes.constraints[node.index()].iter().flatten() {
            let flaw = |fault| Err(flaw(node, "the constraint on", fault));
            match shapes[root.index()].side().filter(|_| nodes.is_root[root.index()]) {
                None => return flaw("names a node that is not the root of an elementary auxiliary tree"),
                Some(_) if nodes.label(root) != nodes.label(node) => return flaw("names a tree with another label"),
                Some(side) if !own.iter().all(|place| place.takes(side)) => {
                    return flaw("names a tree that would put words on both sides of a foot, and so wrap");
                }
                Some(_) => {}
            }
        }
        for (place, (_, children)) in own.iter().flat_map(|place| nodes.branches(node).map(move |it| (place, it))) {
            for (child, place) in place.of_children(children, &shapes) {
                if let Some(child) = child.node()
                    && !places[child.index()].contains(&place)
                {
                    places[child.index()].push(place);
                }
            }
        }
    }
    Ok(shapes)
}
