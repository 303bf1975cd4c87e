//! How much a superset lets through.
//!
//! It draws sentences from the machine with the [sampler](super::sample), and asks the caller's parser about each
//! distinct one.

use super::Machine;
use crate::{Limits, Result};

/// Parsing can be cubic, so a sample has no sentence this much longer than its shortest.
const LENGTH_RANGE: usize = 30;

/// How the random sentences of a machine fare in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precision<'m> {
    /// The sentences that were parsed.
    pub sampled: usize,
    /// Those of them that the grammar has.
    pub grammatical: usize,
    /// The others, each once, and the shortest first.
    pub ungrammatical: Vec<Vec<&'m str>>,
}

impl Machine {
    /// Draws sentences as [`sampler`](Self::sampler) does, and judges all but those that are over 30
    /// words longer than the shortest. Such a walk takes wrong turns far more often than real text does.
    pub fn precision(
        &self,
        draws: usize,
        seed: u64,
        limits: &Limits,
        mut is_grammatical: impl FnMut(&str) -> Result<bool>,
    ) -> Result<Precision<'_>> {
        let mut sampler = self.sampler(seed, limits);
        let mut sentences = (0..draws).map(|_| sampler.sentence()).collect::<Result<Vec<_>>>()?;
        sentences.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        sentences.truncate(sentences.partition_point(|it| it.len() <= sentences[0].len() + LENGTH_RANGE));
        let mut precision = Precision { sampled: sentences.len(), grammatical: 0, ungrammatical: Vec::new() };
        for same in sentences.chunk_by(|a, b| a == b) {
            if is_grammatical(&same[0].join(" "))? {
                precision.grammatical += same.len();
            } else {
                precision.ungrammatical.push(same[0].clone());
            }
        }
        Ok(precision)
    }
}
