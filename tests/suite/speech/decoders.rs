//! The files for PocketSphinx and Kaldi.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use lcfst::approx::{Bound, Options, StdFst, compile_fst};
use lcfst::formats::fsg;
use lcfst::rustfst::prelude::{Fst, MutableFst};
use lcfst::rustfst::{SymbolTable, Tr};
use proptest::prelude::*;

use crate::reference::language::Language;
use crate::reference::toy::any_grammar;
use crate::reference::{BEST, paths};
use crate::support::command::{Folder, project};
use crate::support::openfst;
use crate::support::outside::{pocketsphinx, tool};
use crate::support::properties::{config, modest};

const UNEQUAL_LOOPS: &str = "public <s> = to (/1/ two | /1/ too)* red | to (/3/ two | /1/ too)* read;";

/// An FSG as an FST, checked against what PocketSphinx requires.
fn read_fsg(text: &[u8]) -> StdFst {
    let (mut fst, mut words) = (StdFst::new(), SymbolTable::new());
    let number = |text: &str| text.parse::<u32>().unwrap();
    for line in std::str::from_utf8(text).unwrap().lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["FSG_BEGIN", _] | ["FSG_END"] => {}
            ["NUM_STATES", states] => fst.add_states(number(states) as usize),
            ["START_STATE", state] => fst.set_start(number(state)).unwrap(),
            ["FINAL_STATE", state] => fst.set_final(number(state), 0.0).unwrap(),
            ["TRANSITION", from, to, probability, ref word @ ..] if word.len() < 2 => {
                let probability: f32 = probability.parse().unwrap();
                assert!(probability.is_normal() && 0.0 < probability && probability <= 1.0, "{line}");
                let label = word.first().map_or(0, |&word| words.add_symbol(word));
                fst.add_tr(number(from), Tr::new(label, label, -probability.ln(), number(to))).unwrap();
            }
            _ => panic!("{line}"),
        }
    }
    fst.set_input_symbols(Arc::new(words));
    fst
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn an_fsg_has_the_weights_of_its_fst(toy in any_grammar()) {
        let Ok(explicit) = compile_fst(&toy.grammar(), &Options::default().bound(Bound::Depth(2)).limits(modest())) else { return Ok(()) };
        let mut text = Vec::new();
        fsg::write(&explicit.fst, &mut text).unwrap();
        let [written, given] = [&read_fsg(&text), &explicit.fst].map(|fst| Language::from_fn(5, |it| paths::weight(fst, it, BEST)));
        written.assert_same(&given, 1e-4, "the FSG");
    }
}

#[test]
fn an_fsg_holds_weights_that_are_no_probabilities() {
    let folder = Folder::with_grammar("S -> 'a' [8] | 'b' [2] | 'c' [8e-100]");
    folder.run("compile g.cfg -o m.fsg").done();
    let fst = read_fsg(&folder.read("m.fsg"));
    for (word, expected) in [("a", 1.0), ("b", 0.25), ("c", 1e-100)] {
        assert!((paths::weight(&fst, word, BEST) / expected - 1.0).abs() < 1e-4, "{word}");
    }
    Folder::with_grammar("S -> 'a' S [2] | 'b'").run("compile g.cfg -o m.fsg").says(2, "--normalize");
}

#[test]
fn pocketsphinx_decodes_as_well_through_our_fsg_as_through_its_own() {
    let Some(data) = pocketsphinx("test/data") else { return };
    let folder = Folder::new();
    let transcripts = std::fs::read_to_string(format!("{data}/cards/cards.transcription")).unwrap();
    let cards = transcripts.lines().map(|line| {
        let (words, clip) = line.trim_start_matches("<s>").split_once("</s>").unwrap();
        (format!("cards/{}.wav", clip.trim_matches([' ', '(', ')'])), words.trim())
    });
    let forward = vec![("goforward.raw".to_owned(), "go forward ten meters")];
    for (grammar, clips, least) in [("cards/cards.gram", cards.collect(), 4), ("goforward.gram", forward, 1)] {
        let right = |flag: &str, path: &str| {
            let hears = |(clip, words): &&(String, &str)| {
                let heard = tool("pocketsphinx_continuous", &[flag, path, "-infile", &format!("{data}/{clip}")], b"");
                String::from_utf8(heard.unwrap()).unwrap().trim() == *words
            };
            clips.iter().filter(hears).count()
        };
        let own = right("-jsgf", &format!("{data}/{grammar}"));
        for weights in ["given", "uniform"] {
            folder.run(&format!("compile {data}/{grammar} --weights {weights} -o m.fsg")).done();
            assert!(right("-fsg", folder.path("m.fsg").to_str().unwrap()) >= own.max(least), "{grammar}, {weights}");
        }
    }
}

/// Kaldi's `L_disambig.fst` for these words, as text, with the `words.txt` that goes with it.
fn lexicon(dictionary: &str, words: &BTreeSet<&str>) -> (String, String) {
    let id = |word: &str| 7 * (1 + words.iter().rev().position(|it| *it == word).unwrap());
    let table: String = words.iter().map(|word| format!("{word} {}\n", id(word))).collect();
    let entries = dictionary.lines().filter_map(|line| line.split_once(' '));
    let entries = entries
        .map(|(word, phones)| (word.split('(').next().unwrap(), phones))
        .filter(|(word, _)| words.contains(word));
    let (mut phones, mut homophones) = (SymbolTable::new(), BTreeMap::<&str, usize>::new());
    let (mut text, mut states) = (format!("0 0 {} 1\n0\n", phones.add_symbol("#0")), 0);
    for (word, pronunciation) in entries {
        let nth = *homophones.entry(pronunciation).and_modify(|nth| *nth += 1).or_insert(1);
        let mut from = (0, id(word));
        for phone in pronunciation.split(' ') {
            states += 1;
            text += &format!("{} {states} {} {}\n", from.0, phones.add_symbol(phone), from.1);
            from = (states, 0);
        }
        text += &format!("{states} 0 {} 0\n", phones.add_symbol(format!("#{nth}")));
    }
    (text, format!("<eps> 0\n#0 1\n<s> 2\n</s> 3\n{table}"))
}

#[test]
fn a_real_lexicon_composes_with_g_and_determinizes() {
    let Some(dictionary) = pocketsphinx("model/en-us/cmudict-en-us.dict") else { return };
    let pronunciations = std::fs::read_to_string(&dictionary).unwrap();
    let folder = Folder::with_jsgf(UNEQUAL_LOOPS);
    for (grammar, epsilons) in [(project("grammars/phone.jsgf"), false), ("g.jsgf".to_owned(), true)] {
        folder.run(&format!("compile {grammar} --dictionary {dictionary} -o plain.fst --write-symbols own.txt")).done();
        let own = String::from_utf8(folder.read("own.txt")).unwrap();
        let (lexicon, table) =
            lexicon(&pronunciations, &own.lines().skip(1).map(|it| it.split('\t').next().unwrap()).collect());
        folder.write("words.txt", table);
        folder.run(&format!("compile {grammar} --symbols words.txt -o G.fst")).done();
        let Some(info) = openfst::info(&folder.read("G.fst")) else { return };
        let facts = [
            "input symbol table",
            "output symbol table",
            "input label sorted",
            "input deterministic",
            "input epsilons",
            "output epsilons",
        ];
        assert_eq!(facts.map(|fact| &info[fact]), ["none", "none", "y", "y", "n", if epsilons { "y" } else { "n" }]);

        let compose = format!("fstcompose - {}", folder.path("G.fst").display());
        let steps = [
            "fstcompile",
            "fstarcsort --sort_type=olabel",
            &compose,
            "fstdeterminize",
            "fstproject --project_type=output",
        ];
        let words = openfst::pipe(lexicon.as_bytes(), &steps).unwrap();
        folder.write("LG.fst", words);
        let sentences = folder.run(&format!("generate {grammar} -n 50 --seed 1")).done();
        let costs = |args: &str| folder.feed(&format!("apply {args} --json"), &sentences).json();
        for (expected, answer) in costs(&grammar).iter().zip(costs("LG.fst --symbols words.txt")) {
            assert!((expected["cost"].as_f64().unwrap() - answer["cost"].as_f64().unwrap()).abs() < 0.02, "{answer}");
        }
    }
}

#[test]
fn every_missing_word_is_listed_at_once() {
    let folder = Folder::with_jsgf("public <s> = zebra | go home | apple; <unused> = spare;");
    folder.write("words.txt", "<eps> 0\ngo 5\nHOME 9\n");
    folder.write("words.dict", ";;; zebra Z\ngo G OW\nzebra(2) Z\nHOME HH OW M\napple\n");
    for flag in ["--symbols words.txt", "--dictionary words.dict"] {
        folder
            .run(&format!("compile g.jsgf {flag} -o G.fst"))
            .says(2, "it lacks 3 words (case matters: it has HOME): apple home zebra\n");
    }
    folder.write("g.cfg", "S -> 'café'");
    folder.write("words.dict", "cafe\u{301} K AE F EY");
    folder.run("compile g.cfg --dictionary words.dict -o G.fst").says(2, "Unicode composition");
    folder.write("words.dict", b"caf\xE9 K AE F EY");
    folder.run("info g.cfg --dictionary words.dict").says(0, "a decoder needs it in UTF-8");
    assert!(!folder.path("G.fst").exists());
}

#[test]
fn what_kaldi_cannot_take_is_refused() {
    let table = "<eps> 0\nto 1\ntwo 2\ntoo 3\nred 4\nread 5\n<s> 6\n";
    for (rules, table, message) in [
        (UNEQUAL_LOOPS, table, "needs the symbol #0"),
        ("public <s> = \"<s>\" to;", table, "<s> has its own meaning to Kaldi"),
        ("public <s> = to <GARBAGE>;", table, "--garbage names the model's word"),
        ("public <s> = #1;", "#1 1", "#1 has its own meaning to Kaldi"),
        ("public <s> = to;", "to 1\ntwo 1\n", "words.txt:2:1: the id 1 already belongs to to"),
        ("public <s> = !a !b;", "!a 1\n!b 1\n", "!a and !b have the same id"),
        ("public <s> = to;", "to 1\nto 2\n", "words.txt:2:1: to already has the id 1"),
        ("public <s> = to;", "to T UW\n", "words.txt:1:1: expected a word and its id"),
    ] {
        let folder = Folder::with_jsgf(rules);
        folder.write("words.txt", table);
        folder.run("compile g.jsgf --symbols words.txt -o G.fst").says(2, message);
    }
}
