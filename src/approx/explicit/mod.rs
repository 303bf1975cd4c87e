//! The explicit back end: every state of the machine, as a rustfst automaton.
//!
//! [`Machine::to_fst_for`] estimates the size, expands the network into one acceptor with ε-arcs, and then simplifies
//! that as far as the limits allow. How it expands depends on the bound:
//!
//! - With no bound, [`inline`] puts a copy of each callee in the place of its call.
//! - A subset is first [unfolded](unfold()) into a network that needs no bound.
//! - A superset with a number of frames gets a state for each stack from [`truncated`].
//! - For any other superset, [`compile_fst`] lets [`superset`] choose which callees to copy.
//!
//! Acceptors are over word classes until the very end. Every step has a [`Budget`], so a machine that is too large
//! gives an error before it fills the memory.

mod components;
mod decoder;
mod frontier;
mod inline;
mod superset;
mod truncated;
mod unfold;

use std::borrow::Cow;

pub use components::{Component, Components};
pub(crate) use frontier::Frontier;
pub(super) use unfold::unfold;

use super::network::classes::Classes;
use super::network::estimate::Estimator;
use super::network::{CompiledBound, Network};
use super::stacks::BoundTables;
use super::{Bound, Decoder, Fidelity, Machine, Options, StdFst};
use crate::automata::{Acceptor, Budget, bridge, determinize, make_stochastic, minimize, remove_epsilons};
use crate::grammar::Grammar;
use crate::semiring::CostSemiring;
use crate::{Error, Limit, Limits, Result, Size};

/// A small limit is meant for the result, so steps on the way to it may always be this large.
const LEAST_WORKING_STATES: usize = 200_000;
const LEAST_WORKING_ARCS: usize = 4_000_000;

/// States and arcs are numbered in 32 bits.
const MOST_ITEMS: usize = 1 << 30;

/// Steps of work that determinizing may take for each arc of the limit.
const WORK_PER_ARC: usize = 8;

/// How far an explicit machine could be simplified within the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// ε-free, deterministic and minimal.
    Minimal,
    /// ε-free, but not deterministic.
    EpsilonFree,
    /// With ε-arcs, which form no cycle.
    WithEpsilons,
}

/// A machine with all its states listed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explicit {
    /// An acceptor, or a transducer to tags, with its symbols and sorted on input. Its weights are costs.
    pub fst: StdFst,
    /// Its size.
    pub size: Size,
    /// How far it is simplified. For a transducer, that is as an acceptor of both words and tags.
    pub form: Form,
    /// How its language stands to the grammar's.
    pub fidelity: Fidelity,
    /// The bound in force, as [`Machine::bound`] gives it.
    pub bound: Bound,
    /// How the costs of a sentence's paths combine. The FST's own type cannot say so.
    pub semiring: CostSemiring,
    /// The tags that a transducer may write out of their order.
    pub moved_tags: Vec<String>,
    /// If a [corpus](Options::corpus) guided it, how many of those sentences are grammatical.
    pub corpus_parsed: Option<usize>,
    /// If a superset left a part of its budget unspent, since more states bought nothing measurable: the share of its
    /// own random near misses that it rejects, from 0 to 1.
    pub precision_at_stop: Option<f64>,
}

/// Compiles a grammar to an explicit machine.
///
/// This is [`Machine::compile`] and [`Machine::to_fst`], except that [`Bound::Superset`] keeps as
/// much of each call's context as [`Limits::superset_states`] pays for.
///
/// ```
/// use lcfst::approx::{Form, Options, compile_fst};
///
/// let grammar = lcfst::formats::nltk::parse("S -> 'tea' | S 'and' 'tea'")?;
/// let machine = compile_fst(&grammar, &Options::default())?;
/// assert_eq!((machine.form, machine.size.states), (Form::Minimal, 2.0));
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn compile_fst(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    let (options, limits) = (&options.with_large_copy_budget(), &options.limits);
    if options.bound != Bound::Superset {
        return Machine::compile_without_tagger(grammar, options)?.to_fst_for(options.decoder, limits);
    }
    if grammar.recursion().self_embedding.is_empty() {
        match Machine::compile_without_tagger(grammar, options)?.to_fst_for(options.decoder, limits) {
            Err(error) if error.is_limit() => {}
            exact => return exact,
        }
    }
    superset::within_budget(grammar, options)
}

impl Machine {
    /// Estimates the explicit machine before it is made smaller, without building it.
    ///
    /// Under [`Bound::Repeats`], or with hundreds of categories that are left-recursive together, even counting is hard,
    /// and can fail with [`Error::Limit`].
    pub fn estimate(&self, limits: &Limits) -> Result<Size> {
        if self.is_left_recursive {
            return self.without_left_recursion(limits)?.estimate(limits);
        }
        let network = self.network();
        let at = |level: u32, estimator: Estimator| {
            // After a few thousand levels a size that still grows is only scaled up, since it is past any use.
            let (last, size) =
                estimator.sizes(network).take(level.min(4096) as usize + 1).enumerate().last().unwrap_or_default();
            let mut scaled = Size::default();
            scaled.add(if last == 4096 { f64::from(level) / 4096.0 } else { 1.0 }, size);
            scaled
        };
        Ok(match &self.bound_tables {
            BoundTables::None => at(0, Estimator::new(network, None)),
            BoundTables::Depth { spare, .. } => at(*spare, Estimator::new(network, None)),
            BoundTables::Keep { frames, exits } => at(*frames, Estimator::new(network, Some(exits))),
            BoundTables::Repeats { .. } => {
                let network = self.unbounded_network(working_budget(limits)).ok_or_else(|| too_many_states(limits))?;
                let size = |estimator: Estimator| estimator.sizes(&network).next().unwrap_or_default();
                // Each is an upper bound, so the lower one is nearer.
                let [whole, by_parts] = [Estimator::new(&network, None), Estimator::of_unfolded(&network)].map(size);
                if by_parts.states < whole.states { by_parts } else { whole }
            }
        })
    }

    /// Lists the machine's states, with the same language and costs.
    ///
    /// The result is minimal if that fits the limits. Where the estimate does not fit, a bounded
    /// effort may still find a minimal machine that does; otherwise this fails with
    /// [`Error::TooLarge`].
    pub fn to_fst(&self, limits: &Limits) -> Result<Explicit> {
        self.to_fst_for(Decoder::Any, limits)
    }

    /// The same, leaving room within the limits for what a decoder needs.
    pub fn to_fst_for(&self, decoder: Decoder, limits: &Limits) -> Result<Explicit> {
        if self.is_left_recursive {
            return self.without_left_recursion(limits)?.to_fst_for(decoder, limits);
        }
        let estimate = self.estimate(limits)?;
        let classes = Classes::new(self.network(), self.words().len(), true);
        let size = |acceptor: &Acceptor| decoder.size(acceptor, &classes);
        let mut budget = working_budget(limits);
        let promising = budget.holds(estimate.states as usize, estimate.arcs as usize).is_some();
        // An estimate can be far above the minimal machine, so one that does not fit still gets a smaller effort.
        if !promising {
            budget.work /= WORK_PER_ARC;
            budget.states = LEAST_WORKING_STATES.max(budget.states / 4);
        }
        let expanded = match self.definition.compiled_bound {
            CompiledBound::Keep { .. } => truncated::expand(self, &classes, budget),
            _ => self
                .unbounded_network(budget)
                .and_then(|network| inline::expand(&network, &classes, self.semiring(), budget)),
        };
        let expanded = expanded.ok_or_else(|| too_large(estimate, limits))?;

        let mut smallest = size(&expanded);
        for form in [Form::Minimal, Form::EpsilonFree, Form::WithEpsilons] {
            let mut budget = working_budget(limits);
            let simplified = match form {
                Form::Minimal => determinize(&expanded, self.semiring(), &mut budget),
                Form::EpsilonFree => remove_epsilons(&expanded, self.semiring(), &mut budget),
                Form::WithEpsilons => Some(expanded.clone()),
            };
            let Some(acceptor) = simplified.map(minimize) else { continue };
            let size = size(&acceptor);
            if size.fits(limits) {
                return self.explicit(acceptor, &classes, form);
            }
            smallest = if size.states < smallest.states { size } else { smallest };
        }
        Err(too_large(smallest, limits))
    }

    /// Writes out a finished acceptor over word classes, with an arc for each word.
    fn explicit(&self, mut acceptor: Acceptor, classes: &Classes, form: Form) -> Result<Explicit> {
        let words_of = |class| classes.members[class].len();
        make_stochastic(&mut acceptor, words_of);
        let (fst, size) =
            (bridge::to_rustfst(&acceptor, &classes.members, self.lexicon.words())?, acceptor.size(words_of));
        let (fidelity, bound, semiring) = (self.fidelity(), self.bound(), self.semiring());
        Ok(Explicit {
            fst,
            size,
            form,
            fidelity,
            bound,
            semiring,
            moved_tags: Vec::new(),
            corpus_parsed: None,
            precision_at_stop: None,
        })
    }

    /// The recognizer of a grammar, for those who go on to list the stacks of Johnson's parser. Those are never much
    /// fewer than its estimate, so this fails at once if that is too large.
    pub(super) fn for_listing_stacks(grammar: &Grammar, options: &Options) -> Result<Self> {
        let machine = Self::compile_without_tagger(&grammar.unweighted(), options)?;
        let estimate = machine.estimate(&options.limits)?;
        let fits = working_budget(&options.limits).holds(estimate.states as usize, estimate.arcs as usize);
        fits.map(|()| machine).ok_or_else(|| too_large(estimate, &options.limits))
    }

    /// A network with this machine's language that needs no bound.
    fn unbounded_network(&self, budget: Budget) -> Option<Cow<'_, Network>> {
        match self.definition.compiled_bound {
            CompiledBound::None => Some(Cow::Borrowed(self.network())),
            _ => unfold(self, budget).map(Cow::Owned),
        }
    }
}

/// The budget for one step on the way to a machine within these limits.
pub(super) fn working_budget(limits: &Limits) -> Budget {
    let arcs = limits.max_arcs.clamp(LEAST_WORKING_ARCS, MOST_ITEMS);
    Budget {
        states: limits.max_states.clamp(LEAST_WORKING_STATES, MOST_ITEMS),
        arcs,
        work: arcs.saturating_mul(WORK_PER_ARC),
    }
}

pub(super) fn too_many_states(limits: &Limits) -> Error {
    Error::Limit { limit: Limit::States, allowed: limits.max_states }
}

/// The error that names the limit which this size passes.
pub(super) fn too_large(estimate: Size, limits: &Limits) -> Error {
    if estimate.states > limits.max_states as f64 {
        Error::TooLarge { estimate, limit: Limit::States, allowed: limits.max_states }
    } else if estimate.arcs > limits.max_arcs as f64 {
        Error::TooLarge { estimate, limit: Limit::Arcs, allowed: limits.max_arcs }
    } else {
        too_many_states(limits)
    }
}
