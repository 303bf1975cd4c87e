//! The words that can follow a set of stacks.
//!
//! No state returns before it has read a word. So only the top of each stack matters, and no new set need be made.

use rustc_hash::FxHashSet;

use super::Stepper;
use crate::Result;
use crate::approx::network::{Move, RETURN};

impl Stepper<'_, ()> {
    /// The words of the moves that the bound allows from these sets, sorted by their text.
    pub fn next_words(&mut self, sets: impl IntoIterator<Item = u32>) -> Result<Vec<u32>> {
        let (machine, stacks) = (self.stacks.machine, &mut self.stacks);
        let tops = sets.into_iter().flat_map(|set| stacks.sets.get(set)).filter(|node| node.has_state());
        let mut seen = FxHashSet::from_iter(tops.map(|top| (top.state, top.context)));
        let (mut todo, mut words) = (Vec::from_iter(seen.iter().copied()), Vec::new());
        while let Some((state, context)) = todo.pop() {
            for (step, callee) in machine.network().moves(state) {
                let Move { symbol, next, push, .. } = *step;
                let can_go_on = next == RETURN || stacks.enter(context, next).is_some();
                let Some(inside) = stacks.contexts.under_push(context, push).filter(|_| can_go_on) else { continue };
                match callee {
                    None => words.push(symbol),
                    Some(callee) => {
                        let entered = stacks.enter(inside, callee).map(|context| (callee, context));
                        todo.extend(entered.filter(|&entered| seen.insert(entered)));
                    }
                }
            }
        }
        self.steps += (seen.len() + words.len() / 8) as u64;
        let ranks = machine.ranks();
        words.sort_unstable_by_key(|&word| ranks[word as usize]);
        words.dedup();
        self.steps += self.stacks.check_dead_ends()?;
        Ok(words)
    }
}
