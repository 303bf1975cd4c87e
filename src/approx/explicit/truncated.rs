//! Expanding a superset that keeps a number of frames into one acceptor.
//!
//! Its stacks are truncated, and so finite. Each [`Configuration`] becomes a state, and calls and the ways out of an
//! exit become ε-arcs. The moves come from [`Stacks`], so the language is that of the lazy machine.

use super::frontier::Frontier;
use crate::approx::Machine;
use crate::approx::network::classes::Classes;
use crate::approx::stacks::{Configuration, Stacks};
use crate::automata::{Acceptor, Arc, Budget, EPSILON, NEVER};

/// A trim acceptor over word classes, or `None` past the budget.
pub(super) fn expand(machine: &Machine, classes: &Classes, mut budget: Budget) -> Option<Acceptor> {
    let network = machine.network();
    let mut stacks = Stacks::<()>::new(machine);
    // `None` comes before the first stack, and is where the empty sentence ends.
    let mut configurations = Frontier::new();
    configurations.number(None);
    let mut result = Acceptor::default();
    let mut arcs = Vec::new();
    while let Some(configuration) = configurations.next() {
        let mut add =
            |label, to: Configuration, cost| arcs.push(Arc { label, next: configurations.number(Some(to)), cost });
        let mut ending = NEVER;
        match configuration {
            None => {
                ending = network.empty_cost;
                stacks.first_stack().into_iter().for_each(|first| add(EPSILON, Configuration::Stack(first), 0.0));
            }
            Some(Configuration::End) => ending = 0.0,
            Some(Configuration::Exit(exit)) => stacks.leave(exit).into_iter().for_each(|to| add(EPSILON, to, 0.0)),
            Some(Configuration::Stack(top)) => {
                for (step, callee) in network.moves(top.state) {
                    let label = if callee.is_some() { Some(EPSILON) } else { classes.label(step.symbol) };
                    if let Some(label) = label
                        && let Some(to) = stacks.take(top, step, callee)
                    {
                        add(label, to, step.cost);
                    }
                }
            }
        }
        budget.spend(4 * (1 + arcs.len()))?;
        result.finals.push(ending);
        result.arcs.push(arcs.drain(..));
        budget.holds(configurations.len(), result.arc_count())?;
    }
    Some(result.trim())
}
