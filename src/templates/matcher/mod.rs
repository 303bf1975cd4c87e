//! The best match of a line.
//!
//! A line has up to four readings, which differ in the skip words that they keep. [`search`] finds the paths for each.
//! Here they are checked against their blocks' keywords and conditions, and ranked.

mod agenda;
mod lattice;
mod numbers;
mod pieces;
mod search;

use std::cmp::Reverse;
use std::ops::Range;

use serde_json::Value;

use self::agenda::{Hypothesis, NAME_SLOT, Name, Score};
use self::search::{Content, Filling, Search};
use super::letters::is_joiner;
use super::text::Text;
use super::{Block, Context, Label, List, Skipping, Templates};
use crate::{Limit, Result};

/// What a line means.
pub(crate) struct Match<'t> {
    pub block: &'t Block,
    /// Of two with one name, the later counts.
    pub slots: Vec<Slot<'t>>,
}

pub(crate) struct Slot<'t> {
    pub name: &'t str,
    pub value: Value,
    /// The characters of the line that gave it, unless it comes from its block or from the context.
    pub place: Option<Range<usize>>,
}

/// Why a line has no match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Failure {
    /// No template reads this character of the line.
    At(usize),
    Incomplete,
    /// Its templates need another context.
    Context,
}

/// The greater is the better. Blocks that come first win ties.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'t> {
    is_custom: bool,
    name_length: Option<u32>,
    score: Score,
    intent: Reverse<&'t str>,
    block: Reverse<u32>,
}

/// For each kind of [`Skipping`], whether its templates are tried on a reading.
type Tried = [bool; 4];

/// One thread's memory for matching.
pub(crate) struct Matcher<'t> {
    search: Search<'t>,
    /// The line without any skip words, if it has some.
    unskipped: Option<Text>,
    best: Option<(Rank<'t>, Match<'t>)>,
    failure: Failure,
}

impl<'t> Matcher<'t> {
    pub fn new(templates: &'t Templates, cache_bytes: usize) -> Self {
        Self { search: Search::new(templates, cache_bytes), unskipped: None, best: None, failure: Failure::Context }
    }

    /// With no context, a match counts if some context would allow it.
    pub fn best(&mut self, line: &str, context: Option<&Context>) -> Result<Result<Match<'t>, Failure>> {
        Limit::LineBytes.check(line.len(), (u32::MAX / 8) as usize)?;
        let (skip_words, text) = (&self.search.templates.skip_words, &mut self.search.lattice.text);
        text.read(line);
        text.remove_punctuation();
        text.trim();
        (self.unskipped, self.best, self.failure) = (None, None, Failure::At(0));
        if !skip_words.can_change(text) {
            self.try_reading([true; 4], context)?;
        } else {
            for (text, tried) in self.readings() {
                self.search.lattice.text = text;
                self.try_reading(tried, context)?;
            }
        }
        Ok(self.best.take().map(|(_, found)| found).ok_or(self.failure))
    }

    /// A skip word may be a template's own, so one that would lose them all is also tried with them all.
    fn readings(&mut self) -> Vec<(Text, Tried)> {
        let skip_words = &self.search.templates.skip_words;
        let mut texts: [Text; 4] = std::array::from_fn(|_| self.search.lattice.text.clone());
        skip_words.remove_all(&mut texts[Skipping::All as usize]);
        skip_words.remove_leading(&mut texts[Skipping::Leading as usize]);
        skip_words.remove_trailing(&mut texts[Skipping::Trailing as usize]);
        let (whole, unskipped) = (&texts[Skipping::None as usize], &texts[Skipping::All as usize]);
        let mut readings: Vec<(Text, Tried)> = Vec::new();
        for text in texts.iter().rev() {
            if readings.iter().all(|(known, _)| !known.reads_like(text)) {
                let is_tried =
                    |own: &Text| own.reads_like(text) || (text.reads_like(whole) && own.reads_like(unskipped));
                readings.push((text.clone(), texts.each_ref().map(is_tried)));
            }
        }
        self.unskipped = Some(unskipped.clone());
        readings
    }

    fn try_reading(&mut self, tried: Tried, context: Option<&Context>) -> Result<()> {
        let (definition, text) = (&self.search.templates.definition, &mut self.search.lattice.text);
        if definition.ignores_whitespace {
            text.remove_spaces_within_cjk()
        } else {
            text.end_with_space()
        }
        self.search.run()?;
        self.note_failure();
        let mut best: Option<(Rank<'t>, Hypothesis)> = None;
        for &(label, path) in &self.search.ends {
            let Label::EndOfTemplate { block: number, skipping } = label else { continue };
            let block = &definition.blocks[number as usize];
            if !tried[skipping as usize] || !self.has_keyword(block) {
                continue;
            } else if context.is_some_and(|context| !self.is_met(block, path, context)) {
                self.failure = Failure::Context;
                continue;
            }
            let rank = self.rank(number, path);
            if best.as_ref().is_none_or(|(other, first)| (&rank, path.filling) > (other, first.filling)) {
                best = Some((rank, path));
            }
        }
        if let Some((rank, path)) = best.filter(|(rank, _)| self.best.as_ref().is_none_or(|(other, _)| rank > other)) {
            let found = self.meaning(&definition.blocks[rank.block.0 as usize], path, context);
            self.best = Some((rank, found));
        }
        Ok(())
    }

    /// Keeps the furthest place that any reading has reached.
    fn note_failure(&mut self) {
        let mut rest = self.search.lattice.text.letters[self.search.furthest as usize..].iter();
        if let Failure::At(known) = self.failure {
            let stuck = rest.find(|letter| letter.written != ' ');
            self.failure = stuck.map_or(Failure::Incomplete, |it| Failure::At(known.max(it.start as usize)));
        }
    }

    fn has_keyword(&self, block: &Block) -> bool {
        let letters = &self.unskipped.as_ref().unwrap_or(&self.search.lattice.text).letters;
        let is_there = |keyword: &String| {
            letters.split(|it| it.written == ' ').any(|word| word.iter().map(|it| it.folded).eq(keyword.chars()))
        };
        block.keywords.is_empty() || block.keywords.iter().any(is_there)
    }

    /// The values that the path has read were checked on the way.
    fn is_met(&self, block: &Block, path: Hypothesis, given: &Context) -> bool {
        let conditions = &self.search.templates.definition.conditions[block.conditions as usize];
        let has_value = |(key, _)| self.look_up(key, path, Some(given)).is_some();
        conditions.allow(given) && conditions.required_keys().all(has_value)
    }

    /// The context of a later value hides that of an earlier one, and the caller's.
    fn look_up<'c>(&'c self, key: &str, path: Hypothesis, given: Option<&'c Context>) -> Option<&'c Value> {
        let get = |number: Option<u32>| Some(self.search.contexts[number? as usize]);
        let brought = std::iter::successors(get(path.future.context), |&(before, _)| get(before));
        let contexts = brought.map(|(_, context)| &self.search.templates.definition.contexts[context as usize]);
        contexts.chain(given).find_map(|context| context.get(key)).filter(|value| !value.is_null())
    }

    fn rank(&self, number: u32, path: Hypothesis) -> Rank<'t> {
        let definition = &self.search.templates.definition;
        let block = &definition.blocks[number as usize];
        let name_length = match path.future.name {
            Name::Letters(length) => Some(length),
            Name::Wildcard => None,
            Name::Nothing => {
                let copied =
                    definition.conditions[block.conditions as usize].required_keys().flat_map(|(_, slot)| slot);
                block.slots.iter().map(|(slot, _)| &**slot).chain(copied).any(|slot| slot == NAME_SLOT).then_some(0)
            }
        };
        let (is_custom, intent) = (block.is_custom, Reverse(&*block.intent));
        Rank { is_custom, name_length, score: path.score, intent, block: Reverse(number) }
    }

    /// What the line says hides the block's own slots, and those from the context.
    fn meaning(&self, block: &'t Block, path: Hypothesis, given: Option<&Context>) -> Match<'t> {
        let mut said = Vec::from_iter(self.search.fillings_of(path).filter_map(|filling| self.slot(filling)));
        said.reverse();
        let fixed = block.slots.iter().map(|(name, value)| Slot { name, value: value.0.clone(), place: None });
        let conditions = &self.search.templates.definition.conditions[block.conditions as usize];
        let copied = conditions.required_keys().filter_map(|(key, slot)| {
            Some(Slot { name: slot?, value: self.look_up(key, path, given)?.clone(), place: None })
        });
        Match { block, slots: fixed.chain(copied).chain(said).collect() }
    }

    fn slot(&self, filling: &Filling) -> Option<Slot<'t>> {
        let (list_use, lattice) = (self.search.list_use(filling.list_use), &self.search.lattice);
        let Range { start, end } = lattice.trimmed(filling.start, filling.end);
        let letters = &lattice.text.letters[start as usize..end as usize];
        let as_read = |c| if filling.start.is_split && is_joiner(c) { ' ' } else { c };
        let text = || Value::String(letters.iter().map(|letter| as_read(letter.written)).collect());
        let value = match (filling.content, &self.search.templates.definition.lists[list_use.list as usize]) {
            (Content::Value(value), List::Values { values, .. }) => {
                values[value as usize].out.as_ref().map_or_else(text, |out| out.0.clone())
            }
            (Content::Tenths(tenths), List::Range(range)) => number(tenths as f64 / 10.0 * range.multiplier),
            _ => text(),
        };
        let all = &lattice.text.letters;
        let first = all.get(start as usize).map_or(all.last().map_or(0, |it| it.end), |it| it.start);
        let place = first as usize..letters.last().map_or(first, |it| it.end) as usize;
        Some(Slot { name: list_use.slot.as_deref()?, value, place: Some(place) })
    }
}

/// A whole number is written without a point.
fn number(value: f64) -> Value {
    if value == (value as i64) as f64 { (value as i64).into() } else { value.into() }
}
