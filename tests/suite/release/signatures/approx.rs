//! The items of `lcfst::approx`.

use std::fmt::Debug;

use lcfst::approx::{
    self, Bimachine, Bound, Bracketer, Choose, Component, Components, DEFAULT_DEPTH, Decoder, DepthSurvey, Explicit,
    Fidelity, Form, Loss, Machine, MachineSampler, Matcher, Options, Oracle, OracleFst, Precision, Prefilter, Screen,
    Statistics, StdFst, Verdict,
};
use lcfst::grammar::{Grammar, Tree};
use lcfst::parse::{Forest, Parse};
use lcfst::rustfst::fst_impls::VectorFst;
use lcfst::rustfst::semirings::TropicalWeight;
use lcfst::rustfst::{Label, SymbolTable};
use lcfst::semiring::{CostSemiring, Real, Semiring};
use lcfst::transform::Binarization;
use lcfst::{Limits, Result, Size};

use super::Auto;

functions! {
    approx::choose_options(
        grammar: &Grammar, options: &Options, choose: Choose, build: impl Fn(&Options) -> Result<Size>
    ) -> Result<Options>;
    approx::compile_bracket_fst(grammar: &Grammar, options: &Options) -> Result<Explicit>;
    approx::compile_fst(grammar: &Grammar, options: &Options) -> Result<Explicit>;
    approx::compile_oracle_fst(grammar: &Grammar, options: &Options) -> Result<OracleFst>;
    approx::compile_tag_fst(grammar: &Grammar, options: &Options) -> Result<Explicit>;
    approx::decode_brackets[W: Semiring](grammar: &Grammar<W>, brackets: &str) -> Result<Tree>;
    approx::survey_depths(grammar: &Grammar, options: &Options, deepest: u32) -> Result<DepthSurvey>;
    approx::weight_kept(grammar: &Grammar, options: &Options, deepest: u32) -> Result<Vec<f64>>;

    Bimachine::new[W: Semiring](grammar: &Grammar<W>, options: &Options) -> Result<Bimachine<W>>;
    Bimachine::walk[W: Semiring](
        bimachine: &Bimachine<W>, sentence: &str, choose: impl FnMut(usize) -> usize
    ) -> Result<Option<Parse>>;
    Bimachine::parse['a, W: Semiring](bimachine: &'a Bimachine<W>, sentence: &str) -> Result<Forest<'a, W>>;

    Bracketer::new(grammar: &Grammar, options: &Options) -> Result<Bracketer>;
    Bracketer::brackets(bracketer: &Bracketer, sentence: &str) -> Result<Option<String>>;

    Machine::compile(grammar: &Grammar, options: &Options) -> Result<Machine>;
    Machine::components(machine: &Machine, limits: &Limits) -> Result<Components>;
    Machine::estimate(machine: &Machine, limits: &Limits) -> Result<Size>;
    Machine::to_fst(machine: &Machine, limits: &Limits) -> Result<Explicit>;
    Machine::to_fst_for(machine: &Machine, decoder: Decoder, limits: &Limits) -> Result<Explicit>;
    Machine::matcher['a](machine: &'a Machine, limits: &Limits) -> Matcher<'a>;
    Machine::shortest_loss['a](machine: &'a Machine, limits: &Limits) -> Option<Loss<'a>>;
    Machine::from_fst(fst: &StdFst, semiring: CostSemiring, limits: &Limits) -> Result<Machine>;
    Machine::with_grammar(machine: Machine, grammar: &Grammar, binarization: Binarization) -> Machine;
    Machine::grammar(machine: &Machine) -> Option<(&Grammar, Options)>;
    Machine::with_wildcard(machine: Machine, word: &str) -> Machine;
    Machine::ignoring_case(machine: Machine) -> Result<Machine>;
    Machine::ignores_case(machine: &Machine) -> bool;
    Machine::wildcard(machine: &Machine) -> Option<&str>;
    Machine::tags(machine: &Machine) -> Option<impl ExactSizeIterator<Item = &str>>;
    Machine::fidelity(machine: &Machine) -> Fidelity;
    Machine::dropped_features(machine: &Machine) -> &[String];
    Machine::bound(machine: &Machine) -> Bound;
    Machine::semiring(machine: &Machine) -> CostSemiring;
    Machine::is_weighted(machine: &Machine) -> bool;
    Machine::words(machine: &Machine) -> impl ExactSizeIterator<Item = &str>;
    Machine::is_empty(machine: &Machine) -> bool;
    Machine::statistics(machine: &Machine) -> Statistics;
    Machine::precision['a](
        machine: &'a Machine, draws: usize, seed: u64, limits: &Limits, is_grammatical: impl FnMut(&str) -> Result<bool>
    ) -> Result<Precision<'a>>;
    Machine::sampler['a](machine: &'a Machine, seed: u64, limits: &Limits) -> MachineSampler<'a>;

    MachineSampler::sentence['m](sampler: &mut MachineSampler<'m>) -> Result<Vec<&'m str>>;

    Matcher::check['m](matcher: &mut Matcher<'m>, sentence: &str) -> Result<Verdict>;
    Matcher::check_words['m](matcher: &mut Matcher<'m>, words: impl IntoIterator<Item: AsRef<str>>) -> Result<Verdict>;
    Matcher::check_lines['m, 't](
        matcher: &mut Matcher<'m>, text: &'t [u8], report: impl FnMut(&'t [u8], Verdict)
    ) -> Result<()>;
    Matcher::cost['m](matcher: &mut Matcher<'m>, sentence: &str) -> Result<Option<f64>>;
    Matcher::tags['m](matcher: &mut Matcher<'m>, sentence: &str) -> Result<Option<Vec<&'m str>>>;

    Options::bound(options: Options, bound: Bound) -> Options;
    Options::binarization(options: Options, binarization: Option<Binarization>) -> Options;
    Options::semiring(options: Options, semiring: CostSemiring) -> Options;
    Options::tags(options: Options, keep: bool) -> Options;
    Options::corpus(options: Options, sentences: impl IntoIterator<Item: Into<String>>) -> Options;
    Options::decoder(options: Options, decoder: Decoder) -> Options;
    Options::limits(options: Options, limits: Limits) -> Options;

    Oracle::new[W: Semiring](grammar: &Grammar<W>, options: &Options) -> Result<Oracle<W>>;
    Oracle::lazy[W: Semiring](grammar: &Grammar<W>, options: &Options) -> Result<Oracle<W>>;
    Oracle::bound[W: Semiring](oracle: &Oracle<W>) -> Bound;
    Oracle::bimachine[W: Semiring](oracle: &Oracle<W>) -> Option<&Bimachine<W>>;
    Oracle::parse['a, W: Semiring](oracle: &'a Oracle<W>, sentence: &str) -> Result<Forest<'a, W>>;
    Oracle::best[W: Semiring](oracle: &Oracle<W>, sentence: &str) -> Result<Option<Parse>>;

    Prefilter::new(grammar: &Grammar, options: &Options) -> Result<Prefilter>;
    Prefilter::superset_only(grammar: &Grammar, options: &Options) -> Prefilter;
    Prefilter::screen['a](prefilter: &'a Prefilter, limits: &Limits) -> Screen<'a>;

    Screen::decide(screen: &mut Screen<'_>, sentence: &str) -> Option<bool>;
    Screen::decide_if_faster[T](
        screen: &mut Screen<'_>, sentence: &str, finish: impl Fn(Option<bool>) -> Result<T>
    ) -> Result<T>;

    Verdict::is_accepted(verdict: Verdict) -> bool;
}

fields! {
    Component { label: Label, fst: StdFst }
    Components { parts: Vec<Component>, symbols: SymbolTable, size: Size }
    DepthSurvey { least: u32, exact: Option<u32>, sizes: Vec<Size> }
    Explicit {
        fst: StdFst, size: Size, form: Form, fidelity: Fidelity, bound: Bound, semiring: CostSemiring,
        moved_tags: Vec<String>, corpus_parsed: Option<usize>,
    }
    Loss<'static> { sentence: Option<Vec<&'static str>>, fewest_words: usize }
    Options {
        bound: Bound, binarization: Option<Binarization>, semiring: CostSemiring, limits: Limits, decoder: Decoder,
    }
    OracleFst { fst: StdFst, size: Size, fidelity: Fidelity, bound: Bound, stacks: Vec<String>, table: Vec<Vec<u32>> }
    Precision<'static> { sampled: usize, grammatical: usize, ungrammatical: Vec<Vec<&'static str>> }
    Statistics { words: usize, word_classes: usize, states: usize, arcs: usize }
}

variants! {
    Bound { Automatic, Depth(u32), Repeats(u32), Superset, Keep(u32) }
    Choose { Depth, Binarization, DepthAndBinarization }
    Decoder { Any, Kaldi, PocketSphinx }
    Fidelity { Exact, Subset, Superset, Unknown, Neither }
    Form { Minimal, EpsilonFree, WithEpsilons }
    Verdict { Accepted, UnknownWord(usize), UnexpectedWord(usize), Incomplete(usize) }
}

traits! {
    [W: Semiring + Auto] for Bimachine<W>: (Debug + Auto);
    for Bound: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Bracketer: (Debug + Auto);
    for Choose: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Component: (Clone + Debug + Auto);
    for Components: (Clone + Debug + Auto);
    for Decoder: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for DepthSurvey: (Clone + Debug + PartialEq + Auto);
    for Explicit: (Clone + Debug + Auto);
    for Fidelity: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Form: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Loss<'_>: (Clone + Debug + PartialEq + Eq + Auto);
    for Machine: (Debug + Auto);
    for MachineSampler<'_>: (Debug + Auto);
    for Matcher<'_>: (Debug + Auto);
    for Options: (Clone + Debug + PartialEq + Default + Auto);
    [W: Semiring + Auto] for Oracle<W>: (Debug + Auto);
    for OracleFst: (Clone + Debug + Auto);
    for Precision<'_>: (Clone + Debug + PartialEq + Eq + Auto);
    for Prefilter: (Debug + Auto);
    for Screen<'_>: (Debug + Auto);
    for Statistics: (Clone + Copy + Debug + PartialEq + Eq + Auto);
    for Verdict: (Clone + Copy + Debug + PartialEq + Eq + Auto);
}

covariant!(Loss, MachineSampler, Matcher, Precision, Screen);

// The weight may be left out.
const _: fn(Bimachine) -> Bimachine<Real> = |it| it;
const _: fn(Oracle) -> Oracle<Real> = |it| it;

const _: u32 = DEFAULT_DEPTH;
const _: fn(StdFst) -> VectorFst<TropicalWeight> = |it| it;
