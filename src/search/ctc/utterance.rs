//! The search of one utterance, whose frames come one at a time.
//!
//! The [beam](super::beam) takes a frame once those that the [lookahead](super::lookahead) needs have come. For an answer
//! it takes the last few as well, and then goes back. So no answer depends on whether earlier ones were asked for.

use std::collections::VecDeque;

use super::beam::{Beam, Step};
use super::frame::Frame;
use super::lookahead::{Lookahead, WINDOW};
use super::{Pruning, Sentence, Speller};
use crate::approx::Machine;
use crate::{Error, Limits, Result};

/// It is used for one utterance after another, which share its cache.
pub(crate) struct BeamSearch<'m> {
    beam: Beam<'m>,
    blank: u32,
    width: f64,
    limits: Limits,
    /// The frames that the beam has not taken, and how many it has.
    waiting: VecDeque<Frame>,
    taken: u32,
    /// The last that it took, which is kept for its memory.
    spare: Frame,
    /// The log probability of the best path of all, which keeps to no grammar.
    free_score: f64,
    /// For each token, the frames in which it is the best.
    wins: Vec<u32>,
}

impl<'m> BeamSearch<'m> {
    pub fn new(machine: &'m Machine, speller: &'m Speller, pruning: Pruning, limits: &Limits) -> Result<Self> {
        let (waiting, taken, spare, free_score) = Default::default();
        let (beam, wins) = (Beam::new(machine, speller, pruning, limits)?, vec![0; speller.tokens.names.len()]);
        Ok(Self {
            beam,
            blank: speller.tokens.blank,
            width: pruning.beam,
            limits: limits.clone(),
            waiting,
            taken,
            spare,
            free_score,
            wins,
        })
    }

    /// Begins an utterance.
    pub fn restart(&mut self) {
        self.beam.restart();
        self.waiting.clear();
        self.wins.fill(0);
        (self.taken, self.free_score) = (0, 0.0);
    }

    pub fn frames(&self) -> usize {
        self.taken as usize + self.waiting.len()
    }

    pub fn free_score(&self) -> f64 {
        self.free_score
    }

    /// The token that is the best in over half of the frames, if one is.
    pub fn prevailing_token(&self) -> Option<u32> {
        self.wins.iter().position(|&wins| wins as usize > self.frames() / 2).map(|token| token as u32)
    }

    /// Takes the next frame, which has a score for each token.
    pub fn push(&mut self, scores: impl Iterator<Item = f64>) -> Result<()> {
        if self.frames() == u32::MAX as usize {
            return Err(Error::BadFile("an utterance cannot have 2³² frames".into()));
        }
        let mut frame = std::mem::take(&mut self.spare);
        frame.read(scores, self.blank, self.frames())?;
        self.free_score += frame.best_score;
        self.wins[frame.best_token as usize] += 1;
        self.waiting.push_back(frame);
        if self.waiting.len() > WINDOW {
            self.advance(0)?;
            (self.spare, self.taken) = (self.waiting.pop_front().expect("frames wait"), self.taken + 1);
            self.beam.make_room(&self.limits)?;
        }
        Ok(())
    }

    /// Takes the beam over one of the waiting frames.
    fn advance(&mut self, at: usize) -> Result<()> {
        let lookahead = &Lookahead::new(&self.waiting, at + 1, self.blank, self.width);
        self.beam.advance(Step { number: self.taken + at as u32, frame: &self.waiting[at], lookahead })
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
        (0..self.waiting.len()).try_for_each(|at| self.advance(at))?;
        let answer = answer(&mut self.beam);
        self.beam.current = before;
        answer
    }
}
