//! Turning groups, alternatives and repeats into plain rules as they are read.
//!
//! The open groups share one stack of symbols, so nothing recurses on their nesting.

mod items;
mod repeats;
mod vendor_choices;

pub(super) use repeats::Repeat;

use super::{Document, Role};
use crate::formats::source::{Fault, MOST_WARNINGS, Message, SourceText};
use crate::formats::{GrammarFormat, Header, ReadOptions};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::semiring::Real;
use crate::{Error, Limit, Result};

struct Group {
    at: usize,
    /// Where each alternative starts on the stack, and its weight.
    alternatives: Vec<(usize, Option<f64>)>,
    /// Where the span of the next SRGS tag starts on the stack: behind the last such tag, or else with the alternative.
    untagged: usize,
}

/// A symbol of an open group.
#[derive(Clone, Copy)]
struct Entry {
    symbol: Symbol,
    /// For a tag, how many entries before it it spans.
    span: Option<usize>,
}

impl<S: Into<Symbol>> From<S> for Entry {
    fn from(symbol: S) -> Self {
        Self { symbol: symbol.into(), span: None }
    }
}

pub(super) struct Rules<'s> {
    pub document: Document,
    source: &'s SourceText,
    options: &'s ReadOptions,
    symbols: Vec<Entry>,
    groups: Vec<Group>,
    /// Where the item that a repeat would apply to starts on the stack.
    item: usize,
    /// The rule that is being read, and how many parts it has been given.
    rule: (Nonterminal, usize),
    /// The copies that repeats have made.
    copies: usize,
    too_large: Option<(usize, Error)>,
    warned_of_guess: bool,
}

impl<'s> Rules<'s> {
    pub fn new(source: &'s SourceText, format: GrammarFormat, options: &'s ReadOptions) -> Self {
        let grammar = Grammar::new("<VOID>");
        let (rule, roles, header) = ((grammar.start(), 0), vec![(Role::Part, 0)], Header::default());
        let document = Document {
            format,
            grammar,
            roles,
            header,
            imports: Vec::new(),
            root: None,
            base: None,
            warnings: Vec::new(),
        };
        let (symbols, groups) = (Vec::new(), Vec::new());
        Self {
            document,
            source,
            options,
            symbols,
            groups,
            item: 0,
            rule,
            copies: 0,
            too_large: None,
            warned_of_guess: false,
        }
    }

    pub fn finish(self) -> Result<Document> {
        match self.too_large {
            Some((at, error)) => Err(error.at(self.source.diagnostic(at, "").place())),
            None => Ok(self.document),
        }
    }

    /// Whether a limit is passed already, so that reading on would only use up memory.
    pub fn is_too_large(&mut self) -> bool {
        let group = self.groups.last().expect("a group is open");
        let length = self.symbols.len() - group.alternatives.last().map_or(0, |&(start, _)| start);
        let rules = self.document.grammar.rules().len() + group.alternatives.len();
        // An open bracket takes more memory than a symbol does.
        let allowed = Limit::RuleLength.check(length.max(self.groups.len()), self.options.limits.max_rule_length);
        if let Err(error) = allowed.and(Limit::Rules.check(rules, self.options.limits.max_rules)) {
            self.too_large.get_or_insert((group.at, error));
        }
        self.too_large.is_some()
    }

    /// Notes a departure from the specification that leaves the meaning clear.
    pub fn warn(&mut self, at: usize, message: impl Into<Message>) {
        if self.document.warnings.len() < MOST_WARNINGS {
            self.document.warnings.push((at, message.into()));
        }
    }

    /// Notes something that is valid and is read as it stands, though it may mean something else.
    pub fn doubt(&mut self, at: usize, message: impl Into<Message>) {
        // Doubts must leave room for the warnings that can become errors.
        if self.document.warnings.len() < MOST_WARNINGS / 2 {
            self.warn(at, Message::doubt(message));
        }
    }

    /// Notes something that is not understood, and that may bear on the sentences.
    pub fn leave_out(&mut self, at: usize, message: impl Into<Message>) {
        self.document.grammar.is_partly_read = true;
        self.warn(at, message);
    }

    pub fn begin_rule(&mut self, at: usize, name: &str, public: bool) -> Result<(), Fault> {
        if self.is_special(name) {
            return Err((at, format!("{name} is a special rule, and cannot be defined").into()));
        }
        let rule = self.named(at, name, Role::Wanted);
        if let (Role::Rule { .. }, first) = self.document.roles[rule.index()] {
            let (name, line) = (self.document.spell(name), self.source.line_of(first) + 1);
            return Err((at, format!("{name} is defined twice, first on line {line}").into()));
        }
        self.document.roles[rule.index()] = (Role::Rule { public }, at);
        (self.rule, self.symbols, self.groups) = ((rule, 0), Vec::new(), Vec::new());
        self.open(at);
        Ok(())
    }

    pub fn end_rule(&mut self) {
        let group = self.groups.pop().expect("a rule is a group");
        self.add_alternatives(self.rule.0, &group);
    }

    pub fn open(&mut self, at: usize) {
        self.groups.push(Group { at, alternatives: Vec::new(), untagged: 0 });
        self.next_alternative();
    }

    pub fn next_alternative(&mut self) {
        let group = self.groups.last_mut().expect("a group is open");
        group.alternatives.push((self.symbols.len(), None));
        group.untagged = self.symbols.len();
    }

    pub fn weigh(&mut self, weight: f64) {
        self.document.grammar.declares_weights = true;
        self.groups.last_mut().and_then(|group| group.alternatives.last_mut()).expect("a group is open").1 =
            Some(weight);
    }

    pub fn close(&mut self) {
        let group = self.groups.pop().expect("a group is open");
        self.item = group.alternatives[0].0;
        if !matches!(group.alternatives[..], [(_, weight)] if weight != Some(0.0)) {
            let part = self.part(group.at);
            let any = self.add_alternatives(part, &group);
            self.symbols.push(if any { part.into() } else { self.void().into() });
        }
    }

    /// Takes the group's symbols off the stack. Says whether any alternative is not VOID.
    fn add_alternatives(&mut self, lhs: Nonterminal, group: &Group) -> bool {
        let weights = || group.alternatives.iter().map(|&(_, weight)| weight);
        if weights().all(|weight| weight == Some(0.0)) {
            self.warn(group.at, "every alternative here has the weight zero, so none can be spoken");
        } else if self.document.format == GrammarFormat::Jsgf
            && (1..weights().len()).contains(&weights().flatten().count())
        {
            self.warn(group.at, "only some alternatives here have a weight; the others get 1");
        }
        let symbols = std::mem::take(&mut self.symbols);
        let ends = group.alternatives[1..].iter().map(|&(start, _)| start).chain([symbols.len()]);
        let mut any = false;
        for (&(start, weight), end) in group.alternatives.iter().zip(ends) {
            any |= self.add_rule(lhs, &symbols[start..end], weight.unwrap_or(1.0));
        }
        self.symbols = symbols;
        self.symbols.truncate(group.alternatives[0].0);
        any
    }

    fn add_rule(&mut self, lhs: Nonterminal, rhs: &[Entry], weight: f64) -> bool {
        let speakable = !self.has_void(rhs);
        if speakable {
            let spans = (0..).zip(rhs).filter_map(|(place, entry)| Some((place, entry.span? as u32)));
            self.document.grammar.add_rule(lhs, rhs.iter().map(|entry| entry.symbol), Real(weight));
            self.document.grammar.set_tag_spans(spans);
        }
        speakable
    }

    fn has_void(&self, entries: &[Entry]) -> bool {
        entries.iter().any(|entry| entry.symbol == self.void())
    }

    fn void(&self) -> Symbol {
        self.document.grammar.start().into()
    }

    fn named(&mut self, at: usize, name: &str, role: Role) -> Nonterminal {
        let nonterminal = self.document.grammar.add_nonterminal(name);
        self.document.roles.resize(self.document.grammar.nonterminal_count(), (role, at));
        nonterminal
    }

    /// A nonterminal for a part of the rule. No format allows its name, so it takes no user's.
    fn part(&mut self, at: usize) -> Nonterminal {
        self.rule.1 += 1;
        let name = format!("{}<{}>", self.document.grammar.name(self.rule.0), self.rule.1);
        self.document.roles.push((Role::Part, at));
        self.document.grammar.add_fresh(name, Origin::Plain)
    }
}
