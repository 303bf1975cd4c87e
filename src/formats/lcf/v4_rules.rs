//! The rules with their tags and names, which format version 4 adds. The order of fields and variants is the format:
//! never change it.

use serde::{Deserialize, Serialize};

use crate::grammar::{Grammar, Nonterminal, Origin, Symbol, Word};
use crate::semiring::Real;

#[derive(Serialize, Deserialize)]
struct StoredRules<'a> {
    #[serde(borrow)]
    words: Vec<&'a str>,
    nonterminals: Vec<StoredNonterminal<'a>>,
    start: u32,
    wildcard: Option<u32>,
    /// For each rule but those of tags: its left side, and how many symbols and spans are its own.
    rules: Vec<(u32, u32, u32)>,
    /// Word `n` is `2n`, and nonterminal `n` is `2n + 1`.
    symbols: Vec<u32>,
    /// The place of a tag in its rule, and how many symbols it spans.
    spans: Vec<(u32, u32)>,
    /// Runs of rules that have one weight.
    weights: Vec<(u32, f64)>,
}

#[derive(Serialize, Deserialize)]
enum StoredNonterminal<'a> {
    Rule(&'a str),
    Part,
    Tag(&'a str),
    Garbage(&'a str),
    Instance(&'a str),
    Node { label: u32 },
}

pub(super) fn to_bytes(grammar: &Grammar) -> Vec<u8> {
    let store = |nonterminal| match (grammar.tag(nonterminal), grammar.origin(nonterminal)) {
        (Some(text), _) => StoredNonterminal::Tag(text),
        (_, Origin::Part) => StoredNonterminal::Part,
        (_, Origin::Garbage) => StoredNonterminal::Garbage(grammar.name(nonterminal)),
        (_, Origin::Instance) => StoredNonterminal::Instance(grammar.name(nonterminal)),
        (_, Origin::Node(label)) => StoredNonterminal::Node { label: label.0 },
        _ => StoredNonterminal::Rule(grammar.name(nonterminal)),
    };
    let mut stored = StoredRules {
        words: grammar.word_names().iter().collect(),
        nonterminals: grammar.nonterminals().map(store).collect(),
        start: grammar.start().0,
        wildcard: grammar.wildcard().map(|word| word.0),
        rules: Vec::new(),
        symbols: Vec::new(),
        spans: Vec::new(),
        weights: Vec::new(),
    };
    for rule in grammar.rules().filter(|rule| grammar.tag_number(rule.lhs.into()).is_none()) {
        stored.rules.push((rule.lhs.0, rule.rhs.len() as u32, grammar.tag_spans(rule.id).count() as u32));
        stored.symbols.extend(rule.rhs.iter().map(|&symbol| code(symbol)));
        stored.spans.extend(grammar.tag_spans(rule.id));
        match stored.weights.last_mut() {
            Some((count, weight)) if *weight == rule.weight.0 => *count += 1,
            _ => stored.weights.push((1, rule.weight.0)),
        }
    }
    postcard::to_allocvec(&stored).expect("every list knows its length")
}

/// `None` if a word or a tag is repeated, or a number is out of range.
pub(super) fn from_bytes(bytes: &[u8]) -> Option<Grammar> {
    let stored: StoredRules<'_> = postcard::from_bytes(bytes).ok()?;
    let mut grammar = Grammar::new("").with_words_only();
    let nonterminal = |number: u32| ((number as usize) < stored.nonterminals.len()).then_some(Nonterminal(number));
    for (number, kind) in (0..).zip(&stored.nonterminals) {
        let added = match *kind {
            StoredNonterminal::Tag(text) => grammar.add_tag(text),
            StoredNonterminal::Rule(name) => grammar.add_fresh(name.to_owned(), Origin::Plain),
            StoredNonterminal::Garbage(name) => grammar.add_fresh(name.to_owned(), Origin::Garbage),
            StoredNonterminal::Instance(name) => grammar.add_fresh(name.to_owned(), Origin::Instance),
            StoredNonterminal::Part => grammar.add_fresh(format!("<{number}>"), Origin::Part),
            StoredNonterminal::Node { label } => {
                grammar.add_fresh(format!("<{number}>"), Origin::Node(nonterminal(label)?))
            }
        };
        (added.0 == number).then_some(())?;
    }
    (0..).zip(&stored.words).try_for_each(|(number, word)| (grammar.add_word(word).0 == number).then_some(()))?;
    let is_rule = |it: &Nonterminal| !matches!(stored.nonterminals[it.index()], StoredNonterminal::Tag(_));
    grammar.set_start(nonterminal(stored.start).filter(is_rule)?);
    grammar
        .set_wildcard(stored.wildcard.map_or(Some(None), |it| symbol(it.checked_mul(2)?, &grammar).map(Symbol::word))?);
    let (mut symbols, mut spans) = (&stored.symbols[..], &stored.spans[..]);
    let mut weights = stored.weights.iter().flat_map(|&(count, weight)| std::iter::repeat_n(weight, count as usize));
    for &(lhs, length, span_count) in &stored.rules {
        let rhs = symbols.split_off(..length as usize)?.iter().map(|&code| symbol(code, &grammar));
        let (rhs, weight) = (rhs.collect::<Option<Vec<_>>>()?, weights.next()?);
        (0.0..f64::INFINITY).contains(&weight).then_some(())?;
        grammar.add_rule(nonterminal(lhs).filter(is_rule)?, rhs, Real(weight));
        grammar.set_tag_spans(spans.split_off(..span_count as usize)?.iter().copied());
    }
    grammar.check_not_empty().is_ok().then_some(grammar)
}

pub(super) fn code(symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Word(word) => 2 * word.0,
        Symbol::Nonterminal(nonterminal) => 2 * nonterminal.0 + 1,
    }
}

/// The symbol with this [`code`], if the grammar has it.
pub(super) fn symbol(code: u32, grammar: &Grammar) -> Option<Symbol> {
    let (number, is_word) = (code / 2, code.is_multiple_of(2));
    let count = if is_word { grammar.words().len() } else { grammar.nonterminal_count() };
    ((number as usize) < count).then(|| if is_word { Word(number).into() } else { Nonterminal(number).into() })
}
