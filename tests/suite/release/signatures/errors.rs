//! The items of the crate's root.

use std::convert::identity;
use std::fmt::{Debug, Display};

use lcfst::approx::StdFst;
use lcfst::{Diagnostic, Error, Limit, Limits, Result, Size};

use super::Auto;

functions! {
    Error::is_limit(error: &Error) -> bool;

    Limit::flag(limit: Limit) -> &'static str;

    Size::fits(size: &Size, limits: &Limits) -> bool;
    Size::of(fst: &StdFst) -> Size;
}

fields! {
    Diagnostic { file: String, line: usize, column: usize, message: String, before: String, after: String }
    Limits {
        max_states: usize, max_arcs: usize, superset_states: usize, max_rules: usize, max_rule_length: usize,
        max_categories: usize, max_repeat: usize, cache_bytes: usize, max_file_bytes: usize, max_line_bytes: usize,
        max_sentence_words: usize, max_chart_words: usize, max_edges: usize, max_digits: usize,
    }
    Size { states: f64, arcs: f64 }
}

variants! {
    Error { Syntax(Vec<Diagnostic>), Diverges(String), BadFile(String), Unsupported(String), Io(std::io::Error) }
    Limit {
        States, Arcs, Rules, RuleLength, Categories, Repeat, Cache, FileBytes, LineBytes, SentenceWords, ChartWords,
        Edges, CycleSteps, Digits,
    }
}

traits! {
    for Diagnostic: (Clone + Debug + PartialEq + Eq + Display + Auto);
    for Error: (Debug + std::error::Error + Display + From<std::io::Error> + Send + Sync + Unpin);
    for Limit: (Clone + Copy + Debug + PartialEq + Eq + Display + Auto);
    for Limits: (Clone + Debug + PartialEq + Eq + Default + Auto);
    for Size: (Clone + Copy + Debug + Default + PartialEq + Display + Auto);
}

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |it| it;
const _: fn(Result<u8, String>) -> std::result::Result<u8, String> = |it| it;

/// These variants can be matched but not built.
fn _fields_of(error: Error) {
    match error {
        Error::EmptyLanguage { nonterminal, cause, .. } => _ = identity::<(String, String)>((nonterminal, cause)),
        Error::Limit { limit, allowed, .. } => _ = identity::<(Limit, usize)>((limit, allowed)),
        Error::TooLarge { estimate, limit, allowed, .. } => {
            _ = identity::<(Size, Limit, usize)>((estimate, limit, allowed))
        }
        Error::Unbounded { feature, allowed, .. } => _ = identity::<(String, Option<usize>)>((feature, allowed)),
        Error::At { place, error, .. } => _ = identity::<(String, Box<Error>)>((place, error)),
        Error::MissingWords { words, look_alike, .. } => {
            _ = identity::<(Vec<String>, Option<String>)>((words, look_alike))
        }
        _ => {}
    }
}
