//! The items of `lcfst::pda`.

use std::fmt::Debug;
use std::hash::Hash;

use lcfst::approx::StdFst;
use lcfst::grammar::{Grammar, Word};
use lcfst::parse::Forest;
use lcfst::pda::{
    Algorithm, Configuration, Pda, PdaParser, Runner, StackSymbol, State, Strategy, Transition, TransitionId,
};
use lcfst::semiring::{Count, Real, Semiring};
use lcfst::{Limits, Result};

use super::Auto;

functions! {
    Pda::new[W: Semiring](state: &str) -> Pda<W>;
    Pda::add_state[W: Semiring](pda: &mut Pda<W>, name: &str) -> State;
    Pda::add_symbol[W: Semiring](pda: &mut Pda<W>, name: &str) -> StackSymbol;
    Pda::add_word[W: Semiring](pda: &mut Pda<W>, text: &str) -> Word;
    Pda::add_transition[W: Semiring](
        pda: &mut Pda<W>, from: (State, &[StackSymbol]), word: Option<Word>, to: (State, &[StackSymbol]), weight: W
    ) -> TransitionId;
    Pda::initial[W: Semiring](pda: &Pda<W>) -> &Configuration;
    Pda::accepting[W: Semiring](pda: &Pda<W>) -> &Configuration;
    Pda::set_initial[W: Semiring](pda: &mut Pda<W>, state: State, stack: &[StackSymbol]);
    Pda::set_accepting[W: Semiring](pda: &mut Pda<W>, state: State, stack: &[StackSymbol]);
    Pda::transition[W: Semiring](pda: &Pda<W>, id: TransitionId) -> Transition<'_, W>;
    Pda::transitions[W: Semiring](pda: &Pda<W>) -> impl ExactSizeIterator<Item = Transition<'_, W>> + Clone;
    Pda::states[W: Semiring](pda: &Pda<W>) -> impl ExactSizeIterator<Item = State> + use<W>;
    Pda::symbols[W: Semiring](pda: &Pda<W>) -> impl ExactSizeIterator<Item = StackSymbol> + use<W>;
    Pda::state_name[W: Semiring](pda: &Pda<W>, state: State) -> &str;
    Pda::symbol_name[W: Semiring](pda: &Pda<W>, symbol: StackSymbol) -> &str;
    Pda::word[W: Semiring](pda: &Pda<W>, word: Word) -> &str;
    Pda::is_weighted[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::map_weights[W: Semiring, V: Semiring](pda: &Pda<W>, convert: impl FnMut(&W) -> V) -> Pda<V>;
    Pda::reversed[W: Semiring](pda: &Pda<W>) -> Pda<W>;
    Pda::is_deterministic[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::is_top_down[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::is_bottom_up[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::is_simple[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::to_top_down[W: Semiring](pda: &Pda<W>) -> Pda<W>;
    Pda::to_bottom_up[W: Semiring](pda: &Pda<W>) -> Pda<W>;
    Pda::to_simple[W: Semiring](pda: &Pda<W>) -> Pda<W>;
    Pda::binarize[W: Semiring](pda: &Pda<W>) -> Pda<W>;
    Pda::remove_nullary[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>>;
    Pda::remove_unary[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>>;
    Pda::normal_form[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>>;
    Pda::is_normal_form[W: Semiring](pda: &Pda<W>) -> bool;
    Pda::of_grammar[W: Semiring](grammar: &Grammar<W>, strategy: Strategy) -> Pda<W>;
    Pda::stack_language[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<StdFst>;
    Pda::is_probabilistic(pda: &Pda, limits: &Limits) -> Result<bool>;
    Pda::to_grammar[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<Grammar<W>>;
    Pda::allsum[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<W>;
    Pda::trim[W: Semiring](pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>>;

    PdaParser::new[W: Semiring](grammar: &Grammar<W>, algorithm: Algorithm, limits: &Limits) -> PdaParser<W>;
    PdaParser::parse['a, W: Semiring](parser: &'a PdaParser<W>, sentence: &str) -> Result<Forest<'a, W>>;

    Runner::new[W: Semiring](pda: &Pda<W>, algorithm: Algorithm, limits: &Limits) -> Runner<W>;
    Runner::stringsum[W: Semiring](runner: &Runner<W>, sentence: &str) -> Result<W>;
    Runner::count[W: Semiring](runner: &Runner<W>, sentence: &str) -> Result<Count>;
    Runner::best[W: Semiring](runner: &Runner<W>, sentence: &str) -> Result<Option<Vec<TransitionId>>>;

    StackSymbol::index(symbol: StackSymbol) -> usize;

    State::index(state: State) -> usize;

    TransitionId::index(id: TransitionId) -> usize;
}

fields! {
    Configuration { state: State, stack: Vec<StackSymbol> }
    Transition<'static, Real> {
        id: TransitionId, from: State, pop: &'static [StackSymbol], word: Option<Word>, to: State,
        push: &'static [StackSymbol], weight: &'static Real,
    }
}

variants! {
    Algorithm { Lang, Butoi, ButoiTopDown }
    Strategy { BottomUp, TopDown }
}

traits! {
    for Algorithm: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Configuration: (Clone + Debug + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Pda<W>: (Clone + Debug + Auto);
    [W: Semiring + Auto] for PdaParser<W>: (Debug + Auto);
    [W: Semiring + Auto] for Runner<W>: (Debug + Auto);
    for StackSymbol: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for State: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for Strategy: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    [W: Semiring + Auto] for Transition<'_, W>: (Debug + Clone + Copy + Auto);
    for TransitionId: (Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
}

covariant!(Transition<Real>);

// The weight may be left out.
const _: fn(Pda) -> Pda<Real> = |it| it;
const _: fn(PdaParser) -> PdaParser<Real> = |it| it;
const _: fn(Runner) -> Runner<Real> = |it| it;
