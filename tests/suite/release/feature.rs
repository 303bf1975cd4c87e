//! Feature structures and feature grammars.

use lcfst::feature::{FeatureGrammar, FeatureParser, Remedy};
use lcfst::formats::fcfg;
use lcfst::grammar::Grammar;

use super::{AGREE, limits, rules, weight};

/// The second sentence does not agree.
const SENTENCES: [&str; 2] = ["it hums", "it hum"];

fn agree() -> FeatureGrammar {
    fcfg::parse(AGREE).unwrap()
}

fn parses(features: &FeatureGrammar) -> [u64; 2] {
    let parser = FeatureParser::new(features, &limits()).unwrap();
    SENTENCES.map(|it| parser.parse(it).unwrap().count().unwrap().to_u64().unwrap())
}

#[test]
fn structures_unify_subsume_and_generalize() {
    let [one, third, many] = ["N[NUM=sg]", "N[PER=3]", "N[NUM=pl, PER=3]"].map(|it| fcfg::parse_structure(it).unwrap());
    let both = one.unify(&third).unwrap().unwrap();
    assert_eq!(both.to_string(), "N[NUM=sg,PER=3]");
    assert!(one.unify(&many).unwrap().is_none() && third.subsumes(&many) && !many.subsumes(&third));
    assert_eq!(both.generalize(&many).unwrap().to_string(), "N[PER=3]");
}

#[test]
fn the_parser_enforces_features_and_labels_its_trees() {
    let features = agree();
    assert_eq!(features.features(), ["SAYS", "NUM"]);
    assert_eq!(features.constraining(), ["NUM"]);
    assert_eq!(parses(&features), [1, 0]);
    let best = FeatureParser::new(&features, &limits()).unwrap().parse("it hums").unwrap().best().unwrap().unwrap();
    assert_eq!(best.tree.bracketed(features.backbone()), "(S (N it) (V hums))");
    assert_eq!(features.labels(&best.tree).unwrap(), ["S[SAYS=hum]", "N[NUM=sg]", "V[SAYS=hum,NUM=sg]"]);
}

#[test]
fn features_are_dropped_or_kept_by_name() {
    assert_eq!(parses(&agree().with_only_features(&["NUM"]).unwrap()), [1, 0]);
    let lax = agree().without_features(&["NUM"]).unwrap();
    assert_eq!(parses(&lax), [1, 1]);
    assert_eq!(lax.instantiate(&limits()).unwrap().dropped_features(), ["NUM"]);
}

#[test]
fn a_plain_grammar_stands_for_the_features() {
    let weights = |grammar: &Grammar| SENTENCES.map(|it| weight(grammar, it));
    let (exact, (partial, is_whole)) =
        (agree().instantiate(&limits()).unwrap(), agree().instantiate_partly(&limits()).unwrap());
    assert_eq!(
        rules(&exact),
        [
            "S -> N[NUM=pl] V[NUM=pl]",
            "S -> N[NUM=sg] V[NUM=sg]",
            "V[NUM=sg] -> 'hums'",
            "V[NUM=pl] -> 'hum'",
            "N[NUM=pl] -> 'they'",
            "N[NUM=sg] -> 'it'"
        ]
    );
    assert_eq!([&exact, &partial, &agree().superset(&limits()).unwrap()].map(weights), [[1.0, 0.0]; 3]);
    assert!(is_whole);
    assert_eq!(weights(agree().backbone()), [1.0, 1.0]);
}

#[test]
fn the_left_corner_transforms_keep_agreement() {
    for remedy in [Remedy::Compatibility, Remedy::Generalization] {
        assert_eq!(parses(&agree().lc1(remedy, &limits()).unwrap()), [1, 0]);
        assert_eq!(parses(&agree().lc2(remedy, &limits()).unwrap()), [1, 0]);
    }
    assert_eq!(Remedy::default(), Remedy::Generalization);
}
