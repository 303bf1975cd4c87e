//! What can go wrong, where, and what could be done about it.
//!
//! A message states the cause and names no flag of the command. Whoever shows it to a person words the advice, from the
//! error's [`Hint`]s and [`Setting`].

mod hint;
mod place;
mod setting;

pub use hint::Hint;
pub use place::{Diagnostic, Place};
pub use setting::{Conflict, Setting};

use crate::support::text::count;
use crate::{Limit, Size};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation failed.
///
/// [`kind`](Self::kind) says what sort of failure it is, [`place`](Self::place) where it lies, and
/// [`hints`](Self::hints) what might get past it. The facts are in the variant that [`without_place`](Self::without_place)
/// gives.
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
    /// The sentences are infinitely long on average, so n-grams have no expected counts.
    #[error("{}", infinite_length(.examples, *.count))]
    #[non_exhaustive]
    InfiniteLength {
        /// The rules of the recursion that add the most to it.
        examples: Vec<String>,
        /// How many rules it has.
        count: usize,
    },
    /// One of the [`Limits`](crate::Limits) was reached.
    #[error("more than {} {limit}; {} raises the limit", count(*.allowed as f64), .limit.field())]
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
        .limit.field(),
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
    /// Something that was asked of the pipeline does not suit its input. Other modules give
    /// [`Unsupported`](Self::Unsupported) for that.
    #[error("{setting} {conflict}")]
    #[non_exhaustive]
    Setting {
        /// What was asked for.
        setting: Setting,
        /// Why it cannot be met.
        conflict: Box<Conflict>,
    },
    /// Another error, which belongs to a certain file or to a place in one.
    #[error("{place}: {error}")]
    #[non_exhaustive]
    At {
        /// The file's name, with any line and column.
        place: String,
        /// What went wrong there.
        error: Box<Error>,
        /// The parts of that text, unless it names a stage of the work and no file.
        location: Option<Box<Place>>,
        /// What could be changed to get past it.
        hints: Box<[Hint]>,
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

/// The sorts of [`Error`], for a program that has to react to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text file has a mistake, or its grammar no sentence. A person has to mend it.
    BadGrammar,
    /// A file is damaged, or not of the kind that was expected.
    BadFile,
    /// The weights have no finite total, no derivation is best, or the expected length is infinite.
    Diverges,
    /// A symbol table or a dictionary lacks words.
    MissingWords,
    /// Higher [`Limits`](crate::Limits) could make the operation succeed.
    Limit,
    /// Other settings could.
    Setting,
    /// The operation or the format cannot take this input.
    Unsupported,
    /// Reading or writing failed.
    Io,
}

impl Error {
    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Syntax(_) | Self::EmptyLanguage { .. } => ErrorKind::BadGrammar,
            Self::BadFile(_) => ErrorKind::BadFile,
            Self::Diverges(_) | Self::InfiniteLength { .. } => ErrorKind::Diverges,
            Self::MissingWords { .. } => ErrorKind::MissingWords,
            Self::Limit { .. } | Self::TooLarge { .. } | Self::Unbounded { .. } => ErrorKind::Limit,
            Self::Setting { .. } => ErrorKind::Setting,
            Self::Unsupported(_) => ErrorKind::Unsupported,
            Self::Io(_) => ErrorKind::Io,
            // A hint is another setting that would work.
            Self::At { error, hints, .. } if error.kind() == ErrorKind::Unsupported && !hints.is_empty() => {
                ErrorKind::Setting
            }
            Self::At { error, .. } => error.kind(),
        }
    }

    /// Whether higher [`Limits`](crate::Limits) could make the operation succeed.
    pub fn is_limit(&self) -> bool {
        self.kind() == ErrorKind::Limit
    }

    /// The limit that was reached, if one was and it can be raised.
    pub fn limit(&self) -> Option<Limit> {
        match self.without_place() {
            Self::Limit { limit, .. } | Self::TooLarge { limit, .. } => Some(*limit),
            Self::Unbounded { allowed, .. } => allowed.map(|_| Limit::Categories),
            _ => None,
        }
    }

    /// The file that it is about, with any line and column. Of several diagnostics, that of the first.
    pub fn place(&self) -> Option<Place> {
        match self {
            Self::Syntax(diagnostics) => diagnostics.first().map(Diagnostic::place),
            Self::At { location, .. } => location.as_deref().cloned(),
            _ => None,
        }
    }

    /// What could be changed to get past it, besides raising its [`limit`](Self::limit).
    pub fn hints(&self) -> Vec<&Hint> {
        match self {
            Self::Syntax(diagnostics) => diagnostics.iter().flat_map(|it| &it.hints).collect(),
            Self::At { hints, .. } => hints.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The error inside any [`At`](Self::At), whose variant has the facts.
    pub fn without_place(&self) -> &Self {
        if let Self::At { error, .. } = self { error.without_place() } else { self }
    }

    pub(crate) fn into_cause(self) -> Self {
        if let Self::At { error, .. } = self { error.into_cause() } else { self }
    }

    pub(crate) fn setting(setting: Setting, conflict: Conflict) -> Self {
        Self::Setting { setting, conflict: conflict.into() }
    }

    pub(crate) fn unsuitable(setting: Setting, why: impl Into<String>) -> Self {
        Self::setting(setting, Conflict::Unsuitable(why.into()))
    }

    pub(crate) fn zero(setting: Setting) -> Self {
        Self::unsuitable(setting, "must be at least 1")
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn at(self, place: impl Into<Place>) -> Self {
        self.at_with_hints(place, [])
    }

    /// The same, with the ways around it.
    pub(crate) fn at_with_hints(self, place: impl Into<Place>, hints: impl IntoIterator<Item = Hint>) -> Self {
        if self.place().is_some() {
            return self;
        }
        let (place, hints) = (place.into(), hints.into_iter().collect());
        Self::At { place: place.to_string(), error: self.into(), location: Some(place.into()), hints }
    }

    /// Says in what part of the work it arose, which is no place in a file.
    pub(crate) fn within(self, part: String) -> Self {
        Self::At { place: part, error: self.into(), location: None, hints: Box::default() }
    }
}

fn unbounded(feature: &str, allowed: Option<usize>) -> String {
    match allowed {
        Some(allowed) => format!(
            "the features make more categories than {} {} pays for, and {feature} has the most values",
            Limit::Categories.field(),
            count(allowed as f64)
        ),
        None => format!("the values of {feature} keep growing: one nests over a thousand deep"),
    }
}

fn infinite_length(examples: &[String], rules: usize) -> String {
    let more = (rules > examples.len()).then(|| format!("and {} more", count((rules - examples.len()) as f64)));
    let lines = String::from_iter(examples.iter().chain(&more).map(|line| format!("\n    {line}")));
    format!(
        "the expected length of a sentence is infinite, since these rules recurse too often; give them less weight:{lines}"
    )
}

fn missing_words(words: &[String], look_alike: Option<&str>) -> String {
    let matters = |word: &str| if word.is_ascii() { "case matters" } else { "case and Unicode composition matter" };
    let hint = look_alike.map(|word| format!(" ({}: it has {word})", matters(word))).unwrap_or_default();
    let noun = if words.len() == 1 { "word" } else { "words" };
    format!("it lacks {} {noun}{hint}: {}", count(words.len() as f64), words.join(" "))
}
