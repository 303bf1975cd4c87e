//! Decoding the scores of a CTC model, and correcting the text of a recognizer that gives nothing else.

mod edits;
mod files;
mod meaning;
mod properties;
mod recordings;
mod tokens;

use lcfst::approx::Options;
use lcfst::pipeline::{Config, DecoderOptions};

use crate::support::command::Folder;

/// A table in the manner of wav2vec2's. In [`spoken`], `_` is its blank and a space its separator.
const LETTERS: &str = "_ abcdefghijklmnopqrstuvwxyz'";

fn config_of(options: &Options) -> Config {
    Config::default().bound(options.bound).binarization(options.binarization).semiring(options.semiring)
}

fn with_tokens(config: Config, tokens: &[&str]) -> Config {
    let table = tokens.join("\n");
    config.tokens("tokens").open_with(move |_| Some(Box::new(std::io::Cursor::new(table.clone()))))
}

fn unpruned() -> DecoderOptions {
    DecoderOptions::default().beam(f64::INFINITY).max_active(usize::MAX)
}

/// Logits with a frame for each of these tokens, which is clearly the best there.
fn frames(tokens: impl IntoIterator<Item = usize>, width: usize) -> Vec<f32> {
    tokens
        .into_iter()
        .flat_map(|token| (0..width).map(move |column| if column == token { 10.0 } else { 0.0 }))
        .collect()
}

/// The frames of a text in [`LETTERS`].
fn spoken(text: &str) -> Vec<f32> {
    frames(text.chars().map(|letter| LETTERS.find(letter).unwrap()), LETTERS.len())
}

/// The same with a blank behind each letter, so that a word may have doubled ones.
fn slowly_spoken(text: &str) -> Vec<f32> {
    spoken(&String::from_iter(text.chars().flat_map(|letter| [letter, '_'])))
}

fn letter_table() -> String {
    let names = ["<pad>".to_owned(), "|".to_owned()]
        .into_iter()
        .chain(LETTERS[2..].chars().map(|it| it.to_uppercase().collect()));
    names.zip(0..).map(|(name, id): (String, u32)| format!("{name} {id}\n")).collect()
}

fn npy_with(descr: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn npy(scores: &[f32], width: usize) -> Vec<u8> {
    let data = Vec::from_iter(scores.iter().flat_map(|score| score.to_le_bytes()));
    npy_with("<f4", false, &format!("({}, {width})", scores.len() / width), &data)
}

/// Gives a folder the table `t.txt`, and `0.npy` and so on for these texts.
fn hearing(folder: Folder, texts: &[&str]) -> Folder {
    folder.write("t.txt", letter_table());
    texts
        .iter()
        .enumerate()
        .for_each(|(at, text)| folder.write(&format!("{at}.npy"), npy(&slowly_spoken(text), LETTERS.len())));
    folder
}
