//! Compiles context-free grammars into finite-state machines.
//!
//! The method is Mark Johnson's: binarize the grammar, apply a left-corner transform, and bound the
//! stack of a top-down parser for the result. Left and right recursion then cost nothing, and only
//! centre embedding is approximated, from below or from above.
//!
//! ```
//! use lcfst::approx::{Fidelity, Machine, Options};
//!
//! let grammar = lcfst::formats::nltk::parse(
//!     "Order -> Drink | Order 'and' Drink
//!      Drink -> 'tea' | 'coffee'",
//! )?;
//! let options = Options::default();
//! let machine = Machine::compile(&grammar, &options)?;
//! assert_eq!(machine.fidelity(), Fidelity::Exact);
//!
//! // Run it lazily, however many states it has...
//! let mut matcher = machine.matcher(&options.limits);
//! assert!(matcher.check("tea and coffee")?.is_accepted());
//!
//! // ...or list it as a minimal rustfst automaton.
//! assert_eq!(machine.to_fst(&options.limits)?.size.states, 2.0);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Read or write a grammar or a machine | [`formats`] |
//! | Compile a grammar, and match sentences | [`approx`] |
//! | Build, analyse or rewrite a grammar, over any semiring | [`grammar`], [`transform`], [`semiring`] |
//! | Find, count and rank trees | [`parse`] |
//! | Use automata, elementary trees or features in place of rules | [`pda`], [`lcfg`], [`feature`] |
//!
//! The default feature `cli` only builds the command. A library can do without it and its dependencies.

// Each module uses only those before it.
mod support;

mod limits;

mod error;

pub mod semiring;

pub mod grammar;

mod automata;

pub mod transform;

pub mod parse;

pub mod pda;

pub mod lcfg;

pub mod feature;

pub mod approx;

pub mod formats;

pub mod pipeline;

pub use error::{Conflict, Diagnostic, Error, ErrorKind, Hint, Place, Result, Setting};
pub use limits::{Limit, Limits, Size};
/// The version of rustfst whose types this crate returns.
pub use rustfst;
