//! Real templates, judged by hassil.

use std::fs;

use lcfst::pipeline::{MachineFormat, MachineKind, Source};

use crate::support::command::{Folder, project};
use crate::support::intents::disagreements;
use crate::support::outside::{corpus, hassil};

#[test]
fn each_published_case_gets_hassils_answer_from_an_lcf() {
    let Some(folder) = corpus("intents") else { return };
    for name in ["en.yaml", "de.json", "fr.json", "tr.json", "ja.json", "zh-CN.json", "custom"] {
        let cases = name.split_once('.').map_or(format!("{name}/cases.jsonl"), |(it, _)| format!("{it}.cases.jsonl"));
        let cases = fs::read_to_string(format!("{folder}/{cases}")).unwrap();
        let compiled = Source::open(format!("{folder}/{name}")).unwrap();
        let compiled = compiled.compile(MachineKind::Recognizer, MachineFormat::Lcf).unwrap();
        assert!(cases.lines().count() > 100);
        assert_eq!(disagreements(&Source::from_text(compiled.bytes()).unwrap(), &cases), [""; 0], "{name}");
    }
}

/// Numbers are in digits here, since the words of some languages are known to differ.
#[test]
fn each_language_of_the_package_compiles_and_agrees() {
    let Some(files) = hassil(&["languages"], "") else { return };
    let folder = Folder::new();
    let filled = folder.path("filled.json");
    assert!(files.lines().count() > 60);
    for file in files.lines() {
        hassil(&["fill", file, filled.to_str().unwrap()], "");
        let cases = hassil(&["sample", filled.to_str().unwrap(), "7", "50", "0"], "").unwrap();
        let source = Source::open(&filled).unwrap();
        let differing = disagreements(&source, &cases);
        assert!(differing.len() <= usize::from(file.contains("zh-")), "{file}: {differing:#?}");
        assert!(source.compile(MachineKind::Recognizer, MachineFormat::Fst).is_ok(), "{file}");
    }
}

/// Templates with numbers in this language, and lines that hassil has labelled, with every number in words.
fn numbers_in_words(language: &str) -> Option<(Source, String)> {
    let folder = Folder::new();
    let text = super::file_of(&["{0..100:n} x", "y {t}"], "lists: {t: {range: {from: 1, to: 30, fractions: halves}}}");
    folder.write("t.yaml", text.replace("language: en", &format!("language: {language}")));
    let path = folder.path("t.yaml");
    let cases = hassil(&["sample", path.to_str().unwrap(), "1", "200", "1"], "")?;
    Some((Source::open(&path).unwrap(), cases))
}

#[test]
fn numbers_in_words_agree_in_each_form() {
    for language in ["en", "de", "fr", "es", "it", "nl", "pt", "sv", "uk", "ja", "tr"] {
        let Some((source, cases)) = numbers_in_words(language) else { return };
        assert_eq!(disagreements(&source, &cases), [""; 0], "{language}");
    }
}

/// In these languages we also read a number with a space or an "and" missing, which hassil refuses.
#[test]
fn languages_with_more_forms_than_hassils_have_all_of_its_forms() {
    for language in ["cs", "hr", "ro"] {
        let Some((source, cases)) = numbers_in_words(language) else { return };
        let matched = Vec::from_iter(cases.lines().filter(|case| !case.contains("\"best\": null")));
        assert!(matched.len() > 100, "{language}");
        assert_eq!(disagreements(&source, &matched.join("\n")), [""; 0], "{language}");
    }
}

#[test]
fn what_the_english_decoder_can_say_matches() {
    let Some(file) = corpus("intents/en.yaml") else { return };
    let fst = Source::open(&file).unwrap().compile(MachineKind::Recognizer, MachineFormat::Fst).unwrap();
    let sentences = Source::from_text(fst.bytes()).unwrap().generate(1).unwrap().take(300);
    let sentences = String::from_iter(sentences.map(|it| it.unwrap().replace("<GARBAGE>", "thing") + "\n"));
    let Some(labels) = hassil(&["label", &file], &sentences) else { return };
    assert_eq!(labels.lines().find(|label| label.contains("\"best\": null")), None);
    assert_eq!(labels.lines().count(), 300);
}

#[test]
fn our_own_home_agrees() {
    let Some(cases) = hassil(&["sample", &project("grammars/home"), "1", "500", "0.5"], "") else { return };
    assert_eq!(disagreements(&Source::open(project("grammars/home")).unwrap(), &cases), [""; 0]);
}
