//! Counting the paths through the DFA, within a bounded effort.

use rustc_hash::FxHashMap;

use crate::approx::Machine;
use crate::approx::lazy::Stepper;
use crate::automata::lazy::{DEAD, StateSource};
use crate::{Limits, Result};

/// A count may take so many of the stepper's steps, and so many more for each arc of the network. The first is about a
/// tenth of a second, and the second is enough for a long list.
const MOST_STEPS: u64 = 2_000_000;
const STEPS_PER_ARC: u64 = 10;

#[derive(PartialEq)]
pub(super) enum Count {
    Finite(f64),
    Infinite,
    TooCostly,
}

/// A state whose sentences are being counted.
struct Visit {
    state: u32,
    /// One word of each class that is still to be followed from it.
    words: Vec<u32>,
    count: f64,
}

impl Machine {
    /// The number of its sentences, if that is finite and cheap to find. With a wildcard it is not finite.
    pub(crate) fn sentence_count(&self, limits: &Limits) -> Option<f64> {
        if self.wildcard().is_some() || self.is_infinite(limits) {
            return None;
        }
        if let Count::Finite(count) = self.count_paths(limits) { Some(count).filter(|it| it.is_finite()) } else { None }
    }

    pub(super) fn count_paths(&self, limits: &Limits) -> Count {
        self.try_to_count_paths(&limits.for_analysis()).unwrap_or(Count::TooCostly)
    }

    fn try_to_count_paths(&self, limits: &Limits) -> Result<Count> {
        let machine = self.without_left_recursion(limits)?;
        let (mut stepper, classes) = (Stepper::for_listing(machine, limits), &machine.classes);
        let most_steps = MOST_STEPS + STEPS_PER_ARC * machine.statistics().arcs as u64;
        // A state that is on the current path has no count yet.
        let mut counts = FxHashMap::from_iter([(DEAD, Some(0.0))]);
        let (mut path, mut state) = (Vec::<Visit>::new(), stepper.start());
        loop {
            match (counts.get(&state), path.last_mut()) {
                (Some(None), _) => return Ok(Count::Infinite),
                (Some(&Some(count)), None) => return Ok(Count::Finite(count)),
                (Some(&Some(count)), Some(parent)) => {
                    let word = parent.words.pop().expect("a word has led here");
                    parent.count += count * classes.members[classes.of[word as usize]].len() as f64;
                }
                (None, _) => {
                    let mut words = stepper.next_words([state])?;
                    words.retain(|&word| classes.label(word).is_some());
                    counts.insert(state, None);
                    path.push(Visit { state, words, count: stepper.accepts(state).into() });
                }
            }
            let visit = path.last().expect("a state is being visited");
            state = match visit.words.last() {
                None => {
                    counts.insert(visit.state, Some(visit.count));
                    path.pop().expect("it is there").state
                }
                Some(_) if stepper.steps > most_steps || stepper.bytes() > limits.cache_bytes => {
                    return Ok(Count::TooCostly);
                }
                Some(&word) => stepper.read(visit.state, word, limits.cache_bytes)?,
            };
        }
    }
}
