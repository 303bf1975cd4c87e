//! Taking a whole set of stacks over one word: the subset construction, one transition at a time.
//!
//! [`Stepper::read`] works in three phases, which match the steps of Earley's algorithm.
//!
//! 1. It [expands](Stepper::expand) the top node of each stack. A move that reads the word gives a stack for the next
//!    set. A call whose callee can begin with the word goes to the [`Agenda`], unless it only reads the word and returns.
//! 2. It takes the callees from the agenda. The callers that give one the same context become one set, and the callee
//!    is expanded on top of that set like any other node.
//! 3. [`Stepper::finish_word`] carries out the returns, which uncover the nodes below, and stores the result as a set.
//!
//! No state returns before it has read a word, so the phases need not be repeated. The network must have no left
//! recursion.
//!
//! The stepper is the [`StateSource`] of the lazy DFA. Costs and the search for a lost sentence call it directly.

use std::collections::BTreeMap;

use super::agenda::Agenda;
use crate::approx::Machine;
use crate::approx::network::classes::FirstWords;
use crate::approx::network::{Network, RETURN};
use crate::approx::stacks::{BOTTOM, FORGOTTEN, INCLUDE, Node, StackSets, Stacks, Weight};
use crate::automata::lazy::StateSource;
use crate::{Limit, Limits, Result};

/// The set under a callee copies at most this many nodes from the sets that it includes, and fewer in a small cache.
/// See [`StackSets::union`](crate::approx::stacks::StackSets::union).
const MOST_COPIED: usize = 1 << 10;
const CACHE_BYTES_PER_COPY: usize = 1 << 17;

/// In place of a word or its class. The set after it has all the stacks that some word leads to.
pub(crate) const ANY_WORD: u32 = u32::MAX;

/// Owns the sets of stacks. Its other tables are empty between words, and kept for their memory.
pub(in crate::approx) struct Stepper<'m, T> {
    pub(super) stacks: Stacks<'m, T>,
    network: &'m Network,
    first_words: &'m FirstWords,
    /// The word whose moves read any word.
    wildcard: Option<u32>,
    /// Whether the set under each callee is [normalized](StackSets::normalized).
    normalizes: bool,
    agenda: Agenda<T>,
    /// The stacks after the word, with their returns still to be carried out.
    next: Vec<Node<T>>,
    /// The exits through which some stack has returned to a forgotten caller.
    reached_exits: BTreeMap<u32, T>,
    /// The sets that some stack has returned to.
    returned_to: BTreeMap<u32, T>,
    scratch: Vec<Node<T>>,
    /// The nodes and calls that it has handled, as a measure of time.
    pub steps: u64,
}

impl<'m, T: Weight> Stepper<'m, T> {
    pub fn new(machine: &'m Machine) -> Self {
        Self {
            stacks: Stacks::new(machine),
            network: machine.network(),
            first_words: machine.first_words(),
            wildcard: machine.lexicon.wildcard,
            normalizes: false,
            agenda: Agenda::new(),
            next: Vec::new(),
            reached_exits: BTreeMap::new(),
            returned_to: BTreeMap::new(),
            scratch: Vec::new(),
            steps: 0,
        }
    }

    /// One whose every set but the empty one leads to a sentence.
    pub fn without_dead_ends(machine: &'m Machine, limits: &Limits) -> Self {
        let mut stepper = Self::new(machine);
        stepper.stacks.drop_dead_ends(limits);
        stepper
    }

    /// The same, and the wildcard is a word like any other.
    pub fn for_listing(machine: &'m Machine, limits: &Limits) -> Self {
        Self { wildcard: None, ..Self::without_dead_ends(machine, limits) }
    }

    /// The same, and sets that differ only in what their words have cost so far have the same sets below them.
    pub fn with_residuals(machine: &'m Machine, limits: &Limits) -> Self {
        Self { normalizes: machine.is_weighted(), ..Self::for_listing(machine, limits) }
    }

    pub fn sets(&self) -> &StackSets<T> {
        &self.stacks.sets
    }

    /// The weight of the empty stack, if the set has it.
    pub fn ending(&self, set: u32) -> Option<T> {
        self.stacks.sets.specials(set).find(|node| node.state == BOTTOM).map(|node| node.weight)
    }

    /// The set after this word. Fails if this one word needs half of `max_bytes`.
    pub fn read(&mut self, set: u32, word: u32, max_bytes: usize) -> Result<u32> {
        let class = if word == ANY_WORD { ANY_WORD } else { self.stacks.machine.lexicon.class(word) };
        let before = self.stacks.bytes();
        // First the tops of the stacks.
        for at in 0..self.stacks.sets.get(set).len() {
            let top = self.stacks.sets.get(set)[at];
            if top.has_state() {
                self.expand(top, word, class);
                self.check_memory(at, before, max_bytes)?;
            }
        }
        // Then the callees. Truncating a stack has to see every caller, so a superset leaves no set included.
        let most_copied = if self.stacks.machine.bound_tables.exits().is_some() {
            usize::MAX
        } else {
            MOST_COPIED.min(max_bytes / CACHE_BYTES_PER_COPY)
        };
        let mut expanded = 0;
        while let Some((state, context)) = self.agenda.pop(&mut self.scratch) {
            let (mut below, mut weight) = self.stacks.sets.union(&mut self.scratch, most_copied);
            self.steps += self.scratch.len() as u64;
            if self.stacks.machine.bound_tables.exits().is_some_and(|exits| !exits.never_pushes(state)) {
                below = self.stacks.sets.subsume_by_forgotten(below);
            }
            if self.normalizes {
                let (normalized, total) = self.stacks.sets.normalized(below);
                (below, weight) = (normalized, weight.times(total));
            }
            self.expand(Node { state, context, below, weight }, word, class);
            expanded += 1;
            self.check_memory(expanded, before, max_bytes)?;
        }
        let next = self.finish_word();
        self.steps += self.stacks.check_dead_ends()?;
        Ok(next)
    }

    /// At every 64th `count`, fails if this word has taken half the cache since the sets had the size `before`.
    #[inline]
    fn check_memory(&mut self, count: usize, before: usize, max_bytes: usize) -> Result<()> {
        if count % 64 != 63 {
            return Ok(());
        }
        let used = self.stacks.bytes() - before + self.agenda.bytes() + size_of_val(&self.next[..]);
        Limit::Cache.check(2 * used, max_bytes).inspect_err(|_| {
            self.agenda = Agenda::new();
            self.next = Vec::new();
            self.reached_exits.clear();
        })
    }

    /// Takes the moves of `top` that read the word, and those that call a state which may.
    #[inline]
    fn expand(&mut self, top: Node<T>, word: u32, class: u32) {
        let (network, wildcard) = (self.network, self.wildcard);
        self.steps += 1;
        if word == ANY_WORD {
            return self.expand_for_any_word(top);
        }
        for step in network.matching(top.state, word, wildcard) {
            if let Some(node) = self.stacks.read(top, step) {
                self.arrive(node, top.state);
            }
        }
        for at in self.first_words.select(Some(class), network.calls.range(top.state)) {
            let call = &network.calls.items()[at];
            self.steps += 1;
            let Some((context, caller)) = self.stacks.call(top, call) else { continue };
            // Most callees only read the word and return. Those skip the agenda, since no set need be stored under
            // them.
            if !network.calls[call.symbol].is_empty()
                || network.matching(call.symbol, word, wildcard).any(|step| step.next != RETURN || step.push != 0)
            {
                self.agenda.add(call.symbol, context, caller);
                continue;
            }
            for step in network.matching(call.symbol, word, wildcard) {
                self.arrive(caller.scaled(T::of(step.cost)), call.symbol);
            }
        }
    }

    /// Takes all moves of `top`.
    #[cold]
    fn expand_for_any_word(&mut self, top: Node<T>) {
        let network = self.network;
        // Most words of a state lead to the same place as the one before.
        for same in network.words[top.state].chunk_by(|a, b| (a.next, a.push, a.cost) == (b.next, b.push, b.cost)) {
            self.stacks.read(top, &same[0]).into_iter().for_each(|node| self.arrive(node, top.state));
        }
        for call in &network.calls[top.state] {
            self.steps += 1;
            self.stacks
                .call(top, call)
                .into_iter()
                .for_each(|(context, caller)| self.agenda.add(call.symbol, context, caller));
        }
    }

    /// Records what is left of some stacks after `state` has read the word. If they return to a forgotten caller, its
    /// exit is recorded now, while it is still known which state returns.
    #[inline]
    fn arrive(&mut self, node: Node<T>, state: u32) {
        if self.stacks.machine.bound_tables.exits().is_none() {
            return self.next.push(node);
        }
        let mut reach_exit = |forgotten: Node<T>| {
            let exit = self.stacks.exit(forgotten, state);
            add(&mut self.reached_exits, exit, forgotten.weight, self.stacks.machine);
        };
        match node.state {
            FORGOTTEN => return reach_exit(node),
            INCLUDE => {
                let forgotten = self.stacks.sets.specials(node.below).filter(|it| it.state == FORGOTTEN);
                forgotten.for_each(|forgotten| reach_exit(forgotten.scaled(node.weight)));
            }
            _ => {}
        }
        self.next.push(node);
    }

    /// Carries out the returns in `next`, and gives the number of the resulting set.
    fn finish_word(&mut self) -> u32 {
        let machine = self.stacks.machine;
        self.stacks.sets.merge(&mut self.next);
        self.scratch.clear();
        let mut put_on_top = |node: Node<T>, returned_to: &mut BTreeMap<u32, T>| match node.state {
            INCLUDE => add(returned_to, node.below, node.weight, machine),
            FORGOTTEN => {}
            _ => self.scratch.push(self.stacks.as_top(node)),
        };
        self.next.drain(..).for_each(|node| put_on_top(node, &mut self.returned_to));
        // A set includes only lower ones, so each is opened once.
        while let Some((set, weight)) = self.returned_to.pop_last() {
            self.stacks.sets.get(set).iter().for_each(|node| put_on_top(node.scaled(weight), &mut self.returned_to));
        }
        // An exit leads to every caller, each again on a forgotten one. It leads only to lower exits, so each is taken
        // once.
        if let Some(exits) = machine.bound_tables.exits().filter(|_| !self.reached_exits.is_empty()) {
            let below = self.stacks.sets.forgotten();
            while let Some((exit, weight)) = self.reached_exits.pop_last() {
                self.scratch.extend(exits.states[exit].iter().map(|&state| Node { state, context: 0, below, weight }));
                self.scratch.extend((exit == exits.root).then_some(Node::special(BOTTOM, 0, weight)));
                exits.outer[exit].iter().for_each(|&outer| add(&mut self.reached_exits, outer, weight, machine));
            }
        }
        self.steps += self.scratch.len() as u64;
        self.stacks.sets.insert(&mut self.scratch)
    }
}

/// Adds a weight to the sum under a key.
fn add<T: Weight>(sums: &mut BTreeMap<u32, T>, key: u32, weight: T, machine: &Machine) {
    sums.entry(key).and_modify(|sum| *sum = sum.plus(weight, machine.semiring())).or_insert(weight);
}

impl<T: Weight> StateSource for Stepper<'_, T> {
    fn start(&mut self) -> u32 {
        self.stacks.first_set()
    }

    fn step(&mut self, state: u32, class: u32, max_bytes: usize) -> Result<u32> {
        let word = if class == ANY_WORD { ANY_WORD } else { self.stacks.machine.classes.representative(class) };
        self.read(state, word, max_bytes)
    }

    fn accepts(&self, state: u32) -> bool {
        self.ending(state).is_some()
    }

    fn bytes(&self) -> usize {
        self.stacks.bytes()
    }

    fn keep_only(&mut self, states: &mut [u32]) {
        self.stacks.keep_only(states);
    }
}
