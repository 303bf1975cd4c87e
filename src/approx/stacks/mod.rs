//! Sets of stacks as a shared graph, and what the bounds let a move do to them.
//!
//! Both back ends and the sampler take their moves through here, so they have one language.

mod configuration;
mod contexts;
mod forget;
mod repeats;
mod sets;
mod weight;

pub(super) use configuration::Configuration;
pub(super) use contexts::{BoundTables, Contexts};
pub(super) use sets::{BOTTOM, FORGOTTEN, INCLUDE, NO_STACK, Node, StackSets};
pub(super) use weight::{Cost, Weight};

use super::Machine;
use super::network::{Move, RETURN};
use crate::automata::NEVER;

/// The stacks of one run of a machine.
pub(super) struct Stacks<'m, T> {
    pub machine: &'m Machine,
    pub sets: StackSets<T>,
    pub contexts: Contexts<'m>,
}

impl<'m, T: Weight> Stacks<'m, T> {
    pub fn new(machine: &'m Machine) -> Self {
        Self { machine, sets: StackSets::new(machine.semiring()), contexts: Contexts::new(&machine.bound_tables) }
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + self.contexts.bytes()
    }

    /// The stack before the first word, unless the bound rules out every sentence with a word.
    pub fn first_stack(&mut self) -> Option<Node<T>> {
        let state = self.machine.network().start;
        let context = self.contexts.of_start(state)?;
        let below = self.sets.single(Node::special(BOTTOM, 0, T::ONE));
        Some(Node { state, context, below, weight: T::ONE })
    }

    /// That, and the empty stack if the empty sentence is accepted.
    pub fn first_set(&mut self) -> u32 {
        let empty_cost = self.machine.network().empty_cost;
        let empty = (empty_cost != NEVER).then(|| Node::special(BOTTOM, 0, T::of(empty_cost)));
        let mut nodes: Vec<_> = self.first_stack().into_iter().chain(empty).collect();
        self.sets.insert(&mut nodes)
    }

    /// What is left of the stacks under `top` after a move that reads a word: an entry for the next
    /// state, or one that includes all that lay below.
    #[inline]
    pub fn read(&mut self, top: Node<T>, step: &Move) -> Option<Node<T>> {
        if step.push != 0 {
            self.contexts.under_push(top.context, step.push)?;
        }
        self.after(top, step)
    }

    /// The note for the callee of this call, and what lies below the callee.
    #[inline]
    pub fn call(&mut self, top: Node<T>, call: &Move) -> Option<(u32, Node<T>)> {
        let inside = self.contexts.under_push(top.context, call.push)?;
        let context = self.contexts.for_state(inside, call.symbol)?;
        let waiting = self.after(top, call)?;
        Some(match &self.machine.bound_tables {
            BoundTables::Keep { frames, exits } => {
                let pin = exits.forgets_nothing(call).then(|| exits.exit(top.state));
                (context, self.sets.keep_caller(waiting, call.push, *frames, pin))
            }
            _ => (context, waiting),
        })
    }

    #[inline]
    fn after(&mut self, top: Node<T>, step: &Move) -> Option<Node<T>> {
        let weight = top.weight.times(T::of(step.cost));
        Some(match step.next {
            RETURN => Node { state: INCLUDE, context: 0, below: top.below, weight },
            state => Node { state, context: self.contexts.for_state(top.context, state)?, below: top.below, weight },
        })
    }

    /// The hub that a [`FORGOTTEN`] entry stands for when `state` returns to it.
    pub fn exit(&self, forgotten: Node<T>, state: u32) -> u32 {
        let exits = self.machine.bound_tables.exits().expect("only a superset forgets");
        forgotten.pinned_exit().unwrap_or_else(|| exits.exit(state))
    }

    /// An entry as the top of its stacks. In a superset its note was its push, which is now past.
    #[inline]
    pub fn as_top(&self, node: Node<T>) -> Node<T> {
        if self.machine.bound_tables.exits().is_some() { Node { context: 0, ..node } } else { node }
    }

    /// Forgets all but one set, and returns its new number.
    pub fn keep_only(&mut self, set: u32) -> u32 {
        let old = std::mem::replace(&mut self.contexts, Contexts::new(&self.machine.bound_tables));
        self.sets.keep_only(set, |context| self.contexts.adopt(&old, context))
    }
}
