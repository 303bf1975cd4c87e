//! What each move of the left-corner parser writes: schemata (11.a) to (11.e), extended to unary, empty and long rules.
//!
//! A move's tokens depend only on its label. So the [transducer](super::transducer) can put them on its arcs, and a
//! [`Bracketer`](super::Bracketer) gets the same text from the labels of one parse.

use rustc_hash::FxHashMap;

use super::notation::{CORNER, FIRST, LAST, LEXICAL, PART, POP, PUSH, TAIL, WORD, check, escape};
use crate::Result;
use crate::approx::oracle::moves::LeftCornerParser;
use crate::grammar::{Nonterminal, Symbol, Visit};
use crate::parse::binary_form::Empties;
use crate::parse::forest::{ForestBuilder, Label, tree_of};
use crate::semiring::Real;

pub(super) struct TokenWriter<'p> {
    parser: &'p LeftCornerParser<Real>,
    /// The best empty derivation of a nonterminal: its tokens after the first, and its cost.
    empties: FxHashMap<Nonterminal, (Vec<String>, f64)>,
}

impl<'p> TokenWriter<'p> {
    pub fn new(parser: &'p LeftCornerParser<Real>) -> Self {
        Self { parser, empties: FxHashMap::default() }
    }

    /// The tokens of a whole derivation.
    pub fn derivation(&mut self, labels: &[Label]) -> Result<Vec<String>> {
        let (grammar, mut tokens) = (self.parser.grammar(), Vec::new());
        if labels.iter().all(|label| matches!(label, Label::Nothing | Label::Rule(_))) {
            return self.empty(PUSH, grammar.start(), &mut tokens).map(|_| tokens);
        }
        tokens.push(self.start()?);
        // For each goal that is open, whether a bracket closes it.
        let mut goals = vec![true];
        for &label in labels {
            self.step(label, &mut tokens)?;
            let child = match label {
                Label::Down(rule, at) => grammar.rule(rule).rhs[usize::from(at)],
                Label::Tail(rule) | Label::Attach(rule) => grammar.rule(rule).rhs[1],
                _ => continue,
            };
            match (label, child) {
                (Label::Attach(_), child) => goals.extend(child.nonterminal().map(|goal| self.parser.is_phrase(goal))),
                (_, Symbol::Word(_)) => tokens.extend((goals.pop() == Some(true)).then(|| POP.to_owned())),
                _ => {}
            }
        }
        Ok(tokens)
    }

    /// The first token of a sentence with words.
    pub fn start(&self) -> Result<String> {
        Ok(format!("{PUSH}{}", self.name(self.parser.grammar().start().into())?))
    }

    /// Adds a move's tokens, but for any `]` after them, and returns its cost.
    pub fn step(&mut self, label: Label, tokens: &mut Vec<String>) -> Result<f64> {
        let (parser, grammar) = (self.parser, self.parser.grammar());
        let word = |word| check(grammar.name(Symbol::Word(word))).map(escape);
        let rule = match label {
            Label::Shift(first) => return word(first).map(|word| tokens.push(word)).map(|()| 0.0),
            Label::Down(rule, _) | Label::Up(rule, _) | Label::Tail(rule) | Label::Attach(rule) => grammar.rule(rule),
            _ => return Ok(0.0),
        };
        let opener = |child: Symbol, phrase| {
            if child.nonterminal().is_some_and(|it| parser.is_phrase(it)) { phrase } else { LEXICAL }
        };
        let mut cost = rule.weight.cost();
        let (Label::Down(_, at) | Label::Up(_, at)) = label else {
            let opener = opener(rule.rhs[1], if let Label::Tail(_) = label { TAIL } else { PUSH });
            tokens.extend([
                format!("{}{CORNER}", self.name(rule.rhs[0])?),
                format!("{opener}{}", self.name(rule.rhs[1])?),
            ]);
            return Ok(cost);
        };
        let (child, is_up) = (rule.rhs[usize::from(at)], matches!(label, Label::Up(..)));
        if is_up && child.word().is_none() {
            tokens.push(format!("{}{CORNER}", self.name(child)?));
        }
        if let Some(beside) = rule.rhs.get(usize::from(1 - at)).and_then(|symbol| symbol.nonterminal()) {
            // Going up, the child is written already. Going down, it is still to come.
            let opener = [[LAST, PUSH], [PUSH, FIRST]][usize::from(is_up)][usize::from(at)];
            cost += self.empty(opener, beside, tokens)?;
        }
        match child {
            _ if is_up => {}
            Symbol::Word(only) => tokens.push(word(only)?),
            child => tokens.push(format!("{}{}", opener(child, TAIL), self.name(child)?)),
        }
        Ok(cost)
    }

    /// Adds the best empty derivation of a nullable nonterminal in full brackets, and returns its cost.
    pub fn empty(&mut self, opener: &str, nonterminal: Nonterminal, tokens: &mut Vec<String>) -> Result<f64> {
        if !self.empties.contains_key(&nonterminal) {
            let (form, mut forest) = (&self.parser.form, ForestBuilder::new(&self.parser.limits));
            let root = Empties::default().node(form, &mut forest, Some(nonterminal));
            let forest = forest.finish(Some(root), &form.source, Vec::new());
            let (labels, cost) = forest.parses()?.next_labels()?.expect("it is nullable");
            let grammar = self.parser.grammar();
            let spell = |visit| match visit {
                Visit::Open(rule) => self.name(grammar.rule(rule).lhs.into()).map(|name| format!("{PUSH}{name}")),
                _ => Ok(POP.to_owned()),
            };
            let rest = tree_of(grammar, &labels).visits(grammar).skip(1).map(spell).collect::<Result<_>>()?;
            self.empties.insert(nonterminal, (rest, cost));
        }
        tokens.push(format!("{opener}{}", self.name(nonterminal.into())?));
        tokens.extend_from_slice(&self.empties[&nonterminal].0);
        Ok(self.empties[&nonterminal].1)
    }

    /// A symbol where a category's name stands.
    fn name(&self, symbol: Symbol) -> Result<String> {
        let grammar = self.parser.grammar();
        let is_category =
            |name| grammar.find_nonterminal(name).is_some_and(|it| it.index() < self.parser.own_nonterminals);
        Ok(match symbol.nonterminal().map(|nonterminal| self.parser.category(nonterminal)) {
            Some(Some(category)) => escape(check(grammar.name(category))?),
            Some(None) => PART.to_owned(),
            None => format!(
                "{}{}",
                if is_category(grammar.name(symbol)) { WORD } else { "" },
                escape(check(grammar.name(symbol))?)
            ),
        })
    }
}
