//! Small random grammars.

use std::fmt;

use lcfst::grammar::{Grammar, Symbol};
use lcfst::semiring::Real;
use proptest::collection::vec;
use proptest::prelude::*;

pub const WORDS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sym {
    Word(usize),
    Category(usize),
}

#[derive(Clone, Debug)]
pub struct ToyRule {
    pub lhs: usize,
    pub rhs: Vec<Sym>,
    pub weight: f64,
}

/// Category 0 is the start symbol.
#[derive(Clone)]
pub struct Toy {
    pub categories: usize,
    pub rules: Vec<ToyRule>,
}

impl Toy {
    pub fn grammar(&self) -> Grammar {
        self.grammar_over(WORDS)
    }

    /// The same with other spellings.
    pub fn grammar_over(&self, words: [&str; 3]) -> Grammar {
        let mut grammar = Grammar::new("N0");
        let words = words.map(|word| grammar.add_word(word));
        let categories: Vec<_> = (0..self.categories).map(|n| grammar.add_nonterminal(&format!("N{n}"))).collect();
        for rule in &self.rules {
            let rhs = rule.rhs.iter().map(|symbol| match *symbol {
                Sym::Word(word) => Symbol::from(words[word]),
                Sym::Category(category) => categories[category].into(),
            });
            grammar.add_rule(categories[rule.lhs], rhs, Real(rule.weight));
        }
        grammar
    }

    /// A copy of a grammar over [`WORDS`], such as a transform's result.
    pub fn of(grammar: &Grammar) -> Self {
        let start = grammar.start().index();
        let number = |n: usize| [(start, 0), (0, start)].iter().find(|swap| swap.0 == n).map_or(n, |swap| swap.1);
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Word(word) => Sym::Word(WORDS.iter().position(|it| *it == grammar.name(word)).unwrap()),
            Symbol::Nonterminal(nonterminal) => Sym::Category(number(nonterminal.index())),
        };
        let rules = grammar.rules().map(|rule| ToyRule {
            lhs: number(rule.lhs.index()),
            rhs: rule.rhs.iter().map(symbol).collect(),
            weight: rule.weight.0,
        });
        Self { categories: grammar.nonterminals().len(), rules: rules.collect() }
    }

    pub fn unweighted(&self) -> Self {
        Self { rules: self.rules.iter().map(|rule| ToyRule { weight: 1.0, ..rule.clone() }).collect(), ..*self }
    }

    /// The least set of categories that holds each `lhs` whose `rhs` is `ready` given the set.
    fn grow(&self, ready: impl Fn(&[Sym], &[bool]) -> bool) -> Vec<bool> {
        let mut set = vec![false; self.categories];
        while let Some(rule) = self.rules.iter().find(|rule| !set[rule.lhs] && ready(&rule.rhs, &set)) {
            set[rule.lhs] = true;
        }
        set
    }

    /// For each category, whether all its rules are one word or one lexical category.
    pub fn lexical(&self) -> Vec<bool> {
        let phrasal = self.grow(|rhs, phrasal| match rhs {
            [Sym::Word(_)] => false,
            [Sym::Category(child)] => phrasal[*child],
            _ => true,
        });
        phrasal.into_iter().map(|phrasal| !phrasal).collect()
    }

    /// Without the rules that derive no string.
    fn productive(mut self) -> Self {
        let derives = |rhs: &[Sym], set: &[bool]| rhs.iter().all(|it| !matches!(*it, Sym::Category(n) if !set[n]));
        let productive = self.grow(derives);
        self.rules.retain(|rule| derives(&rule.rhs, &productive));
        self
    }

    /// Scales each category's weights to a total of 0.8, so that every sum over derivations converges.
    fn scaled(mut self) -> Self {
        let mut totals = vec![0.0; self.categories];
        self.rules.iter().for_each(|rule| totals[rule.lhs] += rule.weight);
        self.rules.iter_mut().for_each(|rule| rule.weight *= 0.8 / totals[rule.lhs]);
        self
    }
}

impl fmt::Debug for Toy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grammar = self.grammar();
        grammar.rules().try_for_each(|rule| write!(f, "\n{} [{}]", grammar.describe(rule.id), rule.weight.0))
    }
}

const PHRASES: usize = 4;

fn symbol(categories: usize) -> impl Strategy<Value = Sym> {
    prop_oneof![(0..WORDS.len()).prop_map(Sym::Word), (0..categories).prop_map(Sym::Category)]
}

fn rule(lhs: impl Strategy<Value = usize>, rhs: impl Strategy<Value = Vec<Sym>>) -> impl Strategy<Value = ToyRule> {
    (lhs, rhs, 1..=4).prop_map(|(lhs, rhs, weight)| ToyRule { lhs, rhs, weight: f64::from(weight) })
}

fn has_sentence(toy: &Toy) -> bool {
    toy.clone().productive().rules.iter().any(|rule| rule.lhs == 0)
}

/// Grammars with empty, unary, long and useless rules.
pub fn any_grammar() -> impl Strategy<Value = Toy> {
    let rules = |categories| {
        let rhs = |lengths| vec(symbol(categories), lengths);
        let rhs = prop_oneof![1 => rhs(0..=0), 3 => rhs(1..=1), 4 => rhs(2..=2), 3 => rhs(3..=4)];
        vec(rule(0..categories, rhs), 2..=3 * categories + 1).prop_map(move |rules| Toy { categories, rules })
    };
    (1..=PHRASES).prop_flat_map(rules).prop_filter("no sentence", has_sentence).prop_map(Toy::scaled)
}

/// The same, with no rule that derives nothing. Such rules would keep a category from looking lexical.
pub fn productive_grammar() -> impl Strategy<Value = Toy> {
    any_grammar().prop_map(Toy::productive)
}

/// Grammars with no empty rules, where only a word or a lexical category is ever an only child.
pub fn branching_grammar() -> impl Strategy<Value = Toy> {
    let rules = |phrases: usize| {
        let categories = phrases + 2;
        let word = || (0..WORDS.len()).prop_map(|word| vec![Sym::Word(word)]);
        let rhs = |lengths| vec(symbol(categories), lengths);
        let phrase = rule(0..phrases, prop_oneof![2 => word(), 5 => rhs(2..=2), 3 => rhs(3..=4)]);
        let entry = rule(phrases..categories, prop_oneof![4 => word(), 1 => Just(vec![Sym::Category(phrases + 1)])]);
        (vec(phrase, 2..=3 * phrases + 1), vec(entry, 2..=4))
            .prop_map(move |(phrases, lexicon)| Toy { categories, rules: [phrases, lexicon].concat() })
    };
    (1..=3usize).prop_flat_map(rules).prop_filter("no sentence", has_sentence).prop_map(|toy| toy.productive().scaled())
}
