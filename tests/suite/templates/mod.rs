//! Home Assistant's sentence templates.

mod against_hassil;
mod files;
mod matching;
mod mistakes;
mod numbers;
mod random;
mod tasks;

use lcfst::pipeline::{Config, Details, Recognizer};

/// A file with one intent `I`, whose one block has these sentences. `rest` follows at the top of the file.
fn file_of(sentences: &[&str], rest: &str) -> String {
    format!("language: en\nintents:\n  I:\n    data:\n      - sentences: {}\n{rest}", serde_json::json!(sentences))
}

fn recognizer(file: &str) -> Recognizer {
    Config::default().read(file, "t.yaml").unwrap().recognizer_with(Details::default().intent(true)).unwrap()
}

/// The intent and its slots, or `-`.
fn meaning(recognizer: &Recognizer, line: &str) -> String {
    let answer = recognizer.answer(line).unwrap();
    answer.intent.map_or("-".to_owned(), |intent| format!("{intent} {}", serde_json::json!(answer.slots)))
}

#[track_caller]
fn means(file: &str, expected: &[(&str, &str)]) {
    let recognizer = recognizer(file);
    expected.iter().for_each(|(line, expected)| assert_eq!(meaning(&recognizer, line), *expected, "{line}"));
}
