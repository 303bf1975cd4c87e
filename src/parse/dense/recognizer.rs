//! Telling a grammar's sentences from other strings.
//!
//! Where that takes much work, small [parts](super::parts) of the grammar are tried first, for as long as their yes
//! saves more work than their no costs.

use std::sync::OnceLock;

use super::parts::parts;
use super::rules::with_tropical_costs;
use super::{Chart, Full, RuleNetwork, Tables, Unbounded};
use crate::grammar::{Grammar, derivable};
use crate::semiring::{Semiring, Tropical};
use crate::support::Pool;
use crate::{Limits, Result, transform};

/// The parts are made once a word takes this much work. With less, each chart's fixed costs leave nothing to gain.
const DENSE: f64 = 4000.0;

/// Where a part does not pay, one sentence in so many still tries it.
const ONE_IN: u64 = 32;

/// The sentences that count as recent.
const RECENT: f64 = 32.0;

/// It can be shared between threads.
#[derive(Debug)]
pub(crate) struct Recognizer {
    /// Only its start may have an empty rule.
    grammar: Grammar<Tropical>,
    all: Tables,
    parts: OnceLock<Vec<Tables>>,
    accepts_empty: bool,
    /// The stage of all rules, and those of the parts.
    stages: Pool<(Stage, Vec<Stage>)>,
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
        let has_empty_rule = |grammar: &Grammar<Tropical>| grammar.rules().any(|rule| rule.rhs.is_empty());
        let mut grammar = with_tropical_costs(grammar);
        if has_empty_rule(&grammar) {
            // Weights could keep the empty phrases from having a best.
            let plain = grammar.map_weights(|it| if it.is_zero() { *it } else { Tropical::one() });
            grammar = transform::remove_nullary(&plain, limits).ok()?.grammar;
        }
        let (all, accepts_empty) =
            (RuleNetwork::tables(&grammar, &derivable::useful_rules(&grammar)), has_empty_rule(&grammar));
        Some(Self { grammar, all, parts: OnceLock::new(), accepts_empty, stages: Pool::default() })
    }

    /// Adds the charts' steps to `work`.
    pub fn accepts(&self, words: &[u32], limits: &Limits, work: &mut u64) -> Result<bool> {
        if words.is_empty() {
            return Ok(self.accepts_empty);
        }
        let try_stages = |(whole, stages): &mut (Stage, Vec<Stage>)| {
            if whole.work > DENSE || !stages.is_empty() {
                for (stage, tables) in self.with_parts(stages) {
                    if stage.pays_before(whole) && stage.accepts(tables, words, limits, work).is_ok_and(|it| it) {
                        return Ok(true);
                    }
                }
            }
            // Whether a sentence reaches the limit must not depend on which parts it was given to.
            whole.accepts(&self.all, words, limits, work).or_else(|full| {
                let mut verdicts =
                    self.with_parts(stages).map(|(stage, tables)| stage.accepts(tables, words, limits, work));
                verdicts.any(|it| it.is_ok_and(|it| it)).then_some(true).ok_or_else(|| full.error(limits))
            })
        };
        self.stages.with(|| (Stage::new(&self.all), Vec::new()), try_stages)
    }

    fn with_parts<'a>(&'a self, stages: &'a mut Vec<Stage>) -> impl Iterator<Item = (&'a mut Stage, &'a Tables)> {
        let parts = self.parts.get_or_init(|| parts(&self.grammar));
        stages.extend(parts[stages.len()..].iter().map(Stage::new));
        stages.iter_mut().zip(parts)
    }
}

impl Stage {
    fn new(tables: &Tables) -> Self {
        Self { chart: Chart::new(tables), work: 0.0, accepted: 1.0, tried: 0, offered: 0 }
    }

    fn pays_before(&mut self, whole: &Self) -> bool {
        self.offered += 1;
        self.accepted * whole.work > self.work || self.offered.is_multiple_of(ONE_IN)
    }

    fn accepts(&mut self, tables: &Tables, words: &[u32], limits: &Limits, work: &mut u64) -> Result<bool, Full> {
        let before = self.chart.work();
        let accepted = self.chart.recognize(tables, &Unbounded::default(), words, limits.chart_bytes())?.is_accepted();
        let own = self.chart.work() - before;
        (*work, self.tried) = (*work + own, self.tried + 1);
        self.work += (own as f64 / words.len() as f64 - self.work) / RECENT.min(self.tried as f64);
        self.accepted += (f64::from(accepted) - self.accepted) / RECENT.min(self.tried as f64 + 4.0);
        Ok(accepted)
    }
}
