//! The ARPA format for back-off n-gram models.

use std::io::Write;

use crate::ngram::{BOUNDARIES, Model};
use crate::support::checkpoint;
use crate::{Error, Result};

/// What the format has in place of the logarithm of zero.
const LOG_OF_ZERO: &[u8] = b"-99";

/// Logarithms are written to seven places, which is more than the 32 bits of any reader hold.
const SCALE: u64 = 10_000_000;

/// Fails if a reader would not take this for one word of a sentence.
pub(crate) fn check_word(word: &str) -> Result<()> {
    if BOUNDARIES.contains(&word) {
        return Err(Error::Unsupported(format!(
            "{word} cannot be a word, since an n-gram model puts <s> and </s> around each sentence by itself"
        )));
    }
    if word.is_empty() || word.contains(|c: char| c.is_ascii_whitespace() || matches!(c, '\0' | '\x0B')) {
        return Err(Error::Unsupported(format!("the word {word:?} cannot stand in an n-gram model")));
    }
    Ok(())
}

/// Appends the counts, and then a line for each n-gram: its probability, its words and any back-off weight.
pub(crate) fn write(model: &Model, out: &mut Vec<u8>) -> Result<()> {
    writeln!(out, "\\data\\")?;
    (1..).zip(&model.orders).try_for_each(|(order, ngrams)| writeln!(out, "ngram {order}={}", ngrams.len()))?;
    let mut history_text = Vec::new();
    for (length, ngrams) in model.orders.iter().enumerate() {
        writeln!(out, "\n\\{}-grams:", length + 1)?;
        let (mut history, mut backoffs) = (vec![0; length], model.backoffs.get(length).into_iter().flatten());
        for listed in ngrams.chunk_by(|a, b| a.history == b.history) {
            checkpoint();
            model.spell(listed[0].history, &mut history);
            history_text.clear();
            history_text.push(b'\t');
            for &word in &history {
                history_text.extend_from_slice(model.words[word as usize].as_bytes());
                history_text.push(b' ');
            }
            for ngram in listed {
                push_logarithm(ngram.weight, out);
                out.extend_from_slice(&history_text);
                out.extend_from_slice(model.words[ngram.word as usize].as_bytes());
                if let Some(&backoff) = backoffs.next().filter(|&&backoff| backoff != 1.0) {
                    out.push(b'\t');
                    push_logarithm(backoff, out);
                }
                out.push(b'\n');
            }
        }
    }
    Ok(writeln!(out, "\n\\end\\")?)
}

/// It is written as two integers, since formatting millions of floats would take longer than finding them.
fn push_logarithm(weight: f64, out: &mut Vec<u8>) {
    if weight == 0.0 {
        return out.extend_from_slice(LOG_OF_ZERO);
    }
    let (scaled, mut digits) = ((weight.log10() * SCALE as f64).round() as i64, itoa::Buffer::new());
    if scaled < 0 {
        out.push(b'-');
    }
    out.extend_from_slice(digits.format(scaled.unsigned_abs() / SCALE).as_bytes());
    if let fraction @ 1.. = scaled.unsigned_abs() % SCALE {
        out.push(b'.');
        // The leading 1 holds the zeros behind the point.
        out.extend_from_slice(digits.format(SCALE + fraction)[1..].trim_end_matches('0').as_bytes());
    }
}
