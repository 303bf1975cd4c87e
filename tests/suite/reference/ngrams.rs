//! N-grams by listing or drawing a grammar's sentences.

use std::collections::BTreeMap;

use super::toy::{Sym, Toy, WORDS};

pub type Words = Vec<&'static str>;

/// Each derivation's sentence and weight, or `None` if there are more than `most`. The grammar must not be recursive.
pub fn derivations(toy: &Toy, most: usize) -> Option<Vec<(Words, f64)>> {
    let (mut done, mut open) = (Vec::new(), vec![(Vec::new(), vec![Sym::Category(0)], 1.0)]);
    while let Some((mut words, mut stack, weight)) = open.pop() {
        match stack.pop() {
            None if done.len() == most => return None,
            None => done.push((words, weight)),
            Some(Sym::Word(word)) => {
                words.push(WORDS[word]);
                open.push((words, stack, weight));
            }
            Some(Sym::Category(category)) => {
                for rule in toy.rules.iter().filter(|rule| rule.lhs == category) {
                    let stack = stack.iter().chain(rule.rhs.iter().rev()).copied().collect();
                    open.push((words.clone(), stack, weight * rule.weight));
                }
            }
        }
    }
    Some(done)
}

/// Takes each rule with its weight as the probability. Where those leave something over, the draw may fail. So the
/// sentences that it gives come in proportion to their weights.
pub fn draw(toy: &Toy, random: &mut fastrand::Rng) -> Option<Words> {
    let (mut words, mut stack) = (Vec::new(), vec![Sym::Category(0)]);
    while let Some(symbol) = stack.pop() {
        match symbol {
            Sym::Word(word) => words.push(WORDS[word]),
            Sym::Category(category) => {
                let mut point = random.f64();
                let rule = toy.rules.iter().filter(|rule| rule.lhs == category).find(|rule| {
                    point -= rule.weight;
                    point < 0.0
                })?;
                stack.extend(rule.rhs.iter().rev());
            }
        }
    }
    Some(words)
}

/// For each history of fewer than `order` words, the total weight of each word behind it.
pub fn followers<'w>(
    sentences: impl IntoIterator<Item = (Vec<&'w str>, f64)>,
    order: usize,
) -> BTreeMap<Vec<&'w str>, BTreeMap<&'w str, f64>> {
    let mut table = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (words, weight) in sentences {
        let words = [&["<s>"], &words[..], &["</s>"]].concat();
        for end in 1..words.len() {
            for start in end.saturating_sub(order - 1)..=end {
                *table.entry(words[start..end].to_vec()).or_default().entry(words[end]).or_default() += weight;
            }
        }
    }
    table
}
