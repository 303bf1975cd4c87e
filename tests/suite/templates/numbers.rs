//! Numbers in words.

use super::{file_of, means};
use crate::support::command::Folder;

fn with_range(language: &str, range: &str) -> String {
    file_of(&[&format!("{{{range}:n}}")], "").replace("language: en", &format!("language: {language}"))
}

#[test]
fn numbers_are_read_in_each_form() {
    for (language, words, number) in [
        ("DE-at", "einer", 1),
        ("de-CH", "dreissig", 30),
        ("ru", "двумя", 2),
        ("ru", "трем", 3),
        ("fi", "kahdeksi", 2),
        ("hr", "dvadeset i dva", 22),
        ("cs", "dvacet dvě", 22),
        ("sk", "dvesto sedemdesiatosem", 278),
        ("ro", "treizeci şi două", 32),
        ("bg", "двайсет и трима", 23),
        ("cy", "chwe deg pedair", 64),
        ("da", "hundrede", 100),
        ("ga", "a hocht", 8),
        ("ko", "스물한", 21),
        ("ko", "하나", 1),
        ("zh-CN", "两", 2),
        ("zh-TW", "兩百", 200),
    ] {
        means(&with_range(language, "1..300"), &[(words, &format!("I {{\"n\":{number}}}"))]);
    }
    means(&with_range("en", "0..10000"), &[("ten thousand", r#"I {"n":10000}"#)]);
    means(&with_range("zh-CN", "1..300"), &[("两十", "-"), ("十两", "-")]);
}

/// What a decoder gets for one number, and what the compiler says.
fn spoken(language: &str, number: u32, message: &str) -> String {
    let folder = Folder::new();
    folder.write("t.yaml", with_range(language, &format!("{number}..{number}")));
    folder.run("compile t.yaml -o t.fst").says(0, message);
    folder.run("generate t.fst --all").done()
}

#[test]
fn a_decoder_gets_one_spelling_of_each_form() {
    assert_eq!(spoken("tr", 21, "exact"), "yirmi bir\n");
    assert_eq!(spoken("el", 69, "exact"), "εξήντα εννέα\n");
    assert_eq!(spoken("ro", 60, "exact"), "șaizeci\n");
}

/// The crates have words for these, but they are wrong: Urdu's 21 is no "twenty one".
#[test]
fn a_language_without_true_words_gets_digits_and_a_warning() {
    for language in ["ur", "gu", "eu", "mk", "ne"] {
        assert_eq!(spoken(language, 21, &format!("no number words in {language}")), "21\n");
    }
}
