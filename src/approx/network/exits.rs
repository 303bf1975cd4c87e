//! Where a superset may go when it returns to a caller that it has forgotten.
//!
//! It may go on as any caller of the returning automaton would. So each automaton has an *exit*, which leads to the
//! next states of all its calls. Automata that tail-call each other share one. After a tail call the caller returns
//! too, so the callee's exit also leads to the caller's.
//!
//! The stepper, the dense chart and the explicit back end all take forgotten returns through this one table, and so
//! agree on the superset's language.

use super::{Move, Network, RETURN, heights};
use crate::support::Rows;
use crate::support::graph::Components;

/// The exits of a network's automata.
#[derive(Debug)]
pub(crate) struct Exits {
    /// For each state, the exit of its automaton.
    exit_of: Vec<u32>,
    /// For each exit, the states where its callers go on.
    pub states: Rows<u32>,
    /// For each exit, the exits of those that tail-call it, which all have lower numbers.
    pub outer: Rows<u32>,
    /// The exit of the start, where the sentence may end.
    pub root: u32,
    /// For each state, whether it pushes nothing before it returns.
    never_pushes: Vec<bool>,
}

impl Exits {
    pub fn new(network: &Network) -> Self {
        let never_pushes: Vec<bool> =
            heights::greatest(network, |step| step.push).into_iter().map(|height| height == 0).collect();
        let automaton = network.automata();
        let calls = network.calls.pairs().filter(|(_, call)| !forgets_nothing(&never_pushes, call));
        let tail_callers = calls.clone().filter(|(_, call)| call.next == RETURN);
        let tail_callers =
            tail_callers.map(|(state, call)| (automaton[call.symbol as usize], automaton[state as usize]));
        let components = Components::new(&Rows::group(network.states(), tail_callers.clone()));
        let exit_of: Vec<u32> = automaton.iter().map(|&automaton| components.of[automaton as usize]).collect();

        let distinct = |mut pairs: Vec<(u32, u32)>| {
            pairs.sort_unstable();
            pairs.dedup();
            Rows::group(components.members.len(), pairs.into_iter())
        };
        let sites =
            calls.filter(|(_, call)| call.next != RETURN).map(|(_, call)| (exit_of[call.symbol as usize], call.next));
        let outer =
            tail_callers.map(|(callee, caller)| (components.of[callee as usize], components.of[caller as usize]));
        Self {
            states: distinct(sites.collect()),
            outer: distinct(outer.filter(|(inner, outer)| inner != outer).collect()),
            root: exit_of[network.start as usize],
            exit_of,
            never_pushes,
        }
    }

    pub fn exit(&self, state: u32) -> u32 {
        self.exit_of[state as usize]
    }

    /// Whether nothing is pushed until this call returns. Its caller is then never forgotten, and needs no place in an
    /// exit.
    pub fn forgets_nothing(&self, call: &Move) -> bool {
        forgets_nothing(&self.never_pushes, call)
    }

    /// Whether the state pushes nothing before it returns.
    pub fn never_pushes(&self, state: u32) -> bool {
        self.never_pushes[state as usize]
    }
}

fn forgets_nothing(never_pushes: &[bool], call: &Move) -> bool {
    call.push == 0 && never_pushes[call.symbol as usize]
}
