//! The network: a recursive transition network with one finite automaton for each goal.
//!
//! An automaton's moves read a word or call a state. The pair category `A-X` is what is missing from the goal `A` once
//! its left corner `X` is found. In the left-corner grammar the pair categories of `A` rewrite to one another only at
//! the right end of a rule, so they become the states of `A`'s automaton. Left recursion has then become a loop: `S ->
//! S '!'` is the rule `S-S -> '!' S-S`. A right-recursive call is a *tail call*, whose next state is [`RETURN`].
//!
//! For `S -> '(' S ')' | 'x' | 'x' '!'`, binarized to the left, there is one automaton:
//!
//! ```text
//! state  move             next state    what has been found
//! A      read (           B             nothing: this is the goal S
//! A      read x           D or return
//! B      call A, push 1   C             (, so this is the pair category S-'('
//! C      read )           return        ( S
//! D      read !           return        x
//! ```
//!
//! There are no final states. "D or return" is two moves, so that each return comes with a word or a call.
//!
//! Each move carries its *push*: what Johnson's parser would add to its stack at that point. A bound is a rule about
//! pushes, which the engines check as they take moves. So the network is the same at every depth.
//!
//! Four types have to do with the bound. [`Bound`](super::Bound) is what the user asks for. The compiler's
//! `PushMeaning` says what it is to write into the pushes. [`CompiledBound`] is the rule about them that a machine
//! stores, and [`BoundTables`](super::stacks::BoundTables) is that rule with the tables that check it quickly.
//!
//! [`compile`](super::compile) makes a network through [`builder`], and [`check`] verifies one from a file. The other
//! modules here analyse it for the engines.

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
    /// The state to go on in, after the word or once the callee has returned, or else [`RETURN`].
    pub next: u32,
    /// What the move puts on the left-corner parser's stack, in the terms of the [`CompiledBound`].
    pub push: u32,
    pub cost: f64,
}

impl Move {
    /// Whether these two moves are one arc into a final state: this one goes on, and `last` returns after the same
    /// symbol.
    pub fn may_end_as(&self, last: &Self) -> bool {
        self.symbol == last.symbol && self.next != RETURN && last.next == RETURN
    }
}

/// A recursive transition network in which every state reads at least one word before it returns.
///
/// A state calls only states with lower numbers, so that the calls before a word can be handled in one pass from high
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

/// The rule about pushes that makes a network's stack finite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CompiledBound {
    /// The stack is finite without any rule. Every push is zero.
    None,
    /// A subset: the pushes of the open calls add up to at most `spare`. That is one less than the depth, since no move
    /// pushes the pair category on top.
    Depth { spare: u32 },
    /// A subset: no category is on the stack more than `most` times. A push is the number of one of the `effects`, of
    /// which the first is empty. `root` is the goal at the start.
    Repeats { most: u32, root: u32, effects: Vec<StackEffect> },
    /// A superset: a caller is forgotten once its push and those above it add up to more than `frames`.
    Keep { frames: u32 },
}

/// In place of a goal that does not self-embed. Its pair categories cannot repeat, so they are not counted.
pub(crate) const UNTRACKED: u32 = u32::MAX;

/// Which categories one move puts on the stack of Johnson's parser, for the count of repeats.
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

    /// The moves of a state that read this word, and then those that read the wildcard.
    #[inline]
    pub fn matching(&self, state: u32, word: u32, wildcard: Option<u32>) -> impl Iterator<Item = &Move> {
        let moves = &self.words[state];
        let from = |word: u32| &moves[moves.partition_point(|step| step.symbol < word)..];
        let any = wildcard.filter(|&wildcard| wildcard != word).map_or(&[][..], from);
        let own = from(word).iter().take_while(move |step| step.symbol == word);
        own.chain(any.iter().take_while(move |step| Some(step.symbol) == wildcard))
    }

    /// The moves of a state that read a mark. Those have the highest numbers, from `first_mark` on.
    #[inline]
    pub fn marks(&self, state: u32, first_mark: u32) -> &[Move] {
        let moves = &self.words[state];
        &moves[moves.len() - moves.iter().rev().take_while(|step| step.symbol >= first_mark).count()..]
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

    /// For each state, the automaton that it belongs to, numbered by one of its states. An automaton is a set of states
    /// that the `next` of moves connects, and union-find gathers them.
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
