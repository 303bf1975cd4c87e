//! Following all paths of a lattice through the lazy DFA.
//!
//! A *hypothesis* is a node of the lattice with a state of the DFA. Paths that meet in one have the same future, so each
//! is continued once. The time is linear in the line wherever few states reach each node.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::lattice::{Lattice, START};
use super::score::Rank;
use crate::approx::Matcher;
use crate::automata::lazy::State;
use crate::{Limit, Result};

/// The last edge of a path, and the hypothesis that it leaves.
#[derive(Clone, Copy)]
struct Step {
    from: u32,
    edge: u32,
}

/// The step that leads to a first hypothesis.
const FIRST: Step = Step { from: u32::MAX, edge: u32::MAX };

struct Hypothesis {
    rank: Rank,
    /// The end of its best path.
    step: Step,
    /// How many paths lead to it, up to the largest number.
    paths: u32,
    /// Whether another of those has as low a penalty as the best.
    is_tied: bool,
}

/// A path to a node that has not been left yet.
#[derive(Clone, Copy)]
struct Arrival {
    state: State,
    rank: Rank,
    step: Step,
}

/// The hypotheses of one line. Its memory is kept for the next.
#[derive(Default)]
pub(super) struct Paths {
    hypotheses: Vec<Hypothesis>,
    /// The steps that are not a hypothesis's best, each with the one that it leads to, in that order.
    other_steps: Vec<(u32, Step)>,
    /// The arrivals at the current node, and at each later one.
    arrivals: VecDeque<Vec<Arrival>>,
    /// The hypotheses of the last node that a path has reached, the best first.
    last: Vec<(State, u32)>,
    by_state: FxHashMap<State, u32>,
    /// Whether that is the lattice's end.
    is_at_end: bool,
}

impl Paths {
    /// Follows the paths from some states. With no matcher, any words may follow each other. Fails if they take more
    /// than `max_bytes`.
    pub fn search(
        &mut self,
        lattice: &Lattice,
        mut matcher: Option<&mut Matcher<'_>>,
        starts: &[State],
        max_bytes: usize,
    ) -> Result<()> {
        self.hypotheses.clear();
        self.other_steps.clear();
        self.last.clear();
        self.is_at_end = false;
        self.arrivals.iter_mut().for_each(Vec::clear);
        starts.iter().for_each(|&state| self.arrive(0, Arrival { state, rank: Rank::ZERO, step: FIRST }));
        let (mut first_edge, mut arrival_count) = (0, 0);
        for node in START..=lattice.end {
            let edges =
                first_edge..first_edge + lattice.edges[first_edge..].iter().take_while(|it| it.from == node).count();
            first_edge = edges.end;
            if !self.merge_arrivals() {
                continue;
            }
            self.is_at_end = node == lattice.end;
            for at in 0..self.last.len() {
                for (number, edge) in (edges.start as u32..).zip(&lattice.edges[edges.clone()]) {
                    let (mut state, from) = self.last[at];
                    if let (Some(matcher), Some(word)) = (&mut matcher, edge.word) {
                        let waiting = self.arrivals.iter_mut().flatten().map(|arrival| &mut arrival.state);
                        state =
                            matcher.next_state(state, word, self.last.iter_mut().map(|it| &mut it.0).chain(waiting))?;
                    }
                    if !state.is_dead() {
                        let rank = self.hypotheses[from as usize].rank.plus(Rank::of(edge));
                        self.arrive(
                            (edge.to - node - 1) as usize,
                            Arrival { state, rank, step: Step { from, edge: number } },
                        );
                        arrival_count += 1;
                    }
                }
                Limit::Cache.check(arrival_count * size_of::<Arrival>(), max_bytes)?;
            }
        }
        self.other_steps.sort_by_key(|&(to, _)| to);
        Ok(())
    }

    fn arrive(&mut self, nodes_ahead: usize, arrival: Arrival) {
        self.arrivals.resize_with(self.arrivals.len().max(nodes_ahead + 1), Vec::new);
        self.arrivals[nodes_ahead].push(arrival);
    }

    /// Goes on to the next node, and makes a hypothesis of each state that has arrived there. Says whether any has.
    fn merge_arrivals(&mut self) -> bool {
        let mut arrivals = self.arrivals.pop_front().unwrap_or_default();
        let is_reached = !arrivals.is_empty();
        if is_reached {
            self.last.clear();
            self.by_state.clear();
        }
        // The numbers of states depend on the cache, so they must not decide a tie.
        arrivals.sort_by_key(|arrival| arrival.rank);
        for Arrival { state, rank, step } in arrivals.drain(..) {
            let (paths, is_tied) =
                self.hypotheses.get(step.from as usize).map_or((1, false), |it| (it.paths, it.is_tied));
            let number = *self.by_state.entry(state).or_insert(self.hypotheses.len() as u32);
            if let Some(known) = self.hypotheses.get_mut(number as usize) {
                known.paths = known.paths.saturating_add(paths);
                known.is_tied |= known.rank.penalty == rank.penalty;
                self.other_steps.push((number, step));
            } else {
                self.hypotheses.push(Hypothesis { rank, step, paths, is_tied });
                self.last.push((state, number));
            }
        }
        self.arrivals.push_back(arrivals);
        is_reached
    }

    /// The states that whole divisions lead to.
    pub fn final_states(&self) -> impl Iterator<Item = State> {
        self.last.iter().filter(|_| self.is_at_end).map(|&(state, _)| state)
    }

    fn accepting(&self) -> impl Iterator<Item = u32> {
        self.last.iter().filter(|(state, _)| self.is_at_end && state.accepts()).map(|&(_, hypothesis)| hypothesis)
    }

    /// How many divisions are accepted, up to the largest number.
    pub fn accepted(&self) -> u32 {
        self.accepting().map(|it| self.hypotheses[it as usize].paths).fold(0, u32::saturating_add)
    }

    /// Whether several accepted divisions have the least penalty.
    pub fn is_tied(&self) -> bool {
        let mut accepting = self.accepting().map(|it| &self.hypotheses[it as usize]);
        accepting.next().is_some_and(|best| best.is_tied || accepting.any(|it| it.rank.penalty == best.rank.penalty))
    }

    /// The edges of the best accepted path, or else of the best that gets furthest.
    pub fn best(&self) -> Vec<u32> {
        let step_to =
            |hypothesis: u32| Some(self.hypotheses[hypothesis as usize].step).filter(|it| it.edge != FIRST.edge);
        let last = self.accepting().next().or(self.last.first().map(|&(_, hypothesis)| hypothesis));
        let steps = std::iter::successors(last.and_then(step_to), |step| step_to(step.from));
        let mut edges = Vec::from_iter(steps.map(|step| step.edge));
        edges.reverse();
        edges
    }

    fn steps_to(&self, to: u32) -> impl Iterator<Item = Step> {
        let others = &self.other_steps[self.other_steps.partition_point(|it| it.0 < to)..];
        others.iter().take_while(move |it| it.0 == to).map(|it| it.1).chain([self.hypotheses[to as usize].step])
    }

    /// For each of the lattice's edges, whether an accepted path takes it.
    pub fn accepted_edges(&self, edges: usize) -> Vec<bool> {
        let (mut is_taken, mut is_seen) = (vec![false; edges], vec![false; self.hypotheses.len()]);
        let mut todo = Vec::from_iter(self.accepting());
        while let Some(hypothesis) = todo.pop() {
            for step in self.steps_to(hypothesis).filter(|step| step.edge != FIRST.edge) {
                is_taken[step.edge as usize] = true;
                todo.extend((!std::mem::replace(&mut is_seen[step.from as usize], true)).then_some(step.from));
            }
        }
        is_taken
    }

    /// Gives `visit` the edges of each accepted path, from the last to the first.
    pub fn for_each_accepted(&self, mut visit: impl FnMut(&[u32])) {
        let steps_to = |to| self.steps_to(to);
        let (mut todo, mut edges) = (Vec::from_iter(self.accepting().flat_map(steps_to).map(|it| (0, it))), Vec::new());
        while let Some((later_edges, step)) = todo.pop() {
            edges.truncate(later_edges);
            if step.edge == FIRST.edge {
                visit(&edges);
            } else {
                edges.push(step.edge);
                todo.extend(steps_to(step.from).map(|earlier| (edges.len(), earlier)));
            }
        }
    }
}
