//! Dense and ambiguous grammars: the charts that build no forest, and the choice among the engines.

mod charts;
mod choice;
mod command;

use crate::reference::toy::{Sym, Toy, ToyRule, WORDS};

/// A grammar whose categories are all left-recursive together. Its last word is in no rule but one, which needs two of
/// them, so that some strings are no sentences.
fn dense_grammar(categories: usize, rules: usize, seed: u64) -> Toy {
    let mut random = fastrand::Rng::with_seed(seed);
    let rule = |lhs, rhs: Vec<Sym>, weight: usize| ToyRule { lhs, rhs, weight: weight as f64 / rules as f64 };
    let mut all = vec![rule(0, vec![Sym::Word(2), Sym::Category(0), Sym::Word(2)], 1)];
    all.extend((0..categories).map(|category| rule(category, vec![Sym::Word(category % 2)], 3)));
    while all.len() < rules {
        let rhs = (0..random.usize(2..6)).map(|_| Sym::Category(random.usize(..categories))).collect();
        all.push(rule(random.usize(..categories), rhs, random.usize(1..4)));
    }
    Toy { categories, rules: all }
}

pub fn spell(words: &[usize]) -> String {
    words.iter().map(|&word| WORDS[word]).collect::<Vec<_>>().join(" ")
}

pub fn random_words(random: &mut fastrand::Rng, length: usize) -> Vec<usize> {
    (0..length).map(|_| if random.u8(..5) == 0 { 2 } else { random.usize(..2) }).collect()
}
