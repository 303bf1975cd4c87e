//! The list of a corpus of CTC scores. The benchmarks use this too.

use std::path::Path;

pub struct Recording {
    pub file: String,
    /// What was said.
    pub text: String,
    pub is_in_grammar: bool,
    /// Whether it is everyday speech, and not even near a command.
    pub is_everyday: bool,
}

/// Those in a folder's `cases.tsv` that are meant for this grammar.
pub fn recordings(folder: &Path, grammar: &str) -> Vec<Recording> {
    let table = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let rows = table.lines().map(|line| Vec::from_iter(line.split('\t'))).filter(|row| row[1] == grammar);
    let recording = |row: Vec<&str>| Recording {
        file: folder.join(row[0]).to_str().unwrap().to_owned(),
        text: row[5].to_owned(),
        is_in_grammar: row[2] == "yes",
        is_everyday: row[0].contains("-other-"),
    };
    rows.map(recording).collect()
}

/// The chance that one of the first scores is above one of the second. A tie counts half.
pub fn area_under_roc(high: &[f64], low: &[f64]) -> f64 {
    let pairs = high.iter().flat_map(|a| low.iter().map(move |b| f64::from(a > b) + f64::from(a == b) / 2.0));
    pairs.sum::<f64>() / (high.len() * low.len()) as f64
}
