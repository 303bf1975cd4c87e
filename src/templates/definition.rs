//! What compiled templates consist of.
//!
//! An `.lcf` stores the [`Definition`] as it is. The order of fields and variants here, and the numbers of the labels,
//! are that format: never change them.

use serde::{Deserialize, Serialize};

use super::letters::is_unspaced;
use super::pieces::{PieceFilter, PieceTrie};
use super::text::{SkipWords, Text};
use super::{Conditions, Context, Json};
use crate::automata::acyclic::{DEAD, LONGEST_PATH, LabelledArc};
use crate::support::Rows;

/// How deep the values of lists may use other lists.
pub(crate) const DEEPEST_LIST: u32 = 8;

/// Compiled templates. They do not change while they run, so threads share them.
#[derive(Debug)]
pub(crate) struct Templates {
    pub definition: Definition,
    /// For each state its arcs, sorted by their [`Label`]s.
    pub states: Rows<LabelledArc>,
    pub(super) trie: PieceTrie,
    /// For each state, how many of its arcs read text, and which pieces they have.
    pub(super) text_arcs: Vec<(u32, PieceFilter)>,
    /// For each piece, whether it is a number in any language.
    pub(super) is_numeral: Vec<bool>,
    pub(super) skip_words: SkipWords,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Definition {
    pub language: Option<String>,
    /// Whether spaces between Chinese, Japanese and Korean characters are ignored.
    pub ignores_whitespace: bool,
    pub skip_words: Vec<String>,
    /// The word that a wildcard is made of in a grammar.
    pub garbage: String,
    pub start: u32,
    /// Texts in lower case with no space at their ends, sorted as they are compared. The first is empty.
    pub pieces: Vec<String>,
    /// Those of one list lie together.
    pub uses: Vec<ListUse>,
    pub lists: Vec<List>,
    pub contexts: Vec<Context>,
    pub conditions: Vec<Conditions>,
    pub blocks: Vec<Block>,
    /// For each language that numbers are spelt in, sorted.
    pub numerals: Vec<Vec<Numeral>>,
    /// The lists that are used and have no value.
    pub unfilled_lists: Vec<String>,
    /// The templates that a decoder does not get, since none of their sentences can be said as words.
    pub unspoken: Vec<String>,
}

/// What an arc reads. The labels of one state are sorted in the order of these variants and their fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Label {
    /// A piece. The empty one with both spaces is a single space.
    Text { piece: u32, space_before: bool, space_after: bool },
    /// One of the uses of lists.
    Use(u32),
    /// The end of a list's value, which has this number.
    EndOfValue(u32),
    /// The end of a template.
    EndOfTemplate { block: u32, skipping: Skipping },
}

/// Which skip words a template ignores. A wildcard at one of its ends keeps all that could belong to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Skipping {
    All,
    Leading,
    Trailing,
    None,
}

impl Label {
    pub const SPACE: Self = Self::Text { piece: 0, space_before: true, space_after: true };

    #[inline]
    pub const fn code(self) -> u32 {
        match self {
            Self::Text { piece, space_before, space_after } => {
                piece << 2 | (space_before as u32) << 1 | space_after as u32
            }
            Self::Use(number) => 1 << 30 | number,
            Self::EndOfValue(value) => 2 << 30 | value,
            Self::EndOfTemplate { block, skipping } => 3 << 30 | block << 2 | skipping as u32,
        }
    }

    #[inline]
    pub fn of(code: u32) -> Self {
        let rest = code & ((1 << 30) - 1);
        match code >> 30 {
            0 => Self::Text { piece: rest >> 2, space_before: rest & 2 != 0, space_after: rest & 1 != 0 },
            1 => Self::Use(rest),
            2 => Self::EndOfValue(rest),
            _ => {
                let skipping =
                    [Skipping::All, Skipping::Leading, Skipping::Trailing, Skipping::None][rest as usize & 3];
                Self::EndOfTemplate { block: rest >> 2, skipping }
            }
        }
    }
}

/// `{list:slot}` in a template.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct ListUse {
    pub list: u32,
    /// `None` for `{list:@name}`, which fills no slot.
    pub slot: Option<String>,
    /// The conditions that its value's context must allow.
    pub conditions: u32,
    /// Whether it is a wildcard with a space behind it.
    pub ends_word: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum List {
    /// Their texts are an automaton that begins in this state.
    Values {
        start: u32,
        values: Vec<ListValue>,
    },
    Range(Range),
    Wildcard,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct ListValue {
    /// What the slot gets, unless that is the text that was matched.
    pub out: Option<Json>,
    pub context: Option<u32>,
}

/// Numbers are counted in tenths, which makes each of them exact.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Range {
    pub from: i32,
    pub to: i32,
    pub step: u32,
    /// The tenths from one fraction to the next: 1, 5, or 10 if there are only whole numbers.
    pub fraction_step: u8,
    pub multiplier: f64,
    pub has_digits: bool,
    /// Its words are among these numerals.
    pub numerals: Option<u32>,
    /// Whether they cannot begin inside a wildcard's word. Where hassil has them, they can.
    pub has_whole_words: bool,
}

/// A number in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Numeral {
    pub piece: u32,
    pub tenths: i64,
    /// Whether a decoder gets it. Other spellings of the same words are only read.
    pub is_spoken: bool,
}

/// Templates that have one meaning.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Block {
    pub intent: String,
    pub templates: u32,
    pub response: Option<String>,
    pub slots: Vec<(String, Json)>,
    pub conditions: u32,
    /// Folded. If there are any, a line must have one of them.
    pub keywords: Vec<String>,
    /// Whether it is the user's own, and so wins over all others.
    pub is_custom: bool,
}

impl Range {
    pub(super) fn contains(&self, tenths: i64) -> bool {
        let (whole, from) = (tenths.div_euclid(10), i64::from(self.from));
        (from..=self.to.into()).contains(&whole)
            && (whole - from) % i64::from(self.step) == 0
            && tenths % i64::from(self.fraction_step) == 0
    }

    pub(super) fn tenths(&self) -> impl Iterator<Item = i64> + use<> {
        let (wholes, fraction_step) = ((self.from..=self.to).step_by(self.step as usize), self.fraction_step.into());
        wholes.flat_map(move |whole| (0..10).step_by(fraction_step).map(move |it| 10 * i64::from(whole) + it))
    }

    pub(super) fn count(&self) -> usize {
        let wholes = (self.from.abs_diff(self.to) / self.step) as usize;
        wholes.saturating_add(1).saturating_mul(10 / usize::from(self.fraction_step))
    }
}

impl Templates {
    pub(super) fn new(definition: Definition, states: Rows<LabelledArc>) -> Self {
        let with_arc = |(count, pieces): (u32, PieceFilter), &(label, _): &LabelledArc| match Label::of(label) {
            Label::Text { piece, .. } => (count + 1, pieces.with(piece)),
            _ => (count, pieces),
        };
        let mut is_numeral = vec![false; definition.pieces.len()];
        definition.numerals.iter().flatten().for_each(|numeral| is_numeral[numeral.piece as usize] = true);
        Self {
            trie: PieceTrie::new(&definition.pieces),
            text_arcs: states.iter().map(|arcs| arcs.iter().fold(Default::default(), with_arc)).collect(),
            is_numeral,
            skip_words: SkipWords::new(&definition.skip_words, !definition.ignores_whitespace),
            definition,
            states,
        }
    }

    /// Makes templates of parts that come from a file. The matcher indexes them without further checks.
    pub fn checked(definition: Definition, states: Rows<LabelledArc>) -> Option<Self> {
        (definition.has_valid_numbers(states.len()) && definition.has_valid_arcs(&states))
            .then(|| Self::new(definition, states))
    }

    /// A text without its skip words, if it has any.
    pub fn without_skip_words(&self, given: &str) -> Option<String> {
        let mut text = Text::default();
        text.read(given);
        self.skip_words.can_change(&text).then(|| {
            self.skip_words.remove_all(&mut text);
            text.written(..)
        })
    }

    /// The same with a space for each of their characters, so that the others keep their offsets.
    pub fn with_blanks_for_skip_words(&self, given: &str) -> Option<String> {
        let mut text = Text::default();
        text.read(given);
        self.skip_words.can_change(&text).then(|| {
            self.skip_words.remove_all(&mut text);
            let mut is_kept = vec![false; given.chars().count()];
            for letter in text.letters.iter().filter(|letter| letter.written != ' ') {
                is_kept[letter.start as usize..letter.end as usize].fill(true);
            }
            given.chars().zip(is_kept).map(|(character, is_kept)| if is_kept { character } else { ' ' }).collect()
        })
    }

    /// Whether its words are in a script that has no spaces.
    pub fn is_unspaced(&self) -> bool {
        let pieces = &self.definition.pieces;
        2 * pieces.iter().filter(|piece| piece.starts_with(is_unspaced)).count() > pieces.len()
    }
}

impl Definition {
    fn has_valid_numbers(&self, states: usize) -> bool {
        let is_below = |number: u32, count: usize| (number as usize) < count;
        let is_valid_list = |list: &List| match list {
            List::Values { start, values } => {
                is_below(*start, states)
                    && values.iter().flat_map(|it| it.context).all(|it| is_below(it, self.contexts.len()))
            }
            List::Range(Range { from, to, step, fraction_step, multiplier, numerals, .. }) => {
                (from <= to && *step > 0 && [1, 5, 10].contains(fraction_step) && multiplier.is_finite())
                    && numerals.is_none_or(|it| is_below(it, self.numerals.len()))
            }
            List::Wildcard => true,
        };
        let conditions = self.uses.iter().map(|it| it.conditions).chain(self.blocks.iter().map(|it| it.conditions));
        is_below(self.start, states)
            && self.pieces.first().is_some_and(String::is_empty)
            && conditions.into_iter().all(|it| is_below(it, self.conditions.len()))
            && self.uses.iter().all(|it| is_below(it.list, self.lists.len()))
            && self.lists.iter().all(is_valid_list)
            && self.numerals.iter().flatten().all(|it| is_below(it.piece, self.pieces.len()))
    }

    /// Arcs must be sorted, they and the uses of lists must lead to lower states, and a list's paths must end in its own values.
    fn has_valid_arcs(&self, states: &Rows<LabelledArc>) -> bool {
        /// The most that any path from a state has.
        #[derive(Clone, Copy, Default)]
        struct Reach {
            arcs: u32,
            nested_lists: u32,
            values: u32,
            blocks: u32,
        }
        let mut reaches: Vec<Reach> = Vec::with_capacity(states.len());
        for arcs in states.iter() {
            let mut own = Reach::default();
            if !arcs.is_sorted() {
                return false;
            }
            for &(label, next) in arcs {
                let Some(&(mut reach)) = reaches.get(next as usize) else { return false };
                match Label::of(label) {
                    Label::Text { piece, .. } if piece as usize >= self.pieces.len() => return false,
                    Label::Text { .. } => {}
                    Label::Use(number) => {
                        match self.uses.get(number as usize).map(|it| &self.lists[it.list as usize]) {
                            None => return false,
                            Some(List::Values { start, values }) => match reaches.get(*start as usize) {
                                Some(list) if list.blocks == 0 && list.values as usize <= values.len() => {
                                    reach.nested_lists = reach.nested_lists.max(list.nested_lists + 1);
                                }
                                _ => return false,
                            },
                            Some(_) => {}
                        }
                    }
                    _ if next != DEAD => return false,
                    Label::EndOfValue(value) => reach.values = value + 1,
                    Label::EndOfTemplate { block, .. } => reach.blocks = block + 1,
                }
                own.arcs = own.arcs.max(reach.arcs + 1);
                own.nested_lists = own.nested_lists.max(reach.nested_lists);
                (own.values, own.blocks) = (own.values.max(reach.values), own.blocks.max(reach.blocks));
            }
            if own.arcs > LONGEST_PATH || own.nested_lists > DEEPEST_LIST {
                return false;
            }
            reaches.push(own);
        }
        let start = reaches[self.start as usize];
        start.values == 0 && start.blocks as usize <= self.blocks.len()
    }
}
