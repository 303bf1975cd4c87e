//! Building and analysing grammars and trees.

use lcfst::grammar::{Grammar, Nonterminal, Recursion, Solver, Symbol, Tree};
use lcfst::semiring::Real;

use super::{CALL, DRINKS, SUMS, cfg, limits, rounded, rules, speech, weight};

fn names(grammar: &Grammar, symbols: impl IntoIterator<Item: Into<Symbol>>) -> Vec<&str> {
    symbols.into_iter().map(|symbol| grammar.name(symbol)).collect()
}

#[test]
fn a_grammar_is_built_rule_by_rule() {
    let mut grammar: Grammar = Grammar::new("S");
    let (start, noun, owls) = (grammar.start(), grammar.add_nonterminal("N"), grammar.add_word("owls"));
    let first = grammar.add_rule(start, [noun.into(), Symbol::Word(owls)], Real(1.0));
    assert!(!grammar.is_weighted());
    let second = grammar.add_rule(noun, [owls.into()], Real(0.5));
    assert!(grammar.is_weighted());
    assert_eq!([start.index(), noun.index(), owls.index(), first.index(), second.index()], [0, 1, 0, 0, 1]);
    assert_eq!(rules(&grammar), ["S -> N 'owls'", "N -> 'owls'"]);

    let rule = grammar.rule(first);
    assert_eq!((rule.id, rule.lhs, rule.weight), (first, start, &Real(1.0)));
    assert_eq!(rule.children().collect::<Vec<_>>(), [noun]);
    let kinds: Vec<_> = rule.rhs.iter().map(|symbol| (symbol.word(), symbol.nonterminal())).collect();
    assert_eq!(kinds, [(None, Some(noun)), (Some(owls), None)]);
    assert!(Symbol::Word(owls) < Symbol::Nonterminal(start));

    assert_eq!((grammar.find_word("owls"), grammar.find_word("N")), (Some(owls), None));
    assert_eq!((grammar.find_nonterminal("N"), grammar.add_nonterminal("N")), (Some(noun), noun));
    assert_eq!(names(&grammar, grammar.words()), ["owls"]);
    assert_eq!(names(&grammar, grammar.nonterminals()), ["S", "N"]);
    grammar.set_start(noun);
    assert_eq!(weight(&grammar, "owls"), 0.5);
}

#[test]
fn analyses_find_what_is_empty_undefined_useless_and_recursive() {
    let grammar = cfg("S -> S 'a' | '(' S ')' | R | Lost 'q'\nR -> 'b' R | C\nC -> C |");
    let describe = |ids: Vec<_>| ids.into_iter().map(|id| grammar.describe(id)).collect::<Vec<_>>();
    assert_eq!(names(&grammar, grammar.nullable()), ["S", "R", "C"]);
    assert_eq!(names(&grammar, grammar.undefined()), ["Lost"]);
    assert_eq!(names(&grammar, grammar.vocabulary()), ["a", "(", ")", "b"]);
    assert_eq!(describe(grammar.useless_rules()), ["S -> Lost 'q'"]);
    let Recursion { left, right, cyclic, self_embedding, self_embedding_rules, .. } = grammar.recursion();
    assert_eq!([left, right, cyclic, self_embedding].map(|it| names(&grammar, it).join(" ")), ["S C", "R C", "C", "S"]);
    assert_eq!(describe(self_embedding_rules), ["S -> '(' S ')'", "S -> S 'a'"]);
    assert_eq!(cfg("S -> 'a'").recursion(), Recursion::default());
    let size = grammar.size();
    assert_eq!((size.rules, size.moore, size.opedal), (8, 15, 20));
    assert!(grammar.check_not_empty().is_ok() && grammar.dropped_features().is_empty());
}

#[test]
fn every_solver_sums_the_trees() {
    let grammar = cfg("S -> A A [1]\nA -> 'a' A [0.5] | [0.25]");
    let numbers = |weights: Vec<Real>| weights.iter().map(|it| rounded(it.0)).collect::<Vec<_>>();
    for solver in [Solver::Automatic, Solver::FixedPoint { rounds: 1000 }, Solver::Newton] {
        assert_eq!(numbers(grammar.treesums(solver, &limits()).unwrap()), [0.25, 0.5], "{solver:?}");
    }
    assert_eq!(cfg("S -> 'a' | 'b'").treesums(Solver::Acyclic, &limits()).unwrap(), [Real(2.0)]);
    assert_eq!(rounded(grammar.total(&limits()).unwrap().0), 0.25);
    assert_eq!(numbers(grammar.null_weights(&limits()).unwrap()), [0.0625, 0.25]);
    assert_eq!(Solver::default(), Solver::Automatic);
}

#[test]
fn weights_are_normalized_mapped_and_dropped() {
    let grammar = cfg("S -> 'a' [3] | 'b' [1] | 'c' [0]");
    let weights = |grammar: Grammar| grammar.rules().map(|rule| rule.weight.0).collect::<Vec<_>>();
    assert_eq!(weights(grammar.normalized()), [0.75, 0.25, 0.0]);
    assert_eq!(weights(grammar.unweighted()), [1.0, 1.0]);
    assert_eq!(weights(grammar.map_weights::<Real>(|it| Real(2.0 * it.0))), [6.0, 2.0, 0.0]);
}

#[test]
fn a_tag_is_an_empty_nonterminal() {
    let mut grammar: Grammar = Grammar::new("S");
    let (tag, on): (Nonterminal, _) = (grammar.add_tag("up"), grammar.add_word("on"));
    grammar.add_rule(grammar.start(), [on.into(), tag.into()], Real(1.0));
    assert_eq!((grammar.tag(tag), grammar.tag(on)), (Some("up"), None));
    assert_eq!((grammar.has_tags(), grammar.without_tags().has_tags()), (true, false));
    assert_eq!((weight(&grammar, "on"), weight(&grammar.without_tags(), "on")), (1.0, 1.0));
}

#[test]
fn a_wildcard_is_any_word_and_garbage_is_any_number() {
    let mut grammar = cfg("S -> 'call' '_'");
    assert_eq!((grammar.wildcard(), weight(&grammar, "call bo")), (None, 0.0));
    grammar.set_wildcard(grammar.find_word("_"));
    assert_eq!(weight(&grammar, "call bo"), 1.0);

    let call = speech(CALL);
    assert_eq!(names(&call, call.wildcard()), ["<GARBAGE>"]);
    let has = |grammar| ["call ann", "call ann now", "call ann right now"].map(|it| weight(grammar, it) > 0.0);
    let folded = call.with_garbage_folded();
    assert_eq!(has(&call), [true, true, true]);
    assert_eq!(has(&folded), [false, true, false]);
}

#[test]
fn case_matters_until_it_is_ignored() {
    let (grammar, any_case) = (cfg(DRINKS), cfg(DRINKS).ignoring_case());
    assert_eq!([&grammar, &any_case].map(|it| (it.ignores_case(), weight(it, "TEA"))), [(false, 0.0), (true, 1.0)]);
}

#[test]
fn a_seed_gives_the_same_sentences() {
    let grammar = cfg(SUMS);
    let mut sampler = grammar.sampler(7, &limits()).unwrap();
    assert_eq!([(); 3].map(|()| sampler.sentence().unwrap().join(" ")), ["y + x", "x", "x + x"]);
}

#[test]
fn a_tree_is_its_rules_in_postorder() {
    let grammar = cfg(SUMS);
    let ids: Vec<_> = grammar.rules().map(|rule| rule.id).collect();
    let postorder = [2, 0, 3, 1].map(|at| ids[at]);
    let tree = Tree::from_postorder(&grammar, postorder.to_vec()).unwrap();
    assert_eq!(tree.postorder(), postorder);
    assert_eq!((&*tree.bracketed(&grammar), tree.weight(&grammar)), ("(Sum (Sum (Term x)) + (Term y))", Real(0.03125)));
    assert_eq!(names(&grammar, tree.words(&grammar)), ["x", "+", "y"]);
    assert_eq!(Tree::from_postorder(&grammar, vec![ids[1]]), None);
}
