//! The implicit machine: small automata that call one another, and what can be known about them.

mod builder;
pub(super) mod check;
pub(super) mod classes;
pub(super) mod estimate;
pub(super) mod exits;
pub(super) mod heights;
mod left_recursion;

pub(super) use builder::{Builder, Label, Target};

use crate::support::Rows;

/// The `next` of a move that ends its automaton.
pub(crate) const RETURN: u32 = u32::MAX;

/// Reading a word, or calling a state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Move {
    /// The word, or the state that is called.
    pub symbol: u32,
    /// Where to go on, or [`RETURN`].
    pub next: u32,
    /// What the move puts on the left-corner parser's stack, in the terms of the [`CompiledBound`].
    pub push: u32,
    pub cost: f64,
}

impl Move {
    /// Whether this goes on after the same symbol that `last` returns after.
    pub fn may_end_as(&self, last: &Self) -> bool {
        self.symbol == last.symbol && self.next != RETURN && last.next == RETURN
    }
}

/// A pushdown automaton with no ε-moves: every state reads at least one word before it returns.
///
/// A state calls only states with lower numbers, so that the calls before a word can be handled in one sweep from high
/// to low. The exception is left recursion through many categories, which only a chart can run as it is. Its calls push
/// nothing, and no cycle of them is all tail calls.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Network {
    /// For each state, the moves that read a word, sorted by word.
    pub words: Rows<Move>,
    /// For each state, the moves that call.
    pub calls: Rows<Move>,
    pub start: u32,
    /// The cost of the empty sentence, which is infinite if there is none.
    pub empty_cost: f64,
}

/// How the stack is bounded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CompiledBound {
    /// It is bounded of itself. Every push is zero.
    None,
    /// The pushes of the open calls add up to at most `spare`.
    Depth { spare: u32 },
    /// A push numbers one of `effects`. The first mark, which is empty, is that of most moves.
    Repeats { most: u32, root: u32, effects: Vec<StackEffect> },
    /// A caller is forgotten once its push and those above it add up to more than `frames`.
    Keep { frames: u32 },
}

/// A category that repeats are not counted for, because it cannot repeat.
pub(crate) const UNTRACKED: u32 = u32::MAX;

/// What one move means for the count of repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct StackEffect {
    /// The corner of the pair category that is on top before the move.
    pub corner: Option<u32>,
    /// The corner of the pair category that waits below.
    pub waiting: Option<u32>,
    /// The predicted symbols that wait below, where rules are not binarized.
    pub predicted: Vec<u32>,
    /// The goal of the callee's pair categories, if it is not the caller's.
    pub goal: Option<u32>,
}

impl Network {
    pub fn states(&self) -> usize {
        self.words.len()
    }

    /// The moves that read this word, and then those that read any.
    #[inline]
    pub fn matching(&self, state: u32, word: u32, wildcard: Option<u32>) -> impl Iterator<Item = &Move> {
        let moves = &self.words[state];
        let from = |word: u32| &moves[moves.partition_point(|step| step.symbol < word)..];
        let any = wildcard.filter(|&wildcard| wildcard != word).map_or(&[][..], from);
        let own = from(word).iter().take_while(move |step| step.symbol == word);
        own.chain(any.iter().take_while(move |step| Some(step.symbol) == wildcard))
    }

    /// Every move of a state, with the callee if it is a call.
    pub fn moves(&self, state: u32) -> impl Iterator<Item = (&Move, Option<u32>)> + Clone {
        let calls = self.calls[state].iter().map(|call| (call, Some(call.symbol)));
        self.words[state].iter().map(|step| (step, None)).chain(calls)
    }

    /// The graph from each state to its next states and its callees.
    pub fn graph(&self) -> Rows<u32> {
        let successors = |state| {
            let both = self.moves(state).flat_map(|(step, callee)| [Some(step.next), callee]);
            both.flatten().filter(|&next| next != RETURN)
        };
        self.words.ids().map(successors).collect()
    }

    pub fn highest_push(&self) -> u32 {
        self.words.items().iter().chain(self.calls.items()).map(|step| step.push).max().unwrap_or(0)
    }

    pub fn is_weighted(&self) -> bool {
        let moves = self.words.items().iter().chain(self.calls.items());
        moves.map(|step| step.cost).chain(Some(self.empty_cost).filter(|cost| cost.is_finite())).any(|cost| cost != 0.0)
    }

    /// For each state, the automaton that it belongs to, numbered by one of its states.
    pub fn automata(&self) -> Vec<u32> {
        let mut leader: Vec<u32> = self.words.ids().collect();
        let find = |leader: &mut [u32], mut state: u32| {
            while leader[state as usize] != state {
                leader[state as usize] = leader[leader[state as usize] as usize];
                state = leader[state as usize];
            }
            state
        };
        for (state, step) in self.words.pairs().chain(self.calls.pairs()).filter(|(_, step)| step.next != RETURN) {
            let (a, b) = (find(&mut leader, state), find(&mut leader, step.next));
            leader[a.max(b) as usize] = a.min(b);
        }
        self.words.ids().map(|state| find(&mut leader, state)).collect()
    }
}
