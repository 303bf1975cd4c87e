//! Viterbi's algorithm with a beam: taking the paths over one frame.
//!
//! A path takes the blank, repeats its last token, or follows an arc of its [tree](super::trees). It stays in a word's
//! last node until it takes a token of what follows. Only then is the DFA asked for the next state, so most of the words
//! that are heard cost none.

use super::frame::Frame;
use super::history::{EMPTY, Event, History};
use super::hypotheses::{Hypotheses, Hypothesis, Place};
use super::lookahead::{Lookahead, TokenSet};
use super::space::SearchSpace;
use super::trees::{AFTER_WORD, BEFORE_WORD};
use super::{Sentence, Speller};
use crate::approx::Machine;
use crate::automata::lazy::DEAD;
use crate::{Limit, Limits, Result};

/// Which paths are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pruning {
    /// How much more than the best a path may cost.
    pub beam: f64,
    /// How many places may have paths.
    pub max_active: usize,
    /// How many sentences are wanted.
    pub sentences: usize,
}

/// How much wider the beam can get from one frame to the next, after the number of places has narrowed it.
const WIDENING: f64 = 2.0;

/// What is left after some frames.
#[derive(Clone, Default)]
pub(super) struct Paths {
    /// The best comes first.
    hypotheses: Vec<Hypothesis>,
    /// The beam for the next frame. Narrowing it spares making the paths that there would be no room for.
    width: f64,
}

pub(super) struct Beam<'m> {
    pub current: Paths,
    speller: &'m Speller,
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
        Ok(Self { current, speller, pruning, space, history, next, threshold, complete, scratch })
    }

    /// Begins an utterance.
    pub fn restart(&mut self) {
        let place = Place { state: self.space.dfa.start(), node: BEFORE_WORD, last: self.speller.tokens.blank };
        let (cost, estimate, start, end, words) = Default::default();
        let first = Hypothesis {
            cost,
            estimate,
            place,
            next_tokens: TokenSet::ALL,
            history: EMPTY,
            start,
            end,
            words,
            is_best: true,
        };
        let hypotheses = Vec::from_iter(Some(first).filter(|_| place.state != DEAD));
        self.current = Paths { hypotheses, width: self.pruning.beam };
        self.history.clear();
    }

    pub fn advance(&mut self, step: Step<'_>) -> Result<()> {
        let least = step.frame.groups.least();
        let least_after_word = match self.space.trees.after_word() {
            AFTER_WORD => step.frame.least(self.space.trees.arcs(AFTER_WORD).iter().map(|arc| arc.token)),
            _ => least,
        };
        self.next.clear();
        (self.threshold, self.complete) = (f64::MAX, None);
        let current = std::mem::take(&mut self.current.hypotheses);
        for hypothesis in &current {
            self.stay(hypothesis, step);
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
        self.prune();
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
        let (Some((_, whole)), blank) = (self.complete, self.speller.tokens.blank) else { return };
        let (cost, place) = (whole.cost + step.frame.costs[blank as usize], Place { last: blank, ..whole.place });
        let kept = Hypothesis { cost, place, next_tokens: TokenSet::ALL, ..whole };
        self.current.hypotheses.extend(cost.is_finite().then_some(kept));
    }

    /// Adds a hypothesis, if it is within the beam once it has its estimate.
    #[inline(always)]
    fn offer(&mut self, hypothesis: Hypothesis, step: Step<'_>) {
        let last = Some(hypothesis.place.last).filter(|&last| last != self.speller.tokens.blank);
        let estimate = hypothesis.cost + step.lookahead.cost(hypothesis.next_tokens, last);
        if estimate <= self.threshold {
            self.threshold = self.threshold.min(estimate + self.current.width);
            self.next.offer(Hypothesis { estimate, ..hypothesis }, self.pruning.sentences);
        }
    }

    /// Takes the blank, and the last token again.
    #[inline]
    fn stay(&mut self, from: &Hypothesis, step: Step<'_>) {
        let (blank, last) = (self.speller.tokens.blank, from.place.last);
        let [with_blank, with_last] = [blank, last].map(|token| from.cost + step.frame.costs[token as usize]);
        if with_blank <= self.threshold {
            self.offer(Hypothesis { cost: with_blank, place: Place { last: blank, ..from.place }, ..*from }, step);
        }
        if with_last <= self.threshold
            && last != blank
            && !step.lookahead.is_repeat_hopeless(last, with_last - with_blank)
        {
            self.offer(Hypothesis { cost: with_last, end: step.number + 1, ..*from }, step);
        }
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
        for number in self.space.trees.arc_numbers(node) {
            let arc = self.space.trees.arc(number);
            let cost = from.cost + arc.cost + step.frame.costs[arc.token as usize];
            if cost > self.threshold || arc.token == from.place.last {
                continue;
            }
            let mut next_tokens = self.space.trees.next_tokens(arc.next);
            if arc.next == BEFORE_WORD {
                let root = self.space.root(from.place.state)?;
                next_tokens = next_tokens.union(self.space.trees.next_tokens(root));
            }
            let history = match arc.last == arc.token {
                true => from.history,
                false => self.history.push(from.history, Event::Garbage { token: arc.token, frame: step.number }),
            };
            let place = Place { node: arc.next, last: arc.last, ..from.place };
            self.offer(Hypothesis { cost, place, next_tokens, history, end: step.number + 1, ..*from }, step);
        }
        Ok(())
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
            let event = Event::Word { word, start: from.start, end: from.end, cost: arc.cost };
            let ended = Hypothesis {
                cost: from.cost + arc.cost - trees.node(from.place.node).charged,
                place: Place { state: arc.next, node: trees.after_word(), ..from.place },
                history: self.history.push(from.history, event),
                words: hash_with(from.words, word),
                ..*from
            };
            visit(self, ended)?;
        }
        Ok(())
    }

    /// Keeps the hypotheses that are within the beam and the number of places. The best comes first, since it gives the
    /// next frame a tight threshold at once.
    fn prune(&mut self) {
        let (next, max_active, mut threshold) = (&self.next.list, self.pruning.max_active, self.threshold);
        if next.len() > max_active {
            self.scratch.clear();
            self.scratch.extend(next.iter().filter(|it| it.is_best && it.estimate <= threshold).map(|it| it.estimate));
            if self.scratch.len() > max_active {
                threshold = *self.scratch.select_nth_unstable_by(max_active - 1, f64::total_cmp).1;
            }
        }
        let kept = &mut self.current.hypotheses;
        kept.clear();
        kept.extend(next.iter().filter(|it| it.estimate <= threshold));
        let estimates = kept.iter().map(|it| it.estimate).enumerate();
        if let Some((best, least)) = estimates.reduce(|best, other| if other.1 < best.1 { other } else { best }) {
            kept.swap(0, best);
            self.current.width = self.pruning.beam.min(threshold - least + WIDENING);
        }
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
        Ok(Some(self.history.sentence(best.history, best.cost, 0.0, self.speller)))
    }

    /// The best sentences that can end here, the best first.
    pub fn best_sentences(&mut self) -> Result<Vec<Sentence>> {
        let mut complete = Vec::new();
        let mut end = |beam: &mut Self, it: Hypothesis| {
            complete.extend(beam.space.dfa.final_cost(it.place.state).map(|last| (it.cost + last, last, it)));
            Ok(())
        };
        for hypothesis in self.current.hypotheses.clone() {
            match hypothesis.place.node {
                AFTER_WORD | BEFORE_WORD => end(self, hypothesis)?,
                _ => self.for_each_ended(&hypothesis, &mut end)?,
            }
        }
        complete.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct = complete.into_iter().filter(|(.., it)| seen.insert(it.words)).take(self.pruning.sentences);
        Ok(distinct.map(|(total, last, it)| self.history.sentence(it.history, total, last, self.speller)).collect())
    }
}

/// The hash of some words and one more, by the mixing function of SplitMix64.
fn hash_with(words: u64, word: u32) -> u64 {
    let mixed = words.wrapping_add(u64::from(word) + 1).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ mixed >> 31
}
