//! Writing a subset's bound into its network.

use super::frontier::Frontier;
use crate::approx::Machine;
use crate::approx::network::{Builder, Move, Network, RETURN};
use crate::approx::stacks::Notes;
use crate::automata::Budget;

/// A network with one state for each state and note, in which no move needs checking.
pub(in crate::approx) fn unfold(machine: &Machine, budget: Budget) -> Option<Network> {
    let network = machine.network();
    let mut notes = Notes::new(&machine.bounds);
    let mut frontier = Frontier::new();
    let mut builder = Builder::default();
    match notes.first(network.start) {
        Some(note) => _ = frontier.number((network.start, note)),
        None => builder.add_state([], []),
    }
    let (mut words, mut calls) = (Vec::new(), Vec::new());
    let mut moves = 0;
    while let Some((state, note)) = frontier.next() {
        for (step, callee) in network.moves(state) {
            let Some(inside) = notes.inside(note, step.push) else { continue };
            // `None` where the move has no such state, and `Some(None)` where the bound forbids it.
            let noted = |note: u32, state: u32| notes.at(note, state).map(|note| (state, note));
            let callee = callee.map(|callee| noted(inside, callee));
            let next = (step.next != RETURN).then(|| noted(note, step.next));
            if callee == Some(None) || next == Some(None) {
                continue;
            }
            let next = next.flatten().map_or(RETURN, |next| frontier.number(next));
            match callee.flatten() {
                Some(callee) => calls.push(Move { symbol: frontier.number(callee), next, push: 0, ..*step }),
                None => words.push(Move { next, push: 0, ..*step }),
            }
        }
        moves += words.len() + calls.len();
        // Each move costs several look-ups, and stands for at least one arc in every copy.
        budget.holds(frontier.len(), (4 * moves).max(notes.bytes() / 16))?;
        builder.add_state(words.drain(..), calls.drain(..));
    }
    Some(builder.finish(0, network.empty_cost, |goal| goal))
}
