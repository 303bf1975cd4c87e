//! Taking a source through the steps, to the text of the result.

use std::path::Path;

use super::form::Form;
use super::steps::Context;
use super::weights::{self, Weight};
use super::{Step, Target, Transform, features};
use crate::formats::{FileKind, GrammarFile, GrammarFormat, Header, Instantiation, lcf, needs_quotes_in_jsgf, pda};
use crate::grammar::Grammar;
use crate::pda::Pda;
use crate::pipeline::files::check_distinct;
use crate::pipeline::format::{MachineFile, extension};
use crate::pipeline::{Config, Event, Format, Note, Source, Stage, Warning};
use crate::semiring::{Boolean, Log};
use crate::{Error, Hint, Result, Setting};

impl Config {
    /// Opens a grammar and [transforms](Source::transform) it. An automaton that stays one is never made a grammar here,
    /// so it may be one whose grammar would be too large, or that accepts nothing.
    pub fn transform(&self, path: impl AsRef<Path>, transform: &Transform) -> Result<String> {
        let path = path.as_ref();
        if self.opener.entry(path).is_folder {
            return self.open(path)?.transform(transform);
        }
        let bytes = self.read_grammar_bytes(path)?;
        let Some(target) = transform.automaton_target().filter(|_| self.reads_unchanged_automaton(&bytes, path)) else {
            return self.read(bytes, path)?.transform(transform);
        };
        check_distinct([path], &transform.output)?;
        let (pda, warnings) = pda::read(&bytes, &path.to_string_lossy()).map_err(|error| error.at(path))?;
        self.warn_or_refuse(path, &warnings)?;
        Run::new(transform, transform.steps.clone(), target, self, path)?.automaton(pda)
    }

    fn read_grammar_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        let bytes = self.read_bytes(path)?;
        let format =
            MachineFile::detect(self.format, &bytes, path).map(|it| it.filter(|_| !lcf::has_templates(&bytes)));
        FileKind::explain(format, &bytes, path, "a grammar", &[])?.map_or(Ok(bytes), |_| Err(is_a_machine(path)))
    }

    fn reads_unchanged_automaton(&self, bytes: &[u8], path: &Path) -> bool {
        let format = self.format.and_then(Format::of_grammar).unwrap_or_else(|| GrammarFormat::detect(bytes, path));
        let reads_words =
            self.ignore_case || self.encoding.is_some() || self.dictionary.is_some() || self.symbols.is_some();
        format == GrammarFormat::Pda && !reads_words && self.change_of_grammar().is_none()
    }

    /// Reads a second grammar, without the settings that speak of the first alone.
    fn open_second(&self, path: &Path) -> Result<Source> {
        let mut config = self.clone();
        (config.format, config.start, config.slots, config.lists, config.keep_features, config.drop_features) =
            Default::default();
        config.read(config.read_grammar_bytes(path)?, path)
    }
}

fn is_a_machine(path: &Path) -> Error {
    Error::BadFile("it is a machine, and this needs a grammar".into()).at(path)
}

impl Source {
    /// The text of its grammar after the steps.
    pub fn transform(&self, transform: &Transform) -> Result<String> {
        if self.templates().is_some() {
            return self.for_decoder()?.transform(transform);
        }
        let file = self.file().ok_or_else(|| is_a_machine(self.path()))?;
        self.check_outputs(&transform.output)?;
        let is_automaton = transform.steps.last().map_or(file.format == GrammarFormat::Pda, |it| it.makes_automaton());
        let target = transform.target(file.format, is_automaton)?;
        let run = Run::new(transform, transform.steps_for(target, file), target, &self.config, self.path())?;
        if let Some(grammar) = file.features.as_ref().filter(|_| target == Target::Text(GrammarFormat::NltkFeatures)) {
            self.note_dropped(grammar.backbone().dropped_features());
            return features::run(transform, grammar, &self.config).map_err(|error| self.placed(error));
        }
        if transform.remedy.is_some() {
            return Err(self.placed(Error::unsuitable(Setting::Remedy, "needs a feature grammar, and .fcfg to write")));
        }
        run.grammar(&self.instantiated(Instantiation::Exact)?)
    }
}

impl Transform {
    /// The code is written as it is, so anything else would spoil the file.
    fn check_language(&self) -> Result<()> {
        let is_code = |code: &str| !code.is_empty() && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        match self.language.as_deref() {
            Some(code) if !is_code(code) => Err(Error::unsuitable(Setting::Language, "must be a code such as en-US")),
            _ => Ok(()),
        }
    }

    fn target(&self, read: GrammarFormat, is_automaton: bool) -> Result<Target> {
        match (self.target, &self.output) {
            (Some(target), _) => Ok(target),
            (None, Some(path)) => Target::of_path(path, read, is_automaton),
            (None, None) => Ok(Target::Text(GrammarFormat::Nltk)),
        }
    }

    /// The target, if an automaton would stay one all the way there.
    fn automaton_target(&self) -> Option<Target> {
        let target = self.target(GrammarFormat::Pda, true).ok()?;
        let stays = self.remedy.is_none() && self.steps.iter().all(|step| step.makes_automaton());
        (stays && matches!(target, Target::Drawing | Target::Text(GrammarFormat::Pda))).then_some(target)
    }

    /// Writing elementary trees implies the step that makes them, unless they are only copied.
    fn steps_for(&self, target: Target, file: &GrammarFile) -> Vec<Step> {
        let has_trees = self.steps.last().map_or(file.lcfg.is_some(), |&step| step == Step::Lexicalize);
        let implied = (target == Target::Text(GrammarFormat::Lcfg) && !has_trees).then_some(Step::Lexicalize);
        self.steps.iter().copied().chain(implied).collect()
    }
}

/// A transform whose steps and target are settled, and whose settings suit them.
struct Run<'a> {
    transform: &'a Transform,
    steps: Vec<Step>,
    target: Target,
    config: &'a Config,
    path: &'a Path,
}

impl<'a> Run<'a> {
    fn new(
        transform: &'a Transform,
        steps: Vec<Step>,
        target: Target,
        config: &'a Config,
        path: &'a Path,
    ) -> Result<Self> {
        transform.choices.check(&steps).and_then(|()| transform.check_language()).map_err(|error| error.at(path))?;
        Ok(Self { transform, steps, target, config, path })
    }

    fn automaton(&self, pda: Pda) -> Result<String> {
        let is_weighted = pda.is_weighted();
        self.text(&self.result(Form::Pda(pda.into()), None, is_weighted)?, &Header::default())
    }

    fn grammar(&self, source: &Source) -> Result<String> {
        let file = source.file().expect("it was found to be a grammar");
        let grammar = self.fit(&file.grammar);
        let second = self.transform.choices.with.as_deref().map(|path| self.second_grammar(path)).transpose()?;
        let is_weighted =
            self.steps.contains(&Step::Normalize) || second.iter().chain([&grammar]).any(Grammar::is_weighted);
        let is_for_nltk = self.target == Target::Text(GrammarFormat::Nltk);
        let is_named_pcfg = is_for_nltk && self.transform.output.as_deref().is_some_and(|it| extension(it) == "pcfg");
        if is_named_pcfg && !is_weighted {
            self.config.note(Note::PcfgWithoutWeights);
        }
        let fits_weights_to_nltk = is_for_nltk && is_weighted && !self.transform.has_raw_weights;
        let wants_pcfg =
            is_named_pcfg || file.format.is_speech() || (fits_weights_to_nltk && weights::is_proper(&grammar));
        let input = match (&file.pda, &file.lcfg) {
            (Some(pda), _) => Form::Pda(pda.clone().into()),
            (_, Some(lcfg)) => Form::Lcfg(lcfg.clone().into()),
            _ => Form::Grammar(grammar),
        };
        let mut result = self.result(input, second.as_ref(), is_weighted)?;
        if fits_weights_to_nltk && let Form::Grammar(raw) = result {
            result = Form::Grammar(weights::for_nltk(raw, wants_pcfg, self.config));
        }
        if let (Form::Grammar(grammar), Some(dictionary)) = (&mut result, &source.dictionary) {
            grammar.respell_words(|word| dictionary.spelling(word).to_owned());
        }
        if let (Form::Grammar(grammar), Target::Text(GrammarFormat::Jsgf)) = (&result, self.target) {
            self.warn_of_quotes(grammar);
        }
        let language = self.transform.language.clone().or_else(|| file.header.language.clone());
        self.text(&result, &Header { language, ..file.header.clone() })
    }

    fn warn_of_quotes(&self, grammar: &Grammar) {
        let words = grammar.vocabulary().into_iter().map(|word| grammar.name(word));
        let quoted = Vec::from_iter(words.filter(|word| needs_quotes_in_jsgf(word)).map(str::to_owned));
        if !quoted.is_empty() {
            self.config.warn(Warning::QuotedInJsgf(quoted));
        }
    }

    fn second_grammar(&self, path: &Path) -> Result<Grammar> {
        let source = self.config.open_second(path)?;
        source.check_outputs(&self.transform.output)?;
        let source = source.instantiated(Instantiation::Exact)?;
        Ok(self.fit(&source.file().expect("a machine was refused").grammar))
    }

    /// Without what the format or a step cannot hold, so that the steps do not work around it.
    fn fit(&self, grammar: &Grammar) -> Grammar {
        let keeps_tags = matches!(self.target, Target::Text(format) if format.is_speech())
            && !self.steps.iter().any(|&step| step.makes_automaton() || step == Step::Lexicalize);
        let grammar = match self.target {
            Target::Text(GrammarFormat::SrgsAbnf | GrammarFormat::SrgsXml) => grammar.with_garbage_folded(),
            _ => grammar.clone(),
        };
        if keeps_tags || !grammar.has_tags() {
            return grammar;
        }
        self.config.note(Note::TagsLeftOut);
        grammar.without_tags()
    }

    fn result(&self, input: Form, second: Option<&Grammar>, is_weighted: bool) -> Result<Form> {
        self.config.begin(Stage::Transforming);
        let result = match (self.steps.is_empty() && !self.transform.measures, is_weighted) {
            (true, _) => input.fitted(self.target, &self.config.limits),
            (false, true) => self.apply::<Log>(&input, second),
            // Adding up the weights of a grammar that has none would count its derivations.
            (false, false) => self.apply::<Boolean>(&input, second),
        };
        result.map_err(|error| error.at(self.path))
    }

    fn apply<W: Weight>(&self, input: &Form, second: Option<&Grammar>) -> Result<Form> {
        let second = second.map(|grammar| grammar.map_weights(W::of));
        let context = Context { choices: &self.transform.choices, second: second.as_ref(), config: self.config };
        let measure = |step, form: &Form<W>| {
            if self.transform.measures {
                self.config.emit(Event::Measured(form.size_after(step)));
            }
        };
        let mut form = input.map_weights(W::of);
        measure(None, &form);
        for (done, &step) in self.steps.iter().enumerate() {
            form = step.apply(&form, &context).map_err(|error| self.explained(error, &self.steps[..done]))?;
            measure(Some(step), &form);
        }
        let form = form.fitted(self.target, &self.config.limits)?;
        form.check_not_empty()?;
        weights::as_real(&form)
    }

    fn text(&self, result: &Form, header: &Header) -> Result<String> {
        let is_weighted = matches!(result, Form::Grammar(grammar) if grammar.is_weighted());
        result.text(self.target, header, &self.config.limits).map_err(|error| match self.target {
            Target::Text(GrammarFormat::NltkFeatures) if is_weighted => {
                error.at_with_hints(self.path, [Hint::DropWeights])
            }
            _ => self.explained(error, &self.steps),
        })
    }

    /// `done` are the steps that came before the error.
    fn explained(&self, error: Error, done: &[Step]) -> Error {
        if !matches!(error, Error::Diverges(_)) || !done.contains(&Step::MohriNederhof) {
            return error.at(self.path);
        }
        let cause = "the weights that mohri-nederhof gives have no finite total, so they cannot become probabilities";
        Error::Diverges(cause.into()).at_with_hints(self.path, [Hint::DropWeights])
    }
}
