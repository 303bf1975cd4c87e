//! A machine's network in the form that the dense chart takes.
//!
//! In an [`Rtn`] each state belongs to one category, while a [`Network`] may call any state. So each state that is
//! called becomes a category, with its own copy of the states that follow. A tail call within one automaton becomes a
//! jump instead, since it would copy that automaton.
//!
//! It is made once for a machine, by [`ChartTables`](super::ChartTables).

use std::collections::BTreeMap;

use crate::approx::Machine;
use crate::approx::network::{Move, Network, RETURN};
use crate::parse::dense::{Arc, Rtn};

/// The copies may have this many times the network's arcs. Only a file made by other means comes near it.
const MOST_GROWTH: usize = 16;

const NONE: u32 = u32::MAX;

pub(super) struct Layout {
    pub rtn: Rtn,
    /// For each state of `rtn`, the network's state that it is a copy of.
    pub original: Vec<u32>,
    /// For each of the network's states, its latest copy that is no entry.
    copy: Vec<u32>,
}

impl Layout {
    /// `None` if the copies are too many. In a machine that `forgets`, only calls push.
    pub fn new(machine: &Machine, network: &Network, forgets: bool) -> Option<Self> {
        let automaton = network.automata();
        let is_jump = |state: u32, call: &Move| {
            call.next == RETURN && call.push == 0 && automaton[state as usize] == automaton[call.symbol as usize]
        };
        let callees = network.calls.pairs().filter(|&(state, call)| !is_jump(state, call)).map(|(_, call)| call.symbol);
        let (mut category_of, mut entries) = (vec![NONE; network.states()], Vec::new());
        for entry in [network.start].into_iter().chain(callees) {
            if category_of[entry as usize] == NONE {
                category_of[entry as usize] = entries.len() as u32;
                entries.push(entry);
            }
        }
        let (categories, words, wildcard) = (entries.len() as u32, machine.words().len(), machine.lexicon.wildcard);
        let owner = (0..categories).collect();
        let rtn = Rtn { categories, words, wildcard, owner, returns_anywhere: forgets, ..Rtn::default() };
        let mut layout = Self { rtn, original: entries, copy: vec![NONE; network.states()] };
        let most_arcs = MOST_GROWTH * (network.calls.items().len() + network.words.items().len());
        for category in 0..categories {
            // An entry may have no jumps, so it takes over the moves of all states that they lead to. The loop first
            // goes through those, each with the cost of getting there, and then through the category's other states as
            // they are made.
            let mut inlined = BTreeMap::from([(layout.original[category as usize], 0.0)]);
            let mut next_copy = layout.original.len() as u32;
            while let Some((source, (state, before))) = inlined.pop_last().map(|it| (category, it)).or_else(|| {
                next_copy += 1;
                Some((next_copy - 1, (*layout.original.get(next_copy as usize - 1)?, 0.0)))
            }) {
                for (step, callee) in network.moves(state) {
                    let (push, cost) = (step.push, before + step.cost);
                    match callee {
                        Some(callee) if is_jump(state, step) && source == category => {
                            inlined.entry(callee).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
                        }
                        Some(callee) if is_jump(state, step) => {
                            let next = layout.target(category, callee);
                            layout.rtn.jumps.push((source, Arc { symbol: 0, next, push, cost }));
                        }
                        Some(callee) => {
                            let (symbol, next) = (category_of[callee as usize], layout.target(category, step.next));
                            layout.rtn.calls.push((source, Arc { symbol, next, push, cost }));
                        }
                        None => {
                            let (next, push) = (layout.target(category, step.next), if forgets { 0 } else { push });
                            layout.rtn.reads.push((source, Arc { symbol: step.symbol, next, push, cost }));
                        }
                    }
                }
                (layout.rtn.reads.len() + layout.rtn.calls.len() + layout.rtn.jumps.len() <= most_arcs).then_some(())?;
            }
        }
        layout.rtn.reads.sort_by_key(|&(state, arc)| (state, arc.symbol));
        Some(layout)
    }

    /// The category's own copy of a state, which is made if need be.
    fn target(&mut self, category: u32, state: u32) -> u32 {
        if state == RETURN {
            return category;
        }
        if self.copy_of(state).is_none_or(|copy| self.rtn.owner[copy as usize] != category) {
            self.copy[state as usize] = self.original.len() as u32;
            self.original.push(state);
            self.rtn.owner.push(category);
        }
        self.copy[state as usize]
    }

    pub fn copy_of(&self, state: u32) -> Option<u32> {
        Some(self.copy[state as usize]).filter(|&copy| copy != NONE)
    }
}
