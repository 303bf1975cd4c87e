//! The engine changes with the work that has been counted, and the verdicts do not.

use std::collections::HashSet;

use lcfst::Limits;
use lcfst::approx::{Bound, Machine, Matcher, Options};
use lcfst::formats::nltk;
use lcfst::parse::{Algorithm, Parser};
use lcfst::pipeline::{Config, Filter, Source};
use proptest::prelude::*;

use super::{dense_grammar, random_words, spell};
use crate::reference::spans::least_cost;
use crate::reference::toy::any_grammar;
use crate::support::properties::{config, options};

/// What a filter has made of some lines.
#[derive(Debug, PartialEq)]
struct Outcome {
    verdicts: Vec<bool>,
    /// How many of them no machine has decided.
    by_parser: u64,
}

fn run(filter: &Filter, lines: &[String]) -> Outcome {
    let by_parser = || filter.decisions().accepted_by_parser + filter.decisions().rejected_by_parser;
    let (before, mut verdicts) = (by_parser(), Vec::new());
    for block in lines.chunks(500) {
        filter.check_lines(block.join("\n").as_bytes(), |_, passes| verdicts.push(passes)).unwrap();
    }
    Outcome { verdicts, by_parser: by_parser() - before }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_verdict_depends_on_neither_the_order_nor_the_cache(toy in any_grammar(), options in options(), seed: u64) {
        let (grammar, mut random) = (toy.grammar(), fastrand::Rng::with_seed(seed));
        let mut lines: Vec<_> = (0..60).map(|at| random_words(&mut random, 1 + at % 9)).collect();
        let mut small = Limits::default();
        small.cache_bytes = 1 << 10;
        let machine = Machine::compile(&grammar, &options).unwrap();
        let mut answers = HashSet::new();
        for limits in [&Limits::default(), &small, &Limits::default()] {
            random.shuffle(&mut lines);
            let config = Config::default().limits(limits.clone());
            let bounded = config.clone().bound(options.bound).binarization(options.binarization);
            let [bounded, plain] = [bounded, config].map(|it| Source::from_grammar(grammar.clone(), &it).unwrap());
            let (mut matcher, filters) = (machine.matcher(limits), [bounded.exact_filter().unwrap(), plain.filter().unwrap()]);
            for words in &lines {
                let [exact, superset] = filters.each_ref().map(|it| it.accepts(&spell(words)).unwrap());
                prop_assert_eq!(exact, least_cost(&toy, words).is_finite());
                prop_assert!(superset || !exact);
                // Only a bound on repeats has no chart to fall back on.
                let verdict = matcher.check(&spell(words));
                prop_assert!(verdict.is_ok() || matches!(options.bound, Bound::Repeats(_)));
                answers.extend(verdict.ok().map(|verdict| (words.clone(), format!("{verdict:?} {superset}"))));
            }
        }
        prop_assert_eq!(answers.len(), HashSet::<_>::from_iter(answers.iter().map(|(words, _)| words)).len());
    }
}

#[test]
fn a_large_sparse_grammar_gets_its_machines_once_they_pay() {
    let names: Vec<String> = (0..1000).map(|n| format!("'n{n}'")).collect();
    for (nesting, count) in [("", 5000), ("| '(' S ')'", 150_000)] {
        let grammar =
            nltk::parse(&format!("S -> S 'and' T | T\nT -> 'to' N {nesting}\nN -> {}", names.join(" | "))).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        let mut phrase = || match (random.u8(..12), random.u32(..1000)) {
            (0, name) => format!("n{name}"),
            (1, name) => format!("( to n{name} )"),
            (_, name) => format!("to n{name}"),
        };
        let lines: Vec<String> = (0..count).map(|_| [(); 4].map(|()| phrase()).join(" and ")).collect();
        let filter = Source::from_grammar(grammar.clone(), &Config::default()).unwrap().exact_filter().unwrap();
        let [first, middle, last] = [0..20, 20..count - 500, count - 500..count].map(|it| run(&filter, &lines[it]));
        assert_eq!((first.by_parser, last.by_parser), (20, 0), "{nesting}");
        let verdicts = [first, middle, last].into_iter().flat_map(|it| it.verdicts);
        let parser = Parser::new(&grammar, Algorithm::Earley, &Limits::default()).unwrap();
        for (line, passes) in lines.iter().zip(verdicts).step_by(count / 1000) {
            assert_eq!(passes, !parser.parse(line).unwrap().is_empty(), "{line}");
        }
    }
}

#[test]
fn a_dense_grammar_stays_with_the_recognizer() {
    let (toy, mut random) = (dense_grammar(12, 1500, 4), fastrand::Rng::with_seed(4));
    let lines: Vec<_> = (0..300).map(|at| random_words(&mut random, 1 + at % 10)).collect();
    let filter = Source::from_grammar(toy.grammar(), &Config::default()).unwrap().filter().unwrap();
    let verdicts = lines.iter().map(|words| least_cost(&toy, words).is_finite()).collect();
    assert_eq!(run(&filter, &Vec::from_iter(lines.iter().map(|it| spell(it)))), Outcome { verdicts, by_parser: 300 });
}

#[test]
fn a_line_too_long_for_a_chart_fares_the_same_after_any_others() {
    let (grammar, mut limits) = (dense_grammar(10, 1000, 8).grammar(), Limits::default());
    (limits.max_chart_words, limits.max_edges) = (6, 1_000_000);
    let lines: Vec<String> = (0..40).map(|at| "c ".repeat(at) + "a " + &"c ".repeat(at + 8)).collect();
    for bound in [Bound::Depth(2), Bound::Superset] {
        let machine = Machine::compile(&grammar, &Options::default().bound(bound)).unwrap();
        let check = |matcher: &mut Matcher<'_>, line: &String| {
            let mut verdict = None;
            _ = matcher.check_lines(line.as_bytes(), |_, it| verdict = Some(it));
            verdict
        };
        let fresh = Vec::from_iter(lines.iter().map(|line| check(&mut machine.matcher(&limits), line)));
        let mut used = machine.matcher(&limits);
        assert!(lines.iter().cycle().take(80).map(|line| check(&mut used, line)).eq(fresh.repeat(2)), "{bound:?}");
        assert!(fresh[0].is_some_and(|it| !it.is_accepted()), "{fresh:?}");
    }
}

#[test]
fn a_large_feature_grammar_is_instantiated_when_the_parser_reaches_a_limit() {
    let lexicon: String = (0..600).map(|n| format!("W[K={}] -> 'w{n}'\n", n % 3)).collect();
    let grammar = format!("S -> L[K=?k]\nL[K=?k] -> L[K=?k] W[K=?k] | W[K=?k]\n{lexicon}");
    let mut limits = Limits::default();
    limits.max_chart_words = 10;
    let filter = Config::default().limits(limits).read(grammar, "g.fcfg").unwrap().exact_filter().unwrap();
    let lines = ["w1 w4", "w1 w2", &"w1 w4 ".repeat(10), &"w1 w2 ".repeat(10), "w2 w5", "w1 w2"].map(str::to_owned);
    assert_eq!(run(&filter, &lines[..2]), Outcome { verdicts: vec![true, false], by_parser: 2 });
    assert_eq!(run(&filter, &lines[2..]), Outcome { verdicts: [true, false].repeat(2), by_parser: 0 });
}
