//! The bimachine beside the engines that stand in for it.

use super::LazyBimachine;
use crate::Limits;
use crate::approx::tags::MarkChart;
use crate::approx::testing::{assert_close, numbers, random_grammar, random_options, short_strings};
use crate::approx::{Bound, Machine, Options, Tagger};
use crate::grammar::{Grammar, Symbol};
use crate::semiring::{CostSemiring, Real};

/// A cache of the first size is never full, and one of the second is cleared every few sentences.
const CACHES: [usize; 2] = [usize::MAX, 8000];

#[test]
fn its_costs_are_those_of_the_stacks_and_do_not_depend_on_its_cache() {
    let (mut random, limits, mut costs) = (fastrand::Rng::with_seed(6), Limits::default(), 0);
    let bounds = [Bound::Depth(1), Bound::Depth(3), Bound::Repeats(1), Bound::Keep(1), Bound::Keep(2), Bound::Superset];
    for bound in bounds.into_iter().cycle().take(240) {
        let semiring = if random.bool() { CostSemiring::Log } else { CostSemiring::Tropical };
        let options = random_options(&mut random, bound).semiring(semiring);
        let machine = Machine::compile(&random_grammar(&mut random), &options).unwrap();
        let machine = machine.without_left_recursion(&limits).unwrap();
        let (mut matcher, mut bimachines) =
            (machine.matcher(&limits), CACHES.map(|it| LazyBimachine::for_costs(machine, it)));
        for words in short_strings(5) {
            matcher.words = numbers(machine, &words);
            let [Ok(roomy), small] = bimachines.each_mut().map(|it| it.cost(&matcher.words)) else { continue };
            assert_close(roomy, matcher.cost_by_stacks().unwrap(), &words);
            assert!(small.ok().is_none_or(|cost| cost == roomy), "{words:?}");
            costs += usize::from(roomy.is_some());
        }
    }
    assert!(costs > 1000, "{costs}");
}

/// A grammar with tags anywhere, and with no weights half of the time, so that many derivations are equally good.
fn tagged_grammar(random: &mut fastrand::Rng) -> Grammar {
    let (plain, is_weighted) = (random_grammar(random), random.bool());
    let mut tagged = plain.without_rules();
    for rule in plain.rules() {
        let mut rhs = rule.rhs.to_vec();
        while random.u8(..3) == 0 {
            rhs.insert(random.usize(..=rhs.len()), Symbol::from(tagged.add_tag(["x", "y", "z"][random.usize(..3)])));
        }
        tagged.add_rule(rule.lhs, rhs, if is_weighted { *rule.weight } else { Real(1.0) });
    }
    tagged
}

#[test]
fn its_marks_are_the_charts_even_among_equally_good_derivations() {
    let (mut random, options, mut marked) = (fastrand::Rng::with_seed(7), Options::default(), 0);
    for _ in 0..600 {
        let grammar = tagged_grammar(&mut random);
        let machine = Machine::compile(&grammar, &options).unwrap();
        let captured =
            Vec::from_iter(grammar.nonterminals().take(3).filter(|_| random.u8(..3) == 0).map(|it| vec![it]));
        let tagger = Tagger::of_grammar(&machine, &grammar, random.bool(), &captured, &options).unwrap();
        let mut chart = MarkChart::new(&machine, &tagger, usize::MAX);
        let mut bimachines = CACHES.map(|bytes| LazyBimachine::for_marks(&machine, &tagger, bytes));
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        for words in short_strings(5).map(|words| numbers(&machine, &words)) {
            chart.best_marks(&words, &mut expected).unwrap();
            for bimachine in &mut bimachines {
                if bimachine.best_marks(&words, tagger.marks, &mut found).is_ok() {
                    assert_eq!(found, expected, "{words:?}");
                    marked += usize::from(!found.is_empty());
                }
            }
        }
    }
    assert!(marked > 1500, "{marked}");
}

#[test]
fn it_answers_lists_left_recursion_and_costs_that_no_dfa_has() {
    // After `a` n times the two paths differ by n times a cost, so no weighted DFA has this language.
    let text = "S -> S 'and' P [0.5] | P [0.5] \n P -> X 'x' [0.5] | Y 'y' [0.5]
        X -> 'a' X [0.5] | 'a' [0.5] \n Y -> 'a' Y [0.25] | 'a' [0.75]";
    let (grammar, options) = (crate::formats::nltk::parse(text).unwrap(), Options::default());
    let machine = Machine::compile(&grammar, &options).unwrap();
    let captured = ["S", "P"].map(|name| vec![grammar.find_nonterminal(name).unwrap()]);
    let tagger = Tagger::of_grammar(&machine, &grammar, true, &captured, &options).unwrap();
    let words = numbers(&machine, &[&["a"; 999][..], &["y"], &["and", "a", "x"].repeat(1000)].concat());
    let (mut costs, mut marks) =
        (LazyBimachine::for_costs(&machine, 1 << 20), LazyBimachine::for_marks(&machine, &tagger, 1 << 20));
    let expected = (2.0 * 998.0 + 2.0 + 3000.0) * 2f64.ln() - 0.75f64.ln();
    assert!((costs.cost(&words).unwrap().unwrap() - expected).abs() < 1e-6);
    marks.best_marks(&words, tagger.marks, &mut Vec::new()).unwrap();
    assert!(costs.states.len() < 20 && marks.states.len() < 20);
}
