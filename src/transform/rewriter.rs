//! What all transforms share: writing rules within the limit, and naming new nonterminals.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::tree_map::{Link, Op, Stage};
use super::{Transformed, TreeMap};
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, Symbol};
use crate::semiring::Semiring;
use crate::{Limits, Result};

/// Names are made of names, so uncut they would grow with the square of a rule's length.
const LONGEST_PART: usize = 40;

/// A grammar's symbols with no rules, and so with no tags and no GARBAGE.
pub(super) fn blank<W: Semiring>(source: &Grammar<W>) -> Grammar<W> {
    let mut grammar = source.without_rules();
    grammar.forget_tags();
    for garbage in source.nonterminals().filter(|&it| source.origin(it) == Origin::Garbage) {
        grammar.set_origin(garbage, Origin::Plain);
    }
    grammar
}

/// A grammar under construction, with the way back to its source.
pub(super) struct Rewriter<W> {
    pub grammar: Grammar<W>,
    pub stage: Stage,
    limits: Limits,
    symbols: usize,
    /// The last number that each name was given.
    parts: FxHashMap<String, u32>,
}

impl<W: Semiring> Rewriter<W> {
    pub fn new(source: &Grammar<W>, limits: &Limits) -> Self {
        let grammar = blank(source);
        Self { grammar, stage: Stage::default(), limits: limits.clone(), symbols: 0, parts: FxHashMap::default() }
    }

    /// Adds a rule. Each of `inserts`, in order, runs after that many symbols of `rhs`.
    pub fn rule(&mut self, lhs: Nonterminal, rhs: &[Symbol], weight: W, inserts: &[(usize, Op)]) -> Result<()> {
        self.symbols += rhs.len() + inserts.len();
        self.check_size(self.grammar.rules().len() + 1, self.symbols)?;
        self.stage.lhs.push(lhs);
        self.grammar.add_rule(lhs, rhs.iter().copied(), weight);
        let (mut inserts, mut done) = (inserts.iter().peekable(), 0);
        self.stage.rules.push(std::iter::from_fn(|| {
            loop {
                if let Some(&(_, op)) = inserts.next_if(|(after, _)| *after <= done) {
                    return Some(op);
                }
                done += 1;
                if let Symbol::Nonterminal(child) = rhs.get(done - 1)? {
                    return Some(Op::Child(*child));
                }
            }
        }));
        Ok(())
    }

    /// Fails unless a result of this size is allowed.
    pub fn check_size(&self, rules: usize, symbols: usize) -> Result<()> {
        self.limits.check_rules(rules, symbols)
    }

    /// Adds a rule that stands for `source`, with its weight.
    pub fn replace(&mut self, source: Rule<'_, W>, lhs: Nonterminal, rhs: &[Symbol]) -> Result<()> {
        self.rule(lhs, rhs, source.weight.clone(), &[(rhs.len(), Op::Rule(source.id))])
    }

    /// Adds a rule that leaves no trace in the old tree.
    pub fn helper_rule(&mut self, lhs: Nonterminal, rhs: &[Symbol]) -> Result<()> {
        self.rule(lhs, rhs, W::one(), &[])
    }

    /// A new nonterminal named after two symbols.
    pub fn joined(&mut self, first: Symbol, joint: char, second: Symbol, origin: Origin) -> Nonterminal {
        let mut name = String::with_capacity(2 * LONGEST_PART + 1);
        self.spell(first, &mut name);
        name.push(joint);
        self.spell(second, &mut name);
        self.grammar.add_fresh(name, origin)
    }

    /// A new nonterminal named after one.
    pub fn variant(&mut self, of: Nonterminal, suffix: &str, origin: Origin) -> Nonterminal {
        self.grammar.add_fresh(format!("{}^{suffix}", self.grammar.name(of)), origin)
    }

    /// A new nonterminal for a part of a symbol's rules: `A^1`, `A^2` and so on, also for parts of those.
    pub fn part(&mut self, of: impl Into<Symbol>) -> Nonterminal {
        let mut name = String::with_capacity(LONGEST_PART + 8);
        self.spell(of.into(), &mut name);
        name.truncate(name.find('^').filter(|&at| at > 0).unwrap_or(name.len()));
        let stem = name.len();
        let number = match self.parts.get_mut(&name) {
            Some(number) => number,
            None => self.parts.entry(name.clone()).or_default(),
        };
        loop {
            *number += 1;
            _ = write!(name, "^{number}");
            if self.grammar.find_nonterminal(&name).is_none() {
                return self.grammar.add_nonterminal(&name);
            }
            name.truncate(stem);
        }
    }

    fn spell(&self, symbol: Symbol, name: &mut String) {
        let letters = self.grammar.name(symbol).chars().take(LONGEST_PART);
        match symbol {
            Symbol::Nonterminal(_) => name.extend(letters),
            Symbol::Word(_) => name.extend(letters.map(|c| if c.is_alphanumeric() { c } else { '_' })),
        }
    }

    pub fn finish(self) -> Transformed<W> {
        let trees = TreeMap::of(Link::Rewrite(self.stage, self.grammar.start()));
        Transformed { grammar: self.grammar, trees }
    }
}
