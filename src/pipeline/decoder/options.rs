//! What a decoder searches for, and how hard.

use crate::pipeline::Details;
use crate::search::ctc::Pruning;
use crate::{Error, Result, Setting};

/// Each place of the search sorts its sentences, which takes quadratic time.
const MOST_SENTENCES: usize = 1000;

/// The options of a [`CtcDecoder`](super::CtcDecoder). Each setter stands for one of `lcfst decode`.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct DecoderOptions {
    pub(super) pruning: Pruning,
    pub(super) min_confidence: f64,
    pub(super) details: Details,
    pub(super) captured: Vec<String>,
}

impl Default for DecoderOptions {
    fn default() -> Self {
        Self {
            pruning: Pruning { beam: 26.0, max_active: 1000, sentences: 1 },
            min_confidence: 0.0,
            details: Details::default().cost(false),
            captured: Vec::new(),
        }
    }
}

impl DecoderOptions {
    /// Sets how much lower than the best a path's score may be in a frame. It may be infinite, and it grows to twice
    /// that while very few paths are left.
    pub fn beam(self, beam: f64) -> Self {
        Self { pruning: Pruning { beam, ..self.pruning }, ..self }
    }

    /// Sets how many paths are kept in a frame, not counting those that are kept only for the [N best](Self::nbest).
    pub fn max_active(self, max_active: usize) -> Self {
        Self { pruning: Pruning { max_active, ..self.pruning }, ..self }
    }

    /// Sets how many different sentences are wanted, up to 1,000. The beam may leave fewer.
    pub fn nbest(self, sentences: usize) -> Self {
        Self { pruning: Pruning { sentences, ..self.pruning }, ..self }
    }

    /// Sets the [confidence](super::Heard::confidence) below which a sentence is not accepted.
    pub fn min_confidence(self, min_confidence: f64) -> Self {
        Self { min_confidence, ..self }
    }

    /// Sets whether each sentence has its tags, spans and intent. It always has its cost, and never brackets.
    pub fn details(self, details: Details) -> Self {
        Self { details: details.cost(false).brackets(false), ..self }
    }

    /// Gives each sentence the uses of these rules.
    pub fn capture(self, rules: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { captured: rules.into_iter().map(Into::into).collect(), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let Pruning { beam, max_active, sentences } = self.pruning;
        match () {
            () if beam.is_nan() || beam <= 0.0 => Err(Error::unsuitable(Setting::Beam, "must be above 0")),
            () if max_active == 0 => Err(Error::zero(Setting::MaxActive)),
            () if !(1..=MOST_SENTENCES).contains(&sentences) => {
                Err(Error::unsuitable(Setting::SentenceCount, format!("must be from 1 to {MOST_SENTENCES}")))
            }
            () if !(0.0..=1.0).contains(&self.min_confidence) => {
                Err(Error::unsuitable(Setting::MinConfidence, "must be from 0 to 1"))
            }
            () => Ok(()),
        }
    }

    /// Whether anything is wanted that only a recognizer can say of a sentence.
    pub(super) fn wants_meaning(&self) -> bool {
        self.details != Self::default().details || !self.captured.is_empty()
    }
}
