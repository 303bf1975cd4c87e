//! `apply` and `filter`.

use serde_json::json;

use super::{BRACKETS, TEA, nested};
use crate::support::command::Folder;

#[test]
fn apply_prints_a_verdict_and_the_sentence() {
    let output = Folder::with_grammar(TEA).feed("apply g.cfg", " tea \t and café\n\nmilk").done();
    assert_eq!(output, "accept\t tea \t and café\nreject\t\nreject\tmilk\n");
}

#[test]
fn json_gives_the_cost_or_the_word_that_failed() {
    let answers = Folder::with_grammar(TEA).feed("apply g.cfg --json", "tea\ntea tea\ntea and \"\\\ntea and\n").json();
    let rejected = |sentence, at, word: Option<&str>, reason| json!({"sentence": sentence, "accepted": false, "failed_at": at, "word": word, "reason": reason});
    assert_eq!(
        answers,
        [
            json!({"sentence": "tea", "accepted": true, "cost": 0.0}),
            rejected("tea tea", 2, Some("tea"), "unexpected word"),
            rejected("tea and \"\\", 3, Some("\"\\"), "unknown word"),
            rejected("tea and", 3, None, "incomplete"),
        ]
    );
}

#[test]
fn the_semiring_picks_the_best_derivation_or_the_sum() {
    let folder = Folder::with_grammar("S -> 'a' [0.25] | A [0.5]\nA -> 'a' [1]");
    for (flags, weight) in [("", 0.5f64), ("--semiring log", 0.75)] {
        let cost = folder.feed(&format!("apply g.cfg --json {flags}"), "a").json()[0]["cost"].as_f64().unwrap();
        assert!((cost + weight.ln()).abs() < 1e-12, "{flags}");
    }
}

#[test]
fn weights_of_one_are_weights() {
    for (grammar, weight) in [("S -> 'a' [1] | A [1]\nA -> 'a' [1]", 2f64), ("S -> 'a' | A\nA -> 'a'", 1.0)] {
        let answers = Folder::with_grammar(grammar).feed("apply g.cfg --json --semiring log", "a").json();
        assert!((answers[0]["cost"].as_f64().unwrap() + weight.ln()).abs() < 1e-12, "{grammar}");
    }
}

#[test]
fn the_paths_of_an_fst_can_be_summed() {
    let folder = Folder::with_grammar("S -> A [.5] | B [.5]\nA -> 'a' A [.3] | 'b' [.7]\nB -> 'a' B [.6] | 'b' [.4]");
    folder.run("compile g.cfg --semiring log --max-states 100 -o m.fst").says(0, "apply it with --semiring log");
    let cost = folder.feed("apply m.fst --semiring log --json", "a b").json()[0]["cost"].as_f64().unwrap();
    assert!(((-cost).exp() - (0.5 * 0.3 * 0.7 + 0.5 * 0.6 * 0.4)).abs() < 1e-6);
}

#[test]
fn filter_behaves_as_grep_does() {
    let (folder, input) = (Folder::with_grammar(TEA), b"tea  and\ttea\r\nmilk\ncaf\xE9\n");
    assert_eq!(folder.feed("filter g.cfg", input).stdout, b"tea  and\ttea\r\ncaf\xE9\n");
    assert_eq!(folder.feed("filter g.cfg -v", input).done(), "milk\n");
    assert_eq!(folder.feed("filter g.cfg -c", input).done(), "2\n");
    assert_eq!(folder.feed("filter g.cfg -c", "milk\n").says(1, "").stdout, b"0\n");
    assert_eq!(folder.feed("filter g.cfg -v", "tea\n").says(1, "").stdout, b"");
}

#[test]
fn filter_drops_no_grammatical_line_unless_given_a_bound() {
    let (folder, deep) = (Folder::with_grammar(BRACKETS), nested(50) + "\n");
    assert_eq!(folder.feed("filter g.cfg", &deep).says(0, "superset").done(), deep);
    folder.feed("filter g.cfg --depth 4", &deep).says(1, "subset");
    assert_eq!(folder.verdicts("g.cfg", [nested(3), nested(50)]), [true, false]);
}

#[test]
fn start_picks_the_rule() {
    let folder = Folder::with_grammar(TEA);
    assert_eq!(folder.verdicts("g.cfg --start Drink", ["tea", "tea and tea"]), [true, false]);
    folder.run("apply g.cfg --start Food").says(2, "--start names Food");
}

#[test]
fn a_compiled_machine_takes_no_bound() {
    let folder = Folder::with_grammar(BRACKETS);
    folder.run("compile g.cfg -o m.lcf").done();
    folder.run("apply m.lcf --depth 9").says(2, "m.lcf is compiled already");
}

#[test]
fn accents_match_composed_or_not() {
    let spellings = ["café", "cafe\u{301}"];
    for word in spellings {
        assert_eq!(Folder::with_grammar(format!("S -> '{word}'")).verdicts("g.cfg", spellings), [true, true]);
    }
}
