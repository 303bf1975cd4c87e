//! Lexicalized context-free grammar (Schabes and Waters 1993).
//!
//! The grammar is a set of *elementary trees*, each with a word. An *initial* tree is substituted for a leaf.
//! An *auxiliary* tree has a leaf called its *foot*, and is adjoined: it takes the place of a node, and that node
//! takes the place of the foot. All its words lie on one side of the foot, so the languages are context-free.
//!
//! ```
//! use lcfst::lcfg::{Algorithm, Lcfg, LcfgParser, Lexicalization};
//!
//! let (grammar, limits) = (lcfst::formats::nltk::parse("S -> S S | 'a'")?, lcfst::Limits::default());
//! let lcfg = Lcfg::of_grammar(&grammar, Lexicalization::default(), &limits)?;
//! assert_eq!((lcfg.size().initial_trees, lcfg.size().auxiliary_trees), (1.0, 1.0));
//! let parser = LcfgParser::new(&lcfg, Algorithm::Earley, &limits);
//! assert_eq!(parser.parse("a a")?.best()?.unwrap().tree.bracketed(&grammar), "(S (S a) (S a))");
//! # Ok::<(), lcfst::Error>(())
//! ```

mod builder;
mod lexicalize;
mod lists;
mod parse;
mod shape;
mod traversal;
mod trees;

pub use builder::LcfgBuilder;
pub use lexicalize::{Anchor, Corners, Lexicalization};
pub use parse::{Algorithm, LcfgParser};
pub use trees::{Child, Lcfg, LcfgSize, Node};
