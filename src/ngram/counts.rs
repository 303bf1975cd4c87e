//! The expected counts of all n-grams up to some order, or of the most frequent ones.

use std::ops::Range;

use super::binary::BinaryGrammar;
use super::chart::Chart;
use super::{END, Pcfg};
use crate::support::checkpoint;
use crate::{Error, Limit, Limits, Result};

/// Floating-point numbers lose digits a little below this, so an n-gram that is no more frequent is left out.
const LEAST_COUNT: f64 = 1e-290;

/// The place of an n-gram that has been pruned.
const GONE: u32 = u32::MAX;

/// An n-gram in a trie. Its history and its suffix are places among those of the order below, or 0 for a single word.
#[derive(Clone, Copy)]
pub(crate) struct Ngram {
    /// All but its last word.
    pub history: u32,
    pub word: u32,
    /// All but its first word.
    pub(super) suffix: u32,
    /// How many words the grammar allows behind it, with `</s>`. It is 0 for the highest order.
    pub(super) followers: u32,
    /// Its expected count in a sentence. In a model it is the probability of its word.
    pub weight: f64,
}

/// With each n-gram it has that one's history and suffix, since those are at least as frequent.
pub(crate) struct Counts {
    pub(super) words: Vec<String>,
    /// The n-grams of each order, sorted. No order is empty.
    pub(super) orders: Vec<Vec<Ngram>>,
    /// Longer n-grams than single words are kept if their counts are above this.
    threshold: f64,
}

impl Counts {
    /// Past [`Limits::max_ngrams`] it fails, unless it `prunes` the rarest.
    pub fn new(pcfg: &Pcfg, order: usize, prunes: bool, limits: &Limits) -> Result<Self> {
        let grammar = BinaryGrammar::new(pcfg, limits)?;
        let words = grammar.words.clone();
        if let Some((word, _)) = words.iter().zip(&grammar.expected).find(|(_, count)| **count <= LEAST_COUNT) {
            return Err(Error::Unsupported(format!(
                "the word {word} is too improbable for a number to hold its count"
            )));
        }
        // The places of n-grams have 32 bits.
        let most = limits.max_ngrams.min(GONE as usize / 2);
        Limit::Ngrams.check(words.len(), most)?;
        let unigram = |(word, &weight)| Ngram { history: 0, word, suffix: 0, followers: 0, weight };
        let unigrams = (0..words.len() as u32).zip(&grammar.expected).map(unigram).collect();
        let mut counts = Self { words, orders: vec![unigrams], threshold: LEAST_COUNT };
        let mut chart = Chart::new(&grammar, order - 1);
        for length in 1..order {
            if counts.orders.len() == length {
                counts.add_order(&mut chart, most, prunes)?;
                counts.prune(most);
            }
        }
        Ok(counts)
    }

    /// The count that the n-grams which were pruned do not pass.
    pub fn pruned_up_to(&self) -> Option<f64> {
        Some(self.threshold).filter(|&threshold| threshold > LEAST_COUNT)
    }

    /// Prunes until the FST fits the limits, even if it has a state and a back-off arc for every history.
    pub fn prune_for_fst(&mut self, limits: &Limits) {
        while self.orders.len() > 1 {
            let histories = |ngrams: &Vec<Ngram>| ngrams.chunk_by(|a, b| a.history == b.history).count();
            let states: usize = self.orders.iter().map(histories).sum();
            let arcs = states + self.len();
            let share = (limits.max_states as f64 / states as f64).min(limits.max_arcs as f64 / arcs as f64);
            if share >= 1.0 {
                return;
            }
            // The states need not shrink in proportion, so each round takes at least a hundredth.
            self.prune((self.len() as f64 * share.min(0.99)) as usize);
        }
    }

    fn len(&self) -> usize {
        self.orders.iter().map(Vec::len).sum()
    }

    fn add_order(&mut self, chart: &mut Chart<'_>, most: usize, prunes: bool) -> Result<()> {
        let (length, shorter) = (self.orders.len(), self.len());
        let of_history = Extensions::new(&self.orders[length - 1]);
        let (mut added, mut words) = (Vec::<Ngram>::new(), vec![0; length]);
        // Pruning takes a pass over all counts, so it waits until they are a quarter too many.
        let mut room = most - shorter + most / 4;
        for place in 0..self.orders[length - 1].len() {
            checkpoint();
            let history = self.orders[length - 1][place];
            if history.word == END || history.weight <= self.threshold {
                continue;
            }
            spell(&self.orders, place as u32, &mut words);
            let next_words = chart.next_words(&words);
            self.orders[length - 1][place].followers = next_words.len() as u32;
            let (below, mut suffixes) = (&self.orders[length - 1], of_history.of(history.suffix));
            for &(word, count) in next_words.iter().filter(|&&(_, count)| count > self.threshold) {
                suffixes.start += first_from(&below[suffixes.clone()], word);
                let Some(suffix) = below[suffixes.clone()].first().filter(|it| it.word == word) else { continue };
                // Rounding must not make it more frequent than its parts, or pruning could keep it without them.
                let weight = count.min(history.weight).min(suffix.weight);
                added.push(Ngram { history: place as u32, word, suffix: suffixes.start as u32, followers: 0, weight });
            }
            if !prunes {
                Limit::Ngrams.check(shorter + added.len(), most)?;
            } else if added.len() > room {
                self.raise_threshold(&added, most);
                added.retain(|ngram| ngram.weight > self.threshold);
                room = added.len() + most / 4;
            }
        }
        self.orders.push(added);
        Ok(())
    }

    /// Makes it just so high that at most `most` n-grams pass, of these and of those that are stored.
    fn raise_threshold(&mut self, added: &[Ngram], most: usize) {
        let mut counts = Vec::from_iter(self.orders[1..].iter().flatten().chain(added).map(|ngram| ngram.weight));
        let room = most.saturating_sub(self.words.len());
        if counts.len() > room {
            self.threshold = self.threshold.max(*counts.select_nth_unstable_by(room, |a, b| b.total_cmp(a)).1);
        }
    }

    /// Keeps all words, and the most frequent n-grams up to this number in all. Of equal ones it keeps all or none.
    fn prune(&mut self, most: usize) {
        if self.len() > most {
            self.raise_threshold(&[], most);
        }
        if self.pruned_up_to().is_some() {
            let mut places = Vec::from_iter(0..self.words.len() as u32);
            for ngrams in &mut self.orders[1..] {
                let (below, mut kept) = (std::mem::take(&mut places), 0..);
                ngrams.retain_mut(|ngram| {
                    (ngram.history, ngram.suffix) = (below[ngram.history as usize], below[ngram.suffix as usize]);
                    let is_kept = ngram.weight > self.threshold;
                    places.extend(if is_kept { kept.next() } else { Some(GONE) });
                    is_kept
                });
            }
        }
        self.orders.retain(|ngrams| !ngrams.is_empty());
    }
}

/// Fills `words` with those of the n-gram that has their number, at this place.
pub(super) fn spell(orders: &[Vec<Ngram>], mut place: u32, words: &mut [u32]) {
    for (word, ngrams) in words.iter_mut().zip(orders).rev() {
        Ngram { word: *word, history: place, .. } = ngrams[place as usize];
    }
}

/// The place of the first n-gram whose word is not before this one. It is mostly near the start.
fn first_from(ngrams: &[Ngram], word: u32) -> usize {
    let mut end = 2;
    while end < ngrams.len() && ngrams[end - 1].word < word {
        end *= 2;
    }
    ngrams[..end.min(ngrams.len())].partition_point(|ngram| ngram.word < word)
}

/// Where the n-grams of one order lie, by their histories.
pub(super) struct Extensions(Vec<u32>);

impl Extensions {
    pub fn new(ngrams: &[Ngram]) -> Self {
        let mut starts = Vec::new();
        (0..).zip(ngrams).for_each(|(place, ngram)| starts.resize(ngram.history as usize + 1, place));
        starts.push(ngrams.len() as u32);
        Self(starts)
    }

    pub fn of(&self, history: u32) -> Range<usize> {
        match self.0.get(history as usize..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }
}
