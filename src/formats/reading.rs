//! Reading a grammar in any format, with its lists and its weights settled.

use std::path::Path;

use super::source::SourceText;
use super::{
    GrammarFile, GrammarFormat, Instantiation, ReadOptions, Weights, lcfg, nltk, pda, phrases, read_file, speech,
};
use crate::grammar::Grammar;
use crate::semiring::{Real, Semiring};
use crate::{Error, Limit, Limits, Result, Setting};

/// Reads a grammar file, and the local files that it refers to. No network is ever used.
pub fn read_grammar(path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile> {
    parse_grammar(&read_file(path.as_ref(), &options.limits)?, path, options)
}

/// Like [`read_grammar`], given the file's bytes. `path` is what diagnostics call it, and where other
/// files are looked for.
pub fn parse_grammar(bytes: &[u8], path: impl AsRef<Path>, options: &ReadOptions) -> Result<GrammarFile> {
    // Callers match this variant, which was released before the more exact one.
    parse_any_format(bytes, path.as_ref(), options).map_err(|error| match error {
        Error::Setting { .. } => Error::Unsupported(error.to_string()),
        error => error,
    })
}

/// [`parse_grammar`], with an [`Error::Setting`] for an option that does not suit the grammar.
pub(crate) fn parse_any_format(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<GrammarFile> {
    let bytes = &*options.decode(bytes, path)?;
    let format = options.format.unwrap_or_else(|| GrammarFormat::detect(bytes, path));
    let (name, is_slot) = (path.to_string_lossy(), |name: &str| options.fills(name));
    let mut unresolved = speech::Unresolved::default();
    let mut file = match format {
        GrammarFormat::Nltk | GrammarFormat::NltkFeatures => {
            nltk::read_with_slots(bytes, &name, format, options.limits.max_rules, is_slot)?
        }
        GrammarFormat::Pda => {
            pda::read_as_grammar(SourceText::decode(bytes, &name)?.with_one_spelling(), &options.limits)?
        }
        GrammarFormat::Lcfg => lcfg::read_as_grammar(SourceText::decode(bytes, &name)?.with_one_spelling(), is_slot)?,
        GrammarFormat::Jsgf | GrammarFormat::SrgsAbnf | GrammarFormat::SrgsXml => {
            let file;
            (file, unresolved) = speech::link(bytes, path, format, options)?;
            file
        }
    };
    if let Some(start) = &options.start {
        file.grammar.set_start(file.find_rule(start, Setting::Start)?);
    }
    let slots = phrases::fill_slots(&mut file, options)?;
    unresolved.settle(&mut file)?;
    file.check_size(&options.limits)?;
    if let Some(lcfg) = file.lcfg.take_if(|_| !slots.is_empty()) {
        let (lcfg, start) =
            (lcfg.with_lists(&slots, &file.grammar)?, file.grammar.name(file.grammar.start()).to_owned());
        (file.grammar, file.lcfg) = (lcfg.to_grammar(), Some(lcfg));
        file.grammar.set_start(file.find_rule(&start, Setting::Start)?);
    }
    file.grammar.set_wildcard(file.grammar.find_word(&options.garbage));
    file.align_origins(options);
    file.merge_spellings(options.ignore_case);
    let chooses_features = options.keep_features.len() + options.drop_features.len() > 0;
    match file.features.take() {
        Some(mut features) => {
            features.set_backbone(file.grammar.clone(), &slots, options.start.is_some());
            file.all_features = chooses_features.then(|| features.clone());
            let unmet = |setting| move |error| Error::unsuitable(setting, format!("cannot be met: {error}"));
            if !options.keep_features.is_empty() {
                features = features.with_only_features(&options.keep_features).map_err(unmet(Setting::KeepFeatures))?;
            }
            if !options.drop_features.is_empty() {
                features = features.without_features(&options.drop_features).map_err(unmet(Setting::DropFeatures))?;
            }
            file.warn_of_terms(&features.compared_terms());
            file.features = Some(features);
            file.instantiate(options)?;
        }
        None if chooses_features => {
            let setting = if options.keep_features.is_empty() { Setting::DropFeatures } else { Setting::KeepFeatures };
            return Err(Error::unsuitable(setting, "cannot be met: the grammar has no features to keep or drop"));
        }
        None => file.settle_weights(options.weights),
    }
    Ok(file)
}

impl GrammarFile {
    /// The grammar of sentence templates, with these weights.
    pub(crate) fn of_templates(grammar: Grammar, weights: Weights) -> Result<Self> {
        if grammar.check_not_empty().is_err() {
            return Err(Error::Unsupported(
                "no template has a sentence of words: each uses an empty list, or needs a sign".into(),
            ));
        }
        let mut file = Self::without_source(grammar);
        file.settle_weights(weights);
        Ok(file)
    }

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

    fn check_size(&self, limits: &Limits) -> Result<()> {
        Limit::Rules.check(self.grammar.rules().len(), limits.max_rules)?;
        self.grammar.rules().try_for_each(|rule| {
            let at_rule = |error: Error| error.at(self.place_of(rule.lhs));
            Limit::RuleLength.check(rule.rhs.len(), limits.max_rule_length).map_err(at_rule)
        })
    }

    fn merge_spellings(&mut self, ignores_case: bool) {
        self.grammar.merge_spellings(ignores_case);
        self.pda.iter_mut().for_each(|pda| pda.merge_spellings(ignores_case));
        self.lcfg.iter_mut().for_each(|lcfg| lcfg.merge_spellings(ignores_case));
    }

    /// Gives an automaton or elementary trees what the options gave the grammar, or else drops them.
    fn align_origins(&mut self, options: &ReadOptions) {
        let grammar = &self.grammar;
        let is_reweighted =
            options.weights == Weights::Uniform || (options.weights == Weights::Normalized && grammar.is_weighted());
        self.pda.take_if(|_| is_reweighted || options.start.is_some() || options.filled().next().is_some());
        self.lcfg.take_if(|lcfg| is_reweighted || grammar.start().index() >= lcfg.rules.nonterminal_count());
        if options.weights == Weights::None {
            let unweighted = |weight: &Real| if weight.is_zero() { *weight } else { Real::one() };
            self.pda = self.pda.as_ref().map(|pda| pda.map_weights(unweighted));
            self.lcfg = self.lcfg.as_ref().map(|lcfg| lcfg.map_weights(unweighted));
            self.pda.iter_mut().for_each(|pda| pda.lexicon.declares_weights = false);
            self.lcfg.iter_mut().for_each(|lcfg| lcfg.rules.declares_weights = false);
        }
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
