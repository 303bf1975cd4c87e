//! The best division of a line, by the [Earley chart](crate::approx::earley) on its lattice.
//!
//! Unlike the DFA, the chart sees costs and garbage, and it is polynomial in any grammar. It ignores the bound.

use super::lattice::{Edge, Lattice, START};
use super::paths::Rank;
use crate::approx::earley::{Action, Chart, Valuation};
use crate::approx::{Machine, ROUNDING};
use crate::support::{Rope, Ropes};
use crate::{Limit, Limits, Result};

#[derive(Clone, Copy)]
struct Path {
    rank: Rank,
    cost: f64,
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

    const ONE: Path = Path { rank: Rank::ZERO, cost: 0.0, edges: Rope::EMPTY };
    const PREDICTS_TAIL_CALLS: bool = false;

    fn of_move(&self, _: Action, cost: f64) -> Path {
        Path { cost, ..Self::ONE }
    }

    fn times(&mut self, first: Path, second: Path) -> Path {
        self.steps += 1;
        let edges = self.ropes.join(first.edges, second.edges);
        Path { rank: first.rank.plus(second.rank), cost: first.cost + second.cost, edges }
    }

    fn improves(first: &Path, second: &Path, known: &Path) -> bool {
        let (rank, cost) = (first.rank.plus(second.rank), first.cost + second.cost);
        if rank.penalty == known.rank.penalty && (cost - known.cost).abs() > ROUNDING {
            cost < known.cost
        } else {
            rank < known.rank
        }
    }

    fn returned(&mut self, _: u32) {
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
        let edge: &Edge = &lattice.edges[number];
        let mut rank = Rank::of(edge);
        // A known word can be garbage too.
        if is_garbage {
            rank.penalty.garbage = edge.label.bytes.len() as u32;
        }
        Path { rank, cost: 0.0, edges: valuation.ropes.push(Rope::EMPTY, number as u32) }
    };
    Ok(chart.parse_lattice(&lattice.edges, START..lattice.end, of_edge)?.map(|path| {
        let mut edges = Vec::new();
        chart.valuation.ropes.flatten(path.edges, &mut edges);
        edges
    }))
}
