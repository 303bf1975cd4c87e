//! What each bound means.

use lcfst::approx::{Bound, Fidelity, Machine, Options, survey_depths};
use lcfst::formats::nltk;
use lcfst::semiring::CostSemiring;
use lcfst::transform::Binarization;
use proptest::prelude::*;

use crate::reference::SUM;
use crate::reference::language::Language;
use crate::reference::stack_parser::{self, Item, StackParser};
use crate::reference::toy::{Toy, any_grammar, branching_grammar, productive_grammar};
use crate::support::properties::{LONGEST, ROUNDING, binarization, config, lazy_language, modest, options, plus};

fn summed(toy: &Toy, bound: Bound, binarization: Option<Binarization>) -> Language {
    let options = Options::default().bound(bound).binarization(binarization).semiring(CostSemiring::Log);
    lazy_language(&Machine::compile(&toy.grammar(), &options).unwrap(), LONGEST)
}

fn simulated(toy: &Toy, binarization: Option<Binarization>, allowed: impl FnMut(&[Item]) -> bool) -> Language {
    let binary = binarization.map(|strategy| stack_parser::binarize(toy, strategy));
    StackParser::language(binary.as_ref().unwrap_or(toy), LONGEST, allowed)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_machine_is_the_subset_or_superset_that_it_claims_to_be(toy in any_grammar(), options in options()) {
        let grammar = Language::of(&toy, plus(options.semiring), LONGEST);
        let machine = Machine::compile(&toy.grammar(), &options).unwrap();
        let language = lazy_language(&machine, LONGEST);
        let asked_for_superset = matches!(options.bound, Bound::Superset | Bound::Keep(_));
        if machine.fidelity() != Fidelity::Superset || !asked_for_superset {
            language.assert_within(&grammar, ROUNDING, "subset");
        }
        if machine.fidelity() != Fidelity::Subset || asked_for_superset {
            grammar.assert_within(&language, ROUNDING, "superset");
        }
    }

    #[test]
    fn an_estimate_under_repeats_is_finite(
        toy in productive_grammar(), binarization in binarization(), most in 1..=2u32,
    ) {
        let options = Options::default().bound(Bound::Repeats(most)).binarization(binarization);
        let machine = Machine::compile(&toy.grammar().unweighted(), &options).unwrap();
        let Ok(estimate) = machine.estimate(&modest()) else { return Err(TestCaseError::reject("too large")) };
        prop_assert!(estimate.states.is_finite() && estimate.arcs.is_finite());
    }

    #[test]
    fn no_self_embedding_means_exact(toy in any_grammar(), binarization in binarization()) {
        prop_assume!(toy.grammar().recursion().self_embedding.is_empty());
        let options = Options::default().binarization(binarization);
        let depth = survey_depths(&toy.grammar(), &options, 1).unwrap().exact.expect("a finite depth");
        let grammar = Language::of(&toy, SUM, LONGEST);
        for bound in [Bound::Automatic, Bound::Superset, Bound::Depth(depth)] {
            let machine = Machine::compile(&toy.grammar(), &options.clone().bound(bound)).unwrap();
            prop_assert_eq!(machine.fidelity(), Fidelity::Exact);
            summed(&toy, bound, binarization).assert_same(&grammar, ROUNDING, "exact");
        }
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn a_looser_bound_accepts_no_less(toy in any_grammar(), binarization in binarization(), n in 1..=3u32) {
        for bound in [Bound::Depth, Bound::Repeats] {
            let [tight, loose] = [n, n + 1].map(|n| summed(&toy, bound(n), binarization));
            tight.assert_within(&loose, ROUNDING, &format!("{:?}", bound(n)));
        }
        let [loose, tight] = [n, n + 1].map(|n| summed(&toy, Bound::Keep(n), binarization).strings());
        tight.assert_within(&loose, 0.0, "keep");
    }

    #[test]
    fn a_depth_has_the_parses_of_the_papers_parser(
        toy in branching_grammar(), binarization in binarization(), depth in 1..=3u32,
    ) {
        let paper = simulated(&toy, binarization, |stack| stack.len() <= depth as usize);
        summed(&toy, Bound::Depth(depth), binarization).assert_same(&paper, ROUNDING, "depth");
    }

    #[test]
    fn with_unary_and_empty_rules_a_depth_has_no_fewer(
        toy in productive_grammar(), binarization in binarization(), depth in 1..=2u32,
    ) {
        let paper = simulated(&toy, binarization, |stack| stack.len() <= depth as usize);
        paper.assert_within(&summed(&toy, Bound::Depth(depth), binarization), ROUNDING, "depth");
    }

    #[test]
    fn repeats_have_the_parses_of_the_papers_parser(
        toy in branching_grammar(), binarization in binarization(), most in 1..=2u32,
    ) {
        // The two sides of a category are one category to the bound, and two to this simulation.
        prop_assume!(binarization != Some(Binarization::Mixed));
        let rare = |stack: &[Item], item: &Item| stack.iter().filter(|other| *other == item).count() <= most as usize;
        let paper = simulated(&toy, binarization, |stack| stack.iter().all(|item| rare(stack, item)));
        summed(&toy, Bound::Repeats(most), binarization).assert_same(&paper, ROUNDING, "repeats");
    }

    #[test]
    fn the_simulation_without_a_bound_is_the_grammar(toy in branching_grammar(), binarization in binarization()) {
        simulated(&toy, binarization, |_| true).assert_same(&Language::of(&toy, SUM, LONGEST), ROUNDING, "reference");
    }
}

fn accepts(grammar: &str, bound: Bound, sentence: &str) -> bool {
    let options = Options::default().bound(bound).binarization(Some(Binarization::Left));
    let machine = Machine::compile(&nltk::parse(grammar).unwrap(), &options).unwrap();
    machine.matcher(&options.limits).check(sentence).unwrap().is_accepted()
}

#[test]
fn left_and_right_recursion_need_no_depth() {
    let long = "a ".repeat(5000);
    for grammar in [
        "S -> S 'a' | 'a'",
        "S -> 'a' S | 'a'",
        "S -> T | 'a'\nT -> 'a' S",
        "S -> 'a' S E | 'a'\nE ->",
        "S -> E S 'a' | 'a'\nE ->",
        "S -> T\nT -> S | 'a' | 'a' S",
    ] {
        assert!(accepts(grammar, Bound::Depth(1), &long), "{grammar}");
    }
}

#[test]
fn a_superset_counts_as_far_as_it_keeps() {
    let grammar = "S -> '(' S ')' | '[' S ']' | 'x'";
    let nested = |open: &str, close: &str| format!("{} x {}", open.replace("", " "), close.replace("", " "));
    assert!(accepts(grammar, Bound::Keep(3), &nested("([([([(", ")])])])")));
    assert!(!accepts(grammar, Bound::Keep(3), &nested("((((([", "))))))")));
    assert!(!accepts(grammar, Bound::Keep(3), &nested("(((([(", "))))))")));
    assert!(accepts(grammar, Bound::Keep(3), &nested("((([((", "))))))")));
    assert!(!accepts(grammar, Bound::Keep(4), &nested("((([((", "))))))")));
    assert!(!accepts(grammar, Bound::Keep(3), &nested("((", ")")));
}

#[test]
fn a_forgotten_caller_is_one_that_could_be_there() {
    let grammar = "S -> 'a' A 'b' | 'c' B 'd'\nA -> '(' A ')' | 'x'\nB -> '[' B ']' | 'y'";
    assert!(accepts(grammar, Bound::Keep(1), "a ( ( x ) b"));
    assert!(!accepts(grammar, Bound::Keep(1), "a ( ( x ) ) d"));
    assert!(!accepts(grammar, Bound::Keep(1), "a ( ( x ] ) b"));
    assert!(!accepts(grammar, Bound::Keep(1), "a ( ( x ) )"));
}
