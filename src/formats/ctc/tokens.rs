//! Tables of tokens: a token and its id on each line, one token a line, or JSON as Hugging Face's `vocab.json` has it.

use serde_json::Value;

use crate::Result;
use crate::formats::kaldi::is_disambiguation;
use crate::formats::source::SourceText;

/// A token with its id, and its offset in the file.
type Entry = (String, u64, usize);

/// The name of each column of the scores. There is at least one.
pub(crate) fn read_tokens(bytes: &[u8], name: &str) -> Result<Vec<String>> {
    let source = SourceText::decode(bytes, name)?;
    if let Some(at) = source.text.find(|c: char| c.is_control() && !c.is_whitespace()) {
        return Err(source.error(at, "this is no text; for a SentencePiece model, list its pieces one a line"));
    }
    let mut entries = if is_json(&source.text) { of_json(&source)? } else { of_lines(&source)? };
    entries.sort_by_key(|&(_, id, at)| (id, at));
    // icefall lists the symbols that disambiguate its lexicon, which the model has no columns for.
    while entries.last().is_some_and(|(token, ..)| is_disambiguation(token)) {
        entries.pop();
    }
    for (column, (token, id, at)) in entries.iter().enumerate().map(|(column, entry)| (column as u64, entry)) {
        if *id < column {
            return Err(source.error(*at, format!("{token:?} has the id {id}, which another token has too")));
        } else if *id > column {
            let cause =
                format!("{token:?} has the id {id}, but no token has {column}; ids number the model's outputs from 0");
            return Err(source.error(*at, cause));
        }
    }
    if entries.is_empty() {
        return Err(source.error(0, "the table has no tokens"));
    }
    Ok(entries.into_iter().map(|(token, ..)| token).collect())
}

/// A list may begin with a token such as `[PAD]`.
fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix(['{', '[']).is_some_and(|rest| rest.trim_start().starts_with(['"', '}', ']']))
}

fn of_json(source: &SourceText) -> Result<Vec<Entry>> {
    let value: Value = serde_json::from_str(&source.text).map_err(|error| {
        let at = source.offset_of(error.line().saturating_sub(1), error.column().saturating_sub(1));
        source.error(
            at,
            format!("this is not valid JSON: {}", error.to_string().split(" at line").next().unwrap_or_default()),
        )
    })?;
    // A `tokenizer.json` has the table inside, and a model with adapters has one for each language.
    let only_language =
        value.as_object().filter(|it| it.len() == 1).and_then(|it| it.values().find(|it| it.is_object()));
    let entries: Option<Vec<_>> = match value.pointer("/model/vocab").or(only_language).unwrap_or(&value) {
        Value::Object(ids) => ids.iter().map(|(token, id)| Some((token.clone(), id.as_u64()?, 0))).collect(),
        Value::Array(list) => {
            list.iter().zip(0..).map(|(it, id)| Some((it.get(0).unwrap_or(it).as_str()?.to_owned(), id, 0))).collect()
        }
        _ => None,
    };
    entries.ok_or_else(|| source.error(0, "expected one object that gives each token its id, or a list of tokens"))
}

fn of_lines(source: &SourceText) -> Result<Vec<Entry>> {
    let lines = source
        .text
        .split_terminator('\n')
        .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line)));
    let all_lines = Vec::from_iter(lines);
    let lines = Vec::from_iter(all_lines.iter().copied().filter(|(_, line)| !line.is_empty()));
    let with_id = |&(at, line): &(usize, &str)| {
        let (token, id) = line.trim_end().rsplit_once([' ', '\t'])?;
        Some((if token.is_empty() { " " } else { trimmed(token) }.to_owned(), id.parse().ok()?, at))
    };
    // SentencePiece's `.vocab` has scores in place of ids.
    fn before_score(line: &str) -> Option<(&str, f64)> {
        line.split_once('\t').and_then(|(token, score)| Some((token, score.trim().parse().ok()?)))
    }
    let has_scores = lines.iter().any(|(_, line)| before_score(line).is_some_and(|(_, score)| score < 0.0));
    if !has_scores && 2 * lines.iter().filter_map(with_id).count() >= lines.len() {
        let lines = lines.iter().filter(|(_, line)| !line.trim().is_empty());
        return lines.map(|it| with_id(it).ok_or_else(|| source.error(it.0, "expected a token and its id"))).collect();
    }
    let entry = |(&(at, line), id): (&(usize, &str), u64)| match trimmed(before_score(line).map_or(line, |it| it.0)) {
        token if token != " " && token.contains([' ', '\t']) => {
            Err(source.error(at, "expected one token, or a token and its id"))
        }
        token => Ok((token.to_owned(), id, at)),
    };
    // Here each line's place is its id, so an empty one cannot be passed over. pyctcdecode writes the blank so.
    let last = all_lines.iter().rposition(|(_, line)| !line.is_empty()).unwrap_or(0);
    if let Some((at, _)) = all_lines[..last].iter().skip(1).find(|(_, line)| line.is_empty()) {
        return Err(source.error(*at, "expected a token; an empty line would shift the ids of those behind it"));
    }
    all_lines[..=last].iter().zip(0..).map(entry).collect()
}

/// A field that has nothing but spaces is the space.
fn trimmed(field: &str) -> &str {
    Some(field.trim_matches([' ', '\t'])).filter(|token| !token.is_empty() || field.is_empty()).unwrap_or(" ")
}
