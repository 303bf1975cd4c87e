//! A grammar or a machine that has been read. Each task adds its own method to [`Source`] in its own file.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Config;
use crate::approx::Machine;
use crate::formats::kaldi::WordIds;
use crate::formats::templates::TemplateFiles;
use crate::formats::{Dictionary, GrammarFile};
use crate::grammar::Grammar;
use crate::{Diagnostic, Error, Result, Size};

/// A grammar or a machine, read from any format, together with the [`Config`] that says what to make of it.
///
/// Reading checks the files, and compiles nothing yet. A clone shares all that was read.
///
/// ```
/// let source = lcfst::pipeline::Source::open("grammars/cafe.jsgf")?;
/// assert!(source.recognizer()?.accepts("one black coffee and one tea")?);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct Source {
    pub(super) path: Arc<Path>,
    pub(super) config: Arc<Config>,
    pub(super) content: Content,
    /// The table that [`Config::symbols`] names.
    pub(super) word_ids: Option<Arc<WordIds>>,
    /// The one that [`Config::dictionary`] names.
    pub(super) dictionary: Option<Arc<Dictionary>>,
    /// The sentences of [`Config::corpus`]. It is empty only if none was named.
    pub(super) corpus: Arc<[String]>,
    /// Every file that was read for it. The paths are absolute, since the working folder may change.
    pub(super) inputs: Arc<[PathBuf]>,
}

#[derive(Clone)]
pub(super) enum Content {
    /// A feature grammar is its backbone here, until a task says how to instantiate it.
    Grammar(Arc<GrammarFile>),
    Lcf(Arc<Machine>),
    /// With the size of the file's FST.
    Fst(Arc<Machine>, Size),
    /// From their files or from an `.lcf`. A task that needs words makes a grammar of them.
    Templates(Arc<TemplateFiles>),
}

impl Source {
    /// Reads a file with the default settings. [`Config::open`] takes others.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Config::default().open(path)
    }

    /// Reads a grammar's text, or a machine's bytes, with the default settings. [`Config::read`] takes others.
    pub fn from_text(text: impl AsRef<[u8]>) -> Result<Self> {
        Config::default().read(text, "<text>")
    }

    /// Takes a grammar that was built or transformed in memory. The settings for reading a grammar do not apply to it.
    pub fn from_grammar(grammar: Grammar, config: &Config) -> Result<Self> {
        grammar.check_not_empty()?;
        let content = Content::Grammar(GrammarFile::without_source(grammar).into());
        config.source_of(content, Path::new("<grammar>"), config.read_word_ids()?)
    }

    /// The name that errors give it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is odd about its grammar's files, though they could be read.
    pub fn warnings(&self) -> &[Diagnostic] {
        match &self.content {
            Content::Grammar(file) => &file.warnings,
            Content::Templates(files) => &files.warnings,
            Content::Lcf(_) | Content::Fst(..) => &[],
        }
    }

    pub(super) fn file(&self) -> Option<&GrammarFile> {
        if let Content::Grammar(file) = &self.content { Some(file) } else { None }
    }

    /// The same source for sentences that are rows of its own words. Templates read any text alike.
    pub(super) fn reading_own_words(&self) -> Self {
        let config = Config::clone(&self.config).typed(false).unspaced(false);
        if self.templates().is_some() { self.clone() } else { Self { config: config.into(), ..self.clone() } }
    }

    /// Makes this source the place of an error that has none.
    pub(super) fn placed(&self, error: Error) -> Error {
        error.at(self.path())
    }
}

impl Content {
    pub fn ignores_case(&self) -> bool {
        match self {
            Self::Grammar(file) => file.grammar.ignores_case(),
            Self::Lcf(machine) | Self::Fst(machine, _) => machine.ignores_case(),
            Self::Templates(_) => true,
        }
    }

    /// The word that stands for any word.
    pub fn wildcard(&self) -> Option<&str> {
        match self {
            Self::Grammar(file) => file.grammar.wildcard().map(|word| file.grammar.name(word)),
            Self::Lcf(machine) | Self::Fst(machine, _) => machine.wildcard(),
            Self::Templates(_) => None,
        }
    }

    /// Templates have none until they are made a grammar.
    pub fn words(&self) -> Vec<&str> {
        match self {
            Self::Grammar(file) => file.grammar.vocabulary().into_iter().map(|word| file.grammar.name(word)).collect(),
            Self::Lcf(machine) | Self::Fst(machine, _) => machine.words().collect(),
            Self::Templates(_) => Vec::new(),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("path", &self.path).field("config", &self.config).finish_non_exhaustive()
    }
}
