//! The choice of a filter's engine. A new engine gets a variant in [`Engine`], and one in [`Checker`] for its cache.
//!
//! A recognizer is ready at once and takes microseconds a word. A machine must be compiled and then takes nanoseconds,
//! unless the grammar is so ambiguous that its states are never used again. So a small grammar is compiled at once. A
//! large one starts with the recognizer, and its [`Prefilter`] compiles machines once enough work has been counted.
//! They change the speed and never a verdict.

use std::sync::Arc;

use super::features::{FeatureFilter, FeatureScreen, instantiate_if_quick};
use crate::approx::{Bound, Decision, Fidelity, Machine, Matcher, Options, Prefilter, Screen};
use crate::feature::FeatureGrammar;
use crate::grammar::Grammar;
use crate::pipeline::{Decisions, Guarantee};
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
    Machine(Arc<Machine>),
    /// The recognizer decides those that no machine does.
    Rules(Box<Prefilter>, Passing),
    /// Unification decides, until the categories have been listed.
    Features(Box<FeatureFilter>, Passing),
}

/// One thread's part. The flag says whether a line that is too much for every engine may pass.
pub(super) enum Checker<'e> {
    Machine(Box<Matcher<'e>>),
    Rules(Box<Screen<'e>>, bool),
    Features(Box<FeatureScreen<'e>>, bool),
}

impl Engine {
    /// Takes time near linear in the grammar. A bound in `options` is for whichever machine it fits.
    pub fn for_grammar(grammar: &Grammar, passing: Passing, options: &Options) -> Result<Self> {
        let prefilter = Prefilter::checked(grammar, options)?;
        if passing == Passing::Superset && prefilter.size() <= Prefilter::SMALL {
            let superset = Machine::compile(&grammar.unweighted(), &options.clone().bound(Bound::Superset))?;
            if superset.statistics().arcs <= ARCS_PER_SYMBOL * prefilter.size().max(Prefilter::SMALL / 10) {
                return Ok(Self::Machine(superset.into()));
            }
        }
        Ok(Self::Rules(prefilter.into(), passing))
    }

    /// The same for a feature grammar, even one with infinitely many categories.
    pub fn for_features(features: &FeatureGrammar, passing: Passing, options: &Options) -> Result<Self> {
        match instantiate_if_quick(features, &options.limits)? {
            Some(grammar) => Self::for_grammar(&grammar, passing, options),
            None => Ok(Self::Features(FeatureFilter::new(features, options)?.into(), passing)),
        }
    }

    pub fn guarantee(&self) -> Guarantee {
        let is_exact = match self {
            Self::Machine(machine) => return Guarantee::of(machine),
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
            Self::Machine(_) | Self::Rules(_, Passing::Exact) | Self::Features(_, Passing::Exact) => false,
            Self::Rules(rules, _) => !rules.enforces_all_features() || rules.self_embeds(),
            Self::Features(..) => true,
        }
    }

    /// A checker with empty caches, which share [`Limits::cache_bytes`].
    pub fn checker(&self, limits: &Limits) -> Checker<'_> {
        match self {
            Self::Machine(machine) => Checker::Machine(machine.matcher(limits).into()),
            Self::Rules(rules, _) => Checker::Rules(rules.screen(limits).into(), self.passes_when_in_doubt()),
            Self::Features(features, _) => {
                Checker::Features(features.screen(limits).into(), self.passes_when_in_doubt())
            }
        }
    }
}

impl Checker<'_> {
    pub fn accepts(&mut self, sentence: &str, decisions: &mut Decisions) -> Result<bool> {
        let decision = match self {
            Self::Machine(matcher) => return Ok(matcher.check(sentence)?.is_accepted()),
            Self::Rules(screen, passes_when_in_doubt) => screen.check(sentence, *passes_when_in_doubt)?,
            Self::Features(screen, passes_when_in_doubt) => screen.check(sentence, *passes_when_in_doubt)?,
        };
        decisions.count(decision);
        Ok(decision.is_accepted())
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
            Self::Machine(matcher) => matcher.check_lines(text, |line, verdict| report(line, verdict.is_accepted())),
            Self::Rules(screen, passes) => screen.check_lines(text, *passes, &mut count_and_report),
            Self::Features(screen, passes) => screen.check_lines(text, *passes, &mut count_and_report),
        }
    }
}
