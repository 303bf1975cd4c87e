//! The machines that decide most sentences before a parser sees them, and when they are worth compiling.
//!
//! Each part is made at most once, by the first thread that needs it. A screen reports the work that the recognizer has
//! done, and the machines are compiled when that work would have paid for them.

use std::sync::OnceLock;

use crate::Result;
use crate::approx::{Bound, Fidelity, Machine, Options};
use crate::grammar::Grammar;
use crate::parse::{Algorithm, Parser};

/// The work of compiling, for each symbol of the grammar, in the steps of a chart.
const COMPILING_WORK: u64 = 2000;

/// An exact machine nearly always pays, so it is compiled once the recognizer has done a quarter of that work.
const BEFORE_EXACT: f64 = 0.25;

/// A superset and a subset may turn out too slow to use. This many times their work keeps that loss small.
const BEFORE_APPROXIMATE: f64 = 32.0;

/// A superset that rejects and a subset that accepts. Both agree with the full parser.
///
/// ```
/// use lcfst::approx::{Bound, Options, Prefilter};
///
/// let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' | 'x'")?;
/// let prefilter = Prefilter::new(&grammar, &Options::default().bound(Bound::Depth(1)))?;
/// let mut screen = prefilter.screen(&lcfst::Limits::default());
/// assert_eq!(["( x", "( x )", "( ( ( x ) ) )"].map(|it| screen.decide(it)), [Some(false), Some(true), None]);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Prefilter {
    grammar: Grammar,
    options: Options,
    size: usize,
    pub(super) has_subset: bool,
    self_embeds: OnceLock<bool>,
    /// `None` if the grammar was too much for the compiler.
    machines: OnceLock<Option<Machines>>,
    /// The subset that `machines` leaves out, for a sentence that is too much for the recognizer.
    dense_subset: OnceLock<Option<Machine>>,
    recognizer: OnceLock<Parser>,
}

#[derive(Debug)]
pub(super) struct Machines {
    pub superset: Machine,
    pub subset: Option<Machine>,
}

impl Prefilter {
    /// A grammar of this size compiles in a few milliseconds, which nobody waits for.
    pub(crate) const SMALL: usize = 2000;

    /// The bound in `options` is that of whichever machine it fits. The other gets its default.
    pub fn new(grammar: &Grammar, options: &Options) -> Result<Self> {
        let prefilter = Self::deferred(grammar, options);
        Ok(Self { machines: Some(prefilter.compile(true)?).into(), ..prefilter })
    }

    /// For a parser that must see the grammatical sentences anyway. The superset is compiled on first use,
    /// and [`Screen::decide_if_faster`](super::Screen::decide_if_faster) puts that off until it is likely to pay. If it
    /// cannot be compiled, it decides nothing.
    pub fn superset_only(grammar: &Grammar, options: &Options) -> Self {
        Self { has_subset: false, ..Self::deferred(grammar, options) }
    }

    /// Fails on what [`new`](Self::new) would refuse at once, and compiles nothing yet.
    pub(crate) fn checked(grammar: &Grammar, options: &Options) -> Result<Self> {
        crate::approx::compile::check(grammar, options).map(|()| Self::deferred(grammar, options))
    }

    pub(crate) fn deferred(grammar: &Grammar, options: &Options) -> Self {
        let (grammar, options, size) = (grammar.clone(), options.clone(), grammar.size().opedal);
        let (self_embeds, machines, dense_subset, recognizer) = Default::default();
        Self { grammar, options, size, has_subset: true, self_embeds, machines, dense_subset, recognizer }
    }

    /// The symbols of the grammar's rules.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn enforces_all_features(&self) -> bool {
        self.grammar.dropped_features().is_empty()
    }

    pub(crate) fn is_partly_read(&self) -> bool {
        self.grammar.is_partly_read
    }

    pub(crate) fn self_embeds(&self) -> bool {
        *self.self_embeds.get_or_init(|| !self.grammar.recursion().self_embedding.is_empty())
    }

    pub(super) fn recognizer(&self) -> &Parser {
        let make = || Parser::new(&self.grammar, Algorithm::Earley, &self.options.limits);
        self.recognizer.get_or_init(|| make().expect("Earley's parser takes any grammar"))
    }

    pub(super) fn machines(&self) -> Option<&Machines> {
        self.machines.get_or_init(|| self.compile(false).ok()).as_ref()
    }

    /// The machines, if they exist or are worth compiling, now that they could have spared the recognizer this work.
    pub(super) fn machines_after(&self, work: u64) -> Option<&Machines> {
        let share = work as f64 / (COMPILING_WORK * self.size as u64) as f64;
        let is_worthwhile = || share >= BEFORE_APPROXIMATE || (share >= BEFORE_EXACT && !self.self_embeds());
        (self.machines.get().is_some() || self.size <= Self::SMALL || is_worthwhile()).then(|| self.machines())?
    }

    /// The subset, if it was left out of the machines because the grammar is dense.
    pub(super) fn dense_subset(&self) -> Option<&Machine> {
        let Machines { superset, subset: None } = self.machines()? else { return None };
        self.dense_subset.get_or_init(|| self.compile_subset(&self.grammar.unweighted(), superset).ok()?).as_ref()
    }

    /// A dense grammar's subset is slower than the recognizer, so it is left out unless it was `asked_for`.
    fn compile(&self, asked_for: bool) -> Result<Machines> {
        let (grammar, given) = (&self.grammar.unweighted(), self.options.bound);
        let superset = self.compile_with(grammar, if let Bound::Keep(_) = given { given } else { Bound::Superset })?;
        let subset =
            if asked_for || !superset.is_left_recursive { self.compile_subset(grammar, &superset)? } else { None };
        Ok(Machines { superset, subset })
    }

    /// There is none where the superset is exact, or where dropped features would let it accept too much.
    fn compile_subset(&self, grammar: &Grammar, superset: &Machine) -> Result<Option<Machine>> {
        let is_useful = self.has_subset && superset.fidelity() != Fidelity::Exact && self.enforces_all_features();
        let given = self.options.bound;
        let bound = if let Bound::Superset | Bound::Keep(_) = given { Bound::Automatic } else { given };
        is_useful.then(|| self.compile_with(grammar, bound)).transpose()
    }

    fn compile_with(&self, grammar: &Grammar, bound: Bound) -> Result<Machine> {
        Machine::compile_without_tagger(grammar, &self.options.clone().bound(bound))
    }
}
