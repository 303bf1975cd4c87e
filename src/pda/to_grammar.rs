//! From an automaton to a grammar (§1.5.4, algorithms 13 and 14), and what that tells about the automaton.

use rustc_hash::FxHashMap;

use super::computations::{Computations, Triple};
use super::{Pda, TransitionId};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::parse::forest::NONE;
use crate::semiring::Semiring;
use crate::transform::reverse;
use crate::{Limits, Result};

/// The grammar of a bottom-up automaton.
pub(super) struct Triples<W> {
    pub grammar: Grammar<W>,
    /// What each nonterminal stands for.
    pub triples: Vec<Triple>,
    /// What each rule stands for.
    pub transitions: Vec<TransitionId>,
}

impl<W: Semiring> Triples<W> {
    /// Only what the start reaches through computations that exist is made, so every rule is useful.
    pub fn new(pda: &Pda<W>, is_mirrored: bool, limits: &Limits) -> Result<Self> {
        let computations = Computations::new(pda, limits)?;
        let mut result = Self { grammar: pda.lexicon.clone(), triples: Vec::new(), transitions: Vec::new() };
        let mut numbers = FxHashMap::default();
        let mut nonterminal = |result: &mut Self, triple: Triple| {
            *numbers.entry(triple).or_insert_with(|| {
                let [from, to] = if is_mirrored { [triple.to, triple.from] } else { [triple.from, triple.to] };
                let name = match pda.symbol_name(triple.symbol) {
                    symbol if pda.states.len() == 1 => symbol.to_owned(),
                    symbol => format!("{}-{symbol}-{}", pda.state_name(from), pda.state_name(to)),
                };
                result.triples.push(triple);
                result.grammar.add_fresh(name, Origin::Plain)
            })
        };
        let whole = Triple { from: pda.initial.state, symbol: pda.last.stack[0], to: pda.last.state };
        let start = nonterminal(&mut result, whole);
        result.grammar.set_start(start);
        let (mut done, mut symbols) = (0, 0);
        while let Some(&triple) = result.triples.get(done) {
            for transition in computations.endings(triple).iter().map(|&id| pda.transition(id)) {
                computations.for_each_way((transition.id, transition.pop), triple.from, |way| {
                    let children = way.iter().map(|&child| Symbol::from(nonterminal(&mut result, child)));
                    let rhs = Vec::from_iter(children.chain(transition.word.map(Symbol::from)));
                    symbols += rhs.len();
                    result.grammar.add_rule(Nonterminal(done as u32), rhs, transition.weight.clone());
                    result.transitions.push(transition.id);
                    limits.check_rules(result.transitions.len(), symbols)
                })?;
            }
            done += 1;
        }
        Ok(result)
    }
}

impl<W: Semiring> Pda<W> {
    /// The grammar with one tree for each run, of the same weight, and with no useless rule.
    ///
    /// The nonterminal `p-X-q` derives what is read from state p to state q while X is pushed, if the automaton
    /// is bottom-up, or else while X is popped in its top-down form. With one state it is just `X`.
    pub fn to_grammar(&self, limits: &Limits) -> Result<Grammar<W>> {
        if self.is_bottom_up() {
            return Ok(Triples::new(self, false, limits)?.grammar);
        }
        Ok(reverse(&Triples::new(&self.to_top_down().reversed(), true, limits)?.grammar).grammar)
    }

    /// The sum of the weights of all runs (§1.5.8). Fails with [`Error::Diverges`](crate::Error::Diverges) if
    /// it is not finite.
    pub fn allsum(&self, limits: &Limits) -> Result<W> {
        self.to_grammar(limits)?.total(limits)
    }

    /// The automaton without the transitions that are in no run.
    pub fn trim(&self, limits: &Limits) -> Result<Self> {
        let traced = self.retraced();
        let form = if self.is_top_down() { traced.reversed() } else { traced.to_bottom_up() };
        let mut is_used = vec![false; self.transitions().len()];
        let traces = Triples::new(&form, false, limits)?.transitions.into_iter().map(|id| form.transition(id).trace);
        traces.filter(|&trace| trace != NONE).for_each(|trace| is_used[trace as usize] = true);
        let mut out = self.without_transitions();
        for it in self.transitions().filter(|it| is_used[it.id.index()]) {
            out.replace(it, (it.from, it.pop), (it.to, it.push));
        }
        Ok(out)
    }

    /// The same automaton, in which each transition stands for itself.
    pub(super) fn retraced(&self) -> Self {
        let mut pda = self.clone();
        self.transitions().for_each(|it| pda.set_trace(it.id, it.id.0));
        pda
    }
}
