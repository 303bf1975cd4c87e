//! Sets of stacks as a shared graph, and what the bounds let a move do to them.
//!
//! Both back ends and the sampler take their moves through here, so they have one language.

mod bounds;
mod forget;
mod repeats;
mod sets;
mod tally;
mod walk;

pub(super) use bounds::{Bounds, Notes};
pub(super) use sets::{BOTTOM, Entry, FORGOTTEN, INCLUDE, NO_STACK, StackSets};
pub(super) use tally::{Cost, Tally};
pub(super) use walk::Position;

use super::Machine;
use super::network::{Move, RETURN};
use crate::automata::NEVER;

/// The stacks of one run of a machine.
pub(super) struct Stacks<'m, T> {
    pub machine: &'m Machine,
    pub sets: StackSets<T>,
    pub notes: Notes<'m>,
}

impl<'m, T: Tally> Stacks<'m, T> {
    pub fn new(machine: &'m Machine) -> Self {
        Self { machine, sets: StackSets::new(machine.semiring()), notes: Notes::new(&machine.bounds) }
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + self.notes.bytes()
    }

    /// The stack before the first word, unless the bound rules out every sentence with a word.
    pub fn first_stack(&mut self) -> Option<Entry<T>> {
        let state = self.machine.network().start;
        let note = self.notes.first(state)?;
        let below = self.sets.single(Entry::special(BOTTOM, 0, T::FREE));
        Some(Entry { state, note, below, tally: T::FREE })
    }

    /// That, and the empty stack if the empty sentence is accepted.
    pub fn first_set(&mut self) -> u32 {
        let empty_cost = self.machine.network().empty_cost;
        let empty = (empty_cost != NEVER).then(|| Entry::special(BOTTOM, 0, T::of(empty_cost)));
        let mut entries: Vec<_> = self.first_stack().into_iter().chain(empty).collect();
        self.sets.insert(&mut entries)
    }

    /// What is left of the stacks under `top` after a move that reads a word: an entry for the next
    /// state, or one that includes all that lay below.
    #[inline]
    pub fn read(&mut self, top: Entry<T>, step: &Move) -> Option<Entry<T>> {
        if step.push != 0 {
            self.notes.inside(top.note, step.push)?;
        }
        self.after(top, step)
    }

    /// The note for the callee of this call, and what lies below the callee.
    #[inline]
    pub fn call(&mut self, top: Entry<T>, call: &Move) -> Option<(u32, Entry<T>)> {
        let inside = self.notes.inside(top.note, call.push)?;
        let note = self.notes.at(inside, call.symbol)?;
        let waiting = self.after(top, call)?;
        Some(match &self.machine.bounds {
            Bounds::Keep { frames, returns } => {
                let pin = returns.is_sheltered(call).then(|| returns.hub(top.state));
                (note, self.sets.remember(waiting, call.push, *frames, pin))
            }
            _ => (note, waiting),
        })
    }

    #[inline]
    fn after(&mut self, top: Entry<T>, step: &Move) -> Option<Entry<T>> {
        let tally = top.tally.times(T::of(step.cost));
        Some(match step.next {
            RETURN => Entry { state: INCLUDE, note: 0, below: top.below, tally },
            state => Entry { state, note: self.notes.at(top.note, state)?, below: top.below, tally },
        })
    }

    /// The hub that a [`FORGOTTEN`] entry stands for when `state` returns to it.
    pub fn hub(&self, forgotten: Entry<T>, state: u32) -> u32 {
        let returns = self.machine.bounds.returns().expect("only a superset forgets");
        forgotten.pinned_hub().unwrap_or_else(|| returns.hub(state))
    }

    /// An entry as the top of its stacks. In a superset its note was its push, which is now past.
    #[inline]
    pub fn surfaced(&self, entry: Entry<T>) -> Entry<T> {
        if self.machine.bounds.returns().is_some() { Entry { note: 0, ..entry } } else { entry }
    }

    /// Forgets all but one set, and returns its new number.
    pub fn keep_only(&mut self, set: u32) -> u32 {
        let old = std::mem::replace(&mut self.notes, Notes::new(&self.machine.bounds));
        self.sets.keep_only(set, |note| self.notes.adopt(&old, note))
    }
}
