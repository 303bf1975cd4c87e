//! Random grammars against brute force.

use std::collections::BTreeMap;

use lcfst::formats::lcfg::{parse, write};
use lcfst::grammar::Grammar;
use lcfst::lcfg::{Anchor, Corners, Lcfg, Lexicalization};
use lcfst::parse::Parser;
use lcfst::{Error, Limits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{derived, parsers};
use crate::reference::SUM;
use crate::reference::adjunction::{self, any_tree};
use crate::reference::language::Language;
use crate::reference::toy::{Sym, Toy, ToyRule, any_grammar};
use crate::reference::trees::{Enumerator, Trees};
use crate::support::properties::{ROUNDING, config};

fn choices() -> impl Strategy<Value = Lexicalization> {
    (select(&[Corners::Left, Corners::Right, Corners::Smaller][..]), select(&[Anchor::Cheapest, Anchor::Nearest][..]))
        .prop_map(|(corners, anchor)| Lexicalization::default().corners(corners).anchor(anchor))
}

fn lexicalized(grammar: &Grammar, choices: Lexicalization) -> lcfst::Result<Lcfg> {
    Lcfg::of_grammar(grammar, choices, &Limits::default())
}

/// Grammars whose nonterminals are mostly corners of each other, on both sides. The last one can be empty.
fn tangled_grammar() -> impl Strategy<Value = Toy> {
    let rule = |lhs, rhs| ToyRule { lhs, rhs, weight: 0.25 };
    vec((0..5usize, vec((0..5usize).prop_map(Sym::Category), 2..=3)), 4..10).prop_map(move |rules| {
        let lexicon =
            [rule(1, vec![Sym::Word(0)]), rule(2, vec![Sym::Word(1)]), rule(4, vec![Sym::Word(2)]), rule(4, vec![])];
        Toy { categories: 5, rules: rules.into_iter().map(|(lhs, rhs)| rule(lhs, rhs)).chain(lexicon).collect() }
    })
}

fn lexicalizable() -> impl Strategy<Value = Toy> {
    prop_oneof![any_grammar(), tangled_grammar()].prop_filter("no lexicalization", |toy| {
        let grammar = toy.grammar();
        grammar.check_not_empty().is_ok() && lexicalized(&grammar, Lexicalization::default()).is_ok()
    })
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_lexicalized_grammar_derives_each_tree_once(toy in lexicalizable(), choices in choices()) {
        let (lcfg, reference) = (lexicalized(&toy.grammar(), choices).unwrap(), Enumerator::new(&toy, 5));
        let (parsers, expected) = (parsers(&lcfg), Language::of(&toy, SUM, 5));
        for parser in &parsers {
            let sums = Language::from_fn(5, |sentence| {
                let forest = parser.parse(sentence).unwrap();
                if let Trees::Listed(all) = reference.trees(sentence) {
                    let rules = |tree: lcfst::grammar::Tree| Vec::from_iter(tree.postorder().iter().map(|it| it.index()));
                    let mut trees = Vec::from_iter(forest.parses().unwrap().map(|it| rules(it.unwrap().tree)));
                    trees.sort();
                    assert_eq!(trees, all, "'{sentence}'");
                }
                forest.total().unwrap().0
            });
            sums.assert_same(&expected, ROUNDING, "the parser");
        }
    }

    #[test]
    fn it_keeps_its_weights_as_text_and_as_a_context_free_grammar(toy in lexicalizable(), choices in choices()) {
        let (lcfg, mut text) = (lexicalized(&toy.grammar(), choices).unwrap(), Vec::new());
        write(&lcfg, &mut text).unwrap();
        let copy = parse(std::str::from_utf8(&text).unwrap()).unwrap();
        prop_assert_eq!(copy.size(), lcfg.size());
        let parser = Parser::new(&copy.to_grammar(), Default::default(), &Limits::default()).unwrap();
        let sums = Language::from_fn(5, |it| parser.parse(it).unwrap().total().unwrap().0);
        sums.assert_same(&Language::of(&toy, SUM, 5), ROUNDING, "the copy");
    }

    #[test]
    fn only_the_empty_string_and_endless_ambiguity_are_refused(toy in any_grammar()) {
        let (reference, mut is_endless) = (Enumerator::new(&toy, 4), false);
        Language::from_fn(4, |sentence| {
            is_endless |= reference.trees(sentence) == Trees::Infinite;
            0.0
        });
        let has_empty = reference.trees("") != Trees::Listed(Vec::new());
        match lexicalized(&toy.grammar(), Lexicalization::default()) {
            Ok(_) => prop_assert!(!has_empty && !is_endless),
            Err(Error::Unsupported(cause)) => prop_assert_eq!(cause.contains("the empty string"), has_empty),
            Err(error) => panic!("{error}"),
        }
    }

    #[test]
    fn the_valid_prefix_is_the_longest_that_a_sentence_has(toy in lexicalizable(), choices in choices()) {
        let (grammar, limits) = (toy.grammar(), Limits::default());
        let ([parser, _], earley) = (parsers(&lexicalized(&grammar, choices).unwrap()), Parser::new(&grammar, Default::default(), &limits).unwrap());
        let goes_on = |words: &[&str]| {
            let (mut lattice, end) = (lcfst::parse::Lattice::default(), words.len() as u32);
            let arcs = (0..).zip(words).map(|(at, word)| (at, word, at + 1)).chain(["a", "b", "c"].iter().map(|word| (end, word, end)));
            arcs.for_each(|(from, word, to)| lattice.add_arc(from, Some(word), to, lcfst::semiring::Real(1.0)));
            lattice.add_ending(end, lcfst::semiring::Real(1.0));
            !earley.intersect(&lattice).unwrap().is_empty()
        };
        Language::from_fn(3, |sentence| {
            let words = Vec::from_iter(sentence.split_whitespace());
            assert_eq!(Some(parser.valid_prefix(sentence).unwrap()), (0..=words.len()).rfind(|&it| goes_on(&words[..it])));
            0.0
        });
    }

    #[test]
    fn elementary_trees_combine_as_the_paper_says(mut trees in vec(any_tree(), 3..10)) {
        for tree in &trees {
            prop_assert_eq!(parse(&tree.text()).is_ok(), tree.is_allowed(), "{}", tree.text());
        }
        trees.retain(|tree| tree.is_allowed());
        prop_assume!(!trees.is_empty());
        let lcfg = parse(&trees.iter().fold("%start S".to_owned(), |text, tree| text + "\n" + &tree.text())).unwrap();
        let mut expected = BTreeMap::<String, Vec<String>>::new();
        for tree in adjunction::derived(&trees, 4) {
            expected.entry(tree.matches(char::is_lowercase).collect()).or_default().push(tree);
        }
        let (parsers, plain) = (parsers(&lcfg), Parser::new(&lcfg.to_grammar(), Default::default(), &Limits::default()).unwrap());
        Language::from_fn(4, |sentence| {
            let mut expected = expected.remove(&sentence.replace(' ', "")).unwrap_or_default();
            expected.sort();
            assert_eq!(derived(&lcfg, &parsers, sentence), expected, "'{sentence}'");
            assert_eq!(plain.parse(sentence).unwrap().count().unwrap().to_u64(), Some(expected.len() as u64));
            0.0
        });
    }
}
