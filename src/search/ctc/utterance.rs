//! The search of one utterance, whose frames come one at a time.
//!
//! The [beam](super::beam) takes a block of frames once those that the [lookahead](super::lookahead) needs have come. For
//! an answer it takes the last few as well, and then goes back. So no answer depends on whether earlier ones were asked for.

use std::ops::Range;

use super::beam::{Beam, MOST_TRIED_ARCS, Step};
use super::frame::Frame;
use super::lookahead::{Lookahead, WINDOW};
use super::{Pruning, Sentence, Speller, Tokens};
use crate::approx::Machine;
use crate::{Error, Limits, Result};

/// So many frames get their lookaheads in one backward pass.
const BLOCK: usize = 8;

/// It is used for one utterance after another, which share its cache.
pub(crate) struct BeamSearch<'m> {
    beam: Beam<'m>,
    tokens: &'m Tokens,
    widest_beam: f64,
    limits: Limits,
    /// The last frames, which the beam has not taken.
    waiting: Vec<Frame>,
    lookaheads: Vec<Lookahead>,
    /// The best path of all, which keeps to no grammar, and its log probability.
    free_path: Vec<u32>,
    free_score: f64,
}

impl<'m> BeamSearch<'m> {
    pub fn new(machine: &'m Machine, speller: &'m Speller, pruning: Pruning, limits: &Limits) -> Result<Self> {
        let (waiting, lookaheads, free_path, free_score) = Default::default();
        let (beam, widest_beam) = (Beam::new(machine, speller, pruning, limits)?, pruning.widest_beam());
        Ok(Self {
            beam,
            tokens: &speller.tokens,
            widest_beam,
            limits: limits.clone(),
            waiting,
            lookaheads,
            free_path,
            free_score,
        })
    }

    /// Begins an utterance.
    pub fn restart(&mut self) {
        self.beam.restart();
        (self.waiting, self.free_path, self.free_score) = Default::default();
    }

    pub fn frames(&self) -> usize {
        self.free_path.len()
    }

    pub fn free_score(&self) -> f64 {
        self.free_score
    }

    /// What the model would write for some frames, as one word.
    pub fn free_text(&self, frames: Range<u32>) -> String {
        self.tokens.spell(&self.free_path[frames.start as usize..frames.end as usize])
    }

    /// The token that is the best in over half of the frames, if one is.
    pub fn prevailing_token(&self) -> Option<u32> {
        let mut wins = vec![0; self.tokens.names.len()];
        self.free_path.iter().for_each(|&token| wins[token as usize] += 1);
        wins.iter().position(|&wins| wins > self.frames() / 2).map(|token| token as u32)
    }

    /// Takes the next frame, which has a score for each token.
    pub fn push(&mut self, scores: impl Iterator<Item = f64>) -> Result<()> {
        if self.frames() == u32::MAX as usize {
            return Err(Error::BadFile("an utterance cannot have 2³² frames".into()));
        }
        let mut frame = Frame::default();
        frame.read(scores, self.tokens.blank, self.frames())?;
        if frame.costs.len() > MOST_TRIED_ARCS {
            frame.sort_tokens(self.widest_beam);
        }
        self.free_score += frame.best_score;
        self.free_path.push(frame.best_token);
        self.waiting.push(frame);
        if self.waiting.len() == BLOCK + WINDOW {
            self.advance(BLOCK, true)?;
            self.waiting.drain(..BLOCK);
        }
        Ok(())
    }

    /// Takes the beam over the first of the waiting frames. Unless that `is_for_good`, nothing may be freed.
    fn advance(&mut self, frames: usize, is_for_good: bool) -> Result<()> {
        let mut behind = Lookahead::at_end(self.widest_beam);
        self.lookaheads.clear();
        for (at, frame) in self.waiting.iter().enumerate().rev() {
            self.lookaheads.extend((at < frames).then(|| behind.clone()));
            behind.prepend(frame, self.tokens.blank);
        }
        let numbers = (self.frames() - self.waiting.len()) as u32..;
        for ((frame, lookahead), number) in self.waiting.iter().zip(self.lookaheads.iter().rev()).zip(numbers) {
            self.beam.advance(Step { number, frame, lookahead })?;
            if is_for_good {
                self.beam.make_room(&self.limits)?;
            }
        }
        Ok(())
    }

    /// The words of the best path so far, which need not be a sentence.
    pub fn best_so_far(&mut self) -> Result<Option<Sentence>> {
        self.after_all_frames(Beam::best_path)
    }

    /// The best sentences if the utterance ends here, the best first.
    pub fn best_sentences(&mut self) -> Result<Vec<Sentence>> {
        self.after_all_frames(Beam::best_sentences)
    }

    fn after_all_frames<R>(&mut self, answer: impl FnOnce(&mut Beam<'m>) -> Result<R>) -> Result<R> {
        self.beam.make_room(&self.limits)?;
        let before = self.beam.current.clone();
        self.advance(self.waiting.len(), false)?;
        let answer = answer(&mut self.beam);
        self.beam.current = before;
        answer
    }
}
