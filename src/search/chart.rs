//! The best division of a line, by the [Earley chart](crate::approx::earley) on its lattice.
//!
//! It is polynomial in any grammar, however many stacks that has. It ignores the bound.

use super::lattice::{Lattice, START};
use super::score::Score;
use crate::approx::earley::{Action, Chart, Valuation};
use crate::approx::{Machine, PathScore};
use crate::support::{Rope, Ropes};
use crate::{Limit, Limits, Result};

#[derive(Clone, Copy)]
struct Path {
    score: Score,
    edges: Rope,
}

struct BestDivision {
    ropes: Ropes<u32>,
    steps: usize,
    max_steps: usize,
    max_bytes: usize,
}

impl Valuation for BestDivision {
    type Value = Path;

    const ONE: Path = Path { score: Score::ZERO, edges: Rope::EMPTY };

    fn of_move(&self, _: Action, cost: f64) -> Path {
        Path { score: Score::ZERO.extended(None, cost, false), ..Self::ONE }
    }

    fn times(&mut self, first: Path, second: Path) -> Path {
        self.steps += 1;
        let edges = self.ropes.join(first.edges, second.edges);
        Path { score: first.score.plus(second.score), edges }
    }

    fn improves(first: &Path, second: &Path, known: &Path) -> bool {
        first.score.plus(second.score).beats(&known.score)
    }

    fn returned(&mut self) {
        self.steps += 1;
    }

    fn check_limits(&self, chart_bytes: usize) -> Result<()> {
        Limit::Edges.check(self.steps, self.max_steps)?;
        Limit::Cache.check(chart_bytes + self.ropes.bytes(), self.max_bytes)
    }
}

/// The edges of the best division that the network has: that with the least penalty, and then the least cost.
pub(super) fn best_path(machine: &Machine, lattice: &Lattice, limits: &Limits) -> Result<Option<Vec<u32>>> {
    let valuation =
        BestDivision { ropes: Ropes::default(), steps: 0, max_steps: limits.max_edges, max_bytes: limits.cache_bytes };
    let mut chart = Chart::of_machine(machine, valuation);
    let of_edge = |valuation: &mut BestDivision, number: usize, is_garbage: bool| {
        let score = Score::ZERO.extended(Some(&lattice.edges[number]), 0.0, is_garbage);
        Path { score, edges: valuation.ropes.push(Rope::EMPTY, number as u32) }
    };
    Ok(chart.parse_lattice(&lattice.edges, START..lattice.end, of_edge)?.map(|path| {
        let mut edges = Vec::new();
        chart.valuation.ropes.flatten(path.edges, &mut edges);
        edges
    }))
}
