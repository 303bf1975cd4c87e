//! The transforms, and the maps between their trees.

use lcfst::Result;
use lcfst::grammar::{Grammar, RuleId, Tree};
use lcfst::parse::{Algorithm, Parser};
use lcfst::semiring::Real;
use lcfst::transform::{self, Binarization, PaullOrder, Selection, Transformed};

use super::{LAMP, SUMS, cfg, limits, rounded, rules, speech, weight};

const SENTENCE: &str = "x + ( y )";

fn tree(grammar: &Grammar, sentence: &str) -> Tree {
    Parser::new(grammar, Algorithm::Earley, &limits()).unwrap().best(sentence).unwrap().unwrap().tree
}

fn rule(grammar: &Grammar, index: usize) -> RuleId {
    grammar.rules().nth(index).unwrap().id
}

/// The number of rules in a transform of [`SUMS`], which must keep a sentence's weight and its tree.
#[track_caller]
fn faithful(transformed: Result<Transformed<Real>>) -> usize {
    let Transformed { grammar, trees, .. } = transformed.unwrap();
    assert_eq!([SENTENCE, "x +"].map(|it| weight(&grammar, it)), [0.003906, 0.0]);
    let (old, new) = (tree(&cfg(SUMS), SENTENCE), tree(&grammar, SENTENCE));
    assert_eq!(trees.back(&new), old);
    // A transform that folds trees together may have no way forward.
    assert!(trees.forward(&old).is_none_or(|it| it == new));
    grammar.rules().len()
}

#[test]
fn the_left_corner_transforms_keep_weights_and_trees() {
    let (sums, limits) = (&cfg(SUMS), &limits());
    let binary = || transform::binarize(sums, Binarization::default(), limits).unwrap();
    assert_eq!(faithful(transform::lc1::<Real>(sums, limits)), 16);
    assert_eq!(faithful(transform::lc2(sums, limits)), 16);
    assert_eq!(faithful(binary().then(|it| transform::lc3(it, limits))), 34);
    assert_eq!(faithful(binary().then(|it| transform::lc4(it, limits))), 41);
    assert_eq!(faithful(transform::selective_lc2(sums, limits)), 11);
    assert_eq!(faithful(transform::mirrored(sums, |it| transform::lc2(it, limits))), 8);
}

#[test]
fn a_tree_maps_forward_through_a_chain_of_transforms() {
    let binary = transform::binarize(&cfg(SUMS), Binarization::Left, &limits()).unwrap();
    let Transformed { grammar, trees, .. } = binary.then(|it| transform::lc2(it, &limits())).unwrap();
    assert_eq!(trees.forward(&tree(&cfg(SUMS), SENTENCE)), Some(tree(&grammar, SENTENCE)));
}

#[test]
fn moores_transforms_keep_weights_and_trees() {
    let (sums, limits) = (&cfg(SUMS), &limits());
    assert_eq!(faithful(transform::lc(sums, limits)), 16);
    assert_eq!(faithful(transform::lclr(sums, limits)), 8);
    let orders = [PaullOrder::Best, PaullOrder::Lexicographic, PaullOrder::Worst];
    assert_eq!(orders.map(|order| faithful(transform::paull(sums, order, limits))), [7, 7, 11]);
    assert_eq!(PaullOrder::default(), PaullOrder::Best);

    let grammar = cfg("S -> S 'a' | 'b' 'c' | 'b' 'd'");
    assert_eq!(
        rules(&transform::left_factor(&grammar, limits).unwrap().grammar),
        ["S -> 'b' S^1", "S -> S 'a'", "S^1 -> 'c'", "S^1 -> 'd'"]
    );
    assert_eq!(
        rules(&transform::group_non_left_recursive(&grammar, limits).unwrap().grammar),
        ["S -> S^1", "S -> S 'a'", "S^1 -> 'b' 'c'", "S^1 -> 'b' 'd'"]
    );
}

#[test]
fn hoisting_follows_a_selection() {
    let (sums, limits, recipe) = (&cfg(SUMS), &limits(), &Selection::default());
    assert_eq!(faithful(transform::glct(sums, recipe, limits)), 8);
    assert_eq!(faithful(transform::slct(sums, recipe, limits)), 9);
    assert_eq!(faithful(transform::right_corner(sums, recipe, limits)), 7);
    assert_eq!(faithful(transform::speculate(sums, recipe, limits)), 8);
    assert_eq!(faithful(transform::speculate_at(sums, &[(rule(sums, 1), 2)], recipe, limits)), 9);
    let chosen = Selection::default().rules([rule(sums, 0), rule(sums, 1)]).corners(sums.find_nonterminal("Term"));
    assert_eq!([true, false].map(|it| faithful(transform::glct(sums, &chosen.clone().filters(it), limits))), [11, 18]);

    let [hoisted, speculated] = [transform::glct, transform::speculate].map(|it| it(sums, recipe, limits).unwrap());
    let across = hoisted.trees.across(&speculated.trees, &tree(&hoisted.grammar, SENTENCE));
    assert_eq!(across, Some(tree(&speculated.grammar, SENTENCE)));
}

#[test]
fn normal_forms_and_local_rewrites_keep_weights_and_trees() {
    let (sums, limits) = (&cfg(SUMS), &limits());
    assert_eq!(faithful(transform::cnf(sums, limits)), 16);
    assert_eq!(faithful(transform::separate_terminals(sums, limits)), 8);
    assert_eq!(faithful(transform::remove_unary(sums, limits)), 7);
    assert_eq!(faithful(transform::fold(sums, &[(rule(sums, 1), 1..3)], limits)), 6);
    assert_eq!(faithful(transform::unfold(sums, &[(rule(sums, 1), 2)], limits)), 7);

    // These may find smaller grammars than the release did.
    assert!(faithful(transform::shrink(sums, limits)) <= 5);
    let [greibach, free] = [transform::gnf, transform::remove_left_recursion].map(|it| it(sums, limits).unwrap());
    assert!(greibach.grammar.rules().all(|rule| rule.rhs[0].word().is_some()));
    assert_eq!(free.grammar.recursion().left, []);
    faithful(Ok(greibach));
    faithful(Ok(free));
}

#[test]
fn each_binarization_has_its_shape() {
    let split = |how| rules(&transform::binarize(&cfg("S -> 'a' 'b' 'c' 'd'"), how, &limits()).unwrap().grammar);
    assert_eq!(split(Binarization::Left), ["a<b -> 'a' 'b'", "a<b<c -> a<b 'c'", "S -> a<b<c 'd'"]);
    assert_eq!(split(Binarization::Right), ["c>d -> 'c' 'd'", "b>c>d -> 'b' c>d", "S -> 'a' b>c>d"]);
    assert_eq!(split(Binarization::Mixed), ["c>d -> 'c' 'd'", "b>c>d -> 'b' c>d", "S -> 'a' b>c>d"]);
    assert_eq!(Binarization::default(), Binarization::Mixed);
}

#[test]
fn cleaning_moves_weights_into_the_rules_that_stay() {
    let limits = &limits();
    let weighted = |it: Transformed<Real>| {
        let lines =
            it.grammar.rules().map(|rule| format!("{} {}", it.grammar.describe(rule.id), rounded(rule.weight.0)));
        lines.collect::<Vec<_>>()
    };
    assert_eq!(weighted(transform::trim(&cfg("S -> 'a' | B\nC -> 'c'"), limits).unwrap()), ["S -> 'a' 1"]);
    assert_eq!(
        weighted(transform::normalize(&cfg("S -> 'a' [3] | 'b' [1]"), limits).unwrap()),
        ["S -> 'a' 0.75", "S -> 'b' 0.25"]
    );
    assert_eq!(weighted(transform::merge_equal(&cfg("S -> A B\nA -> 'a'\nB -> 'a'"))), ["S -> A A 1", "A -> 'a' 1"]);
    let optional = cfg("S -> 'a' B [1]\nB -> 'b' [0.75] | [0.25]");
    assert_eq!(
        weighted(transform::remove_nullary(&optional, limits).unwrap()),
        ["S -> 'a' B 1", "S -> 'a' 0.25", "B -> 'b' 0.75"]
    );
    let acyclic = transform::remove_unary_cycles(&cfg("S -> S [0.5] | 'a' [0.25]"), limits).unwrap().grammar;
    assert_eq!((acyclic.recursion().cyclic, weight(&acyclic, "a")), (vec![], 0.5));
}

#[test]
fn languages_are_combined_and_rewritten() {
    let (first, second) = (cfg("S -> 'a' [0.5] | 'a' 'b' [0.25]"), cfg("S -> 'a' [0.125]"));
    let weights = |grammar: Grammar| ["", "a", "a a", "b a"].map(|it| weight(&grammar, it));
    assert_eq!(weights(transform::union(&first, &second).unwrap()), [0.0, 0.625, 0.0, 0.0]);
    assert_eq!(weights(transform::concatenate(&first, &second).unwrap()), [0.0, 0.0, 0.0625, 0.0]);
    assert_eq!(weights(transform::star(&first)), [1.0, 0.5, 0.25, 0.0]);
    assert_eq!(weights(transform::reverse(&first).grammar), [0.0, 0.5, 0.0, 0.25]);
    assert_eq!(
        weights(transform::homomorphism(&first, |it| (it == "b").then_some(["a"]), &limits()).unwrap()),
        [0.0, 0.5, 0.25, 0.0]
    );
}

#[test]
fn approximations_lose_or_gain_sentences() {
    let above = transform::mohri_nederhof(&cfg(SUMS), &limits()).unwrap();
    assert_eq!([SENTENCE, "( x", "x +"].map(|it| weight(&above, it) > 0.0), [true, true, false]);
    // Of the five trees of four words, the balanced one is lost.
    let below = transform::bound_dimension(&cfg("S -> S S | 'a'"), 2, &limits()).unwrap().grammar;
    assert_eq!(["a", "a a a", "a a a a"].map(|it| weight(&below, it)), [1.0, 2.0, 4.0]);
}

#[test]
fn tags_survive_a_transform() {
    let grammar = transform::keeping_tags(&speech(LAMP), |it| transform::cnf(it, &limits())).unwrap();
    let found = tree(&grammar, "please on");
    let tags: Vec<_> = found.postorder().iter().filter_map(|&id| grammar.tag(grammar.rule(id).lhs)).collect();
    assert_eq!(tags, ["up"]);

    let hidden = speech("#ABNF 1.0;\nlanguage en;\nroot $s;\n$s = {more} $s a | a;");
    let (exposed, moved) = transform::expose_left_recursion(&hidden, &limits()).unwrap();
    assert_eq!(weight(&exposed, "a a"), weight(&hidden, "a a"));
    assert_eq!(moved, ["more"]);
}
