//! How often sentences pass each call.
//!
//! The *rate* of a site is how often it is passed for each time that its subgrammar is entered. A random walk through
//! the network gives a first guess, and [counts](super::call_counts) from sentences correct it. The
//! [plan](super::copies) multiplies rates along chains of calls, so they are lowered until every recursion ends.

use rustc_hash::FxHashMap;

use super::subgrammars::{Action, Subgrammars};
use crate::approx::network::RETURN;
use crate::automata::key_cost;
use crate::support::Rows;
use crate::support::graph::Components;

/// Rough figures will do, so a cycle is followed only this often.
const SWEEPS: usize = 8;

/// The rates of a subgrammar's recursive calls add up to at most this, so that sentences end.
const MOST_RECURSION: f64 = 0.7;

/// Beside the sentences, the random walk counts as this many entries into each subgrammar.
const PRIOR_ENTRIES: f64 = 50.0;

/// Raises low rates. No guess at the traffic is good, and a rare call that shares a copy with others lets all their
/// sentences leave by its return.
pub(super) fn smoothed(rate: f64) -> f64 {
    rate.powf(0.7)
}

/// For each node, the sum over the paths to it from the sources of the product of their rates.
pub(super) fn path_sums(sources: &[f64], edges: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Vec<f64> {
    let incoming = Rows::group(sources.len(), edges.map(|(from, to, rate)| (to, (from, rate))));
    let order = Components::new(&incoming.iter().map(|edges| edges.iter().map(|edge| edge.0)).collect());
    let mut flow = vec![0.0; sources.len()];
    for members in order.members.iter() {
        let is_cycle = members.len() > 1 || incoming[members[0]].iter().any(|edge| edge.0 == members[0]);
        for &node in members.iter().rev().cycle().take(members.len() * if is_cycle { SWEEPS } else { 1 }) {
            let inflow: f64 = incoming[node].iter().map(|&(from, rate)| flow[from as usize] * rate).sum();
            flow[node as usize] = (sources[node as usize] + inflow).min(1e100);
        }
    }
    flow
}

/// The rate of each site on a random walk.
///
/// Without weights, the words that lead to one state count as a single choice. A long list of names is not used more
/// for being long.
pub(super) fn expected_rates(subgrammars: &Subgrammars, is_weighted: bool) -> Vec<f64> {
    let (mut edges, mut calls) = (Vec::new(), Vec::new());
    let mut entries = vec![0.0; subgrammars.of.len()];
    entries[subgrammars.start as usize] = 1.0;
    for (state, steps) in (0..).zip(subgrammars.steps.iter()) {
        let mut words = FxHashMap::<_, f64>::default();
        steps
            .iter()
            .filter(|it| matches!(it.action, Action::Read(_)))
            .for_each(|it| *words.entry(it.continuation).or_default() += 1.0);
        let least = steps.iter().map(|step| step.cost).fold(f64::INFINITY, f64::min);
        let weights = steps.iter().map(|step| match step.action {
            Action::Read(_) if !is_weighted => 1.0 / words[&step.continuation],
            _ => (least - step.cost).exp().max(1e-12),
        });
        let total: f64 = weights.clone().sum();
        for (step, share) in steps.iter().zip(weights.map(|weight| weight / total)) {
            match step.action {
                Action::Read(_) => {}
                Action::Jump(next) => edges.push((state, next, share)),
                Action::Call { entry, site } => {
                    entries[entry as usize] = 1.0;
                    calls.push((site, state, share));
                }
            }
            let goes_on = step.continuation.ending.map_or(1.0, |ending| 1.0 / (1.0 + (-key_cost(ending)).exp()));
            edges.extend((step.continuation.state != RETURN).then_some((
                state,
                step.continuation.state,
                share * goes_on,
            )));
        }
    }
    for states in subgrammars.states.iter() {
        let count: f64 = states.iter().map(|&state| entries[state as usize]).sum();
        states.iter().for_each(|&state| entries[state as usize] /= count.max(1.0));
    }
    let visits = path_sums(&entries, edges.iter().copied());
    let mut rates = vec![0.0; subgrammars.sites.items().len()];
    calls.into_iter().for_each(|(site, state, share)| rates[site as usize] += visits[state as usize] * share);
    *rates.last_mut().expect("the start is called") = 1.0;
    rates
}

/// Moves the rates towards those of some sentences, which passed each site so often.
pub(super) fn observe(subgrammars: &Subgrammars, rates: &mut [f64], passes: &[f64]) {
    let mut entries = vec![0.0; subgrammars.sites.len()];
    subgrammars.sites.items().iter().zip(passes).for_each(|(site, passes)| entries[site.callee as usize] += passes);
    for ((site, rate), passes) in subgrammars.sites.items().iter().zip(rates).zip(passes) {
        if site.caller != subgrammars.top() {
            *rate = (passes + PRIOR_ENTRIES * *rate) / (entries[site.caller as usize] + PRIOR_ENTRIES);
        }
    }
}

/// Lowers the rates of recursive calls where they would multiply without end.
pub(super) fn damp(subgrammars: &Subgrammars, rates: &mut [f64]) {
    let order = Components::new(&subgrammars.sites.iter().map(|sites| sites.iter().map(|site| site.callee)).collect());
    for subgrammar in subgrammars.sites.ids() {
        let recursive = subgrammars
            .sites
            .range(subgrammar)
            .filter(|&site| order.together(subgrammar, subgrammars.sites.items()[site].callee));
        let total: f64 = recursive.clone().map(|site| rates[site]).sum();
        recursive.for_each(|site| rates[site] *= (MOST_RECURSION / total).min(1.0));
    }
}
