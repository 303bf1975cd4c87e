//! `apply --max-edits`.

use lcfst::pipeline::Source;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::config_of;
use crate::reference::edits::distance;
use crate::reference::toy::any_grammar;
use crate::support::command::{Folder, project};
use crate::support::properties::{config, options};

const WORDS: [&str; 3] = ["on", "one", "töne"];
const GIVEN: [&str; 6] = ["on", "one", "töne", "o", "tone", "stones"];

/// Every row of [`WORDS`] of up to this length.
fn rows(longest: usize) -> Vec<Vec<&'static str>> {
    let longer = |rows: &Vec<Vec<&'static str>>| {
        Some(rows.iter().flat_map(|row| WORDS.map(|word| [row, &[word][..]].concat())).collect())
    };
    std::iter::successors(Some(vec![vec![]]), longer).take(longest + 1).flatten().collect()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_nearest_sentence_is_that_of_all_sentences(
        toy in any_grammar(),
        options in options(),
        lines in vec(vec(select(&GIVEN[..]), 0..=4), 4),
        max_edits in 0..=3usize,
        typed: bool,
    ) {
        let source = Source::from_grammar(toy.grammar_over(WORDS), &config_of(&options).typed(typed)).unwrap();
        let exact = source.recognizer().unwrap();
        let tolerant = exact.with_max_edits(max_edits as u32).unwrap();
        let cost = |row: &[&str]| exact.answer(&row.join(" ")).unwrap().cost;
        let sentences = Vec::from_iter(rows(4 + max_edits).into_iter().filter_map(|row| Some((cost(&row)?, row))));
        // An accent counts as a letter of its own.
        let decomposed = |row: &[&str]| Vec::from_iter(row.iter().map(|word| word.replace('ö', "o\u{308}")));
        let apart = |a: &[&str], b: &[&str]| {
            let (a, b) = (decomposed(a), decomposed(b));
            distance(&Vec::from_iter(a.iter().map(String::as_str)), &Vec::from_iter(b.iter().map(String::as_str)))
        };
        for line in lines {
            let near = sentences.iter().map(|(cost, row)| (apart(&line, row), *cost)).filter(|it| it.0.0 <= max_edits);
            let best = near.min_by(|a, b| a.partial_cmp(b).unwrap());
            let text = if typed { format!("“{}”!", line.join(", ").to_uppercase()) } else { line.join(" ") };
            let answer = tolerant.answer(&text).unwrap();
            prop_assert_eq!((answer.accepted, tolerant.accepts(&text).unwrap()), (best.is_some(), best.is_some()), "{}", text);
            if let Some((least, least_cost)) = best {
                let corrected = Vec::from_iter(answer.corrected.as_ref().unwrap().split_whitespace());
                prop_assert_eq!((apart(&line, &corrected), answer.edits), (least, Some(least.0 as u32)), "{:?}", answer);
                prop_assert!((answer.cost.unwrap() - least_cost).abs() < 1e-5, "{answer:?} against {least_cost}");
            }
        }
    }
}

fn answer(folder: &Folder, args: &str, line: &str) -> Value {
    folder.feed(&format!("apply {args} --json"), format!("{line}\n")).json().remove(0)
}

#[test]
fn the_meaning_is_the_corrected_sentences_and_the_offsets_are_the_lines() {
    let folder = Folder::with_jsgf("public <s> = fly to <city> {to} now {when}; <city> = new york | são paulo;");
    let spans = |args: &str, line: &str| {
        let answer = answer(&folder, &format!("g.jsgf --spans --max-edits 2 {args}"), line);
        let places = answer["spans"].as_array().unwrap().iter().map(|it| json!([it["start"], it["end"], it["text"]]));
        json!([answer["edits"], answer["corrected"], Vec::from_iter(places)])
    };
    assert_eq!(
        spans("", "fly to new york now"),
        json!([0, "fly to new york now", [[7, 15, "new york"], [16, 19, "now"]]])
    );
    assert_eq!(spans("", "fly to er york"), json!([2, "fly to new york now", [[7, 14, "er york"], [14, 14, ""]]]));
    assert_eq!(spans("", "fly to paulo  now"), json!([1, "fly to são paulo now", [[7, 12, "paulo"], [14, 17, "now"]]]));
    assert_eq!(
        spans("--typed", "Fly to “São Palo”, NOW!"),
        json!([1, "fly to são paulo now", [[8, 16, "São Palo"], [19, 22, "NOW"]]])
    );
    assert_eq!(
        spans("--typed", "Fly to New York now."),
        json!([0, "fly to new york now", [[7, 15, "New York"], [16, 19, "now"]]])
    );
    assert_eq!(
        spans("--unspaced", "flytonewyrknow"),
        json!([1, "fly to new york now", [[5, 11, "newyrk"], [11, 14, "now"]]])
    );

    let lines = folder.feed("apply g.jsgf --tags --max-edits 1", "fly to new york\nfly\n").done();
    assert_eq!(lines, "accept\tfly to new york\t[\"to\",\"when\"]\t1\tfly to new york now\nreject\tfly\n");
    assert_eq!(answer(&folder, "g.jsgf --max-edits 1", "fly"), answer(&folder, "g.jsgf", "fly"));
}

#[test]
fn of_two_words_that_are_as_near_the_one_that_shares_more_letters_wins() {
    for grammar in ["S -> 'turn' 'on' | 'turn' 'off'", "S -> 'turn' 'off' | 'turn' 'on'"] {
        assert_eq!(answer(&Folder::with_grammar(grammar), "g.cfg --max-edits 1", "turn of")["corrected"], "turn off");
    }
}

#[test]
fn garbage_takes_any_word_for_no_edit() {
    let folder = Folder::with_jsgf("public <s> = note <GARBAGE> done;");
    let answer = answer(&folder, "g.jsgf --max-edits 1", "note buy note paper dome");
    assert_eq!([&answer["edits"], &answer["corrected"]], [&json!(1), &json!("note buy note paper done")]);
}

#[test]
fn a_long_list_gives_the_nearest_name_however_far_it_is() {
    let (folder, mut random) = (Folder::with_grammar("S -> 'call' Name"), fastrand::Rng::with_seed(1));
    let mut word = |letters: std::ops::Range<usize>| {
        String::from_iter(
            (0..random.usize(letters)).map(|_| random.choice(['a', 'e', 'k', 'n', 's', 'ж', '灯']).unwrap()),
        )
    };
    let names = Vec::from_iter((0..8000).map(|_| word(5..10)));
    let heard = Vec::from_iter((0..60).map(|_| word(3..13)));
    folder.write("names.txt", names.join("\n"));
    let lines = String::from_iter(heard.iter().map(|name| format!("call {name}\n")));
    for (answer, heard) in
        folder.feed("apply g.cfg --slot Name=names.txt --max-edits 1 --json", lines).json().iter().zip(&heard)
    {
        let found = answer["corrected"].as_str().unwrap().strip_prefix("call ").unwrap();
        assert_eq!(
            Some(distance(&[heard], &[found])),
            names.iter().map(|name| distance(&[heard], &[name])).min(),
            "{answer}"
        );
    }
}

#[test]
fn templates_are_corrected_but_not_for_a_missing_context() {
    let (folder, args) = (Folder::new(), format!("{} --intent --spans --max-edits 1", project("grammars/home")));
    let found = answer(&folder, &args, "Could you lock the frond door, please?");
    assert_eq!(
        [&found["corrected"], &found["intent"], &found["slots"]["name"]],
        ["lock the front door", "Lock", "lock.front"]
    );
    assert_eq!((&found["edits"], &found["spans"][0]["text"]), (&json!(1), &json!("frond door")));
    assert_eq!(answer(&folder, &args, "lights on")["reason"], "context");
}

#[test]
fn a_huge_number_of_edits_or_a_long_line_ends_soon() {
    let folder = Folder::with_grammar("S -> 'a' S | 'b' 'c'");
    assert_eq!(answer(&folder, "g.cfg --max-edits 4000000000", "aa bb cc")["corrected"], "a b c");
    assert_eq!(answer(&folder, "g.cfg --max-edits 1", &format!("{}b", "a ".repeat(20_000)))["edits"], 1);
    folder.feed("apply g.cfg --max-edits 4000000000", "x ".repeat(20_000)).says(3, "raises the limit");
}
