//! Weighted pushdown automata (Cotterell 2023, §1.5 to §1.7).
//!
//! A transition reads at most one word, and replaces any symbols on top of the stack by any others. Stacks are
//! written from the bottom to the top. A run leads from the initial configuration to the final one, and a
//! sentence's weight, its *stringsum*, is the sum over the runs that read it.
//!
//! ```
//! use lcfst::pda::{Algorithm, Runner};
//!
//! let limits = lcfst::Limits::default();
//! let pda = lcfst::formats::pda::parse(
//!     "%initial up
//!      %final down
//!      up 'a' -> up X [0.5]
//!      up -> down [0.5]
//!      down X 'b' -> down",
//! )?;
//! assert_eq!(Runner::new(&pda, Algorithm::Butoi, &limits).stringsum("a a b b")?.0, 0.125);
//! assert!(pda.is_probabilistic(&limits)? && !pda.is_deterministic());
//! assert!(!pda.to_grammar(&limits)?.recursion().self_embedding.is_empty());
//! # Ok::<(), lcfst::Error>(())
//! ```

mod automaton;
mod computations;
mod determinism;
mod forms;
mod normal_form;
mod parse;
mod shift_reduce;
mod stacks;
mod to_grammar;

pub use automaton::{Configuration, Pda, StackSymbol, State, Transition, TransitionId};
pub use parse::{Algorithm, PdaParser, Runner};
pub use shift_reduce::Strategy;
