//! Where in a file something is wrong.

use std::fmt;
use std::path::Path;

use super::Hint;

/// A file, or a line or a character of one. It displays as `file:line:column`, as far as those are known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file's name, as it was given to the reader.
    pub file: String,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The column in characters, from 1.
    pub column: Option<usize>,
}

impl Place {
    pub(crate) fn of_line(path: &Path, line: usize) -> Self {
        Self { line: Some(line), ..path.into() }
    }
}

impl From<&Path> for Place {
    fn from(path: &Path) -> Self {
        Self { file: path.display().to_string(), line: None, column: None }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.iter().chain(&self.column).try_for_each(|number| write!(f, ":{number}"))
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
    /// What could be asked for differently, where the file itself may be right.
    pub hints: Vec<Hint>,
    /// Whether the file is valid here and is read as it stands, but may mean something else. Such a warning never
    /// becomes an error.
    pub is_doubt: bool,
}

impl Diagnostic {
    /// Its file, line and column.
    pub fn place(&self) -> Place {
        Place { file: self.file.clone(), line: Some(self.line), column: Some(self.column) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place(), self.message)
    }
}
