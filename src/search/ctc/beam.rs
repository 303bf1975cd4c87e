//! Viterbi's algorithm with a beam: taking the paths over one frame.
//!
//! A path takes the blank, repeats its last token, or follows an arc of its [tree](super::trees). It stays in a word's
//! last node until it takes a token of what follows. Only then is the DFA asked for the next state, so most of the words
//! that are heard cost none.

use rustc_hash::FxHashSet;

use super::Speller;
use super::frame::Frame;
use super::history::{EMPTY, History, TimedWord};
use super::hypotheses::{Hypotheses, Hypothesis, Place};
use super::lookahead::Lookahead;
use super::pruning::{Pruning, Survivors};
use super::space::SearchSpace;
use super::trees::{AFTER_WORD, BEFORE_WORD};
use crate::approx::Machine;
use crate::automata::lazy::DEAD;
use crate::{Limit, Limits, Result};

/// With more arcs than this, it is faster to look up a frame's best tokens among them than to try each.
pub(super) const MOST_TRIED_ARCS: usize = 100;

/// What a path has spelt.
pub(crate) struct Sentence {
    pub words: Vec<TimedWord>,
    /// The cost in the grammar.
    pub cost: f64,
    /// What is charged for its garbage beside that.
    pub garbage_cost: f64,
    /// How much less the path's log probability is than that of the best path of all.
    pub gap: f64,
}

pub(super) struct Beam<'m> {
    pub current: Survivors,
    blank: u32,
    pruning: Pruning,
    space: SearchSpace<'m>,
    history: History,
    next: Hypotheses,
    /// The most that the estimate of a hypothesis in `next` may be, as far as is known.
    threshold: f64,
    /// The best hypothesis before the frame that is a whole sentence, with its cost as one.
    complete: Option<(f64, Hypothesis)>,
    scratch: Vec<f64>,
}

/// The frame that is being taken.
#[derive(Clone, Copy)]
pub(super) struct Step<'f> {
    pub number: u32,
    pub frame: &'f Frame,
    /// That of the frames behind it.
    pub lookahead: &'f Lookahead,
}

impl<'m> Beam<'m> {
    pub fn new(machine: &'m Machine, speller: &'m Speller, pruning: Pruning, limits: &Limits) -> Result<Self> {
        let (current, history, next, threshold, complete, scratch) = Default::default();
        let space = SearchSpace::new(machine, speller, limits)?;
        Ok(Self { current, blank: speller.tokens.blank, pruning, space, history, next, threshold, complete, scratch })
    }

    /// Begins an utterance.
    pub fn restart(&mut self) {
        let place = Place { state: self.space.dfa.start(), node: BEFORE_WORD, last: self.blank };
        let first = Hypothesis { place, history: EMPTY, ..Hypothesis::default() };
        let hypotheses = Vec::from_iter(Some(first).filter(|_| place.state != DEAD));
        self.current = Survivors { hypotheses, beam: self.pruning.beam };
        self.history.clear();
    }

    pub fn advance(&mut self, step: Step<'_>) -> Result<()> {
        let least = f64::from(step.frame.groups.least());
        let least_after_word = match self.space.trees.after_word() {
            AFTER_WORD => step.frame.least(self.space.trees.arcs(AFTER_WORD).iter().map(|arc| arc.token)),
            _ => least,
        };
        self.next.clear();
        self.space.forget_bounds();
        (self.threshold, self.complete) = (f64::MAX, None);
        let current = std::mem::take(&mut self.current.hypotheses);
        for hypothesis in &current {
            self.stay(hypothesis, step)?;
            if hypothesis.place.node <= BEFORE_WORD {
                self.note_if_complete(hypothesis);
            }
            if hypothesis.cost + least <= self.threshold {
                self.follow_arcs(hypothesis, step)?;
            }
            if hypothesis.cost + least_after_word <= self.threshold {
                self.for_each_ended(hypothesis, |beam, ended| {
                    beam.note_if_complete(&ended);
                    beam.follow_arcs(&ended, step)
                })?;
            }
        }
        self.current.hypotheses = current;
        self.pruning.prune(&self.next.list, self.threshold, &mut self.current, &mut self.scratch);
        self.keep_complete(step);
        Ok(())
    }

    /// The hypothesis must stand between words.
    #[inline]
    fn note_if_complete(&mut self, hypothesis: &Hypothesis) {
        let total = self.space.dfa.final_cost(hypothesis.place.state).map(|last| hypothesis.cost + last);
        if let Some(total) = total.filter(|&total| self.complete.is_none_or(|(least, _)| total < least)) {
            self.complete = Some((total, *hypothesis));
        }
    }

    /// Keeps the best whole sentence whatever it costs, since the utterance may end before any other path is one.
    fn keep_complete(&mut self, step: Step<'_>) {
        let Some((_, whole)) = self.complete else { return };
        let (cost, place) =
            (whole.cost + step.frame.costs[self.blank as usize], Place { last: self.blank, ..whole.place });
        self.current.hypotheses.extend(cost.is_finite().then_some(Hypothesis { cost, place, ..whole }));
    }

    /// Adds a hypothesis, if it is within the beam once it has its estimate.
    #[inline(always)]
    fn offer(&mut self, hypothesis: Hypothesis, step: Step<'_>) -> Result<()> {
        let (last, mut bound) = (hypothesis.place.last, self.space.bound(hypothesis.place, step.lookahead)?);
        if last != self.blank {
            bound = bound.min(step.lookahead.of_repeat(last));
        }
        let estimate = hypothesis.cost + f64::from(bound);
        if estimate <= self.threshold {
            self.threshold = self.threshold.min(estimate + self.current.beam);
            self.next.offer(Hypothesis { estimate, ..hypothesis }, self.pruning.sentences);
        }
        Ok(())
    }

    /// Takes the blank, and the last token again.
    #[inline]
    fn stay(&mut self, from: &Hypothesis, step: Step<'_>) -> Result<()> {
        let (blank, last) = (self.blank, from.place.last);
        let [with_blank, with_last] = [blank, last].map(|token| from.cost + step.frame.costs[token as usize]);
        if with_blank <= self.threshold {
            self.offer(Hypothesis { cost: with_blank, place: Place { last: blank, ..from.place }, ..*from }, step)?;
        }
        if with_last <= self.threshold
            && last != blank
            && !step.lookahead.is_repeat_hopeless(last, with_last - with_blank)
        {
            self.offer(Hypothesis { cost: with_last, end: step.number + 1, ..*from }, step)?;
        }
        Ok(())
    }

    #[inline]
    fn follow_arcs(&mut self, from: &Hypothesis, step: Step<'_>) -> Result<()> {
        self.follow_arcs_of(from.place.node, from, step)?;
        if from.place.node == BEFORE_WORD {
            let root = self.space.root(from.place.state)?;
            self.follow_arcs_of(root, &Hypothesis { start: step.number, ..*from }, step)?;
        }
        Ok(())
    }

    #[inline]
    fn follow_arcs_of(&mut self, node: u32, from: &Hypothesis, step: Step<'_>) -> Result<()> {
        let mut numbers = self.space.trees.arc_numbers(node);
        if numbers.len() <= MOST_TRIED_ARCS || node <= BEFORE_WORD || step.frame.within_beam.is_empty() {
            return numbers.try_for_each(|number| self.follow(number, from, step));
        }
        for &token in &step.frame.within_beam {
            if from.cost + step.frame.costs[token as usize] > self.threshold {
                break;
            }
            let arcs = self.space.trees.arcs(node);
            let [first, end] =
                [token, token + 1].map(|it| numbers.start + arcs.partition_point(|arc| arc.token < it) as u32);
            (first..end).try_for_each(|number| self.follow(number, from, step))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn follow(&mut self, arc: u32, from: &Hypothesis, step: Step<'_>) -> Result<()> {
        let arc = self.space.trees.arc(arc);
        let cost = from.cost + arc.cost + step.frame.costs[arc.token as usize];
        if cost > self.threshold || arc.token == from.place.last {
            return Ok(());
        }
        let (place, garbage_cost) =
            (Place { node: arc.next, last: arc.token, ..from.place }, from.garbage_cost + arc.garbage_cost);
        self.offer(Hypothesis { cost, place, garbage_cost, end: step.number + 1, ..*from }, step)
    }

    /// Gives `visit` what becomes of a hypothesis for each word that it can end.
    #[inline]
    fn for_each_ended(
        &mut self,
        from: &Hypothesis,
        mut visit: impl FnMut(&mut Self, Hypothesis) -> Result<()>,
    ) -> Result<()> {
        for at in 0..self.space.trees.whole_words(from.place.node).len() {
            let SearchSpace { dfa, trees, .. } = &mut self.space;
            let word = trees.whole_words(from.place.node)[at].word;
            let arc = dfa.next(from.place.state, word)?;
            let ended = Hypothesis {
                cost: from.cost + arc.cost - trees.node(from.place.node).charged,
                place: Place { state: arc.next, node: trees.after_word(), ..from.place },
                history: self
                    .history
                    .push(from.history, TimedWord { word, start: from.start, end: from.end, cost: arc.cost }),
                words: hash_with(from.words, word),
                ..*from
            };
            visit(self, ended)?;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.space.bytes() + self.history.bytes() + 2 * size_of_val(&self.next.list[..])
    }

    /// Frees the histories that no current hypothesis has, and the same for the cache if it is full.
    pub fn make_room(&mut self, limits: &Limits) -> Result<()> {
        let is_full = self.bytes() > limits.cache_bytes;
        if is_full || self.history.is_due() {
            self.history.keep_only(self.current.hypotheses.iter_mut().map(|it| &mut it.history).collect());
        }
        if !is_full {
            return Ok(());
        }
        self.space.keep_only(self.current.hypotheses.iter_mut().map(|it| &mut it.place).collect());
        Limit::Cache.check(2 * self.bytes(), limits.cache_bytes)
    }

    /// The words of the best path, which need not be a sentence. They include one that it has just spelt.
    pub fn best_path(&mut self) -> Result<Option<Sentence>> {
        let Some(&best) = self.current.hypotheses.first() else { return Ok(None) };
        let mut ended = Vec::new();
        self.for_each_ended(&best, |_, it| {
            ended.push(it);
            Ok(())
        })?;
        let best = ended.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).unwrap_or(best);
        Ok(Some(self.sentence(&best, 0.0)))
    }

    /// The best sentences that can end here, the best first.
    pub fn best_sentences(&mut self) -> Result<Vec<Sentence>> {
        let mut complete = Vec::new();
        let mut end = |beam: &mut Self, it: Hypothesis| {
            complete.extend(beam.space.dfa.final_cost(it.place.state).map(|last| (it, last)));
            Ok(())
        };
        for hypothesis in self.current.hypotheses.clone() {
            match hypothesis.place.node {
                AFTER_WORD | BEFORE_WORD => end(self, hypothesis)?,
                _ => self.for_each_ended(&hypothesis, &mut end)?,
            }
        }
        complete.sort_by(|a, b| (a.0.cost + a.1).total_cmp(&(b.0.cost + b.1)));
        let mut seen = FxHashSet::default();
        let distinct = complete.into_iter().filter(|(it, _)| seen.insert(it.words)).take(self.pruning.sentences);
        Ok(distinct.map(|(it, last)| self.sentence(&it, last)).collect())
    }

    fn sentence(&self, hypothesis: &Hypothesis, final_cost: f64) -> Sentence {
        let (words, garbage_cost) = (self.history.words(hypothesis.history), f64::from(hypothesis.garbage_cost));
        let of_words = words.iter().fold(0.0, |sum, word| sum + word.cost);
        Sentence {
            words,
            cost: of_words + final_cost,
            garbage_cost,
            gap: (hypothesis.cost - of_words - garbage_cost).max(0.0),
        }
    }
}

/// The hash of some words and one more, by the mixing function of SplitMix64.
fn hash_with(words: u64, word: u32) -> u64 {
    let mixed = words.wrapping_add(u64::from(word) + 1).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}
