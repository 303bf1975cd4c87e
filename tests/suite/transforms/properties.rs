//! On random grammars, the transforms keep weights and trees, and give the shapes that they promise.

use std::collections::BTreeSet;

use lcfst::grammar::{Grammar, RuleId, Symbol, Tree};
use lcfst::semiring::{Rational, Semiring};
use lcfst::transform::{self, PaullOrder, Selection, Transformed};
use proptest::prelude::*;

use super::catalogue::{self, Transform};
use super::{LIMITS, numbered, series};
use crate::reference::exact::{self, Series, Strings, strings};
use crate::reference::toy::{any_grammar, branching_grammar};
use crate::support::properties::config;

const LONGEST: usize = 4;
const MOST_RULES: usize = 6;
const MOST_TREES: usize = 40;

/// Some trees of at most [`MOST_RULES`] rules.
fn sentence_trees(grammar: &Grammar) -> impl Iterator<Item = Tree> {
    // For each size and each root, the rules in postorder of trees that are no larger.
    let mut within = vec![vec![Vec::<Vec<RuleId>>::new(); grammar.nonterminals().count()]; MOST_RULES + 1];
    for most in 1..=MOST_RULES {
        for rule in grammar.rules() {
            let mut partial = vec![Vec::new()];
            for child in rule.children() {
                let extended = partial.iter().flat_map(|before: &Vec<RuleId>| {
                    within[most - 1 - before.len()][child.index()].iter().map(|subtree| [&before[..], subtree].concat())
                });
                partial = extended.take(30).collect();
            }
            let trees = &mut within[most][rule.lhs.index()];
            trees.extend(partial.into_iter().map(|children| [children, vec![rule.id]].concat()));
            trees.truncate(MOST_TREES);
        }
    }
    let trees = within[MOST_RULES].swap_remove(grammar.start().index());
    trees.into_iter().map(|rules| Tree::from_postorder(grammar, rules).unwrap())
}

#[track_caller]
fn assert_sentence_tree(tree: &Tree, grammar: &Grammar, name: &str) {
    assert!(Tree::from_postorder(grammar, tree.postorder().to_vec()).is_some(), "{name}");
    assert_eq!(grammar.rule(*tree.postorder().last().unwrap()).lhs, grammar.start(), "{name}");
}

/// Results too large for the reference are left out.
fn results<W: Semiring>(
    grammar: &Grammar<W>,
    transforms: Vec<(&'static str, Transform<W>)>,
) -> impl Iterator<Item = (&'static str, Transformed<W>)> {
    let mut limits = LIMITS.clone();
    limits.max_rules = 1500;
    transforms.into_iter().filter_map(move |(name, transform)| match transform(grammar, &limits) {
        Err(error) if error.is_limit() => None,
        result => Some((name, result.expect(name))),
    })
}

fn assert_weights_are_kept<W: Semiring>(grammar: &Grammar<W>) {
    let expected = strings(grammar, LONGEST).unwrap();
    for (name, result) in results(grammar, catalogue::all()) {
        assert_eq!(strings(&result.grammar, LONGEST).expect(name), expected, "{name}");
    }
}

fn is_word(symbol: &Symbol) -> bool {
    symbol.word().is_some()
}

fn has_twins(grammar: &Grammar) -> bool {
    grammar.rules().map(|rule| (rule.lhs, rule.rhs)).collect::<BTreeSet<_>>().len() < grammar.rules().len()
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn every_transform_keeps_the_series_of_every_string(toy in any_grammar()) {
        assert_weights_are_kept(&series(&toy));
    }

    #[test]
    fn every_transform_keeps_the_fraction_of_every_string(toy in branching_grammar()) {
        let grammar = numbered(&toy, |number| Rational::new(1 + number % 3, 1 + number));
        prop_assume!(strings(&grammar, LONGEST).is_some());
        assert_weights_are_kept(&grammar);
    }

    #[test]
    fn trees_map_back_to_trees_of_the_same_words(toy in any_grammar()) {
        let old = toy.grammar();
        for (name, new) in results(&old, catalogue::all()) {
            for tree in sentence_trees(&new.grammar) {
                let back = new.trees.back(&tree);
                assert_sentence_tree(&back, &old, name);
                prop_assert_eq!(back.words(&old), tree.words(&new.grammar), "{}", name);
            }
        }
    }

    #[test]
    fn bijections_map_trees_there_and_back(toy in any_grammar()) {
        let (old, mut transforms) = (toy.grammar(), catalogue::one_to_one());
        if old.nullable().is_empty() && old.recursion().cyclic.is_empty() {
            transforms.push(("remove_left_recursion", transform::remove_left_recursion));
        }
        for (name, new) in results(&old, transforms) {
            for tree in sentence_trees(&old) {
                let there = new.trees.forward(&tree).expect(name);
                assert_sentence_tree(&there, &new.grammar, name);
                prop_assert!((there.weight(&new.grammar).0 / tree.weight(&old).0 - 1.0).abs() < 1e-12, "{}", name);
                prop_assert_eq!(new.trees.back(&there), tree, "{}", name);
            }
            for tree in sentence_trees(&new.grammar) {
                prop_assert_eq!(new.trees.forward(&new.trees.back(&tree)), Some(tree), "{}", name);
            }
        }
    }

    #[test]
    fn trees_map_between_speculation_and_glct(toy in any_grammar()) {
        let (old, selection) = (toy.grammar(), catalogue::selection(&toy.grammar()));
        let speculated = transform::speculate(&old, &selection, &LIMITS).unwrap();
        let hoisted = transform::glct(&old, &selection, &LIMITS).unwrap();
        // Both split a tree in the same place, so their top rules are spelt alike.
        let top = |it: &Transformed<_>, tree: &Tree| it.grammar.describe(*tree.postorder().last().unwrap());
        for tree in sentence_trees(&speculated.grammar) {
            let other = speculated.trees.across(&hoisted.trees, &tree).unwrap();
            assert_sentence_tree(&other, &hoisted.grammar, "glct");
            prop_assert_eq!(top(&hoisted, &other), top(&speculated, &tree));
            prop_assert_eq!(hoisted.trees.across(&speculated.trees, &other), Some(tree));
        }
    }

    #[test]
    fn the_filters_drop_only_useless_rules(toy in any_grammar()) {
        let (grammar, selection) = (toy.grammar(), catalogue::selection(&toy.grammar()));
        for hoist in [transform::glct, transform::speculate] {
            let [with, without] = [true, false].map(|filters| {
                let result = hoist(&grammar, &selection.clone().filters(filters), &LIMITS).unwrap().grammar;
                transform::trim(&result, &LIMITS).unwrap().grammar.size()
            });
            prop_assert_eq!(with, without);
        }
    }

    #[test]
    fn normal_forms_have_their_shapes(toy in any_grammar()) {
        let trim = transform::trim(&toy.grammar(), &LIMITS).unwrap().grammar;
        for (name, Transformed { grammar, .. }) in results(&trim, catalogue::all()) {
            let is_root = |lhs| lhs == grammar.start() && grammar.rules().all(|it| it.children().all(|it| it != lhs));
            let fits = |lhs, rhs: &[Symbol]| match (name, rhs) {
                ("cnf" | "gnf" | "remove_nullary", []) => is_root(lhs),
                ("cnf", [only]) => is_word(only),
                ("cnf", _) => rhs.len() == 2 && !rhs.iter().any(is_word) && is_root(grammar.start()),
                ("gnf", [first, rest @ ..]) => is_word(first) && !rest.iter().any(is_word),
                ("left" | "right" | "mixed", _) => rhs.len() <= 2,
                ("remove_unary", [only]) => is_word(only),
                ("separate_terminals", [_, _, ..]) => !rhs.iter().any(is_word),
                ("lf", [first, ..]) => {
                    grammar.rules().filter(|it| it.lhs == lhs && it.rhs.first() == Some(first)).count() == 1
                }
                _ => true,
            };
            prop_assert!(grammar.rules().all(|rule| fits(rule.lhs, rule.rhs)), "{}", name);
            let leaves_waste = ["paull", "lclr", "glct", "slct", "right_corner", "speculate", "unfold"];
            if !leaves_waste.iter().any(|it| name.starts_with(it)) {
                prop_assert_eq!(grammar.useless_rules(), [], "{}", name);
            }
        }
    }

    #[test]
    fn left_recursion_is_removed(toy in any_grammar()) {
        let result = transform::remove_left_recursion(&toy.grammar(), &LIMITS).unwrap().grammar;
        prop_assert_eq!((result.recursion().left, result.recursion().cyclic), (vec![], vec![]));
        let plain = transform::remove_nullary(&toy.grammar(), &LIMITS).unwrap().grammar;
        let plain = transform::remove_unary_cycles(&plain, &LIMITS).unwrap().grammar;
        prop_assert_eq!(plain.recursion().cyclic, []);
        let removers: Vec<(_, Transform<_>)> = vec![
            ("lc1", transform::lc1),
            ("lc2", transform::lc2),
            ("selective_lc2", transform::selective_lc2),
            ("lc", transform::lc),
            ("lclr", transform::lclr),
            ("paull", |it, limits| transform::paull(it, PaullOrder::Best, limits)),
            ("paull at its worst", |it, limits| transform::paull(it, PaullOrder::Worst, limits)),
            ("glct", |it, limits| transform::glct(it, &Selection::default(), limits)),
            ("slct", |it, limits| transform::slct(it, &Selection::default(), limits)),
        ];
        for (name, result) in results(&plain, removers) {
            prop_assert_eq!(result.grammar.recursion().left, [], "{}", name);
        }
        let mirrored = transform::right_corner(&plain, &Selection::default(), &LIMITS).unwrap().grammar;
        prop_assert_eq!(mirrored.recursion().right, []);
    }

    #[test]
    fn shrinking_adds_no_size_and_no_equal_rules(toy in any_grammar()) {
        for grammar in [toy.grammar(), transform::lc1(&toy.grammar(), &LIMITS).unwrap().grammar] {
            let small = transform::shrink(&grammar, &LIMITS).unwrap().grammar;
            prop_assert!(small.size().moore <= grammar.size().moore);
            prop_assert!(has_twins(&grammar) || !has_twins(&small));
        }
    }

    #[test]
    fn closure_operations_give_their_languages(first in any_grammar(), second in any_grammar()) {
        let of = |grammar: &Grammar<Series>| strings(grammar, LONGEST).unwrap();
        let (first, second) = (series(&first), series(&second));
        let (own, mut either) = (of(&first), of(&second));
        let both = exact::product(&own, &either, LONGEST);
        prop_assert_eq!(of(&transform::concatenate(&first, &second).unwrap()), both);
        exact::add(&mut either, own.clone());
        prop_assert_eq!(of(&transform::union(&first, &second).unwrap()), either);

        let star = of(&transform::star(&first));
        let mut unrolled = exact::product(&own, &star, LONGEST);
        exact::add(&mut unrolled, exact::only("", Series::one()));
        prop_assert_eq!(star, unrolled);

        let respelt = |respell: fn(&str) -> String| {
            let (mut all, images) = (Strings::new(), own.iter().map(|(string, weight)| (respell(string), *weight)));
            exact::add(&mut all, images.filter(|(string, _)| string.len() <= LONGEST));
            all
        };
        prop_assert_eq!(of(&transform::reverse(&first).grammar), respelt(|it| it.chars().rev().collect()));
        let image = transform::homomorphism(&first, |word| (word == "a").then_some(["b", "d"]), &LIMITS).unwrap();
        prop_assert_eq!(of(&image), respelt(|it| it.replace('a', "bd")));
    }

    #[test]
    fn the_dimension_transform_keeps_just_the_low_trees(toy in any_grammar(), bound in 1..=3usize) {
        let old = toy.grammar();
        let new = transform::bound_dimension(&old, bound, &LIMITS).unwrap();
        for tree in sentence_trees(&old) {
            let mut dimensions = Vec::new();
            for &rule in tree.postorder() {
                let mut below = dimensions.split_off(dimensions.len() - old.rule(rule).children().count());
                below.sort_by(|a: &usize, b| b.cmp(a));
                dimensions.push(below.first().map_or(0, |&most| most + usize::from(below.get(1) == Some(&most))));
            }
            prop_assert_eq!(new.trees.forward(&tree).is_some(), dimensions[0] < bound);
        }
        // Nine rules make no tree of dimension three.
        let all = transform::bound_dimension(&series(&toy), 3, &LIMITS).unwrap().grammar;
        prop_assert_eq!(strings(&all, 3), strings(&series(&toy), 3));
    }
}
