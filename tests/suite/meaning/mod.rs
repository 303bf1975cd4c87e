//! What a sentence means and where: spans, captures, typed and unspaced text, the next words, and all sentences.

mod captures;
mod divisions;
mod next_words;
mod trees;
mod typed;

use lcfst::grammar::Grammar;
use lcfst::pipeline::{Config, Source};
use serde_json::Value;

use crate::support::command::Folder;

fn source(grammar: &Grammar, config: &Config) -> Source {
    Source::from_grammar(grammar.clone(), config).unwrap()
}

/// The JSON of `apply` for one sentence.
#[track_caller]
fn answer(folder: &Folder, args: &str, sentence: &str) -> Value {
    folder.feed(&format!("apply {args} --json"), format!("{sentence}\n")).json().remove(0)
}

/// The spans or the captures of an answer, each as `name=text`. Their offsets must point at that text.
#[track_caller]
fn pieces(answer: &Value, list: &str) -> Vec<String> {
    let characters = Vec::from_iter(answer["sentence"].as_str().unwrap().chars());
    let show = |piece: &Value| {
        let [start, end] = ["start", "end"].map(|key| piece[key].as_u64().unwrap() as usize);
        let (name, text) = (piece.get("tag").unwrap_or(&piece["rule"]), String::from_iter(&characters[start..end]));
        assert_eq!(piece["text"], text, "{answer}");
        format!("{}={text}", name.as_str().unwrap())
    };
    answer[list].as_array().unwrap_or_else(|| panic!("{answer}")).iter().map(show).collect()
}
