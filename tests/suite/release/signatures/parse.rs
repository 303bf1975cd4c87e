//! The items of `lcfst::parse`.

use std::fmt::Debug;

use lcfst::approx::StdFst;
use lcfst::grammar::{Grammar, Tree};
use lcfst::parse::{Algorithm, Forest, Lattice, Parse, Parser, Parses};
use lcfst::semiring::{Count, Log, Real, Semiring};
use lcfst::{Error, Limits, Result};

use super::Auto;

functions! {
    Forest::best[W: Semiring](forest: &Forest<'_, W>) -> Result<Option<Parse>>;
    Forest::parses['a, W: Semiring](forest: &'a Forest<'_, W>) -> Result<Parses<'a, W>>;
    Forest::count[W: Semiring](forest: &Forest<'_, W>) -> Result<Count>;
    Forest::total[W: Semiring](forest: &Forest<'_, W>) -> Result<W>;
    Forest::total_in[W: Semiring, V: Semiring](forest: &Forest<'_, W>, convert: impl Fn(&W) -> V) -> Result<V>;
    Forest::is_empty[W: Semiring](forest: &Forest<'_, W>) -> bool;
    Forest::edges[W: Semiring](forest: &Forest<'_, W>) -> usize;

    Lattice::from_fst(fst: &StdFst) -> Result<Lattice<Log>>;
    Lattice::add_arc[W: Semiring](lattice: &mut Lattice<W>, from: u32, word: Option<&str>, to: u32, weight: W);
    Lattice::add_ending[W: Semiring](lattice: &mut Lattice<W>, state: u32, weight: W);

    Parser::new[W: Semiring](grammar: &Grammar<W>, algorithm: Algorithm, limits: &Limits) -> Result<Parser<W>>;
    Parser::parse['a, W: Semiring](parser: &'a Parser<W>, sentence: &str) -> Result<Forest<'a, W>>;
    Parser::best[W: Semiring](parser: &Parser<W>, sentence: &str) -> Result<Option<Parse>>;
    Parser::intersect['p, W: Semiring](parser: &'p Parser<W>, lattice: &'p Lattice<W>) -> Result<Forest<'p, W>>;
}

fields! {
    Parse { tree: Tree, cost: f64, path: Vec<String> }
}

variants! {
    Algorithm { Earley, Cky, Agenda }
}

traits! {
    for Algorithm: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Forest<'_, W>: (Debug + Auto);
    [W: Semiring + Auto] for Lattice<W>: (Clone + Debug + Default + Auto);
    for Parse: (Clone + Debug + PartialEq + Auto);
    [W: Semiring + Auto] for Parser<W>: (Debug + Auto);
    [W: Semiring + Auto] for Parses<'_, W>: (Iterator<Item = Result<Parse, Error>> + Debug + Auto);
}

covariant!(Forest<Real>, Parses<Real>);

// The weight may be left out.
const _: fn(Forest<'static>) -> Forest<'static, Real> = |it| it;
const _: fn(Lattice) -> Lattice<Real> = |it| it;
const _: fn(Parser) -> Parser<Real> = |it| it;
const _: fn(Parses<'static>) -> Parses<'static, Real> = |it| it;
