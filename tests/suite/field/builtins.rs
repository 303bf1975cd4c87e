//! VoiceXML's builtin grammars and dictation, against calendars, clocks and a speller of numbers.

use super::{has_just, reads_with_warning};
use crate::speech::{abnf, rule};
use crate::support::command::Folder;

fn builtin(uri: &str) -> Folder {
    let (folder, mode) = (Folder::new(), if uri.starts_with("dtmf") { "mode dtmf;" } else { "" });
    folder.write("g", abnf(&format!("{mode} public $s = $<builtin:{uri}>;")));
    folder
}

#[track_caller]
fn agrees(uri: &str, cases: impl Iterator<Item = (String, bool)>) {
    let (sentences, expected): (Vec<_>, Vec<_>) = cases.unzip();
    let verdicts = builtin(uri).verdicts("g --strict", &sentences);
    assert!(expected.contains(&true));
    assert_eq!(
        sentences.iter().zip(verdicts.iter().zip(&expected)).find(|(_, (ours, right))| ours != right),
        None,
        "{uri}"
    );
}

fn keys(digits: String) -> String {
    Vec::from_iter(digits.chars().map(String::from)).join(" ")
}

fn spelt(number: u64) -> String {
    let nth = |words: &str, n: u64| words.split(' ').nth(n as usize).unwrap().to_owned();
    let scales = [(1_000_000_000, " billion"), (1_000_000, " million"), (1000, " thousand"), (100, " hundred")];
    let (head, rest) = match scales.into_iter().find(|&(scale, _)| number >= scale) {
        Some((scale, name)) => (spelt(number / scale) + name, number % scale),
        None if number >= 20 => {
            (nth("twenty thirty forty fifty sixty seventy eighty ninety", number / 10 - 2), number % 10)
        }
        None if number >= 10 => {
            (nth("ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen", number - 10), 0)
        }
        None => (nth("zero one two three four five six seven eight nine", number), 0),
    };
    if rest == 0 { head } else { format!("{head} {}", spelt(rest)) }
}

const MONTHS: &str = "january february march april may june july august september october november december";
const DAYS: [u64; 12] = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

#[test]
fn dates_are_those_of_a_leap_year() {
    let exists = |month: usize, day| DAYS.get(month.wrapping_sub(1)).is_some_and(|&last| (1..=last).contains(&day));
    let pairs = || (0..=13).flat_map(|month| (0..=33).map(move |day| (month, day)));
    agrees("dtmf/date", pairs().map(|(month, day)| (keys(format!("1998{month:02}{day:02}")), exists(month, day))));
    let name = |month: usize| MONTHS.split(' ').nth(month.wrapping_sub(1)).unwrap_or("smarch");
    agrees("grammar/date", pairs().map(|(month, day)| (format!("{} {}", name(month), spelt(day)), exists(month, day))));
    let dates =
        ["the twenty first of may", "monday july fourth nineteen oh six", "march two thousand and one", "tomorrow"];
    has_just(&builtin("grammar/date"), "g", &dates, &["the thirtieth of february", "june thirty first", "may"]);
}

#[test]
fn times_are_those_of_a_clock() {
    let pairs = || (0..=25).flat_map(|hour| (10..=61).map(move |minute| (hour, minute, hour < 24 && minute < 60)));
    agrees("dtmf/time", pairs().map(|(hour, minute, exists)| (keys(format!("{hour:02}{minute}")), exists)));
    agrees(
        "grammar/time",
        pairs().map(|(hour, minute, exists)| (format!("{} {}", spelt(hour), spelt(minute)), exists)),
    );
    let times = ["noon", "half past two", "a quarter to nine pm", "seven o'clock in the evening", "nine oh five"];
    has_just(&builtin("grammar/time"), "g", &times, &["half to two", "thirteen pm", "past two"]);
}

#[test]
fn numbers_and_amounts_are_spelt_as_in_english() {
    let mut random = fastrand::Rng::with_seed(16);
    let numbers = Vec::from_iter((0..1200).chain((0..500).map(|n| random.u64(..10u64.pow(4 + n % 9)))).map(spelt));
    agrees("grammar/number", numbers.iter().flat_map(|it| [(it.clone(), true), (format!("{it} zero"), false)]));
    agrees("grammar/currency", numbers.iter().flat_map(|it| [(format!("{it} dollars"), true), (it.clone(), false)]));
    let numbers = ["minus three point one four", "a hundred and five", "twelve hundred", "point five"];
    has_just(&builtin("number"), "g", &numbers, &["thousand", "one thousand million", "three point"]);
    has_just(
        &builtin("grammar/currency"),
        "g",
        &["a dollar fifty", "two euros and five cents", "ten pence"],
        &["cents"],
    );
    has_just(&builtin("dtmf/number"), "g", &["4 2", "3 * 1 4 1"], &["*", "1 * 2 * 3", "1 #"]);
    has_just(&builtin("dtmf/currency"), "g", &["4 2", "3 * 1 4"], &["3 * 1 4 1"]);
    has_just(&builtin("dtmf/phone"), "g", &["5 5 5 0 1 0 0", "5 5 5 * 1"], &["5", "5 5 5 *"]);
    has_just(
        &builtin("grammar/phone"),
        "g",
        &["one eight hundred double five oh extension two"],
        &["one", "ten ten ten"],
    );
}

#[test]
fn parameters_choose_lengths_and_keys() {
    for (query, lengths) in
        [("", 1..=6), ("?length=3", 3..=3), ("?minlength=2;maxlength=4", 2..=4), ("?minlength=5", 5..=6)]
    {
        for (mode, digit) in [("dtmf", "7 "), ("grammar", "oh ")] {
            agrees(&format!("{mode}/digits{query}"), (0..=6).map(|n| (digit.repeat(n), lengths.contains(&n))));
        }
    }
    has_just(&builtin("dtmf/boolean"), "g", &["1", "2"], &["3", "yes"]);
    has_just(&builtin("dtmf/boolean?y=7;n=*9"), "g", &["7", "* 9"], &["1", "2"]);
    has_just(&builtin("grammar/boolean?y=7"), "g --strict", &["yes", "no"], &["7"]);
    for (uri, status, message) in [
        ("digits?length=two", 2, "g:3:14: in builtin:digits?length=two, length is a whole number"),
        ("digits?length=2;minlength=3", 2, "the lengths allow no digits"),
        ("dtmf/boolean?y=2", 2, "yes and no are both"),
        ("dtmf/boolean?y=x", 2, "'x' is no DTMF key"),
        ("digits?length=4000000000", 3, "--max-repeat"),
        ("grammar/date?language=fr", 2, "in English only"),
        ("grammar/zipcode", 2, "lcfst has no grammar for builtin:grammar/zipcode"),
    ] {
        builtin(uri).run("info g").says(status, message);
    }
}

#[test]
fn a_builtin_follows_its_grammar_and_yields_to_a_list() {
    let folder = Folder::new();
    folder.write("g", "#ABNF 1.0;\nlanguage de; public $s = $<builtin:boolean>;");
    folder.run("info g").says(2, "not in de; --slot 'builtin:boolean=FILE'");
    folder.write("x.txt", "ja\nnein");
    has_just(&folder, "g --slot builtin:boolean=x.txt", &["ja"], &["yes"]);
    reads_with_warning(&rule("<ruleref uri='builtin:dtmf/boolean'/>"), "another mode", &["1"], &["yes"]);

    let folder = builtin("grammar/number");
    assert_eq!(folder.feed("parse g", "forty two").done(), "(s (builtin:number forty two))\tforty two\n");
    assert_eq!(folder.run("info g --json").json()[0]["useless_rules"], 0);
}

#[test]
fn dictation_is_at_least_one_word_in_every_copy() {
    let folder = Folder::new();
    folder.write(
        "g",
        abnf("public $s = /2/ note $<grammar:dictation> | /1/ spell $<grammar:dictation#spelling> $GARBAGE;"),
    );
    let (sentences, others) =
        (["note x", "note note it down", "spell a b", "spell a bc"], ["note", "spell", "spell bc"]);
    has_just(&folder, "g --strict", &sentences, &others);
    for name in ["o.grxml", "o.abnf", "o.jsgf", "o.pcfg"] {
        folder.run(&format!("transform g --steps remove-left-recursion,shrink -o {name}")).done();
        has_just(&folder, name, &sentences, &others);
    }
}
