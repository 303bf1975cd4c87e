//! Telling a grammar's sentences from other lines, by whichever engine is fastest for that grammar and that text.
//!
//! A recognizer is ready at once and takes microseconds a word. A machine must be compiled and then takes nanoseconds,
//! unless the grammar is so ambiguous that its states are never used again. So a large grammar starts with the
//! recognizer, and gets machines once enough work has been counted. They change the speed and never a verdict.

mod features;
mod prefilter;
mod screen;

pub use prefilter::Prefilter;
pub use screen::Screen;

use self::features::{FeatureFilter, FeatureScreen, instantiate_if_quick};
use self::prefilter::SMALL;
use super::{Bound, Fidelity, Machine, Matcher, Options};
use crate::feature::FeatureGrammar;
use crate::grammar::Grammar;
use crate::support::text;
use crate::{Limits, Result};

/// A small grammar's superset is used as it is if its network has at most this many arcs for each symbol. More come
/// from dense left recursion, on which the recognizer is faster.
const ARCS_PER_SYMBOL: usize = 2;

/// What a [`Filter`] must get right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Passing {
    /// Just the grammatical lines pass.
    Exact,
    /// All grammatical lines pass. Others do only where ruling them out would be slower, or would reach a limit.
    Superset,
}

/// A verdict, and the stage that gave it. The stage can depend on the lines before, but the verdict cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// It is not grammatical, since a superset or an exact machine rejects it.
    RejectedBySuperset,
    /// It is grammatical, since a subset or an exact machine accepts it.
    AcceptedBySubset,
    /// A parser has found that it is not grammatical.
    RejectedByParser,
    /// A parser has found that it is grammatical.
    AcceptedByParser,
    /// It may be grammatical. Only [`Passing::Superset`] gives this.
    AcceptedBySuperset,
}

impl Decision {
    /// Whether the line passes.
    pub fn is_accepted(self) -> bool {
        !matches!(self, Self::RejectedBySuperset | Self::RejectedByParser)
    }

    fn by_machine(accepted: bool) -> Self {
        if accepted { Self::AcceptedBySubset } else { Self::RejectedBySuperset }
    }

    fn by_superset(accepted: bool) -> Self {
        if accepted { Self::AcceptedBySuperset } else { Self::RejectedBySuperset }
    }

    fn by_parser(accepted: bool) -> Self {
        if accepted { Self::AcceptedByParser } else { Self::RejectedByParser }
    }
}

/// Passes the lines that a grammar has, and never drops one. It can be shared between threads.
///
/// ```
/// use lcfst::approx::{Filter, Options, Passing};
///
/// let grammar = lcfst::formats::nltk::parse("S -> S S | '(' S ')' | 'x'")?;
/// let filter = Filter::new(&grammar, Passing::Exact, &Options::default())?;
/// let mut checker = filter.checker(&lcfst::Limits::default());
/// assert!(checker.check("x ( x x )")?.is_accepted() && !checker.check("x ( x x")?.is_accepted());
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Filter {
    engine: Engine<Machine, Prefilter, FeatureFilter>,
    passing: Passing,
}

/// Runs a [`Filter`]. It learns as it goes, so keep one for each thread.
#[derive(Debug)]
pub struct Checker<'f> {
    engine: Engine<Matcher<'f>, Screen<'f>, FeatureScreen<'f>>,
    trusts_superset: bool,
}

#[derive(Debug)]
enum Engine<S, R, F> {
    Superset(Box<S>),
    Rules(Box<R>),
    Features(Box<F>),
}

impl Filter {
    /// Takes time near linear in the grammar. A bound in `options` is for whichever machine it fits.
    pub fn new(grammar: &Grammar, passing: Passing, options: &Options) -> Result<Self> {
        super::compile::check(grammar, options)?;
        let size = grammar.size().opedal;
        let compile = || Machine::recognizer(&grammar.unweighted(), &options.clone().bound(Bound::Superset));
        let superset = (passing == Passing::Superset && size <= SMALL).then(compile).transpose()?;
        let engine = match superset.filter(|it| it.statistics().arcs <= ARCS_PER_SYMBOL * size.max(SMALL / 10)) {
            Some(superset) => Engine::Superset(superset.into()),
            None => Engine::Rules(Prefilter::deferred(grammar, options).into()),
        };
        Ok(Self { engine, passing })
    }

    /// The same for a feature grammar, even one with infinitely many categories.
    pub fn of_features(features: &FeatureGrammar, passing: Passing, options: &Options) -> Result<Self> {
        match instantiate_if_quick(features, &options.limits)? {
            Some(grammar) => Self::new(&grammar, passing, options),
            None => Ok(Self { engine: Engine::Features(FeatureFilter::new(features, options)?.into()), passing }),
        }
    }

    /// [`Fidelity::Exact`] if no line but a sentence of the grammar can ever pass, and otherwise [`Fidelity::Superset`].
    pub fn fidelity(&self) -> Fidelity {
        let is_exact = match &self.engine {
            Engine::Superset(machine) => return machine.fidelity(),
            Engine::Rules(rules) if !rules.grammar.dropped_features().is_empty() => false,
            Engine::Rules(rules) => self.passing == Passing::Exact || !rules.self_embeds(),
            Engine::Features(features) => self.passing == Passing::Exact && features.enforces_all(),
        };
        if is_exact { Fidelity::Exact } else { Fidelity::Superset }
    }

    /// A checker with empty caches, which share [`Limits::cache_bytes`].
    pub fn checker(&self, limits: &Limits) -> Checker<'_> {
        let engine = match &self.engine {
            Engine::Superset(machine) => Engine::Superset(machine.matcher(limits).into()),
            Engine::Rules(rules) => Engine::Rules(rules.screen(limits).into()),
            Engine::Features(features) => Engine::Features(features.screen(limits).into()),
        };
        Checker { engine, trusts_superset: self.passing == Passing::Superset }
    }
}

impl Checker<'_> {
    /// Judges a sentence whose words are separated by white space. Fails if that passes a limit of every engine.
    pub fn check(&mut self, sentence: &str) -> Result<Decision> {
        match &mut self.engine {
            Engine::Superset(matcher) => Ok(Decision::by_superset(matcher.check(sentence)?.is_accepted())),
            Engine::Rules(screen) => screen.judge(sentence, self.trusts_superset),
            Engine::Features(screen) => screen.judge(sentence, self.trusts_superset),
        }
    }

    /// Judges each line of a text, as [`Matcher::check_lines`] does. This is the fastest way.
    #[inline]
    pub fn check_lines<'t>(&mut self, text: &'t [u8], mut report: impl FnMut(&'t [u8], Decision)) -> Result<()> {
        match &mut self.engine {
            Engine::Superset(matcher) => {
                matcher.check_lines(text, |line, verdict| report(line, Decision::by_superset(verdict.is_accepted())))
            }
            Engine::Rules(screen) => screen.judge_lines(text, self.trusts_superset, report),
            Engine::Features(screen) => match screen.of_instances() {
                Some(screen) => screen.judge_lines(text, self.trusts_superset, report),
                None => text::lines(text).try_for_each(|line| {
                    screen.judge(&text::decode_line(line), self.trusts_superset).map(|decision| report(line, decision))
                }),
            },
        }
    }
}
