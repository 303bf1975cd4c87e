//! Writing out the values of a list.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Converter, Form, WILDCARD};
use crate::templates::letters::is_symbol;
use crate::templates::text::can_match;
use crate::templates::{Label, List, ListValue, Range};
use crate::{Limit, Result};

impl Converter<'_> {
    /// The distinct texts of those values of a list that the conditions allow.
    pub(super) fn phrases(&mut self, key @ (list, conditions): (u32, u32)) -> Result<Rc<[String]>> {
        if let Some(known) = self.phrases.get(&key) {
            return Ok(known.clone());
        }
        let definition = &self.templates.definition;
        let mut phrases = Vec::new();
        match &definition.lists[list as usize] {
            List::Wildcard => phrases.push(format!(" {WILDCARD} ")),
            List::Range(range) => phrases = self.numbers(range)?,
            List::Values { start, values } => {
                let allows =
                    |it: u32| definition.conditions[conditions as usize].allow(&definition.contexts[it as usize]);
                let (mut paths, mut texts) = (vec![(*start, String::new())], Vec::new());
                while let Some((state, text)) = paths.pop() {
                    for &(label, next) in &self.templates.states[state] {
                        let more = match Label::of(label) {
                            Label::Text { piece, space_before, space_after } => {
                                let [before, after] = [space_before, space_after].map(|it| if it { " " } else { "" });
                                [[before, &definition.pieces[piece as usize], after].concat()].into()
                            }
                            Label::Use(number) => {
                                let inner = &definition.uses[number as usize];
                                self.phrases((inner.list, inner.conditions))?
                            }
                            Label::EndOfValue(value) if values[value as usize].context.is_none_or(allows) => {
                                texts.extend(can_match(&text).then(|| (value, text.clone())));
                                continue;
                            }
                            _ => continue,
                        };
                        self.automaton.spend(more.len().saturating_mul(4 + text.len() / 8))?;
                        paths.extend(more.iter().map(|more| (next, [&*text, more].concat())));
                    }
                }
                if self.form == Form::Spoken {
                    keep_spoken(&mut texts, values);
                }
                phrases.extend(texts.into_iter().map(|(_, text)| text));
            }
        }
        phrases.sort_unstable();
        phrases.dedup();
        Ok(self.phrases.entry(key).or_insert(phrases.into()).clone())
    }

    /// A decoder gets digits only where there are no words.
    fn numbers(&self, range: &Range) -> Result<Vec<String>> {
        let within = |error: crate::Error| error.within(format!("with the range from {} to {}", range.from, range.to));
        Limit::Repeat.check(range.count(), self.limits.max_repeat).map_err(within)?;
        let (definition, is_written) = (&self.templates.definition, self.form == Form::Written);
        let numerals = range.numerals.iter().flat_map(|&it| &definition.numerals[it as usize]);
        let numerals = numerals.filter(|it| range.contains(it.tenths) && (it.is_spoken || is_written));
        let mut phrases = Vec::from_iter(numerals.map(|it| definition.pieces[it.piece as usize].clone()));
        if range.has_digits && (is_written || phrases.is_empty()) {
            phrases.extend(range.tenths().map(|tenths| (tenths as f64 / 10.0).to_string()));
        }
        Ok(phrases)
    }
}

/// Leaves out a value's texts with digits or symbols, if it has others. A text with no letter, such as `1/2`, is also
/// left out if another value in words, such as `half`, has the same `out` and context.
fn keep_spoken(texts: &mut Vec<(u32, String)>, values: &[ListValue]) {
    let is_spoken = |text: &str| !text.contains(|c: char| c.is_ascii_digit() || is_symbol(c));
    let spoken_values = FxHashSet::from_iter(texts.iter().filter(|(_, text)| is_spoken(text)).map(|&(value, _)| value));
    let meaning = |value: u32| (&values[value as usize].out, values[value as usize].context);
    let spoken_meanings = FxHashSet::from_iter(spoken_values.iter().map(|&it| meaning(it)).filter(|it| it.0.is_some()));
    texts.retain(|(value, text)| {
        let has_synonym = !text.contains(char::is_alphabetic) && spoken_meanings.contains(&meaning(*value));
        is_spoken(text) || !(spoken_values.contains(value) || has_synonym)
    });
}
