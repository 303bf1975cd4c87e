//! How a grammar is to be read, and decoding a file's bytes by those rules.

use std::borrow::Cow;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Encoding, GrammarFormat, ListValue, Opener};
use crate::grammar::bare_name;
use crate::{Limit, Limits, Place, Result};

/// The word that stands for any one word, unless another is named.
pub const DEFAULT_GARBAGE: &str = "<GARBAGE>";

/// Which weights a grammar gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weights {
    /// None if it has none. Otherwise those of the speech formats are normalized, and others stay as written.
    #[default]
    Given,
    /// Each set of alternatives is normalized, whatever the format.
    Normalized,
    /// All choices are even, except that zero still means never.
    Uniform,
    /// None. Alternatives of weight zero are dropped.
    None,
}

/// Which plain grammar stands for a feature grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instantiation {
    /// That of [`FeatureGrammar::instantiate`](crate::feature::FeatureGrammar::instantiate).
    #[default]
    Exact,
    /// That of [`FeatureGrammar::superset`](crate::feature::FeatureGrammar::superset).
    Superset,
    /// That of [`FeatureGrammar::instantiate_partly`](crate::feature::FeatureGrammar::instantiate_partly).
    Partial,
    /// The backbone, which costs nothing and drops all features.
    Backbone,
}

/// How to read a grammar.
///
/// ```
/// use lcfst::formats::{ReadOptions, Weights, parse_grammar};
///
/// let mut options = ReadOptions::default();
/// options.weights = Weights::Uniform;
/// let file = parse_grammar(b"#JSGF V1.0; grammar g; public <s> = yes | no;", "g.gram", &options)?;
/// assert!(file.grammar.rules().all(|rule| rule.weight.0 == 0.5));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, if [`GrammarFormat::detect`] is not to decide.
    pub format: Option<GrammarFormat>,
    /// The encoding of the files that are not plainly in another. It overrides what they declare.
    pub encoding: Option<Encoding>,
    /// Whether the grammar is to [ignore case](crate::grammar::Grammar::ignoring_case).
    pub ignore_case: bool,
    /// The rule to start from, in place of the grammar's own choice.
    pub start: Option<String>,
    /// Folders to look in for the grammars that it refers to, after its own.
    pub include: Vec<PathBuf>,
    /// Rules to fill from files of phrases. The grammar need not define them, and loses what it does.
    pub slots: Vec<(String, PathBuf)>,
    /// Which weights it gets.
    pub weights: Weights,
    /// The text of the [wildcard](crate::grammar::Grammar::wildcard), which GARBAGE is made of.
    pub garbage: String,
    /// What a feature grammar becomes.
    pub instantiation: Instantiation,
    /// If there are any, it [keeps only](crate::feature::FeatureGrammar::with_only_features) these features.
    pub keep_features: Vec<String>,
    /// It loses these.
    pub drop_features: Vec<String>,
    /// The limits on size.
    pub limits: Limits,
    /// Rules to fill from memory.
    pub(crate) lists: Arc<Vec<(String, Vec<ListValue>)>>,
    pub(crate) opener: Opener,
    pub(crate) on_overruled: OnOverruled,
}

/// Who is told of each file that is read as UTF-8, though it could be in the encoding that was named.
#[derive(Clone, Default)]
pub(crate) struct OnOverruled(pub Option<Arc<Report>>);

type Report = dyn Fn(&Path, Encoding) + Send + Sync + RefUnwindSafe;

/// It does not change what is read.
impl PartialEq for OnOverruled {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for OnOverruled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OnOverruled")
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            encoding: None,
            ignore_case: false,
            start: None,
            include: Vec::new(),
            slots: Vec::new(),
            weights: Weights::default(),
            garbage: DEFAULT_GARBAGE.to_owned(),
            instantiation: Instantiation::default(),
            keep_features: Vec::new(),
            drop_features: Vec::new(),
            limits: Limits::default(),
            lists: Arc::default(),
            opener: Opener::DashIsStandardInput,
            on_overruled: OnOverruled::default(),
        }
    }
}

impl ReadOptions {
    /// Reads a text file that is within the limits, and converts it from any [`encoding`](Self::encoding).
    pub fn read_text(&self, path: &Path) -> Result<Vec<u8>> {
        let bytes = self.opener.read(path, &self.limits)?;
        let converted = if let Cow::Owned(text) = self.decode(&bytes, path)? { Some(text) } else { None };
        Ok(converted.unwrap_or(bytes))
    }

    pub(super) fn decode<'b>(&self, bytes: &'b [u8], path: &Path) -> Result<Cow<'b, [u8]>> {
        check_lines(bytes, path, &self.limits)?;
        let Some(encoding) = self.encoding else { return Ok(Cow::Borrowed(bytes)) };
        self.on_overruled
            .0
            .iter()
            .filter(|_| encoding.is_overruled_by(bytes))
            .for_each(|report| report(path, encoding));
        encoding.to_utf8(bytes)
    }

    pub(super) fn fills(&self, name: &str) -> bool {
        self.filled().any(|slot| slot == name || bare_name(slot) == name)
    }

    /// The names of the rules to fill, as they were given.
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.slots.iter().map(|(name, _)| name).chain(self.lists.iter().map(|(name, _)| name)).map(String::as_str)
    }
}

/// A line can take hundreds of times its size to read, so a huge one is refused before that.
fn check_lines(bytes: &[u8], path: &Path, limits: &Limits) -> Result<()> {
    // A lower limit is meant for sentences.
    let most = limits.max_line_bytes.max(Limits::default().max_line_bytes);
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes).chain([bytes.len()]) {
        Limit::LineBytes.check(end - start, most).map_err(|error| {
            let count = |ending| memchr::memchr_iter(ending, &bytes[..start]).count();
            error.at(Place::of_line(path, count(b'\n').max(count(b'\r')) + 1))
        })?;
        start = end + 1;
    }
    Ok(())
}
