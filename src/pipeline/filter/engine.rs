//! The choice of a filter's engine. A new engine gets a variant in [`Engine`], and one in [`Checker`] for its cache.
//!
//! A recognizer is ready at once and takes microseconds a word. A machine must be compiled and then takes nanoseconds,
//! unless the grammar is so ambiguous that its states are never used again. So a small grammar is compiled at once. A
//! large one starts with the recognizer, and its [`Prefilter`] compiles machines once enough work has been counted.
//! They change the speed and never a verdict. Only a machine can divide typed or unspaced text, so for that even a
//! large grammar is compiled at once.

use std::sync::Arc;

use super::features::{FeatureFilter, FeatureScreen, instantiate_if_quick};
use crate::approx::{Bound, Decision, Fidelity, Machine, Options, Prefilter, Screen};
use crate::feature::FeatureGrammar;
use crate::grammar::Grammar;
use crate::pipeline::{Decisions, Guarantee};
use crate::search::{Divider, Goal, Reader, Writing};
use crate::support::text;
use crate::templates::{Matcher, Templates};
use crate::{Limits, Result};

/// A small grammar's superset is used as it is if its network has at most this many arcs for each symbol. More come
/// from dense left recursion, on which the recognizer is faster.
const ARCS_PER_SYMBOL: usize = 2;

/// What a filter must get right.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passing {
    /// Just the grammatical lines pass.
    Exact,
    /// All grammatical lines pass, and others may.
    Superset,
}

/// The part of a filter that all threads share.
pub(super) enum Engine {
    /// One machine decides all lines.
    Machine(Divider),
    /// A machine with no bound decides typed or unspaced lines, in place of this engine.
    Unbounded(Divider, Box<Engine>),
    /// The recognizer decides those that no machine does.
    Rules(Box<Prefilter>, Passing),
    /// Unification decides, until the categories have been listed.
    Features(Box<FeatureFilter>, Passing),
    /// A machine divides typed or unspaced lines, and this engine decides the divisions.
    Divided(Divider, Box<Engine>),
    /// The matcher of sentence templates decides all lines.
    Templates(Arc<Templates>),
}

/// One thread's part.
pub(super) enum Checker<'e> {
    Machine(Box<Reader<'e>>),
    /// Unlike a plain machine's, its verdicts are counted.
    Unbounded(Box<Reader<'e>>),
    /// The flag of these two says whether a line that is too much for every engine may pass.
    Rules(Box<Screen<'e>>, bool),
    Features(Box<FeatureScreen<'e>>, bool),
    Divided(Box<Reader<'e>>, Box<Checker<'e>>),
    Templates(Box<Matcher<'e>>),
}

impl Engine {
    /// Takes time near linear in the grammar. A bound in `options` is for whichever machine it fits.
    pub fn for_grammar(grammar: &Grammar, passing: Passing, writing: Writing, options: &Options) -> Result<Self> {
        let prefilter = Prefilter::checked(grammar, options)?;
        if passing == Passing::Superset && prefilter.size() <= Prefilter::SMALL {
            let superset = Machine::compile(&grammar.unweighted(), &options.clone().bound(Bound::Superset))?;
            if superset.statistics().arcs <= ARCS_PER_SYMBOL * prefilter.size().max(Prefilter::SMALL / 10) {
                return Ok(Self::Machine(Divider::new(superset.into(), writing)));
            }
        }
        let rules = Self::Rules(prefilter.into(), passing);
        if writing.is_plain() {
            return Ok(rules);
        }
        // Only a dense grammar's network keeps left recursion, and there the recognizer is the faster.
        let divider = divider(grammar, writing, options)?;
        let engine = if divider.machine.is_left_recursive { Self::Divided } else { Self::Unbounded };
        Ok(engine(divider, rules.into()))
    }

    /// The same for a feature grammar, even one with infinitely many categories.
    pub fn for_features(
        features: &FeatureGrammar,
        passing: Passing,
        writing: Writing,
        options: &Options,
    ) -> Result<Self> {
        if let Some(grammar) = instantiate_if_quick(features, &options.limits)? {
            return Self::for_grammar(&grammar, passing, writing, options);
        }
        let unifying = Self::Features(FeatureFilter::new(features, options)?.into(), passing);
        if writing.is_plain() {
            return Ok(unifying);
        }
        Ok(Self::Divided(divider(features.backbone(), writing, options)?, unifying.into()))
    }

    pub fn guarantee(&self) -> Guarantee {
        let is_exact = match self {
            Self::Machine(divider) => return Guarantee::of(&divider.machine),
            Self::Templates(_) => true,
            Self::Unbounded(_, engine) | Self::Divided(_, engine) => return engine.guarantee(),
            Self::Rules(rules, _) => !self.passes_when_in_doubt() && rules.enforces_all_features(),
            Self::Features(features, _) => !self.passes_when_in_doubt() && features.enforces_all(),
        };
        let (fidelity, bound) =
            if is_exact { (Fidelity::Exact, Bound::Automatic) } else { (Fidelity::Superset, Bound::Superset) };
        let is_partly_read = matches!(self, Self::Rules(rules, _) if rules.is_partly_read());
        Guarantee { fidelity: fidelity.unless_partly_read(is_partly_read), bound }
    }

    /// A grammar that does not self-embed has an exact machine, so its filter promises to be exact in any case.
    fn passes_when_in_doubt(&self) -> bool {
        match self {
            Self::Rules(rules, Passing::Superset) => !rules.enforces_all_features() || rules.self_embeds(),
            Self::Features(_, Passing::Superset) => true,
            Self::Unbounded(_, engine) => engine.passes_when_in_doubt(),
            _ => false,
        }
    }

    /// A checker with empty caches, which share [`Limits::cache_bytes`].
    pub fn checker(&self, limits: &Limits) -> Checker<'_> {
        match self {
            Self::Machine(divider) => Checker::Machine(divider.reader(limits).into()),
            Self::Unbounded(divider, _) => {
                let mut reader = divider.reader(limits);
                reader.accepts_when_in_doubt = self.passes_when_in_doubt();
                Checker::Unbounded(reader.into())
            }
            Self::Divided(divider, engine) => {
                let half = &Limits { cache_bytes: limits.cache_bytes / 2, ..limits.clone() };
                Checker::Divided(divider.reader(half).into(), engine.checker(half).into())
            }
            Self::Templates(templates) => Checker::Templates(Matcher::new(templates, limits.cache_bytes).into()),
            Self::Rules(rules, _) => Checker::Rules(rules.screen(limits).into(), self.passes_when_in_doubt()),
            Self::Features(features, _) => {
                Checker::Features(features.screen(limits).into(), self.passes_when_in_doubt())
            }
        }
    }
}

fn divider(grammar: &Grammar, writing: Writing, options: &Options) -> Result<Divider> {
    Ok(Divider::new(Machine::unbounded(&grammar.unweighted(), &options.limits)?.into(), writing))
}

/// Whether a checker passes some division of a line. The closest one nearly always settles that.
fn has_good_division(reader: &mut Reader<'_>, checker: &mut Checker<'_>, line: &str) -> Result<bool> {
    let mut passes = |plain: &str| Ok(checker.decide(plain)?.is_accepted());
    if passes(&reader.closest_sentence(line)?)? {
        return Ok(true);
    }
    Ok(reader.check(line, Goal::Any)?.is_accepted() && reader.find_sentence(line, passes)?.is_some())
}

impl Checker<'_> {
    pub fn accepts(&mut self, sentence: &str, decisions: &mut Decisions) -> Result<bool> {
        let decision = self.decide(sentence)?;
        if !matches!(self, Self::Machine(_)) {
            decisions.count(decision);
        }
        Ok(decision.is_accepted())
    }

    fn decide(&mut self, sentence: &str) -> Result<Decision> {
        match self {
            Self::Machine(reader) | Self::Unbounded(reader) => {
                Ok(Decision::by_machine(reader.check(sentence, Goal::Any)?.is_accepted()))
            }
            Self::Rules(screen, passes_when_in_doubt) => screen.check(sentence, *passes_when_in_doubt),
            Self::Features(screen, passes_when_in_doubt) => screen.check(sentence, *passes_when_in_doubt),
            Self::Templates(matcher) => Ok(Decision::by_machine(matcher.best(sentence, None)?.is_ok())),
            Self::Divided(reader, checker) => {
                let passes_when_in_doubt = matches!(**checker, Self::Rules(_, true) | Self::Features(_, true));
                match has_good_division(reader, checker, sentence) {
                    Err(error) if passes_when_in_doubt && error.is_limit() => Ok(Decision::AcceptedBySuperset),
                    found => found.map(Decision::by_parser),
                }
            }
        }
    }

    #[inline]
    pub fn check_lines<'t>(
        &mut self,
        text: &'t [u8],
        decisions: &mut Decisions,
        mut report: impl FnMut(&'t [u8], bool),
    ) -> Result<()> {
        let mut count_and_report = |line, decision: Decision| {
            decisions.count(decision);
            report(line, decision.is_accepted());
        };
        match self {
            Self::Machine(reader) => reader.check_lines(text, |line, it| report(line, it.is_accepted())),
            Self::Unbounded(reader) => {
                reader.check_lines(text, |line, it| count_and_report(line, Decision::by_machine(it.is_accepted())))
            }
            Self::Rules(screen, passes) => screen.check_lines(text, *passes, &mut count_and_report),
            Self::Features(screen, passes) => screen.check_lines(text, *passes, &mut count_and_report),
            Self::Divided(..) | Self::Templates(_) => text::lines(text)
                .try_for_each(|line| self.decide(&text::decode_line(line)).map(|it| count_and_report(line, it))),
        }
    }
}
