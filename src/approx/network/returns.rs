//! Where a superset may go when it returns to a caller that it has forgotten.

use super::{Move, Network, RETURN, needs};
use crate::support::Rows;
use crate::support::graph::Components;

/// The callers of each automaton, gathered in *hubs*. Automata that tail-call each other share one.
#[derive(Debug)]
pub(crate) struct Returns {
    hub_of: Vec<u32>,
    /// For each hub, the states where its callers go on.
    pub states: Rows<u32>,
    /// For each hub, the hubs of those that tail-call it, which all have lower numbers.
    pub outer: Rows<u32>,
    /// The hub of the start, where the sentence may end.
    pub root: u32,
    /// For each state, whether it pushes nothing before it returns.
    level: Vec<bool>,
}

impl Returns {
    pub fn new(network: &Network) -> Self {
        let level: Vec<bool> = needs::most(network, |step| step.push).into_iter().map(|need| need == 0).collect();
        let automaton = network.automata();
        let calls = network.calls.pairs().filter(|(_, call)| !is_sheltered(&level, call));
        let tail_callers = calls.clone().filter(|(_, call)| call.next == RETURN);
        let tail_callers =
            tail_callers.map(|(state, call)| (automaton[call.symbol as usize], automaton[state as usize]));
        let hubs = Components::new(&Rows::group(network.states(), tail_callers.clone()));
        let hub_of: Vec<u32> = automaton.iter().map(|&automaton| hubs.of[automaton as usize]).collect();

        let distinct = |mut pairs: Vec<(u32, u32)>| {
            pairs.sort_unstable();
            pairs.dedup();
            Rows::group(hubs.members.len(), pairs.into_iter())
        };
        let sites =
            calls.filter(|(_, call)| call.next != RETURN).map(|(_, call)| (hub_of[call.symbol as usize], call.next));
        let outer = tail_callers.map(|(callee, caller)| (hubs.of[callee as usize], hubs.of[caller as usize]));
        Self {
            states: distinct(sites.collect()),
            outer: distinct(outer.filter(|(inner, outer)| inner != outer).collect()),
            root: hub_of[network.start as usize],
            hub_of,
            level,
        }
    }

    pub fn hub(&self, state: u32) -> u32 {
        self.hub_of[state as usize]
    }

    /// Whether nothing is forgotten until this call returns, so that it needs no place in a hub.
    pub fn is_sheltered(&self, call: &Move) -> bool {
        is_sheltered(&self.level, call)
    }

    /// Whether the state pushes nothing before it returns.
    pub fn is_level(&self, state: u32) -> bool {
        self.level[state as usize]
    }
}

fn is_sheltered(level: &[bool], call: &Move) -> bool {
    call.push == 0 && level[call.symbol as usize]
}
