//! The n-gram model of a grammar, as an ARPA file or as a back-off FST.

use std::sync::Arc;

use super::explicit::Listed;
use super::{Compiled, Files, MachineFormat, MachineKind, Words, table_of, written};
use crate::approx::Form;
use crate::automata::bridge;
use crate::formats::kaldi::DISAMBIGUATION;
use crate::formats::{DEFAULT_GARBAGE, Instantiation, arpa};
use crate::grammar::Grammar;
use crate::ngram::{BOUNDARIES, Counts, Model, Pcfg};
use crate::pipeline::{Note, Source, Stage};
use crate::semiring::CostSemiring;
use crate::support::Names;
use crate::{Error, Hint, Limit, Result, Setting};

/// The highest order that PocketSphinx reads.
const HIGHEST_ORDER: usize = 5;

/// What [`Source::ngram_model`] makes. Each setter stands for an option of `lcfst compile --ngram`.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct NgramOptions {
    order: usize,
    unseen: f64,
    prunes: bool,
}

impl NgramOptions {
    /// A model whose n-grams have up to so many words, from 1 to 5.
    pub fn new(order: usize) -> Self {
        Self { order, unseen: 0.0, prunes: false }
    }

    /// Sets the share that each history leaves to the words that the grammar does not allow there. It is at least 0,
    /// which is the default, and less than 1.
    pub fn unseen(self, unseen: f64) -> Self {
        Self { unseen, ..self }
    }

    /// Sets whether a model that would pass the [`Limits`](crate::Limits) loses its rarest n-grams. Otherwise it is an error.
    pub fn prune(self, prunes: bool) -> Self {
        Self { prunes, ..self }
    }
}

impl Source {
    /// The model that gives each history the grammar's own probabilities for the next word, as an `.arpa`, or as an
    /// `.fst` or `.att` that backs off. They come from exact expected counts.
    ///
    /// Without weights, a rule's alternatives share equally. It fails with [`Error::InfiniteLength`] if the sentences
    /// are then infinitely long on average.
    ///
    /// ```
    /// use lcfst::pipeline::{MachineFormat, NgramOptions, Source};
    ///
    /// let source = Source::from_text("S -> 'very' S [0.1] | 'good' [0.9]")?;
    /// let model = source.ngram_model(&NgramOptions::new(2), MachineFormat::Arpa)?;
    /// assert!(String::from_utf8_lossy(model.bytes()).contains("\n-1\tvery very\n"));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn ngram_model(&self, options: &NgramOptions, format: MachineFormat) -> Result<Compiled> {
        let files = self.check_suits_ngrams(options, format).and_then(|()| {
            let source = self.for_decoder()?.instantiated(Instantiation::Exact)?;
            let model = source.model(options, format)?;
            source.ngram_files(model, format).map_err(|error| self.with_pruning_hint(error, options))
        });
        Ok(Compiled(files.map_err(|error| self.placed(error))?.into()))
    }

    fn check_suits_ngrams(&self, options: &NgramOptions, format: MachineFormat) -> Result<()> {
        let (setting, why) = match () {
            () if !(1..=HIGHEST_ORDER).contains(&options.order) => {
                return Err(Error::unsuitable(Setting::Ngram, format!("needs an order from 1 to {HIGHEST_ORDER}")));
            }
            () if !(0.0..1.0).contains(&options.unseen) => (Setting::Unseen, "must be at least 0, and less than 1"),
            () if format != MachineFormat::Arpa && !format.has_ids() => {
                (Setting::Ngram, "must be written as an .arpa, an .fst or an .att")
            }
            () if self.config.has_compiler_settings() => {
                (Setting::Ngram, "counts all of the grammar's sentences, so it takes no bound and no binarization")
            }
            () if !self.corpus.is_empty() => (Setting::Ngram, "counts the grammar's own sentences, and no corpus"),
            () if self.config.semiring == Some(CostSemiring::Tropical) => {
                (Setting::Ngram, "sums over all derivations, so its semiring cannot be tropical")
            }
            () => return Ok(()),
        };
        Err(Error::unsuitable(setting, why))
    }

    fn model(&self, options: &NgramOptions, format: MachineFormat) -> Result<Model> {
        let (config, limits, grammar) = (&self.config, &self.config.limits, self.rules(Setting::Ngram)?);
        self.note_features_lost_in_compiling();
        self.check_ngram_words(&grammar, format)?;
        config.begin(Stage::Counting);
        let pcfg = Pcfg::new(&grammar, limits).map_err(|error| {
            let can_normalize = matches!(error, Error::Diverges(_)) && self.file().is_some();
            error.at_with_hints(self.path(), can_normalize.then_some(Hint::Normalize))
        })?;
        if pcfg.was_scaled {
            config.note(Note::SharesOfTotal);
        }
        let mut counts = Counts::new(&pcfg, options.order, options.prunes, limits)
            .map_err(|error| self.with_pruning_hint(error, options))?;
        if options.prunes && format.has_ids() {
            counts.prune_for_fst(limits);
        }
        if let Some(count) = counts.pruned_up_to() {
            config.note(Note::Pruned { count });
        }
        Ok(Model::new(counts, options.unseen))
    }

    fn with_pruning_hint(&self, error: Error, options: &NgramOptions) -> Error {
        let is_large = matches!(error.limit(), Some(Limit::Ngrams | Limit::States | Limit::Arcs));
        error.at_with_hints(self.path(), (is_large && !options.prunes && options.order > 1).then_some(Hint::Prune))
    }

    /// This comes before counting, so that a word which cannot be written shows at once.
    fn check_ngram_words(&self, grammar: &Grammar, format: MachineFormat) -> Result<()> {
        let (vocabulary, mut words) = (grammar.vocabulary(), Names::default());
        // Where the user has named a word for garbage, such as `<unk>`, the decoder knows what to make of it.
        let is_unnamed = |word: &_| grammar.name(*word) == DEFAULT_GARBAGE && self.config.garbage.is_none();
        if grammar.wildcard().filter(is_unnamed).is_some_and(|word| vocabulary.contains(&word)) {
            let error = Error::Unsupported("an n-gram model cannot match any word, as garbage and wildcards do".into());
            return Err(error.at_with_hints(self.path(), [Hint::NameGarbage]));
        }
        vocabulary.iter().for_each(|&word| _ = words.insert(grammar.name(word)));
        words.iter().try_for_each(arpa::check_word)?;
        match self.word_ids.as_ref().zip(self.config.symbols.as_deref()) {
            Some((ids, table)) => ids.ids_of(words.iter()).map(drop).map_err(|error| error.at(table)),
            None if format.has_ids() => bridge::check_words(&words),
            None => Ok(()),
        }
    }

    fn ngram_files(&self, mut model: Model, format: MachineFormat) -> Result<Files> {
        if format.has_ids() {
            let fst = model.to_fst(&self.config.limits)?;
            drop(model);
            return self.files_of(Listed { fst, form: Form::Minimal, stacks: None }, MachineKind::Recognizer, format);
        }
        self.config.begin(Stage::Writing);
        self.respell_for_model(&mut model.words[BOUNDARIES.len()..]);
        let bytes = written(|bytes| arpa::write(&model, bytes))?;
        // Kaldi's `arpa2fst` needs these three in its table too.
        let words = model.words[BOUNDARIES.len()..].iter().map(String::as_str);
        let words = match self.word_ids {
            Some(_) => Words::OfModel,
            None => Words::Table(Arc::new(table_of(words.chain([DISAMBIGUATION]).chain(BOUNDARIES.into_iter().rev())))),
        };
        Ok(Files { bytes, fst: None, words, outputs: None, stacks: None })
    }
}
