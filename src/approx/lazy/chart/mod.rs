//! Verdicts and costs without DFA states: the [dense chart](crate::parse::dense) on a machine's network.
//!
//! [`layout`] puts the network into the chart's form. The bound becomes a
//! [`StackBound`](crate::parse::dense::StackBound): [`depth`] for a subset and [`forgetting`] for a superset. A bound
//! on repeats has none, so only the DFA runs it.
//!
//! The verdicts are the DFA's, down to the word at which a sentence fails. The [`Matcher`](super::Matcher) comes here
//! when the DFA's budget has run out, and goes back to the DFA if the answer is `None`.

mod depth;
mod forgetting;
mod lanes;
mod layout;

use std::sync::OnceLock;

use self::depth::WithinDepth;
use self::forgetting::Forgetting;
use self::lanes::{GreatestHeights, LeastHeights};
use self::layout::Layout;
use crate::Limits;
use crate::approx::explicit::{unfold, working_budget};
use crate::approx::stacks::BoundTables;
use crate::approx::{Machine, Verdict};
use crate::parse::dense::{Chart, Full, Tables, Unbounded, Viterbi};
use crate::semiring::CostSemiring;

/// What all charts of one machine share.
#[derive(Debug)]
pub(crate) struct ChartTables {
    tables: Tables,
    bound: ChartBound,
    highest_push: u32,
    /// Lanes of costs have no room for heights, so costs need the network with its depth [unfolded](unfold()) into the
    /// states. This is `None` if that passes the limits.
    unfolded: OnceLock<Option<Tables>>,
}

#[derive(Debug)]
enum ChartBound {
    /// The stack is finite without a bound, or nothing is ever forgotten.
    None,
    Depth(WithinDepth),
    Forgetting(Forgetting),
}

impl ChartTables {
    /// `None` for a machine that only the DFA can run.
    pub fn new(machine: &Machine) -> Option<Self> {
        let network = machine.network();
        let highest_push = network.highest_push();
        let forgets = highest_push > 0 && machine.bound_tables.exits().is_some();
        (!matches!(machine.bound_tables, BoundTables::Repeats { .. })).then_some(())?;
        let layout = Layout::new(machine, network, forgets)?;
        let bound = match &machine.bound_tables {
            BoundTables::Depth { spare, heights } => ChartBound::Depth(WithinDepth::new(&layout, *spare, heights)),
            BoundTables::Keep { frames, exits } if forgets => {
                ChartBound::Forgetting(Forgetting::new(&layout, *frames, exits)?)
            }
            _ => ChartBound::None,
        };
        Some(Self { tables: Tables::new(layout.rtn), bound, highest_push, unfolded: OnceLock::new() })
    }
}

/// One thread's charts. Each is made when it is first needed.
#[derive(Debug)]
pub(super) struct Charts<'m> {
    machine: &'m Machine,
    shared: &'m ChartTables,
    unbounded: Option<Chart>,
    subset: Option<Chart<LeastHeights>>,
    superset: Option<Chart<GreatestHeights>>,
    /// One is for the network itself, and one for the unfolded network.
    costs: [Option<Viterbi>; 2],
}

impl<'m> Charts<'m> {
    pub fn new(machine: &'m Machine) -> Option<Self> {
        let (unbounded, subset, superset, costs) = Default::default();
        Some(Self { machine, shared: machine.chart_tables()?, unbounded, subset, superset, costs })
    }

    /// The steps of all verdicts so far.
    pub fn work(&self) -> u64 {
        let works = [self.unbounded.as_ref().map(Chart::work), self.subset.as_ref().map(Chart::work)];
        works.into_iter().chain([self.superset.as_ref().map(Chart::work)]).flatten().sum()
    }

    /// The verdict on one or more words. It is `None` if the chart passes `max_bytes`, or cannot count as deep as the
    /// bound.
    pub fn recognize(&mut self, words: &[u32], max_bytes: usize) -> Option<Verdict> {
        let tables = &self.shared.tables;
        let mut unbounded = || -> Result<Verdict, Full> {
            self.unbounded.get_or_insert_with(|| Chart::new(tables)).recognize(
                tables,
                &Unbounded::default(),
                words,
                max_bytes,
            )
        };
        match &self.shared.bound {
            ChartBound::None => unbounded().ok(),
            ChartBound::Depth(bound) => {
                let chart = self.subset.get_or_insert_with(|| Chart::new(tables));
                let verdict = chart.recognize(tables, bound, words, max_bytes).ok()?;
                // If the true depth is more than lanes can count, the verdict holds only where having no bound gives
                // the same.
                (!bound.is_cut_short || verdict.is_accepted() || unbounded().ok()? == verdict).then_some(verdict)
            }
            ChartBound::Forgetting(bound) => {
                // A superset has all that is grammatical, and lanes of bits tell that far sooner.
                if unbounded().ok()?.is_accepted() {
                    return Some(Verdict::Accepted);
                }
                self.superset.get_or_insert_with(|| Chart::new(tables)).recognize(tables, bound, words, max_bytes).ok()
            }
        }
    }

    /// The cost of one or more words, or `Some(None)` if they are rejected. It is `None` if the chart cannot tell,
    /// since it finds only the tropical costs of a machine that never forgets.
    pub fn cost(&mut self, words: &[u32], limits: &Limits) -> Option<Option<f64>> {
        let (machine, shared) = (self.machine, self.shared);
        (machine.semiring() == CostSemiring::Tropical && !matches!(shared.bound, ChartBound::Forgetting(_)))
            .then_some(())?;
        // Each open call that pushes has a word before it, so a short sentence cannot reach the bound.
        let deepest = u64::from(shared.highest_push) * words.len() as u64;
        let (tables, chart) = match machine.bound_tables {
            BoundTables::Depth { spare, .. } if u64::from(spare) < deepest => {
                let make =
                    || Some(Tables::new(Layout::new(machine, &unfold(machine, working_budget(limits))?, false)?.rtn));
                (shared.unfolded.get_or_init(make).as_ref()?, &mut self.costs[1])
            }
            _ => (&shared.tables, &mut self.costs[0]),
        };
        chart.get_or_insert_with(|| Viterbi::new(tables)).cost(tables, words, limits.chart_bytes()).ok()
    }
}

#[cfg(test)]
mod tests;
