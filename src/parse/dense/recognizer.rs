//! Telling a grammar's sentences from other strings.
//!
//! Most long rules of a treebank grammar say nothing that its short rules do not say in several steps. So the short
//! rules are tried first, for as long as their yes saves more work than their no costs.

use super::{Chart, Full, RuleNetwork, Tables, Unbounded};
use crate::grammar::{Grammar, derivable};
use crate::semiring::{Semiring, Tropical};
use crate::support::Pool;
use crate::{Limits, Result, transform};

/// The rules up to each of these lengths are tried in turn.
const SHORT: [usize; 2] = [2, 3];

/// Such a stage is made only if it has at most this fraction of the symbols of the rules that branch.
const SHORT_SHARE: usize = 4;

/// Where they do not pay, one sentence in so many still tries them.
const ONE_IN: u64 = 32;

/// The sentences that count as recent.
const RECENT: f64 = 32.0;

/// It can be shared between threads.
#[derive(Debug)]
pub(crate) struct Recognizer {
    all: Tables,
    short: Vec<Tables>,
    accepts_empty: bool,
    stages: Pool<Vec<Stage>>,
}

/// A chart for some of the rules, and how it has done on recent sentences.
#[derive(Debug)]
struct Stage {
    chart: Chart,
    /// The work for a word, and the share of the sentences that were accepted.
    work: f64,
    accepted: f64,
    tried: u64,
    offered: u64,
}

impl Recognizer {
    /// `None` if removing the empty rules passes the limits.
    pub fn new<W: Semiring>(grammar: &Grammar<W>, limits: &Limits) -> Option<Self> {
        if grammar.rules().all(|rule| !rule.rhs.is_empty()) {
            return Some(Self::of(grammar));
        }
        let plain = grammar.map_weights(|it| if it.is_zero() { Tropical::zero() } else { Tropical::one() });
        Some(Self::of(&transform::remove_nullary(&plain, limits).ok()?.grammar))
    }

    /// Only the start may have an empty rule.
    fn of<W: Semiring>(grammar: &Grammar<W>) -> Self {
        let useful = derivable::useful_rules(grammar);
        let symbols = |longest: usize| -> usize {
            grammar.rules().map(|rule| rule.rhs.len()).filter(|length| (2..=longest).contains(length)).sum()
        };
        let short = SHORT.into_iter().filter(|&it| (1..=symbols(usize::MAX) / SHORT_SHARE).contains(&symbols(it)));
        let short = short.map(|longest| {
            let chosen = grammar.rules().map(|rule| useful[rule.id.index()] && rule.rhs.len() <= longest);
            RuleNetwork::tables(grammar, &Vec::from_iter(chosen))
        });
        Self {
            short: short.collect(),
            all: RuleNetwork::tables(grammar, &useful),
            accepts_empty: grammar.rules().any(|rule| rule.rhs.is_empty()),
            stages: Pool::default(),
        }
    }

    /// Adds the charts' steps to `work`.
    pub fn accepts(&self, words: &[u32], limits: &Limits, work: &mut u64) -> Result<bool> {
        if words.is_empty() {
            return Ok(self.accepts_empty);
        }
        let make = || self.short.iter().chain([&self.all]).map(Stage::new).collect();
        self.stages.with(make, |stages| {
            let (last, earlier) = stages.split_last_mut().expect("all rules have a stage");
            let mut skipped = Vec::new();
            for (stage, tables) in earlier.iter_mut().zip(&self.short) {
                if !stage.pays_before(last) {
                    skipped.push((stage, tables));
                } else if stage.accepts(tables, words, limits, work).is_ok_and(|it| it) {
                    return Ok(true);
                }
            }
            // Whether a sentence reaches the limit must not depend on which stages it was given to.
            last.accepts(&self.all, words, limits, work).or_else(|full| {
                let mut verdicts =
                    skipped.into_iter().map(|(stage, tables)| stage.accepts(tables, words, limits, work));
                verdicts.any(|it| it.is_ok_and(|it| it)).then_some(true).ok_or_else(|| full.error(limits))
            })
        })
    }
}

impl Stage {
    fn new(tables: &Tables) -> Self {
        Self { chart: Chart::new(tables), work: 0.0, accepted: 1.0, tried: 0, offered: 0 }
    }

    fn pays_before(&mut self, last: &Self) -> bool {
        self.offered += 1;
        last.tried == 0 || self.accepted * last.work > self.work || self.offered.is_multiple_of(ONE_IN)
    }

    fn accepts(&mut self, tables: &Tables, words: &[u32], limits: &Limits, work: &mut u64) -> Result<bool, Full> {
        let before = self.chart.work();
        let accepted = self.chart.judge(tables, &Unbounded::default(), words, limits.chart_bytes())?.is_accepted();
        let own = self.chart.work() - before;
        (*work, self.tried) = (*work + own, self.tried + 1);
        self.work += (own as f64 / words.len() as f64 - self.work) / RECENT.min(self.tried as f64);
        self.accepted += (f64::from(accepted) - self.accepted) / RECENT.min(self.tried as f64 + 4.0);
        Ok(accepted)
    }
}
