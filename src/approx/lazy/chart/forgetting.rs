//! A superset's forgetting in the dense chart.
//!
//! A caller is forgotten once its own push and those above it add up to more than the frames that are kept. A forgotten
//! caller allows all that a remembered one does, so only the derivation that forgets most matters.
//!
//! So each item keeps the greatest [height](super::lanes) of its derivations, and each prediction has as its context
//! the largest push that counts against its nearest caller. Where the two together pass the bound, a return also goes
//! through the category's [exit](crate::approx::network::exits).

use std::collections::BTreeSet;

use super::lanes::{GreatestHeights, Heights, narrow};
use super::layout::Layout;
use crate::approx::network::exits::Exits;
use crate::parse::dense::{Arc, Lanes, StackBound, across_lanes, lanewise};
use crate::support::Rows;

/// No derivation, or a category that is not predicted.
const ABSENT: u8 = GreatestHeights::ZERO;

/// The context in which no caller can be forgotten. Where one can, the context is `SAFE + 1` plus the pushes that count
/// against it.
const SAFE: u8 = 1;

/// The context in which the caller is forgotten already.
const FORGOTTEN: u8 = u8::MAX;

#[derive(Debug)]
pub(super) struct Forgetting {
    /// The highest sum of a context and a lane at which the caller is still remembered.
    highest: u8,
    /// For each category, its exit.
    exit_of: Vec<u32>,
    /// For each category, whether it pushes nothing before it returns.
    never_pushes: Vec<bool>,
    /// This and the next two are as in [`Exits`], but with the chart's states.
    states: Rows<u32>,
    outer: Rows<u32>,
    root: u32,
}

impl Forgetting {
    /// `None` if a lane cannot count so many frames.
    pub fn new(layout: &Layout, frames: u32, exits: &Exits) -> Option<Self> {
        let entries = || layout.original[..layout.rtn.categories as usize].iter().copied();
        exits.states.items().iter().try_for_each(|&state| layout.copy_of(state).map(drop))?;
        Some(Self {
            highest: Some(narrow(frames).saturating_add(SAFE + 1 + GreatestHeights::ONE))
                .filter(|&it| it < FORGOTTEN)?,
            exit_of: entries().map(|entry| exits.exit(entry)).collect(),
            never_pushes: entries().map(|entry| exits.never_pushes(entry)).collect(),
            states: exits.states.map(|&state| layout.copy_of(state).expect("it was checked")),
            outer: exits.outer.clone(),
            root: exits.root,
        })
    }

    /// For each lane that has a derivation, its context, or [`FORGOTTEN`] if the derivation has grown high enough for
    /// that.
    #[inline(always)]
    fn contexts_after(&self, lanes: GreatestHeights, contexts: GreatestHeights) -> GreatestHeights {
        let after = |height: u8, context: u8| {
            if (context > SAFE) & (context.saturating_add(height) > self.highest) { FORGOTTEN } else { context }
        };
        Heights(lanewise(lanes.0, contexts.0, after)).within(lanes)
    }
}

impl StackBound for Forgetting {
    type Lanes = GreatestHeights;

    const FORGETS: bool = true;

    fn root(&self, _: u32) -> u8 {
        SAFE
    }

    #[inline(always)]
    fn admit(&self, _: u32, lanes: GreatestHeights, contexts: GreatestHeights) -> (GreatestHeights, u8) {
        (lanes, across_lanes(self.contexts_after(lanes, contexts).0, u8::max))
    }

    #[inline(always)]
    fn enter(&self, context: u8, call: &Arc) -> u8 {
        let inside = match context {
            // Nothing is pushed under this call, so it returns to its own caller.
            _ if call.push == 0 && self.never_pushes[call.symbol as usize] => SAFE,
            // The target is no category, so this is no tail call, and its own caller is the nearest.
            _ if call.next as usize >= self.exit_of.len() => (SAFE + 1).saturating_add(narrow(call.push)),
            // A tail call leaves no caller of its own, so its push counts against the one below.
            SAFE => SAFE,
            _ => context.saturating_add(narrow(call.push)),
        };
        std::hint::select_unpredictable(context == ABSENT, ABSENT, inside)
    }

    fn forgotten(&self) -> u8 {
        FORGOTTEN
    }

    #[inline(always)]
    fn forgets(&self, lanes: GreatestHeights, contexts: GreatestHeights) -> bool {
        across_lanes(self.contexts_after(lanes, contexts).0, u8::max) == FORGOTTEN
    }

    fn resume(&self, categories: &[u32], mut go_on: impl FnMut(u32)) -> bool {
        let mut todo: BTreeSet<u32> = categories.iter().map(|&category| self.exit_of[category as usize]).collect();
        let mut may_end = false;
        // An exit leads only to lower ones, so each is taken once.
        while let Some(exit) = todo.pop_last() {
            self.states[exit].iter().for_each(|&state| go_on(state));
            todo.extend(&self.outer[exit]);
            may_end |= exit == self.root;
        }
        may_end
    }
}
