//! From a grammar to an automaton of one state (§1.5.7, algorithms 15 and 16).

use super::{Pda, StackSymbol, State};
use crate::grammar::{Grammar, Symbol};
use crate::parse::forest::NONE;
use crate::semiring::Semiring;
use crate::transform::reverse;

/// The order in which a shift-reduce automaton visits a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Each rule after its children. The automaton is [bottom-up](Pda::is_bottom_up).
    #[default]
    BottomUp,
    /// Each rule before its children. The automaton is [top-down](Pda::is_top_down).
    TopDown,
}

impl<W: Semiring> Pda<W> {
    /// The shift-reduce automaton, with one run for each tree. Tags count as plain empty nonterminals.
    ///
    /// Transition n stands for rule n, and symbol n for nonterminal n. A word that its rule's transition cannot
    /// read itself gets a symbol and a transition after those.
    pub fn of_grammar(grammar: &Grammar<W>, strategy: Strategy) -> Self {
        if strategy == Strategy::TopDown {
            return Self::of_grammar(&reverse(grammar).grammar, Strategy::BottomUp).reversed();
        }
        let (mut pda, state) = (Self::over(grammar, "q"), State(0));
        grammar.nonterminals().for_each(|it| _ = pda.add_symbol(grammar.name(it)));
        pda.set_accepting(state, &[StackSymbol(grammar.start().0)]);
        let mut shifted = vec![None; grammar.words().len()];
        for rule in grammar.rules() {
            let word = rule.rhs.last().and_then(|it| it.word());
            let below = rule.rhs[..rule.rhs.len() - usize::from(word.is_some())].iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(child) => StackSymbol(child.0),
                Symbol::Word(word) => {
                    *shifted[word.index()].get_or_insert_with(|| pda.fresh_symbol(format!("{}^W", grammar.name(word))))
                }
            });
            let pop = Vec::from_iter(below);
            pda.add_transition((state, &pop), word, (state, &[StackSymbol(rule.lhs.0)]), rule.weight.clone());
        }
        for (word, symbol) in grammar.words().zip(shifted).filter_map(|(word, symbol)| Some((word, symbol?))) {
            let id = pda.add_transition((state, &[]), Some(word), (state, &[symbol]), W::one());
            pda.set_trace(id, NONE);
        }
        pda
    }
}
