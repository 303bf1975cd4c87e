//! Copies of the subgrammars, and the order in which to make them.
//!
//! A copy returns to all who call it, so more copies make a tighter superset. A *split* makes a new copy, and gives it
//! some of the calls of an old one. A [`SplitPlan`] is a sequence of splits, each beginning of which is a machine, so
//! the [search](super::SizeSearch) can ask for any number of them.
//!
//! The *price* of a copy is a guess at its states. The *flow* of a call is how often a sentence makes it. Splits with
//! the most flow for their price come first.

use super::subgrammars::Subgrammars;
use super::traffic::{path_sums, smoothed};
use crate::support::Rows;

/// Each round of splitting adds at most this share to the size.
const GROWTH: f64 = 0.08;

/// An arc adds this much to the price of a copy, where a state adds one.
const ARC_PRICE: f64 = 0.03;

/// A copy keeps its callers apart only as far as its callees are copied too. Their price counts this many times beside
/// its own.
const CALLEE_PRICE_FACTOR: f64 = 1.6;

/// A simple recursion gains only one level in each round, so without this limit the rounds might never end.
const MOST_ROUNDS: usize = 256;

/// All rounds together may look at this many times as many calls as the last one does.
const MOST_WORK: usize = 64;

/// Which copies there are, and which calls which. The first copies are the subgrammars themselves.
pub(super) struct Copies {
    /// For each copy, what it is a copy of.
    pub subgrammar: Vec<u32>,
    /// For each copy and each site of its subgrammar, the copy that is called.
    pub callees: Rows<u32>,
}

impl Copies {
    fn new(subgrammars: &Subgrammars) -> Self {
        let callees = subgrammars.sites.iter().map(|sites| sites.iter().map(|site| site.callee)).collect();
        Self { subgrammar: subgrammars.sites.ids().collect(), callees }
    }

    /// Gives these calls a new copy of their callee. They are places in `callees` that all name one copy.
    fn split(&mut self, calls: &[u32]) {
        let old = self.callees.items()[calls[0] as usize];
        self.subgrammar.push(self.subgrammar[old as usize]);
        let new = self.callees.push(self.callees[old].to_vec());
        calls.iter().for_each(|&call| self.callees.items_mut()[call as usize] = new);
    }
}

/// A call from one copy to another. Its return leads to `return_point` in the copy `owner`, and `at` is its place in
/// [`Copies::callees`].
#[derive(Clone, Copy)]
struct Call {
    callee: u32,
    return_point: u32,
    owner: u32,
    at: u32,
    flow: f64,
}

/// Plans splits greedily, in rounds, and only as far as it is asked to.
pub(super) struct SplitPlan<'a> {
    subgrammars: &'a Subgrammars,
    /// For each site, how often it is passed each time that its subgrammar is entered.
    rates: Vec<f64>,
    /// For each subgrammar, about the states of a copy.
    prices: Vec<f64>,
    /// The same with the copies of its callees that it needs in order to be of use.
    full_prices: Vec<f64>,
    /// The copies after all splits so far.
    copies: Copies,
    /// The calls that each split moves.
    splits: Rows<u32>,
    /// The price of all copies after each number of splits.
    totals: Vec<f64>,
    rounds: usize,
    work: usize,
    is_exact: bool,
}

impl<'a> SplitPlan<'a> {
    pub fn new(subgrammars: &'a Subgrammars, rates: Vec<f64>) -> Self {
        let price = |states: &[u32]| {
            let arcs: usize = states.iter().map(|&state| subgrammars.steps[state].len()).sum();
            states.len().saturating_sub(1) as f64 + ARC_PRICE * arcs as f64
        };
        let prices: Vec<f64> = subgrammars.states.iter().map(price).collect();
        let edges = subgrammars
            .sites
            .items()
            .iter()
            .zip(&rates)
            .map(|(site, rate)| (site.callee, site.caller, CALLEE_PRICE_FACTOR * rate));
        let full_prices = path_sums(&prices, edges);
        let (copies, totals) = (Copies::new(subgrammars), vec![prices.iter().sum()]);
        Self {
            subgrammars,
            rates,
            prices,
            full_prices,
            copies,
            splits: Rows::default(),
            totals,
            rounds: 0,
            work: 0,
            is_exact: false,
        }
    }

    /// The splits that are planned so far.
    pub fn len(&self) -> usize {
        self.splits.len()
    }

    pub fn price(&self, splits: usize) -> f64 {
        self.totals[splits]
    }

    /// The most splits that this price pays for.
    pub fn affordable(&mut self, price: f64) -> usize {
        while self.price(self.splits.len()) <= price && !self.is_exact && self.has_work_left() {
            self.round();
        }
        self.totals.partition_point(|&total| total <= price).saturating_sub(1)
    }

    /// Whether each copy has only one place to return to after so many splits.
    pub fn is_exact(&self, splits: usize) -> bool {
        self.is_exact && splits == self.splits.len()
    }

    pub fn copies(&self, splits: usize) -> Copies {
        let mut copies = Copies::new(self.subgrammars);
        self.splits.iter().take(splits).for_each(|calls| copies.split(calls));
        copies
    }

    fn has_work_left(&self) -> bool {
        self.rounds < MOST_ROUNDS && self.work <= MOST_WORK * self.copies.callees.items().len().max(100_000)
    }

    /// Plans the best splits of the present copies, until the price has grown by [`GROWTH`].
    fn round(&mut self) {
        let calls = self.calls();
        let mut candidates = Vec::new();
        for calls in calls.chunk_by(|a, b| a.callee == b.callee) {
            // The calls are grouped by their return point. Only where all have the same one does the caller's copy tell
            // them apart.
            let has_several_points = calls[0].return_point != calls[calls.len() - 1].return_point;
            let subgrammar = self.copies.subgrammar[calls[0].callee as usize] as usize;
            let first = candidates.len();
            candidates.extend(
                calls
                    .chunk_by(|a, b| a.return_point == b.return_point && (has_several_points || a.owner == b.owner))
                    .map(|group| {
                        let flow: f64 = group.iter().map(|call| call.flow).sum();
                        (smoothed(flow) / self.full_prices[subgrammar], self.prices[subgrammar], group)
                    }),
            );
            // The group that gains least keeps the old copy.
            let least = (first..candidates.len()).min_by(|&a, &b| candidates[a].0.total_cmp(&candidates[b].0));
            candidates.swap_remove(least.expect("a copy has a caller"));
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        (self.rounds, self.work, self.is_exact) = (self.rounds + 1, self.work + calls.len(), candidates.is_empty());
        let mut total = self.price(self.splits.len());
        let enough = total * (1.0 + GROWTH);
        for (_, price, group) in candidates {
            let split = self.splits.push(group.iter().map(|call| call.at));
            self.copies.split(&self.splits[split]);
            total += price;
            self.totals.push(total);
            if total > enough {
                break;
            }
        }
    }

    /// All calls, sorted by their callee and then by where they return to.
    fn calls(&self) -> Vec<Call> {
        let (subgrammars, Copies { subgrammar, callees }) = (self.subgrammars, &self.copies);
        let sites_of = |copy: u32| callees.range(copy).zip(subgrammars.sites.range(subgrammar[copy as usize]));
        let edges = callees
            .ids()
            .flat_map(|copy| sites_of(copy).map(move |(at, site)| (copy, callees.items()[at], self.rates[site])));
        let mut sources = vec![0.0; subgrammar.len()];
        sources[subgrammars.top() as usize] = 1.0;
        let flow = path_sums(&sources, edges);

        // A tail call from a copy with only one place to return to returns there too, so callers are taken first. For
        // each copy this is `None` until a call is seen, and `Some(None)` once there are several places.
        let mut only_return: Vec<Option<Option<(u32, u32)>>> = vec![None; subgrammar.len()];
        let by_subgrammar = Rows::group(subgrammars.sites.len(), subgrammar.iter().copied().zip(0..));
        let mut calls = Vec::with_capacity(callees.items().len());
        for tails in [false, true] {
            for &copy in by_subgrammar.items().iter().rev() {
                for (at, site) in sites_of(copy).filter(|&(_, site)| subgrammars.sites.items()[site].is_tail == tails) {
                    let inherited = only_return[copy as usize].flatten().filter(|_| tails);
                    let (return_point, owner) =
                        inherited.unwrap_or((subgrammars.sites.items()[site].return_point, copy));
                    let callee = callees.items()[at];
                    let known = only_return[callee as usize].get_or_insert(Some((return_point, owner)));
                    *known = known.filter(|&it| it == (return_point, owner));
                    calls.push(Call {
                        callee,
                        return_point,
                        owner,
                        at: at as u32,
                        flow: flow[copy as usize] * self.rates[site],
                    });
                }
            }
        }
        calls.sort_unstable_by_key(|call| (call.callee, call.return_point, call.owner, call.at));
        calls
    }
}
