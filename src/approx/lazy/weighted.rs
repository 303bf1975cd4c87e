//! A lazy DFA with costs on its arcs, for searches that compare sentences as they go.
//!
//! This is weighted determinization, one arc at a time. A state is a set of stacks with their *residuals*: the part of
//! their costs that no arc has charged yet. Each sentence has one path, whose cost is the machine's in either semiring.
//! A machine with no deterministic form has infinitely many such states, but a search makes only those that it visits.
//!
//! The wildcard is a word like any other here, so a search knows when it reads garbage.

use super::Stepper;
use crate::approx::Machine;
use crate::approx::network::classes::Classes;
use crate::approx::stacks::{Cost, NO_STACK, Weight};
use crate::automata::NEVER;
use crate::automata::lazy::StateSource;
use crate::automata::table::{Entry, Table};
use crate::{Limit, Limits, Result};

/// Where a word leads, and what it costs.
#[derive(Clone, Copy)]
pub(crate) struct WordArc {
    pub next: u32,
    pub cost: f64,
}

impl Entry for WordArc {
    const NONE: Self = Self { next: NO_STACK, cost: NEVER };

    fn next(self) -> u32 {
        self.next
    }
}

/// A state of the network that some stacks have on top, with its context and their least residual. The next words
/// depend on nothing else, and many of the DFA's states have the same tops.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Top {
    place: (u32, u32),
    residual: Cost,
}

/// Every state but the dead one leads to a sentence. The cache grows until its user [frees](Self::keep_only) it,
/// which it can only do at some times. So a step fails only at twice the limit.
pub(crate) struct WeightedDfa<'m> {
    stepper: Stepper<'m, Cost>,
    classes: &'m Classes,
    arcs: Table<WordArc>,
    max_bytes: usize,
    /// For each word, its least cost so far. They are all infinite between the calls of `next_words`.
    least_costs: Vec<f64>,
}

impl<'m> WeightedDfa<'m> {
    pub fn new(machine: &'m Machine, limits: &Limits) -> Result<Self> {
        let machine = machine.without_left_recursion(limits)?;
        Ok(Self {
            stepper: Stepper::with_residuals(machine, limits),
            classes: if machine.is_weighted() { machine.classes_with_costs() } else { &machine.classes },
            arcs: Table::default(),
            max_bytes: limits.cache_bytes,
            least_costs: vec![NEVER; machine.words().len()],
        })
    }

    /// The state before the first word. It is dead if there is no sentence.
    pub fn start(&mut self) -> u32 {
        self.stepper.start()
    }

    #[inline]
    pub fn next(&mut self, state: u32, word: u32) -> Result<WordArc> {
        let class = self.classes.of[word as usize];
        if let Some(arc) = self.arcs.known().get(state, class) {
            return Ok(arc);
        }
        let set = self.stepper.read(state, word, self.max_bytes)?;
        let (next, cost) = self.stepper.stacks.sets.normalized(set);
        let arc = if set == NO_STACK { WordArc::NONE } else { WordArc { next, cost: cost.cost() } };
        self.arcs.insert(state, class, arc);
        Limit::Cache.check(self.bytes() / 2, self.max_bytes).map(|()| arc)
    }

    /// The cost of ending in a state, if a sentence can.
    pub fn final_cost(&self, state: u32) -> Option<f64> {
        self.stepper.ending(state).map(Cost::cost)
    }

    /// The tops of a state's stacks, sorted.
    pub fn tops(&self, state: u32) -> Vec<Top> {
        let sets = self.stepper.sets();
        let nodes = sets.get(state).iter().filter(|node| node.has_state());
        let mut tops = Vec::from_iter(nodes.map(|&it| Top { place: (it.state, it.context), residual: sets.total(it) }));
        tops.sort_unstable_by(|a, b| a.place.cmp(&b.place).then(a.residual.cost().total_cmp(&b.residual.cost())));
        tops.dedup_by_key(|top| top.place);
        tops
    }

    /// The words that can follow some tops, in any order. The cost of each is that of its best stack, which in the log
    /// semiring is only near that of its arc.
    pub fn next_words(&mut self, tops: &[Top]) -> Result<Vec<(u32, f64)>> {
        let (mut words, least_costs) = (Vec::new(), &mut self.least_costs);
        let found =
            self.stepper.for_each_next_word(tops.iter().map(|it| (it.place, it.residual.cost())), |word, cost| {
                let least = &mut least_costs[word as usize];
                words.extend((*least == NEVER).then_some(word));
                *least = least.min(cost);
            });
        let with_cost = |word: u32| (word, std::mem::replace(&mut least_costs[word as usize], NEVER));
        let words = words.into_iter().map(with_cost).collect();
        found.map(|()| words)
    }

    pub fn bytes(&self) -> usize {
        self.stepper.bytes() + self.arcs.bytes()
    }

    /// Frees all other states, and gives these their new numbers. Any [`Top`] that the caller holds becomes invalid.
    pub fn keep_only(&mut self, states: &mut [u32]) {
        self.arcs = Table::default();
        self.stepper.keep_only(states);
    }
}
