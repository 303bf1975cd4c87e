//! Weighted context-free grammars, their trees and their analyses.

mod cfg;
pub(crate) mod derivable;
mod emptiness;
mod garbage;
mod names;
mod reach;
mod recursion;
mod sample;
mod size;
mod spelling;
mod symbol;
mod tags;
mod tree;
pub(crate) mod treesums;
mod weights;

pub use cfg::{Grammar, Rule};
pub(crate) use garbage::FOLDED_DICTATION;
pub(crate) use names::bare_name;
pub use recursion::Recursion;
pub use sample::GrammarSampler;
pub(crate) use sample::WIND_DOWN_AFTER;
pub use size::GrammarSize;
pub(crate) use symbol::Origin;
pub use symbol::{Nonterminal, RuleId, Symbol, Word};
pub use tree::Tree;
pub(crate) use tree::Visit;
pub use treesums::Solver;
