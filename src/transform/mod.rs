//! Grammar transforms. Each returns the new grammar with the [map](TreeMap) between its trees and the
//! old ones, and keeps the weight of every sentence unless it says otherwise.
//!
//! Words and nonterminals keep their numbers. New nonterminals get names that collide with no
//! other and that NLTK can read. A transform takes tags for plain empty nonterminals, unless it is
//! applied through [`keeping_tags`].
//!
//! ```
//! use lcfst::transform::{self, Binarization};
//!
//! let limits = lcfst::Limits::default();
//! let grammar = lcfst::formats::nltk::parse("List -> List 'and' 'tea' | 'tea'")?;
//! let result = transform::binarize(&grammar, Binarization::Left, &limits)?
//!     .then(|binary| transform::lc4(binary, &limits))?;
//! assert!(result.grammar.recursion().left.is_empty());
//! # Ok::<(), lcfst::Error>(())
//! ```

mod binarize;
mod combine;
mod dimension;
mod fold;
mod hoist;
mod lc4;
mod left_corner;
mod left_recursion;
pub(crate) mod lists;
mod mirror;
mod mohri_nederhof;
mod moore;
mod normal_forms;
mod normalize;
mod nullary;
mod rewriter;
mod shrink;
pub(crate) mod sides;
pub(crate) mod tags;
mod tree_map;
mod trim;
mod unary;
mod unary_cycles;
mod unfold;

pub use binarize::{Binarization, binarize};
pub use combine::{concatenate, homomorphism, star, union};
pub use dimension::bound_dimension;
pub use fold::{fold, separate_terminals};
pub use hoist::{Selection, glct, right_corner, slct, speculate, speculate_at};
pub use lc4::lc4;
pub(crate) use left_corner::selective_lc2_within;
pub use left_corner::{lc1, lc2, lc3, selective_lc2};
pub use left_recursion::remove_left_recursion;
pub use mirror::{mirrored, reverse};
pub use mohri_nederhof::mohri_nederhof;
pub use moore::{PaullOrder, group_non_left_recursive, lc, lclr, left_factor, paull};
pub use normal_forms::{cnf, gnf};
pub use normalize::normalize;
pub use nullary::remove_nullary;
pub(crate) use nullary::{remove_nullary_keeping_best, remove_nullary_unsplit};
pub use shrink::{merge_equal, shrink};
pub use tags::{expose_left_recursion, keeping_tags};
pub use tree_map::TreeMap;
pub use trim::trim;
pub use unary::remove_unary;
pub use unary_cycles::remove_unary_cycles;
pub use unfold::unfold;

use crate::Result;
use crate::grammar::Grammar;

/// What a transform returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transformed<W> {
    /// The new grammar.
    pub grammar: Grammar<W>,
    /// Maps between its trees and the old grammar's.
    pub trees: TreeMap,
}

impl<W> Transformed<W> {
    /// Applies one more transform. The result's trees map all the way back, and forward.
    pub fn then(self, transform: impl FnOnce(&Grammar<W>) -> Result<Self>) -> Result<Self> {
        let next = transform(&self.grammar)?;
        Ok(Self { grammar: next.grammar, trees: self.trees.followed_by(next.trees) })
    }
}
