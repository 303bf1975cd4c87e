//! What each part of the format means, and which match is the best. hassil gives the same answers.

use lcfst::pipeline::{Config, Details, ListValue, Reason, Source, Verdict};

use super::{file_of, meaning, means, recognizer};
use crate::support::command::project;

const YES: &str = "I {}";

#[test]
fn pieces_join_within_words_and_parts_come_in_any_order() {
    let file = file_of(&["[re]lock (the door[s];now) \\(ok\\)"], "");
    let rejected = ["re lock the door now (ok)", "lock the door (ok)", "lock now the door s (ok)"].map(|it| (it, "-"));
    means(&file, &[("relock the doors now (ok)", YES), ("lock now the door (ok)", YES)]);
    means(&file, &rejected);
}

#[test]
fn case_punctuation_and_accents_are_read_as_people_type_them() {
    let file = file_of(&["it's (café|ışık|a.c.|living room)"], "");
    for line in
        ["¿It’s, CAFÉ?!", "it's cafe\u{301}", "IT'S IŞIK.", "it's A.C.", "it's living-room", " it's\tliving_room "]
    {
        means(&file, &[(line, YES)]);
    }
    means(&file, &[("it's cafe", "-"), ("its café", "-"), ("it's \"café\"", "-")]);
}

#[test]
fn skip_words_stand_anywhere_but_a_template_or_a_last_wildcard_may_keep_them() {
    let file =
        file_of(&["stop it", "i want tea", "say {w}"], "skip_words: [please, i want]\nlists: {w: {wildcard: true}}");
    means(&file, &[("Please stop, please, it please", YES), ("I want tea", YES), ("stop pleaseit", "-")]);
    means(&file, &[("please say Yes please", r#"I {"w":"Yes please"}"#)]);
}

#[test]
fn values_keep_their_types() {
    let lists =
        "lists: {v: {values: [Mr. X, '(p|q)', {in: on, out: on}, {in: a, out: '1'}, {in: b, out: [1.5, 010]}]}}";
    let expected = [("mr x", "\"Mr. X\""), ("Q", "\"Q\""), ("on", "true"), ("a", "\"1\""), ("b", "[1.5,8]")];
    for (line, value) in expected {
        means(&file_of(&["{v}"], lists), &[(line, &format!("I {{\"v\":{value}}}"))]);
    }
}

#[test]
fn ranges_have_steps_fractions_and_multipliers() {
    let lists = "lists:
  t: {range: {from: -2, to: 2, fractions: halves}}
  m: {range: {from: 1, to: 3, multiplier: -10, digits: false}}";
    let file = file_of(&["t {t}", "m {m}", "s {0..30,10:s}%"], lists);
    means(
        &file,
        &[("t -1,5", r#"I {"t":-1.5}"#), ("t two point five", r#"I {"t":2.5}"#), ("t 1.2", "-"), ("t 3", "-")],
    );
    means(&file, &[("m two", r#"I {"m":-20}"#), ("m 2", "-"), ("s 20 %", r#"I {"s":20}"#), ("s 25%", "-")]);
    means(&file, &[("s 99999999999999999999999%", "-")]);
}

#[test]
fn unspaced_scripts_ignore_spaces_only_if_asked_and_only_among_themselves() {
    let lists = "lists: {w: {wildcard: true}}";
    let asked = file_of(&["播放{w}的歌"], &format!("settings: {{ignore_whitespace: true}}\n{lists}"));
    means(&asked, &[("播 放Led Zeppelin的 歌。", r#"I {"w":"Led Zeppelin"}"#)]);
    means(&file_of(&["播放{w}的歌"], lists), &[("播 放x的歌", "-"), ("播放x的歌", r#"I {"w":"x"}"#)]);
}

#[test]
fn each_step_of_the_ranking_beats_the_later_ones() {
    let lists = "lists: {name: {values: [a, a b]}, x: {values: [b, a b c]}, w: {wildcard: true}}";
    let best = |first: &str, second: &str| {
        let file = format!("language: en\nintents:\n  A: {{data: [{first}]}}\n  B: {{data: [{second}]}}\n{lists}");
        recognizer(&file).answer("go a b c").unwrap().intent.unwrap()
    };
    let block = |sentence: &str| format!("{{sentences: ['{sentence}']}}");
    assert_eq!(best(&block("go {name} c"), "{sentences: ['go {w}'], metadata: {hass_custom_sentence: true}}"), "B");
    for (worse, better) in [
        ("go a b c", "go {name} {w}"),
        ("go {name} b c", "{w} {name} c"),
        ("go a b {w}", "go {x}"),
        ("go {x}", "go a {x} c"),
        ("go a {w}", "go a {x} {w}"),
    ] {
        assert_eq!(best(&block(worse), &block(better)), "B", "{better}");
    }
    assert_eq!(best(&block("go a b c"), &block("go a b c")), "A");
}

#[test]
fn a_block_has_its_own_rules_lists_slots_and_keywords() {
    let file = "language: en
expansion_rules: {go: '<verb> {where}', verb: walk}
lists: {where: {values: [home, {in: 'to {1..3:floor}', out: up}]}}
intents:
  A: {data: [{sentences: ['<go> [{1..2:speed}] [now]'], slots: {speed: slow}, required_keywords: [NOW, home]}]}
  B: {data: [{sentences: ['<go>'], expansion_rules: {verb: run}, lists: {where: {values: [out]}}, response: ran}]}";
    means(file, &[("walk home", r#"A {"speed":"slow","where":"home"}"#), ("walk to 2", "-"), ("walk out", "-")]);
    means(
        file,
        &[("walk to 3 two now", r#"A {"floor":3,"speed":2,"where":"up"}"#), ("run out", r#"B {"where":"out"}"#)],
    );
    assert_eq!(recognizer(file).answer("run out").unwrap().response.unwrap(), "ran");
}

#[test]
fn the_context_comes_from_values_and_from_the_caller() {
    let file = "language: en
lists: {name: {values: [{in: lamp, context: {domain: light}}, {in: door, context: {domain: lock}}, thing]}}
intents:
  A: {data: [{sentences: ['dim {name}'], requires_context: {domain: [light, fan], area: {slot: room}}}]}
  B: {data: [{sentences: ['tap {name}'], excludes_context: {domain: lock, floor: 2}}]}";
    let (nowhere, dimmed) = (recognizer(file), r#"A {"name":"lamp","room":"Hall"}"#);
    let hall = nowhere.with_context([("area", "Hall")]);
    assert_eq!(["dim lamp", "dim door", "dim thing"].map(|it| meaning(&hall, it)), [dimmed, "-", "-"]);
    assert!(nowhere.with_context([("area", "Hall"), ("domain", "fan")]).accepts("dim thing").unwrap());
    assert_eq!(nowhere.answer("dim lamp").unwrap().rejection.unwrap().reason, Reason::Context);
    assert_eq!(["tap thing", "tap door"].map(|it| nowhere.accepts(it).unwrap()), [true, false]);
    for floor in [serde_json::json!(2), serde_json::json!("2")] {
        assert!(!nowhere.with_context([("floor", floor)]).accepts("tap thing").unwrap());
    }
    let anywhere = Source::from_text(file).unwrap().filter().unwrap();
    assert_eq!(["dim lamp", "dim thing", "dim door"].map(|it| anywhere.accepts(it).unwrap()), [true, true, false]);
}

#[test]
fn spans_point_into_the_line_as_it_was_given() {
    let config = Config::default().list("name", [ListValue::new("Café Lamp").out(7).context("domain", "light")]);
    let details = Details::default().intent(true).spans(true).tags(true);
    let home = config.open(project("grammars/home")).unwrap().recognizer_with(details).unwrap();
    let answer = home.answer("Please,  dim the CAFE\u{301}  lamp, please, to fifty percent!").unwrap();
    let spans = Vec::from_iter(answer.spans.iter().flatten().map(|it| (&*it.tag, it.start, it.end, &*it.text)));
    assert_eq!(spans, [("name", 17, 28, "CAFE\u{301}  lamp"), ("brightness", 41, 46, "fifty")]);
    assert_eq!(answer.tags.unwrap(), ["name", "brightness"]);
    assert_eq!(answer.slots.unwrap()["name"], 7);
}

#[test]
fn a_rejection_says_how_far_the_line_got() {
    let home = Source::open(project("grammars/home")).unwrap().recognizer().unwrap();
    assert_eq!(home.check("please lock the moon now").unwrap(), Verdict::UnexpectedWord(3));
    assert_eq!(home.check("lock the").unwrap(), Verdict::Incomplete(2));
    assert_eq!(home.check("").unwrap(), Verdict::Incomplete(0));
}
