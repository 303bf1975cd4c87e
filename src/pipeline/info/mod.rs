//! Facts about a grammar or a machine: what `lcfst info` prints.
//!
//! Each file has one group of facts, and finds them. The groups serialize side by side, as the one object of
//! `lcfst info --json`, so a field's name and place are part of the command's output.

mod depths;
mod formalisms;
mod grammar;
mod language;
mod machine;
mod serialize;
mod templates;

use std::sync::Arc;

use serde::Serialize;

pub use self::depths::{DepthInfo, DepthsInfo};
pub use self::formalisms::{FeatureInfo, Instances, LcfgInfo, PdaInfo};
pub use self::grammar::GrammarInfo;
use self::language::Reference;
pub use self::language::{LanguageInfo, LostSentence, PrecisionInfo};
pub use self::machine::{Coverage, FstInfo, LcfInfo};
pub use self::templates::TemplateInfo;
use super::names::named;
use super::source::Content;
use super::strategy::{INSTANTIATED, Plan, instantiation_for};
use super::{MachineKind, Source, Stage};
use crate::approx::{Bound, Machine};
use crate::formats::{GrammarFile, Instantiation};
use crate::search::Divider;
use crate::{Error, Limit, Result};

/// A fact, or the error that kept it from being found. That serializes as null.
pub type Fact<T> = Result<T, Arc<Error>>;

named! {
    /// What a source is.
    pub enum SourceKind {
        /// A grammar in any format, or an automaton or elementary trees.
        Grammar = "grammar",
        /// A machine of lcfst's own.
        Lcf = "lcf",
        /// An OpenFst binary.
        Fst = "fst",
    }
}

/// What a source is like, and what its machine keeps and gives up. It serializes as `lcfst info --json`.
///
/// ```
/// let info = lcfst::pipeline::Source::from_text("S -> S 'a' | '(' S ')' | 'b'")?.info()?;
/// assert_eq!(info.grammar.unwrap().self_embedding, ["S"]);
/// assert_eq!(info.depths.unwrap().exact_depth, None);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// What the source is.
    pub kind: SourceKind,
    /// The facts about sentence templates.
    #[serde(flatten)]
    pub templates: Option<TemplateInfo>,
    /// The facts of a grammar. For a feature grammar they are those of its backbone.
    #[serde(flatten)]
    pub grammar: Option<GrammarInfo>,
    /// Those of its features, if it has any.
    #[serde(flatten)]
    pub features: Option<FeatureInfo>,
    /// Those of the automaton that it was made of.
    #[serde(flatten)]
    pub pda: Option<PdaInfo>,
    /// Those of the elementary trees that it was made of.
    #[serde(flatten)]
    pub lcfg: Option<LcfgInfo>,
    /// The facts of an `.lcf`.
    #[serde(flatten)]
    pub lcf: Option<LcfInfo>,
    /// The facts of an FST.
    #[serde(flatten)]
    pub fst: Option<FstInfo>,
    /// The lines of the [corpus](super::Config::corpus) that the grammar has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corpus_grammatical: Option<usize>,
    /// What each depth would cost and keep, unless a grammar's features are too many to instantiate.
    #[serde(flatten)]
    pub depths: Option<DepthsInfo>,
    /// The language of an `.lcf`, or of the machine that a grammar gives under the bound that was asked for.
    #[serde(flatten)]
    pub language: Option<LanguageInfo>,
    /// The number of sentences of that machine, or else of the grammar, if it is finite and cheap to count. It is exact up
    /// to 9e15.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "serialize::some_count")]
    pub sentences: Option<f64>,
    /// The lines of the corpus.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corpus_sentences: Option<usize>,
    /// Those of them that the machine accepts.
    #[serde(flatten)]
    pub coverage: Option<Coverage>,
    /// The facts that would have taken too much work.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "serialize::causes")]
    pub left_out: Vec<LeftOut>,
}

/// A fact that would have taken too much work.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// The name of its field.
    pub fact: &'static str,
    /// Why.
    pub cause: String,
    /// The limit that would have to be raised, if that helps.
    pub limit: Option<Limit>,
}

impl Source {
    /// The facts about it. Each has a bounded effort.
    pub fn info(&self) -> Result<Info> {
        let options = self.options(Bound::Automatic);
        // Features that are too many to instantiate are a fact like any other, unless a machine was asked for.
        let (source, obstacle) = match self.instantiated(instantiation_for(options.bound)) {
            Err(error) if error.is_limit() && !self.config.has_compiler_settings() => {
                if self.templates().is_some() {
                    let cause = "the grammar over words would pass a limit".to_owned();
                    let left_out = vec![LeftOut { fact: "grammar", cause, limit: error.limit() }];
                    return self.with_template_info(Info { left_out, ..Info::empty(SourceKind::Grammar) });
                }
                (self.instantiated(Instantiation::Backbone)?, Some(error.into_cause()))
            }
            source => (source?, None),
        };
        let plan = source.settled(options, MachineKind::Recognizer)?;
        self.config.begin(Stage::Analysing);
        let info = Info::gather(&plan, obstacle).map_err(|error| self.placed(error))?;
        self.with_template_info(info)
    }
}

impl Info {
    fn empty(kind: SourceKind) -> Self {
        let (grammar, features, pda, lcfg, lcf, fst, depths, language) = Default::default();
        let (corpus_grammatical, corpus_sentences, coverage, left_out) = Default::default();
        Self {
            kind,
            templates: None,
            grammar,
            features,
            pda,
            lcfg,
            lcf,
            fst,
            corpus_grammatical,
            depths,
            language,
            sentences: None,
            corpus_sentences,
            coverage,
            left_out,
        }
    }

    /// `obstacle` is what has kept a feature grammar from being instantiated.
    fn gather(plan: &Plan, obstacle: Option<Error>) -> Result<Self> {
        let (corpus, limits) = (&plan.source.corpus, &plan.options.limits);
        let (mut info, machine) = match &plan.source.content {
            Content::Grammar(file) => Self::of_grammar(file, plan, obstacle)?,
            Content::Lcf(machine) => {
                let mut info = Self { lcf: Some(LcfInfo::new(machine)), ..Self::empty(SourceKind::Lcf) };
                info.language = Some(LanguageInfo::of_lazy(machine, limits, &mut info.left_out));
                (info, Some(machine.clone()))
            }
            Content::Fst(machine, size) => {
                let info = Self { fst: Some(FstInfo::new(machine, *size)), ..Self::empty(SourceKind::Fst) };
                (info, Some(machine.clone()))
            }
            Content::Templates(_) => unreachable!("{INSTANTIATED}"),
        };
        info.sentences = machine.as_ref().map_or(info.sentences, |machine| machine.sentence_count(limits));
        if !corpus.is_empty() {
            let divider = machine.map(|machine| Divider::new(machine, plan.source.config.writing));
            info.corpus_sentences = Some(corpus.len());
            info.coverage = divider.map(|divider| Coverage::of(&divider, corpus, limits)).transpose()?;
        }
        Ok(info)
    }

    /// With the machine, if a bound asks for one.
    fn of_grammar(file: &GrammarFile, plan: &Plan, obstacle: Option<Error>) -> Result<(Self, Option<Arc<Machine>>)> {
        let (grammar, options, writing) = (&file.grammar.without_tags(), &plan.options, plan.source.config.writing);
        let (is_instantiated, limits) = (obstacle.is_none(), &options.limits);
        let mut info = Self {
            grammar: Some(GrammarInfo::new(file.features.as_ref().map_or(&file.grammar, |it| it.backbone()), limits)),
            features: file.features.as_ref().map(|it| FeatureInfo::new(it, obstacle.map_or(Ok(grammar), Err))),
            pda: file.pda.as_ref().map(|pda| PdaInfo::new(pda, limits)),
            lcfg: file.lcfg.as_ref().map(LcfgInfo::new),
            ..Self::empty(SourceKind::Grammar)
        };
        let reference = || Reference::new(grammar, file.all_features.as_ref().or(file.features.as_ref()), limits);
        let (mut corpus, mut grammatical) = (plan.source.corpus.clone(), Vec::new());
        if !corpus.is_empty() {
            let reference = reference()?;
            if !writing.is_plain() {
                corpus = reference
                    .divided(&corpus, &Divider::new(Machine::unbounded(grammar, limits)?.into(), writing), limits)?
                    .into();
            }
            grammatical = reference.grammatical(&corpus)?;
            info.corpus_grammatical = Some(grammatical.len());
        }
        if is_instantiated {
            info.depths = Some(DepthsInfo::new(grammar, options, &corpus, grammatical, &mut info.left_out)?);
        }
        if options.bound == Bound::Automatic {
            return Ok((Self { sentences: language::sentence_count(grammar, limits), ..info }, None));
        }
        let (language, machine) = LanguageInfo::of_grammar(grammar, options, reference, &mut info.left_out)?;
        Ok((Self { language: Some(language), ..info }, Some(machine.into())))
    }
}
