//! Tags: pieces of text that a derivation gives out, and that take no part in its sentence.

use std::sync::Arc;

use super::{Grammar, Nonterminal, Origin, RuleId, Symbol, Word};
use crate::semiring::Semiring;
use crate::support::Names;

/// The tags of a grammar, numbered in the order of their nonterminals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tags {
    pub texts: Names,
    nonterminals: Vec<Nonterminal>,
}

/// The tag at `place` in a rule spans so many symbols before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct TagSpan {
    rule: RuleId,
    place: u32,
    symbols: u32,
}

impl<W: Semiring> Grammar<W> {
    /// The nonterminal that stands for this tag, which is added if it is new. It has one empty rule
    /// and must get no other, so whatever ignores tags still sees the right sentences.
    ///
    /// ```
    /// use lcfst::semiring::Real;
    ///
    /// let mut grammar = lcfst::grammar::Grammar::new("S");
    /// let (yes, tag) = (grammar.add_word("yes"), grammar.add_tag("true"));
    /// grammar.add_rule(grammar.start(), [yes.into(), tag.into()], Real(1.0));
    /// assert_eq!(grammar.tag(tag), Some("true"));
    /// ```
    pub fn add_tag(&mut self, text: &str) -> Nonterminal {
        let (number, new) = Arc::make_mut(&mut self.tags).texts.insert(text);
        if new {
            let name = format!("{{{}}}", text.split_whitespace().collect::<Vec<_>>().join(" "));
            let nonterminal = self.add_fresh(name, Origin::Plain);
            self.add_rule(nonterminal, [], W::one());
            Arc::make_mut(&mut self.tags).nonterminals.push(nonterminal);
        }
        self.tags.nonterminals[number as usize]
    }

    /// The text of a symbol that stands for a tag.
    pub fn tag(&self, symbol: impl Into<Symbol>) -> Option<&str> {
        self.tag_number(symbol.into()).map(|number| self.tags.texts.get(number))
    }

    /// Whether it has any tag.
    pub fn has_tags(&self) -> bool {
        !self.tags.nonterminals.is_empty()
    }

    /// The same grammar with its tags left out.
    pub fn without_tags(&self) -> Self {
        self.with_tags_replaced(self.without_rules(), |_| None)
    }

    pub(crate) fn tag_number(&self, symbol: Symbol) -> Option<u32> {
        self.tags.nonterminals.binary_search(&symbol.nonterminal()?).ok().map(|number| number as u32)
    }

    /// Says what the tags of the last rule span: for the place of each, in order, how many symbols before it.
    pub(crate) fn set_tag_spans(&mut self, spans: impl IntoIterator<Item = (u32, u32)>) {
        let rule = RuleId(self.rules().len() as u32 - 1);
        self.tag_spans.extend(spans.into_iter().map(|(place, symbols)| TagSpan { rule, place, symbols }));
    }

    /// What was [set](Self::set_tag_spans) for a rule. Any other tag spans all back to the tag before it.
    pub(crate) fn tag_spans(&self, rule: RuleId) -> impl Iterator<Item = (u32, u32)> {
        let later = &self.tag_spans[self.tag_spans.partition_point(|span| span.rule < rule)..];
        later.iter().take_while(move |span| span.rule == rule).map(|span| (span.place, span.symbols))
    }

    /// Adds a rule of a grammar that has the same symbols, with the spans of its tags.
    pub(crate) fn copy_rule(&mut self, from: &Self, rule: RuleId, weight: W) {
        self.add_rule(from.rule(rule).lhs, from.rule(rule).rhs.iter().copied(), weight);
        self.set_tag_spans(from.tag_spans(rule));
    }

    /// Adds words that no sentence can hold, to stand for tags. They get the next numbers.
    pub(crate) fn add_tag_words(&mut self, count: usize) {
        let wanted = self.words().len() + count;
        for number in 0.. {
            if self.words().len() == wanted {
                break;
            }
            self.add_word(&format!("tag {number}"));
        }
    }

    /// The grammar with a new word in place of each tag, so that transforms keep them in order.
    /// Tag `n` becomes the `n`th word after the grammar's own.
    pub(crate) fn with_tags_as_words(&self) -> Self {
        let (mut empty, first) = (self.without_rules(), self.words().len() as u32);
        empty.add_tag_words(self.tags.texts.len());
        self.with_tags_replaced(empty, |number| Some(Word(first + number).into()))
    }

    /// Undoes [`Self::with_tags_as_words`] on a grammar that was made from its result.
    pub(crate) fn restore_tags(&self, spelt: &Self) -> Self {
        let mut restored = spelt.without_rules();
        restored.words = Arc::clone(&self.words);
        restored.tags = Arc::clone(&self.tags);
        let tag = |word: Word| word.index().checked_sub(self.words().len()).map(|tag| self.tags.nonterminals[tag]);
        for rule in spelt.rules() {
            let rhs = rule.rhs.iter().map(|&symbol| symbol.word().and_then(tag).map_or(symbol, Symbol::from));
            restored.add_rule(rule.lhs, rhs, rule.weight.clone());
        }
        self.tags.nonterminals.iter().for_each(|&tag| _ = restored.add_rule(tag, [], W::one()));
        restored
    }

    fn with_tags_replaced(&self, mut result: Self, by: impl Fn(u32) -> Option<Symbol>) -> Self {
        result.forget_tags();
        for rule in self.rules().filter(|rule| self.tag_number(rule.lhs.into()).is_none()) {
            let rhs = rule.rhs.iter().filter_map(|&symbol| self.tag_number(symbol).map_or(Some(symbol), &by));
            result.add_rule(rule.lhs, rhs, rule.weight.clone());
        }
        result
    }

    /// Makes the tags plain nonterminals.
    pub(crate) fn forget_tags(&mut self) {
        self.tags = Arc::default();
    }
}
