//! Checking a network that comes from a file.
//!
//! The engines rely on what [`Network`] promises, and would panic or loop without it. So
//! [`Machine::checked`](crate::approx::Machine::checked) verifies each promise here first. A fault is a clause for the
//! message that says the file is damaged.

use super::{Move, Network, RETURN};
use crate::automata::{HIGHEST_COST, NEVER};
use crate::support::Rows;
use crate::support::graph::Components;

pub(crate) fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

impl Network {
    /// Says what is wrong, unless every number is in range and every order is kept. Words must be below `symbols`, and
    /// pushes below `pushes`.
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
                    Some(callee) => require((callee as usize) < states, "an arc calls a missing state")?,
                    None => require((step.symbol as usize) < symbols, "an arc reads a missing word")?,
                }
            }
        }
        if self.is_left_recursive() { self.check_left_recursion() } else { Ok(()) }
    }

    /// A call to a state that is not lower is allowed only within a left recursion.
    fn check_left_recursion(&self) -> Result<(), &'static str> {
        let recursion = self.left_recursion();
        for state in self.calls.ids() {
            let upward = |call: &&Move| call.symbol >= state;
            let is_in_order = self.calls[state].iter().filter(upward).eq(recursion.corners(state).filter(upward));
            require(is_in_order, "its calls are out of order")?;
            require(recursion.corners(state).all(|call| call.push == 0), "its left recursion pushes")?;
        }
        let tail_calls =
            |calls: &[Move]| Vec::from_iter(calls.iter().filter(|it| it.next == RETURN).map(|it| it.symbol));
        let tail_calls: Rows<u32> = self.calls.iter().map(tail_calls).collect();
        require(Components::new(&tail_calls).is_acyclic(&tail_calls), "a state calls itself and nothing else")
    }
}
