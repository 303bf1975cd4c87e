//! The best path through a lattice of words, by Viterbi's algorithm on single stacks.
//!
//! Each stack is a left state of its own here, so the transitions are cached as for sentences. Unlike a chart this keeps
//! to the machine's bound, and is linear in the lattice wherever few stacks reach a node.

use std::collections::BTreeMap;
use std::ops::Range;

use super::transition::MOST_ARCS;
use super::{END, GaveUp, LazyBimachine, StackArc, TOO_LARGE, Transition};
use crate::approx::earley::Edge;
use crate::approx::stacks::{Configuration, Weight};
use crate::support::{Rope, Ropes};

/// What is compared of the paths through a lattice.
pub(crate) trait PathScore<T>: Copy {
    /// That of the path with no edge.
    const ZERO: Self;

    /// That of this path with one more step. The step takes an edge, or else ends the sentence.
    fn extended(self, edge: Option<&Edge<T>>, cost: f64, reads_wildcard: bool) -> Self;

    fn beats(&self, other: &Self) -> bool;
}

/// The best path to a node that leaves this one stack.
#[derive(Clone, Copy)]
struct Hypothesis<S> {
    state: u32,
    score: S,
    edges: Rope,
}

/// Why a search has stopped.
enum Stop {
    CacheIsFull,
    TooLarge,
}

impl LazyBimachine<'_> {
    /// The edges of the best path from `nodes.start` to `nodes.end` that the machine accepts. The
    /// edges are sorted by the node that they leave. The paths may take `max_bytes`.
    pub fn best_path<T, S: PathScore<T>>(
        &mut self,
        edges: &[Edge<T>],
        nodes: Range<u32>,
        max_bytes: usize,
    ) -> Result<Option<Vec<u32>>, GaveUp> {
        for _ in 0..2 {
            match self.search_lattice::<T, S>(edges, nodes.clone(), max_bytes) {
                Ok(path) => return Ok(path),
                Err(Stop::TooLarge) => break,
                Err(Stop::CacheIsFull) => self.clear(),
            }
        }
        Err(GaveUp)
    }

    fn search_lattice<T, S: PathScore<T>>(
        &mut self,
        edges: &[Edge<T>],
        nodes: Range<u32>,
        max_bytes: usize,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let mut first = vec![Hypothesis { state: self.start, score: S::ZERO, edges: Rope::EMPTY }];
        if self.network.empty_cost.is_finite() {
            let (state, score) =
                (self.states.insert(&[Configuration::End]).0, S::ZERO.extended(None, self.network.empty_cost, false));
            first.push(Hypothesis { state, score, edges: Rope::EMPTY });
        }
        let (mut waiting, mut ropes) = (BTreeMap::from([(nodes.start, first)]), Ropes::default());
        for (number, edge) in (0..).zip(edges) {
            while let Some(earlier) = waiting.first_entry().filter(|it| *it.key() < edge.from) {
                earlier.remove();
            }
            let Some(here) = waiting.remove(&edge.from) else { continue };
            let there = waiting.entry(edge.to).or_default();
            for from in &here {
                let mut arrive = |state, cost, reads_wildcard| {
                    let score = from.score.extended(Some(edge), cost, reads_wildcard);
                    keep_better(there, state, score, || ropes.push(from.edges, number));
                };
                match edge.word {
                    None => arrive(from.state, 0.0, false),
                    Some(word) => self.for_each_arc(from.state, self.classes.of[word as usize], arrive)?,
                }
                if there.len() > MOST_ARCS || ropes.bytes() > max_bytes {
                    return Err(Stop::TooLarge);
                }
            }
            waiting.insert(edge.from, here);
        }
        let mut ended = Vec::new();
        for from in waiting.remove(&nodes.end).unwrap_or_default() {
            let end =
                |state, cost, _| keep_better(&mut ended, state, from.score.extended(None, cost, false), || from.edges);
            self.for_each_arc(from.state, END, end)?;
        }
        Ok(ended.first().map(|best| {
            let mut path = Vec::new();
            ropes.flatten(best.edges, &mut path);
            path
        }))
    }

    /// Gives `visit` each arc from a state on a class: the state of the one stack that it leads to, its cost, and
    /// whether it reads the wildcard.
    fn for_each_arc(&mut self, state: u32, class: u32, mut visit: impl FnMut(u32, f64, bool)) -> Result<(), Stop> {
        let Transition { next, first_arc } = self.transition(state, class).ok_or(Stop::CacheIsFull)?;
        if next == TOO_LARGE {
            return Err(Stop::TooLarge);
        }
        for stack in 0..self.states[next].len() {
            let configuration = self.states[next][stack];
            let (alone, _) = self.states.insert(&[configuration]);
            for (_, &StackArc { cost, reads_wildcard, .. }) in self.arcs_to(first_arc, stack as u16) {
                visit(alone, cost.cost(), reads_wildcard);
            }
        }
        Ok(())
    }
}

/// Keeps the best hypothesis for each state.
fn keep_better<T, S: PathScore<T>>(best: &mut Vec<Hypothesis<S>>, state: u32, score: S, edges: impl FnOnce() -> Rope) {
    match best.iter_mut().find(|known| known.state == state) {
        Some(known) if score.beats(&known.score) => *known = Hypothesis { state, score, edges: edges() },
        Some(_) => {}
        None => best.push(Hypothesis { state, score, edges: edges() }),
    }
}
