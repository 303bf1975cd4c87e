//! Whether an automaton ever has a choice (§1.5.5).

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pda, StackSymbol, State};
use crate::semiring::Semiring;

/// What transitions pop, read from the top down. The states are its roots, and have their own numbers.
pub(super) struct PopTrie {
    children: FxHashMap<(usize, StackSymbol), usize>,
    pub parents: Vec<Option<usize>>,
}

impl PopTrie {
    pub fn new(states: usize) -> Self {
        Self { children: FxHashMap::default(), parents: vec![None; states] }
    }

    pub fn insert(&mut self, state: State, pop: &[StackSymbol]) -> usize {
        pop.iter().rev().fold(state.index(), |node, &symbol| {
            *self.children.entry((node, symbol)).or_insert_with(|| {
                self.parents.push(Some(node));
                self.parents.len() - 1
            })
        })
    }

    pub fn child(&self, node: usize, symbol: StackSymbol) -> Option<usize> {
        self.children.get(&(node, symbol)).copied()
    }
}

impl<W: Semiring> Pda<W> {
    /// Whether no state, stack and next word allow two transitions, even a stack that no run has.
    ///
    /// Two transitions meet the same stack if what one pops ends in what the other pops.
    pub fn is_deterministic(&self) -> bool {
        let mut trie = PopTrie::new(self.states.len());
        // `None` is for a transition that does not care about the next word.
        let word = |word: Option<_>| word.filter(|_| word != self.lexicon.wildcard());
        let moves: Vec<_> = self.live().map(|it| (trie.insert(it.from, it.pop), word(it.word))).collect();
        let (mut counts, mut distinct) = (vec![0; trie.parents.len()], FxHashSet::default());
        moves.iter().for_each(|&(node, _)| counts[node] += 1);
        moves.iter().all(|&it| distinct.insert(it))
            && moves.iter().all(|&(node, word)| {
                let mut above = std::iter::successors(trie.parents[node], |&it| trie.parents[it]);
                match word {
                    None => counts[node] == 1 && above.all(|it| counts[it] == 0),
                    word => above.all(|it| !distinct.contains(&(it, word)) && !distinct.contains(&(it, None))),
                }
            })
    }
}
