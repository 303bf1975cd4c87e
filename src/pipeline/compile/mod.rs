//! Machines as files: what `lcfst compile` writes. `explicit.rs` lists the states for every format but `.lcf`.

mod ctc;
mod explicit;
mod ngrams;

use std::path::Path;
use std::sync::Arc;

use rustfst::SymbolTable;
use rustfst::prelude::Fst;

use self::explicit::Listed;
pub use self::ngrams::NgramOptions;
use super::format::extension;
use super::names::named;
use super::source::Content;
use super::strategy::{Plan, instantiation_for};
use super::{Guarantee, Named, Note, Source, Stage, Staging, Warning, alternatives};
use crate::approx::{Bound, Choose, Decoder, Form, Machine, Oracle, StdFst};
use crate::automata::bridge;
use crate::formats::{att, components, dot, fsg, lcf, openfst};
use crate::templates::{self, Templates};
use crate::{Conflict, Error, Hint, Result, Setting, Size};

named! {
    /// What a machine does.
    pub enum MachineKind {
        /// Accepts sentences, with their costs.
        Recognizer = "recognizer",
        /// Accepts them backwards; a table beside it gives the parser's stacks in each state.
        Oracle = "oracle",
        /// Writes their left-corner brackets.
        Brackets = "brackets",
        /// Writes their tags.
        Tags = "tags",
        /// Reads the tokens of a CTC model and writes words: a decoding graph for sherpa-onnx and icefall.
        Ctc = "ctc",
    }
}

named! {
    /// A format that machines are written in. Its name is its extension.
    pub enum MachineFormat {
        /// lcfst's own: run lazily, so its size does not grow with the bound.
        Lcf = "lcf",
        /// OpenFst binary; with a model's symbols, Kaldi's G.fst.
        Fst = "fst",
        /// AT&T text.
        Att = "att",
        /// A PocketSphinx finite-state grammar.
        Fsg = "fsg",
        /// A Graphviz drawing.
        Dot = "dot",
        /// An n-gram model as text.
        Arpa = "arpa",
    }
}

impl MachineKind {
    /// Whether it has a [table of outputs](Compiled::output_table) in this format.
    pub fn has_output_table(self, format: MachineFormat) -> bool {
        matches!(self, Self::Tags | Self::Brackets) && format.has_ids()
    }

    /// The name that an error gives it. Any source can be a recognizer.
    fn setting(self) -> Option<Setting> {
        match self {
            Self::Recognizer => None,
            Self::Oracle => Some(Setting::OracleMachine),
            Self::Brackets => Some(Setting::BracketMachine),
            Self::Tags => Some(Setting::TagMachine),
            Self::Ctc => Some(Setting::CtcMachine),
        }
    }
}

impl MachineFormat {
    /// The format that a file's extension names.
    pub fn of_path(path: &Path) -> Result<Self> {
        Self::from_name(&extension(path)).ok_or_else(|| {
            let known = Self::ALL.iter().map(|format| format.name()).collect();
            Error::setting(Setting::Output, Conflict::UnknownExtension(known)).at(path)
        })
    }

    /// Whether its labels are numbers, which a symbol table explains.
    pub fn has_ids(self) -> bool {
        matches!(self, Self::Fst | Self::Att)
    }
}

/// A machine in one format, and the tables that go with it.
#[derive(Clone, Debug)]
pub struct Compiled(Arc<Files>);

#[derive(Debug)]
struct Files {
    bytes: Vec<u8>,
    fst: Option<StdFst>,
    words: Words,
    outputs: Option<Arc<SymbolTable>>,
    stacks: Option<String>,
}

/// An `.lcf` needs no table of its words, so that is made only on request.
#[derive(Debug)]
enum Words {
    Table(Arc<SymbolTable>),
    OfMachine(Arc<Machine>),
    OfTemplates(Source),
    /// The labels are the ids of a model's own table.
    OfModel,
}

impl Compiled {
    /// The machine's file. The same source always gives the same bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The machine in memory, unless it is an `.lcf` or an `.arpa`.
    pub fn fst(&self) -> Option<&StdFst> {
        self.0.fst.as_ref()
    }

    /// The words and their ids, as `fstcompile` reads them. It fails if they are those of [`Config::symbols`](super::Config::symbols).
    pub fn word_table(&self) -> Result<Vec<u8>> {
        written(|text| match &self.0.words {
            Words::Table(table) => att::write_symbols(table, text),
            Words::OfMachine(machine) => att::write_symbols(&table_of(machine.words()), text),
            Words::OfTemplates(source) => {
                att::write_symbols(&table_of(source.in_words(templates::Form::Spoken)?.content.words()), text)
            }
            Words::OfModel => Err(Error::unsuitable(Setting::SymbolTable, "was given, and has the words' ids")),
        })
    }

    /// The same for what a transducer writes. Only an `.fst` or an `.att` with tags or brackets has it.
    pub fn output_table(&self) -> Result<Vec<u8>> {
        let missing = || Error::unsuitable(Setting::SymbolTable, "of outputs needs a transducer, as .fst or .att");
        written(|text| att::write_tag_symbols(self.0.outputs.as_deref().ok_or_else(missing)?, text))
    }

    /// The table of an explicit oracle: on each line a state, a tab and one of its stacks.
    pub fn stack_table(&self) -> Option<&str> {
        self.0.stacks.as_deref()
    }
}

/// A machine as small FSTs that OpenFst's `Replace` expands to it. [`Staging::replace_folder`] writes them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComponentFiles {
    /// The name and the bytes of each file.
    pub files: Vec<(String, Vec<u8>)>,
    /// How many of them are FSTs.
    pub fsts: usize,
    /// The size of those together.
    pub size: Size,
}

impl Source {
    /// Writes the recognizer, in the format that the extension names. A failure leaves an existing file as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, staging) = (path.as_ref(), Staging::default());
        let format = MachineFormat::of_path(path)?;
        self.check_outputs([path])?;
        staging.add(path, self.compile(MachineKind::Recognizer, format)?.bytes())?;
        staging.commit()
    }

    /// A machine of any kind in any format. An `.lcf` keeps the tags whatever its kind, and for an oracle or brackets
    /// its grammar too. In the other formats the machine is deterministic and minimal if that fits the limits.
    ///
    /// ```
    /// use lcfst::pipeline::{MachineFormat, MachineKind, Source};
    ///
    /// let compiled = Source::from_text("S -> S 'a' | 'a'")?.compile(MachineKind::Recognizer, MachineFormat::Fst)?;
    /// assert_eq!(lcfst::Size::of(compiled.fst().unwrap()).states, 2.0);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn compile(&self, kind: MachineKind, format: MachineFormat) -> Result<Compiled> {
        if format == MachineFormat::Arpa {
            return Err(self.placed(Error::unsuitable(
                Setting::Ngram,
                "must be asked for, since an .arpa holds no other machine",
            )));
        }
        if kind == MachineKind::Ctc {
            return self.compile_ctc(format);
        }
        if let Some(setting) = kind.setting().filter(|_| format == MachineFormat::Fsg) {
            return Err(self.placed(Error::unsuitable(setting, "cannot be an .fsg, which is a recognizer")));
        }
        let is_recognizer = kind == MachineKind::Recognizer;
        self.check_corpus_is_used(is_recognizer && format != MachineFormat::Lcf)?;
        if let Some(templates) = self.templates() {
            match (kind, format) {
                (MachineKind::Recognizer | MachineKind::Tags, MachineFormat::Lcf) => return self.stored(templates),
                (MachineKind::Tags, _) => {
                    let why = "a transducer cannot write intents; give a decoder the recognizer, and match its text";
                    return Err(self.placed(Error::Unsupported(why.into())));
                }
                _ => return self.for_decoder()?.compile(kind, format),
            }
        }
        let options = self.options(Bound::Automatic).tags(true).decoder(match format {
            _ if format.has_ids() && self.word_ids.is_some() && is_recognizer => Decoder::Kaldi,
            MachineFormat::Fsg => Decoder::PocketSphinx,
            _ => Decoder::Any,
        });
        let plan = self.instantiated(instantiation_for(options.bound))?.settled(options, kind)?;
        let files = match format {
            MachineFormat::Lcf => plan.lazy_files(kind),
            _ => plan.list(kind).and_then(|listed| plan.source.files_of(listed, kind, format)),
        };
        Ok(Compiled(files.map_err(|error| self.placed(error))?.into()))
    }

    fn compile_ctc(&self, format: MachineFormat) -> Result<Compiled> {
        if !format.has_ids() {
            let why = "must be an .fst or an .att; for decoding lazily, compile the recognizer to an .lcf";
            return Err(self.placed(Error::unsuitable(Setting::CtcMachine, why)));
        }
        self.check_corpus_is_used(true)?;
        let tokens = self.read_tokens()?;
        let files = self.for_ctc()?.plan(self.options(Bound::Automatic))?.ctc_files(tokens, format);
        Ok(Compiled(files.map_err(|error| self.placed(error))?.into()))
    }

    /// The recognizer as components. Their size grows with the depth only linearly.
    pub fn components(&self) -> Result<ComponentFiles> {
        self.check_corpus_is_used(false)?;
        let machine = self.for_decoder()?.plan(self.options(Bound::Automatic))?.machine()?;
        self.warn_of_lost_outputs();
        self.config.begin(Stage::ListingComponents);
        let parts = machine.components(&self.config.limits).map_err(|error| self.placed(error))?;
        let files = components::files(&parts, self.word_ids.as_deref()).map_err(|error| self.placed(error))?;
        Ok(ComponentFiles { files, fsts: parts.parts.len(), size: parts.size })
    }

    /// An `.lcf` holds the templates themselves, and no machine of their words.
    fn stored(&self, templates: &Templates) -> Result<Compiled> {
        let settings = [self.config.weights.map(|_| Setting::Weights), self.config.bound.map(|_| Setting::Bound)];
        if let Some(setting) = settings.into_iter().flatten().next() {
            let why = "is not stored with sentence templates; give it when their .lcf is compiled for a decoder";
            return Err(self.placed(Error::unsuitable(setting, why)));
        }
        self.config.note(Note::Machine(Guarantee::EXACT));
        let (bytes, words) =
            (written(|bytes| lcf::write_templates(templates, bytes))?, Words::OfTemplates(self.clone()));
        Ok(Compiled(Files { bytes, fst: None, words, outputs: None, stacks: None }.into()))
    }

    /// Listing the states of a compiled machine keeps only its input side.
    fn warn_of_lost_outputs(&self) {
        if let Content::Lcf(machine) | Content::Fst(machine, _) = &self.content
            && machine.tags().is_some_and(|tags| tags.len() > 0)
        {
            self.config.warn(Warning::OutputsLost);
        }
    }

    /// A corpus that would change nothing is probably a mistake.
    fn check_corpus_is_used(&self, is_explicit_recognizer: bool) -> Result<()> {
        let guides_superset = is_explicit_recognizer && self.config.bound == Some(Bound::Superset);
        if self.corpus.is_empty() || guides_superset || self.config.open_choice() == Some(Choose::DepthAndBinarization)
        {
            return Ok(());
        }
        let why = "guides an explicit recognizer that is a superset, or the choice of both depth and binarization";
        Err(self.placed(Error::unsuitable(Setting::Corpus, why)))
    }
}

impl Plan {
    fn lazy_files(&self, kind: MachineKind) -> Result<Files> {
        let parsed = kind.setting().filter(|_| kind != MachineKind::Tags).map(|it| self.for_parsing(it)).transpose()?;
        // Whoever opens the file will make this oracle, and should not be the first to find that it cannot be made.
        if let Some((grammar, Plan { source, options })) = &parsed {
            Oracle::lazy(grammar, options).map_err(|error| alternatives::for_oracle(error, source.path(), options))?;
        }
        let machine = match (self.source.file(), &parsed) {
            (Some(file), Some((grammar, _))) => {
                let binarization = self.options.binarization.unwrap_or_default();
                self.compile(&file.grammar)?.with_grammar(grammar, binarization).into()
            }
            _ => self.machine()?,
        };
        if self.source.file().is_none() {
            self.source.config.note(Note::Machine(Guarantee::of(&machine)));
        }
        let bytes = written(|bytes| lcf::write(&machine, bytes))?;
        Ok(Files { bytes, fst: None, words: Words::OfMachine(machine), outputs: None, stacks: None })
    }
}

impl Source {
    fn files_of(&self, listed: Listed, kind: MachineKind, format: MachineFormat) -> Result<Files> {
        let (Self { config, word_ids, .. }, Listed { mut fst, form, stacks }) = (self, listed);
        self.fit_to_dictionary(&mut fst, format);
        let [words, outputs] = [fst.input_symbols(), fst.output_symbols()].map(|it| it.cloned().unwrap_or_default());
        let mut words = Words::Table(words);
        let outputs = kind.has_output_table(format).then_some(outputs);
        if let Some((ids, table)) = word_ids.as_ref().zip(config.symbols.as_deref()).filter(|_| format.has_ids()) {
            fst = ids.relabel(&fst).map_err(|error| error.at(table))?;
            words = Words::OfModel;
            match (kind, form) {
                (_, Form::Minimal) => {}
                (MachineKind::Recognizer, _) if bridge::is_deterministic(&fst) => config.note(Note::Disambiguated),
                (MachineKind::Recognizer, _) => config.warn(Warning::EpsilonsForKaldi),
                _ => {}
            }
        }
        config.begin(Stage::Writing);
        let bytes = written(|bytes| match format {
            MachineFormat::Att => att::write(&fst, bytes),
            MachineFormat::Dot => dot::write(&fst, bytes),
            MachineFormat::Fsg => fsg::write(&fst, bytes).map_err(|error| {
                error.at_with_hints(self.path(), fsg::has_gaining_loop(&fst).then_some(Hint::Normalize))
            }),
            MachineFormat::Fst | MachineFormat::Lcf | MachineFormat::Arpa => openfst::write(&fst, bytes),
        })?;
        Ok(Files { bytes, fst: Some(fst), words, outputs, stacks })
    }
}

fn table_of<'w>(words: impl IntoIterator<Item = &'w str>) -> SymbolTable {
    let mut table = SymbolTable::new();
    table.add_symbols(words);
    table
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes).map(|()| bytes)
}
