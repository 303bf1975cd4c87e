//! Estimating each call's share of the errors.
//!
//! A sample shows only a few of the places where sentences can go wrong. So its [counts](super::wrong_returns) are not
//! kept for single calls, but for sites. The *rate* of a site is how often errors pass it each time that they enter its
//! subgrammar. The *flow* of a call multiplies the rates on the way to it.

use super::copies::Copies;
use super::subgrammars::Site;
use crate::support::Rows;
use crate::support::graph::Components;

/// No sample tells what users will say, so rates are raised to this power. That makes a rare way less rare.
const RATE_POWER: f64 = 0.8;

/// Rough figures will do, so a cycle is followed only this often.
const TURNS_OF_A_CYCLE: usize = 8;

/// What some counts say about each subgrammar and site.
pub(super) struct Rates {
    /// The subgrammars, callers first except in a recursion.
    pub order: Vec<u32>,
    /// For each subgrammar, the sites that call it.
    pub callers: Rows<u32>,
    /// For each site, its raised rate.
    pub of_sites: Vec<f64>,
    /// For each subgrammar, the price of a copy with those copies of its callees that one phrase needs.
    pub full_prices: Vec<f64>,
}

impl Rates {
    pub fn new(copies: &Copies<'_>, counts: &[f64]) -> Self {
        let sites = &copies.subgrammars.sites;
        let callers = Rows::group(sites.len(), sites.items().iter().map(|site| site.callee).zip(0..));
        let entries = Vec::from_iter(callers.iter().map(|own| own.iter().map(|&it| counts[it as usize]).sum::<f64>()));
        let components = Components::new(&sites.map(|site| site.callee));
        let rate = |(site, count): (&Site, &f64)| {
            // Each subgrammar gets one more entry, which its sites share with the way that makes no call.
            let unseen = 1.0 / (sites[site.caller].len() + 1) as f64;
            let rate = ((count + unseen) / (entries[site.caller as usize] + 1.0)).min(1.0);
            // In a recursion, raised rates would multiply without end.
            if components.together(site.caller, site.callee) { rate } else { rate.powf(RATE_POWER) }
        };
        let rates: Vec<f64> = sites.items().iter().zip(counts).map(rate).collect();
        let upwards = sites.items().iter().zip(&rates).map(|(site, &rate)| (site.callee, site.caller, rate));
        let full_prices = path_sums(&copies.prices, upwards);
        Self {
            order: components.members.items().iter().rev().copied().collect(),
            callers,
            of_sites: rates,
            full_prices,
        }
    }

    /// For each copy, the flow of all calls into it.
    pub fn flows(&self, copies: &Copies<'_>) -> Vec<f64> {
        let mut sources = vec![0.0; copies.original.len()];
        sources[copies.subgrammars.top() as usize] = 1.0;
        let calls = (0..sources.len() as u32).flat_map(|copy| copies.calls(copy));
        path_sums(&sources, calls.map(|call| (call.caller, copies.callee(call), self.of_sites[call.site as usize])))
    }
}

/// For each node, the sum over the paths to it from the sources of the product of their rates.
fn path_sums(sources: &[f64], edges: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Vec<f64> {
    let incoming = Rows::group(sources.len(), edges.map(|(from, to, rate)| (to, (from, rate))));
    let order = Components::new(&incoming.map(|&(from, _)| from));
    let mut sums = vec![0.0; sources.len()];
    for members in order.members.iter() {
        let is_cycle = members.len() > 1 || incoming[members[0]].iter().any(|edge| edge.0 == members[0]);
        for &node in members.iter().rev().cycle().take(members.len() * if is_cycle { TURNS_OF_A_CYCLE } else { 1 }) {
            let inflow: f64 = incoming[node].iter().map(|&(from, rate)| sums[from as usize] * rate).sum();
            sums[node as usize] = (sources[node as usize] + inflow).min(1e100);
        }
    }
    sums
}
