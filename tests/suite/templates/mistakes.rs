//! Templates that are wrong or too much.

use lcfst::pipeline::Source;
use lcfst::{ErrorKind, Limit};

use super::{file_of, means, recognizer};
use crate::support::command::Folder;

/// The place must be that of the last `mark` in the file.
#[track_caller]
fn is_reported_at(file: &str, mark: &str, message: &str) {
    let error = Source::from_text(file).unwrap_err();
    let (before, place) = (&file[..file.rfind(mark).unwrap()], error.place().unwrap());
    let expected = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    assert_eq!(place.line.zip(place.column), Some(expected), "{error}");
    assert!(error.to_string().contains(message), "{error}");
}

#[test]
fn a_templates_mistake_is_reported_at_its_bracket() {
    for (template, mark, message) in [
        ("é (a|b) (c d", "(", "never closed with a )"),
        ("\"a\" (b|c) d)", ")", "closes nothing"),
        ("[a (b] c)", "] c", "needs a )"),
        ("a {b {c}", "{b", "never closed"),
        ("a (b|c;d)", ";", "both | and ;"),
        ("a ()", "(", "empty"),
        ("a <on> <off>", "<off", "no rule <off>"),
        ("a {5..1:n}", "{5", "ends before it starts"),
    ] {
        is_reported_at(&file_of(&[template], "expansion_rules:\n  on: x"), mark, message);
    }
    let folded = "intents:\n  I:\n    data:\n      - sentences:\n          - >-\n            (a|b)\n            c (d\n";
    is_reported_at(folded, "(", "never closed");
}

#[test]
fn a_mistake_in_the_files_shape_is_reported_at_its_node() {
    for (rest, mark, message) in [
        ("lists: {l: {range: {from: 1}}}", "{from", "needs `to`"),
        ("lists: {l: {range: {from: 1, to: x}}}", "x", "must be a number"),
        ("lists: {l: {range: {from: 1, to: 2, fractions: thirds}}}", "thirds", "halves or tenths"),
        ("lists: {l: {value: [a]}}", "{value", "needs `values`"),
        ("lists: {l: {values: [{out: 1}]}}", "{out", "needs `in`"),
        ("expansion_rules:\n  r: [the]", "[the", "put it in quotes"),
        ("data: [{sentences: [b]}]", "data", "have no intent"),
        ("conversation: {intents: {J: [b]}}", "conversation", "Home Assistant's configuration"),
        ("skip_words: please", "please", "must be a list"),
        ("skip_words: [*none]", "*", "not valid YAML"),
    ] {
        is_reported_at(&file_of(&["a"], rest), mark, message);
    }
    is_reported_at("intents:\n  I:\n    - turn on\n", "- turn", "needs `data`");
}

#[test]
fn a_rule_or_a_list_that_contains_itself_is_refused() {
    let rules = "expansion_rules: {a: 'x [<b>]', b: 'y <a>'}";
    is_reported_at(&file_of(&["<a>"], rules), "<a>", "<a> → <b> → <a>");
    is_reported_at(&file_of(&["{l}"], "lists: {l: {values: [x, 'y {l}']}}"), "{l}", "{l} contains itself");
}

#[test]
fn what_would_explode_is_refused_with_its_place() {
    let aliases = (1..12).map(|it| format!("a{it}: &a{it} [{}]\n", vec![format!("*a{}", it - 1); 9].join(",")));
    let bomb = file_of(&["a"], &format!("a0: &a0 [x]\n{}", String::from_iter(aliases)));
    let parts = |count| format!("({})", Vec::from_iter((0..count).map(|it| format!("p{it}"))).join(";"));
    for (file, limit) in
        [(bomb, Limit::Rules), (file_of(&[&parts(20)], ""), Limit::Arcs), (file_of(&[&parts(99)], ""), Limit::Arcs)]
    {
        let error = Source::from_text(file).unwrap_err();
        assert_eq!((error.limit(), error.place().unwrap().column.is_some()), (Some(limit), true), "{error}");
    }
    means(&file_of(&[&parts(8)], ""), &[("p7 p1 p2 p3 p0 p5 p6 p4", "I {}"), ("p7 p1 p2 p3 p0 p5 p6 p6", "-")]);

    let doubling = String::from_iter((1..60).map(|it| format!("  r{it}: <r{0}> <r{0}>\n", it - 1)));
    let chain = String::from_iter((1..5000).map(|it| format!("  r{it}: <r{}>\n", it - 1)));
    for (file, message) in [
        (file_of(&["<r59>"], &format!("expansion_rules:\n  r0: a\n{doubling}")), "at most 1000 pieces"),
        (file_of(&["<r4999>"], &format!("expansion_rules:\n  r0: a\n{chain}")), "nested"),
        (file_of(&[&"[".repeat(100_000)], ""), "nested"),
        (file_of(&["a"], &format!("x:\n{}y", "- ".repeat(100_000))), "nested"),
    ] {
        let error = Source::from_text(file).unwrap_err();
        assert!(error.to_string().contains(message) && error.place().unwrap().line.is_some(), "{error}");
    }
}

/// A test's thread has a small stack.
#[test]
fn the_longest_template_compiles() {
    let lines = ["a", "b"].map(|last| "x{l} ".repeat(330) + last);
    let source = Source::from_text(file_of(&[&lines[0], &lines[1]], "lists: {l: {values: [y]}}")).unwrap();
    assert!(source.recognizer().unwrap().accepts(&lines[1].replace("{l}", "y")).unwrap());
    assert_eq!(source.all_sentences(..).unwrap().count(), 2);
}

#[test]
fn a_range_of_a_billion_matches_digits_and_has_no_machine() {
    let folder = Folder::new();
    folder.write("t.yaml", file_of(&["n {0..1000000000:n}"], ""));
    let run = folder.feed("apply t.yaml --intent", "n 987654321\n").says(0, "match only as digits");
    assert_eq!(run.done(), "accept\tn 987654321\tI\t{\"n\":987654321}\n");
    folder.run("compile t.yaml -o t.fst").says(3, "--max-repeat").says(3, "the range from 0 to 1000000000");
    let info = &folder.run("info t.yaml --json").json()[0];
    assert_eq!((&info["templates"], &info["rules"]), (&1.into(), &serde_json::Value::Null));

    folder.write("t.yaml", file_of(&["a {11..110:n}", "b {111..200:n}", "c {0..9:n}"], ""));
    assert_eq!(
        folder.verdicts("t.yaml --max-repeat 1000", ["a twelve", "b two hundred", "c five"]),
        [true, false, true]
    );
    folder.write("t.yaml", file_of(&["a", "is it?"], ""));
    folder.run("compile t.yaml -o t.lcf").says(0, "t.yaml:5:25: no line can match this");
}

#[test]
fn what_is_doubtful_is_a_warning_and_strict_makes_it_an_error() {
    let folder = Folder::new();
    for (file, warning) in [
        (file_of(&["a", "b {name}"], ""), "t.yaml:5:28: nothing fills the list {name}, so it matches nothing; --slot"),
        (file_of(&["a", "{colr}"], "lists: {color: {values: [red]}}"), "the nearest name is color"),
        (file_of(&["a [{1..3:n}]"], "").replace("language: en", "language: kw"), "no number words in kw"),
        (file_of(&["a"], "        require_context: {x: 1}"), "the nearest key is requires_context"),
        (file_of(&["a"], "lists: {l: {values: [{in: b, domain: c}]}}"), "domain is ignored"),
        (file_of(&["a"], "J: {data: [{sentences: [b]}]}"), "t.yaml:6:1: this is ignored; if it is an intent"),
        (file_of(&["a", "b (c|)"], ""), "an empty alternative matches nothing"),
        (file_of(&["a"], "skip_words: [x]\nskip_words: [y]"), "skip_words is given again"),
    ] {
        folder.write("t.yaml", file);
        assert_eq!(folder.feed("apply t.yaml", "a\n").says(0, warning).done(), "accept\ta\n");
        folder.run("compile t.yaml --strict -o t.lcf").says(2, warning);
    }
}

#[test]
fn a_long_line_gets_its_answer_or_a_limit() {
    let recognizer = recognizer(&file_of(&["play {w:a} by {w:b} in {w:c}"], "lists: {w: {wildcard: true}}"));
    assert!(recognizer.accepts(&format!("play {} by x in y", "la, ".repeat(100_000))).unwrap());
    let error = recognizer.accepts(&format!("play {}", "by in ".repeat(20_000))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(recognizer.accepts("play a by b in c").unwrap());
}
