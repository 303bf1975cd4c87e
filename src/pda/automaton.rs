//! The automaton itself: names, transitions and two configurations.

use crate::grammar::{Grammar, Word};
use crate::parse::forest::NONE;
use crate::semiring::{Real, Semiring};
use crate::support::{Names, Rows, id};

id! {
    /// A state of one automaton, and of those that are made from it.
    State
}

id! {
    /// A stack symbol of one automaton, and of those that are made from it.
    StackSymbol
}

id! {
    /// A transition of one automaton.
    TransitionId
}

/// A state and a whole stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The state.
    pub state: State,
    /// The stack, from the bottom to the top.
    pub stack: Vec<StackSymbol>,
}

/// A pushdown automaton with a weight on each transition.
///
/// Methods panic when given a state, symbol or word of an unrelated automaton that is out of range.
///
/// ```
/// use lcfst::pda::Pda;
/// use lcfst::semiring::Real;
///
/// let mut pda = Pda::new("q");
/// let (q, open) = (pda.initial().state, pda.add_symbol("Open"));
/// let [left, right] = ["(", ")"].map(|word| Some(pda.add_word(word)));
/// pda.add_transition((q, &[]), left, (q, &[open]), Real(0.25));
/// pda.add_transition((q, &[open]), right, (q, &[]), Real(0.75));
/// assert!((pda.allsum(&lcfst::Limits::default())?.0 - 4.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pda<W = Real> {
    /// A grammar with nothing but the words, and what is known about them.
    pub(crate) lexicon: Grammar<W>,
    pub(crate) states: Names,
    pub(crate) symbols: Names,
    pub(super) initial: Configuration,
    pub(super) last: Configuration,
    heads: Vec<Head>,
    weights: Vec<W>,
    pops: Rows<StackSymbol>,
    pushes: Rows<StackSymbol>,
}

#[derive(Clone, Copy, Debug)]
struct Head {
    from: State,
    word: Option<Word>,
    to: State,
    trace: u32,
}

/// A view of one transition.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transition<'p, W> {
    /// Its number in the automaton.
    pub id: TransitionId,
    /// The state that it leaves.
    pub from: State,
    /// What it takes off the stack. The last symbol is the top.
    pub pop: &'p [StackSymbol],
    /// The word that it reads.
    pub word: Option<Word>,
    /// The state that it enters.
    pub to: State,
    /// What it puts on the stack. The last symbol is the new top.
    pub push: &'p [StackSymbol],
    /// Its weight.
    pub weight: &'p W,
    /// The rule or transition that it stands for through conversions that keep runs one to one, or `NONE`.
    pub(super) trace: u32,
}

impl<W> Clone for Transition<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Transition<'_, W> {}

/// A state, with the symbols on top of the stack.
type Side<'s> = (State, &'s [StackSymbol]);

impl<W: Semiring> Pda<W> {
    /// An automaton with no transitions, which starts and ends in this state with an empty stack.
    pub fn new(state: &str) -> Self {
        Self::over(&Grammar::new(""), state)
    }

    pub(super) fn over(grammar: &Grammar<W>, state: &str) -> Self {
        let (mut lexicon, mut states) = (grammar.with_words_only(), Names::default());
        lexicon.forget_tags();
        let initial = Configuration { state: State(states.insert(state).0), stack: Vec::new() };
        let (symbols, heads, weights, pops, pushes) = Default::default();
        Self { lexicon, states, symbols, last: initial.clone(), initial, heads, weights, pops, pushes }
    }

    /// The state of this name, which is added if it is new.
    pub fn add_state(&mut self, name: &str) -> State {
        State(self.states.insert(name).0)
    }

    /// The stack symbol of this name, which is added if it is new.
    pub fn add_symbol(&mut self, name: &str) -> StackSymbol {
        StackSymbol(self.symbols.insert(name).0)
    }

    /// The word with this text, which is added if it is new.
    pub fn add_word(&mut self, text: &str) -> Word {
        self.lexicon.add_word(text)
    }

    /// Adds a transition from a state, with what it pops, to a state, with what it pushes. Equal transitions
    /// stay apart, so their weights add up.
    pub fn add_transition(
        &mut self,
        (from, pop): (State, &[StackSymbol]),
        word: Option<Word>,
        (to, push): (State, &[StackSymbol]),
        weight: W,
    ) -> TransitionId {
        self.heads.push(Head { from, word, to, trace: self.heads.len() as u32 });
        self.weights.push(weight);
        self.pops.push(pop.iter().copied());
        TransitionId(self.pushes.push(push.iter().copied()))
    }

    /// Where runs start.
    pub fn initial(&self) -> &Configuration {
        &self.initial
    }

    /// Where runs end.
    pub fn accepting(&self) -> &Configuration {
        &self.last
    }

    /// Lets runs start here.
    pub fn set_initial(&mut self, state: State, stack: &[StackSymbol]) {
        self.initial = Configuration { state, stack: stack.to_vec() };
    }

    /// Lets runs end here, and nowhere else.
    pub fn set_accepting(&mut self, state: State, stack: &[StackSymbol]) {
        self.last = Configuration { state, stack: stack.to_vec() };
    }

    /// One transition.
    pub fn transition(&self, id: TransitionId) -> Transition<'_, W> {
        let Head { from, word, to, trace } = self.heads[id.index()];
        let (pop, push, weight) = (&self.pops[id.0], &self.pushes[id.0], &self.weights[id.index()]);
        Transition { id, from, pop, word, to, push, weight, trace }
    }

    /// All transitions, in the order in which they were added.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = Transition<'_, W>> + Clone {
        self.pops.ids().map(|id| self.transition(TransitionId(id)))
    }

    /// All states, whether or not a transition uses them.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<W> {
        (0..self.states.len() as u32).map(State)
    }

    /// All stack symbols, whether or not a transition uses them.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = StackSymbol> + use<W> {
        (0..self.symbols.len() as u32).map(StackSymbol)
    }

    /// A state's name.
    pub fn state_name(&self, state: State) -> &str {
        self.states.get(state.0)
    }

    /// A stack symbol's name.
    pub fn symbol_name(&self, symbol: StackSymbol) -> &str {
        self.symbols.get(symbol.0)
    }

    /// A word's text.
    pub fn word(&self, word: Word) -> &str {
        self.lexicon.name(word)
    }

    /// Whether some transition has a weight other than one, or the file that it was read from gave any.
    pub fn is_weighted(&self) -> bool {
        self.lexicon.declares_weights || self.weights.iter().any(|weight| *weight != W::one())
    }

    /// The same automaton over another semiring.
    pub fn map_weights<V: Semiring>(&self, convert: impl FnMut(&W) -> V) -> Pda<V> {
        let (heads, pops, pushes) = (self.heads.clone(), self.pops.clone(), self.pushes.clone());
        Pda { heads, pops, pushes, weights: self.weights.iter().map(convert).collect(), ..self.without_transitions() }
    }

    /// The mirror image, whose runs are these backwards. It reads each sentence backwards, and is bottom-up if
    /// this one is top-down.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mut mirror = self.clone();
        std::mem::swap(&mut mirror.initial, &mut mirror.last);
        std::mem::swap(&mut mirror.pops, &mut mirror.pushes);
        mirror.heads.iter_mut().for_each(|head| std::mem::swap(&mut head.from, &mut head.to));
        mirror
    }

    pub(crate) fn merge_spellings(&mut self, ignores_case: bool) {
        let Some(merged) = self.lexicon.merge_spellings(ignores_case) else { return };
        self.heads.iter_mut().flat_map(|head| &mut head.word).for_each(|word| *word = merged[word.index()]);
    }

    pub(super) fn without_transitions<V>(&self) -> Pda<V> {
        let (states, symbols) = (self.states.clone(), self.symbols.clone());
        let (initial, last) = (self.initial.clone(), self.last.clone());
        let (heads, weights, pops, pushes) = Default::default();
        Pda { lexicon: self.lexicon.without_rules(), states, symbols, initial, last, heads, weights, pops, pushes }
    }

    /// The transitions that can be taken: those whose weight is not zero.
    pub(super) fn live(&self) -> impl Iterator<Item = Transition<'_, W>> + Clone {
        self.transitions().filter(|it| !it.weight.is_zero())
    }

    /// Adds a transition with the word, the weight and the trace of `source`.
    pub(super) fn replace(&mut self, source: Transition<'_, W>, from: Side<'_>, to: Side<'_>) {
        let id = self.add_transition(from, source.word, to, source.weight.clone());
        self.set_trace(id, source.trace);
    }

    /// Adds a transition that reads nothing, and stands for nothing.
    pub(super) fn add_helper(&mut self, from: Side<'_>, to: Side<'_>) {
        let id = self.add_transition(from, None, to, W::one());
        self.set_trace(id, NONE);
    }

    pub(super) fn set_trace(&mut self, id: TransitionId, trace: u32) {
        self.heads[id.index()].trace = trace;
    }

    /// A new state, named after the one that it serves.
    pub(super) fn fresh_state(&mut self, after: State) -> State {
        let stem = self.state_name(after).split('^').next().unwrap_or_default();
        State(self.states.insert_fresh(format!("{stem}^{}", self.states.len())))
    }

    /// A new symbol, with a number after `name` if that is taken.
    pub(super) fn fresh_symbol(&mut self, name: impl Into<String>) -> StackSymbol {
        StackSymbol(self.symbols.insert_fresh(name.into()))
    }
}
