//! Lists that fill a rule: a phrase a line, with any weight after a tab or before it in slashes.

mod shape;

use std::path::Path;

use super::source::{Fault, MOST_ERRORS, SourceText};
use super::{GrammarFile, ListValue, ReadOptions, dtmf, weight};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::semiring::Real;
use crate::support::{SliceSet, text};
use crate::{Error, Limit, Limits, Result, Setting};

/// The distinct phrases of a rule's lists.
#[derive(Default)]
struct List {
    phrases: SliceSet<Symbol>,
    weights: Vec<f64>,
    has_weights: bool,
}

/// Replaces the rules of each slot by the phrases of its lists, which come last. Returns the slots.
pub(super) fn fill_slots(file: &mut GrammarFile, options: &ReadOptions) -> Result<Vec<Nonterminal>> {
    let mut lists: Vec<(Nonterminal, List)> = Vec::new();
    for (name, path) in &options.slots {
        let list = list_of(file.find_rule(name, Setting::Slot)?, &mut lists);
        list.read(path, file, options).map_err(|error| error.at(path.as_path()))?;
    }
    for (name, values) in options.lists.iter() {
        let list = list_of(file.find_rule(name, Setting::Slot)?, &mut lists);
        values.iter().try_for_each(|value| list.add_value(name, value, file, &options.limits))?;
    }
    let slots: Vec<_> = lists.iter().map(|(slot, _)| *slot).collect();
    if lists.is_empty() {
        return Ok(slots);
    }
    let old = &file.grammar;
    let mut grammar = old.without_rules();
    for rule in old.rules().filter(|rule| !slots.contains(&rule.lhs)) {
        grammar.copy_rule(old, rule.id, *rule.weight);
    }
    grammar.declares_weights = old.is_weighted() || lists.iter().any(|(_, list)| list.has_weights);
    for (slot, list) in lists {
        list.add_rules(slot, &mut grammar);
    }
    file.grammar = grammar;
    Ok(slots)
}

fn list_of(slot: Nonterminal, lists: &mut Vec<(Nonterminal, List)>) -> &mut List {
    let at = lists.iter().position(|(other, _)| *other == slot).unwrap_or(lists.len());
    lists.resize_with(lists.len().max(at + 1), || (slot, List::default()));
    &mut lists[at].1
}

impl List {
    fn read(&mut self, path: &Path, file: &mut GrammarFile, options: &ReadOptions) -> Result<()> {
        let bytes = options.read_text(path)?;
        shape::check_kind(&bytes, path)?;
        let source = SourceText::decode(&bytes, &path.to_string_lossy())?;
        let doubt = shape::check_lines(&source, path).map_err(|(at, message)| source.error(at, message))?;
        let (mut faults, mut guess, mut is_empty) = (Vec::new(), None, true);
        let mut symbols = Vec::new();
        for (at, line) in source.lines() {
            symbols.clear();
            let entry = entry(at, line).and_then(|(phrase, weight)| {
                add_words(phrase, file, &mut symbols).map_err(|message| (at, message.into()))?;
                Ok((phrase, weight))
            });
            let at_line = |error: Error| error.at(source.diagnostic(at, "").place());
            Limit::RuleLength.check(symbols.len(), options.limits.max_rule_length).map_err(at_line)?;
            match entry {
                Ok((phrase, weight)) => {
                    self.add(&symbols, weight);
                    (guess, is_empty) = (guess.or_else(|| source.guess_warning(at, phrase)), false);
                }
                Err(fault) if faults.len() < MOST_ERRORS => faults.push(fault),
                Err(_) => break,
            }
            Limit::Rules.check(self.phrases.len(), options.limits.max_rules)?;
        }
        if !faults.is_empty() {
            return Err(Error::Syntax(source.diagnostics(faults)));
        }
        let empty = is_empty.then(|| (0, "the list is empty, so it matches nothing".into()));
        file.warnings.extend(source.diagnostics(guess.into_iter().chain(doubt).chain(empty)));
        file.files.push(path.to_owned());
        Ok(())
    }

    fn add_value(&mut self, name: &str, value: &ListValue, file: &mut GrammarFile, limits: &Limits) -> Result<()> {
        let refuse = |why: String| Error::unsuitable(Setting::Slot, format!("for {name} has {:?}: {why}", value.text));
        if value.is_for_templates() {
            return Err(refuse("only sentence templates give a value an output or a context".into()));
        }
        if let Some(weight) = value.weight.filter(|&weight| weight != 0.0 && !(weight.is_normal() && weight > 0.0)) {
            return Err(refuse(format!("its weight {weight} is negative or out of range")));
        }
        let mut symbols = Vec::new();
        add_words(&value.text, file, &mut symbols).map_err(refuse)?;
        Limit::RuleLength.check(symbols.len(), limits.max_rule_length)?;
        // A file's blank lines are no phrases either.
        if !symbols.is_empty() {
            self.add(&symbols, value.weight);
        }
        Limit::Rules.check(self.phrases.len(), limits.max_rules)
    }

    fn add(&mut self, phrase: &[Symbol], weight: Option<f64>) {
        let number = self.phrases.insert(phrase).0 as usize;
        self.weights.resize(self.phrases.len(), 0.0);
        self.weights[number] = (self.weights[number] + weight.unwrap_or(1.0)).min(f64::MAX);
        self.has_weights |= weight.is_some();
    }

    /// A phrase that is listed twice has the sum of its weights, unless the list has none.
    fn add_rules(self, slot: Nonterminal, grammar: &mut Grammar) {
        let largest = self.weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let share = |weight: &f64| if self.has_weights { weight / largest } else { 1.0 };
        let total = if grammar.declares_weights { self.weights.iter().map(share).sum::<f64>().max(1.0) } else { 1.0 };
        for (phrase, weight) in self.phrases.rows().iter().zip(&self.weights) {
            grammar.add_rule(slot, phrase.iter().copied(), Real(share(weight) / total));
        }
    }
}

/// Adds a phrase's words to the grammar, and their symbols to `symbols`.
fn add_words(phrase: &str, file: &mut GrammarFile, symbols: &mut Vec<Symbol>) -> Result<(), String> {
    let mut add = |word| symbols.push(Symbol::from(file.grammar.add_word(word)));
    for word in text::words(phrase) {
        if file.header.dtmf { dtmf::keys(word)?.for_each(&mut add) } else { add(word) }
    }
    Ok(())
}

fn entry(at: usize, line: &str) -> Result<(&str, Option<f64>), Fault> {
    let in_slashes = line.strip_prefix('/').and_then(|rest| rest.split_once('/'));
    let (phrase, weight) = match (line.rsplit_once('\t'), in_slashes) {
        (Some((phrase, weight)), None) => {
            let hint = |message| {
                (at + phrase.len() + 1, format!("after a tab comes the phrase's weight, but {message}").into())
            };
            (phrase, weight::parse(weight).map_err(hint)?)
        }
        (Some((before, last)), Some(_)) if !before.ends_with('/') && weight::parse(last).is_ok() => {
            return Err((at, "this phrase has two weights".into()));
        }
        (_, Some((weight, phrase))) => (phrase, weight::parse(weight).map_err(|message| (at, message.into()))?),
        (None, None) => return Ok((line, None)),
    };
    if text::words(phrase).next().is_none() {
        Err((at, "this weight has no phrase".into()))
    } else {
        Ok((phrase, Some(weight)))
    }
}
