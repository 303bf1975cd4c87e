//! What a decoded sentence comes with: weights, garbage, lists, tags, intents and a confidence.

use lcfst::pipeline::{Config, DecoderOptions, Details};
use serde_json::json;

use super::{LETTERS, frames, hearing, npy, spoken, with_tokens};
use crate::support::command::{Folder, project};
use crate::support::outside::hassil;

#[test]
fn weights_decide_what_the_sound_leaves_open() {
    let folder = hearing(Folder::with_jsgf("public <s> = /1/ bat | /3/ cat | /100/ dog;"), &[]);
    folder.write("0.npy", npy(&spoken("xat"), LETTERS.len()));
    assert_eq!(folder.run("decode g.jsgf 0.npy --tokens t.txt --nbest 2").done(), "cat\t0.npy\nbat\t0.npy\n");
    let answer = folder.run("decode g.jsgf 0.npy --tokens t.txt --json").json().remove(0);
    assert!((answer["cost"].as_f64().unwrap() - (104.0f64 / 3.0).ln()).abs() < 1e-6);
    assert!((answer["confidence"].as_f64().unwrap() - (-10.0f64 / 3.0).exp()).abs() < 1e-6);
}

#[test]
fn garbage_is_spelt_as_it_was_heard_and_lists_have_their_tags() {
    let folder = Folder::with_jsgf("public <s> = <GARBAGE> call <name> {who} <GARBAGE>;");
    let folder = hearing(folder, &["umm hello call sandy lee okay", "call kim"]);
    folder.write("names.txt", "kim\nsandy lee\n");
    let answers = folder
        .run("decode g.jsgf 0.npy 1.npy --tokens t.txt --slot name=names.txt --spans --capture name --json")
        .json();
    assert_eq!([&answers[0]["sentence"], &answers[1]["sentence"]], ["umm hello call sandy lee okay", "call kim"]);
    assert_eq!(answers[0]["spans"], json!([{"tag": "who", "start": 15, "end": 24, "text": "sandy lee"}]));
    assert_eq!((&answers[1]["captures"][0]["text"], &answers[0]["confidence"]), (&json!("kim"), &json!(1.0)));
    let line = folder.run("decode g.jsgf 1.npy --tokens t.txt --slot name=names.txt --tags").done();
    assert_eq!(line, "call kim\t1.npy\t[\"who\"]\n");
}

#[test]
fn garbage_has_each_letter_that_the_model_leans_to_and_takes_none_from_a_word() {
    let read = |tokens| {
        with_tokens(Config::default(), tokens).read("S -> 'put' '<GARBAGE>' 'on'", "g.cfg").unwrap().decoder().unwrap()
    };
    let (decoder, mut scores) = (read(&["<blk>", "▁put", "▁on", "▁o", "a", "t"]), frames([1, 3, 4, 5, 2], 6));
    scores[2 * 6] = 9.5;
    assert_eq!(decoder.decode(&scores, 6).unwrap().best.sentence, "put oat on");
    assert!(decoder.decode(&frames([1, 1, 2, 2], 6), 6).unwrap().best.confidence < 0.2);
}

#[test]
fn other_speech_gets_a_sentence_unless_a_confidence_is_asked_for() {
    let folder = hearing(
        Folder::with_grammar("S -> 'lights' 'on' | 'stop'"),
        &["lights an", "what a lovely garden this is", "a"],
    );
    let decode = |flags| folder.run(&format!("decode g.cfg 0.npy 1.npy 2.npy --tokens t.txt {flags}"));
    let answers = decode("--json").json();
    assert!(answers[1]["accepted"] == true && answers[1]["confidence"].as_f64().unwrap() < 0.01);
    assert_eq!(
        answers[2],
        json!({"file": "2.npy", "accepted": false, "sentence": "", "confidence": 0.0, "words": [], "reason": "no sentence"})
    );
    assert_eq!(decode("--min-confidence 0.2").done(), "lights on\t0.npy\n\t1.npy\n\t2.npy\n");
    let refused = decode("--min-confidence 0.2 --json").json().remove(1);
    assert_eq!(
        [&refused["sentence"], &refused["reason"], &refused["rejected"]],
        [&json!(""), &json!("low confidence"), &answers[1]["sentence"]]
    );
}

#[test]
fn templates_give_intents_with_skip_words_wildcards_and_context() {
    let texts = ["could you dim the reading lamp to forty percent please", "add oat milk to the list", "lights on"];
    let folder = hearing(Folder::new(), &texts);
    folder.run(&format!("compile {} -o home.lcf", project("grammars/home"))).done();
    let decode =
        |flags| folder.run(&format!("decode home.lcf 0.npy 1.npy 2.npy --tokens t.txt --intent --json {flags}")).json();
    let answers = decode("--context area=Hall");
    assert_eq!(Vec::from_iter(answers.iter().map(|it| it["sentence"].as_str().unwrap())), texts);
    assert_eq!(answers[0]["slots"], json!({"brightness": 40, "name": "light.reading"}));
    assert_eq!(
        [&answers[1]["intent"], &answers[1]["slots"]["item"], &answers[2]["slots"]["area"]],
        ["AddToList", "oat milk", "Hall"]
    );
    assert_eq!(decode("")[2]["reason"], "context");
}

/// The intent of a text, which is heard letter by letter and without its spaces.
fn intents_heard(templates: &str, name: &str, texts: &[String]) -> Vec<Option<String>> {
    let letters =
        std::collections::BTreeSet::from_iter(texts.concat().chars().filter(|&it| it != ' ').map(String::from));
    let tokens = Vec::from_iter(["<blk>"].into_iter().chain(letters.iter().map(String::as_str)));
    let source = with_tokens(Config::default(), &tokens).read(templates, name).unwrap();
    let decoder = source.decoder_with(&DecoderOptions::default().details(Details::default().intent(true))).unwrap();
    let decoder = decoder.with_context([("area", "here")]);
    let intent = |text: &String| {
        let said = text.chars().filter_map(|letter| tokens.iter().position(|it| *it == letter.to_string()));
        decoder.decode(&frames(said.flat_map(|token| [token, 0]), tokens.len()), tokens.len()).unwrap().best.intent
    };
    texts.iter().map(intent).collect()
}

#[test]
fn words_are_joined_as_a_template_without_spaces_needs_them() {
    let templates = "language: th\nlists: { room: { values: [ครัว, สวน] } }\n\
        intents: { On: { data: [{ sentences: ['(เปิด|ปิด)ไฟ (ใน|ที่){room} (ด้วย|นะ)'] }] } }";
    assert_eq!(intents_heard(templates, "th.yaml", &["เปิดไฟในครัวด้วย".to_owned()]), [Some("On".to_owned())]);
}

#[test]
fn each_thai_and_japanese_sentence_of_home_assistant_is_heard_with_an_intent() {
    let (Some(files), folder) = (hassil(&["languages"], ""), Folder::new()) else { return };
    for file in files.lines().filter(|file| file.ends_with("/th.json") || file.ends_with("/ja.json")) {
        hassil(&["fill", file, folder.path("t.json").to_str().unwrap()], "").unwrap();
        let generated = folder.run("generate t.json -n 400 --seed 1").done();
        let is_spoken = |text: &&str| text.chars().all(|it| it == ' ' || (!it.is_ascii() && it != '°' && it != '％'));
        let texts = Vec::from_iter(generated.lines().filter(is_spoken).map(str::to_owned));
        let intents = intents_heard(&String::from_utf8(folder.read("t.json")).unwrap(), "t.json", &texts);
        let missed = Vec::from_iter(texts.iter().zip(intents).filter(|(_, intent)| intent.is_none()));
        assert!(texts.len() > 30 && missed.is_empty(), "{file}: {} of {}: {missed:?}", missed.len(), texts.len());
    }
}
