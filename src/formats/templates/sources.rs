//! The files that have been read, and what is said about places in them.

use std::cell::{Ref, RefCell};
use std::path::{Path, PathBuf};

use super::yaml::{Node, Position};
use crate::formats::ReadOptions;
use crate::formats::source::{MOST_ERRORS, MOST_WARNINGS, Message, SourceText};
use crate::{Diagnostic, Error, Result};

pub(super) struct Sources<'o> {
    pub options: &'o ReadOptions,
    files: RefCell<Vec<(PathBuf, SourceText)>>,
    warnings: RefCell<Vec<Diagnostic>>,
    /// The mistakes after which reading goes on, so that one run shows several.
    mistakes: RefCell<Vec<Diagnostic>>,
}

/// A node, or a byte of its text.
#[derive(Clone, Copy)]
pub(super) struct Spot<'n>(pub &'n Node, pub Option<usize>);

impl<'n> From<&'n Node> for Spot<'n> {
    fn from(node: &'n Node) -> Self {
        Self(node, None)
    }
}

impl<'o> Sources<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        let (files, warnings, mistakes) = Default::default();
        Self { options, files, warnings, mistakes }
    }

    /// Decodes a file, and gives it a number.
    pub fn add(&self, bytes: &[u8], path: &Path) -> Result<u32> {
        let source = SourceText::decode(&self.options.decode(bytes, path)?, &path.to_string_lossy());
        let source = source.map_err(|error| error.at(path))?;
        let lines = source.lines().filter(|(_, line)| !line.starts_with('#'));
        let guess = lines.filter_map(|(at, line)| source.guess_warning(at, line)).take(1);
        self.warnings.borrow_mut().extend(source.diagnostics(guess));
        let mut files = self.files.borrow_mut();
        files.push((path.to_owned(), source));
        Ok(files.len() as u32 - 1)
    }

    pub fn text(&self, file: u32) -> Ref<'_, SourceText> {
        Ref::map(self.files.borrow(), |files| &files[file as usize].1)
    }

    pub fn error<'n>(&self, spot: impl Into<Spot<'n>>, message: impl Into<Message>) -> Error {
        self.mistake(spot, message);
        Error::Syntax(self.mistakes.take())
    }

    pub fn error_at(&self, position: Position, message: impl Into<Message>) -> Error {
        let source = self.text(position.file);
        source.error(source.offset_of(position.line, position.column), message)
    }

    /// Gives an error that has no place this one.
    pub fn placed<'n>(&self, error: Error, spot: impl Into<Spot<'n>>) -> Error {
        error.at(self.diagnostic(spot.into(), "").place())
    }

    pub fn mistake<'n>(&self, spot: impl Into<Spot<'n>>, message: impl Into<Message>) {
        self.add_to(&self.mistakes, MOST_ERRORS, spot.into(), message);
    }

    pub fn warn<'n>(&self, spot: impl Into<Spot<'n>>, message: impl Into<Message>) {
        self.add_to(&self.warnings, MOST_WARNINGS, spot.into(), message);
    }

    /// Fails if there have been any mistakes.
    pub fn check(&self) -> Result<()> {
        let mut mistakes = self.mistakes.take();
        mistakes.sort_by(|one, other| (&one.file, one.line).cmp(&(&other.file, other.line)));
        if mistakes.is_empty() { Ok(()) } else { Err(Error::Syntax(mistakes)) }
    }

    /// The warnings and the files.
    pub fn finish(self) -> (Vec<Diagnostic>, Vec<PathBuf>) {
        (self.warnings.take(), self.files.take().into_iter().map(|(path, _)| path).collect())
    }

    fn add_to(&self, list: &RefCell<Vec<Diagnostic>>, most: usize, spot: Spot<'_>, message: impl Into<Message>) {
        if list.borrow().len() < most {
            let diagnostic = self.diagnostic(spot, message);
            if !list.borrow().contains(&diagnostic) {
                list.borrow_mut().push(diagnostic);
            }
        }
    }

    /// Quotes, escapes and folded lines move a text's characters, but they keep each bracket. So the one that is meant
    /// is found by counting those like it.
    fn diagnostic(&self, Spot(node, byte): Spot<'_>, message: impl Into<Message>) -> Diagnostic {
        let source = self.text(node.position.file);
        let start = source.offset_of(node.position.line, node.position.column);
        let inside = byte.zip(node.text()).and_then(|(byte, text)| {
            let bracket = text[byte..].chars().next()?;
            Some(source.text[start..].match_indices(bracket).nth(text[..byte].matches(bracket).count())?.0)
        });
        source.diagnostic(start + inside.unwrap_or(0), message)
    }
}
