//! How often each call returns while typical sentences are read.
//!
//! The sentences are parsed by the [Earley chart](crate::approx::earley), with no bound, and
//! [`traffic`](super::traffic) makes rates of the counts.
//!
//! A call counts even if the parse that made it then fails. That is just where a wrong sentence gets through: it enters
//! a copy by one call that fits its start, and leaves by another that fits its end.

use std::collections::BTreeMap;

use crate::approx::Machine;
use crate::approx::earley::{Action, Chart, Valuation};
use crate::grammar::Grammar;
use crate::support::text;
use crate::{Limit, Limits, Result};

/// At most this many random sentences are drawn, and fewer for a small network.
const MOST_SAMPLES: usize = 10_000;
const SAMPLES_PER_CALL: usize = 10;

/// Longer random sentences are left out, since parsing can be cubic.
const LONGEST_SAMPLE: usize = 25;

/// Sampling also ends after this many words and calls.
const MOST_WORK: usize = 5_000_000;

pub(super) struct CallCounts {
    /// How many sentences of the corpus are grammatical.
    pub corpus_parsed: usize,
    /// The weight of all sentences that were counted.
    pub sentences: f64,
    /// For each call of the network, how often it returned, with each sentence at its weight.
    pub calls: Vec<f64>,
}

impl CallCounts {
    /// Counts in random sentences of the grammar, and in a corpus, which together weighs at least as much as they do.
    pub fn of(machine: &Machine, grammar: &Grammar, corpus: &[String], limits: &Limits) -> Result<Self> {
        let calls = machine.network().calls.items().len();
        let (mut call_counts, mut work) = (Self { corpus_parsed: 0, sentences: 0.0, calls: vec![0.0; calls] }, 0);
        let returns = ReturnedCalls { calls: Vec::new(), most: limits.max_edges };
        let mut chart = Chart::of_machine(machine, returns);
        let mut sampler = grammar.sampler(0, limits)?;
        for _ in 0..MOST_SAMPLES.min(SAMPLES_PER_CALL * calls) {
            let Some(words) = sampler.sentence().ok().filter(|_| work < MOST_WORK) else { break };
            work += words.len();
            if words.len() <= LONGEST_SAMPLE {
                if parse(&mut chart, machine, words.into_iter()).is_ok_and(|it| it) {
                    call_counts.add(&chart.valuation, 1.0);
                }
                work += chart.valuation.calls.len();
            }
        }
        let weight = (call_counts.sentences / corpus.len() as f64).max(1.0);
        let mut distinct = BTreeMap::<&str, usize>::new();
        corpus.iter().for_each(|sentence| *distinct.entry(sentence).or_default() += 1);
        for (sentence, count) in distinct {
            Limit::ChartWords.check(text::words(sentence).count(), limits.max_chart_words)?;
            if parse(&mut chart, machine, text::words(sentence))? {
                call_counts.add(&chart.valuation, weight * count as f64);
                call_counts.corpus_parsed += count;
            }
        }
        Ok(call_counts)
    }

    fn add(&mut self, returned: &ReturnedCalls, weight: f64) {
        self.sentences += weight;
        returned.calls.iter().for_each(|&call| self.calls[call as usize] += weight);
    }
}

/// Whether a sentence is grammatical. The chart's valuation is left with the calls that returned.
fn parse<'w>(
    chart: &mut Chart<'_, ReturnedCalls>,
    machine: &Machine,
    words: impl Iterator<Item = &'w str>,
) -> Result<bool> {
    chart.valuation.calls.clear();
    let mut are_known = true;
    let known = words.map_while(|word| {
        let word = machine.lexicon.find(word);
        are_known = word.is_some();
        word
    });
    Ok(chart.parse(known)?.is_some() && are_known)
}

/// The valuation that keeps nothing for an item, and lists the calls that return.
struct ReturnedCalls {
    /// Each call, once for each time that it returned.
    calls: Vec<u32>,
    most: usize,
}

impl Valuation for ReturnedCalls {
    type Value = ();

    const ONE: () = ();
    const PREDICTS_TAIL_CALLS: bool = true;

    fn of_move(&self, _: Action, _: f64) {}

    fn times(&mut self, (): (), (): ()) {}

    fn improves((): &(), (): &(), (): &()) -> bool {
        false
    }

    fn returned(&mut self, call: u32) {
        self.calls.push(call);
    }

    fn check_limits(&self, _: usize) -> Result<()> {
        Limit::Edges.check(self.calls.len(), self.most)
    }
}
