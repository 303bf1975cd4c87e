//! Choosing a superset for a budget.
//!
//! Calls to small subgrammars are always remembered, which copies them into their callers. Of the
//! calls to the others, only the last few are.

use super::{Measure, assemble, check, lower};
use crate::approx::network::estimate::Estimator;
use crate::approx::network::returns::Returns;
use crate::approx::network::{Network, Policy, RETURN};
use crate::approx::{Bound, Machine, Options};
use crate::grammar::Grammar;
use crate::{Limits, Result, Size};

/// Text seldom nests even half as deep, and in the simplest grammars nothing else would stop the search.
const MOST_FRAMES: usize = 8;

/// What a lazy machine remembers however large the grammar, since it has no states to pay for.
const LEAST_LAZY_FRAMES: u32 = 4;

/// One of the supersets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    /// Subgrammars of at most this many states are copied.
    copied: f64,
    frames: u32,
}

const ALL_FINITE: f64 = f64::MAX;

/// The supersets of one grammar.
pub(crate) struct Supersets<'a> {
    grammar: &'a Grammar,
    options: &'a Options,
    network: Network,
    /// For each state, the states of one copy of it. They are infinite above self-embedding.
    copy_states: Vec<f64>,
}

impl<'a> Supersets<'a> {
    pub fn new(grammar: &'a Grammar, options: &'a Options) -> Result<Self> {
        check(grammar, options)?;
        let (network, _) = lower(grammar, Measure::Nothing, options)?;
        let copy_states = Estimator::new(&network, None).copy_sizes().map(|size| size.states).collect();
        Ok(Self { grammar, options, network, copy_states })
    }

    /// The superset for the lazy back end: that of the explicit one, unless that is too coarse.
    pub fn for_matching(&self, limits: &Limits) -> Machine {
        let frames = self.most_frames(limits).unwrap_or(0).max(LEAST_LAZY_FRAMES);
        self.machine(Choice { copied: ALL_FINITE, frames })
    }

    /// The tightest superset whose estimate fits, or else the smallest.
    pub fn tightest(&self, limits: &Limits) -> Choice {
        if let Some(frames) = self.most_frames(limits) {
            return Choice { copied: ALL_FINITE, frames };
        }
        let mut thresholds: Vec<f64> = self.copy_states.iter().copied().filter(|states| states.is_finite()).collect();
        thresholds.push(0.0);
        thresholds.sort_unstable_by(f64::total_cmp);
        thresholds.dedup();
        let fitting =
            thresholds.partition_point(|&copied| self.sizes(copied, 1).iter().all(|&size| fits(size, limits)));
        Choice { copied: thresholds[fitting.saturating_sub(1)], frames: 0 }
    }

    /// The next choice to try when an estimate was too low.
    pub fn looser(&self, choice: Choice) -> Option<Choice> {
        match choice {
            Choice { frames: 1.., .. } => Some(Choice { frames: choice.frames - 1, ..choice }),
            Choice { copied: 1.0.., .. } => {
                let largest = self.copy_states.iter().copied().filter(|&it| it <= choice.copied).fold(0.0, f64::max);
                Some(Choice { copied: (largest / 2.0).floor(), frames: 0 })
            }
            _ => None,
        }
    }

    pub fn machine(&self, choice: Choice) -> Machine {
        let policy = Policy::Keep { frames: choice.frames };
        assemble(self.grammar, self.options, self.marked(choice.copied), policy, Bound::Superset)
    }

    fn most_frames(&self, limits: &Limits) -> Option<u32> {
        let sizes = self.sizes(ALL_FINITE, MOST_FRAMES + 1);
        (sizes.into_iter().take_while(|&size| fits(size, limits)).count() as u32).checked_sub(1)
    }

    /// The sizes with no frame, one frame and so on.
    fn sizes(&self, copied: f64, count: usize) -> Vec<Size> {
        let network = self.marked(copied);
        Estimator::new(&network, Some(&Returns::new(&network))).sizes(&network).take(count).collect()
    }

    /// The network with a push on each call that may be forgotten.
    fn marked(&self, copied: f64) -> Network {
        let mut network = self.network.clone();
        for call in network.calls.items_mut() {
            call.push = u32::from(call.next != RETURN && self.copy_states[call.symbol as usize] > copied);
        }
        network
    }
}

fn fits(size: Size, limits: &Limits) -> bool {
    size.fits(limits) && size.states <= limits.superset_states as f64
}
