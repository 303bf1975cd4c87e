//! Making the machine of some copies as small as a little effort can, and comparing it with the budget.

use super::acceptor::expand;
use super::copies::Copies;
use crate::approx::Decoder;
use crate::approx::explicit::{Form, working_budget};
use crate::approx::network::classes::Classes;
use crate::automata::{Acceptor, Budget, back_off_form, determinize, minimize, reduce, remove_epsilons};
use crate::semiring::CostSemiring;
use crate::{Limits, Size};

/// ε-arcs are removed only if that multiplies the arcs by at most this, or leaves at most `FEW_ARCS`.
const EPSILON_FREE_GROWTH: f64 = 2.0;
const FEW_ARCS: f64 = 100_000.0;

/// Steps that looking for a simpler form may take for each arc.
const WORK_PER_ARC: usize = 16;

/// A machine, and the copies that it is made of.
pub(super) struct Superset<'a> {
    pub copies: Copies<'a>,
    pub acceptor: Acceptor,
    /// The share of the budget that it takes.
    pub spent: f64,
}

/// What the size of a machine depends on.
#[derive(Clone, Copy)]
pub(super) struct Sizes<'a> {
    pub classes: &'a Classes,
    pub semiring: CostSemiring,
    pub decoder: Decoder,
    /// Whether machines get the form that Kaldi can determinize.
    pub backs_off: bool,
    pub limits: &'a Limits,
}

impl Sizes<'_> {
    pub fn size(&self, acceptor: &Acceptor) -> Size {
        self.decoder.size(acceptor, self.classes)
    }

    /// The share of the budget that an acceptor takes.
    fn spent(&self, acceptor: &Acceptor) -> f64 {
        let size = self.size(acceptor);
        (size.states / self.limits.aim() as f64).max(size.arcs / self.limits.max_arcs as f64)
    }

    /// The reduced machine. It is `None` only if Kaldi's form passes the limits on the way.
    pub fn build<'c>(&self, copies: Copies<'c>) -> Option<Superset<'c>> {
        let expanded = expand(&copies, self.classes).acceptor.trim();
        let mut acceptor = reduce(expanded, self.semiring, |class| self.classes.members[class].len());
        if self.backs_off {
            acceptor = minimize(back_off_form(&acceptor, self.semiring, &mut working_budget(self.limits))?);
        }
        Some(Superset { copies, spent: self.spent(&acceptor), acceptor })
    }

    /// The simplest form that a small effort finds within the budget.
    pub fn simplest(&self, acceptor: Acceptor) -> (Acceptor, Form) {
        let size = self.size(&acceptor);
        let work = WORK_PER_ARC * acceptor.arc_count().max(FEW_ARCS as usize);
        let mut budget = Budget { work, ..working_budget(self.limits) };
        let allowed = self.spent(&acceptor).max(1.0);
        let minimal = determinize(&acceptor, self.semiring, &mut { budget }).map(minimize);
        if let Some(minimal) = minimal.filter(|it| self.spent(it) <= allowed) {
            return (minimal, Form::Minimal);
        }
        if !acceptor.has_epsilons() {
            return (acceptor, Form::EpsilonFree);
        }
        budget.arcs = (EPSILON_FREE_GROWTH * size.arcs).max(FEW_ARCS) as usize;
        let is_small = |it: &Acceptor| self.size(it).arcs <= budget.arcs as f64 && self.spent(it) <= allowed;
        match remove_epsilons(&acceptor, self.semiring, &mut { budget }).map(minimize).filter(is_small) {
            Some(free) => (free, Form::EpsilonFree),
            None => (acceptor, Form::WithEpsilons),
        }
    }
}
