//! A lexicon as icefall and Flashlight write it: a word and its tokens on each line.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Result;
use crate::formats::kaldi::is_disambiguation;
use crate::formats::source::SourceText;
use crate::search::compared;
use crate::search::ctc::{LexiconEntry, Tokens};

/// The spellings that it has for these words, in any case. A fault in the line of another word does no harm.
pub(crate) fn read_lexicon(bytes: &[u8], name: &str, tokens: &Tokens, words: &[&str]) -> Result<Vec<LexiconEntry>> {
    let source = SourceText::decode(bytes, name)?;
    let ids = FxHashMap::from_iter(tokens.names.iter().map(String::as_str).zip(0..));
    let (wanted, mut spellings) = (FxHashSet::from_iter(words.iter().map(|word| compared(word, true))), Vec::new());
    for (at, line) in source.lines() {
        let mut fields = line.split([' ', '\t']).filter(|field| !field.is_empty());
        let word = without_variant(fields.next().expect("the line has a word"));
        if !wanted.contains(&compared(word, true)) {
            continue;
        }
        let token = |field: &str| {
            let fault = |cause| {
                source.error(at + crate::support::text::place_in(line, field).start, format!("{field} {cause}"))
            };
            match ids.get(field) {
                Some(&id) if id == tokens.blank => Err(fault("is the blank, which no word can have")),
                Some(&id) => Ok(id),
                None => Err(fault("is none of the model's tokens")),
            }
        };
        let spelling: Vec<u32> = fields.filter(|field| !is_disambiguation(field)).map(token).collect::<Result<_>>()?;
        if spelling.is_empty() {
            return Err(source.error(at, format!("{word} has no tokens")));
        }
        spellings.push((word.to_owned(), spelling));
    }
    if spellings.is_empty() {
        return Err(source.error(0, "the lexicon has none of the grammar's words"));
    }
    Ok(spellings)
}

/// CMUdict writes a second spelling of `read` as `read(2)`.
fn without_variant(word: &str) -> &str {
    let parts = word.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    parts.filter(|(plain, number)| !plain.is_empty() && number.parse::<u32>().is_ok()).map_or(word, |(plain, _)| plain)
}
