//! The templates as a grammar over words.
//!
//! Pieces that touch become one word, so `light[s]` is `light` or `lights`. A list stays one nonterminal, unless pieces
//! touch it: then it gets a copy with them on each value. The states between words are made minimal again, and each
//! becomes a nonterminal.
//!
//! The grammar has the sentences that match in some context. It has no skip words, and does not require keywords.

mod phrases;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::letters::{is_sign, is_symbol, is_unspaced};
use super::text::{can_match, without_punctuation};
use super::{Label, List, Templates};
use crate::automata::acyclic::{Acyclic, DEAD};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::semiring::Real;
use crate::support::graph;
use crate::{Limit, Limits, Result};

/// Stands for a wildcard in a phrase. It is white space in a template, so no piece has it.
const WILDCARD: &str = "\t";

/// The label that ends a sentence.
const END: u32 = u32::MAX;

/// The most words that two lists which touch may make, as hours and minutes do in `{h}:{m}`.
const MOST_JOINED: usize = 100_000;

/// Whom a grammar is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// It has numbers in digits and in words, and signs such as `%`.
    Written,
    /// It leaves out the ways to write what a decoder would give otherwise.
    Spoken,
}

/// The rest of the current word, from some state on: a text, or a list's value with a text on each side.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct WordEnd {
    text: String,
    /// The list with the conditions on its values, and the text behind it.
    list: Option<((u32, u32), String)>,
}

/// Each way to end the current word, with the state between words that it leads to.
type WordEnds = Rc<[(WordEnd, u32)]>;

struct Converter<'t> {
    templates: &'t Templates,
    form: Form,
    is_unspaced: bool,
    limits: &'t Limits,
    grammar: Grammar,
    garbage: &'t str,
    dictation: Option<Nonterminal>,
    /// Its labels number the `symbols`.
    automaton: Acyclic,
    symbols: Vec<Symbol>,
    labels: FxHashMap<Symbol, u32>,
    /// These two are for each state of the templates' automaton.
    word_ends: Vec<Option<WordEnds>>,
    word_starts: Vec<Option<u32>>,
    phrases: FxHashMap<(u32, u32), Rc<[String]>>,
    /// The symbols for a whole word. There are none if it is left out.
    spelt: FxHashMap<WordEnd, Option<Rc<[Symbol]>>>,
}

impl Templates {
    /// The grammar, in lower case. A wildcard is one or more of the word `garbage`, or else of their own.
    pub fn to_grammar(&self, form: Form, garbage: Option<&str>, limits: &Limits) -> Result<Grammar> {
        let (symbols, labels, phrases, spelt) = Default::default();
        let mut converter = Converter {
            templates: self,
            form,
            is_unspaced: self.is_unspaced(),
            limits,
            grammar: Grammar::new("sentence"),
            garbage: garbage.unwrap_or(&self.definition.garbage),
            dictation: None,
            automaton: Acyclic::new(limits),
            symbols,
            labels,
            word_ends: vec![None; self.states.len()],
            word_starts: vec![None; self.states.len()],
            phrases,
            spelt,
        };
        let start = converter.word_start(self.definition.start)?;
        converter.into_grammar(start)
    }

    /// Lets their grammar's sentences begin and end with skip words, as people say them.
    pub fn allow_skip_words(&self, grammar: &mut Grammar) {
        let (command, skipped) = (grammar.start(), grammar.add_fresh("skipped".to_owned(), Origin::Part));
        grammar.add_rule(skipped, [], Real(1.0));
        for phrase in self.definition.skip_words.iter().map(|it| without_punctuation(it).to_lowercase()) {
            let words = Vec::from_iter(phrase.split_whitespace().map(|word| Symbol::from(grammar.add_word(word))));
            if !words.is_empty() {
                grammar.add_rule(skipped, words.into_iter().chain([skipped.into()]), Real(1.0));
            }
        }
        let start = grammar.add_fresh("utterance".to_owned(), Origin::Part);
        grammar.add_rule(start, [skipped, command, skipped].map(Symbol::from), Real(1.0));
        grammar.set_start(start);
    }

    /// A sentence of the grammar as the templates would write it, as far as its letters show that.
    pub fn respaced(sentence: &str) -> String {
        sentence.split(' ').fold(String::new(), |text, word| {
            let space = if text.is_empty() || are_apart(&text, word) { "" } else { " " };
            text + space + word
        })
    }
}

impl Converter<'_> {
    /// The state between words for the paths from this state of the templates.
    fn word_start(&mut self, state: u32) -> Result<u32> {
        if let Some(known) = self.word_starts[state as usize] {
            return Ok(known);
        }
        let ends = self.word_ends(state)?;
        let starts = ends.iter().map(|(end, next)| self.whole_word(end, *next)).collect::<Result<_>>()?;
        let start = self.automaton.union(starts)?;
        self.word_starts[state as usize] = Some(start);
        Ok(start)
    }

    fn word_ends(&mut self, state: u32) -> Result<WordEnds> {
        if let Some(known) = &self.word_ends[state as usize] {
            return Ok(known.clone());
        }
        let mut ends: BTreeMap<WordEnd, Vec<u32>> = BTreeMap::new();
        for &(label, next) in &self.templates.states[state] {
            let found = self.word_ends_by(Label::of(label), next)?;
            self.automaton.spend(found.iter().map(|(end, _)| size_of::<WordEnd>() / 8 + end.text.len() / 8).sum())?;
            found.into_iter().filter(|it| it.1 != DEAD).for_each(|(end, next)| ends.entry(end).or_default().push(next));
        }
        let ends = ends.into_iter().map(|(end, nexts)| Ok((end, self.automaton.union(nexts)?)));
        let ends = ends.collect::<Result<WordEnds>>()?;
        self.word_ends[state as usize] = Some(ends.clone());
        Ok(ends)
    }

    /// Those that begin with this arc.
    fn word_ends_by(&mut self, label: Label, next: u32) -> Result<Vec<(WordEnd, u32)>> {
        let definition = &self.templates.definition;
        match label {
            Label::Text { piece, space_before, space_after } => {
                let text = &definition.pieces[piece as usize];
                let ends = match space_after {
                    true => vec![(WordEnd::of(text), self.word_start(next)?)],
                    false => self.after_text(text, next)?,
                };
                // What touches an apostrophe may also be written apart, and mostly is written together.
                let elided = (text.ends_with('\'') && self.form == Form::Written && space_after)
                    .then(|| self.after_text(text, next))
                    .transpose()?;
                let ends = ends.into_iter().chain(elided.into_iter().flatten());
                match space_before {
                    true => ends.map(|(end, next)| Ok((WordEnd::default(), self.whole_word(&end, next)?))).collect(),
                    false => Ok(ends.collect()),
                }
            }
            Label::Use(number) => {
                let list_use = &definition.uses[number as usize];
                self.after_list((list_use.list, list_use.conditions), next)
            }
            Label::EndOfValue(_) | Label::EndOfTemplate { .. } => {
                Ok(vec![(WordEnd::default(), self.automaton.ending(END)?)])
            }
        }
    }

    /// The ways to end a word that goes on with this text, and then from this state.
    fn after_text(&mut self, text: &str, state: u32) -> Result<Vec<(WordEnd, u32)>> {
        let mut found = Vec::new();
        for (end, next) in self.word_ends(state)?.iter() {
            let begins_with_list = end.text.is_empty() && end.list.is_some();
            let (is_apart, is_elided) = (are_apart(text, &end.text), begins_with_list && text.ends_with('\''));
            if is_apart || is_elided {
                found.push((WordEnd::of(text), self.whole_word(end, *next)?));
            }
            if !is_apart && (!is_elided || self.form == Form::Written) {
                found.push((WordEnd { text: [text, &end.text].concat(), list: end.list.clone() }, *next));
            }
        }
        Ok(found)
    }

    /// The ways to end a word that goes on with a value of this list, and then from this state.
    fn after_list(&mut self, key: (u32, u32), state: u32) -> Result<Vec<(WordEnd, u32)>> {
        let (lists, mut found) = (&self.templates.definition.lists, Vec::new());
        let with = |text: String| WordEnd { text: String::new(), list: Some((key, text)) };
        let is_spoken_number = self.form == Form::Spoken && matches!(lists[key.0 as usize], List::Range(_));
        let mut room = if self.form == Form::Written { MOST_JOINED } else { 0 };
        for (end, next) in self.word_ends(state)?.iter() {
            // A line may have a space behind any value but a number's words, and around a wildcard.
            let is_apart = end.text.starts_with(is_unspaced)
                || end.list.as_ref().is_some_and(|((second, _), _)| {
                    match [key.0, *second].map(|it| &lists[it as usize]) {
                        [List::Wildcard, _] | [_, List::Wildcard] => true,
                        [List::Values { .. }, _] if end.text.is_empty() => true,
                        _ => self.is_unspaced || end.text.ends_with('\''),
                    }
                });
            match &end.list {
                _ if is_apart => found.push((with(String::new()), self.whole_word(end, *next)?)),
                // A decoder knows `one` and `kelvin`, but not `onekelvin`.
                None if is_spoken_number && self.may_follow_a_space(state, end, *next)? => {}
                None => found.push((with(end.text.clone()), *next)),
                Some((second, after)) if room > 0 => {
                    let (firsts, seconds) = (self.phrases(key)?, self.phrases(*second)?);
                    room = room.saturating_sub(firsts.len().saturating_mul(seconds.len()));
                    let texts = seconds.iter().filter(|_| room > 0).map(|it| [&*end.text, it, after].concat());
                    found.extend(texts.map(|text| (with(text), *next)));
                }
                Some(_) => {}
            }
        }
        Ok(found)
    }

    /// Whether this way to end a word can also be a word of its own, as in `{n}[ ]kelvin`.
    fn may_follow_a_space(&mut self, state: u32, end: &WordEnd, next: u32) -> Result<bool> {
        let ends = self.word_ends(state)?;
        let Some(&(_, spaced)) = ends.iter().find(|(other, _)| *other == WordEnd::default() && other != end) else {
            return Ok(false);
        };
        let as_word = self.whole_word(end, next)?;
        // The automaton is minimal, so a union that adds no sentence gives the same state.
        Ok(self.automaton.union(vec![spaced, as_word])? == spaced)
    }

    /// The state that reads this as a word of its own, and goes on to `next`.
    fn whole_word(&mut self, word: &WordEnd, next: u32) -> Result<u32> {
        if !self.spelt.contains_key(word) {
            let symbols = self.spell(word)?;
            self.spelt.insert(word.clone(), symbols.map(Rc::from));
        }
        let Some(symbols) = self.spelt[word].clone() else { return Ok(DEAD) };
        symbols.iter().rev().try_fold(next, |next, &symbol| {
            let label = *self.labels.entry(symbol).or_insert_with(|| {
                self.symbols.push(symbol);
                self.symbols.len() as u32 - 1
            });
            self.automaton.prefixed(label, next)
        })
    }

    fn spell(&mut self, WordEnd { text, list }: &WordEnd) -> Result<Option<Vec<Symbol>>> {
        let is_spoken = self.form == Form::Spoken;
        if is_spoken && (text.contains(is_symbol) || list.as_ref().is_some_and(|(_, after)| after.contains(is_symbol)))
        {
            return Ok(None);
        }
        let Some((key, after)) = list else {
            let is_only_signs = !text.is_empty() && !text.contains(char::is_alphanumeric);
            return Ok((can_match(text) && !(is_spoken && is_only_signs)).then(|| self.symbols_of(text)));
        };
        let is_range = matches!(self.templates.definition.lists[key.0 as usize], List::Range(_));
        if is_spoken && is_range && (text.ends_with(is_sign) || after.starts_with(is_sign)) {
            return Ok(None);
        }
        let phrases = self.phrases(*key)?;
        if phrases.is_empty() || !can_match(&format!("{text}x{after}")) {
            return Ok(None);
        }
        let list = self.grammar.add_fresh(format!("list{}", key.0), Origin::Part);
        for phrase in phrases.iter() {
            let symbols = self.symbols_of(&joined(&joined(text, phrase), after));
            self.grammar.add_rule(list, symbols, Real(1.0));
        }
        self.automaton.spend(phrases.len())?;
        Limit::Rules.check(self.grammar.rules().len(), self.limits.max_rules)?;
        Ok(Some(vec![list.into()]))
    }

    fn symbols_of(&mut self, phrase: &str) -> Vec<Symbol> {
        let words = phrase.split(' ').filter(|word| !word.is_empty());
        Vec::from_iter(words.map(|word| match word {
            WILDCARD => (*self.dictation.get_or_insert_with(|| self.grammar.add_dictation(self.garbage))).into(),
            word => self.grammar.add_word(word).into(),
        }))
    }

    fn into_grammar(mut self, start: u32) -> Result<Grammar> {
        let states = self.automaton.states();
        let is_used = graph::reachable(&states.map(|arc| arc.1), [start]);
        let mut nonterminals = vec![None; states.len()];
        for state in states.ids().filter(|&state| state != DEAD && is_used[state as usize]) {
            let arcs = &states[state];
            if state != start && arcs == [(END, DEAD)] {
                continue;
            }
            let own = match state == start {
                true => self.grammar.start(),
                false => self.grammar.add_fresh(format!("state{state}"), Origin::Part),
            };
            nonterminals[state as usize] = Some(own);
            for &(label, next) in arcs {
                let rhs = self.symbols.get(label as usize).copied().into_iter();
                self.grammar.add_rule(own, rhs.chain(nonterminals[next as usize].map(Symbol::from)), Real(1.0));
            }
        }
        Limit::Rules.check(self.grammar.rules().len(), self.limits.max_rules)?;
        self.grammar.set_wildcard(self.dictation.and(self.grammar.find_word(self.garbage)));
        self.grammar.ignores_case = true;
        Ok(self.grammar)
    }
}

impl WordEnd {
    fn of(text: &str) -> Self {
        Self { text: text.to_owned(), list: None }
    }
}

/// Whether two texts that touch are still two words, because one of them is in a script that has no spaces.
pub(crate) fn are_apart(first: &str, second: &str) -> bool {
    (first.ends_with(is_unspaced) || second.starts_with(is_unspaced)) && !second.starts_with(is_combining_mark)
}

fn joined(first: &str, second: &str) -> String {
    [first, if are_apart(first, second) { " " } else { "" }, second].concat()
}
