//! Why a command stopped, and the exit status that says so.

use std::fmt::Display;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::cli::advice;
use crate::{Diagnostic, Error};

pub type Outcome<T = u8> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Bad usage, bad input or an I/O error.
    Bad(String),
    Syntax(Vec<Diagnostic>),
    Limit(String),
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(&error, advice::explain(&error))
    }
}

impl Failure {
    /// The failure that an error of the library is, with this message.
    pub fn new(error: &Error, message: String) -> Self {
        match error.without_place() {
            Error::Syntax(diagnostics) => Self::Syntax(diagnostics.clone()),
            Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            error if error.is_limit() => Self::Limit(message),
            _ => Self::Bad(message),
        }
    }

    /// For an error about a stream or a file that the library does not know by name.
    pub fn at(place: impl Display, error: impl Into<Error>) -> Self {
        let error = error.into();
        Self::new(&error, format!("{place}: {}", advice::explain(&error)))
    }

    pub fn writing(error: io::Error) -> Self {
        Self::at("standard output", error)
    }

    /// Prints it, and gives the exit status.
    pub fn report(self) -> u8 {
        let status = match self {
            Self::ClosedPipe => return 0,
            Self::Bad(_) | Self::Syntax(_) => 2,
            Self::Limit(_) => 3,
        };
        let text = String::from_iter(self.messages().iter().map(|message| format!("error: {message}\n")));
        // If standard error is gone too, the status is all that is left to give.
        _ = io::stderr().write_all(text.as_bytes());
        status
    }

    /// What it says. A file with several mistakes has a message for each.
    pub fn messages(self) -> Vec<String> {
        match self {
            Self::ClosedPipe => Vec::new(),
            Self::Bad(message) | Self::Limit(message) => vec![message],
            Self::Syntax(diagnostics) => diagnostics.iter().map(with_excerpt).collect(),
        }
    }
}

fn with_excerpt(diagnostic: &Diagnostic) -> String {
    let (Diagnostic { before, after, .. }, message) = (diagnostic, advice::explain_diagnostic(diagnostic));
    if before.is_empty() && after.is_empty() {
        return message;
    }
    format!("{message}\n    {before}{after}\n    {}^", " ".repeat(before.width()))
}
