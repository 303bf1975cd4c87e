//! Putting templates together. A reader builds each from its end backwards, and then unites them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::Numeral;
use super::letters::{fold, lower};
use super::speller::Speller;
use super::text::Text;
use super::{Conditions, Context, Definition, Label, List, ListUse, Range, Templates};
use crate::automata::acyclic::{Acyclic, DEAD};
use crate::support::{Names, Rows, graph};
use crate::{Limits, Result};

/// Spelling a number takes far longer than repeating an item, so it counts as this many against the limit on repeats.
const REPEATS_PER_SPELT_NUMBER: usize = 8;

/// The languages of Home Assistant in which hassil reads only digits.
const NOT_SPELT_BY_HASSIL: [&str; 11] = ["bn", "eu", "gl", "gu", "kn", "ml", "mn", "nb", "pa", "te", "ur"];

pub(crate) struct Builder {
    pub definition: Definition,
    pub automaton: Acyclic,
    pieces: Names,
    uses: FxHashMap<ListUse, u32>,
    contexts: FxHashMap<Context, u32>,
    conditions: FxHashMap<Conditions, u32>,
    /// The languages of the numerals, and the numbers that have been spelt in each.
    languages: Names,
    spellers: Vec<Option<Rc<Speller>>>,
    spelt: FxHashSet<(u32, i64)>,
    most_spelt: usize,
}

/// Why a range has no words.
pub(crate) enum Unspelt {
    UnknownLanguage,
    /// Large ranges together may have this many numbers.
    TooMany(usize),
}

impl Builder {
    /// `definition` has the settings, and nothing else yet.
    pub fn new(definition: Definition, limits: &Limits) -> Self {
        let (mut pieces, uses, contexts, conditions, languages, spellers, spelt): (Names, _, _, _, _, _, _) =
            Default::default();
        pieces.insert("");
        let (automaton, most_spelt) = (Acyclic::new(limits), limits.max_repeat / REPEATS_PER_SPELT_NUMBER);
        Self { definition, automaton, pieces, uses, contexts, conditions, languages, spellers, spelt, most_spelt }
    }

    /// The state that reads a text with plain spaces, and goes on to `next`.
    pub fn text(&mut self, text: &str, next: u32) -> Result<u32> {
        let (space_before, space_after) = (text.starts_with(' '), text.ends_with(' '));
        let label = Label::Text { piece: self.piece(text.trim_matches(' ')), space_before, space_after };
        if text.is_empty() { Ok(next) } else { self.automaton.prefixed(label.code(), next) }
    }

    pub(super) fn piece_text(&self, piece: u32) -> &str {
        self.pieces.get(piece)
    }

    fn piece(&mut self, written: &str) -> u32 {
        let has_dotless_i = self.definition.language.as_deref().is_some_and(|it| matches!(family(it), "tr" | "az"));
        let mut piece =
            String::from_iter(written.chars().map(|c| if c == 'I' && has_dotless_i { 'ı' } else { lower(c) }));
        if self.definition.ignores_whitespace {
            let mut text = Text::default();
            text.read(&piece);
            text.remove_spaces_within_cjk();
            piece = text.written(..);
        }
        self.pieces.insert(&piece).0
    }

    /// The state that reads a value of a list, and goes on to `next`.
    pub fn list_use(&mut self, list_use: ListUse, next: u32) -> Result<u32> {
        let number = number_of(list_use, &mut self.uses, &mut self.definition.uses);
        self.automaton.prefixed(Label::Use(number).code(), next)
    }

    pub fn context(&mut self, context: Context) -> u32 {
        number_of(context, &mut self.contexts, &mut self.definition.contexts)
    }

    pub fn conditions(&mut self, conditions: Conditions) -> u32 {
        number_of(conditions, &mut self.conditions, &mut self.definition.conditions)
    }

    /// Gives a range its numbers in the words of a language.
    pub fn spell(&mut self, range: &mut Range, language: &str) -> Result<(), Unspelt> {
        let (table, is_new) = self.languages.insert(language);
        if is_new {
            self.spellers.push(Speller::new(language).map(Rc::new));
            self.definition.numerals.push(Vec::new());
        }
        let speller = self.spellers[table as usize].clone().ok_or(Unspelt::UnknownLanguage)?;
        let new = || range.tenths().filter(|&tenths| !self.spelt.contains(&(table, tenths)));
        // Large ranges leave room for the small ones that come after them.
        let room = if range.count() <= self.most_spelt / 10 { 2 * self.most_spelt } else { self.most_spelt };
        if range.count() > self.most_spelt || self.spelt.len() + new().count() > room {
            return Err(Unspelt::TooMany(self.most_spelt));
        }
        for tenths in Vec::from_iter(new()) {
            self.spelt.insert((table, tenths));
            for (words, is_spoken) in speller.spellings(tenths) {
                let numeral = Numeral { piece: self.piece(&words), tenths, is_spoken };
                self.definition.numerals[table as usize].push(numeral);
            }
        }
        (range.numerals, range.has_whole_words) = (Some(table), NOT_SPELT_BY_HASSIL.contains(&family(language)));
        Ok(())
    }

    /// Keeps only the states that are used, and sorts what the matcher searches in.
    pub fn finish(self, start: u32) -> Templates {
        let (mut definition, all_states) = (self.definition, self.automaton.states());
        let mut pieces = Vec::from_iter(self.pieces.iter().map(|it| (String::from_iter(it.chars().map(fold)), it)));
        let piece_numbers = sort_and_renumber(&mut pieces);
        definition.pieces = pieces.into_iter().map(|(_, piece)| piece.to_owned()).collect();
        let use_numbers = sort_and_renumber(&mut definition.uses);
        for numerals in &mut definition.numerals {
            numerals.iter_mut().for_each(|it| it.piece = piece_numbers[it.piece as usize]);
            numerals.sort_unstable();
        }

        let lists = definition.lists.iter_mut();
        let lists = lists.filter_map(|list| if let List::Values { start, .. } = list { Some(start) } else { None });
        definition.start = start;
        let starts = Vec::from_iter(lists.chain([&mut definition.start]));
        let is_used = graph::reachable(&all_states.map(|arc| arc.1), starts.iter().map(|it| **it).chain([DEAD]));
        let (mut states, mut numbers, mut arcs) = (Rows::default(), vec![DEAD; all_states.len()], Vec::new());
        for state in all_states.ids().filter(|&state| is_used[state as usize]) {
            arcs.extend(all_states[state].iter().map(|&(label, next)| {
                let label = match Label::of(label) {
                    Label::Text { piece, space_before, space_after } => {
                        Label::Text { piece: piece_numbers[piece as usize], space_before, space_after }
                    }
                    Label::Use(number) => Label::Use(use_numbers[number as usize]),
                    end => end,
                };
                (label.code(), numbers[next as usize])
            }));
            arcs.sort_unstable();
            numbers[state as usize] = states.push(arcs.drain(..));
        }
        starts.into_iter().for_each(|start| *start = numbers[*start as usize]);
        Templates::new(definition, states)
    }
}

/// A language's code without its region or script.
pub(crate) fn family(language: &str) -> &str {
    language.split(['-', '_']).next().unwrap_or(language)
}

fn number_of<T: Clone + Eq + std::hash::Hash>(item: T, numbers: &mut FxHashMap<T, u32>, items: &mut Vec<T>) -> u32 {
    *numbers.entry(item).or_insert_with_key(|item| {
        items.push(item.clone());
        items.len() as u32 - 1
    })
}

/// Returns the new place of each item.
fn sort_and_renumber<T: Ord>(items: &mut Vec<T>) -> Vec<u32> {
    let mut sorted = Vec::from_iter(items.drain(..).zip(0usize..));
    sorted.sort_unstable();
    let mut numbers = vec![0; sorted.len()];
    for (new, (item, old)) in (0..).zip(sorted) {
        numbers[old] = new;
        items.push(item);
    }
    numbers
}
