//! The weights of all short strings, by iterating a grammar's equations.

use super::Plus;
use super::toy::{Sym, Toy, WORDS};

/// A weight for each string up to some length. `self.0[n][i]` is that of the string of `n` words
/// whose words are the digits of `i`.
#[derive(Clone, Debug)]
pub struct Language(pub Vec<Vec<f64>>);

impl Language {
    pub fn empty(longest: usize) -> Self {
        Self((0..=longest).map(|length| vec![0.0; WORDS.len().pow(length as u32)]).collect())
    }

    pub fn of(toy: &Toy, plus: Plus, longest: usize) -> Self {
        Self::of_each_category(toy, plus, longest).swap_remove(0)
    }

    /// Shorter strings are settled first, since longer ones never change them.
    pub fn of_each_category(toy: &Toy, plus: Plus, longest: usize) -> Vec<Self> {
        let mut known = vec![Self::empty(longest); toy.categories];
        for length in 0..=longest {
            for round in 0.. {
                assert!(round < 10_000, "the weights diverge");
                let mut next = vec![vec![0.0; known[0].0[length].len()]; toy.categories];
                for rule in &toy.rules {
                    let mut add = |at: usize, weight| next[rule.lhs][at] = plus(next[rule.lhs][at], weight);
                    split(&rule.rhs, length, &known, (0, rule.weight), &mut add);
                }
                let mut settled = true;
                for (old, new) in known.iter_mut().zip(next) {
                    settled &= old.0[length].iter().zip(&new).all(|(old, new)| new - old <= 1e-11 * new);
                    old.0[length] = new;
                }
                if settled {
                    break;
                }
            }
        }
        known
    }

    /// The language that gives each string this weight.
    pub fn from_fn(longest: usize, mut weight: impl FnMut(&str) -> f64) -> Self {
        let mut language = Self::empty(longest);
        for (length, weights) in language.0.iter_mut().enumerate() {
            weights.iter_mut().enumerate().for_each(|(at, slot)| *slot = weight(&sentence(length, at)));
        }
        language
    }

    /// The same strings, each with the weight one.
    pub fn strings(&self) -> Self {
        Self(self.0.iter().map(|weights| weights.iter().map(|&it| f64::from(it > 0.0)).collect()).collect())
    }

    /// Panics if some string weighs more here than in `other`, by more than this share.
    #[track_caller]
    pub fn assert_within(&self, other: &Self, tolerance: f64, what: &str) {
        for (length, (own, other)) in self.0.iter().zip(&other.0).enumerate() {
            for (at, (own, other)) in own.iter().zip(other).enumerate() {
                assert!(*own <= other * (1.0 + tolerance), "{what}: '{}' has {own} > {other}", sentence(length, at));
            }
        }
    }

    #[track_caller]
    pub fn assert_same(&self, other: &Self, tolerance: f64, what: &str) {
        self.assert_within(other, tolerance, &format!("{what}, too much"));
        other.assert_within(self, tolerance, &format!("{what}, too little"));
    }
}

/// Reports each way in which `symbols` derive `length` more words after the string `so_far`.
fn split(symbols: &[Sym], length: usize, known: &[Language], so_far: (usize, f64), add: &mut impl FnMut(usize, f64)) {
    let (prefix, weight) = so_far;
    match symbols {
        [] if length == 0 => add(prefix, weight),
        [Sym::Word(word), rest @ ..] if length > 0 => {
            split(rest, length - 1, known, (prefix * WORDS.len() + word, weight), add);
        }
        [Sym::Category(category), rest @ ..] => {
            for taken in if rest.is_empty() { length } else { 0 }..=length {
                let weights = &known[*category].0[taken];
                for (at, own) in weights.iter().enumerate().filter(|(_, own)| **own > 0.0) {
                    split(rest, length - taken, known, (prefix * weights.len() + at, weight * own), add);
                }
            }
        }
        _ => {}
    }
}

fn sentence(length: usize, at: usize) -> String {
    let digit = |place: usize| WORDS[at / WORDS.len().pow(place as u32) % WORDS.len()];
    (0..length).rev().map(digit).collect::<Vec<_>>().join(" ")
}
