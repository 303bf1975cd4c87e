//! Writing a grammar for other speech engines: one rule for each nonterminal, the start first.

mod infix;
mod xml;

pub(crate) use infix::needs_quotes_in_jsgf;

use std::borrow::Cow;

use crate::formats::names::{check_words, respelt};
use crate::formats::{GrammarFormat, Header, weight};
use crate::grammar::{FOLDED_DICTATION, Grammar, Rule, RuleId, Symbol, derivable};
use crate::semiring::{Log, Real};
use crate::support::{Names, Rows};
use crate::transform::{keeping_tags, normalize};
use crate::{Limits, Result};

/// What SRGS needs if the header names no language.
const LANGUAGE: &str = "en-US";

#[derive(Clone, Copy)]
enum Item<'g> {
    Word(&'g str),
    Rule(&'g str),
    Tag(&'g str),
    /// `NULL` or `GARBAGE`.
    Special(&'static str),
    /// A reference to a grammar that the platform supplies. Only SRGS has it.
    Uri(&'static str),
}

struct Alternative<'g> {
    weight: Option<f64>,
    items: Vec<Item<'g>>,
}

/// A grammar's useful rules in a format's own terms.
struct Listing<'g> {
    grammar: Cow<'g, Grammar>,
    rules: Rows<RuleId>,
    names: Names,
    has_garbage: bool,
    weighted: bool,
}

/// The format must be one of the speech formats.
pub(in crate::formats) fn write(
    grammar: &Grammar,
    format: GrammarFormat,
    header: &Header,
    limits: &Limits,
) -> Result<String> {
    grammar.check_not_empty()?;
    check_words(grammar, "a speech grammar", |word| !word.contains(char::is_control))?;
    let listing = Listing::new(grammar, format != GrammarFormat::Jsgf, limits)?;
    match format {
        GrammarFormat::Jsgf => infix::jsgf(&listing, header),
        GrammarFormat::SrgsXml => xml::write(&listing, header),
        _ => infix::abnf(&listing, header),
    }
}

impl<'g> Listing<'g> {
    fn new(grammar: &'g Grammar, has_garbage: bool, limits: &Limits) -> Result<Self> {
        let useful_rules = |grammar: &Grammar| {
            let useful = derivable::useful_rules(grammar);
            let rules = grammar.rules().filter(|rule| useful[rule.id.index()] && grammar.tag(rule.lhs).is_none());
            Rows::group(grammar.nonterminal_count(), rules.map(|rule| (rule.lhs.0, rule.id)))
        };
        let weighted = grammar.is_weighted();
        let mut grammar = if has_garbage { Cow::Owned(grammar.with_garbage_folded()) } else { Cow::Borrowed(grammar) };
        let mut rules = useful_rules(&grammar);
        // Readers normalize each rule's weights, which changes nothing only if they add up to one.
        let total = |rules: &[RuleId]| rules.iter().map(|&id| grammar.rule(id).weight.0).sum::<f64>();
        if weighted && rules.iter().any(|rules| !rules.is_empty() && (total(rules) - 1.0).abs() > 1e-9) {
            // Totals can be far too small or large for a `Real`.
            let costs = grammar.map_weights(|weight| Log(weight.cost()));
            grammar =
                Cow::Owned(keeping_tags(&costs, |it| normalize(it, limits))?.map_weights(|cost| Real((-cost.0).exp())));
            rules = useful_rules(&grammar);
        }
        let names = respelt(&grammar, |name| {
            let name: String = name
                .trim_end_matches('>')
                .chars()
                .map(|c| if c.is_alphabetic() || c.is_ascii_digit() { c } else { '_' })
                .collect();
            let is_reserved = matches!(&*name, "NULL" | "VOID" | "GARBAGE") || name.starts_with(char::is_numeric);
            if is_reserved { format!("_{name}") } else { name }
        });
        Ok(Self { grammar, rules, names, has_garbage, weighted })
    }

    fn start(&self) -> &str {
        self.names.get(self.grammar.start().0)
    }

    /// The words of the rules, as often as they stand there.
    fn words(&self) -> impl Iterator<Item = &str> {
        let symbols = self.rules.items().iter().flat_map(|&id| self.grammar.rule(id).rhs);
        symbols.filter_map(|symbol| symbol.word()).map(|word| self.grammar.name(word))
    }

    /// Each rule's name and alternatives.
    fn rules(&self) -> impl Iterator<Item = (&str, Vec<Alternative<'_>>)> {
        let start = self.grammar.start();
        let others = self.grammar.nonterminals().filter(move |&it| it != start && !self.rules[it.0].is_empty());
        [start].into_iter().chain(others).map(|lhs| {
            (
                self.names.get(lhs.0),
                self.rules[lhs.0].iter().map(|&id| self.alternative(self.grammar.rule(id))).collect(),
            )
        })
    }

    fn alternative(&self, rule: Rule<'_, Real>) -> Alternative<'_> {
        let item = |&symbol: &Symbol| match (symbol, self.grammar.tag(symbol)) {
            (_, Some(tag)) => Item::Tag(tag),
            (Symbol::Word(word), _) if self.has_garbage && Some(word) == self.grammar.wildcard() => {
                Item::Special("GARBAGE")
            }
            (Symbol::Word(word), _) if self.has_garbage && self.grammar.name(word) == FOLDED_DICTATION => {
                Item::Uri("grammar:dictation")
            }
            (Symbol::Word(word), _) => Item::Word(self.grammar.name(word)),
            (Symbol::Nonterminal(rule), _) => Item::Rule(self.names.get(rule.0)),
        };
        Alternative {
            weight: Some(weight::rounded(rule.weight.0, 12))
                .filter(|_| self.weighted && self.rules[rule.lhs.0].len() > 1),
            items: rule.rhs.iter().map(item).chain(rule.rhs.is_empty().then_some(Item::Special("NULL"))).collect(),
        }
    }
}
