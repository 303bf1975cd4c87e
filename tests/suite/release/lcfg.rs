//! Lexicalized grammars.

use lcfst::formats;
use lcfst::lcfg::{Algorithm, Anchor, Child, Corners, Lcfg, LcfgBuilder, LcfgParser, Lexicalization};
use lcfst::semiring::Real;

use super::{AMBIGUOUS, ATTACH, OWLS, cfg, limits, rounded, weight};

fn total(lcfg: &Lcfg, sentence: &str) -> f64 {
    rounded(LcfgParser::new(lcfg, Algorithm::default(), &limits()).parse(sentence).unwrap().total().unwrap().0)
}

#[test]
fn trees_are_built_node_by_node() {
    let mut builder: LcfgBuilder = LcfgBuilder::new("S");
    let [sentence, noun, verb, adverb] = ["S", "N", "V", "Adv"].map(|name| builder.add_nonterminal(name));
    let [owls, old, hoot, softly, twice] =
        ["owls", "old", "hoot", "softly", "twice"].map(|it| Child::Word(builder.add_word(it)));
    let subject = builder.add_node(noun, [(vec![owls], Real(1.0))]);
    let modifier = builder.add_node(noun, [(vec![old, Child::Foot(noun)], Real(0.5))]);
    let action = builder.add_node(verb, [(vec![hoot], Real(1.0))]);
    let manner = builder.add_node(adverb, [(vec![softly], Real(0.25))]);
    let other_manner = builder.add_node(adverb, [(vec![twice], Real(0.125))]);
    let children = vec![Child::Substitution(noun), Child::Node(action), Child::Optional(manner)];
    let root = builder.add_node(sentence, [(children, Real(1.0))]);
    [subject, modifier, other_manner, root].into_iter().for_each(|it| builder.add_tree(it));
    assert_eq!((subject.index(), root.index()), (0, 5));

    let totals =
        |lcfg: Lcfg| ["owls hoot softly", "owls hoot twice", "old owls hoot softly"].map(|it| total(&lcfg, it));
    assert_eq!(totals(builder.clone().build().unwrap()), [0.25, 0.125, 0.125]);
    builder.constrain(subject, []);
    assert_eq!(totals(builder.build().unwrap()), [0.25, 0.125, 0.0]);
}

#[test]
fn both_algorithms_give_the_derived_tree() {
    let lcfg = formats::lcfg::parse(OWLS).unwrap();
    for algorithm in [Algorithm::Earley, Algorithm::Cky] {
        let parser = LcfgParser::new(&lcfg, algorithm, &limits());
        assert_eq!(
            parser.parse("old owls hoot").unwrap().best().unwrap().unwrap().tree.bracketed(lcfg.rules()),
            "(S (N (A old) (N owls)) (V hoot))"
        );
        assert_eq!(parser.valid_prefix("old old hoot").unwrap(), 2);
    }
    assert_eq!(Algorithm::default(), Algorithm::Earley);
    let size = lcfg.size();
    assert_eq!((size.initial_trees, size.auxiliary_trees, size.nodes, size.branches, size.size), (2.0, 1.0, 5, 5, 12));
    assert_eq!(weight(&lcfg.map_weights(|_| Real(0.5)).to_grammar(), "owls hoot"), 0.125);
}

#[test]
fn every_lexicalization_keeps_the_weights() {
    let grammar = cfg(ATTACH);
    for corners in [Corners::Smaller, Corners::Left, Corners::Right] {
        for anchor in [Anchor::Cheapest, Anchor::Nearest] {
            let choices = Lexicalization::default().corners(corners).anchor(anchor);
            let lcfg = Lcfg::of_grammar(&grammar, choices, &limits()).unwrap();
            assert_eq!(total(&lcfg, AMBIGUOUS), weight(&grammar, AMBIGUOUS), "{choices:?}");
        }
    }
    assert_eq!((Corners::default(), Anchor::default()), (Corners::Smaller, Anchor::Cheapest));
}
