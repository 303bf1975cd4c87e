//! `--superset` within a budget, and Mohri and Nederhof's baseline.

use lcfst::approx::{Bound, Decoder, Fidelity, Form, Options, compile_fst};
use lcfst::formats::{fsg, kaldi::WordIds, nltk};
use lcfst::transform::mohri_nederhof;
use lcfst::{Error, Limits, Size};
use proptest::prelude::*;

use crate::reference::language::Language;
use crate::reference::toy::{Toy, any_grammar};
use crate::reference::{BEST, paths};
use crate::support::command::{Folder, project};
use crate::support::near_misses::near_misses;
use crate::support::openfst;
use crate::support::outside::{corpus, test_sentences};
use crate::support::properties::{ROUNDING, config, modest, options, plus};

const LONGEST: usize = 6;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_superset_within_a_budget_loses_nothing(
        toy in any_grammar(), options in options(), states in 1..60usize, decoder in prop::sample::select(&[Decoder::Any, Decoder::Kaldi, Decoder::PocketSphinx][..]),
        corpus in prop::collection::vec("([abc] ){0,6}", 0..4),
    ) {
        let mut options = options.bound(Bound::Superset).limits(modest()).corpus(&corpus).decoder(decoder);
        (options.limits.max_states, options.limits.superset_states) = (states, states);
        let explicit = compile_fst(&toy.grammar(), &options);
        prop_assume!(!explicit.as_ref().is_err_and(Error::is_limit));
        let explicit = explicit.unwrap();
        prop_assert!(explicit.size.fits(&options.limits));
        if decoder == Decoder::Kaldi && explicit.size.states > 0.0 {
            let ids = WordIds::read(b"<eps> 0\n#0 1\na 2\nb 3\nc 4\n", "words.txt").unwrap();
            prop_assert!(Size::of(&ids.relabel(&explicit.fst).unwrap()).fits(&options.limits));
        }
        let mut text = Vec::new();
        if decoder == Decoder::PocketSphinx && fsg::write(&explicit.fst, &mut text).is_ok() {
            let text = String::from_utf8(text).unwrap();
            let written = text.lines().find_map(|line| line.strip_prefix("NUM_STATES ")).unwrap();
            prop_assert!(written.parse::<usize>().unwrap() <= states);
        }
        let plus = plus(options.semiring);
        let listed = Language::from_fn(LONGEST, |sentence| paths::weight(&explicit.fst, sentence, plus));
        let grammar = Language::of(&toy, plus, LONGEST);
        grammar.assert_within(&listed, 1e-4, "superset");
        prop_assert_eq!(&compile_fst(&toy.grammar(), &options).unwrap().fst, &explicit.fst);
        if explicit.fidelity == Fidelity::Exact {
            listed.assert_within(&grammar, 1e-4, "exact");
        }
        if let Some(info) = openfst::info(&openfst::written(&explicit.fst)) {
            prop_assert!(explicit.form == Form::WithEpsilons || info["# of input epsilons"] == "0");
        }
    }

    #[test]
    fn mohri_and_nederhof_give_a_regular_superset(toy in any_grammar()) {
        let regular = mohri_nederhof(&toy.grammar(), &Limits::default()).unwrap();
        prop_assert!(regular.recursion().self_embedding.is_empty());
        let [before, after] = [&toy, &Toy::of(&regular)].map(|it| Language::of(it, BEST, LONGEST));
        before.assert_within(&after, ROUNDING, "superset");
        if toy.grammar().recursion().self_embedding.is_empty() {
            after.assert_within(&before, ROUNDING, "already regular");
        }
    }
}

#[test]
fn mohri_and_nederhof_forget_how_brackets_pair() {
    let folder = Folder::with_grammar(super::BRACKETS);
    folder.run("transform g.cfg --steps mohri-nederhof -o regular.cfg").done();
    folder.run("compile regular.cfg -o m.fst").says(0, "is exact").says(0, "2 states and 5 arcs");
    assert_eq!(folder.verdicts("m.fst", ["( [ x )", "x ] ]", "( )", "x ( x"]), [true, true, false, false]);
}

#[test]
fn mohri_and_nederhof_leave_a_sentence_a_finite_sum() {
    let folder = Folder::with_grammar("S -> 'a' S 'b' [0.3] | 'c' T [0.3] | 'x' [0.4]\nT -> 'd' S [1]");
    folder.run("transform g.cfg --steps mohri-nederhof -o regular.cfg").says(0, "no finite total");
    folder.weighs("regular.cfg --semiring log", &[("x", 0.4), ("a c d x b", 0.036), ("c d x b b", 0.12)]);
    folder.run("transform g.cfg --steps mohri-nederhof -o regular.jsgf").says(2, "--weights none");
    folder.run("transform g.cfg --steps mohri-nederhof --weights none -o regular.jsgf").done();
}

#[test]
fn the_budget_counts_the_states_that_kaldi_needs() {
    let folder = Folder::with_grammar("S -> 'b' | 'c' S A\nA -> A 'a' | S | 'b' | 'b' 'b' 'c'");
    folder.write("words.txt", "<eps> 0\na 1\nb 5\nc 9\n#0 12\n");
    folder.run("compile g.cfg --superset --max-states 100 --symbols words.txt -o G.fst").done();
    let states = folder.run("info G.fst --symbols words.txt --json").json()[0]["states"].as_u64().unwrap();
    assert!((10..=100).contains(&states), "{states}");
}

#[test]
fn a_corpus_line_too_long_to_parse_is_named_and_left_out() {
    let folder = Folder::with_grammar(super::BRACKETS);
    folder.write("corpus.txt", "x\n( ( x ) )\n( x )\n");
    let flags = "g.cfg --superset --max-states 20 --corpus corpus.txt --max-chart-words 3";
    folder.run(&format!("compile {flags} -o m.fst")).says(0, "corpus.txt:2: ").says(0, "that guided it: 2");
}

#[test]
fn a_larger_budget_pairs_more_brackets() {
    let folder = Folder::with_grammar(super::BRACKETS);
    let spoilt = |depth: usize| format!("{}x{}", "( ".repeat(depth), " )".repeat(depth + 12));
    let rejected = [10, 100, 1000].map(|states| {
        folder.run(&format!("compile g.cfg --superset --max-states {states} -o m.fst")).done();
        folder.verdicts("m.fst", (0..30).map(spoilt)).iter().filter(|accepted| !**accepted).count()
    });
    assert!(rejected[0] < rejected[1] && rejected[1] < rejected[2], "{rejected:?}");
}

#[test]
fn a_corpus_gets_the_contexts_that_it_uses() {
    let pairs = String::from_iter((0..6).map(|kind| format!(" | 'open{kind}' S 'close{kind}'")));
    let folder = Folder::with_grammar(format!("S -> 'x'{pairs}"));
    // Each corpus has all ways to nest two of the six kinds six deep.
    let corpora = [0, 2].map(|first| {
        let wrap = |inner, kind: usize| format!("open{kind} {inner} close{kind}");
        Vec::from_iter((0..64).map(|code| (0..6).map(|level| first + (code >> level & 1)).fold("x".to_owned(), wrap)))
    });
    let [[own_first, other_second], [other_first, own_second]] = corpora.each_ref().map(|corpus| {
        folder.write("corpus.txt", corpus.join("\n") + "\nno such words\n");
        folder.run("compile g.cfg --superset --max-states 200 --corpus corpus.txt -o m.fst").says(0, "guided it: 64");
        corpora.each_ref().map(|sentences| rejected(&folder, "m.fst", sentences))
    });
    let (own, other) = ((own_first + own_second) / 2.0, (other_first + other_second) / 2.0);
    assert!(own > other + 0.04, "{own} and {other}");
}

#[test]
fn a_small_grammar_stops_when_more_states_buy_nothing() {
    let pairs = "S -> S S | '(' S ')' | '[' S ']' | '{' S '}' | '<' S '>' | '(' ')' | '[' ']' | '{' '}' | '<' '>'";
    let palindromes = format!("S -> 'x'{}", String::from_iter(('a'..='i').map(|it| format!(" | '{it}' S '{it}'"))));
    for grammar in [super::BRACKETS, pairs, &palindromes] {
        let folder = Folder::with_grammar(grammar);
        folder.run("compile g.cfg --superset -o m.fst").says(0, "more states would buy nothing measurable");
        let states = folder.run("info m.fst --json").json()[0]["states"].as_u64().unwrap();
        assert!((500..20_000).contains(&states), "{grammar}: {states}");
        let spent = folder.run("compile g.cfg --superset --max-states 100 -o m.fst").says(0, "is a superset");
        assert!(!spent.stderr.contains("measurable"), "{}", spent.stderr);
    }
}

#[test]
fn the_share_that_it_reports_is_near_that_of_other_near_misses() {
    let text = "S -> NP VP\nNP -> 'det' 'n' | NP PP | NP NP 'v' | 'name'\nVP -> 'v' | 'v' NP | 'said' S\nPP -> 'p' NP";
    let (folder, grammar) = (Folder::with_grammar(text), nltk::parse(text).unwrap());
    let explicit = compile_fst(&grammar, &Options::default().bound(Bound::Superset)).unwrap();
    folder.write("m.fst", openfst::written(&explicit.fst));
    let good = folder.run("generate g.cfg -n 500 --seed 3 --max-words 20").done();
    let share = rejected(&folder, "m.fst", &Vec::from_iter(good.lines().map(String::from)));
    assert!((share - explicit.precision_at_stop.unwrap()).abs() < 0.1, "{share}, and {:?}", explicit.precision_at_stop);
}

#[test]
fn it_does_not_stop_before_many_kinds_of_brackets_pair() {
    let pairs = String::from_iter((0..50).map(|kind| format!(" | 'open{kind}' S 'close{kind}'")));
    let folder = Folder::with_grammar(format!("S -> 'x'{pairs}"));
    folder.run("compile g.cfg --superset --max-states 1000 -o m.fst").done();
    let mismatched = (0..50).map(|kind| format!("open{kind} x close{}", (kind + 1) % 50));
    assert!(!folder.verdicts("m.fst", mismatched).contains(&true));
}

#[test]
fn errors_that_no_single_edit_makes_are_removed_too() {
    let info = Folder::new().run(&format!("info {} --superset --json", project("grammars/english.cfg"))).json();
    assert!(info[0]["precision"].as_f64().unwrap() > 0.95, "{}", info[0]);
}

#[test]
fn it_ends_when_only_useless_copies_still_fit() {
    let names = Vec::from_iter((0..5000).map(|name| format!("'first{name}' 'last{name}'"))).join(" | ");
    let folder = Folder::with_grammar(format!("S -> N | '(' S ')' | '[' S ']' | S 'and' S\nN -> {names}"));
    folder.run("compile g.cfg --superset --max-states 9000 -o m.fst").says(0, "is a superset");
    assert_eq!(folder.verdicts("m.fst", ["( first7 last7 )", "first7 last8"]), [true, false]);
}

#[test]
fn long_sentences_are_measured_too() {
    let start = String::from_iter((0..60).map(|at| format!("'w{at}' ")));
    let folder = Folder::with_grammar(format!("T -> 'x' | {start} S\n{}", super::BRACKETS));
    folder.run("compile g.cfg --superset -o m.fst").done();
    let sentences = ["( [ x ] )", "( [ x ] ]", "( ( x )"].map(|end| start.replace('\'', "") + end);
    assert_eq!(folder.verdicts("m.fst", sentences), [true, false, false]);
}

#[test]
fn a_transducer_gets_the_contexts_of_its_tags() {
    let folder = Folder::with_jsgf("public <s> = open {in} <s> close {out} | left <s> right | x;");
    folder.run("compile g.jsgf --superset --machine tags --max-states 500 -o m.fst").done();
    let sentences = ["open left open x close right close", "open left open x close right right", "left x close"];
    assert_eq!(folder.verdicts("m.fst", sentences), [true, false, false]);
}

/// The share of near misses that a superset of `g.cfg` rejects. It must keep these sentences, and generated ones.
fn rejected(folder: &Folder, machine: &str, good: &[String]) -> f64 {
    let generated = folder.run("generate g.cfg -n 1000 --seed 7 --max-words 30").done();
    assert!(folder.verdicts(machine, generated.lines().chain(good.iter().map(String::as_str))).iter().all(|it| *it));
    let misses = near_misses(&nltk::read(&folder.read("g.cfg"), "g.cfg").unwrap().grammar, good, 4000);
    folder.verdicts(machine, &misses).iter().filter(|it| !**it).count() as f64 / misses.len() as f64
}

/// A folder with a published grammar, and its grammatical test sentences.
fn published(name: &str) -> Option<(Folder, Vec<String>)> {
    let folder = Folder::with_copy(&corpus(&format!("nltk/large/{name}.cfg"))?);
    let sentences = test_sentences(&format!("nltk/large/{name}_sentences.txt"))?.into_iter();
    Some((folder, sentences.filter(|(trees, _)| *trees > 0).map(|(_, sentence)| sentence).collect()))
}

fn assert_rejects(folder: &Folder, good: &[String], options: &str, states: usize, least: f64) {
    folder.run(&format!("compile g.cfg --superset --max-states {states} {options} -o m.fst")).says(0, "is a superset");
    assert!(openfst::size(&folder.read("m.fst")).is_none_or(|size| size[0] <= states));
    let share = rejected(folder, &format!("m.fst {options}"), good);
    assert!(share >= least, "within {states} states: {share}");
}

#[test]
fn commandtalk_rejects_its_share_of_near_misses() {
    let Some((folder, good)) = published("commandtalk") else { return };
    assert_rejects(&folder, &good, "", 50_000, 0.96);
    assert_rejects(&folder, &good, "", 200_000, 0.985);
}

#[test]
fn commandtalk_does_as_well_backwards() {
    let Some((folder, good)) = published("commandtalk") else { return };
    folder.run("transform g.cfg --steps reverse -o reversed.cfg").done();
    folder.write("g.cfg", folder.read("reversed.cfg"));
    let good = Vec::from_iter(good.iter().map(|it| Vec::from_iter(it.split(' ').rev()).join(" ")));
    assert_rejects(&folder, &good, "", 50_000, 0.96);
}

#[test]
fn commandtalk_does_nearly_as_well_in_a_form_that_kaldi_can_determinize() {
    let Some((folder, good)) = published("commandtalk") else { return };
    folder.run("compile g.cfg -o m.lcf --write-symbols own.txt").done();
    folder.write("words.txt", [&folder.read("own.txt")[..], b"#0 9999\n"].concat());
    assert_rejects(&folder, &good, "--symbols words.txt", 100_000, 0.95);
    let Some(info) = openfst::info(&folder.read("m.fst")) else { return };
    assert_eq!([&info["input deterministic"], &info["input epsilons"]], ["y", "n"]);
}

#[test]
fn atis_stops_far_below_its_budget() {
    let Some((folder, good)) = published("atis") else { return };
    folder.run("compile g.cfg --superset --max-states 200K -o m.fst").says(0, "nothing measurable");
    assert!(folder.run("info m.fst --json").json()[0]["states"].as_u64().unwrap() < 50_000);
    assert!(rejected(&folder, "m.fst", &good) > 0.2);
}
