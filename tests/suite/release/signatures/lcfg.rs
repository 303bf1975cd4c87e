//! The items of `lcfst::lcfg`.

use std::fmt::Debug;
use std::hash::Hash;

use lcfst::grammar::{Grammar, Nonterminal, Word};
use lcfst::lcfg::{Algorithm, Anchor, Child, Corners, Lcfg, LcfgBuilder, LcfgParser, LcfgSize, Lexicalization, Node};
use lcfst::parse::Forest;
use lcfst::semiring::{Real, Semiring};
use lcfst::{Limits, Result};

use super::Auto;

functions! {
    Lcfg::of_grammar[W: Semiring](grammar: &Grammar<W>, choices: Lexicalization, limits: &Limits) -> Result<Lcfg<W>>;
    Lcfg::to_grammar[W: Semiring](lcfg: &Lcfg<W>) -> Grammar<W>;
    Lcfg::rules[W: Semiring](lcfg: &Lcfg<W>) -> &Grammar<W>;
    Lcfg::size[W: Semiring](lcfg: &Lcfg<W>) -> LcfgSize;
    Lcfg::map_weights[W: Semiring, V: Semiring](lcfg: &Lcfg<W>, convert: impl FnMut(&W) -> V) -> Lcfg<V>;

    LcfgBuilder::new[W: Semiring](start: &str) -> LcfgBuilder<W>;
    LcfgBuilder::add_word[W: Semiring](builder: &mut LcfgBuilder<W>, text: &str) -> Word;
    LcfgBuilder::add_nonterminal[W: Semiring](builder: &mut LcfgBuilder<W>, name: &str) -> Nonterminal;
    LcfgBuilder::add_node[W: Semiring](
        builder: &mut LcfgBuilder<W>, label: Nonterminal, branches: impl IntoIterator<Item = (Vec<Child>, W)>
    ) -> Node;
    LcfgBuilder::constrain[W: Semiring](
        builder: &mut LcfgBuilder<W>, node: Node, roots: impl IntoIterator<Item = Node>
    );
    LcfgBuilder::add_tree[W: Semiring](builder: &mut LcfgBuilder<W>, root: Node);
    LcfgBuilder::build[W: Semiring](builder: LcfgBuilder<W>) -> Result<Lcfg<W>>;

    LcfgParser::new[W: Semiring](lcfg: &Lcfg<W>, algorithm: Algorithm, limits: &Limits) -> LcfgParser<W>;
    LcfgParser::parse['a, W: Semiring](parser: &'a LcfgParser<W>, sentence: &str) -> Result<Forest<'a, W>>;
    LcfgParser::valid_prefix[W: Semiring](parser: &LcfgParser<W>, sentence: &str) -> Result<usize>;

    Lexicalization::corners(lexicalization: Lexicalization, corners: Corners) -> Lexicalization;
    Lexicalization::anchor(lexicalization: Lexicalization, anchor: Anchor) -> Lexicalization;

    Node::index(node: Node) -> usize;
}

fields! {
    LcfgSize { initial_trees: f64, auxiliary_trees: f64, nodes: usize, branches: usize, size: usize }
}

variants! {
    Algorithm { Earley, Cky }
    Anchor { Cheapest, Nearest }
    Child { Word(Word), Substitution(Nonterminal), Foot(Nonterminal), Node(Node), Optional(Node) }
    Corners { Smaller, Left, Right }
}

traits! {
    for Algorithm: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Anchor: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Child: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Corners: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Lcfg<W>: (Clone + Debug + Auto);
    [W: Semiring + Auto] for LcfgBuilder<W>: (Clone + Debug + Auto);
    [W: Semiring + Auto] for LcfgParser<W>: (Debug + Auto);
    for LcfgSize: (Clone + Copy + Debug + PartialEq + Auto);
    for Lexicalization: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Node: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
}

// The weight may be left out.
const _: fn(Lcfg) -> Lcfg<Real> = |it| it;
const _: fn(LcfgBuilder) -> LcfgBuilder<Real> = |it| it;
const _: fn(LcfgParser) -> LcfgParser<Real> = |it| it;
