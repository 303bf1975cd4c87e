//! Which error each failure is, and the limits.

use std::fmt::Debug;
use std::io::ErrorKind;

use lcfst::approx::{Bound, Machine, Options, Oracle, Verdict, compile_fst, decode_brackets};
use lcfst::formats::kaldi::WordIds;
use lcfst::formats::{
    Dictionary, Encoding, LineBlocks, ReadOptions, fcfg, lcf, nltk, openfst, parse_grammar, read_file,
};
use lcfst::grammar::{Grammar, Solver};
use lcfst::parse::{Algorithm, Parser};
use lcfst::semiring::{CostSemiring, Rational};
use lcfst::{Error, Limit, Limits, Result, Size, transform};

use super::{AMBIGUOUS, ATTACH, DRINKS, SUMS, cfg, limits};
use crate::support::command::Folder;

fn with(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = limits();
    change(&mut limits);
    limits
}

fn read(text: &str, limits: Limits) -> Result<Grammar> {
    let mut options = ReadOptions::default();
    options.limits = limits;
    Ok(parse_grammar(text.as_bytes(), "g", &options)?.grammar)
}

/// The limit that stopped the work, its value, and any place.
#[track_caller]
fn reached(result: Result<impl Debug>) -> (Limit, usize, Option<String>) {
    let error = result.unwrap_err();
    assert!(error.is_limit(), "{error:?}");
    let (place, error) = match error {
        Error::At { place, error, .. } => (Some(place), *error),
        error => (None, error),
    };
    let Error::Limit { limit, allowed, .. } = error else { panic!("{error:?}") };
    (limit, allowed, place)
}

/// The call fails with this variant, which is no limit and has a message.
macro_rules! assert_fails {
    ($result:expr, $variant:pat $(if $guard:expr)?) => {
        let error = $result.unwrap_err();
        assert!(matches!(&error, $variant $(if $guard)?), "{error:?}");
        assert!(!error.is_limit() && !error.to_string().is_empty());
    };
}

#[test]
fn a_syntax_error_has_its_place() {
    let Err(Error::Syntax(diagnostics)) = nltk::read("S -> 'a'\nÉ -> 'b".as_bytes(), "g.cfg") else { panic!() };
    let [it] = &diagnostics[..] else { panic!("{diagnostics:?}") };
    assert_eq!((&*it.file, it.line, it.column, &*it.before, &*it.after), ("g.cfg", 2, 6, "É -> ", "'b"));
    assert_eq!(it.to_string(), format!("{}:{}:{}: {}", it.file, it.line, it.column, it.message));
    assert_fails!(read("#JSGF V1.0;\ngrammar g;\npublic <s> = (a;", limits()), Error::Syntax(_));
    assert_fails!(fcfg::parse_structure("N[NUM="), Error::Syntax(_));
    assert_fails!(WordIds::read(b"tea one\n", "words.txt"), Error::Syntax(_));
}

#[test]
fn an_empty_language_names_its_cause() {
    let file = nltk::read(b"S -> 'a' Loop\nLoop -> Loop 'b'", "g.cfg").unwrap();
    assert_fails!(file.grammar.check_not_empty(), Error::EmptyLanguage { nonterminal, .. } if nonterminal == "Loop");
    let compiled = Machine::compile(&file.grammar, &Options::default());
    assert_fails!(compiled, Error::EmptyLanguage { cause, .. } if !cause.is_empty());
    assert_fails!(file.check_not_empty(), Error::Syntax(_));
}

#[test]
fn weights_without_a_total_diverge() {
    assert_fails!(cfg(DRINKS).total(&limits()), Error::Diverges(_));
    let cyclic = cfg("S -> S [2] | 'a' [1]");
    assert_fails!(Machine::compile(&cyclic, &Options::default().semiring(CostSemiring::Log)), Error::Diverges(_));
    assert_fails!(Parser::new(&cyclic, Algorithm::Earley, &limits()).unwrap().best("a"), Error::Diverges(_));
}

#[test]
fn a_request_that_cannot_be_met_is_unsupported() {
    let (sums, bounded) = (cfg(SUMS), |bound| Options::default().bound(bound));
    assert_fails!(Machine::compile(&sums, &bounded(Bound::Depth(0))), Error::Unsupported(_));
    assert_fails!(Oracle::new(&sums, &bounded(Bound::Superset)), Error::Unsupported(_));
    assert_fails!(
        Machine::compile(&sums, &bounded(Bound::Superset)).unwrap().components(&limits()),
        Error::Unsupported(_)
    );
    assert_fails!(compile_fst(&cfg("S -> '<eps>'"), &Options::default()), Error::Unsupported(_));
    assert_fails!(
        Machine::compile(&cfg("S -> 'a' | 'A'"), &Options::default()).unwrap().ignoring_case(),
        Error::Unsupported(_)
    );
    assert_fails!(sums.treesums(Solver::Acyclic, &limits()), Error::Unsupported(_));
    assert_fails!(transform::lc3(&sums, &limits()), Error::Unsupported(_));
    assert_fails!("half".parse::<Rational>(), Error::Unsupported(_));
    assert_fails!("runes".parse::<Encoding>(), Error::Unsupported(_));
}

#[test]
fn input_of_another_kind_is_a_bad_file() {
    assert_fails!(decode_brackets(&cfg(SUMS), "]"), Error::BadFile(_));
    assert_fails!(lcf::read(DRINKS.as_bytes()), Error::BadFile(_));
    assert_fails!(openfst::read(DRINKS.as_bytes()), Error::BadFile(_));
}

#[test]
fn missing_words_are_listed_in_order() {
    let (ids, dictionary) =
        (WordIds::read(b"<eps> 0\nTEA 1\n", "w").unwrap(), Dictionary::read(b"TEA T IY\n", "d").unwrap());
    for result in [ids.check(["tea", "milk"]), dictionary.check(["tea", "milk"])] {
        assert_fails!(result, Error::MissingWords { words, look_alike: Some(it), .. }
            if words == &["milk", "tea"] && it == "TEA");
    }
}

#[test]
fn a_failure_to_read_or_write_keeps_its_kind() {
    let absent = read_file(&Folder::new().path("absent"), &limits());
    assert_fails!(absent, Error::Io(it) if it.kind() == ErrorKind::NotFound);
    assert_fails!(nltk::write(&cfg(DRINKS), &mut [0; 4][..]), Error::Io(it) if it.kind() == ErrorKind::WriteZero);
    assert!(matches!(Error::from(std::io::Error::other("lost")), Error::Io(_)));
}

#[test]
fn a_machine_that_cannot_fit_is_too_large() {
    let machine = Machine::compile(&cfg(SUMS), &Options::default().bound(Bound::Depth(6))).unwrap();
    for (limits, expected) in [(with(|it| it.max_states = 5), Limit::States), (with(|it| it.max_arcs = 5), Limit::Arcs)]
    {
        let error = machine.to_fst(&limits).unwrap_err();
        let Error::TooLarge { estimate, limit, allowed, .. } = error else { panic!("{error:?}") };
        assert_eq!((limit, allowed, estimate.fits(&limits), error.is_limit()), (expected, 5, false, true));
    }
}

#[test]
fn a_feature_that_keeps_growing_is_unbounded() {
    let counting = fcfg::parse("S -> A[N=?n] A[N=?n]\nA[N=[MORE=?n]] -> 'a' A[N=?n]\nA[N=none] -> 'a'").unwrap();
    let error = counting.instantiate(&with(|it| it.max_categories = 50)).unwrap_err();
    let Error::Unbounded { feature, allowed, .. } = &error else { panic!("{error:?}") };
    assert_eq!((&**feature, *allowed, error.is_limit()), ("N", Some(50), true));
}

#[test]
fn a_limit_in_reading_has_its_place() {
    let place = |text, limits| {
        let (limit, allowed, place) = reached(read(text, limits));
        (limit, allowed, place.unwrap())
    };
    assert_eq!(place("S -> 'a' 'b' 'c'", with(|it| it.max_rule_length = 2)), (Limit::RuleLength, 2, "g:1:1".into()));
    let repeated = "#ABNF 1.0;\nlanguage en;\nroot $s;\n$s = a<9>;";
    assert_eq!(place(repeated, with(|it| it.max_repeat = 3)), (Limit::Repeat, 3, "g:4:7".into()));

    let folder = Folder::with_grammar(DRINKS);
    assert_eq!(
        reached(read_file(&folder.path("g.cfg"), &with(|it| it.max_file_bytes = 9))),
        (Limit::FileBytes, 9, None)
    );
    let lines = LineBlocks::new(DRINKS.as_bytes(), &with(|it| it.max_line_bytes = 9));
    assert_eq!(reached(lines.and_then(|mut it| it.read(&mut Vec::new()))), (Limit::LineBytes, 9, None));
}

#[test]
fn each_limit_on_work_is_named_with_its_value() {
    assert_eq!(reached(transform::lc1(&cfg(SUMS), &with(|it| it.max_rules = 3))), (Limit::Rules, 3, None));
    let long = cfg("S -> 'a' 'a' 'a' 'a' 'a'");
    assert_eq!(
        reached(long.sampler(1, &with(|it| it.max_sentence_words = 2)).unwrap().sentence()),
        (Limit::SentenceWords, 2, None)
    );

    let count = |grammar, sentence: &str, limits| {
        Parser::new(&cfg(grammar), Algorithm::Earley, &limits)?.parse(sentence)?.count()
    };
    assert_eq!(reached(count(ATTACH, AMBIGUOUS, with(|it| it.max_chart_words = 3))), (Limit::ChartWords, 3, None));
    assert_eq!(reached(count(ATTACH, AMBIGUOUS, with(|it| it.max_edges = 3))), (Limit::Edges, 3, None));
    assert_eq!(
        reached(count("S -> S S | 'a'", &"a ".repeat(20), with(|it| it.max_digits = 3))),
        (Limit::Digits, 3, None)
    );
}

#[test]
fn a_tiny_cache_gives_its_limit_or_the_right_verdict() {
    let machine = Machine::compile(&cfg(SUMS), &Options::default().bound(Bound::Depth(500))).unwrap();
    // The release gives up here. To need less memory is no break.
    match machine.matcher(&with(|it| it.cache_bytes = 1)).check(&"( ".repeat(400)) {
        Ok(verdict) => assert_eq!(verdict, Verdict::Incomplete(400)),
        failure => assert_eq!(reached(failure), (Limit::Cache, 1, None)),
    }
}

#[test]
fn no_default_limit_is_lower() {
    let it = Limits::default();
    let pairs = [
        (it.max_states, 5_000_000),
        (it.max_arcs, 20_000_000),
        (it.superset_states, 100_000),
        (it.max_rules, 20_000_000),
        (it.max_rule_length, 1_000_000),
        (it.max_categories, 200_000),
        (it.max_repeat, 100_000),
        (it.cache_bytes, 160 << 20),
        (it.max_file_bytes, 1 << 30),
        (it.max_line_bytes, 16 << 20),
        (it.max_sentence_words, 100_000),
        (it.max_chart_words, 2000),
        (it.max_edges, 50_000_000),
        (it.max_digits, 100_000),
    ];
    assert!(pairs.iter().all(|(now, released)| now >= released), "{it:?}");
}

#[test]
fn each_limit_has_its_flag() {
    for (limit, flag) in [
        (Limit::States, "--max-states"),
        (Limit::Arcs, "--max-arcs"),
        (Limit::Rules, "--max-rules"),
        (Limit::RuleLength, "--max-rule-length"),
        (Limit::Categories, "--max-categories"),
        (Limit::Repeat, "--max-repeat"),
        (Limit::Cache, "--cache"),
        (Limit::FileBytes, "--max-file-size"),
        (Limit::LineBytes, "--max-line-size"),
        (Limit::SentenceWords, "--max-sentence-words"),
        (Limit::ChartWords, "--max-chart-words"),
        (Limit::Edges, "--max-edges"),
        (Limit::CycleSteps, "--max-edges"),
        (Limit::Digits, "--max-digits"),
    ] {
        assert_eq!(limit.flag(), flag);
    }
}

#[test]
fn a_size_fits_and_displays() {
    let mut size = Size::default();
    (size.states, size.arcs) = (1.0, 2500.0);
    assert_eq!([2500, 2499].map(|most| size.fits(&with(|it| it.max_arcs = most))), [true, false]);
    assert_eq!(size.to_string(), "1 state and 2,500 arcs");
}
