//! The best weight of one long sentence, by trying every split of every span.

use super::toy::{Sym, Toy};

/// The least cost of a derivation of these words, which is infinite if there is none.
pub fn least_cost(toy: &Toy, words: &[usize]) -> f64 {
    let size = words.len() + 1;
    // For each category, start and end.
    let mut phrases = vec![vec![vec![f64::INFINITY; size]; size]; toy.categories];
    for from in (0..size).rev() {
        // For each rule, number of its symbols, and end.
        let mut prefixes: Vec<_> =
            toy.rules.iter().map(|rule| vec![vec![f64::INFINITY; size]; rule.rhs.len() + 1]).collect();
        prefixes.iter_mut().zip(&toy.rules).for_each(|(prefix, rule)| prefix[0][from] = -rule.weight.ln());
        for to in from..size {
            // Empty and unary rules make a span depend on itself.
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (rule, prefix) in toy.rules.iter().zip(&mut prefixes) {
                    for (dot, &symbol) in rule.rhs.iter().enumerate() {
                        prefix[dot + 1][to] = match symbol {
                            Sym::Word(word) if to > from && words[to - 1] == word => prefix[dot][to - 1],
                            Sym::Word(_) => f64::INFINITY,
                            Sym::Category(child) => (from..=to)
                                .filter(|&split| prefix[dot][split].is_finite())
                                .map(|split| prefix[dot][split] + phrases[child][split][to])
                                .fold(f64::INFINITY, f64::min),
                        };
                    }
                    if prefix[rule.rhs.len()][to] < phrases[rule.lhs][from][to] {
                        (phrases[rule.lhs][from][to], has_changed) = (prefix[rule.rhs.len()][to], true);
                    }
                }
            }
        }
    }
    phrases[0][0][words.len()]
}
