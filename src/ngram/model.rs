//! A back-off model: the probability of each listed n-gram, and the weight with which each history backs off.

use super::counts::{Extensions, Ngram, spell};
use super::{BEGIN, Counts};

/// A difference of probabilities below this has lost too many digits, and is summed from its terms.
const LEAST_DIFFERENCE: f64 = 1e-6;

/// A word that is not listed behind a history has the probability that it has behind that history's suffix, times the
/// history's back-off weight.
pub(crate) struct Model {
    /// The boundaries, and then the grammar's words.
    pub words: Vec<String>,
    /// The n-grams of each order, sorted, with their probabilities.
    pub orders: Vec<Vec<Ngram>>,
    /// For each order but the highest, the back-off weight of each n-gram. It is 1 where nothing is listed behind it.
    pub backoffs: Vec<Vec<f64>>,
}

impl Model {
    /// Each history leaves the share `unseen` to the words that the grammar does not allow there, if there are any. It
    /// also leaves the probability of what was pruned.
    pub fn new(counts: Counts, unseen: f64) -> Self {
        let Counts { words, mut orders, .. } = counts;
        let mut left_over = Vec::new();
        for length in (1..orders.len()).rev() {
            let (shorter, longer) = orders.split_at_mut(length);
            left_over.push(divide(&shorter[length - 1], &mut longer[0], words.len() - 1, unseen));
        }
        left_over.push(vec![0.0]);
        left_over.reverse();
        orders[0][BEGIN as usize].weight = 0.0;
        let total: f64 = orders[0].iter().map(|ngram| ngram.weight).sum();
        orders[0].iter_mut().for_each(|ngram| ngram.weight /= total);
        let weights = |(orders, left): (&[Vec<Ngram>], &[Vec<f64>])| backoffs(&orders[0], &orders[1], left);
        let backoffs = orders.windows(2).zip(left_over.windows(2)).map(weights).collect();
        Self { words, orders, backoffs }
    }

    /// Fills `words` with those of the n-gram that has their number, at this place.
    pub fn spell(&self, place: u32, words: &mut [u32]) {
        spell(&self.orders, place, words);
    }
}

/// Makes probabilities of the counts of `ngrams`, and gives what each history has left. `vocabulary` is the number of
/// words that could follow one.
fn divide(histories: &[Ngram], ngrams: &mut [Ngram], vocabulary: usize, unseen: f64) -> Vec<f64> {
    let mut left_over = vec![1.0; histories.len()];
    for listed in ngrams.chunk_by_mut(|a, b| a.history == b.history) {
        let place = listed[0].history as usize;
        let Ngram { followers, weight: count, .. } = histories[place];
        let kept: f64 = listed.iter().map(|ngram| ngram.weight).sum();
        // What was pruned keeps some probability, even where rounding hides it.
        let pruned = if listed.len() < followers as usize { (count - kept).max(count * f64::EPSILON) } else { 0.0 };
        let unseen = if (followers as usize) < vocabulary { unseen } else { 0.0 };
        listed.iter_mut().for_each(|ngram| ngram.weight = ngram.weight / (kept + pruned) * (1.0 - unseen));
        left_over[place] = unseen + pruned / (kept + pruned) * (1.0 - unseen);
    }
    left_over
}

/// For each history, what it has left, divided by what its suffix gives to the same words. `left_over` has
/// that for the suffixes, and then for the histories.
fn backoffs(histories: &[Ngram], ngrams: &[Ngram], left_over: &[Vec<f64>]) -> Vec<f64> {
    let (mut backoffs, of_suffix) = (left_over[1].clone(), Extensions::new(histories));
    for listed in ngrams.chunk_by(|a, b| a.history == b.history) {
        let place = listed[0].history as usize;
        if backoffs[place] == 0.0 {
            continue;
        }
        let mut unlisted = 1.0 - listed.iter().map(|ngram| histories[ngram.suffix as usize].weight).sum::<f64>();
        if unlisted < LEAST_DIFFERENCE {
            let (suffix, mut listed) = (histories[place].suffix, listed.iter().peekable());
            let others = of_suffix.of(suffix).filter(|&at| listed.next_if(|it| it.suffix as usize == at).is_none());
            unlisted = left_over[0][suffix as usize] + others.map(|at| histories[at].weight).sum::<f64>();
        }
        backoffs[place] /= unlisted;
    }
    backoffs
}
