//! The tightest explicit superset that a budget of states pays for.
//!
//! It begins with one copy of each subgrammar, whose exit leads to all its callers. That accepts too much, since a
//! sentence can enter by one call and leave by another. Each further copy takes some callers for itself, and so keeps
//! them apart from the rest.
//!
//! 1. [`subgrammars`] divides the network into the parts that are copied whole.
//! 2. [`call_counts`] parses typical sentences, and [`traffic`] turns the counts into a rate for each site.
//! 3. [`copies`] plans a sequence of splits, with the most useful first.
//! 4. [`SizeSearch`] finds how many of them fit, by building the [`acceptor`] of a few and reducing it.
//!
//! Every number of splits gives a superset. The rates decide only how tight it is.

mod acceptor;
mod call_counts;
mod copies;
mod subgrammars;
mod traffic;

use self::call_counts::CallCounts;
use self::copies::SplitPlan;
use self::subgrammars::Subgrammars;
use super::{Explicit, Form, too_large, working_budget};
use crate::approx::compile::lazy_superset;
use crate::approx::network::classes::Classes;
use crate::approx::{Bound, Decoder, Fidelity, Machine, Options};
use crate::automata::{Acceptor, Budget, determinize, minimize, reduce, remove_epsilons};
use crate::grammar::Grammar;
use crate::semiring::CostSemiring;
use crate::{Limits, Result, Size};

/// The search for the size ends when this share of the budget is spent, or after `MOST_ATTEMPTS` machines.
const ENOUGH_OF_BUDGET: f64 = 0.92;
const MOST_ATTEMPTS: usize = 8;

/// A machine this many times smaller than the budget is built first, to learn cheaply how size follows price.
const TRIAL_DIVISOR: f64 = 8.0;

/// Copies have more in common as they multiply, so the price grows as a power of the size. The exponent is taken to lie
/// between these.
const POWERS: (f64, f64) = (1.1, 1.5);

/// Without ε-arcs the size follows no such power, so each attempt that is too large multiplies the aim by this.
const BACK_OFF: f64 = 0.6;

/// Unless the decoder asks for it, ε-arcs are removed only if that multiplies the arcs by at most this, or leaves at
/// most `FEW_ARCS`.
const EPSILON_FREE_GROWTH: f64 = 2.0;
const FEW_ARCS: f64 = 100_000.0;

/// Steps that looking for a simpler form may take for each arc.
const WORK_PER_ARC: usize = 16;

/// Compiles a grammar to the superset that the limits pay for.
pub(super) fn within_budget(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    let (machine, limits) = (lazy_superset(grammar, options)?, &options.limits);
    let machine = machine.without_left_recursion(limits)?;
    let classes = Classes::new(machine.network(), machine.words().len(), true);
    let subgrammars = Subgrammars::new(machine.network());
    let call_counts = CallCounts::of(machine, grammar, &options.corpus, limits)?;
    let mut plan = SplitPlan::new(&subgrammars, rates(&subgrammars, &call_counts, machine.network().is_weighted()));
    let sizing = SizeSearch { machine, classes: &classes, subgrammars: &subgrammars, decoder: options.decoder, limits };

    let fitting = |it: &(Acceptor, usize)| sizing.size(&it.0).fits(limits);
    let epsilon_free =
        (options.decoder == Decoder::Kaldi).then(|| sizing.search(&mut plan, true)).flatten().filter(fitting);
    let (acceptor, splits) = epsilon_free.or_else(|| sizing.search(&mut plan, false)).expect("reducing never fails");
    let (acceptor, form) = sizing.simplest(acceptor);
    if !sizing.size(&acceptor).fits(limits) {
        return Err(too_large(sizing.size(&acceptor), limits));
    }
    // Tail calls that share a copy can count a derivation twice.
    let is_exact =
        plan.is_exact(splits) && machine.semiring() == CostSemiring::Tropical && grammar.dropped_features().is_empty();
    let (fidelity, bound) =
        if is_exact { (Fidelity::Exact, Bound::Automatic) } else { (Fidelity::Superset, Bound::Superset) };
    let fidelity = fidelity.unless_partly_read(grammar.is_partly_read);
    let corpus_parsed = (!options.corpus.is_empty()).then_some(call_counts.corpus_parsed);
    Ok(Explicit { fidelity, bound, corpus_parsed, ..machine.explicit(acceptor, &classes, form)? })
}

/// For each site, about how often it is passed each time that its subgrammar is entered.
fn rates(subgrammars: &Subgrammars, call_counts: &CallCounts, is_weighted: bool) -> Vec<f64> {
    let mut rates = traffic::expected_rates(subgrammars, is_weighted);
    let mut passes = vec![0.0; rates.len()];
    for (site, count) in subgrammars.site_of_call.iter().zip(&call_counts.calls) {
        site.iter().for_each(|&site| passes[site as usize] += count);
    }
    *passes.last_mut().expect("the start is called") = call_counts.sentences;
    traffic::observe(subgrammars, &mut rates, &passes);
    rates.iter_mut().for_each(|rate| *rate = traffic::smoothed(*rate));
    traffic::damp(subgrammars, &mut rates);
    rates
}

/// Builds the machines of a plan, in search of the largest that fits.
struct SizeSearch<'a> {
    machine: &'a Machine,
    classes: &'a Classes,
    subgrammars: &'a Subgrammars,
    decoder: Decoder,
    limits: &'a Limits,
}

impl SizeSearch<'_> {
    fn size(&self, acceptor: &Acceptor) -> Size {
        self.decoder.size(acceptor, self.classes)
    }

    /// The share of the budget that an acceptor takes.
    fn spent(&self, acceptor: &Acceptor) -> f64 {
        let Size { states, arcs } = self.size(acceptor);
        (states / self.limits.aim() as f64).max(arcs / self.limits.max_arcs as f64)
    }

    /// The reduced acceptor after so many splits. It is `None` only if removing its ε-arcs passes the limits.
    fn build(&self, plan: &SplitPlan<'_>, splits: usize, epsilon_free: bool) -> Option<Acceptor> {
        let (network, semiring) = (self.machine.network(), self.machine.semiring());
        let expanded = acceptor::expand(self.subgrammars, &plan.copies(splits), self.classes, network.empty_cost);
        let reduced = reduce(expanded, semiring, |class| self.classes.members[class].len());
        if epsilon_free {
            remove_epsilons(&reduced, semiring, &mut working_budget(self.limits)).map(minimize)
        } else {
            Some(reduced)
        }
    }

    /// The largest machine within the budget, or else the smallest, with its number of splits.
    ///
    /// Only reducing shows a machine's size. That is near a power of the plan's price, and two machines give the
    /// exponent. So this is the secant method, on the logarithms of the price and of the share of the budget.
    fn search(&self, plan: &mut SplitPlan<'_>, epsilon_free: bool) -> Option<(Acceptor, usize)> {
        let (mut best, mut fitting) = (self.build(plan, 0, epsilon_free)?, 0);
        // `low` is the price and share of the largest machine that fits, and `other` those of a second machine.
        let (mut low, mut too_many) = ((plan.price(0), self.spent(&best)), usize::MAX);
        let mut other: Option<(f64, f64)> = None;
        let mut back_off = 1.0;
        for _ in 0..MOST_ATTEMPTS {
            let (price, share) = low;
            let power = other.map_or(1.0, |(its_price, its_share)| (its_price / price).ln() / (its_share / share).ln());
            let aim = match other {
                _ if share >= ENOUGH_OF_BUDGET => break,
                None if share * TRIAL_DIVISOR < 0.5 => 1.0 / TRIAL_DIVISOR,
                None => share.sqrt(),
                Some(_) => back_off * (1.0 + ENOUGH_OF_BUDGET) / 2.0,
            };
            let power = if too_many == usize::MAX {
                if power > POWERS.0 { power.min(POWERS.1) } else { POWERS.0 }
            } else {
                power
            };
            let splits =
                plan.affordable(price * (aim / share).powf(power)).max(fitting + 1).min(too_many - 1).min(plan.len());
            if splits <= fitting {
                break;
            }
            let acceptor = self.build(plan, splits, epsilon_free);
            // One that could not be built counts as so large that the next lies half way.
            let point = (plan.price(splits), acceptor.as_ref().map_or(share.recip().max(2.0), |it| self.spent(it)));
            back_off = if epsilon_free && point.1 > 1.0 { back_off * BACK_OFF } else { 1.0 };
            match acceptor.filter(|_| point.1 <= 1.0) {
                Some(acceptor) => {
                    other = other.filter(|_| too_many != usize::MAX).or(Some(low));
                    (best, fitting, low) = (acceptor, splits, point);
                }
                None => (other, too_many) = (Some(point), splits),
            }
        }
        Some((best, fitting))
    }

    /// The simplest form that a small effort finds within the budget.
    fn simplest(&self, acceptor: Acceptor) -> (Acceptor, Form) {
        let (semiring, size) = (self.machine.semiring(), self.size(&acceptor));
        let work = WORK_PER_ARC * acceptor.arc_count().max(FEW_ARCS as usize);
        let mut budget = Budget { work, ..working_budget(self.limits) };
        let allowed = self.spent(&acceptor).max(1.0);
        let minimal = determinize(&acceptor, semiring, &mut { budget }).map(minimize);
        if let Some(minimal) = minimal.filter(|it| self.spent(it) <= allowed) {
            return (minimal, Form::Minimal);
        }
        if !acceptor.has_epsilons() {
            return (acceptor, Form::EpsilonFree);
        }
        budget.arcs = (EPSILON_FREE_GROWTH * size.arcs).max(FEW_ARCS) as usize;
        let is_small = |it: &Acceptor| self.size(it).arcs <= budget.arcs as f64 && self.spent(it) <= allowed;
        match remove_epsilons(&acceptor, semiring, &mut { budget }).map(minimize).filter(is_small) {
            Some(free) => (free, Form::EpsilonFree),
            None => (acceptor, Form::WithEpsilons),
        }
    }
}
