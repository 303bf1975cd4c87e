//! Choosing the splits that remove the most errors for their price.
//!
//! A *sweep* goes through the subgrammars from the top down. It gives a [group](super::places) of calls a copy of their
//! own, if their [flow](super::rates) for its price passes a threshold. The calls of that copy are looked at later in the
//! same sweep. The threshold falls from one sweep to the next.

use super::copies::{Call, Copies};
use super::places::{Incoming, SharedPlaces, groups, places, shared_places};
use super::rates::Rates;

/// A split is worth its flow to this power, divided by its price. So many cheap splits go before a large one.
const FLOW_POWER: f64 = 0.6;

/// A recursion gains one level in each sweep, so without this limit they might never end.
const MOST_SWEEPS: usize = 32;

/// A sweep that runs out of budget leaves copies without their callees, which is a waste. So each sweep's threshold is
/// meant to spend only one part in so many of what is left.
const CAUTION: f64 = 3.0;

/// A split that a sweep has not made.
struct Candidate {
    worth: f64,
    full_price: f64,
}

/// Makes the best splits until the price of the copies is near `aim`. It may pass that, but not `most`.
pub(super) fn split(copies: &mut Copies<'_>, rates: &Rates, aim: f64, most: f64) {
    let near_aim = aim - (aim - copies.price) / CAUTION.powi(2);
    let (mut sweeper, mut threshold) = (Sweeper::new(rates, copies, most), f64::INFINITY);
    for _ in 0..MOST_SWEEPS {
        let mut candidates = sweeper.sweep(threshold);
        let mut price = sweeper.copies.price;
        if price >= near_aim || candidates.is_empty() {
            break;
        }
        candidates.sort_unstable_by(|a, b| b.worth.total_cmp(&a.worth));
        for candidate in candidates {
            (threshold, price) = (candidate.worth, price + CAUTION * candidate.full_price);
            if price >= aim {
                break;
            }
        }
    }
}

/// The copies while they are being split.
struct Sweeper<'s, 'a> {
    rates: &'s Rates,
    copies: &'s mut Copies<'a>,
    most: f64,
    /// For each subgrammar, its copies.
    copies_of: Vec<Vec<u32>>,
    /// For each copy, the flow of all calls into it.
    flows: Vec<f64>,
    /// For each copy, the places that its calls are known to share.
    shared: Vec<SharedPlaces>,
}

impl<'s, 'a> Sweeper<'s, 'a> {
    fn new(rates: &'s Rates, copies: &'s mut Copies<'a>, most: f64) -> Self {
        let (count, mut copies_of) = (copies.original.len(), vec![Vec::new(); copies.prices.len()]);
        (0..).zip(&copies.original).for_each(|(copy, &original)| copies_of[original as usize].push(copy));
        Self { rates, flows: rates.flows(copies), copies, most, copies_of, shared: vec![[None; 2]; count] }
    }

    /// Makes the splits that are worth the threshold, and returns the others.
    fn sweep(&mut self, threshold: f64) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for &subgrammar in &self.rates.order {
            for calls in self.incoming(subgrammar).chunk_by(|a, b| a.callee == b.callee) {
                self.split_copy(subgrammar, calls, threshold, &mut candidates);
            }
        }
        candidates
    }

    /// Takes groups of calls from one copy, those with the most flow first.
    fn split_copy(&mut self, subgrammar: u32, calls: &[Incoming], threshold: f64, candidates: &mut Vec<Candidate>) {
        let (price, full_price) =
            (self.copies.prices[subgrammar as usize], self.rates.full_prices[subgrammar as usize]);
        let (old, mut shared) = (calls[0].callee, shared_places(calls.iter()));
        let (mut stays, mut staying) = (vec![true; calls.len()], calls.len());
        for mut group in if shared == [None; 2] { groups(calls) } else { Vec::new() } {
            // A call goes with the first of its two groups that is taken.
            group.retain(|&at| stays[at]);
            if shared != [None; 2] || group.len() == staying || self.copies.price + price > self.most {
                break;
            }
            let flow: f64 = group.iter().map(|&at| calls[at].flow).sum();
            let worth = flow.powf(FLOW_POWER) / full_price;
            if group.is_empty() || worth < threshold {
                candidates.extend((!group.is_empty()).then_some(Candidate { worth, full_price }));
                continue;
            }
            let new = self.copies.split(old, group.iter().map(|&at| calls[at].call));
            self.copies_of[subgrammar as usize].push(new);
            self.flows.push(flow);
            self.shared.push(shared_places(group.iter().map(|&at| &calls[at])));
            group.iter().for_each(|&at| stays[at] = false);
            staying -= group.len();
            shared = shared_places(calls.iter().zip(&stays).filter(|(_, stays)| **stays).map(|(call, _)| call));
        }
        self.flows[old as usize] = calls.iter().zip(stays).filter(|&(_, stays)| stays).map(|(call, _)| call.flow).sum();
        self.shared[old as usize] = shared;
    }

    /// The calls into the copies of a subgrammar, sorted by their callee.
    fn incoming(&self, subgrammar: u32) -> Vec<Incoming> {
        let mut calls = Vec::new();
        for &number in &self.rates.callers[subgrammar] {
            let site = self.copies.subgrammars.sites.items()[number as usize];
            calls.extend(self.copies_of[site.caller as usize].iter().map(|&copy| {
                let (call, rate) = (Call { caller: copy, site: number }, self.rates.of_sites[number as usize]);
                let places = places(call, site, self.shared[copy as usize]);
                Incoming { call, callee: self.copies.callee(call), places, flow: self.flows[copy as usize] * rate }
            }));
        }
        calls.sort_by_key(|it| it.callee);
        calls
    }
}
