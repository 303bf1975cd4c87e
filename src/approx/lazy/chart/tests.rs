//! The chart beside the DFA, and a network with left recursion beside one without. Callers cannot choose either, so
//! they are compared here.

use super::Charts;
use crate::Limits;
use crate::approx::testing::{assert_close, numbers, random_grammar, random_options, short_strings};
use crate::approx::{Bound, Machine, Options, Verdict};
use crate::formats::lcf;
use crate::semiring::CostSemiring;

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
