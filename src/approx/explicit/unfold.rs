//! Writing a subset's bound into its network.
//!
//! Each state is copied for each [context](Contexts) that it can have, and the moves that the bound forbids are left
//! out. The result has the subset's language and needs no bound. The explicit back end then inlines it, and the dense
//! chart finds costs on it.

use super::frontier::Frontier;
use crate::approx::Machine;
use crate::approx::network::{Builder, Move, Network, RETURN};
use crate::approx::stacks::Contexts;
use crate::automata::Budget;

/// A network with one state for each state and context, or `None` past the budget.
pub(in crate::approx) fn unfold(machine: &Machine, budget: Budget) -> Option<Network> {
    let network = machine.network();
    let mut contexts = Contexts::new(&machine.bound_tables);
    let mut frontier = Frontier::new();
    let mut builder = Builder::default();
    match contexts.of_start(network.start) {
        Some(context) => _ = frontier.number((network.start, context)),
        None => builder.add_state([], []),
    }
    let (mut words, mut calls) = (Vec::new(), Vec::new());
    let mut moves = 0;
    while let Some((state, context)) = frontier.next() {
        for (step, callee) in network.moves(state) {
            let Some(inside) = contexts.under_push(context, step.push) else { continue };
            let with_context =
                |context: u32, state: u32| contexts.for_state(context, state).map(|context| (state, context));
            // Each of these is `None` where the move has no such state, and `Some(None)` where the bound forbids it.
            let callee = callee.map(|callee| with_context(inside, callee));
            let next = (step.next != RETURN).then(|| with_context(context, step.next));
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
        budget.holds(frontier.len(), (4 * moves).max(contexts.bytes() / 16))?;
        builder.add_state(words.drain(..), calls.drain(..));
    }
    Some(builder.finish(0, network.empty_cost, |goal| goal))
}
