//! What a machine's file holds, and how much of a corpus the machine accepts.

use serde::Serialize;

use super::serialize;
use crate::approx::Machine;
use crate::search::{Divider, Goal};
use crate::semiring::CostSemiring;
use crate::{Limits, Result, Size};

/// The [size](crate::approx::Statistics) of an `.lcf`, and how it was compiled.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LcfInfo {
    /// The words that it knows.
    pub words: usize,
    /// The groups of words that it cannot tell apart but by their costs.
    pub word_classes: usize,
    /// The states of its network.
    pub network_states: usize,
    /// The arcs of its network.
    pub network_arcs: usize,
    /// Whether a sentence can have a cost other than zero.
    pub weighted: bool,
    /// The tags that it can give.
    pub tags: usize,
    /// How the costs of a sentence's derivations combine.
    #[serde(serialize_with = "serialize::semiring")]
    pub semiring: CostSemiring,
    /// Whether it takes sentences in any case.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignores_case: bool,
    /// The features of its grammar that it does not fully enforce.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dropped_features: Vec<String>,
}

impl LcfInfo {
    pub(super) fn new(machine: &Machine) -> Self {
        let statistics = machine.statistics();
        Self {
            words: statistics.words,
            word_classes: statistics.word_classes,
            network_states: statistics.states,
            network_arcs: statistics.arcs,
            weighted: machine.is_weighted(),
            tags: tag_count(machine),
            semiring: machine.semiring(),
            ignores_case: machine.ignores_case(),
            dropped_features: machine.dropped_features().to_vec(),
        }
    }
}

/// The size of an FST.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FstInfo {
    /// Its states and arcs.
    #[serde(flatten)]
    pub size: Size,
    /// The words that it reads.
    pub words: usize,
    /// Whether a sentence can have a cost other than zero.
    pub weighted: bool,
    /// The symbols that it writes, if it is a transducer.
    pub tags: usize,
}

impl FstInfo {
    pub(super) fn new(machine: &Machine, size: Size) -> Self {
        Self { size, words: machine.words().len(), weighted: machine.is_weighted(), tags: tag_count(machine) }
    }
}

fn tag_count(machine: &Machine) -> usize {
    machine.tags().map_or(0, |tags| tags.len())
}

/// How much of the corpus a machine accepts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The lines.
    #[serde(rename = "corpus_accepted")]
    pub accepted: usize,
    /// Their share of all lines.
    #[serde(rename = "corpus_share")]
    pub share: f64,
}

impl Coverage {
    pub(super) fn new(accepted: usize, corpus: &[String]) -> Self {
        Self { accepted, share: accepted as f64 / corpus.len() as f64 }
    }

    pub(super) fn of(divider: &Divider, corpus: &[String], limits: &Limits) -> Result<Self> {
        let (mut reader, mut accepted) = (divider.reader(limits), 0);
        for line in corpus {
            accepted += usize::from(reader.check(line, Goal::Any)?.is_accepted());
        }
        Ok(Self::new(accepted, corpus))
    }
}

pub(super) fn rejected<'c>(
    machine: &Machine,
    sentences: impl IntoIterator<Item = &'c str>,
    limits: &Limits,
) -> Result<Vec<&'c str>> {
    let (mut matcher, mut rejected) = (machine.matcher(limits), Vec::new());
    for sentence in sentences {
        rejected.extend((!matcher.check(sentence)?.is_accepted()).then_some(sentence));
    }
    Ok(rejected)
}
