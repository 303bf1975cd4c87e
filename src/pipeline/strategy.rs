//! The choices that all tasks share: the defaults, what a feature grammar becomes, and which depth is taken.
//!
//! A task names its default bound and its [`Instantiation`], and gets a [`Plan`]: a plain grammar or a machine, with
//! settled [`Options`]. The choices that belong to one task are in its own module, in `filter/engine.rs` and
//! `parser/engine.rs`. No choice reads a clock.

use std::borrow::Cow;
use std::sync::Arc;

use super::source::Content;
use super::{Config, Guarantee, MachineKind, Note, Source, Stage, Warning, alternatives};
use crate::approx::{Bound, Choose, Fidelity, Machine, Options, choose_options, survey_depths};
use crate::formats::{GrammarFile, Instantiation};
use crate::grammar::Grammar;
use crate::templates::Form;
use crate::transform::Binarization;
use crate::{Conflict, Error, Hint, Result, Setting};

/// The self-embedding rules that a note spells out.
const RULES_SHOWN: usize = 5;

/// Why a [`Plan`] has no templates.
pub(super) const INSTANTIATED: &str = "instantiating makes a grammar of templates";

impl Config {
    /// Whether anything was said about how to compile. Some tasks work on the grammar itself otherwise.
    pub(super) fn has_compiler_settings(&self) -> bool {
        self.bound.is_some() || self.binarization.is_some()
    }

    /// What was left to choose.
    pub(super) fn open_choice(&self) -> Option<Choose> {
        match (self.chooses_depth, self.chooses_binarization) {
            (true, true) => Some(Choose::DepthAndBinarization),
            (true, false) => Some(Choose::Depth),
            (false, true) => Some(Choose::Binarization),
            (false, false) => None,
        }
    }
}

/// What a feature grammar becomes for a machine with this bound. A superset may give up features to fit.
pub(super) fn instantiation_for(bound: Bound) -> Instantiation {
    if let Bound::Superset | Bound::Keep(_) = bound { Instantiation::Superset } else { Instantiation::Exact }
}

impl Source {
    /// The options, with this bound if none was given. They leave out the tags, which few tasks need.
    pub(super) fn options(&self, default: Bound) -> Options {
        let config = &self.config;
        Options::default()
            .bound(config.bound.unwrap_or(default))
            .binarization(config.binarization.unwrap_or(Some(Binarization::default())))
            .semiring(config.semiring.unwrap_or_default())
            .limits(config.limits.clone())
            .corpus(self.corpus.iter())
            .tags(false)
    }

    /// The plan for a recognizer with these options.
    pub(super) fn plan(&self, options: Options) -> Result<Plan> {
        self.instantiated(instantiation_for(options.bound))?.settled(options, MachineKind::Recognizer)
    }

    /// The same source, with this plain grammar standing for any feature grammar. Templates become a grammar too.
    pub(super) fn instantiated(&self, how: Instantiation) -> Result<Self> {
        let Some((file, features)) = self.file().and_then(|file| Some((file, file.features.as_ref()?))) else {
            return self.in_words(Form::Written);
        };
        // Where the backbone stands in, a parser unifies the features, so only those dropped by name are lost.
        if how == Instantiation::Backbone {
            self.note_dropped(features.backbone().dropped_features());
            return Ok(self.clone());
        }
        self.config.begin(Stage::Instantiating);
        let mut file = GrammarFile::clone(file);
        let is_whole = file.instantiate(&self.config.read_options(how)).map_err(|error| {
            let hint = match &error {
                Error::Unbounded { feature, .. } => Some(Hint::DropFeature(feature.clone())),
                _ => None,
            };
            error.at_with_hints(self.path(), hint)
        })?;
        if !is_whole {
            self.config.note(Note::ShallowCategories);
        }
        self.note_dropped(file.grammar.dropped_features());
        Ok(Self { content: Content::Grammar(file.into()), ..self.clone() })
    }

    pub(super) fn note_dropped(&self, features: &[String]) {
        if !features.is_empty() {
            self.config.note(Note::DroppedFeatures(features.to_vec()));
        }
    }

    /// A compiled grammar no longer has the features that it dropped, so not even a parser can enforce them.
    pub(super) fn note_features_lost_in_compiling(&self) {
        if let Content::Lcf(machine) = &self.content {
            self.note_dropped(machine.dropped_features());
        }
    }

    /// The rules with their tags and names, once it has been instantiated. `wanted_by` is for the error.
    pub(super) fn rules(&self, wanted_by: Setting) -> Result<Cow<'_, Grammar>> {
        match &self.content {
            Content::Grammar(file) => Ok(Cow::Borrowed(&file.grammar)),
            Content::Lcf(machine) | Content::Fst(machine, _) => machine.rules()?.ok_or_else(|| {
                let why =
                    "needs the grammar's rules, which this machine lacks; use the grammar, or compile it to a new .lcf";
                Error::unsuitable(wanted_by, why)
            }),
            Content::Templates(_) => unreachable!("{INSTANTIATED}"),
        }
    }

    /// Makes any choice that was left open, so that an explicit machine of this kind fits the limits.
    pub(super) fn settled(self, options: Options, kind: MachineKind) -> Result<Plan> {
        let (Some(choose), Some(GrammarFile { grammar, .. })) = (self.config.open_choice(), self.file()) else {
            return Ok(Plan { source: self, options });
        };
        self.config.begin(Stage::Choosing);
        let chosen = choose_options(grammar, &options, choose, |options| kind.size(grammar, options))
            .map_err(|error| alternatives::for_grammar(error, self.path(), grammar, &options, Some(choose)))?;
        let depth = if let Bound::Depth(depth) = chosen.bound { Some(depth) } else { None };
        self.config.note(Note::Chose {
            depth: depth.filter(|_| choose != Choose::Binarization),
            binarization: chosen.binarization.filter(|_| choose != Choose::Depth),
        });
        Ok(Plan { source: self, options: chosen })
    }
}

/// A source and options with nothing left to choose. It has been [instantiated](Source::instantiated).
pub(super) struct Plan {
    pub source: Source,
    pub options: Options,
}

impl Plan {
    /// The lazy machine: the one that was read, or else one that is compiled now.
    pub fn machine(&self) -> Result<Arc<Machine>> {
        match &self.source.content {
            Content::Lcf(machine) | Content::Fst(machine, _) => Ok(machine.clone()),
            Content::Grammar(file) => self.compile(&file.grammar).map(Arc::new),
            Content::Templates(_) => unreachable!("{INSTANTIATED}"),
        }
    }

    pub fn compile(&self, grammar: &Grammar) -> Result<Machine> {
        self.source.config.begin(Stage::Compiling);
        let machine = Machine::compile(grammar, &self.options)
            .map_err(|error| alternatives::for_grammar(error, self.source.path(), grammar, &self.options, None))?;
        self.announce(grammar, Guarantee::of(&machine), machine.is_empty());
        Ok(machine)
    }

    /// The plan for a parser, and its grammar without tags. An `.lcf` may carry both. `wanted_by` is for the error.
    pub fn for_parsing(&self, wanted_by: Setting) -> Result<(Grammar, Self)> {
        let (grammar, options) = match &self.source.content {
            Content::Grammar(file) => (file.grammar.without_tags(), self.options.clone()),
            Content::Lcf(machine) | Content::Fst(machine, _) => {
                let missing = || self.source.placed(Error::setting(wanted_by, Conflict::NeedsCarriedGrammar));
                let (grammar, own) = machine.grammar().ok_or_else(missing)?;
                (grammar.clone(), own.limits(self.options.limits.clone()))
            }
            Content::Templates(_) => unreachable!("{INSTANTIATED}"),
        };
        Ok((grammar, Self { source: self.source.clone(), options }))
    }

    /// Says what a machine that was just compiled is, and what it has lost that the user may not expect.
    pub fn announce(&self, grammar: &Grammar, guarantee: Guarantee, is_empty: bool) {
        let config = &self.source.config;
        if !config.has_listener() {
            return;
        }
        config.note(Note::Machine(guarantee));
        if self.options.bound == Bound::Automatic && guarantee.bound != Bound::Automatic {
            let rules = grammar.recursion().self_embedding_rules;
            let examples = rules.iter().take(RULES_SHOWN).map(|&rule| grammar.describe(rule)).collect();
            config.note(Note::SelfEmbedding { examples, count: rules.len() });
        }
        if is_empty {
            let survey = matches!(guarantee.bound, Bound::Depth(_)).then(|| survey_depths(grammar, &self.options, 1));
            config.warn(Warning::AcceptsNothing { least_depth: survey.and_then(Result::ok).map(|it| it.least) });
        }
    }
}

impl Guarantee {
    pub(super) const EXACT: Self = Self { fidelity: Fidelity::Exact, bound: Bound::Automatic };

    pub(super) fn of(machine: &Machine) -> Self {
        Self { fidelity: machine.fidelity(), bound: machine.bound() }
    }
}
