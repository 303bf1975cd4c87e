//! The cost of a sentence, by the bimachine, by a chart or by sets of stacks.
//!
//! Where the [bimachine](super::bimachine) gives up, the [dense chart](super::chart) finds the cost if it suits the
//! machine and the length. Otherwise a [`Stepper`] with costs goes over the words, and its sets are thrown away as it goes.

use std::ops::Range;

use super::bimachine::{GaveUp, LazyBimachine, PathScore};
use super::{Matcher, Stepper};
use crate::Result;
use crate::approx::earley::Edge;
use crate::approx::stacks::{Cost, NO_STACK, Weight};
use crate::approx::{Bound, Verdict};
use crate::automata::division::Division;
use crate::automata::lazy::{StateSource, check_room};
use crate::support::text;

/// Sets with costs are seldom met again, so they are freed early, while they still fit the processor's cache.
const COST_BYTES: usize = 1 << 20;

/// Past this many words a chart finds the cost only in a dense grammar. In others the stacks can take linear time.
const MOST_WORDS_FOR_CHART: usize = 256;

impl Matcher<'_> {
    /// The cost of a sentence in the machine's semiring, or `None` if it is rejected. A word costs two look-ups once
    /// they are known. In a very ambiguous grammar this takes a chart parser's time: up to cubic in the length.
    pub fn cost(&mut self, sentence: &str) -> Result<Option<f64>> {
        if !self.machine.is_weighted() {
            return Ok(self.check(sentence)?.is_accepted().then_some(0.0));
        }
        if !self.look_up(text::words(sentence)) {
            return Ok(None);
        }
        self.cost_by_bimachine().map_or_else(|GaveUp| self.cost_without_bimachine(), Ok)
    }

    /// The verdict on a sentence whose words have been looked up, and its cost if it is accepted.
    #[inline]
    pub(crate) fn check_with_cost(&mut self, division: &Division) -> Result<(Verdict, Option<f64>)> {
        if self.machine.is_weighted() && !division.has_unknown_word() {
            self.words.clone_from(&division.words);
            if let Ok(Some(cost)) = self.cost_by_bimachine() {
                return Ok((Verdict::Accepted, Some(cost)));
            }
        }
        Ok(match self.check_division(division)? {
            Verdict::Accepted if self.machine.is_weighted() => (Verdict::Accepted, self.cost_without_bimachine()?),
            verdict => (verdict, verdict.is_accepted().then_some(0.0)),
        })
    }

    /// The engines round differently, so their choice depends on nothing but the machine, the limits and the words.
    #[inline]
    fn cost_by_bimachine(&mut self) -> Result<Option<f64>, GaveUp> {
        self.make_cost_bimachine();
        self.cost_bimachine.as_mut().filter(|_| !self.words.is_empty()).ok_or(GaveUp)?.cost(&self.words)
    }

    /// See [`LazyBimachine::best_path`].
    pub(crate) fn best_path<T, S: PathScore<T>>(
        &mut self,
        edges: &[Edge<T>],
        nodes: Range<u32>,
    ) -> Result<Option<Vec<u32>>, GaveUp> {
        self.make_cost_bimachine();
        self.cost_bimachine.as_mut().ok_or(GaveUp)?.best_path::<T, S>(edges, nodes, self.limits.cache_bytes)
    }

    #[inline]
    fn make_cost_bimachine(&mut self) {
        if self.cost_bimachine.is_none() && !self.machine.is_left_recursive {
            self.cost_bimachine = Some(LazyBimachine::for_costs(self.machine, self.share_cache()).into());
        }
    }

    fn cost_without_bimachine(&mut self) -> Result<Option<f64>> {
        let longest = match self.machine.bound() {
            _ if self.machine.is_left_recursive => self.limits.max_chart_words,
            Bound::Depth(_) => MOST_WORDS_FOR_CHART,
            _ => 0,
        };
        let suits_chart = (1..=longest).contains(&self.words.len());
        let by_chart =
            suits_chart.then(|| self.charts().and_then(|(charts, words, limits)| charts.cost(words, limits)));
        by_chart.flatten().map_or_else(|| self.cost_by_stacks(), Ok)
    }

    /// The cost of the words that were last looked up.
    pub(super) fn cost_by_stacks(&mut self) -> Result<Option<f64>> {
        let (machine, max_bytes) = (self.machine.without_left_recursion(&self.limits)?, self.limits.cache_bytes);
        let costs = self.costs.get_or_insert_with(|| Stepper::new(machine));
        let (mut set, mut clear_at) = (costs.start(), COST_BYTES);
        for &word in &self.words {
            if set == NO_STACK {
                return Ok(None);
            }
            if costs.bytes() > clear_at {
                costs.keep_only(std::slice::from_mut(&mut set));
                check_room(costs, max_bytes)?;
                clear_at = clear_at.max(2 * costs.bytes());
            }
            set = costs.read(set, word, max_bytes)?;
        }
        Ok(costs.ending(set).map(Cost::cost))
    }
}
