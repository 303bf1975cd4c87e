//! The cost of a sentence, by a chart or by sets of stacks.
//!
//! A weighted machine may have no deterministic form, so costs cannot be cached as DFA states. The [dense
//! chart](super::chart) finds them where it suits the machine and the length. Otherwise a [`Stepper`] with costs goes
//! over the words, and its sets are thrown away as it goes.

use super::{Matcher, Stepper};
use crate::Result;
use crate::approx::Bound;
use crate::approx::stacks::{Cost, NO_STACK, Weight};
use crate::automata::lazy::{StateSource, check_room};
use crate::support::text;

/// Sets with costs are seldom met again, so they are freed early, while they still fit the processor's cache.
const COST_BYTES: usize = 1 << 20;

/// Past this many words a chart finds the cost only in a dense grammar. In others the stacks can take linear time.
const MOST_WORDS_FOR_CHART: usize = 256;

impl Matcher<'_> {
    /// The cost of a sentence in the machine's semiring, or `None` if it is rejected. On a weighted
    /// machine nothing is cached, and this takes a chart parser's time: up to cubic in the length.
    pub fn cost(&mut self, sentence: &str) -> Result<Option<f64>> {
        if !self.machine.is_weighted() {
            return Ok(self.check(sentence)?.is_accepted().then_some(0.0));
        }
        if !self.look_up(text::words(sentence)) {
            return Ok(None);
        }
        // The two ways round differently, so the choice depends on nothing but the machine and the length.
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
                set = costs.keep_only(set);
                check_room(costs, max_bytes)?;
                clear_at = clear_at.max(2 * costs.bytes());
            }
            set = costs.read(set, word, max_bytes)?;
        }
        Ok(costs.ending(set).map(Cost::cost))
    }
}
