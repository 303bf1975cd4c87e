//! The tightest explicit superset that a budget pays for.
//!
//! It begins with one copy of each subgrammar, which returns to all its callers. Each further copy
//! takes some callers for itself, and so keeps their context.

mod copies;
mod listing;
mod traffic;
mod units;
mod usage;

use self::copies::Plan;
use self::units::Units;
use self::usage::Usage;
use super::{Explicit, Form, scratch, too_large};
use crate::approx::compile::lazy_superset;
use crate::approx::network::classes::Classes;
use crate::approx::{Bound, Decoder, Fidelity, Machine, Options};
use crate::automata::{Acceptor, Budget, determinize, minimize, reduce, remove_epsilons};
use crate::grammar::Grammar;
use crate::semiring::CostSemiring;
use crate::{Limits, Result, Size};

/// The search for the size ends when this share of the budget is spent, or after this many machines.
const WELL_SPENT: f64 = 0.92;
const MOST_ATTEMPTS: usize = 8;

/// A machine this much smaller than the budget is built first, to learn cheaply how size follows price.
const REHEARSAL: f64 = 8.0;

/// Copies have more in common as they multiply, so the price grows as a power of the size between these.
const POWERS: (f64, f64) = (1.1, 1.5);

/// Without ε-arcs the size is no such power, so each attempt that is too large lowers the aim by this.
const CAUTION: f64 = 0.6;

/// Unless it is asked for, being rid of ε-arcs may multiply the arcs by this, or leave this many.
const EPSILON_FREE_GROWTH: f64 = 2.0;
const FEW_ARCS: f64 = 100_000.0;

/// Steps that looking for a simpler form may take for each arc.
const WORK_PER_ARC: usize = 16;

pub(super) fn superset(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    let (machine, limits) = (lazy_superset(grammar, options)?, &options.limits);
    let machine = machine.without_left_recursion(limits)?;
    let classes = Classes::new(machine.network(), machine.words().len(), true);
    let units = Units::new(machine.network());
    let usage = Usage::of(machine, grammar, &options.corpus, limits)?;
    let mut plan = Plan::new(&units, rates(&units, &usage, machine.network().is_weighted()));
    let workshop = Workshop { machine, classes: &classes, units: &units, decoder: options.decoder, limits };

    let fitting = |it: &(Acceptor, usize)| workshop.size(&it.0).fits(limits);
    let epsilon_free =
        (options.decoder == Decoder::Kaldi).then(|| workshop.search(&mut plan, true)).flatten().filter(fitting);
    let (acceptor, splits) = epsilon_free.or_else(|| workshop.search(&mut plan, false)).expect("reducing never fails");
    let (acceptor, form) = workshop.simplest(acceptor);
    if !workshop.size(&acceptor).fits(limits) {
        return Err(too_large(workshop.size(&acceptor), limits));
    }
    // Tail calls that share a copy can count a derivation twice.
    let is_exact =
        plan.is_exact(splits) && machine.semiring() == CostSemiring::Tropical && grammar.dropped_features().is_empty();
    let (fidelity, bound) =
        if is_exact { (Fidelity::Exact, Bound::Automatic) } else { (Fidelity::Superset, Bound::Superset) };
    let corpus_parsed = (!options.corpus.is_empty()).then_some(usage.corpus_parsed);
    Ok(Explicit { fidelity, bound, corpus_parsed, ..machine.explicit(acceptor, &classes, form)? })
}

fn rates(units: &Units, usage: &Usage, is_weighted: bool) -> Vec<f64> {
    let mut rates = traffic::expected_rates(units, is_weighted);
    let mut passes = vec![0.0; rates.len()];
    for (site, count) in units.site_of_call.iter().zip(&usage.calls) {
        site.iter().for_each(|&site| passes[site as usize] += count);
    }
    *passes.last_mut().expect("the start is called") = usage.sentences;
    traffic::observe(units, &mut rates, &passes);
    rates.iter_mut().for_each(|rate| *rate = traffic::tempered(*rate));
    traffic::damp(units, &mut rates);
    rates
}

struct Workshop<'a> {
    machine: &'a Machine,
    classes: &'a Classes,
    units: &'a Units,
    decoder: Decoder,
    limits: &'a Limits,
}

impl Workshop<'_> {
    fn size(&self, acceptor: &Acceptor) -> Size {
        self.decoder.size(acceptor, self.classes)
    }

    /// The share of the budget that an acceptor takes.
    fn spent(&self, acceptor: &Acceptor) -> f64 {
        let Size { states, arcs } = self.size(acceptor);
        (states / self.limits.aim() as f64).max(arcs / self.limits.max_arcs as f64)
    }

    fn build(&self, plan: &Plan<'_>, splits: usize, epsilon_free: bool) -> Option<Acceptor> {
        let (network, semiring) = (self.machine.network(), self.machine.semiring());
        let listed = listing::list(self.units, &plan.copies(splits), self.classes, network.empty_cost);
        let reduced = reduce(listed, semiring, |class| self.classes.members[class].len());
        if epsilon_free {
            remove_epsilons(&reduced, semiring, &mut scratch(self.limits)).map(minimize)
        } else {
            Some(reduced)
        }
    }

    /// The largest machine within the budget, or else the smallest, with its number of splits.
    ///
    /// Only reducing shows a machine's size. It is near a power of the price, which two machines give.
    fn search(&self, plan: &mut Plan<'_>, epsilon_free: bool) -> Option<(Acceptor, usize)> {
        let (mut best, mut fitting) = (self.build(plan, 0, epsilon_free)?, 0);
        let (mut low, mut too_many) = ((plan.price(0), self.spent(&best)), usize::MAX);
        let mut other: Option<(f64, f64)> = None;
        let mut caution = 1.0;
        for _ in 0..MOST_ATTEMPTS {
            let (price, share) = low;
            let power = other.map_or(1.0, |(its_price, its_share)| (its_price / price).ln() / (its_share / share).ln());
            let aim = match other {
                _ if share >= WELL_SPENT => break,
                None if share * REHEARSAL < 0.5 => 1.0 / REHEARSAL,
                None => share.sqrt(),
                Some(_) => caution * (1.0 + WELL_SPENT) / 2.0,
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
            caution = if epsilon_free && point.1 > 1.0 { caution * CAUTION } else { 1.0 };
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
        let mut budget = Budget { work, ..scratch(self.limits) };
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
