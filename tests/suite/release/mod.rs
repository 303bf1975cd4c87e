//! A program written against the first release, 07f260f. It passes there, and must pass unchanged ever after.
//!
//! The expected values are the release's. The wording of messages is no part of the promise.

mod signatures;

mod approx;
mod command;
mod dense;
mod errors;
mod feature;
mod flags;
mod formats;
mod grammar;
mod lcfg;
mod parse;
mod pda;
mod semiring;
mod transform;

use lcfst::Limits;
use lcfst::formats::{ReadOptions, nltk, parse_grammar};
use lcfst::grammar::Grammar;
use lcfst::parse::{Algorithm, Parser};

/// Weighted, left-recursive and self-embedding.
const SUMS: &str = include_str!("inputs/sums.pcfg");
/// Ambiguous. The two trees of [`AMBIGUOUS`] differ in weight.
const ATTACH: &str = include_str!("inputs/attach.pcfg");
const AMBIGUOUS: &str = "see owls on hills";
/// Regular, and without weights.
const DRINKS: &str = include_str!("inputs/drinks.cfg");
/// With tags.
const LAMP: &str = include_str!("inputs/lamp.jsgf");
/// With a header and garbage.
const CALL: &str = include_str!("inputs/call.gram");
const AGREE: &str = include_str!("inputs/agree.fcfg");
const PAIRS: &str = include_str!("inputs/pairs.pda");
const OWLS: &str = include_str!("inputs/owls.lcfg");

fn cfg(text: &str) -> Grammar {
    nltk::parse(text).unwrap()
}

fn speech(text: &str) -> Grammar {
    parse_grammar(text.as_bytes(), "speech", &ReadOptions::default()).unwrap().grammar
}

fn limits() -> Limits {
    Limits::default()
}

/// To six places, so that the order of a sum does not matter.
fn rounded(number: f64) -> f64 {
    (number * 1e6).round() / 1e6
}

/// The total weight of a sentence's trees, rounded.
fn weight(grammar: &Grammar, sentence: &str) -> f64 {
    let parser = Parser::new(grammar, Algorithm::Earley, &limits()).unwrap();
    rounded(parser.parse(sentence).unwrap().total().unwrap().0)
}

fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules().map(|rule| grammar.describe(rule.id)).collect()
}

/// What a writer writes.
fn text(write: impl FnOnce(&mut Vec<u8>) -> lcfst::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
