//! The public transforms keep weights and trees, and give the shapes that they promise.

use std::collections::BTreeSet;

use lcfst::formats::nltk;
use lcfst::grammar::{Grammar, Nonterminal, RuleId, Symbol, Tree};
use lcfst::semiring::Real;
use lcfst::transform::{self, Binarization, Transformed};
use lcfst::{Error, Limits, Result};
use proptest::prelude::*;

use crate::reference::SUM;
use crate::reference::language::Language;
use crate::reference::toy::{Toy, any_grammar};
use crate::support::properties::{ROUNDING, config};

type Transform = fn(&Grammar, &Limits) -> Result<Transformed<Real>>;

/// Each transform, and whether it maps trees one to one.
const TRANSFORMS: [(&str, Transform, bool); 11] = [
    ("trim", transform::trim, true),
    ("left", |it, limits| transform::binarize(it, Binarization::Left, limits), true),
    ("right", |it, limits| transform::binarize(it, Binarization::Right, limits), true),
    ("mixed", |it, limits| transform::binarize(it, Binarization::Mixed, limits), true),
    ("lc1", transform::lc1, true),
    ("lc2", transform::lc2, true),
    (
        "lc3",
        |it, limits| transform::binarize(it, Binarization::Left, limits)?.then(|it| transform::lc3(it, limits)),
        true,
    ),
    (
        "lc4",
        |it, limits| transform::binarize(it, Binarization::Mixed, limits)?.then(|it| transform::lc4(it, limits)),
        true,
    ),
    ("selective_lc2", transform::selective_lc2, true),
    ("remove_nullary", transform::remove_nullary, false),
    ("remove_unary_cycles", transform::remove_unary_cycles, false),
];

/// The rules, in postorder, of some trees of at most `most` rules.
fn trees(grammar: &Grammar, root: Nonterminal, most: usize) -> Vec<Vec<RuleId>> {
    let mut all = Vec::new();
    for rule in grammar.rules().filter(|rule| rule.lhs == root && most > 0) {
        let mut partial = vec![Vec::new()];
        for child in rule.children() {
            let extend = |before: &Vec<RuleId>| {
                let subtrees = trees(grammar, child, most - 1 - before.len());
                subtrees.into_iter().map(|subtree| [before.clone(), subtree].concat()).collect::<Vec<_>>()
            };
            partial = partial.iter().flat_map(extend).take(30).collect();
        }
        all.extend(partial.into_iter().map(|children| [children, vec![rule.id]].concat()));
    }
    all
}

fn rules(grammar: &Grammar) -> BTreeSet<String> {
    grammar.rules().map(|rule| grammar.describe(rule.id)).collect()
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn every_transform_keeps_the_weight_of_every_string(toy in any_grammar()) {
        let expected = Language::of(&toy, SUM, 4);
        for (name, transform, _) in TRANSFORMS {
            let result = transform(&toy.grammar(), &Limits::default()).unwrap().grammar;
            Language::of(&Toy::of(&result), SUM, 4).assert_same(&expected, ROUNDING, name);
        }
    }

    #[test]
    fn trees_map_back_to_trees_of_the_same_words(toy in any_grammar()) {
        let old = toy.grammar();
        for (name, transform, one_to_one) in TRANSFORMS {
            let Transformed { grammar: new, trees: map, .. } = transform(&old, &Limits::default()).unwrap();
            let mut seen = BTreeSet::new();
            for postorder in trees(&new, new.start(), 5) {
                let tree = Tree::from_postorder(&new, postorder).unwrap();
                let back = Tree::from_postorder(&old, map.back(&tree).postorder().to_vec()).expect(name);
                prop_assert_eq!(old.rule(*back.postorder().last().unwrap()).lhs, old.start());
                prop_assert_eq!(back.words(&old), tree.words(&new), "{}", name);
                let same_weight = (back.weight(&old).0 / tree.weight(&new).0 - 1.0).abs() < ROUNDING;
                prop_assert!(!one_to_one || (same_weight && seen.insert(back)), "{}", name);
            }
        }
    }

    #[test]
    fn results_have_their_promised_shapes(toy in any_grammar()) {
        let limits = &Limits::default();
        let trim = transform::trim(&toy.grammar(), limits).unwrap().grammar;
        for (name, transform, _) in TRANSFORMS {
            let result = transform(&trim, limits).unwrap().grammar;
            prop_assert_eq!(result.useless_rules(), [], "{}", name);
            if ["left", "right", "mixed"].contains(&name) {
                prop_assert!(result.rules().all(|rule| rule.rhs.len() <= 2));
            }
        }
        let solid = transform::remove_nullary(&trim, limits).unwrap().grammar;
        prop_assert!(solid.nullable().iter().all(|&nullable| nullable == solid.start()));
        let acyclic = transform::remove_unary_cycles(&solid, limits).unwrap().grammar;
        prop_assert_eq!(acyclic.recursion().cyclic, []);
        for transform in [transform::lc1, transform::lc2, transform::selective_lc2] {
            prop_assert_eq!(transform(&acyclic, limits).unwrap().grammar.recursion().left, []);
        }
    }
}

#[test]
fn lc1_and_lc4_give_the_instances_of_the_schemata() {
    let limits = &Limits::default();
    let grammar = nltk::parse("S -> NP VP\nNP -> 'd' 'n'\nVP -> 'v' NP").unwrap();
    let lc1 = "S -> 'd' S-d; S-d -> 'n' S-NP; S-NP -> VP S-S; S-S ->; VP -> 'v' VP-v; VP-v -> NP VP-VP; VP-VP ->; \
               NP -> 'd' NP-d; NP-d -> 'n' NP-NP; NP-NP ->";
    assert_eq!(rules(&transform::lc1(&grammar, limits).unwrap().grammar), lc1.split("; ").map(String::from).collect());
    let lc4 = "S -> 'd' S-d; S-d -> 'n' S-NP; S-NP -> 'v' VP-v; VP-v -> 'd' NP-d; NP-d -> 'n'";
    assert_eq!(rules(&transform::lc4(&grammar, limits).unwrap().grammar), lc4.split("; ").map(String::from).collect());
}

#[test]
fn new_names_avoid_the_users() {
    let grammar = nltk::parse("S -> 'a' S-a\nS-a -> 'b'").unwrap();
    let result = transform::lc2(&grammar, &Limits::default()).unwrap().grammar;
    let users = Symbol::from(result.find_nonterminal("S-a").unwrap());
    let opening = result.rules().find(|rule| rule.lhs == result.start()).unwrap();
    assert_ne!(opening.rhs[1], users);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let parse = |text| nltk::parse(text).unwrap();
    let mut limits = Limits::default();
    assert!(matches!(transform::lc4(&parse("S -> 'a' 'b' 'c'"), &limits), Err(Error::Unsupported(_))));
    assert!(matches!(transform::remove_unary_cycles(&parse("S -> S | 'a'"), &limits), Err(Error::Diverges(_))));
    limits.max_rules = 3;
    assert!(transform::lc1(&parse("S -> S 'a' | 'b' | 'c'"), &limits).is_err_and(|error| error.is_limit()));
}

#[test]
fn each_kind_of_recursion_is_found_behind_unary_and_empty_rules() {
    let text = "S -> L R C M U\nL -> E L 'a' | 'a'\nR -> 'a' R2 | 'a'\nR2 -> R E\nC -> C E | 'a'\n\
                M -> 'a' M2 | 'a'\nM2 -> M 'b'\nU -> 'a' U Dead | 'a'\nE ->";
    let grammar = nltk::parse(text).unwrap();
    let names = |list: &[Nonterminal]| list.iter().map(|&it| grammar.name(it)).collect::<Vec<_>>().join(" ");
    let recursion = grammar.recursion();
    assert_eq!([&recursion.left, &recursion.right, &recursion.cyclic].map(|it| names(it)), ["L C", "R C R2", "C"]);
    assert_eq!(names(&recursion.self_embedding), "M M2");
    assert_eq!(names(&grammar.undefined()), "Dead");
}
