//! The items of `lcfst::transform`.

use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

use lcfst::grammar::{Grammar, RuleId, Symbol, Tree};
use lcfst::semiring::{Divisible, Real, Semiring};
use lcfst::transform::{self, Binarization, PaullOrder, Selection, Transformed, TreeMap};
use lcfst::{Limits, Result};

use super::Auto;

functions! {
    transform::binarize[W: Semiring](
        grammar: &Grammar<W>, strategy: Binarization, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::bound_dimension[W: Semiring](
        grammar: &Grammar<W>, bound: usize, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::cnf[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::concatenate[W: Semiring](first: &Grammar<W>, second: &Grammar<W>) -> Result<Grammar<W>>;
    transform::expose_left_recursion[W: Semiring](
        grammar: &Grammar<W>, limits: &Limits
    ) -> Result<(Grammar<W>, Vec<String>)>;
    transform::fold[W: Semiring](
        grammar: &Grammar<W>, parts: &[(RuleId, Range<usize>)], limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::glct[W: Semiring](
        grammar: &Grammar<W>, selection: &Selection, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::gnf[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::group_non_left_recursive[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::homomorphism[W: Semiring, P: IntoIterator<Item: AsRef<str>>](
        grammar: &Grammar<W>, image: impl FnMut(&str) -> Option<P>, limits: &Limits
    ) -> Result<Grammar<W>>;
    transform::keeping_tags[W: Semiring](
        grammar: &Grammar<W>, transform: impl FnOnce(&Grammar<W>) -> Result<Transformed<W>>
    ) -> Result<Grammar<W>>;
    transform::lc[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::lc1[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::lc2[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::lc3[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::lc4[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::lclr[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::left_factor[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::merge_equal[W: Semiring](grammar: &Grammar<W>) -> Transformed<W>;
    transform::mirrored[W: Semiring](
        grammar: &Grammar<W>, transform: impl FnOnce(&Grammar<W>) -> Result<Transformed<W>>
    ) -> Result<Transformed<W>>;
    transform::mohri_nederhof[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Grammar<W>>;
    transform::normalize[W: Divisible](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::paull[W: Semiring](grammar: &Grammar<W>, order: PaullOrder, limits: &Limits) -> Result<Transformed<W>>;
    transform::remove_left_recursion[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::remove_nullary[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::remove_unary[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::remove_unary_cycles[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::reverse[W: Semiring](grammar: &Grammar<W>) -> Transformed<W>;
    transform::right_corner[W: Semiring](
        grammar: &Grammar<W>, selection: &Selection, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::selective_lc2[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::separate_terminals[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::shrink[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::slct[W: Semiring](
        grammar: &Grammar<W>, selection: &Selection, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::speculate[W: Semiring](
        grammar: &Grammar<W>, selection: &Selection, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::speculate_at[W: Semiring](
        grammar: &Grammar<W>, places: &[(RuleId, usize)], selection: &Selection, limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::star[W: Semiring](grammar: &Grammar<W>) -> Grammar<W>;
    transform::trim[W: Semiring](grammar: &Grammar<W>, limits: &Limits) -> Result<Transformed<W>>;
    transform::unfold[W: Semiring](
        grammar: &Grammar<W>, places: &[(RuleId, usize)], limits: &Limits
    ) -> Result<Transformed<W>>;
    transform::union[W: Semiring](first: &Grammar<W>, second: &Grammar<W>) -> Result<Grammar<W>>;

    Selection::rules(selection: Selection, rules: impl IntoIterator<Item = RuleId>) -> Selection;
    Selection::corners(selection: Selection, symbols: impl IntoIterator<Item: Into<Symbol>>) -> Selection;
    Selection::filters(selection: Selection, filters: bool) -> Selection;

    Transformed::then[W](
        transformed: Transformed<W>, transform: impl FnOnce(&Grammar<W>) -> Result<Transformed<W>>
    ) -> Result<Transformed<W>>;

    TreeMap::back(map: &TreeMap, tree: &Tree) -> Tree;
    TreeMap::forward(map: &TreeMap, tree: &Tree) -> Option<Tree>;
    TreeMap::across(map: &TreeMap, other: &TreeMap, tree: &Tree) -> Option<Tree>;
}

fields! {
    Transformed<Real> { grammar: Grammar<Real>, trees: TreeMap }
}

variants! {
    Binarization { Left, Right, Mixed }
    PaullOrder { Best, Lexicographic, Worst }
}

traits! {
    for Binarization: (Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Auto);
    for PaullOrder: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Selection: (Clone + Debug + Default + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Transformed<W>: (Clone + Debug + Auto);
    for TreeMap: (Clone + Debug + Auto);
}
