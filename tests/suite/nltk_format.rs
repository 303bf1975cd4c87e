//! NLTK grammars as people type and save them.

use lcfst::Error;
use lcfst::formats::nltk;
use lcfst::grammar::Grammar;
use proptest::prelude::*;

use crate::reference::toy::any_grammar;
use crate::support::encodings::savings;
use crate::support::properties::config;

fn text(grammar: &Grammar) -> String {
    let mut bytes = Vec::new();
    nltk::write(grammar, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_saving_reads_like_the_clean_file() {
    let clean = "%start S\nA -> 'café' \\\n  | \"l'été\" # déjà\n\nS -> A 'à' A\n";
    let expected = "%start S\nA -> 'café'\nA -> \"l'été\"\nS -> A 'à' A\n";
    for (name, bytes) in savings(clean) {
        assert_eq!(text(&nltk::read(&bytes, name).unwrap().grammar), expected, "{name}");
    }
}

#[test]
fn ways_of_typing_a_rule() {
    let expected = text(&nltk::parse("S -> 'a' S\nS -> '#|'\nS ->").unwrap());
    for typed in [
        "S->'a'S|'#|'|",
        "S → \"a\"\u{a0}S | '#|' | ''",
        "\tS -> 'a' S # one\n   | '#|'\n   |",
        "S -> 'a' \\ \n # between\n S | '#|' | # last",
        "% start S\nS -> 'a' S | '#|' |",
    ] {
        assert_eq!(text(&nltk::parse(typed).unwrap()), expected, "{typed}");
    }
}

#[test]
fn errors_give_the_place_and_the_cause() {
    for (source, expected) in [
        ("", "g:1:1: the file has no rules"),
        ("S -> 'a'\nT -> 'b", "g:2:6: this ' is not closed"),
        ("S -> 'a'\r\nT 'b'", "g:2:3: expected -> after T"),
        ("S -> ‘a’", "g:1:6: ‘ is a typographic quote"),
        ("S -> 'é' ('b')", "g:1:10: NLTK grammars have no ( operator"),
        ("S -> A+", "g:1:7: NLTK grammars have no + operator"),
        ("S -> 'a' [0,5]", "g:1:10: the weight 0,5 has a comma"),
        ("S -> 'a' [-1]", "g:1:10: the weight -1 is negative"),
        ("S -> 'a' [nan]", "g:1:10: the weight nan is out of range"),
        ("S -> 'a' [1e-999]", "g:1:10: the weight 1e-999 is out of range"),
        ("S -> 'a' [.5] 'b' [.5]", "g:1:19: a second weight"),
        ("S -> A T -> 'b'", "g:1:10: a second ->"),
        ("NP[NUM=sg] -> 'a'", "g:1:1: NP seems to have features"),
        ("%begin S", "g:1:1: the only directive is %start"),
        ("S -> 'a\nT -> [", "g:2:6: this [ is not closed"),
    ] {
        let error = nltk::read(source.as_bytes(), "g").unwrap_err();
        assert!(matches!(error, Error::Syntax(_)) && error.to_string().contains(expected), "{source}: {error}");
    }
}

#[test]
fn what_may_be_a_slip_is_a_warning() {
    for (source, expected) in [
        (&b"S -> 'a' | B"[..], "g:1:12: B has no rules"),
        (b"S -> 'a' | b", "quote it if it is a word"),
        (b"S -> 'new york'", "g:1:6: 'new york' is read as 2 words"),
        (b"S -> 'a' [0.5] | 'b'", "has no weight while others do"),
        (b"S -> 'caf\xE9'", "read as Latin-1, which gives 'café'"),
    ] {
        let warnings = nltk::read(source, "g").unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].to_string().contains(expected), "{warnings:?}");
    }
}

#[test]
fn an_empty_language_names_its_cause() {
    for (source, expected) in [
        ("S -> 'a' T\nT -> Missing 'b'", "Missing"),
        ("S -> 'a' Loop\nLoop -> 'b' Loop", "Loop"),
        ("%start Other\nS -> 'a'", "Other"),
        ("S -> 'a' [0]", "weight"),
    ] {
        let error = nltk::read(source.as_bytes(), "g").unwrap().check_not_empty().unwrap_err().to_string();
        assert!(error.starts_with("g:") && error.contains(expected), "{source}: {error}");
    }
}

#[test]
fn respelt_names_stay_distinct() {
    let written = text(&nltk::parse("S -> A$ A_ A@\nA$ -> 'x'\nA_ -> 'y'\nA@ -> 'z'").unwrap());
    assert_eq!(nltk::parse(&written).unwrap().nonterminals().len(), 4, "{written}");
}

#[test]
fn a_word_with_both_quotes_is_refused_by_name() {
    let mut grammar: Grammar = Grammar::new("S");
    let word = grammar.add_word("5'11\"");
    grammar.add_rule(grammar.start(), [word.into()], lcfst::semiring::Real(1.0));
    assert!(nltk::write(&grammar, Vec::new()).unwrap_err().to_string().contains("5'11"));
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn a_written_grammar_reads_back(toy in any_grammar()) {
        let written = text(&toy.grammar());
        prop_assert_eq!(text(&nltk::parse(&written).unwrap()), written);
    }

    #[test]
    fn any_text_gives_a_grammar_or_a_place(source in r#"(S|T|é|->|→|'a'|%start|1|[-'"|\[\]\\#<. \n\r\x00])*"#) {
        match nltk::read(source.as_bytes(), "g") {
            Ok(file) => prop_assert!(file.grammar.rules().len() > 0),
            Err(Error::Syntax(faults)) => prop_assert!(faults.iter().all(|fault| fault.line > 0 && fault.column > 0)),
            Err(error) => prop_assert!(matches!(error, Error::BadFile(_)), "{error}"),
        }
    }
}
