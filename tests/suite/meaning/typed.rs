//! Text as people type it.

use lcfst::pipeline::{Config, Details};
use proptest::prelude::*;

use super::{answer, pieces, source};
use crate::reference::language::Language;
use crate::reference::toy::any_grammar;
use crate::support::command::Folder;
use crate::support::properties::config;

/// Checks that every command gives each line its verdict, also once the scanner has met all its tokens.
#[track_caller]
fn check(grammar: &str, cases: &[(&str, bool)]) {
    let folder = Folder::with_grammar(grammar);
    for machine in ["m.lcf", "m.fst"] {
        folder.run(&format!("compile g.cfg -o {machine}")).done();
    }
    let verdicts = folder.verdicts("g.cfg --typed", cases.iter().map(|case| case.0));
    assert_eq!(Vec::from_iter(cases.iter().map(|case| case.0).zip(verdicts)), cases);
    let text = String::from_iter(cases.iter().map(|case| format!("{}\n", case.0)));
    let good = String::from_iter(cases.iter().filter(|case| case.1).map(|case| format!("{}\n", case.0)));
    for args in ["g.cfg", "g.cfg --exact", "m.lcf", "m.fst", "m.lcf --cache 20K"] {
        assert!(folder.feed(&format!("filter {args} --typed"), text.repeat(500)).done() == good.repeat(500), "{args}");
    }
    for (args, key) in [("apply m.lcf", "accepted"), ("parse g.cfg", "parsed"), ("next m.lcf", "complete")] {
        let answers = folder.feed(&format!("{args} --typed --json"), &text).json();
        assert!(answers.iter().map(|it| it[key] == true).eq(cases.iter().map(|case| case.1)), "{args}");
    }
    folder.write("corpus", &text);
    folder.run("info g.cfg --typed").says(2, "--corpus");
    for (source, key) in [("g.cfg", "corpus_grammatical"), ("m.lcf", "corpus_accepted")] {
        assert_eq!(
            folder.run(&format!("info {source} --typed --corpus corpus --json")).json()[0][key],
            good.lines().count()
        );
    }
}

#[test]
fn case_and_punctuation_around_words_are_ignored() {
    check(
        "S -> 'lights' 'on' 'please' | 'Straße' | 'οδός' | 'istanbul' | 'café' | 'ВКЛЮЧИТЬ' 'свет'",
        &[
            ("Lights on, please!", true),
            ("¿“LIGHTS” (on)… — please ?!", true),
            ("lights on,please", true),
            ("STRASSE.", true),
            ("ΟΔΌΣ", true),
            ("İstanbul", true),
            ("CAFE\u{301}!", true),
            ("«Включить свет»", true),
            ("cafe", false),
            ("lights on", false),
            ("lights on+ please", false),
            ("lights-on please", false),
            ("li.ghts on please", false),
            ("lights on please, thanks", false),
            ("...", false),
        ],
    );
}

#[test]
fn punctuation_that_the_grammar_has_counts() {
    check(
        r#"S -> 'st.' "john's" | 'main' 'st' | 'l’eau' | 'hi' ',' 'you' | '(' 'x' ')' | 'c++' | 'e-mail' | '5' | '1' '5'"#,
        &[
            ("St. John’s.", true),
            ("'st., john's'", true),
            ("Main St.", true),
            ("L'eau", true),
            ("Hi, you", true),
            ("hi , you", true),
            ("(X)", true),
            ("C++?", true),
            ("E-Mail", true),
            ("5.", true),
            ("st john's", false),
            ("st. johns", false),
            ("hi you", false),
            ("( ( x )", false),
            ("email", false),
            ("-5", false),
            (".5", false),
            ("1,5", false),
            ("E‑mail", true),
            ("５！", true),
            ("－5", false),
            ("1．5", false),
            ("1–5", false),
        ],
    );
}

#[test]
fn words_that_differ_in_case_stay_apart_where_the_text_says_so() {
    check("S -> 'tell' 'us' | 'the' 'US' 'army'", &[("Tell US", true), ("the us army", true), ("tell us army", false)]);
    let folder = Folder::with_jsgf("public <s> = call (us {we} | US {country});");
    for (line, tag) in [("Call us!", "we"), ("Call US!", "country")] {
        assert_eq!(folder.tags("g.jsgf --typed", line), [tag]);
    }
    assert_eq!(folder.feed("parse g.jsgf --typed", "CALL US?\n").done(), "(s call US)\tCALL US?\n");
}

#[test]
fn offsets_point_into_the_text_as_it_was_given() {
    let folder = Folder::with_jsgf("public <s> = (İzmir to zürich) {trip} [say <GARBAGE> {text}];");
    let found = answer(&folder, "g.jsgf --typed --spans", " “İZMİR,  to Zu\u{308}rich”; say: Hello, wide World!");
    assert_eq!(pieces(&found, "spans"), ["trip=İZMİR,  to Zu\u{308}rich", "text=Hello, wide World"]);
    let found = answer(&folder, "g.jsgf --typed", "Izmir - to (Bern).");
    assert_eq!((&found["failed_at"], &found["word"]), (&3.into(), &"Bern".into()));
    let latin1 = &folder.feed("apply g.jsgf --typed --spans --json", b"\x93Izmir to Z\xDCRICH\x94\n").json()[0];
    assert_eq!(pieces(latin1, "spans"), ["trip=Izmir to ZÜRICH"]);
}

#[test]
fn very_long_tokens_are_no_trouble() {
    let folder = Folder::with_grammar("S -> 'a' | 'a' '!' '<GARBAGE>'");
    let lines = ["!".repeat(100_000) + "a", format!("a{}", "\u{301}".repeat(100_000)), "a,".repeat(50_000)];
    assert_eq!(folder.verdicts("g.cfg --typed", lines), [true, false, false]);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_typed_line_has_the_answer_of_its_words(toy in any_grammar(), seed: u64) {
        let [plain, typed] = [false, true].map(|it| source(&toy.grammar(), &Config::default().typed(it)));
        let [plain, typed] = [plain, typed].map(|it| it.recognizer_with(Details::default()).unwrap());
        let (mut random, mut text, mut verdicts) = (fastrand::Rng::with_seed(seed), String::new(), Vec::new());
        Language::from_fn(5, |sentence| {
            let mut line = String::new();
            for word in sentence.split_whitespace() {
                let word = if random.bool() { word.to_uppercase() } else { word.to_owned() };
                line += &[random.choice(["", "", "(", "“"]).unwrap(), &word, random.choice([" ", " ", ", ", ";", "?! ", " – "]).unwrap()].concat();
            }
            let (expected, found) = (plain.answer(sentence).unwrap(), typed.answer(&line).unwrap());
            assert_eq!((found.cost, found.rejection.map(|it| it.failed_at)), (expected.cost, expected.rejection.map(|it| it.failed_at)), "{line}");
            text += &(line + "\n");
            verdicts.push(plain.check(sentence).unwrap());
            0.0
        });
        let mut found = Vec::new();
        typed.check_lines(text.as_bytes(), |_, verdict| found.push(verdict)).unwrap();
        prop_assert_eq!(found, verdicts);
    }
}
