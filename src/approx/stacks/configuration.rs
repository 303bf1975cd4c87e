//! Following one stack at a time.
//!
//! The sampler, the bimachine and the explicit superset need single runs of the machine, and not sets. They use the same nodes and
//! moves as the lazy DFA, with every set under a node holding just one stack.

use super::{BOTTOM, FORGOTTEN, INCLUDE, Node, Stacks};
use crate::approx::network::Move;

/// Where a single run of the machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Configuration {
    /// It has this stack.
    Stack(Node<()>),
    /// It is returning to a forgotten caller, through this exit.
    Exit(u32),
    /// Its stack is empty, so the sentence is complete.
    End,
}

impl Stacks<'_, ()> {
    /// The configuration after a move, if the bound allows it. `callee` tells a call from a word.
    pub fn take(&mut self, top: Node<()>, step: &Move, callee: Option<u32>) -> Option<Configuration> {
        if let Some(state) = callee {
            let (context, caller) = self.call(top, step)?;
            return Some(Configuration::Stack(Node { state, context, below: self.sets.single(caller), weight: () }));
        }
        let mut left = self.read(top, step)?;
        if left.state == INCLUDE {
            left = self.sets.get(left.below)[0];
        }
        Some(match left.state {
            BOTTOM => Configuration::End,
            FORGOTTEN => Configuration::Exit(self.exit(left, top.state)),
            _ => Configuration::Stack(self.as_top(left)),
        })
    }

    /// The configurations that an exit leads to.
    pub fn leave(&mut self, exit: u32) -> Vec<Configuration> {
        let exits = self.bound_tables.exits().expect("only a superset has exits");
        let below = self.sets.forgotten();
        let callers =
            exits.states[exit].iter().map(|&state| Configuration::Stack(Node { state, context: 0, below, weight: () }));
        let outer = exits.outer[exit].iter().map(|&outer| Configuration::Exit(outer));
        callers.chain(outer).chain((exit == exits.root).then_some(Configuration::End)).collect()
    }
}
