//! Which engine answers, and whether goals copy their rules, is hidden from callers. So the ways are compared here.

use super::Charts;
use crate::Limits;
use crate::approx::{Bound, Machine, Options, Verdict};
use crate::formats::lcf;
use crate::grammar::{Grammar, Symbol};
use crate::semiring::{CostSemiring, Real};
use crate::transform::Binarization;

const BOUNDS: [Bound; 9] = [
    Bound::Automatic,
    Bound::Depth(1),
    Bound::Depth(2),
    Bound::Depth(3),
    Bound::Depth(300),
    Bound::Keep(1),
    Bound::Keep(2),
    Bound::Keep(3),
    Bound::Superset,
];

/// It has empty rules, unary cycles and left recursion through several categories, and sometimes a wildcard.
fn random_grammar(random: &mut fastrand::Rng) -> Grammar {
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

fn random_options(random: &mut fastrand::Rng, bound: Bound) -> Options {
    let binarization = random.choice([None, Some(Binarization::Left), Some(Binarization::Mixed)]).flatten();
    Options { max_copied_rules: random.choice([0, usize::MAX]).unwrap(), ..Options::default() }
        .bound(bound)
        .binarization(binarization)
}

fn short_strings(longest: u32) -> impl Iterator<Item = Vec<&'static str>> {
    (2..2u32 << longest).map(|code| (0..code.ilog2()).map(|at| ["a", "b"][code as usize >> at & 1]).collect())
}

fn numbers(machine: &Machine, words: &[&str]) -> Vec<u32> {
    words.iter().map(|word| machine.lexicon.find(word).unwrap()).collect()
}

fn assert_close(found: Option<f64>, expected: Option<f64>, words: &[&str]) {
    let is_close = found.zip(expected).is_none_or(|(a, b)| (a - b).abs() < 1e-5);
    assert!(found.is_some() == expected.is_some() && is_close, "{words:?}: {found:?}, not {expected:?}");
}

#[test]
fn the_chart_gives_the_verdicts_and_costs_of_the_stacks() {
    let (mut random, limits) = (fastrand::Rng::with_seed(1), Limits::default());
    let (mut accepted, mut costs, mut left_recursive) = (0, 0, 0);
    for bound in BOUNDS.into_iter().cycle().take(450) {
        let machine = Machine::compile(&random_grammar(&mut random), &random_options(&mut random, bound)).unwrap();
        let (mut charts, mut matcher) = (Charts::new(&machine).unwrap(), machine.matcher(&limits));
        left_recursive += usize::from(machine.network().is_left_recursive());
        for words in short_strings(7) {
            let (numbers, expected) = (numbers(&machine, &words), matcher.check_by_dfa(&words));
            assert_eq!(charts.recognize(&numbers, usize::MAX), Some(expected), "{bound:?} {words:?}");
            accepted += usize::from(expected.is_accepted());
            if let Some(cost) = (words.len() < 6).then(|| charts.cost(&numbers, &limits)).flatten() {
                assert_close(cost, matcher.cost_by_stacks().unwrap(), &words);
                costs += usize::from(cost.is_some());
            }
        }
    }
    assert!(accepted > 5000 && costs > 1000 && left_recursive > 40, "{accepted} {costs} {left_recursive}");
}

#[test]
fn the_chart_gives_the_verdicts_of_the_dfa_across_its_blocks() {
    let (mut random, limits, mut verdicts) = (fastrand::Rng::with_seed(2), Limits::default(), Vec::new());
    for bound in BOUNDS.into_iter().filter(|&bound| bound != Bound::Depth(300)).cycle().take(160) {
        let grammar = random_grammar(&mut random).unweighted();
        let options = random_options(&mut random, bound);
        let machine = Machine::compile(&grammar, &options).unwrap();
        // The DFA would take seconds on a large one.
        if machine.statistics().arcs > 150 {
            continue;
        }
        let shallow = Machine::compile(&grammar, &options.bound(Bound::Depth(2))).unwrap();
        let (mut charts, mut matcher) = (Charts::new(&machine).unwrap(), machine.matcher(&limits));
        let mut sampler = shallow.sampler(random.u64(..), &limits);
        for length in [31, 32, 33, 63, 64, 65, 127, 128, 129] {
            // The beginning of a long sentence gets far, unlike random words.
            let drawn = (0..20).filter_map(|_| sampler.sentence().ok()).max_by_key(Vec::len).unwrap_or_default();
            let words: Vec<&str> = drawn.iter().chain(&["a", "b"]).copied().cycle().take(length).collect();
            let expected = matcher.check_by_dfa(&words);
            assert_eq!(charts.recognize(&numbers(&machine, &words), usize::MAX), Some(expected), "{bound:?} {words:?}");
            verdicts.extend((length > 64).then_some(expected));
        }
    }
    let count = |test: fn(&Verdict) -> bool| verdicts.iter().filter(|it| test(it)).count();
    assert!(count(|it| it.is_accepted()) > 50 && count(|it| matches!(it, Verdict::Incomplete(_))) > 10);
}

#[test]
fn left_recursion_in_the_network_changes_no_answer() {
    let (mut random, limits, mut compared) = (fastrand::Rng::with_seed(3), Limits::default(), 0);
    let bounds = [Bound::Automatic, Bound::Depth(1), Bound::Depth(2), Bound::Repeats(1)];
    for bound in bounds.into_iter().cycle().take(600) {
        let semiring = random.choice([CostSemiring::Tropical, CostSemiring::Log]).unwrap();
        let (grammar, options) = (random_grammar(&mut random), random_options(&mut random, bound).semiring(semiring));
        let [whole, copied] = [0, usize::MAX].map(|max_copied_rules| {
            Machine::compile(&grammar, &Options { max_copied_rules, ..options.clone() }).unwrap()
        });
        if !whole.network().is_left_recursive() {
            continue;
        }
        let mut bytes = Vec::new();
        lcf::write(&whole, &mut bytes).unwrap();
        let whole = lcf::read(&bytes).unwrap();
        assert_eq!((whole.bound(), whole.is_empty()), (copied.bound(), copied.is_empty()));
        let small = Limits { max_states: 2000, max_arcs: 20_000, ..Limits::default() };
        let is_small = grammar.wildcard().is_none() && whole.estimate(&small).is_ok_and(|it| it.states < 300.0);
        let listed = is_small.then(|| whole.to_fst(&small).ok()).flatten();
        let listed = listed.map(|it| Machine::from_fst(&it.fst, it.semiring, &limits).unwrap());
        let mut expected = copied.matcher(&limits);
        for machine in listed.iter().chain([&whole]) {
            let mut matcher = machine.matcher(&limits);
            for words in short_strings(5) {
                assert_close(matcher.cost(&words.join(" ")).unwrap(), expected.cost(&words.join(" ")).unwrap(), &words);
                assert_eq!(
                    matcher.check_words(&words).unwrap().is_accepted(),
                    expected.check_by_dfa(&words).is_accepted()
                );
            }
        }
        if !whole.is_empty() && bound != Bound::Repeats(1) {
            let words = whole.sampler(0, &limits).sentence().unwrap();
            assert!(words.len() > 40 || expected.check_by_dfa(&words).is_accepted());
        }
        compared += 1;
    }
    assert!(compared > 50, "{compared}");
}
