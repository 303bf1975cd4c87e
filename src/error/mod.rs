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
    /// A feature has too many values to list, or its values grow without bound.
    #[error("{}", unbounded(.feature, *.allowed))]
    #[non_exhaustive]
    Unbounded {
        /// The feature that has most of them.
        feature: String,
        /// The limit on categories, unless it was their depth that stopped the work.
        allowed: Option<usize>,
    },
    /// A file is damaged, or not of the kind that was expected.
    #[error("{0}")]
    BadFile(String),
    /// The request cannot be met for this input, or with these options.
    #[error("{0}")]
    Unsupported(String),
    /// Another error, which belongs to a certain file or to a place in one.
    #[error("{place}: {error}")]
    #[non_exhaustive]
    At {
        /// The file's name, with any line and column.
        place: String,
        /// What went wrong there.
        error: Box<Error>,
    },
    /// A symbol table or a dictionary lacks words.
    #[error("{}", missing_words(.words, .look_alike.as_deref()))]
    #[non_exhaustive]
    MissingWords {
        /// All of them, sorted.
        words: Vec<String>,
        /// A word that it has, and that differs from one of them only in case, or in how accents are composed.
        look_alike: Option<String>,
    },
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    /// Whether higher [`Limits`](crate::Limits) could make the operation succeed.
    pub fn is_limit(&self) -> bool {
        match self {
            Self::At { error, .. } => error.is_limit(),
            _ => matches!(self, Self::Limit { .. } | Self::TooLarge { .. } | Self::Unbounded { .. }),
        }
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        match self {
            Self::Syntax(_) | Self::At { .. } => self,
            error => Self::At { place: place.to_string(), error: Box::new(error) },
        }
    }
}

fn unbounded(feature: &str, allowed: Option<usize>) -> String {
    match allowed {
        Some(allowed) => format!(
            "the features make more categories than {} {} pays for, and {feature} has the most values",
            Limit::Categories.flag(),
            count(allowed as f64)
        ),
        None => format!("the values of {feature} keep growing: one nests over a thousand deep"),
    }
}

fn missing_words(words: &[String], look_alike: Option<&str>) -> String {
    let matters = |word: &str| if word.is_ascii() { "case matters" } else { "case and Unicode composition matter" };
    let hint = look_alike.map(|word| format!(" ({}: it has {word})", matters(word))).unwrap_or_default();
    let noun = if words.len() == 1 { "word" } else { "words" };
    format!("it lacks {} {noun}{hint}: {}", count(words.len() as f64), words.join(" "))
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

impl Diagnostic {
    pub(crate) fn place(&self) -> String {
        format!("{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place(), self.message)
    }
}
