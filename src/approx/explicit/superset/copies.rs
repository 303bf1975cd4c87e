//! Copies of the subgrammars, and which calls which.
//!
//! A copy returns to all who call it, so more copies make a tighter superset. A *split* makes a new copy, and gives it
//! some of the calls of an old one. The machine after a split accepts nothing that it did not accept before.

use super::ARCS_PER_STATE;
use super::subgrammars::Subgrammars;
use crate::support::Rows;

/// A site in one copy of its subgrammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Call {
    pub caller: u32,
    pub site: u32,
}

/// The first copies are the subgrammars themselves.
#[derive(Clone)]
pub(super) struct Copies<'a> {
    pub subgrammars: &'a Subgrammars,
    /// For each copy, what it is a copy of.
    pub original: Vec<u32>,
    /// For each copy and each site of its subgrammar, the copy that is called.
    callees: Rows<u32>,
    /// For each subgrammar, the *price* of a copy, which is a guess at its size in states.
    pub prices: Vec<f64>,
    /// The price of all copies.
    pub price: f64,
}

impl<'a> Copies<'a> {
    pub fn new(subgrammars: &'a Subgrammars) -> Self {
        let price = |states: &[u32]| {
            let arcs: usize = states.iter().map(|&state| subgrammars.steps[state].len()).sum();
            states.len() as f64 + arcs as f64 / ARCS_PER_STATE as f64
        };
        let prices: Vec<f64> = subgrammars.states.iter().map(price).collect();
        let (original, callees) = (subgrammars.sites.ids().collect(), subgrammars.sites.map(|site| site.callee));
        Self { subgrammars, original, callees, price: prices.iter().sum(), prices }
    }

    /// The calls that a copy makes.
    pub fn calls(&self, caller: u32) -> impl Iterator<Item = Call> + Clone {
        self.subgrammars.sites.range(self.original[caller as usize]).map(move |site| Call { caller, site: site as u32 })
    }

    pub fn callee(&self, call: Call) -> u32 {
        self.callees.items()[self.place(call)]
    }

    /// Gives a new copy to some of the calls of the copy `old`, and returns its number.
    pub fn split(&mut self, old: u32, calls: impl Iterator<Item = Call>) -> u32 {
        let original = self.original[old as usize];
        self.original.push(original);
        self.price += self.prices[original as usize];
        let new = self.callees.push(self.callees[old].to_vec());
        for call in calls {
            let place = self.place(call);
            self.callees.items_mut()[place] = new;
        }
        new
    }

    fn place(&self, Call { caller, site }: Call) -> usize {
        let first_site = self.subgrammars.sites.range(self.original[caller as usize]).start;
        self.callees.range(caller).start + site as usize - first_site
    }
}
