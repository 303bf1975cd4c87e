//! Taking trees through transforms, in both directions.

mod inverse;
mod merger;
mod stage;

pub(super) use merger::Merger;
pub(super) use stage::{Op, Stage};

use crate::grammar::{Nonterminal, Tree};

/// Maps between the trees of a grammar's sentences and those of a grammar that was made from it.
///
/// ```
/// use lcfst::parse::{Algorithm, Parser};
/// use lcfst::transform::remove_left_recursion;
///
/// let (old, limits) = (lcfst::formats::nltk::parse("S -> S 'b' | 'a'")?, lcfst::Limits::default());
/// let new = remove_left_recursion(&old, &limits)?;
/// let tree = Parser::new(&new.grammar, Algorithm::Earley, &limits)?.parse("a b b")?.best()?.unwrap().tree;
/// assert_eq!(new.trees.back(&tree).bracketed(&old), "(S (S (S a) b) b)");
/// assert_eq!(new.trees.forward(&new.trees.back(&tree)), Some(tree));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeMap {
    pub(super) links: Vec<Link>,
}

/// The map of one transform.
#[derive(Clone, Debug)]
pub(super) enum Link {
    /// With the new start symbol.
    Rewrite(Stage, Nonterminal),
    /// Each rule was reversed, and has this many nonterminals.
    Mirror(Vec<u32>),
    Merge(Merger),
}

impl TreeMap {
    /// The original tree. Where a transform folded several trees into one, this is one of them.
    ///
    /// # Panics
    ///
    /// May panic unless `tree` derives a sentence from the transformed grammar's start symbol.
    pub fn back(&self, tree: &Tree) -> Tree {
        self.links.iter().rev().fold(tree.clone(), |tree, link| match link {
            Link::Rewrite(stage, start) => stage.back(&tree, *start),
            Link::Mirror(children) => mirror(&tree, children),
            Link::Merge(merger) => merger.back(&tree),
        })
    }

    /// The new tree that [`back`](Self::back) takes to this one.
    ///
    /// A transform that is one to one has a tree for each. Others give `None` for a tree that they
    /// dropped, and for one with a part that they folded away, such as an empty phrase.
    ///
    /// # Panics
    ///
    /// May panic unless `tree` derives a sentence from the original grammar's start symbol.
    pub fn forward(&self, tree: &Tree) -> Option<Tree> {
        self.links.iter().try_fold(tree.clone(), |tree, link| match link {
            Link::Rewrite(stage, start) => inverse::forward(stage, *start, &tree),
            Link::Mirror(children) => Some(mirror(&tree, children)),
            Link::Merge(merger) => Some(merger.forward(&tree)),
        })
    }

    /// Takes a tree of this transform's result to that of another transform of the same grammar,
    /// as from [`speculate`](super::speculate) to [`glct`](super::glct). It goes back, and then forward.
    pub fn across(&self, other: &Self, tree: &Tree) -> Option<Tree> {
        other.forward(&self.back(tree))
    }

    pub(super) fn of(link: Link) -> Self {
        Self { links: vec![link] }
    }

    pub(super) fn followed_by(mut self, later: Self) -> Self {
        self.links.extend(later.links);
        self
    }
}

/// Postorder, read backwards, is the preorder of the mirror image.
fn mirror(tree: &Tree, children: &[u32]) -> Tree {
    Tree::from_preorder(tree.postorder().iter().rev().copied(), |rule| children[rule.index()] as usize)
}
