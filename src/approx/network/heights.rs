//! How high the stack gets between a state and its return.
//!
//! The *height* of a path is the greatest sum of pushes that is open at any point of it. The [`greatest`] height of the
//! start tells the compiler whether a bound cuts anything off. The [`least`] height of a state lets a subset drop a
//! stack as soon as it cannot end within the bound, so that a sentence fails at its first hopeless word.
//!
//! Both take the push of a move from a function, since under a bound on repeats the stored number is no amount.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Move, Network, RETURN};
use crate::support::Rows;
use crate::support::graph::Components;

/// A height that is not finite.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

/// For each state, the greatest height of a path to its return. A recursion that pushes has none.
pub(crate) fn greatest(network: &Network, push: impl Fn(&Move) -> u32) -> Vec<u32> {
    let components = Components::new(&network.graph());
    let mut greatest = vec![0u32; network.states()];
    for members in components.members.iter() {
        let mut height = 0;
        for (step, callee) in members.iter().flat_map(|&state| network.moves(state)) {
            height = height.max(match callee {
                Some(callee) if push(step) > 0 && components.together(members[0], callee) => UNBOUNDED,
                Some(callee) => push(step).saturating_add(greatest[callee as usize]),
                None => push(step),
            });
            if step.next != RETURN {
                height = height.max(greatest[step.next as usize]);
            }
        }
        members.iter().for_each(|&state| greatest[state as usize] = height);
    }
    greatest
}

/// Whether some recursion goes through a call that `holds` a place on the stack, which can then grow without end.
pub(crate) fn nests_without_end(network: &Network, holds: impl Fn(&Move) -> bool) -> bool {
    let components = Components::new(&network.graph());
    network.calls.pairs().any(|(state, call)| holds(call) && components.together(state, call.symbol))
}

/// A state's best way to return: of the least height, and then with few words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Completion {
    /// It is [`UNBOUNDED`] if the state cannot return.
    pub height: u32,
    /// The place of its first move in [`Network::moves`]. Following these from any state always ends.
    pub first_move: u32,
    pub words: u64,
}

/// For each state, its completion. This is Knuth's generalization of Dijkstra's algorithm: a move is ready once its
/// callee and its next state are settled.
pub(crate) fn least(network: &Network, push: impl Fn(&Move) -> u32) -> Vec<Completion> {
    let moves = network.words.ids().flat_map(|state| (0u32..).zip(network.moves(state)).map(move |it| (state, it)));
    let moves: Vec<_> = moves.collect();
    let awaited = |&(_, (_, (step, callee))): &(u32, (u32, (&Move, Option<u32>)))| {
        callee.into_iter().chain(Some(step.next).filter(|&next| next != RETURN))
    };
    let users = (0u32..).zip(&moves).flat_map(|(at, step)| awaited(step).map(move |state| (state, at)));
    let users = Rows::group(network.states(), users);
    let mut missing: Vec<u8> = moves.iter().map(|step| awaited(step).count() as u8).collect();

    let mut completions = vec![Completion { height: UNBOUNDED, first_move: 0, words: u64::MAX }; network.states()];
    let mut lengths: Vec<Option<u64>> = vec![None; network.states()];
    let offer = |at: usize, completions: &[Completion], lengths: &[Option<u64>]| {
        let (_, (_, (step, callee))) = moves[at];
        let of = |state: u32| (completions[state as usize].height, lengths[state as usize].unwrap_or(0));
        let inside = callee.map_or((0, 1), of);
        let after = if step.next == RETURN { (0, 0) } else { of(step.next) };
        Reverse((push(step).saturating_add(inside.0).max(after.0), inside.1.saturating_add(after.1), at))
    };
    // Most moves read a word and return, and of those only a state's best can matter.
    let first: Vec<usize> = (0..moves.len()).filter(|&at| missing[at] == 0).collect();
    let by_state = first.chunk_by(|&a, &b| moves[a].0 == moves[b].0);
    let mut ready: BinaryHeap<_> =
        by_state.filter_map(|own| own.iter().map(|&at| offer(at, &completions, &lengths)).max()).collect();
    while let Some(Reverse((height, length, at))) = ready.pop() {
        let (state, (first_move, _)) = moves[at];
        if lengths[state as usize].is_some() {
            continue;
        }
        lengths[state as usize] = Some(length);
        completions[state as usize] = Completion { height, first_move, words: length };
        for user in users[state].iter().map(|&user| user as usize) {
            missing[user] -= 1;
            if missing[user] == 0 && lengths[moves[user].0 as usize].is_none() {
                ready.push(offer(user, &completions, &lengths));
            }
        }
    }
    completions
}
