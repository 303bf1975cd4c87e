//! From a context-free grammar to a lexicalized one with the same trees (§4 and §4.1).

mod anchors;
mod corners;
mod emit;
mod paths;

use self::corners::CornerGraph;
use self::paths::Paths;
use super::Lcfg;
use crate::grammar::{Grammar, derivable};
use crate::semiring::Semiring;
use crate::{Error, Limit, Limits, Result};

/// Which children of its rules a tree follows down to its word or its foot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Corners {
    /// Whichever of the two gives fewer branches.
    #[default]
    Smaller,
    /// The first. Initial trees then begin with a word, and auxiliary trees are right ones.
    Left,
    /// The last, for the mirror image of that.
    Right,
}

/// Which leaf of an auxiliary tree gets initial trees put in, so that the tree has a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchor {
    /// None if it has a word, and otherwise the one with the fewest trees. Trees that share a branch choose together.
    #[default]
    Cheapest,
    /// The one next to the foot, of those that cannot be empty.
    Nearest,
}

/// The choices in lexicalizing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lexicalization {
    corners: Corners,
    anchor: Anchor,
}

impl Lexicalization {
    /// Follows these corners.
    #[must_use]
    pub fn corners(self, corners: Corners) -> Self {
        Self { corners, ..self }
    }

    /// Anchors auxiliary trees in this way.
    #[must_use]
    pub fn anchor(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }
}

impl<W: Semiring> Lcfg<W> {
    /// The lexicalized grammar that derives each tree of this one exactly once, with its weight.
    ///
    /// Fails with [`Error::Unsupported`] if the grammar derives the empty string or is infinitely ambiguous. Its
    /// size grows with the children that can be a rule's corner, and can double with each nonterminal that is
    /// recursive together with others through their corners, up to [`Limits::max_rules`].
    pub fn of_grammar(grammar: &Grammar<W>, choices: Lexicalization, limits: &Limits) -> Result<Self> {
        check(grammar)?;
        let sides = match choices.corners {
            Corners::Smaller => &[false, true][..],
            Corners::Left => &[false],
            Corners::Right => &[true],
        };
        let graphs = sides.iter().map(|&is_right| CornerGraph::new(grammar, is_right)).collect::<Vec<_>>();
        // Growing budgets keep a side that explodes from delaying one that does not.
        for budget in [256, 16, 1].map(|share| limits.max_rules / share) {
            let plans = graphs.iter().filter_map(|graph| Paths::new(graph, budget));
            if let Some(paths) = plans.min_by_key(|paths| paths.branches.items().len()) {
                return emit::emit(&paths, choices.anchor, limits);
            }
        }
        let (count, member) = graphs.iter().map(CornerGraph::largest_cycle).min().expect("there is a side");
        let error = Error::Limit { limit: Limit::Rules, allowed: limits.max_rules };
        let cause =
            format!("lexicalizing the {count} nonterminals that are recursive together with {}", grammar.name(member));
        Err(if count > 1 { error.within(cause) } else { error })
    }
}

fn check<W: Semiring>(grammar: &Grammar<W>) -> Result<()> {
    let refuse = |cause: String| Err(Error::Unsupported(format!("the grammar cannot be lexicalized: {cause}")));
    if derivable::nullable(grammar)[grammar.start().index()] {
        return refuse(format!("{} derives the empty string, which has no word", grammar.name(grammar.start())));
    }
    match grammar.recursion().cyclic.first() {
        Some(&it) => refuse(format!("{} derives itself, so a sentence has infinitely many trees", grammar.name(it))),
        None => Ok(()),
    }
}
