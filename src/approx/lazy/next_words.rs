//! The words that can follow a set of stacks.
//!
//! No state returns before it has read a word. So only the top of each stack matters, and no new set need be made.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Stepper;
use crate::Result;
use crate::approx::network::{Move, RETURN};
use crate::approx::stacks::Weight;

impl<T: Weight> Stepper<'_, T> {
    /// Gives `visit` the word of each move that the bound allows from these states and contexts, with the least cost up
    /// to and including that move. A word can come several times.
    pub fn for_each_next_word(
        &mut self,
        tops: impl IntoIterator<Item = ((u32, u32), f64)>,
        mut visit: impl FnMut(u32, f64),
    ) -> Result<()> {
        let (network, stacks) = (self.stacks.machine.network(), &mut self.stacks);
        let mut costs = FxHashMap::from_iter(tops);
        // A state calls only lower ones, so its least cost is known when its turn comes.
        let (mut todo, mut words) = (BinaryHeap::from_iter(costs.keys().copied()), 0);
        while let Some((state, context)) = todo.pop() {
            let before = costs[&(state, context)];
            for (step, callee) in network.moves(state) {
                let Move { symbol, next, push, cost } = *step;
                let can_go_on = next == RETURN || stacks.enter(context, next).is_some();
                let Some(inside) = stacks.contexts.under_push(context, push).filter(|_| can_go_on) else { continue };
                let Some(callee) = callee else {
                    visit(symbol, before + cost);
                    words += 1;
                    continue;
                };
                if let Some(context) = stacks.enter(inside, callee) {
                    let least = costs.entry((callee, context)).or_insert_with(|| {
                        todo.push((callee, context));
                        f64::INFINITY
                    });
                    *least = least.min(before + cost);
                }
            }
        }
        self.steps += (costs.len() + words / 8) as u64 + self.stacks.check_dead_ends()?;
        Ok(())
    }
}

impl Stepper<'_, ()> {
    /// The words that can follow these sets, sorted by their text.
    pub fn next_words(&mut self, sets: impl IntoIterator<Item = u32>) -> Result<Vec<u32>> {
        let tops = sets.into_iter().flat_map(|set| self.stacks.sets.get(set)).filter(|node| node.has_state());
        let (tops, mut words) = (Vec::from_iter(tops.map(|top| ((top.state, top.context), 0.0))), Vec::new());
        self.for_each_next_word(tops, |word, _| words.push(word))?;
        let ranks = self.stacks.machine.ranks();
        words.sort_unstable_by_key(|&word| ranks[word as usize]);
        words.dedup();
        Ok(words)
    }
}
