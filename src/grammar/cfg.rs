//! The grammar itself: names, rules and a start symbol.

use std::sync::Arc;

use super::tags::{TagSpan, Tags};
use super::{Nonterminal, Origin, RuleId, Symbol, Word};
use crate::semiring::{Real, Semiring};
use crate::support::{Names, Rows};

/// A context-free grammar with a weight on each rule.
///
/// Methods panic when given a symbol or rule of an unrelated grammar that is out of range.
///
/// ```
/// use lcfst::grammar::Grammar;
/// use lcfst::semiring::Real;
///
/// let mut grammar = Grammar::new("S");
/// let (s, ha) = (grammar.start(), grammar.add_word("ha"));
/// let rule = grammar.add_rule(s, [ha.into(), s.into()], Real(0.5));
/// grammar.add_rule(s, [], Real(0.5));
/// assert_eq!(grammar.describe(rule), "S -> 'ha' S");
/// ```
#[derive(Clone, Debug)]
pub struct Grammar<W = Real> {
    pub(super) words: Arc<Names>,
    wildcard: Option<Word>,
    pub(crate) ignores_case: bool,
    pub(crate) tags: Arc<Tags>,
    /// What the tags span, in the order of the rules, where a reader has said so. No transform keeps this.
    pub(super) tag_spans: Vec<TagSpan>,
    nonterminals: Arc<Names>,
    origins: Vec<Origin>,
    start: Nonterminal,
    lhs: Vec<Nonterminal>,
    rhs: Rows<Symbol>,
    weights: Vec<W>,
    /// Whether its file gave weights, which may all be one.
    pub(crate) declares_weights: bool,
    dropped_features: Vec<String>,
    /// Whether its reader left out something that bears on the sentences, so that no machine of it is exact.
    pub(crate) is_partly_read: bool,
}

/// A view of one rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule<'g, W> {
    /// Its number in the grammar.
    pub id: RuleId,
    /// The nonterminal that it rewrites.
    pub lhs: Nonterminal,
    /// What it rewrites to.
    pub rhs: &'g [Symbol],
    /// Its weight.
    pub weight: &'g W,
}

impl<W> Clone for Rule<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Rule<'_, W> {}

impl<'g, W> Rule<'g, W> {
    /// The nonterminals on the right, in order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<'g, W> {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }

    /// The nonterminal on the right, if nothing else stands there.
    pub(crate) fn only_child(self) -> Option<Nonterminal> {
        self.first_child().filter(|_| self.rhs.len() == 1)
    }

    /// The first symbol, if it is a nonterminal.
    pub(crate) fn first_child(self) -> Option<Nonterminal> {
        self.rhs.first()?.nonterminal()
    }
}

impl<W: Semiring> Grammar<W> {
    /// A grammar with this start symbol and no rules.
    pub fn new(start: &str) -> Self {
        let mut grammar = Self {
            words: Arc::default(),
            wildcard: None,
            ignores_case: false,
            tags: Arc::default(),
            tag_spans: Vec::new(),
            nonterminals: Arc::default(),
            origins: Vec::new(),
            start: Nonterminal(0),
            lhs: Vec::new(),
            rhs: Rows::default(),
            weights: Vec::new(),
            declares_weights: false,
            dropped_features: Vec::new(),
            is_partly_read: false,
        };
        grammar.add_nonterminal(start);
        grammar
    }

    /// The word with this text, which is added if it is new.
    pub fn add_word(&mut self, text: &str) -> Word {
        Word(Arc::make_mut(&mut self.words).insert(text).0)
    }

    /// The nonterminal of this name, which is added if it is new.
    pub fn add_nonterminal(&mut self, name: &str) -> Nonterminal {
        let (id, new) = Arc::make_mut(&mut self.nonterminals).insert(name);
        if new {
            self.origins.push(Origin::Plain);
        }
        Nonterminal(id)
    }

    /// Adds a rule. Equal rules stay apart, so their weights add up.
    pub fn add_rule(&mut self, lhs: Nonterminal, rhs: impl IntoIterator<Item = Symbol>, weight: W) -> RuleId {
        self.lhs.push(lhs);
        self.weights.push(weight);
        RuleId(self.rhs.push(rhs))
    }

    /// The start symbol.
    pub fn start(&self) -> Nonterminal {
        self.start
    }

    /// Makes another nonterminal the start symbol.
    pub fn set_start(&mut self, start: Nonterminal) {
        self.start = start;
    }

    /// The word that stands for any one word, known or not. SRGS's GARBAGE is any number of them.
    pub fn wildcard(&self) -> Option<Word> {
        self.wildcard
    }

    /// Makes a word stand for any one word. Its text is what files and generated sentences show.
    pub fn set_wildcard(&mut self, word: Option<Word>) {
        self.wildcard = word;
    }

    /// One rule.
    pub fn rule(&self, id: RuleId) -> Rule<'_, W> {
        Rule { id, lhs: self.lhs[id.index()], rhs: &self.rhs[id.0], weight: &self.weights[id.index()] }
    }

    /// All rules, in the order in which they were added.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_, W>> + Clone {
        self.rhs.ids().map(|id| self.rule(RuleId(id)))
    }

    /// All words, whether or not a rule uses them.
    pub fn words(&self) -> impl ExactSizeIterator<Item = Word> + use<W> {
        (0..self.words.len() as u32).map(Word)
    }

    /// All nonterminals, whether or not a rule uses them.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Nonterminal> + use<W> {
        (0..self.nonterminals.len() as u32).map(Nonterminal)
    }

    /// The word with this text.
    pub fn find_word(&self, text: &str) -> Option<Word> {
        self.words.find(text).map(Word)
    }

    /// The nonterminal of this name.
    pub fn find_nonterminal(&self, name: &str) -> Option<Nonterminal> {
        self.nonterminals.find(name).map(Nonterminal)
    }

    /// A word's text or a nonterminal's name.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Word(word) => self.words.get(word.0),
            Symbol::Nonterminal(nonterminal) => self.nonterminals.get(nonterminal.0),
        }
    }

    /// A rule as it would stand in a message, without its weight.
    pub fn describe(&self, rule: RuleId) -> String {
        let rule = self.rule(rule);
        rule.rhs.iter().fold(format!("{} ->", self.name(rule.lhs)), |text, &symbol| text + " " + &self.spell(symbol))
    }

    /// A nonterminal's name, or a word in quotes.
    pub(crate) fn spell(&self, symbol: Symbol) -> String {
        match (symbol, self.name(symbol)) {
            (Symbol::Word(_), word) if word.contains('\'') => format!("\"{word}\""),
            (Symbol::Word(_), word) => format!("'{word}'"),
            (Symbol::Nonterminal(_), name) => name.to_owned(),
        }
    }

    /// Whether some rule has a weight other than one, or the file that it was read from gave any.
    pub fn is_weighted(&self) -> bool {
        self.declares_weights || self.weights.iter().any(|weight| *weight != W::one())
    }

    /// The same symbols and rules over another semiring.
    pub fn map_weights<V: Semiring>(&self, convert: impl FnMut(&W) -> V) -> Grammar<V> {
        Grammar {
            lhs: self.lhs.clone(),
            rhs: self.rhs.clone(),
            tag_spans: self.tag_spans.clone(),
            weights: self.weights.iter().map(convert).collect(),
            ..self.without_rules()
        }
    }

    pub(crate) fn without_rules<V>(&self) -> Grammar<V> {
        Grammar {
            words: Arc::clone(&self.words),
            wildcard: self.wildcard,
            ignores_case: self.ignores_case,
            tags: Arc::clone(&self.tags),
            tag_spans: Vec::new(),
            nonterminals: Arc::clone(&self.nonterminals),
            origins: self.origins.clone(),
            start: self.start,
            lhs: Vec::new(),
            rhs: Rows::default(),
            weights: Vec::new(),
            declares_weights: self.declares_weights,
            dropped_features: self.dropped_features.clone(),
            is_partly_read: self.is_partly_read,
        }
    }

    /// Gives each word the number at its place.
    pub(super) fn renumber_words(&mut self, words: &[Word]) {
        self.wildcard = self.wildcard.map(|word| words[word.index()]);
        for symbol in self.rhs.items_mut() {
            *symbol = symbol.word().map_or(*symbol, |word| words[word.index()].into());
        }
    }

    /// It must be given a start.
    pub(crate) fn with_words_only(&self) -> Self {
        Self { nonterminals: Arc::default(), origins: Vec::new(), ..self.without_rules() }
    }

    /// If it stands for a feature grammar, the features that it does not enforce in full. With any, it is a
    /// superset of that grammar, and so no machine made of it is exact or a subset.
    pub fn dropped_features(&self) -> &[String] {
        &self.dropped_features
    }

    pub(crate) fn add_dropped_features<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) {
        self.dropped_features.extend(names.into_iter().map(str::to_owned));
        self.dropped_features.sort();
        self.dropped_features.dedup();
    }

    /// A new nonterminal, with a number after `name` if that is taken.
    pub(crate) fn add_fresh(&mut self, name: String, origin: Origin) -> Nonterminal {
        self.origins.push(origin);
        Nonterminal(Arc::make_mut(&mut self.nonterminals).insert_fresh(name))
    }

    pub(crate) fn origin(&self, nonterminal: Nonterminal) -> Origin {
        self.origins[nonterminal.index()]
    }

    /// The origin of a nonterminal, or of the one that it is a copy of.
    pub(crate) fn origin_behind_copies(&self, mut nonterminal: Nonterminal) -> Origin {
        while let Origin::LeftCopy(original) = self.origin(nonterminal) {
            nonterminal = original;
        }
        self.origin(nonterminal)
    }

    pub(crate) fn set_origin(&mut self, nonterminal: Nonterminal, origin: Origin) {
        self.origins[nonterminal.index()] = origin;
    }

    pub(crate) fn forget_origins(&mut self) {
        self.origins.fill(Origin::Plain);
    }

    pub(crate) fn word_names(&self) -> &Names {
        &self.words
    }

    pub(crate) fn nonterminal_names(&self) -> &Names {
        &self.nonterminals
    }

    pub(crate) fn nonterminal_count(&self) -> usize {
        self.nonterminals.len()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.nonterminals.len() + self.words.len()
    }

    /// A symbol's number among all, where the words follow the nonterminals.
    pub(crate) fn symbol_number(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.0,
            Symbol::Word(word) => self.nonterminals.len() as u32 + word.0,
        }
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + use<W> {
        self.nonterminals().map(Symbol::from).chain(self.words().map(Symbol::from))
    }

    /// For each nonterminal, its rules.
    pub(crate) fn rules_by_lhs(&self) -> Rows<RuleId> {
        Rows::group(self.nonterminal_count(), self.rules().map(|rule| (rule.lhs.0, rule.id)))
    }

    /// The graph from each nonterminal to those that `children` picks from its rules.
    pub(crate) fn graph<'g, I>(&'g self, children: impl Fn(Rule<'g, W>) -> I) -> Rows<u32>
    where
        I: IntoIterator<Item = Nonterminal>,
    {
        let mut edges = Vec::new();
        for rule in self.rules() {
            edges.extend(children(rule).into_iter().map(|child| (rule.lhs.0, child.0)));
        }
        Rows::group(self.nonterminal_count(), edges.iter().copied())
    }
}
