//! Reading a grammar in any format, with its lists and its weights settled.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::grammar_file::bare_name;
use super::source::Source;
use super::{GrammarFile, GrammarFormat, lcfg, nltk, pda, phrases, speech};
use crate::{Error, Limit, Limits, Result};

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
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            start: None,
            include: Vec::new(),
            slots: Vec::new(),
            weights: Weights::default(),
            garbage: DEFAULT_GARBAGE.to_owned(),
            instantiation: Instantiation::default(),
            keep_features: Vec::new(),
            drop_features: Vec::new(),
            limits: Limits::default(),
        }
    }
}

impl ReadOptions {
    pub(super) fn fills(&self, name: &str) -> bool {
        self.slots.iter().any(|(slot, _)| slot == name || bare_name(slot) == name)
    }
}

/// Reads a whole file that is within the limits. The path `-` is standard input.
pub fn read_file(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = File::open(path)?;
        let size = file.metadata().ok().filter(|it| it.is_file()).map_or(0, |it| it.len());
        let size = usize::try_from(size).unwrap_or(usize::MAX);
        Limit::FileBytes.check(size, limits.max_file_bytes)?;
        bytes.reserve(size);
        Box::new(file)
    };
    source.take((limits.max_file_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Limit::FileBytes.check(bytes.len(), limits.max_file_bytes).map(|()| bytes)
}

/// Reads a grammar file, and the local files that it refers to. No network is ever used.
pub fn read_grammar(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile> {
    parse_grammar(&read_file(path.as_ref(), &options.limits)?, path, options)
}

/// Like [`read_grammar`], given the file's bytes. `path` is what diagnostics call it, and where other
/// files are looked for.
pub fn parse_grammar(bytes: &[u8], path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile> {
    let path = path.as_ref();
    let format = options.format.unwrap_or_else(|| GrammarFormat::detect(bytes, path));
    let (name, is_slot) = (path.to_string_lossy(), |name: &str| options.fills(name));
    let mut file = match format {
        GrammarFormat::Nltk | GrammarFormat::NltkFeatures => nltk::read_with_slots(bytes, &name, format, is_slot)?,
        GrammarFormat::Pda => pda::read_as_grammar(Source::decode(bytes, &name)?, &options.limits)?,
        GrammarFormat::Lcfg => lcfg::read_as_grammar(Source::decode(bytes, &name)?, is_slot)?,
        _ => speech::link(bytes, path, format, options)?,
    };
    if let Some(start) = &options.start {
        file.grammar.set_start(file.find_rule(start, "--start")?);
    }
    let slots = phrases::fill_slots(&mut file, options)?;
    file.grammar.set_wildcard(file.grammar.find_word(&options.garbage));
    file.align_origins(options);
    let chooses_features = options.keep_features.len() + options.drop_features.len() > 0;
    match file.features.take() {
        Some(mut features) => {
            features.set_backbone(file.grammar.clone(), &slots, options.start.is_some());
            file.all_features = chooses_features.then(|| features.clone());
            if !options.keep_features.is_empty() {
                features = features.with_only_features(&options.keep_features)?;
            }
            if !options.drop_features.is_empty() {
                features = features.without_features(&options.drop_features)?;
            }
            file.warn_of_terms(&features.compared_terms());
            file.features = Some(features);
            file.instantiate(options)?;
        }
        None if chooses_features => {
            return Err(Error::Unsupported("the grammar has no features to keep or drop".into()));
        }
        None => file.settle_weights(options.weights),
    }
    Ok(file)
}

impl GrammarFile {
    /// Makes [`grammar`](Self::grammar) anew from any features, with these options' instantiation, weights and
    /// limits. Says whether it has all their sentences, as all but [`Instantiation::Partial`] do.
    pub fn instantiate(&mut self, options: &ReadOptions) -> Result<bool> {
        let (Some(features), limits) = (&self.features, &options.limits) else { return Ok(true) };
        let whole = |grammar| (grammar, true);
        self.grammar = features.backbone().clone();
        self.grammar.add_dropped_features(features.constraining());
        let made = match options.instantiation {
            Instantiation::Exact => features.instantiate(limits).map(whole),
            Instantiation::Superset => features.superset(limits).map(whole),
            Instantiation::Partial => features.instantiate_partly(limits),
            Instantiation::Backbone => return Ok(true),
        };
        let (grammar, is_whole) = made.map_err(|error| self.placed(error))?;
        self.grammar = grammar;
        self.settle_weights(options.weights);
        Ok(is_whole)
    }

    /// Gives an automaton or elementary trees what the options gave the grammar, or else drops them.
    fn align_origins(&mut self, options: &ReadOptions) {
        let (grammar, keeps_rules) = (&self.grammar, options.slots.is_empty() && options.weights == Weights::Given);
        self.pda.take_if(|_| !keeps_rules || options.start.is_some());
        self.lcfg.take_if(|lcfg| !keeps_rules || grammar.start().index() >= lcfg.rules.nonterminal_count());
        self.pda.iter_mut().for_each(|pda| pda.lexicon.set_wildcard(grammar.wildcard()));
        if let Some(lcfg) = &mut self.lcfg {
            lcfg.rules.set_wildcard(grammar.wildcard());
            lcfg.rules.set_start(grammar.start());
        }
    }

    fn settle_weights(&mut self, weights: Weights) {
        let grammar = &mut self.grammar;
        match weights {
            Weights::Given if !self.format.is_speech() || !grammar.is_weighted() => {}
            Weights::Normalized if !grammar.is_weighted() => {}
            Weights::Given | Weights::Normalized => *grammar = grammar.normalized().with_rare_garbage(),
            Weights::Uniform => *grammar = grammar.unweighted().normalized().with_rare_garbage(),
            Weights::None => *grammar = grammar.unweighted(),
        }
    }

    fn warn_of_terms(&mut self, features: &[&str]) {
        let source = &self.sources[0];
        self.warnings.extend(features.iter().map(|feature| {
            let message = format!("{feature} constrains the grammar, and its terms are compared as they are written, without evaluating them");
            source.diagnostic(source.text.find(&format!("{feature}=")).unwrap_or(0), message)
        }));
    }
}
