//! The recognizer and the best-tree parser against a plain chart, on both sides of each block's end.

use lcfst::approx::{Bound, Machine, Options};
use lcfst::formats::nltk;
use lcfst::grammar::Grammar;
use lcfst::parse::{Algorithm, Parser};
use lcfst::{Error, Limits};
use proptest::prelude::*;

use super::{dense_grammar, random_words, spell};
use crate::reference::spans::least_cost;
use crate::reference::toy::{Sym, Toy, ToyRule, WORDS, any_grammar};
use crate::support::properties::config;

/// Sentences of the grammar in a row, with just so many words if some tries find that.
fn in_a_row(grammar: &Grammar, length: usize, seed: u64) -> Vec<usize> {
    let (mut sampler, mut words) = (grammar.sampler(seed, &Limits::default()).unwrap(), Vec::new());
    for sentence in (0..400).map(|_| sampler.sentence().unwrap()) {
        if words.len() + sentence.len() <= length {
            words.extend(sentence.iter().map(|word| WORDS.iter().position(|it| it == word).unwrap()));
        }
    }
    words.resize(length, 0);
    words
}

/// Says whether the words are a sentence.
#[track_caller]
fn assert_agrees(toy: &Toy, grammar: &Grammar, parser: &Parser, words: &[usize]) -> bool {
    let (sentence, expected) = (spell(words), least_cost(toy, words));
    assert_eq!(parser.accepts(&sentence).unwrap(), expected.is_finite(), "{sentence}");
    let best = parser.best(&sentence).unwrap();
    assert_eq!(best.is_some(), expected.is_finite(), "{sentence}");
    if let Some(best) = best {
        let tree = lcfst::grammar::Tree::from_postorder(grammar, best.tree.postorder().to_vec()).unwrap();
        assert_eq!(grammar.rule(*tree.postorder().last().unwrap()).lhs, grammar.start());
        assert!(tree.words(grammar).iter().map(|word| word.index()).eq(words.iter().copied()), "{sentence}");
        assert!((best.cost - expected).abs() < 1e-9, "{sentence}: {} for {expected}", best.cost);
    }
    expected.is_finite()
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn long_sentences_get_the_plain_charts_verdicts_and_costs(mut toy in any_grammar(), seed: u64) {
        let short = toy.grammar();
        toy.rules.push(ToyRule { lhs: 0, rhs: vec![Sym::Category(0); 2], weight: 0.1 });
        let (grammar, mut random) = (toy.grammar(), fastrand::Rng::with_seed(seed));
        let parser = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
        // So deep a bound cuts nothing off these sentences.
        let machine = Machine::compile(&grammar, &Options::default().bound(Bound::Depth(200))).unwrap();
        let mut matcher = machine.matcher(&Limits::default());
        for length in [0, 7, 8, 9, 17, random.usize(62..=64), random.usize(65..=66), random.usize(127..=130)] {
            let mut words = in_a_row(&short, length, random.u64(..));
            if length > 0 && random.u8(..3) == 0 {
                words[random.usize(..length)] = random.usize(..WORDS.len());
            }
            let is_sentence = assert_agrees(&toy, &grammar, &parser, &words);
            prop_assert_eq!(matcher.check(&spell(&words)).unwrap().is_accepted(), is_sentence);
        }
    }
}

#[test]
fn dense_grammars_get_the_plain_charts_verdicts_and_costs() {
    let (mut random, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for (categories, rules, lengths) in
        [(4, 60, &[5, 16, 63, 64, 65, 128, 129][..]), (12, 1500, &[1, 2, 3, 6, 9, 12, 17])]
    {
        let toy = dense_grammar(categories, rules, random.u64(..));
        let grammar = toy.grammar();
        let parser = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
        let machine = Machine::compile(&grammar, &Options::default().bound(Bound::Superset)).unwrap();
        let mut matcher = machine.matcher(&Limits::default());
        for &length in lengths.iter().cycle().take(3 * lengths.len()) {
            let words = random_words(&mut random, length);
            verdicts[usize::from(assert_agrees(&toy, &grammar, &parser, &words))] += 1;
            // A superset that keeps its left recursion forgets nothing.
            if categories > 4 {
                let cost = parser.best(&spell(&words)).unwrap().map(|best| best.cost);
                let found = matcher.cost(&spell(&words)).unwrap();
                assert!(found.is_some() == cost.is_some() && found.zip(cost).is_none_or(|(a, b)| (a - b).abs() < 1e-5));
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 5), "{verdicts:?}");
}

#[test]
fn a_tie_goes_the_same_way_whatever_came_before() {
    let (grammar, mut random) = (dense_grammar(6, 200, 2).unweighted().grammar(), fastrand::Rng::with_seed(2));
    let fresh = || Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
    let (used, mut trees) = (fresh(), 0);
    for length in (1..40).rev() {
        let sentence = spell(&random_words(&mut random, length));
        let best = used.best(&sentence).unwrap();
        assert_eq!(best, fresh().best(&sentence).unwrap());
        trees += best.iter().len();
    }
    assert!(trees > 5);
}

#[test]
fn the_items_of_a_long_sentence_are_made_again_for_its_tree() {
    let (grammar, mut random) = (dense_grammar(8, 800, 3).grammar(), fastrand::Rng::with_seed(3));
    let words: Vec<usize> = (0..120).map(|_| random.usize(..2)).collect();
    let parser = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
    let best = parser.best(&spell(&words)).unwrap().unwrap();
    assert!(best.tree.words(&grammar).iter().map(|word| word.index()).eq(words.iter().copied()));
    // A machine finds the cost without a tree.
    let machine = Machine::compile(&grammar, &Options::default().bound(Bound::Superset)).unwrap();
    let cost = machine.matcher(&Limits::default()).cost(&spell(&words)).unwrap().unwrap();
    assert!((best.cost - cost).abs() < 1e-4, "{} {cost}", best.cost);
}

#[test]
fn an_empty_phrase_is_the_cheapest_and_not_the_smallest() {
    let grammar = nltk::parse("S -> E 'a'\nE -> [0.01] | F F [0.9]\nF -> [0.9] | F [1]").unwrap();
    let best = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap().best("a").unwrap().unwrap();
    assert_eq!(best.tree.bracketed(&grammar), "(S (E (F) (F)) a)");
}

#[test]
fn a_gaining_cycle_spoils_only_the_sentences_that_use_it() {
    for cycle in ["A -> A [2]", "A -> A E\nE -> [2]", "A -> 'a' E\nE -> E [2] |"] {
        let grammar = nltk::parse(&format!("S -> A | 'b'\nA -> 'a'\n{cycle}")).unwrap();
        let parser = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
        assert!(parser.best("b").unwrap().is_some() && parser.accepts("a").unwrap(), "{cycle}");
        assert!(matches!(parser.best("a"), Err(Error::Diverges(_))), "{cycle}");
    }
}
