//! The items of `lcfst::grammar`.

use std::fmt::Debug;
use std::hash::Hash;

use lcfst::grammar::{
    Grammar, GrammarSampler, GrammarSize, Nonterminal, Recursion, Rule, RuleId, Solver, Symbol, Tree, Word,
};
use lcfst::semiring::{Real, Semiring};
use lcfst::{Limits, Result};

use super::Auto;

functions! {
    Grammar::new[W: Semiring](start: &str) -> Grammar<W>;
    Grammar::add_word[W: Semiring](grammar: &mut Grammar<W>, text: &str) -> Word;
    Grammar::add_nonterminal[W: Semiring](grammar: &mut Grammar<W>, name: &str) -> Nonterminal;
    Grammar::add_rule[W: Semiring](
        grammar: &mut Grammar<W>, lhs: Nonterminal, rhs: impl IntoIterator<Item = Symbol>, weight: W
    ) -> RuleId;
    Grammar::start[W: Semiring](grammar: &Grammar<W>) -> Nonterminal;
    Grammar::set_start[W: Semiring](grammar: &mut Grammar<W>, start: Nonterminal);
    Grammar::wildcard[W: Semiring](grammar: &Grammar<W>) -> Option<Word>;
    Grammar::set_wildcard[W: Semiring](grammar: &mut Grammar<W>, word: Option<Word>);
    Grammar::rule[W: Semiring](grammar: &Grammar<W>, id: RuleId) -> Rule<'_, W>;
    Grammar::rules[W: Semiring](grammar: &Grammar<W>) -> impl ExactSizeIterator<Item = Rule<'_, W>> + Clone;
    Grammar::words[W: Semiring](grammar: &Grammar<W>) -> impl ExactSizeIterator<Item = Word> + use<W>;
    Grammar::nonterminals[W: Semiring](grammar: &Grammar<W>) -> impl ExactSizeIterator<Item = Nonterminal> + use<W>;
    Grammar::find_word[W: Semiring](grammar: &Grammar<W>, text: &str) -> Option<Word>;
    Grammar::find_nonterminal[W: Semiring](grammar: &Grammar<W>, name: &str) -> Option<Nonterminal>;
    Grammar::name[W: Semiring](grammar: &Grammar<W>, symbol: impl Into<Symbol>) -> &str;
    Grammar::describe[W: Semiring](grammar: &Grammar<W>, rule: RuleId) -> String;
    Grammar::is_weighted[W: Semiring](grammar: &Grammar<W>) -> bool;
    Grammar::map_weights[W: Semiring, V: Semiring](grammar: &Grammar<W>, convert: impl FnMut(&W) -> V) -> Grammar<V>;
    Grammar::dropped_features[W: Semiring](grammar: &Grammar<W>) -> &[String];
    Grammar::nullable[W: Semiring](grammar: &Grammar<W>) -> Vec<Nonterminal>;
    Grammar::undefined[W: Semiring](grammar: &Grammar<W>) -> Vec<Nonterminal>;
    Grammar::vocabulary[W: Semiring](grammar: &Grammar<W>) -> Vec<Word>;
    Grammar::useless_rules[W: Semiring](grammar: &Grammar<W>) -> Vec<RuleId>;
    Grammar::check_not_empty[W: Semiring](grammar: &Grammar<W>) -> Result<()>;
    Grammar::with_garbage_folded(grammar: &Grammar) -> Grammar;
    Grammar::recursion[W: Semiring](grammar: &Grammar<W>) -> Recursion;
    Grammar::sampler['a](grammar: &'a Grammar, seed: u64, limits: &Limits) -> Result<GrammarSampler<'a>>;
    Grammar::size[W: Semiring](grammar: &Grammar<W>) -> GrammarSize;
    Grammar::ignoring_case[W: Semiring](grammar: &Grammar<W>) -> Grammar<W>;
    Grammar::ignores_case[W: Semiring](grammar: &Grammar<W>) -> bool;
    Grammar::add_tag[W: Semiring](grammar: &mut Grammar<W>, text: &str) -> Nonterminal;
    Grammar::tag[W: Semiring](grammar: &Grammar<W>, symbol: impl Into<Symbol>) -> Option<&str>;
    Grammar::has_tags[W: Semiring](grammar: &Grammar<W>) -> bool;
    Grammar::without_tags[W: Semiring](grammar: &Grammar<W>) -> Grammar<W>;
    Grammar::total[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<W>;
    Grammar::treesums[W: Semiring](grammar: &Grammar<W>, solver: Solver, limits: &Limits) -> Result<Vec<W>>;
    Grammar::null_weights[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Vec<W>>;
    Grammar::normalized(grammar: &Grammar) -> Grammar;
    Grammar::unweighted(grammar: &Grammar) -> Grammar;

    GrammarSampler::sentence['g](sampler: &mut GrammarSampler<'g>) -> Result<Vec<&'g str>>;

    Nonterminal::index(nonterminal: Nonterminal) -> usize;

    Rule::children['g, W](rule: Rule<'g, W>) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<'g, W>;

    RuleId::index(id: RuleId) -> usize;

    Symbol::word(symbol: Symbol) -> Option<Word>;
    Symbol::nonterminal(symbol: Symbol) -> Option<Nonterminal>;

    Tree::from_postorder[W: Semiring](grammar: &Grammar<W>, postorder: Vec<RuleId>) -> Option<Tree>;
    Tree::postorder(tree: &Tree) -> &[RuleId];
    Tree::weight[W: Semiring](tree: &Tree, grammar: &Grammar<W>) -> W;
    Tree::words[W: Semiring](tree: &Tree, grammar: &Grammar<W>) -> Vec<Word>;
    Tree::bracketed[W: Semiring](tree: &Tree, grammar: &Grammar<W>) -> String;

    Word::index(word: Word) -> usize;
}

fields! {
    GrammarSize { rules: usize, moore: usize, opedal: usize }
    Recursion {
        left: Vec<Nonterminal>, right: Vec<Nonterminal>, cyclic: Vec<Nonterminal>, self_embedding: Vec<Nonterminal>,
        self_embedding_rules: Vec<RuleId>,
    }
    Rule<'static, Real> { id: RuleId, lhs: Nonterminal, rhs: &'static [Symbol], weight: &'static Real }
}

variants! {
    Solver { Automatic, Acyclic, Newton }
    Symbol { Word(Word), Nonterminal(Nonterminal) }
}

traits! {
    [W: Semiring + Auto] for Grammar<W>: (Clone + Debug + Auto);
    for GrammarSampler<'_>: (Debug + Auto);
    for GrammarSize: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Nonterminal: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for Recursion: (Clone + Debug + Default + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Rule<'_, W>: (Debug + Clone + Copy + Auto);
    for RuleId: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for Solver: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Symbol:
        (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + From<Word> + From<Nonterminal> + Auto);
    for Tree: (Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for Word: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
}

covariant!(GrammarSampler, Rule<Real>);

// The weight may be left out.
const _: fn(Grammar) -> Grammar<Real> = |it| it;

const _: fn(usize) -> Solver = |rounds| Solver::FixedPoint { rounds };

/// A match on a symbol needs no other arm, so it can have no new variant.
const _: fn(Symbol) -> usize = |symbol| match symbol {
    Symbol::Word(word) => word.index(),
    Symbol::Nonterminal(nonterminal) => nonterminal.index(),
};
