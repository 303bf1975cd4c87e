//! What a caller may ask for, before any file is read.
//!
//! A field is `None` where the caller has said nothing, because the default depends on the task, and because a machine
//! that is compiled already must refuse what it cannot honour. `strategy.rs` fills in the defaults.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::spelling::CtcModel;
use super::{Event, Format, ListValue, Note, Snapshot, Stage, Warning};
use crate::Limits;
use crate::approx::Bound;
use crate::formats::{Encoding, Opener, Weights};
use crate::search::Writing;
use crate::semiring::CostSemiring;
use crate::transform::Binarization;

/// How a [`Source`](super::Source) is read and compiled. Each setter stands for an option of the command.
///
/// ```
/// use lcfst::approx::Bound;
/// use lcfst::pipeline::Config;
///
/// let source = Config::default().ignore_case(true).bound(Bound::Depth(2)).open("grammars/english.cfg")?;
/// assert!(source.recognizer()?.accepts("The DOG sleeps")?);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    pub(super) format: Option<Format>,
    pub(super) encoding: Option<Encoding>,
    pub(super) ignore_case: bool,
    pub(super) start: Option<String>,
    pub(super) strict: bool,
    pub(super) include: Vec<PathBuf>,
    pub(super) slots: Vec<(String, PathBuf)>,
    pub(super) lists: Arc<Vec<(String, Vec<ListValue>)>>,
    pub(super) weights: Option<Weights>,
    pub(super) keep_features: Vec<String>,
    pub(super) drop_features: Vec<String>,
    pub(super) garbage: Option<String>,
    pub(super) dictionary: Option<PathBuf>,
    pub(super) symbols: Option<PathBuf>,
    pub(super) corpus: Option<PathBuf>,
    pub(super) semiring: Option<CostSemiring>,
    pub(super) bound: Option<Bound>,
    pub(super) binarization: Option<Option<Binarization>>,
    pub(super) chooses_depth: bool,
    pub(super) chooses_binarization: bool,
    pub(super) writing: Writing,
    pub(super) ctc: CtcModel,
    pub(super) limits: Limits,
    threads: usize,
    pub(super) opener: Opener,
    listener: Option<Listener>,
}

/// How a grammar is read.
impl Config {
    /// Sets the file's format, where its content and extension would mislead.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the encoding of the text files that are not UTF-8 and have no byte-order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Sets whether the words are put in lower case, and sentences match in any case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { ignore_case, ..self }
    }

    /// Sets the rule to start from, in place of the grammar's root or public rules.
    pub fn start(self, rule: impl Into<String>) -> Self {
        Self { start: Some(rule.into()), ..self }
    }

    /// Sets whether warnings about the grammar are errors.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Adds a folder to look in for the grammars that this one refers to.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include.push(folder.into());
        self
    }

    /// Fills a rule from a file with a phrase a line, and any weight after a tab.
    ///
    /// In sentence templates it fills a list. There each tab is followed by a `key=value` of the phrase's context, or the
    /// file has the list's values in YAML or JSON.
    pub fn slot(mut self, rule: impl Into<String>, file: impl Into<PathBuf>) -> Self {
        self.slots.push((rule.into(), file.into()));
        self
    }

    /// Fills a rule, or a list of sentence templates, as [`slot`](Self::slot) does from a file.
    ///
    /// ```
    /// use lcfst::pipeline::{Config, ListValue};
    ///
    /// let config = Config::default().list("name", [ListValue::new("Lava Lamp").context("domain", "light")]);
    /// assert!(config.open("grammars/home")?.recognizer()?.accepts("Turn on the lava lamp!")?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn list(mut self, name: impl Into<String>, values: impl IntoIterator<Item: Into<ListValue>>) -> Self {
        Arc::make_mut(&mut self.lists).push((name.into(), values.into_iter().map(Into::into).collect()));
        self
    }

    /// Sets which weights the grammar gets.
    pub fn weights(self, weights: Weights) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Enforces only these features of a feature grammar, and those within or around them.
    pub fn keep_features(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { keep_features: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Does not enforce these features.
    pub fn drop_features(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { drop_features: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the word that stands for any word.
    pub fn garbage(self, word: impl Into<String>) -> Self {
        Self { garbage: Some(word.into()), ..self }
    }

    /// Makes opening fail if words are missing from this pronunciation dictionary.
    pub fn dictionary(self, file: impl Into<PathBuf>) -> Self {
        Self { dictionary: Some(file.into()), ..self }
    }

    /// Sets a model's `words.txt`, which must have every word. It gives the ids that an FST is written with, and the
    /// words of an FST that is read without any.
    pub fn symbols(self, file: impl Into<PathBuf>) -> Self {
        Self { symbols: Some(file.into()), ..self }
    }
}

/// How it is compiled.
impl Config {
    /// Sets the bound on the stack. Without one a filter loses no sentence, a parser finds all trees, and a machine has
    /// [`Bound::Automatic`].
    pub fn bound(self, bound: Bound) -> Self {
        Self { bound: Some(bound), chooses_depth: false, ..self }
    }

    /// Takes the deepest subset whose explicit machine has at most [`Limits::superset_states`].
    pub fn choose_depth(self) -> Self {
        Self { bound: Some(Bound::Automatic), chooses_depth: true, ..self }
    }

    /// Sets how long rules are split. With `None` they stay whole.
    pub fn binarization(self, binarization: Option<Binarization>) -> Self {
        Self { binarization: Some(binarization), chooses_binarization: false, ..self }
    }

    /// Takes the binarization that gives the smallest machine.
    pub fn choose_binarization(self) -> Self {
        Self { chooses_binarization: true, ..self.binarization(Some(Binarization::default())) }
    }

    /// Sets how the derivations of one sentence combine to its cost.
    pub fn semiring(self, semiring: CostSemiring) -> Self {
        Self { semiring: Some(semiring), ..self }
    }

    /// Sets a file of typical sentences, one a line. They guide an explicit superset, and the choice of both depth and
    /// binarization. [`Info`](super::Info) says how many of them each machine accepts.
    pub fn corpus(self, file: impl Into<PathBuf>) -> Self {
        Self { corpus: Some(file.into()), ..self }
    }
}

/// How sentences are written. This holds for a recognizer, a filter, a parser, and the corpus of [`Info`](super::Info).
impl Config {
    /// Sets whether they are read as people type them. Case is ignored, and so is punctuation around words, unless the
    /// grammar's word has it. Curly and straight quotes are the same.
    ///
    /// ```
    /// let source = lcfst::pipeline::Config::default().typed(true).read(r#"S -> 'go' 'to' 'st.' "john's""#, "g.cfg")?;
    /// assert!(source.recognizer()?.accepts("Go to St. John’s!")?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn typed(self, is_typed: bool) -> Self {
        Self { writing: Writing { is_typed, ..self.writing }, ..self }
    }

    /// Sets whether words need no spaces between them. A line then matches if any division into words does.
    pub fn unspaced(self, is_unspaced: bool) -> Self {
        Self { writing: Writing { is_unspaced, ..self.writing }, ..self }
    }
}

/// How it fits into a program.
impl Config {
    /// Sets the limits on size and work.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Divides [`Limits::cache_bytes`] among this many threads. Otherwise each thread may take all of it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Calls `listener` with each note, warning and stage of the work, on the thread that does the work.
    pub fn on_event(self, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener(Arc::new(listener))), ..self }
    }

    /// Asks `open` first for each file that the caller names, so that a list or a table can come from memory or from
    /// a stream. Where it gives `None`, the file is read from the disk.
    ///
    /// ```
    /// let config = lcfst::pipeline::Config::default()
    ///     .slot("Name", "names")
    ///     .open_with(|path| (path == std::path::Path::new("names")).then(|| Box::new(&b"Kim\nSandy Lee"[..]) as _));
    /// assert!(config.read("S -> 'call' Name", "call.cfg")?.recognizer()?.accepts("call Sandy Lee")?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn open_with(self, open: impl Fn(&Path) -> Option<Box<dyn Read>> + Send + Sync + 'static) -> Self {
        Self { opener: Opener::Custom(Arc::new(open)), ..self }
    }

    /// Reads all files through a [`Snapshot`], which keeps them. This takes the place of [`open_with`](Self::open_with).
    pub fn snapshot(self, snapshot: impl Into<Arc<Snapshot>>) -> Self {
        Self { opener: Opener::Snapshot(snapshot.into()), ..self }
    }

    /// The limits for one thread's cache.
    pub(super) fn thread_limits(&self) -> Limits {
        Limits { cache_bytes: self.limits.cache_bytes / self.threads.max(1), ..self.limits.clone() }
    }

    /// Whether anybody would hear a note. Some take work to make.
    pub(super) fn has_listener(&self) -> bool {
        self.listener.is_some()
    }

    /// The same as [`emit`](Self::emit), for a caller that cannot borrow the configuration.
    pub(super) fn listener(&self) -> impl Fn(Event) + Send + Sync + 'static {
        let listener = self.listener.clone();
        move |event| {
            if let Some(Listener(listener)) = &listener {
                listener(event);
            }
        }
    }

    pub(super) fn emit(&self, event: Event) {
        if let Some(Listener(listener)) = &self.listener {
            listener(event);
        }
    }

    pub(super) fn begin(&self, stage: Stage) {
        self.emit(Event::Began(stage));
    }

    pub(super) fn note(&self, note: Note) {
        self.emit(Event::Note(note));
    }

    pub(super) fn warn(&self, warning: Warning) {
        self.emit(Event::Warning(warning));
    }
}

#[derive(Clone)]
struct Listener(Arc<dyn Fn(Event) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}
