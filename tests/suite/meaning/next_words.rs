//! The next words, the list of all sentences and their number, beside enumeration.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use lcfst::Limits;
use lcfst::pipeline::{Bound, Config, Source, Wanted};
use proptest::prelude::*;

use super::source;
use crate::reference::BEST;
use crate::reference::language::Language;
use crate::reference::toy::{WORDS, any_grammar};
use crate::support::command::Folder;
use crate::support::outside::{corpus, test_sentences};
use crate::support::properties::{bound, config};

/// The strings of up to so many words that have a property, the shortest first and then in the order of their words.
fn strings(longest: usize, mut holds: impl FnMut(&str) -> bool) -> Vec<String> {
    let mut found = Vec::new();
    Language::from_fn(longest, |sentence| {
        found.extend(holds(sentence).then(|| sentence.to_owned()));
        0.0
    });
    found.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    found
}

fn listed(source: &Source, lengths: std::ops::RangeInclusive<usize>) -> Vec<String> {
    source.all_sentences(lengths).unwrap().map(Result::unwrap).collect()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_grammar_lists_its_own_sentences(toy in any_grammar()) {
        let all = listed(&source(&toy.grammar(), &Config::default()), 0..=7);
        let found = Language::from_fn(7, |sentence| all.iter().filter(|it| *it == sentence).count() as f64);
        found.assert_same(&Language::of(&toy, BEST, 7).strings(), 0.0, "all sentences");
    }

    #[test]
    fn a_machine_lists_and_counts_what_it_accepts(toy in any_grammar(), bound in bound(), is_cache_small: bool) {
        // Under repeats a single sentence can need more than a small cache.
        let is_cache_small = is_cache_small && !matches!(bound, Bound::Repeats(_));
        let mut limits = Limits::default();
        (limits.cache_bytes, limits.superset_states) = (if is_cache_small { 200_000 } else { limits.cache_bytes }, 50);
        let source = source(&toy.grammar(), &Config::default().bound(bound).limits(limits));
        let recognizer = source.recognizer().unwrap();
        let accepted = strings(6, |sentence| recognizer.accepts(sentence).unwrap());
        prop_assert_eq!(&listed(&source, 0..=6), &accepted);
        prop_assert!(listed(&source, 3..=6).iter().eq(accepted.iter().filter(|it| it.len() >= 5)));
        if !matches!(bound, Bound::Automatic | Bound::Superset) && !is_cache_small {
            let listed = source.all_sentences(..).unwrap().take(100).count();
            let counted = source.info().unwrap().sentences;
            // Under repeats even a few sentences can have too many stacks to be cheap to count.
            prop_assert!(counted.is_some() || listed == 100 || matches!(bound, Bound::Repeats(_)));
            prop_assert!(counted.is_none_or(|count| count.min(100.0) == listed as f64), "{:?}", counted);
        }
    }

    #[test]
    fn the_next_words_are_those_that_lead_to_a_sentence(toy in any_grammar(), bound in bound()) {
        let recognizer = source(&toy.grammar(), &Config::default().bound(bound)).recognizer().unwrap();
        let accepted = strings(if let Bound::Repeats(_) = bound { 5 } else { 7 }, |sentence| recognizer.accepts(sentence).unwrap());
        for start in strings(3, |_| true) {
            let found = recognizer.continuations(&start).unwrap();
            prop_assert_eq!(found.complete, accepted.contains(&start));
            prop_assert!(found.next.is_sorted());
            for word in WORDS {
                let longer = format!("{start} {word}").trim().to_owned();
                let is_offered = found.next.iter().any(|it| it == word);
                prop_assert!(is_offered || !accepted.iter().any(|it| it.starts_with(&longer)), "'{}'", longer);
                // A word that is offered is proved by a sentence, which may be too long to enumerate.
                let mut cursor = recognizer.cursor().unwrap();
                prop_assert_eq!(cursor.push(&longer).unwrap(), is_offered);
                let mut starts = vec![(longer, cursor)];
                while is_offered && !starts.iter().any(|(text, it)| it.is_complete() && recognizer.accepts(text).unwrap()) {
                    prop_assert!(!starts.is_empty(), "'{} {}' leads nowhere", start, word);
                    if starts.len() > 2000 || starts[0].0.len() > 100 {
                        break;
                    }
                    starts = starts.iter().flat_map(|(text, cursor)| cursor.next_words().unwrap().into_iter().map(move |word| {
                        let mut cursor = cursor.clone();
                        assert!(cursor.push(word).unwrap());
                        (format!("{text} {word}"), cursor)
                    })).collect();
                }
            }
        }
    }
}

#[test]
fn commandtalks_next_words_lead_to_sentences_of_its_parser() {
    let Some(path) = corpus("nltk/large/commandtalk.cfg") else { return };
    let (folder, sentences) =
        (Folder::with_copy(&path), test_sentences("nltk/large/commandtalk_sentences.txt").unwrap());
    folder.run("compile g.cfg -o ct.lcf").done();
    let starts = BTreeSet::from_iter(sentences.iter().flat_map(|(_, sentence)| {
        let words = Vec::from_iter(sentence.split(' '));
        (0..=words.len()).map(move |count| words[..count].join(" "))
    }));
    let answers =
        folder.feed("next ct.lcf --json", String::from_iter(starts.iter().map(|it| format!("{it}\n")))).json();
    let next = |start: &str| &answers[starts.iter().position(|it| it == start).unwrap()];
    for (trees, sentence) in &sentences {
        assert_eq!(next(sentence)["complete"], *trees > 0, "{sentence}");
        let words = Vec::from_iter(sentence.split(' '));
        let is_offered =
            |at: usize| next(&words[..at].join(" "))["next"].as_array().unwrap().contains(&words[at].into());
        assert!(*trees == 0 || (0..words.len()).all(is_offered), "{sentence}");
    }

    // Each word is tried after some of the starts, and a random way on from each ends in a sentence that parses.
    let (source, recognizer) =
        (Source::open(&path).unwrap(), Source::open(folder.path("ct.lcf")).unwrap().recognizer().unwrap());
    let (parser, mut random) = (source.parser().unwrap(), fastrand::Rng::with_seed(1));
    for (start, answer) in starts.iter().zip(&answers).step_by(40) {
        let offered = Vec::from_iter(answer["next"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()));
        for word in recognizer.machine().unwrap().words() {
            let goes_on = recognizer.check(&format!("{start} {word}")).unwrap();
            let goes_on =
                matches!(goes_on, lcfst::pipeline::Verdict::Accepted | lcfst::pipeline::Verdict::Incomplete(_));
            assert_eq!(offered.contains(&word), goes_on, "{start} {word}");
        }
        let (mut cursor, mut sentence) = (recognizer.cursor().unwrap(), start.clone());
        cursor.push(start).unwrap();
        while let Some(word) =
            random.choice(cursor.next_words().unwrap()).filter(|_| !cursor.is_complete()).map(str::to_owned)
        {
            cursor.push(&word).unwrap();
            sentence += &format!(" {word}");
        }
        assert_eq!(
            parser.parse(&sentence, Wanted::Best).unwrap().is_parsed(),
            !offered.is_empty() || answer["complete"] == true
        );
    }
}

#[test]
fn a_cursor_outlasts_its_cache_and_its_thread() {
    let mut limits = Limits::default();
    limits.cache_bytes = 100_000;
    let source =
        Config::default().bound(Bound::Depth(500)).limits(limits).read("S -> '(' S ')' | '[' S ']' | 'x'", "g.cfg");
    let recognizer = source.unwrap().recognizer().unwrap();
    let (mut cursor, mut random) = (recognizer.cursor().unwrap(), fastrand::Rng::with_seed(1));
    cursor.push("( [ x").unwrap();
    for _ in 0..200 {
        recognizer
            .cursor()
            .unwrap()
            .push(&String::from_iter((0..100).map(|_| if random.bool() { "( " } else { "[ " })))
            .unwrap();
    }
    assert_eq!(cursor.next_words().unwrap(), ["]"]);
    let moved = std::thread::spawn(move || cursor.push("]").map(|_| cursor)).join().unwrap().unwrap();
    assert_eq!(moved.next_words().unwrap(), [")"]);

    let mut long = Source::from_text("S -> 'a' S | 'a'").unwrap().recognizer().unwrap().cursor().unwrap();
    assert!((0..300_000).all(|_| long.push("a").unwrap()));
}

#[test]
fn the_command_prints_what_can_follow() {
    let folder = Folder::with_grammar("S -> 'say' '<GARBAGE>' | 'say' 'hi' 'Zoë' | 'say' '\"' | 'stop'");
    let expected = "incomplete\t\t[\"say\",\"stop\"]\nincomplete\t say\t[\"\\\"\",\"<GARBAGE>\",\"hi\"]\n\
        complete\tsay hi\t[\"Zoë\"]\ncomplete\tsay what\t[]\ndead\tstop it\t[]\n";
    assert_eq!(folder.feed("next g.cfg", "\n\tsay\nsay hi\nsay what\nstop it\n").done(), expected);
    assert_eq!(
        folder.feed("next g.cfg --json --typed", "Say: Hi,\n").done(),
        "{\"sentence\":\"Say: Hi,\",\"complete\":true,\"next\":[\"Zoë\"]}\n"
    );
    assert_eq!(folder.run("generate g.cfg --all").done(), "stop\nsay \"\nsay <GARBAGE>\nsay hi Zoë\n");
    assert!(folder.run("info g.cfg --json").json()[0].get("sentences").is_none());
}

#[test]
fn an_endless_list_says_so_and_is_streamed() {
    let folder = Folder::with_grammar("S -> S S | '(' S ')' | 'x'");
    assert_eq!(folder.run("generate g.cfg --all -n 2").says(0, "infinite").done(), "x\nx x\n");
    assert_eq!(folder.run("generate g.cfg --all --max-words 2").stderr, "");
    let mut child = folder.command("generate g.cfg --all -q").stdout(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().take(50_000).count(), 50_000);
    assert!(child.wait().unwrap().success());

    folder.write("g.cfg", "S -> '(' S ')' | 'x'");
    let finite = folder.run("generate g.cfg --all --depth 2");
    assert!(!finite.stderr.contains("infinite") && finite.done().starts_with("x\n( x )\n"));
}

#[test]
fn lengths_that_no_sentence_has_are_passed_quickly() {
    // Each of 10⁴⁰ starts of 41 words would have to be tried, if their states were not remembered.
    let digits = Vec::from_iter((0..10).map(|digit| format!("'{digit}'"))).join(" | ");
    let folder = Folder::with_grammar(format!("S -> D D S | D D \n D -> {digits}"));
    assert_eq!(folder.run("generate g.cfg --all --min-words 41 -n 1").done(), format!("{}0\n", "0 ".repeat(41)));
}

#[test]
fn sentences_are_counted_once_however_ambiguous() {
    let folder = Folder::with_jsgf(
        "public <s> = [a] [a] [a] | <d> <d> <d> <d> <d> <d> <d> <d> <d> <d>; <d> = 0|1|2|3|4|5|6|7|8|9;",
    );
    for machine in ["m.lcf", "m.fst"] {
        folder.run(&format!("compile g.jsgf -o {machine}")).done();
    }
    for source in ["g.jsgf", "m.lcf", "m.fst"] {
        assert_eq!(folder.run(&format!("info {source} --json")).json()[0]["sentences"], 10_000_000_004u64);
        assert_eq!(folder.run(&format!("generate {source} --all --max-words 9")).done(), "\na\na a\na a a\n");
    }
}
