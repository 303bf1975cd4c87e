//! Checking a network that comes from a file.

use super::{Network, RETURN};
use crate::automata::NEVER;

/// No compiled machine comes near this, and no sum of costs below it overflows.
const HIGHEST_COST: f64 = 1e100;

pub(crate) fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

impl Network {
    /// Says what is wrong, unless every number is in range and every order is kept.
    pub fn check(&self, symbols: usize, pushes: usize) -> Result<(), &'static str> {
        let states = self.states();
        require(self.calls.len() == states && (self.start as usize) < states, "its start state is missing")?;
        require(self.empty_cost == NEVER || self.empty_cost.abs() <= HIGHEST_COST, "a cost is out of range")?;
        for state in self.words.ids() {
            require(self.words[state].is_sorted_by_key(|step| step.symbol), "its arcs are out of order")?;
            for (step, callee) in self.moves(state) {
                require(step.next == RETURN || (step.next as usize) < states, "an arc leads to a missing state")?;
                require(step.cost.abs() <= HIGHEST_COST, "a cost is out of range")?;
                require((step.push as usize) < pushes, "an arc does not fit the bound")?;
                match callee {
                    Some(callee) => require(callee < state, "its calls are out of order")?,
                    None => require((step.symbol as usize) < symbols, "an arc reads a missing word")?,
                }
            }
        }
        Ok(())
    }
}
