//! The weighted acceptor that the algorithms work on, and the budget that they work within.
//!
//! Labels are plain numbers. To the compiler they are words and calls, and to the explicit back end word classes.
//! Weights are costs, which add up along a path. An acceptor does not know how the costs of several paths combine, so
//! each algorithm is told the semiring. Costs are compared through [`cost_key`], so that rounding does not keep equal
//! states apart.

use crate::Size;
use crate::support::{Rows, checkpoint, graph};

/// The label of an arc that reads nothing.
pub(crate) const EPSILON: u32 = u32::MAX;

/// The cost of what cannot happen, such as ending in a state that is not final.
pub(crate) const NEVER: f64 = f64::INFINITY;

/// Costs beyond this are refused, so that no sum along a path overflows. No real grammar comes near it.
pub(crate) const HIGHEST_COST: f64 = 1e100;

/// The steps of [`cost_key`] in one unit of cost.
const GRID: f64 = (1 << 24) as f64;

/// From this many steps on, a key is the bits of the float itself. Those are larger still, so keys keep their order.
const MOST_STEPS: u64 = 1 << 62;

/// A cost rounded for comparison. The grid, about 6e-8, is coarse beside the rounding errors of an
/// `f64` and as fine as the `f32` that OpenFst stores.
pub(crate) fn cost_key(cost: f64) -> i64 {
    let steps = (cost * GRID).round();
    if steps.abs() >= MOST_STEPS as f64 { steps.abs().to_bits() as i64 * steps.signum() as i64 } else { steps as i64 }
}

/// The cost that a [`cost_key`] stands for.
pub(crate) fn key_cost(key: i64) -> f64 {
    let size = key.unsigned_abs();
    (if size >= MOST_STEPS { f64::from_bits(size) * key.signum() as f64 } else { key as f64 }) / GRID
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    pub label: u32,
    pub next: u32,
    pub cost: f64,
}

/// State 0 is the start. An acceptor of nothing may have no states.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Acceptor {
    pub arcs: Rows<Arc>,
    /// For each state, the cost of ending there, or [`NEVER`].
    pub finals: Vec<f64>,
}

impl Acceptor {
    /// The acceptor of these arcs, each with the state that it leaves.
    pub fn from_arcs(finals: Vec<f64>, arcs: &[(u32, Arc)]) -> Self {
        Self { arcs: Rows::group(finals.len(), arcs.iter().copied()), finals }
    }

    pub fn states(&self) -> usize {
        self.finals.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.items().len()
    }

    /// The size once each arc is repeated for each of the words that its label stands for.
    pub fn size(&self, words_of: impl Fn(u32) -> usize) -> Size {
        let copies = |arc: &Arc| if arc.label == EPSILON { 1 } else { words_of(arc.label) };
        Size { states: self.states() as f64, arcs: self.arcs.items().iter().map(copies).sum::<usize>() as f64 }
    }

    pub fn is_final(&self, state: u32) -> bool {
        self.finals[state as usize] != NEVER
    }

    /// The costs of all arcs and of all final states.
    pub fn costs(&self) -> impl Iterator<Item = f64> {
        let finals = self.finals.iter().copied().filter(|&cost| cost != NEVER);
        self.arcs.items().iter().map(|arc| arc.cost).chain(finals)
    }

    pub fn is_weighted(&self) -> bool {
        self.costs().any(|cost| cost != 0.0)
    }

    pub fn has_epsilons(&self) -> bool {
        self.arcs.items().iter().any(|arc| arc.label == EPSILON)
    }

    /// The graph from each state to its next states.
    pub fn graph(&self) -> Rows<u32> {
        self.arcs.map(|arc| arc.next)
    }

    /// The states, each after all that it leads to, unless there is a cycle.
    pub fn backward_order(&self) -> Option<Vec<u32>> {
        if self.arcs.pairs().all(|(state, arc)| arc.next > state) {
            return Some(self.arcs.ids().rev().collect());
        }
        let mut waiting = vec![0u32; self.states()];
        self.arcs.items().iter().for_each(|arc| waiting[arc.next as usize] += 1);
        let mut ready: Vec<u32> = self.arcs.ids().filter(|&state| waiting[state as usize] == 0).collect();
        let mut order = Vec::with_capacity(self.states());
        while let Some(state) = ready.pop() {
            order.push(state);
            for arc in &self.arcs[state] {
                waiting[arc.next as usize] -= 1;
                ready.extend((waiting[arc.next as usize] == 0).then_some(arc.next));
            }
        }
        order.reverse();
        (order.len() == self.states()).then_some(order)
    }

    /// Drops the states that lie on no accepting path.
    pub fn trim(self) -> Self {
        if self.states() == 0 {
            return self;
        }
        let forward = self.graph();
        let reached = graph::reachable(&forward, [0]);
        let ending = graph::reachable(&graph::reversed(&forward), forward.ids().filter(|&state| self.is_final(state)));
        let useful = |state: u32| reached[state as usize] && ending[state as usize];
        let kept: Vec<u32> = forward.ids().filter(|&state| useful(state)).collect();
        if kept.len() == self.states() {
            return self;
        }
        let mut number = vec![0; self.states()];
        (0..).zip(&kept).for_each(|(new, &old)| number[old as usize] = new);
        let renumber = |arc: &Arc| useful(arc.next).then(|| Arc { next: number[arc.next as usize], ..*arc });
        Self {
            arcs: kept.iter().map(|&state| self.arcs[state].iter().filter_map(renumber)).collect(),
            finals: kept.iter().map(|&state| self.finals[state as usize]).collect(),
        }
    }
}

/// When an algorithm gives up: on the size of its result, or on the work that it has left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub states: usize,
    pub arcs: usize,
    pub work: usize,
}

impl Budget {
    /// Takes work off the budget, and gives `None` if there was not enough.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        checkpoint();
        let left = self.work.checked_sub(work);
        self.work = left.unwrap_or(0);
        left.map(|_| ())
    }

    /// Gives `None` if a result of this size is too large.
    pub fn holds(&self, states: usize, arcs: usize) -> Option<()> {
        (states <= self.states && arcs <= self.arcs).then_some(())
    }
}
