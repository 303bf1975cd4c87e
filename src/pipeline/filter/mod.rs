//! Telling a grammar's sentences from other lines: what `lcfst filter` does. `engine.rs` chooses how.

mod engine;
mod features;

use std::fmt;
use std::sync::Arc;

use self_cell::self_cell;

use self::engine::{Checker, Engine, Passing};
use super::cache::PerThread;
use super::decisions::Counters;
use super::{Decisions, Guarantee, MachineKind, Note, Source, Stage};
use crate::approx::{Bound, Fidelity};
use crate::formats::Instantiation;
use crate::search::Divider;
use crate::{Limits, Result, Setting};

/// Passes the lines that a grammar has, by whichever engine is fastest for that grammar and that text.
///
/// Threads, caches and failures are as for a [`Recognizer`](super::Recognizer).
///
/// ```
/// let filter = lcfst::pipeline::Source::from_text("S -> S S | '(' S ')' | 'x'")?.exact_filter()?;
/// assert!(filter.accepts("x ( x x )")? && !filter.accepts("x ( x x")?);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct Filter(Arc<Shared>);

struct Shared {
    engine: Arc<Engine>,
    limits: Limits,
    checkers: PerThread<OwnedChecker>,
    counters: Counters,
}

self_cell! {
    struct OwnedChecker {
        owner: Arc<Engine>,
        #[not_covariant]
        dependent: Checker,
    }
}

impl Source {
    /// A filter that drops no grammatical line. Others pass only where ruling them out would be slower, or would reach
    /// a limit. If the source is a machine, or a bound or a binarization was given, just that machine's sentences pass.
    /// Sentence templates pass the lines that match in some context.
    pub fn filter(&self) -> Result<Filter> {
        if self.templates().is_some() {
            self.config.note(Note::Machine(Guarantee::EXACT));
            return self.exact_filter();
        }
        if self.file().is_some() && !self.config.has_compiler_settings() {
            let filter = self.filter_by_grammar(Passing::Superset, Bound::Superset)?;
            self.config.note(Note::Machine(filter.guarantee()));
            return Ok(filter);
        }
        let machine = self.plan(self.options(Bound::Superset))?.machine()?;
        // Compiling says this too, but that may have been long ago, and a filter is expected to lose nothing.
        if self.file().is_none() && matches!(machine.fidelity(), Fidelity::Subset | Fidelity::Neither) {
            self.config.note(Note::Machine(Guarantee::of(&machine)));
        }
        Ok(self.filter_with(Engine::Machine(Divider::new(machine, self.config.writing))))
    }

    /// A filter that passes just the grammatical lines. A bound only says which machines it tries before a parser.
    pub fn exact_filter(&self) -> Result<Filter> {
        match self.templates() {
            Some(templates) => Ok(self.filter_with(Engine::Templates(templates.clone()))),
            None => self.filter_by_grammar(Passing::Exact, Bound::Automatic),
        }
    }

    fn filter_by_grammar(&self, passing: Passing, default: Bound) -> Result<Filter> {
        let plan =
            self.instantiated(Instantiation::Backbone)?.settled(self.options(default), MachineKind::Recognizer)?;
        let (grammar, plan) = plan.for_parsing(Setting::ExactFilter)?;
        plan.source.note_features_lost_in_compiling();
        self.config.begin(Stage::Compiling);
        let engine = match self.file().and_then(|file| file.features.as_ref()) {
            Some(features) => Engine::for_features(features, passing, self.config.writing, &plan.options),
            None => Engine::for_grammar(&grammar, passing, self.config.writing, &plan.options),
        };
        Ok(self.filter_with(engine.map_err(|error| self.placed(error))?))
    }

    fn filter_with(&self, engine: Engine) -> Filter {
        let (checkers, counters) = Default::default();
        Filter(Arc::new(Shared { engine: engine.into(), limits: self.config.thread_limits(), checkers, counters }))
    }
}

impl Filter {
    /// Whether a sentence passes. Its words are separated by white space.
    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        self.with_checker(|checker, decisions| checker.accepts(sentence, decisions))
    }

    /// Gives `report` each line of a text, without its newline, and whether it passes. This is the fastest way. A line
    /// that is not UTF-8 is read as Latin-1. It stops at a line that fails.
    #[inline]
    pub fn check_lines<'t>(&self, text: &'t [u8], report: impl FnMut(&'t [u8], bool)) -> Result<()> {
        self.with_checker(|checker, decisions| checker.check_lines(text, decisions, report))
    }

    /// How the lines that pass stand to the grammar's sentences.
    pub fn guarantee(&self) -> Guarantee {
        self.0.engine.guarantee()
    }

    /// What each engine has decided so far, on all threads. A filter that is just one machine counts nothing.
    pub fn decisions(&self) -> Decisions {
        self.0.counters.total()
    }

    #[inline]
    fn with_checker<R>(&self, work: impl FnOnce(&mut Checker<'_>, &mut Decisions) -> Result<R>) -> Result<R> {
        let Shared { engine, limits, checkers, counters } = &*self.0;
        let make = || OwnedChecker::new(engine.clone(), |engine| engine.checker(limits));
        let mut decisions = Decisions::default();
        let result = checkers.with(make, |owned| owned.with_dependent_mut(|_, checker| work(checker, &mut decisions)));
        if decisions != Decisions::default() {
            counters.update(|counts| *counts += decisions);
        }
        result
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").finish_non_exhaustive()
    }
}
