//! The written models against listed and drawn sentences.

use std::collections::BTreeMap;

use lcfst::pipeline::{Config, MachineFormat, NgramOptions, Source};
use lcfst::{ErrorKind, Limits};
use proptest::prelude::*;
use proptest::sample::select;

use super::readers::{Arpa, BackoffFst};
use crate::reference::ngrams::{Words, derivations, draw, followers};
use crate::reference::toy::{Sym, Toy, WORDS, any_grammar};
use crate::support::properties::{ROUNDING, config};

/// The model, once its two files are seen to agree and to sum to one.
fn checked(source: &Source, options: &NgramOptions) -> lcfst::Result<Arpa> {
    let arpa = Arpa::read(source.ngram_model(options, MachineFormat::Arpa)?.bytes());
    arpa.assert_sums_to_one();
    BackoffFst::read(source.ngram_model(options, MachineFormat::Att)?.bytes(), "<eps>").assert_agrees_with(&arpa);
    Ok(arpa)
}

fn model(toy: &Toy, options: &NgramOptions, limits: Limits) -> lcfst::Result<Arpa> {
    checked(&Source::from_grammar(toy.grammar(), &Config::default().limits(limits))?, options)
}

/// A grammar whose categories use only later ones, with its derivations.
fn finite_grammar() -> impl Strategy<Value = (Toy, Vec<(Words, f64)>)> {
    any_grammar().prop_filter_map("no sentence, or too many", |mut toy| {
        for rule in &mut toy.rules {
            for symbol in &mut rule.rhs {
                *symbol = match *symbol {
                    Sym::Category(child) if child <= rule.lhs && rule.lhs + 1 < toy.categories => {
                        Sym::Category(rule.lhs + 1)
                    }
                    Sym::Category(child) if child <= rule.lhs => Sym::Word(child % WORDS.len()),
                    symbol => symbol,
                };
            }
        }
        derivations(&toy, 500).filter(|it| !it.is_empty()).map(|derivations| (toy, derivations))
    })
}

fn unseen() -> impl Strategy<Value = f64> {
    select(&[0.0, 0.0, 1e-9, 0.1, 0.9][..])
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_finite_grammar_gives_the_probabilities_of_its_listed_sentences(
        (toy, derivations) in finite_grammar(), order in 1..=5usize, unseen in unseen(),
    ) {
        let arpa = model(&toy, &NgramOptions::new(order).unseen(unseen), Limits::default()).unwrap();
        let (table, words) = (followers(derivations, order), arpa.words());
        assert_eq!(arpa.ngrams.len(), 1 + table.values().map(BTreeMap::len).sum::<usize>());
        for (history, counts) in &table {
            let (total, left) = (counts.values().sum::<f64>(), if counts.len() < words.len() { unseen } else { 0.0 });
            for (word, count) in counts {
                let (found, expected) = (arpa.probability(history, word), (1.0 - left) * count / total);
                assert!((found / expected - 1.0).abs() < ROUNDING, "{history:?} {word}: {found}, not {expected}");
            }
            let others = words.iter().filter(|word| !counts.contains_key(*word));
            let found: f64 = others.map(|word| arpa.probability(history, word)).sum();
            assert!((found - left).abs() <= 2.0 * ROUNDING * left, "{history:?} leaves {found}");
        }
    }

    #[test]
    fn pruning_keeps_the_most_frequent_ngrams_with_their_probabilities(
        (toy, derivations) in finite_grammar(), order in 2..=5usize, unseen in unseen(), most in 5..30usize,
    ) {
        let (options, mut limits) = (NgramOptions::new(order).unseen(unseen), Limits::default());
        let whole = model(&toy, &options, limits.clone()).unwrap();
        limits.max_ngrams = most;
        let refusal = model(&toy, &options, limits.clone()).err().map(|error| error.kind());
        assert_eq!(refusal, (whole.ngrams.len() > most).then_some(ErrorKind::Limit));
        let pruned = model(&toy, &options.prune(true), limits).unwrap();
        assert!(pruned.ngrams.len() <= most && pruned.ngrams.iter().all(|(words, it)| {
            (it.0 - whole.ngrams[words].0).abs() <= ROUNDING * it.0
        }));
        let (mut kept, mut lost) = (Vec::new(), Vec::new());
        for (history, counts) in followers(derivations, order).iter().filter(|(history, _)| !history.is_empty()) {
            for (word, &count) in counts {
                if pruned.has(history, word) { kept.push(count) } else { lost.push(count) }
            }
        }
        let best_lost = lost.iter().copied().fold(0.0, f64::max);
        assert!(kept.iter().all(|&count| count > best_lost * (1.0 - 1e-9)));
        let tied = lost.iter().filter(|&&count| count > best_lost * (1.0 - 1e-9)).count();
        assert!(lost.is_empty() || pruned.ngrams.len() + tied > most);
    }

    #[test]
    fn any_model_sums_to_one(toy in any_grammar(), order in 1..=5usize, unseen in unseen(), most in 5..300usize) {
        let (options, mut limits) = (NgramOptions::new(order).unseen(unseen).prune(true), Limits::default());
        limits.max_ngrams = most;
        model(&toy, &options, limits.clone()).unwrap();
        if let Err(error) = model(&toy.unweighted(), &options, limits) {
            assert!(matches!(error.without_place(), lcfst::Error::InfiniteLength { .. }), "{error}");
        }
    }
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn a_recursive_grammar_gives_the_probabilities_of_its_drawn_sentences(toy in any_grammar(), order in 1..=5usize) {
        prop_assume!(toy.rules.iter().any(|rule| rule.lhs == 0 && rule.rhs.contains(&Sym::Category(0))));
        let arpa = model(&toy, &NgramOptions::new(order), Limits::default()).unwrap();
        let (mut random, mut drawn) = (fastrand::Rng::with_seed(1994), BTreeMap::<Words, f64>::new());
        (0..100_000).filter_map(|_| draw(&toy, &mut random)).for_each(|words| *drawn.entry(words).or_default() += 1.0);
        // The words of one sentence are not independent, so the variance is that between sentences.
        let (mut errors, words) = (BTreeMap::<_, [f64; 3]>::new(), arpa.words());
        for (sentence, times) in drawn {
            for (history, counts) in followers([(sentence, 1.0)], order) {
                assert!(counts.keys().all(|word| arpa.has(&history, word)), "{history:?} {counts:?}");
                for &word in &words {
                    let expected = arpa.probability(&history, word) * counts.values().sum::<f64>();
                    let error = counts.get(word).unwrap_or(&0.0) - expected;
                    let sums = errors.entry((history.clone(), word)).or_default();
                    *sums = [sums[0] + times * error, sums[1] + times * error * error, sums[2] + times * expected];
                }
            }
        }
        for (ngram, [error, variance, expected]) in errors {
            assert!(error.abs() < 5.0 * variance.sqrt() + 8.0 + 1e-5 * expected, "{ngram:?}: {expected} is off by {error}");
        }
    }
}

#[test]
fn recursion_empty_rules_and_cycles_are_summed_exactly() {
    for (grammar, history, word, expected) in [
        // The expected length is 0.7 / (1 - 0.6).
        ("S -> S S [0.3] | 'a' [0.7]", "a", "</s>", 0.4 / 0.7),
        ("S -> S S [0.4999] | 'a' [0.5001]", "a", "</s>", 0.0002 / 0.5001),
        ("S -> 'a' S [0.9999999] | 'a' [0.0000001]", "a a", "</s>", 1e-7),
        ("S -> '(' S ')' |", "( ( )", ")", 1.0),
        ("S -> '(' S ')' |", "( )", ")", 0.5),
        ("S -> S | A | 'a'\nA -> S | 'b'", "<s>", "b", 1.0 / 3.0),
        // The empty sentence has the least root of x = x² / 4 + 1 / 2.
        ("S -> S S [0.25] | [0.5] | 'a' [0.25]", "<s>", "</s>", 2.0 - 2f64.sqrt()),
        ("S -> 'a' E 'b' | 'a'\nE -> E E |", "a", "b", 0.5),
        ("S -> A | 'b'\nA -> 'a' | 'c' Undefined", "<s>", "a", 0.5),
        ("S -> A [1] | 'c' [1]\nA -> 'a' [2] | 'b' [1]", "<s>", "c", 0.25),
        ("S -> 'a' [0.333] | 'b' [0.333] | 'c' [0.333]", "<s>", "a", 1.0 / 3.0),
        ("S -> 'a' A\nA -> 'b' [1e-40] | [1]", "a", "b", 1e-40),
        ("S -> 'a'\nUnused -> Unused Unused | 'b'", "a", "</s>", 1.0),
    ] {
        let arpa = checked(&Source::from_text(grammar).unwrap(), &NgramOptions::new(4)).unwrap();
        let found = arpa.probability(&Vec::from_iter(history.split(' ')), word);
        assert!((found / expected - 1.0).abs() < ROUNDING, "{grammar}: {found}, not {expected}");
    }
}

#[test]
fn a_history_that_allows_all_but_a_rare_word_still_sums_to_one() {
    let grammar = "S -> 'a' S [0.5] | [0.5] | 'a' 'a' 'b' [1e-14] | 'c' 'rare' [1e-20]";
    let arpa = checked(&Source::from_text(grammar).unwrap(), &NgramOptions::new(3).unseen(0.25)).unwrap();
    assert!((arpa.probability(&["a"], "rare") - 0.25).abs() < ROUNDING);
}
