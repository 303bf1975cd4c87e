//! Random grammars and short sentences for the unit tests that compare one engine with another.

use super::{Bound, Machine, Options};
use crate::grammar::{Grammar, Symbol};
use crate::semiring::Real;
use crate::transform::Binarization;

/// It has empty rules, unary cycles and left recursion through several categories, and sometimes a wildcard.
pub(super) fn random_grammar(random: &mut fastrand::Rng) -> Grammar {
    let mut grammar = Grammar::new("A");
    let phrases = ["A", "B", "C"].map(|name| grammar.add_nonterminal(name));
    let words = ["a", "b"].map(|word| grammar.add_word(word));
    let symbols = [&phrases.map(Symbol::from)[..], &words.map(Symbol::from)].concat();
    grammar.add_rule(phrases[0], words.map(Symbol::from), Real(0.1));
    for _ in 0..random.usize(3..10) {
        let rhs: Vec<_> = (0..random.usize(..5)).map(|_| symbols[random.usize(..symbols.len())]).collect();
        grammar.add_rule(phrases[random.usize(..3)], rhs, Real(f64::from(random.u8(1..5)) / 40.0));
    }
    if random.bool() {
        for (parent, corner) in [(0, 1), (1, 0)] {
            grammar.add_rule(
                phrases[parent],
                [phrases[corner].into(), symbols[random.usize(..symbols.len())]],
                Real(0.1),
            );
        }
    }
    grammar.set_wildcard((random.u8(..10) == 0).then_some(words[1]));
    grammar
}

pub(super) fn random_options(random: &mut fastrand::Rng, bound: Bound) -> Options {
    let binarization = random.choice([None, Some(Binarization::Left), Some(Binarization::Mixed)]).flatten();
    Options { max_copied_rules: random.choice([0, usize::MAX]).unwrap(), ..Options::default() }
        .bound(bound)
        .binarization(binarization)
}

pub(super) fn short_strings(longest: u32) -> impl Iterator<Item = Vec<&'static str>> {
    (2..2u32 << longest).map(|code| (0..code.ilog2()).map(|at| ["a", "b"][code as usize >> at & 1]).collect())
}

pub(super) fn numbers(machine: &Machine, words: &[&str]) -> Vec<u32> {
    words.iter().map(|word| machine.lexicon.find(word).unwrap()).collect()
}

pub(super) fn assert_close(found: Option<f64>, expected: Option<f64>, words: &[&str]) {
    let is_close = found.zip(expected).is_none_or(|(a, b)| (a - b).abs() < 1e-5);
    assert!(found.is_some() == expected.is_some() && is_close, "{words:?}: {found:?}, not {expected:?}");
}
