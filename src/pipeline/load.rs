//! From a path or a text to a [`Source`]: reading the grammar or the machine, and the files that go with it.
//!
//! A grammar's format is told and read in `formats`. A machine's is told by [`MachineFile::detect`], and read by
//! [`Config::read_machine`].

use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::format::MachineFile;
use super::source::Content;
use super::{Config, Event, Format, Lines, Note, Source, Stage, Warning};
use crate::approx::{Bound, Machine};
use crate::formats::kaldi::WordIds;
use crate::formats::openfst::{ArcType, Stored};
use crate::formats::templates::are_templates;
use crate::formats::{
    DEFAULT_GARBAGE, FileKind, GrammarFile, GrammarFormat, Instantiation, OnOverruled, ReadOptions, Weights, lcf,
    parse_any_format, text,
};
use crate::semiring::CostSemiring;
use crate::templates::Form;
use crate::{Conflict, Diagnostic, Error, Hint, Place, Result, Setting, Size};

impl Config {
    /// Reads a grammar or a machine in any format, and the local files that it refers to. No network is ever used.
    /// A folder is read as sentence templates.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Source> {
        let path = path.as_ref();
        if !self.opener.entry(path).is_folder || self.format.is_some_and(|format| format != Format::Templates) {
            return self.read(self.read_bytes(path)?, path);
        }
        self.begin(Stage::Reading(path.to_owned()));
        self.source_of(self.read_templates(None, path).map_err(|error| error.at(path))?, path, self.read_word_ids()?)
    }

    /// The same, given the file's content. `path` is what errors call it, and where other files are looked for. Its
    /// extension decides the format only where the content does not.
    pub fn read(&self, content: impl AsRef<[u8]>, path: impl AsRef<Path>) -> Result<Source> {
        let (bytes, path) = (content.as_ref(), path.as_ref());
        let word_ids = self.read_word_ids()?;
        let content = MachineFile::detect(self.format, bytes, path).and_then(|format| match format {
            Some(format) => self.read_machine(bytes, path, format, word_ids.as_ref()),
            None if self.format.map_or_else(|| are_templates(bytes, path), |it| it == Format::Templates) => {
                self.read_templates(Some(bytes), path)
            }
            None => self.read_grammar(bytes, path).map(|file| Content::Grammar(file.into())),
        });
        let expected = [FileKind::Grammar, FileKind::Templates, FileKind::Machine];
        let content = FileKind::explain(content, bytes, path, "a grammar or a machine", &expected);
        self.source_of(content.map_err(|error| error.at(path))?, path, word_ids)
    }

    /// Checks the bound, checks the words against the dictionary and the symbols, and adds the corpus.
    pub(super) fn source_of(&self, content: Content, path: &Path, word_ids: Option<WordIds>) -> Result<Source> {
        if self.bound.is_some_and(Bound::is_zero) {
            return Err(Error::zero(Setting::Bound).at(path));
        }
        let checks_words = self.dictionary.is_some() || word_ids.is_some();
        let spoken = checks_words.then(|| self.in_words(&content, Form::Spoken).map_err(|error| error.at(path)));
        let spoken = spoken.transpose()?;
        let words = spoken.as_ref().map(Content::words).unwrap_or_default();
        let dictionary = self.dictionary.as_ref().map(|it| self.checked_dictionary(it, &words, content.ignores_case()));
        let dictionary = dictionary.transpose()?.map(Arc::new);
        let word_ids = word_ids.map(|ids| self.checked_word_ids(ids, &words, content.ignores_case())).transpose()?;
        let corpus = match &self.corpus {
            Some(file) => self.read_corpus(file).map_err(|error| error.at(file.as_path()))?,
            None => Vec::new(),
        };
        let linked = match &content {
            Content::Grammar(file) => &file.files[..],
            Content::Templates(files) => &files.files,
            Content::Lcf(_) | Content::Fst(..) => &[],
        };
        let others = linked.iter().chain(&self.symbols).chain(&self.dictionary).chain(&self.corpus);
        let of_model = self.ctc.tokens.iter().chain(&self.ctc.lexicon);
        of_model.clone().try_for_each(|it| self.opener.prefetch(it, &self.limits).map_err(|error| error.at(&**it)))?;
        let inputs = others.chain(of_model).map(PathBuf::as_path).chain([path]).flat_map(std::path::absolute).collect();
        let mut config = self.clone();
        // The grammar of templates is for the same lines as they are.
        if let Content::Templates(files) = &content {
            config = config.typed(true).unspaced(self.writing.is_unspaced || files.templates.is_unspaced());
        }
        let (path, config) = (path.into(), config.into());
        Ok(Source {
            path,
            config,
            content,
            word_ids: word_ids.map(Arc::new),
            dictionary,
            corpus: corpus.into(),
            inputs,
        })
    }

    pub(super) fn read_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        self.begin(Stage::Reading(path.to_owned()));
        self.opener.read(path, &self.limits).map_err(|error| error.at(path))
    }

    pub(super) fn read_options(&self, instantiation: Instantiation) -> ReadOptions {
        // The listener is only called, so a panic cannot leave it half changed.
        let listener = AssertUnwindSafe(self.listener());
        let report = move |file: &Path, encoding| {
            listener(Event::Warning(Warning::EncodingOverruled { file: file.to_owned(), encoding }));
        };
        ReadOptions {
            format: self.format.and_then(Format::of_grammar),
            encoding: self.encoding,
            ignore_case: self.ignore_case,
            start: self.start.clone(),
            include: self.include.clone(),
            slots: self.slots.clone(),
            lists: self.lists.clone(),
            weights: self.weights.unwrap_or_default(),
            garbage: self.garbage_word().to_owned(),
            instantiation,
            keep_features: self.keep_features.clone(),
            drop_features: self.drop_features.clone(),
            limits: self.limits.clone(),
            opener: self.opener.clone(),
            on_overruled: OnOverruled(Some(Arc::new(report))),
        }
    }

    fn garbage_word(&self) -> &str {
        self.garbage.as_deref().unwrap_or(DEFAULT_GARBAGE)
    }

    fn read_grammar(&self, bytes: &[u8], path: &Path) -> Result<GrammarFile> {
        if let Some(folder) = self.include.iter().find(|folder| !self.opener.entry(folder).is_folder) {
            return Err(Error::unsuitable(Setting::Include, format!("names {}, which is no folder", folder.display())));
        }
        let file = parse_any_format(bytes, path, &self.read_options(Instantiation::Backbone))?;
        self.warn_or_refuse(path, &file.warnings)?;
        file.check_not_empty()?;
        // An automaton's nonterminals are not the user's.
        if self.has_listener() && self.start.is_none() && file.format != GrammarFormat::Pda {
            self.note_unreachable(&file);
        }
        Ok(file)
    }

    /// Notes a start that misses most nonterminals. If it misses just half, one of those must lead to the start.
    fn note_unreachable(&self, file: &GrammarFile) {
        let (grammar, mut unreachable) = (&file.grammar, file.own_nonterminals());
        let (total, is_reached) = (unreachable.len(), grammar.reachable_from(grammar.start()));
        unreachable.retain(|it| !is_reached[it.index()]);
        let Some(likelier) = (2 * unreachable.len() >= total).then(|| grammar.likeliest_start(&unreachable)).flatten()
        else {
            return;
        };
        if 2 * unreachable.len() > total || grammar.reachable_from(likelier)[grammar.start().index()] {
            let [start, likelier_start] = [grammar.start(), likelier].map(|it| grammar.name(it).to_owned());
            self.note(Note::MostlyUnreachable { start, unreachable: unreachable.len(), total, likelier_start });
        }
    }

    pub(super) fn warn_or_refuse(&self, path: &Path, warnings: &[Diagnostic]) -> Result<()> {
        let errors = Vec::from_iter(warnings.iter().filter(|it| self.strict && !it.is_doubt).cloned());
        if !errors.is_empty() {
            return Err(Error::Syntax(errors));
        }
        self.warn_about(path, warnings.iter().cloned());
        Ok(())
    }

    pub(super) fn warn_about(&self, path: &Path, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let diagnostics = Vec::from_iter(diagnostics);
        if !diagnostics.is_empty() {
            self.warn(Warning::Reading { file: path.to_owned(), diagnostics });
        }
    }

    fn read_machine(
        &self,
        bytes: &[u8],
        path: &Path,
        format: MachineFile,
        word_ids: Option<&WordIds>,
    ) -> Result<Content> {
        let stored = (format == MachineFile::Lcf).then(|| lcf::read_stored(bytes)).transpose()?;
        let stored = match stored {
            Some(lcf::Stored::Templates(templates)) => return self.stored_templates(*templates),
            Some(lcf::Stored::Machine(machine)) => Some(*machine),
            None => None,
        };
        // An `.lcf` has settled how its costs combine, and which word is garbage.
        let is_lcf = format == MachineFile::Lcf;
        let settled = [
            self.has_compiler_settings().then_some(Setting::Bound),
            self.change_of_grammar(),
            (is_lcf && self.semiring.is_some()).then_some(Setting::Semiring),
            (is_lcf && self.garbage.is_some()).then_some(Setting::Garbage),
        ];
        if let Some(setting) = settled.into_iter().flatten().next() {
            return Err(Error::setting(setting, Conflict::NeedsGrammar));
        }
        let with_case = |machine: Machine| match self.ignore_case {
            true => machine.ignoring_case().map_err(|error| error.at_with_hints(path, [Hint::CompileIgnoringCase])),
            false => Ok(machine),
        };
        match stored {
            Some(machine) => Ok(Content::Lcf(with_case(machine)?.into())),
            None => {
                let (stored, _) = Stored::read(bytes)?;
                if stored.arc_type.is_lattice() {
                    return Err(FileKind::KaldiLattice.misplaced("a machine", path));
                }
                let has_log_arcs = matches!(stored.arc_type, ArcType::Log | ArcType::Log64);
                let semiring = self.semiring.or(has_log_arcs.then_some(CostSemiring::Log)).unwrap_or_default();
                let (size, words) = (Size::of(&stored.fst), stored.with_words(word_ids)?);
                if !words.silenced.is_empty() {
                    self.note(Note::DisambiguationSymbols(words.silenced.clone()));
                }
                let machine =
                    Machine::from_fst(&words.fst, semiring, &self.limits).map_err(|error| words.placed(error, path))?;
                Ok(Content::Fst(with_case(machine.with_wildcard(self.garbage_word()))?.into(), size))
            }
        }
    }

    /// A setting that was made, and that would change the grammar's rules or weights.
    pub(super) fn change_of_grammar(&self) -> Option<Setting> {
        let settings = [
            (self.start.is_some(), Setting::Start),
            (!self.slots.is_empty() || !self.lists.is_empty(), Setting::Slot),
            (self.weights == Some(Weights::Normalized), Setting::Normalize),
            (self.weights.is_some(), Setting::Weights),
            (!self.keep_features.is_empty(), Setting::KeepFeatures),
            (!self.drop_features.is_empty(), Setting::DropFeatures),
        ];
        settings.into_iter().find_map(|(is_made, setting)| is_made.then_some(setting))
    }

    /// A text file that is not the grammar.
    pub(super) fn read_text(&self, path: &Path) -> Result<Vec<u8>> {
        self.read_options(Instantiation::default()).read_text(path)
    }

    fn read_corpus(&self, path: &Path) -> Result<Vec<String>> {
        let bytes = self.read_text(path)?;
        let lines = Lines::new(&bytes[..], None, &self.limits)?;
        let mut sentences = lines.map(|line| Ok(line?.sentence().into_owned())).collect::<Result<Vec<_>>>()?;
        let is_long = |sentence: &String| text::words(sentence).count() > self.limits.max_chart_words;
        if let Some(at) = sentences.iter().position(is_long) {
            self.warn(Warning::LongCorpusLine(Place::of_line(path, at + 1)));
            sentences.retain(|sentence| !is_long(sentence));
        }
        if sentences.is_empty() { Err(Error::BadFile("the corpus is empty".into())) } else { Ok(sentences) }
    }
}
