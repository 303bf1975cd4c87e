//! The grammar for trees and brackets, in all format versions. The order of fields and variants is the format: never change it.

use serde::{Deserialize, Serialize};

use super::v4_rules::{code, symbol};
use crate::grammar::{Grammar, Nonterminal, Origin, Word};
use crate::semiring::Real;
use crate::transform::Binarization;

#[derive(Serialize, Deserialize)]
pub(super) struct StoredGrammar {
    words: Vec<String>,
    /// Each name, and whether it is only a group of a speech grammar's rule.
    nonterminals: Vec<(String, bool)>,
    start: u32,
    wildcard: Option<u32>,
    /// The left side, the right side with word `n` as `2n` and nonterminal `n` as `2n + 1`, and the weight.
    rules: Vec<(u32, Vec<u32>, Option<f64>)>,
    binarization: StoredBinarization,
}

#[derive(Serialize, Deserialize)]
enum StoredBinarization {
    Left,
    Right,
    Mixed,
}

impl StoredGrammar {
    pub fn of((grammar, binarization): &(Grammar, Binarization)) -> Self {
        let is_weighted = grammar.is_weighted();
        Self {
            words: grammar.word_names().iter().map(str::to_owned).collect(),
            nonterminals: grammar
                .nonterminals()
                .map(|it| (grammar.name(it).to_owned(), grammar.origin(it) == Origin::Part))
                .collect(),
            start: grammar.start().0,
            wildcard: grammar.wildcard().map(|word| word.0),
            rules: grammar
                .rules()
                .map(|it| (it.lhs.0, it.rhs.iter().copied().map(code).collect(), is_weighted.then_some(it.weight.0)))
                .collect(),
            binarization: match binarization {
                Binarization::Left => StoredBinarization::Left,
                Binarization::Right => StoredBinarization::Right,
                Binarization::Mixed => StoredBinarization::Mixed,
            },
        }
    }

    /// `None` if a name is repeated or a number is out of range.
    pub fn into_grammar(self) -> Option<(Grammar, Binarization)> {
        let mut grammar = Grammar::new(&self.nonterminals.first()?.0);
        for (number, (name, is_part)) in (0..).zip(&self.nonterminals) {
            let nonterminal = Some(grammar.add_nonterminal(name)).filter(|it| it.0 == number)?;
            grammar.set_origin(nonterminal, if *is_part { Origin::Part } else { Origin::Plain });
        }
        (0..).zip(&self.words).try_for_each(|(number, word)| (grammar.add_word(word).0 == number).then_some(()))?;
        let word = |number: u32| ((number as usize) < self.words.len()).then_some(Word(number));
        let nonterminal = |number: u32| ((number as usize) < self.nonterminals.len()).then_some(Nonterminal(number));
        grammar.set_start(nonterminal(self.start)?);
        grammar.set_wildcard(self.wildcard.map_or(Some(None), |number| word(number).map(Some))?);
        for (lhs, rhs, weight) in &self.rules {
            let rhs = rhs.iter().map(|&code| symbol(code, &grammar)).collect::<Option<Vec<_>>>()?;
            grammar.declares_weights |= weight.is_some();
            let weight = Some(weight.unwrap_or(1.0)).filter(|weight| (0.0..f64::INFINITY).contains(weight))?;
            grammar.add_rule(nonterminal(*lhs)?, rhs, Real(weight));
        }
        let binarization = match self.binarization {
            StoredBinarization::Left => Binarization::Left,
            StoredBinarization::Right => Binarization::Right,
            StoredBinarization::Mixed => Binarization::Mixed,
        };
        Some((grammar, binarization))
    }
}
