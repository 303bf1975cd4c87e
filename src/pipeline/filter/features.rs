//! Filtering by a feature grammar: by unification at first, and by its instances once listing those has paid.

use std::sync::OnceLock;

use crate::approx::{Decision, Options, Prefilter, Screen};
use crate::feature::{FeatureGrammar, FeatureParser};
use crate::grammar::Grammar;
use crate::support::text;
use crate::{Limits, Result};

/// A grammar of at most so many rules gets a first attempt at once, with room for so many categories.
const FEW_RULES: usize = 500;
const FIRST_CATEGORIES: usize = 2000;

/// Each attempt has this many times the room of the last, or of the rules.
const GROWTH: usize = 4;

/// The parser does this many unifications for each category that the next attempt may make. So attempts that fail take
/// a few hundredths of the time.
const UNIFICATIONS_PER_CATEGORY: usize = 256;

#[derive(Debug)]
pub(super) struct FeatureFilter {
    features: FeatureGrammar,
    options: Options,
    parser: FeatureParser,
    /// The rules without their features, which are a superset.
    backbone: Prefilter,
    instances: OnceLock<Prefilter>,
    /// Set once an attempt has had all the room that the limits allow.
    last_attempt: OnceLock<()>,
}

/// The instances of a small grammar, unless they are many.
pub(super) fn instantiate_if_quick(features: &FeatureGrammar, limits: &Limits) -> Result<Option<Grammar>> {
    let limits = Limits { max_categories: limits.max_categories.min(FIRST_CATEGORIES), ..limits.clone() };
    match (features.backbone().rules().len() <= FEW_RULES).then(|| features.instantiate(&limits)).transpose() {
        Err(error) if error.is_limit() => Ok(None),
        result => result,
    }
}

impl FeatureFilter {
    pub fn new(features: &FeatureGrammar, options: &Options) -> Result<Self> {
        let mut backbone = features.backbone().clone();
        backbone.add_dropped_features(features.features());
        Ok(Self {
            parser: FeatureParser::new(features, &options.limits)?,
            backbone: Prefilter::superset_only(&backbone, options),
            features: features.clone(),
            options: options.clone(),
            instances: OnceLock::new(),
            last_attempt: OnceLock::new(),
        })
    }

    pub fn enforces_all(&self) -> bool {
        self.features.backbone().dropped_features().is_empty()
    }

    pub fn screen(&self, limits: &Limits) -> FeatureScreen<'_> {
        let room = GROWTH * self.features.backbone().rules().len().max(FIRST_CATEGORIES);
        FeatureScreen {
            filter: self,
            limits: limits.clone(),
            screen: self.backbone.screen(limits),
            has_instances: false,
            work: 0,
            room,
        }
    }

    fn attempt(&self, max_categories: usize) {
        let instantiate = |max_categories| {
            let limits = Limits { max_categories, ..self.options.limits.clone() };
            let grammar = self.features.instantiate(&limits);
            grammar.into_iter().for_each(|it| _ = self.instances.set(Prefilter::deferred(&it, &self.options)));
        };
        match self.options.limits.max_categories {
            most if max_categories >= most => _ = self.last_attempt.get_or_init(|| instantiate(most)),
            _ => instantiate(max_categories),
        }
    }
}

#[derive(Debug)]
pub(super) struct FeatureScreen<'f> {
    filter: &'f FeatureFilter,
    limits: Limits,
    /// That of the instances if they have been listed, and until then that of the backbone.
    screen: Screen<'f>,
    has_instances: bool,
    /// The parser's work so far, and the categories that the next attempt may make.
    work: usize,
    room: usize,
}

impl<'f> FeatureScreen<'f> {
    /// The screen of the instances, once some thread has listed them.
    fn of_instances(&mut self) -> Option<&mut Screen<'f>> {
        if let Some(instances) = self.filter.instances.get().filter(|_| !self.has_instances) {
            (self.screen, self.has_instances) = (instances.screen(&self.limits), true);
        }
        self.has_instances.then_some(&mut self.screen)
    }

    pub fn check_lines<'t>(
        &mut self,
        text: &'t [u8],
        passes_when_in_doubt: bool,
        mut report: impl FnMut(&'t [u8], Decision),
    ) -> Result<()> {
        if let Some(screen) = self.of_instances() {
            return screen.check_lines(text, passes_when_in_doubt, report);
        }
        for line in text::lines(text) {
            report(line, self.check(&text::decode_line(line), passes_when_in_doubt)?);
        }
        Ok(())
    }

    /// With `passes_when_in_doubt`, a sentence that is too much for the parser needs only to fit the backbone.
    pub fn check(&mut self, sentence: &str, passes_when_in_doubt: bool) -> Result<Decision> {
        if self.work / UNIFICATIONS_PER_CATEGORY >= self.room && !self.has_instances {
            self.filter.attempt(self.room);
            self.room = self.room.saturating_mul(GROWTH);
        }
        if let Some(screen) = self.of_instances() {
            return screen.check(sentence, passes_when_in_doubt);
        }
        let (parser, work) = (&self.filter.parser, std::cell::Cell::new(sentence.len()));
        let parsed = self.screen.decide_if_faster(sentence, |decided| match decided {
            Some(false) => Ok(Decision::RejectedBySuperset),
            _ => parser.parse_counting(sentence, &work).map(|forest| Decision::by_parser(!forest.is_empty())),
        });
        self.work += work.get();
        parsed.or_else(|error| {
            // The instances would have answered if the sentence had come later.
            self.filter.attempt(usize::MAX);
            match self.of_instances() {
                Some(screen) => screen.check(sentence, passes_when_in_doubt),
                None if passes_when_in_doubt && error.is_limit() => Ok(Decision::AcceptedBySuperset),
                None => Err(error),
            }
        })
    }
}
