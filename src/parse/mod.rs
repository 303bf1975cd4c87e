//! Chart parsers, and the packed forest that they share.
//!
//! ```
//! use lcfst::parse::{Algorithm, Parser};
//!
//! let grammar = lcfst::formats::nltk::parse("S -> S S [0.4] | 'a' [0.6]")?;
//! let parser = Parser::new(&grammar, Algorithm::Earley, &lcfst::Limits::default())?;
//! let forest = parser.parse("a a a a")?;
//! assert_eq!(forest.count()?.to_u64(), Some(5));
//! assert!((forest.total()?.0 - 5.0 * 0.4f64.powi(3) * 0.6f64.powi(4)).abs() < 1e-12);
//! let best = parser.best("a a")?.unwrap();
//! assert_eq!(best.tree.bracketed(&grammar), "(S (S a) (S a))");
//! # Ok::<(), lcfst::Error>(())
//! ```

pub(crate) mod agenda;
pub(crate) mod binary_form;
mod chart;
mod cky;
pub(crate) mod dense;
pub(crate) mod forest;
pub(crate) mod input;
mod lattice;
pub(crate) mod lookahead;
mod parser;
mod prefixes;

pub use forest::{Forest, Parse, Parses};
pub use lattice::Lattice;
pub use parser::{Algorithm, Parser};
