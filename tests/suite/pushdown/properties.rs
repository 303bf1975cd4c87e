//! Random automata and grammars against brute force.

use std::collections::BTreeSet;

use lcfst::Limits;
use lcfst::formats::pda::write;
use lcfst::parse::Parser;
use lcfst::pda::{Pda, PdaParser, Runner, Strategy as ShiftReduce};
use lcfst::rustfst::prelude::{CoreFst, Fst, Trs};
use lcfst::semiring::{Real, Semiring};
use proptest::prelude::*;

use super::ALGORITHMS;
use crate::reference::exact::{Series, Strings, strings};
use crate::reference::language::Language;
use crate::reference::runs::{any_pda, ends, reachable, read, stacks, stringsums, take};
use crate::reference::toy::any_grammar;
use crate::support::properties::config;

const LONGEST: usize = 4;

fn exact(text: &str) -> Pda<Series> {
    read(text).map_weights(|weight| Series::x_times(weight.0 as u64))
}

fn with_sentence() -> impl Strategy<Value = String> {
    any_pda().prop_filter("few sentences", |text| {
        stringsums(&exact(text), usize::MAX).is_some_and(|sums| sums.keys().filter(|it| it.len() <= 3).count() > 1)
    })
}

fn sums_by(weigh: impl Fn(&str) -> Series) -> Strings<Series> {
    let mut sums = Strings::new();
    Language::from_fn(LONGEST, |sentence| {
        sums.extend(Some((sentence.replace(' ', ""), weigh(sentence))).filter(|(_, sum)| !sum.is_zero()));
        0.0
    });
    sums
}

/// By brute force, which [`with_sentence`] makes sure of for the first automaton. Else by a parser that is tested so.
fn sums_of(pda: &Pda<Series>) -> Strings<Series> {
    stringsums(pda, LONGEST).unwrap_or_else(|| {
        let runner = Runner::new(pda, Default::default(), &Limits::default());
        sums_by(|sentence| runner.stringsum(sentence).unwrap())
    })
}

/// Checks each step to the normal form, in the direction that the automaton has.
fn check_normal_form(pda: &Pda<Series>, expected: &Strings<Series>) {
    let limits = Limits::default();
    let (binary, solid, normal) =
        (pda.binarize(), pda.remove_nullary(&limits).unwrap(), pda.normal_form(&limits).unwrap());
    let direct = pda.remove_unary(&limits).unwrap();
    assert!(binary.transitions().all(|it| it.pop.len() + it.push.len() <= 3));
    assert!(solid.transitions().filter(|it| it.word.is_none() && it.pop.len() + it.push.len() == 1).count() <= 1);
    assert!(direct.transitions().all(|it| it.word.is_some() || it.pop.len() + it.push.len() != 2));
    assert!(normal.is_normal_form());
    for (name, step) in [("binary", binary), ("no nullary", solid), ("no unary", direct), ("normal", normal)] {
        assert_eq!((step.is_top_down(), step.is_bottom_up()), (pda.is_top_down(), pda.is_bottom_up()), "{name}");
        assert_eq!(&sums_of(&step), expected, "{name}");
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn every_form_keeps_the_stringsums(text in with_sentence()) {
        let (pda, limits) = (exact(&text), Limits::default());
        let (expected, down, up, simple) = (sums_of(&pda), pda.to_top_down(), pda.to_bottom_up(), pda.to_simple());
        prop_assert!(down.is_top_down() && up.is_bottom_up() && simple.is_simple());
        for form in [&down, &up, &simple, &pda.trim(&limits).unwrap()] {
            prop_assert_eq!(&sums_of(form), &expected);
            let grammar = form.to_grammar(&limits).unwrap();
            prop_assert!(grammar.useless_rules().is_empty());
            prop_assert_eq!(&strings(&grammar, LONGEST).unwrap(), &expected);
        }
        let mirrored = sums_of(&pda.reversed()).into_iter().map(|(text, sum)| (text.chars().rev().collect(), sum));
        prop_assert_eq!(&mirrored.collect::<Strings<_>>(), &expected);
        check_normal_form(&down, &expected);
        check_normal_form(&up, &expected);
    }

    #[test]
    fn the_algorithms_find_the_stringsums_and_the_allsum(text in with_sentence()) {
        let (pda, limits) = (exact(&text), Limits::default());
        let (expected, normal) = (sums_of(&pda), pda.normal_form(&limits).unwrap());
        for (algorithm, pda) in ALGORITHMS.into_iter().flat_map(|it| [(it, &pda), (it, &normal)]) {
            let runner = Runner::new(pda, algorithm, &limits);
            prop_assert_eq!(&sums_by(|sentence| runner.stringsum(sentence).unwrap()), &expected, "{:?}", algorithm);
        }
        let all = stringsums(&pda, usize::MAX).unwrap().into_values().fold(Series::zero(), |sum, it| sum.plus(&it));
        prop_assert_eq!(pda.allsum(&limits).unwrap(), all);
    }

    #[test]
    fn the_best_run_is_a_run_of_the_sentence(text in with_sentence()) {
        let pda = read(&text).map_weights(|weight| Real(weight.0 / 4.0));
        for (algorithm, letters) in stringsums(&exact(&text), 3).unwrap().keys().flat_map(|it| ALGORITHMS.map(|algorithm| (algorithm, it))) {
            let sentence = String::from_iter(letters.chars().flat_map(|it| [it, ' ']));
            let run = Runner::new(&pda, algorithm, &Limits::default()).best(&sentence).unwrap().unwrap();
            let ([first, last], run) = (ends(&pda), run.into_iter().map(|id| pda.transition(id)));
            prop_assert_eq!(run.clone().try_fold(first, |at, it| take(&it, &at)), Some(last));
            prop_assert_eq!(&String::from_iter(run.filter_map(|it| it.word).map(|it| pda.word(it))), letters);
        }
    }

    #[test]
    fn shift_reduce_automata_keep_the_grammars_weights(toy in any_grammar()) {
        let (grammar, limits) = (toy.grammar().map_weights(|_| Series::x_times(1)), Limits::default());
        let expected = strings(&grammar, LONGEST).unwrap();
        for strategy in [ShiftReduce::BottomUp, ShiftReduce::TopDown] {
            let pda = Pda::of_grammar(&grammar, strategy);
            prop_assert_eq!((pda.is_bottom_up(), pda.is_top_down()), (strategy == ShiftReduce::BottomUp, strategy == ShiftReduce::TopDown));
            prop_assert_eq!(&strings(&pda.to_grammar(&limits).unwrap(), LONGEST).unwrap(), &expected);
            prop_assert_eq!(&sums_of(&pda.normal_form(&limits).unwrap()), &expected);
        }
    }

    #[test]
    fn lang_butoi_and_earley_find_the_same_trees(toy in any_grammar()) {
        let (grammar, limits) = (toy.grammar(), Limits::default());
        let earley = Parser::new(&grammar, Default::default(), &limits).unwrap();
        let parsers = ALGORITHMS.map(|algorithm| PdaParser::new(&grammar, algorithm, &limits));
        Language::from_fn(LONGEST, |sentence| {
            let expected = earley.parse(sentence).unwrap();
            let (count, total) = (expected.count().unwrap(), expected.total().unwrap().0);
            let trees = |forest: &lcfst::parse::Forest| BTreeSet::from_iter(forest.parses().unwrap().map(|it| it.unwrap().tree));
            for forest in parsers.iter().map(|parser| parser.parse(sentence).unwrap()) {
                assert_eq!(forest.count().unwrap(), count);
                assert!((forest.total().unwrap().0 - total).abs() <= 1e-6 * total);
                assert!(count.to_u64().is_none_or(|it| it > 300) || trees(&forest) == trees(&expected));
            }
            0.0
        });
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn the_stack_language_has_the_stacks_that_are_reached(text in any_pda()) {
        let pda = read(&text);
        let (fst, reached) = (pda.stack_language(&Limits::default()).unwrap(), reachable(&pda, 12));
        let reached = BTreeSet::from_iter(reached.into_iter().map(|(_, stack)| stack));
        for stack in stacks(&pda, 2) {
            let labels = stack.iter().map(|&it| fst.input_symbols().unwrap().get_label(pda.symbol_name(it)).unwrap());
            let states = labels.fold(Vec::from_iter(fst.start()), |states, label| {
                let arcs = states.into_iter().flat_map(|state| fst.get_trs(state).unwrap().trs().to_vec());
                arcs.filter(|arc| arc.ilabel == label).map(|arc| arc.nextstate).collect()
            });
            prop_assert_eq!(states.into_iter().any(|it| fst.is_final(it).unwrap()), reached.contains(&stack), "{:?}", stack);
        }
    }

    #[test]
    fn determinism_and_probability_are_those_of_the_configurations(text in any_pda()) {
        let pda = read(&text).map_weights(|weight| Real(weight.0 / 2.0));
        let moves = |at| Vec::from_iter(pda.transitions().filter(|it| take(it, &at).is_some()));
        let has_choice = stacks(&pda, 4).into_iter().flat_map(|stack| pda.states().map(move |it| (it, stack.clone()))).any(|at| {
            let words = Vec::from_iter(moves(at).iter().map(|it| it.word));
            words.len() > 1 && (words.contains(&None) || BTreeSet::from_iter(&words).len() < words.len())
        });
        prop_assert_eq!(pda.is_deterministic(), !has_choice);
        let adds_up = reachable(&pda, 12).into_iter().all(|at| {
            moves(at.clone()).iter().fold(0.0, |sum, it| sum + it.weight.0) == if at == ends(&pda)[1] { 0.0 } else { 1.0 }
        });
        prop_assert_eq!(pda.is_probabilistic(&Limits::default()).unwrap(), adds_up);
    }

    #[test]
    fn a_written_automaton_reads_back(text in any_pda()) {
        let mut written = Vec::new();
        write(&read(&text), &mut written).unwrap();
        prop_assert_eq!(String::from_utf8(written).unwrap(), text.replace(" ''", ""));
    }
}
