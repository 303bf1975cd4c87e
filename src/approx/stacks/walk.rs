//! Following one stack at a time.

use super::{BOTTOM, Entry, FORGOTTEN, INCLUDE, Stacks};
use crate::approx::network::Move;

/// Where a single run of the machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    /// With this stack.
    Stack(Entry<()>),
    /// Returning to a forgotten caller.
    Hub(u32),
    /// With an empty stack.
    End,
}

impl Stacks<'_, ()> {
    /// The position after a move, if the bound allows it. `callee` tells a call from a word.
    pub fn take(&mut self, top: Entry<()>, step: &Move, callee: Option<u32>) -> Option<Position> {
        if let Some(state) = callee {
            let (note, caller) = self.call(top, step)?;
            return Some(Position::Stack(Entry { state, note, below: self.sets.single(caller), tally: () }));
        }
        let mut left = self.read(top, step)?;
        if left.state == INCLUDE {
            left = self.sets.get(left.below)[0];
        }
        Some(match left.state {
            BOTTOM => Position::End,
            FORGOTTEN => Position::Hub(self.hub(left, top.state)),
            _ => Position::Stack(self.surfaced(left)),
        })
    }

    /// The positions that a hub leads to.
    pub fn leave(&mut self, hub: u32) -> Vec<Position> {
        let returns = self.machine.bounds.returns().expect("only a superset has hubs");
        let below = self.sets.forgotten();
        let callers =
            returns.states[hub].iter().map(|&state| Position::Stack(Entry { state, note: 0, below, tally: () }));
        let outer = returns.outer[hub].iter().map(|&outer| Position::Hub(outer));
        callers.chain(outer).chain((hub == returns.root).then_some(Position::End)).collect()
    }
}
