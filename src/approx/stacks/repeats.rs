//! The contexts of a bound on repeats: which categories are on the stack of Johnson's parser.
//!
//! Only how often each category is there matters, so a context is a sorted list. Lists are numbered as they are met,
//! and each step from one to another is remembered. [`Contexts`](super::Contexts) is the only caller.

use rustc_hash::FxHashMap;

use crate::approx::network::{StackEffect, UNTRACKED};
use crate::support::SliceSet;

/// In place of a pair's goal: the category is a predicted symbol.
const PREDICTED: u32 = UNTRACKED - 1;

/// The lists that have been met.
pub(super) struct Counts {
    /// Each is the current goal, and then the sorted categories that wait under it. A pair category has its goal in the
    /// high half and its corner in the low half.
    stacks: SliceSet<u64>,
    /// The results of [`after`](Self::after), by context and effect.
    after: FxHashMap<(u32, u32), Option<u32>>,
}

impl Counts {
    pub fn new() -> Self {
        let mut counts = Self { stacks: SliceSet::default(), after: FxHashMap::default() };
        counts.only_goal(UNTRACKED);
        counts
    }

    pub fn bytes(&self) -> usize {
        self.stacks.bytes() + 20 * self.after.capacity()
    }

    /// The context of a goal with nothing under it.
    pub fn only_goal(&mut self, goal: u32) -> u32 {
        self.stacks.insert(&[u64::from(goal)]).0
    }

    pub fn adopt(&mut self, other: &Self, context: u32) -> u32 {
        self.stacks.insert(&other.stacks[context]).0
    }

    /// The context under a move with this effect, unless a category would be there more than `most` times.
    pub fn after(&mut self, context: u32, effect_id: u32, effect: &StackEffect, most: u32) -> Option<u32> {
        *self.after.entry((context, effect_id)).or_insert_with(|| {
            let mut stack = self.stacks[context].to_vec();
            let goal = stack[0] as u32;
            let category = |goal: u32, corner: u32| u64::from(goal) << 32 | u64::from(corner);
            let pair = |corner: Option<u32>| corner.filter(|_| goal != UNTRACKED).map(|corner| category(goal, corner));
            let has_room = |stack: &[u64], new| stack[1..].iter().filter(|&&it| it == new).count() < most as usize;
            if pair(effect.corner).is_some_and(|top| !has_room(&stack, top)) {
                return None;
            }
            for waiting in
                effect.predicted.iter().map(|&symbol| category(PREDICTED, symbol)).chain(pair(effect.waiting))
            {
                has_room(&stack, waiting).then(|| stack.push(waiting))?;
            }
            stack[0] = u64::from(effect.goal.unwrap_or(goal));
            stack[1..].sort_unstable();
            Some(self.stacks.insert(&stack).0)
        })
    }
}
