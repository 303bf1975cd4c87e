//! What can go wrong, and where in a file.

use std::fmt;

use crate::support::text::count;
use crate::{Limit, Size};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A grammar file is malformed. There is at least one diagnostic.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Syntax(Vec<Diagnostic>),
    /// The grammar has no sentence.
    #[error("the grammar has no sentence: {cause}")]
    #[non_exhaustive]
    EmptyLanguage {
        /// The nonterminal at the root of the trouble.
        nonterminal: String,
        /// How it keeps the start symbol from deriving anything.
        cause: String,
    },
    /// Infinitely many derivations of one string have no finite total, or no best one.
    #[error("the weights diverge: {0}")]
    Diverges(String),
    /// One of the [`Limits`](crate::Limits) was reached.
    #[error("more than {} {limit}; {} raises the limit", count(*.allowed as f64), .limit.flag())]
    #[non_exhaustive]
    Limit {
        /// Which limit.
        limit: Limit,
        /// Its value.
        allowed: usize,
    },
    /// An explicit machine would not fit the limits.
    #[error(
        "the machine would have about {estimate}, and {} allows {}",
        .limit.flag(),
        count(*.allowed as f64)
    )]
    #[non_exhaustive]
    TooLarge {
        /// The size before determinizing and minimizing.
        estimate: Size,
        /// The limit that it passes.
        limit: Limit,
        /// That limit's value.
        allowed: usize,
    },
    /// A file is damaged, or not of the kind that was expected.
    #[error("{0}")]
    BadFile(String),
    /// The request cannot be met for this input, or with these options.
    #[error("{0}")]
    Unsupported(String),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    /// Whether higher [`Limits`](crate::Limits) could make the operation succeed.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. } | Self::TooLarge { .. })
    }
}

/// An error or a warning about one place in a file. It displays as `file:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file's name, as it was given to the reader.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// The line's text before the column, cut short if it is long.
    pub before: String,
    /// The line's text from the column on, cut short if it is long.
    pub after: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.message)
    }
}
