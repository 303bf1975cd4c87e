//! Reading the notation of Rhasspy and LumenVox, where JSGF or ABNF has a word without quotes.

use super::cursor::Cursor;
use super::expansion::Rules;
use crate::Hint;
use crate::formats::dialects::{self, HOW_TO_KEEP, Notation};
use crate::formats::source::{Fault, Message};

/// Adds what such a word stands for. The cursor is behind it. `follows_item` says whether the alternative has an item yet.
pub(super) fn bare_word(
    at: usize,
    word: &str,
    follows_item: bool,
    cursor: &mut Cursor<'_>,
    rules: &mut Rules<'_>,
) -> Result<(), Fault> {
    if !cursor.reads_dialects {
        return rules.token(at, word);
    }
    let mut word = word;
    if let Some(Notation::Converted(converted)) = Notation::of(word) {
        rules.warn(at, format!("Rhasspy's converter in {word} is ignored; {HOW_TO_KEEP}"));
        word = converted;
    }
    let (spoken, value) = match (word.strip_suffix(':'), cursor.peek(), Notation::of(word)) {
        (Some(spoken), Some('"'), _) => (spoken, Some(cursor.between("\"", "\"", "value")?)),
        (Some(spoken), Some('('), _) => (spoken, Some(cursor.short(')', "(|;", "value")?)),
        (.., Some(Notation::Value(spoken, value))) => (spoken, Some(value)),
        _ => (word, None),
    };
    match Notation::of(spoken) {
        _ if spoken.is_empty() => rules.continue_item(follows_item),
        Some(Notation::Slot(name)) if rules.is_slot(name) => rules.reference(at, name),
        Some(Notation::Slot(name)) => {
            let text = format!("{spoken} is read as a word, though it looks like a Rhasspy slot or the rule <{name}>");
            rules.doubt(at, Message::with_hint(text, Hint::FillSlot(name.to_owned())));
            rules.token(at, spoken)?;
        }
        Some(Notation::Range(first, last, step)) => {
            rules.warn(at, format!("{spoken} is read as Rhasspy's range, with the numbers in digits; {HOW_TO_KEEP}"));
            rules.number_range(at, first, last, step)?;
        }
        Some(Notation::PossibleValue) => {
            rules.doubt(
                at,
                format!("{spoken} is read as one word; if the colon starts a value, write that as a {{tag}}"),
            );
            rules.token(at, spoken)?;
        }
        _ if !spoken.is_ascii() && spoken.contains(dialects::is_common_in_words) => {
            rules.doubt(
                at,
                format!("{spoken} is read as one word; if its full-width signs are operators, write plain ones"),
            );
            rules.token(at, spoken)?;
        }
        _ => rules.token(at, spoken)?,
    }
    if let Some(value) = value {
        let written = &cursor.text[at..cursor.at];
        rules
            .warn(at, format!("in {written}, the value after the colon is read as the tag {{{value}}}; {HOW_TO_KEEP}"));
        rules.tag(at, value, true);
    }
    Ok(())
}
