//! Sets of the network's stacks as a graph-structured stack, and what the bound lets a move do to them.
//!
//! A stack is the current state of the network on top of the states that its open calls will return to. A [`Node`] is a
//! state on top of a whole set of stacks, and a set is a list of nodes. So stacks share their lower parts, as in
//! Tomita's parser. Sets are hash-consed: equal lists get one number, which lets the lazy DFA use that number as a
//! state.
//!
//! In the example of [`network`](super::network), `( x` leaves the two stacks `D C` and `C`, written from the top down.
//! They are the set R:
//!
//! ```text
//! P = { BOTTOM }            the empty stack
//! Q = { C on P }            the stack C
//! R = { C on P, D on Q }    the stacks C and D C
//! ```
//!
//! Each node also has a *context*, which is all that the bound needs to know of the stacks under it. Under a bound on
//! depth it is how much more may be pushed. So whether a move is allowed is decided at the top node alone.
//!
//! [`Stacks::read`] and [`Stacks::call`] take one move from one node. The lazy DFA applies them to whole sets, and the
//! sampler and the explicit superset to [single stacks](configuration). The explicit subset uses the same [`Contexts`].
//! That is why they all have one language.

mod configuration;
mod contexts;
mod dead_ends;
mod forget;
mod repeats;
mod sets;
mod weight;

pub(super) use configuration::Configuration;
pub(super) use contexts::{BoundTables, Contexts};
pub(super) use sets::{BOTTOM, FORGOTTEN, INCLUDE, NO_STACK, Node, StackSets};
pub(super) use weight::{Cost, Weight};

use self::dead_ends::DeadEnds;
use super::Machine;
use super::network::{Move, Network, RETURN};
use crate::automata::NEVER;
use crate::{Limits, Result};

/// The sets and contexts that one engine has made for a machine. `T` is the [`Weight`] that it keeps for each stack.
pub(super) struct Stacks<'m, T> {
    pub machine: &'m Machine,
    /// The machine's, or none for the stacks of a tagger.
    bound_tables: &'m BoundTables,
    pub sets: StackSets<T>,
    pub contexts: Contexts<'m>,
    dead_ends: Option<Box<DeadEnds>>,
}

impl<'m, T: Weight> Stacks<'m, T> {
    pub fn new(machine: &'m Machine) -> Self {
        Self::within(machine, &machine.bound_tables)
    }

    /// The stacks of a network that has the machine's words and no bound.
    pub fn unbounded(machine: &'m Machine) -> Self {
        Self::within(machine, &BoundTables::None)
    }

    fn within(machine: &'m Machine, bound_tables: &'m BoundTables) -> Self {
        Self {
            machine,
            bound_tables,
            sets: StackSets::new(machine.semiring()),
            contexts: Contexts::new(bound_tables),
            dead_ends: None,
        }
    }

    /// The same with no sets yet.
    pub fn emptied(&self) -> Self {
        Self::within(self.machine, self.bound_tables)
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + self.contexts.bytes() + self.dead_ends.as_ref().map_or(0, |it| it.bytes())
    }

    /// Makes sure that every stack leads to a sentence. Any bound but one on repeats does that anyway.
    pub fn drop_dead_ends(&mut self, limits: &Limits) {
        let counts_repeats = matches!(self.bound_tables, BoundTables::Repeats { .. });
        self.dead_ends = counts_repeats.then(|| DeadEnds::new(self.machine.network(), limits).into());
    }

    /// Fails if that has become too much work for one word, and otherwise gives the steps that it has taken.
    pub fn check_dead_ends(&mut self) -> Result<u64> {
        self.dead_ends.as_mut().map_or(Ok(0), |dead_ends| dead_ends.check())
    }

    /// The context in which a state is entered, unless it is known that the state could not return with it.
    #[inline]
    pub fn enter(&mut self, context: u32, state: u32) -> Option<u32> {
        let context = self.contexts.for_state(context, state)?;
        (self.dead_ends.is_none() || self.can_return(context, state)).then_some(context)
    }

    #[cold]
    #[inline(never)]
    fn can_return(&mut self, context: u32, state: u32) -> bool {
        let network = self.machine.network();
        self.dead_ends.as_mut().is_none_or(|it| it.can_return((state, context), network, &mut self.contexts))
    }

    /// The stack before the first word, unless the bound rules out every sentence with a word.
    pub fn first_stack(&mut self) -> Option<Node<T>> {
        self.first_stack_of(self.machine.network())
    }

    /// The same for any network that these stacks are for.
    pub fn first_stack_of(&mut self, network: &Network) -> Option<Node<T>> {
        let state = network.start;
        let context = self.contexts.of_start(state).and_then(|context| self.enter(context, state))?;
        let below = self.sets.single(Node::special(BOTTOM, 0, T::ONE));
        Some(Node { state, context, below, weight: T::ONE })
    }

    /// The set before the first word: that stack, and the empty one if the empty sentence is accepted.
    pub fn first_set(&mut self) -> u32 {
        let empty_cost = self.machine.network().empty_cost;
        let empty = (empty_cost != NEVER).then(|| Node::special(BOTTOM, 0, T::of(empty_cost)));
        let mut nodes: Vec<_> = self.first_stack().into_iter().chain(empty).collect();
        self.sets.insert(&mut nodes)
    }

    /// What becomes of the stacks of `top` after a move that reads a word, unless the bound forbids it. That is a node
    /// for the next state, or after a return an [`INCLUDE`] of all that lay below.
    #[inline]
    pub fn read(&mut self, top: Node<T>, step: &Move) -> Option<Node<T>> {
        if step.push != 0 {
            self.contexts.under_push(top.context, step.push)?;
        }
        self.after(top, step)
    }

    /// The context of a call's callee and the node that waits under it, unless the bound forbids the call. After a tail
    /// call nothing new waits, so that node is an [`INCLUDE`].
    #[inline]
    pub fn call(&mut self, top: Node<T>, call: &Move) -> Option<(u32, Node<T>)> {
        let inside = self.contexts.under_push(top.context, call.push)?;
        let context = self.enter(inside, call.symbol)?;
        let waiting = self.after(top, call)?;
        Some(match self.bound_tables {
            BoundTables::Keep { frames, exits } => {
                let pin = exits.forgets_nothing(call).then(|| exits.exit(top.state));
                (context, self.sets.keep_caller(waiting, call.push, *frames, pin))
            }
            _ => (context, waiting),
        })
    }

    /// The node that takes the place of `top` once a move is done, unless the next state could not return within the
    /// bound.
    #[inline]
    fn after(&mut self, top: Node<T>, step: &Move) -> Option<Node<T>> {
        let weight = top.weight.times(T::of(step.cost));
        Some(match step.next {
            RETURN => Node { state: INCLUDE, context: 0, below: top.below, weight },
            state => Node { state, context: self.enter(top.context, state)?, below: top.below, weight },
        })
    }

    /// The exit that a [`FORGOTTEN`] node stands for when `state` returns to it.
    pub fn exit(&self, forgotten: Node<T>, state: u32) -> u32 {
        let exits = self.bound_tables.exits().expect("only a superset forgets");
        forgotten.pinned_exit().unwrap_or_else(|| exits.exit(state))
    }

    /// A waiting node once it has been returned to. In a superset its context was the push of its call, which is now
    /// over.
    #[inline]
    pub fn as_top(&self, node: Node<T>) -> Node<T> {
        if self.bound_tables.exits().is_some() { Node { context: 0, ..node } } else { node }
    }

    /// Frees all but some sets and those under them, and gives these their new numbers.
    pub fn keep_only(&mut self, sets: &mut [u32]) {
        self.dead_ends.iter_mut().for_each(|dead_ends| dead_ends.clear());
        let old = std::mem::replace(&mut self.contexts, Contexts::new(self.bound_tables));
        self.sets.keep_only(sets, |context| self.contexts.adopt(&old, context));
    }
}
