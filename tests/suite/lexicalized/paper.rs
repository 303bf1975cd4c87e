//! The worked examples of Schabes and Waters (1993).

use lcfst::Limits;
use lcfst::formats::{lcfg, nltk};
use lcfst::lcfg::{Anchor, Corners, Lcfg, Lexicalization};

use super::{derived, parsers};

const FIGURE_11: &str = "S -> A A | B A\nA -> B B\nB -> A S | 'b'";

fn lexicalized(text: &str, corners: Corners, anchor: Anchor) -> Lcfg {
    let choices = Lexicalization::default().corners(corners).anchor(anchor);
    Lcfg::of_grammar(&nltk::parse(text).unwrap(), choices, &Limits::default()).unwrap()
}

fn trees(lcfg: &Lcfg) -> (f64, f64) {
    (lcfg.size().initial_trees, lcfg.size().auxiliary_trees)
}

#[test]
fn figure_7_becomes_figure_9() {
    let (ours, mut text) = (lexicalized("S -> S S | 'a'", Corners::Left, Anchor::Nearest), Vec::new());
    lcfg::write(&ours, &mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), "%start S\n@0 = (S{@1} 'a')\n@0\n@1 = (S{@1} S* @0)\n@1\n");
    let theirs = lcfg::parse("(S 'a')\n(S S* (S 'a'))").unwrap();
    let four = derived(&theirs, &parsers(&theirs), "a a a a");
    assert!(four.len() == 5 && four.contains(&"(S (S (S a) (S a)) (S (S a) (S a)))".to_owned()));
}

#[test]
fn figure_11_has_four_initial_trees_and_three_or_two_auxiliary_ones() {
    assert_eq!(trees(&lexicalized(FIGURE_11, Corners::Left, Anchor::Nearest)), (4.0, 3.0));
    assert_eq!(trees(&lexicalized(FIGURE_11, Corners::Left, Anchor::Cheapest)), (4.0, 2.0));
}

#[test]
fn constraints_remove_the_ambiguity_of_figures_13_and_15() {
    let plain = lcfg::parse(
        "(S (A (B 'b') B) A)\n(S (B 'b') A)\n(A (B 'b') B)\n(B 'b')
         (A (B A* (S (A (B 'b') B) A)) B)\n(A (B A* (S (B 'b') A)) B)\n(B (A B* (B 'b')) S)",
    );
    let (plain, ours) = (plain.unwrap(), lexicalized(FIGURE_11, Corners::Left, Anchor::Nearest));
    let [mut theirs, once] = [&plain, &ours].map(|lcfg| derived(lcfg, &parsers(lcfg), &"b ".repeat(8)));
    assert!(theirs.len() > once.len());
    theirs.dedup();
    assert_eq!(theirs, once);
}

#[test]
fn right_corners_can_do_without_auxiliary_trees() {
    let text = "S -> A A | B A\nA -> B B\nB -> A S 'a' | 'b'";
    let auxiliary =
        [Corners::Left, Corners::Right, Corners::Smaller].map(|it| trees(&lexicalized(text, it, Anchor::Cheapest)).1);
    assert_eq!(auxiliary, [2.0, 0.0, 0.0]);
}

#[test]
fn a_left_and_a_right_tree_at_one_node_lie_either_way() {
    let lcfg = lcfg::parse("(N 'boy')\n(N (A 'pretty') N*)\n(N N* (Adv 'there'))").unwrap();
    let both = ["(N (A pretty) (N (N boy) (Adv there)))", "(N (N (A pretty) (N boy)) (Adv there))"];
    assert_eq!(derived(&lcfg, &parsers(&lcfg), "pretty boy there"), both);
}
