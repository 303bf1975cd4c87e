//! The acceptor of some copies of the subgrammars.
//!
//! Each copy has its own states and one exit. A call is an ε-arc into the callee's copy, and that copy's exit has an
//! ε-arc to the continuation of every call into it. Those arcs are where a superset accepts too much. The
//! [search](super::search) reduces the result before it counts the states.

use super::copies::{Call, Copies};
use super::subgrammars::{Action, Continuation};
use crate::approx::explicit::Frontier;
use crate::approx::network::RETURN;
use crate::approx::network::classes::Classes;
use crate::automata::{Acceptor, Arc, EPSILON, NEVER, key_cost};
use crate::support::Rows;

/// The continuation that stands for a copy's exit.
const EXIT: Continuation = Continuation { state: RETURN, ending: None };

/// The state in which every sentence with a word ends.
pub(super) const END: u32 = 1;

/// What an arc would do to the stack, if the machine had one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum StackAction {
    Nothing,
    Call(Call),
    Return(Call),
}

/// An acceptor over word classes, with no cycle of ε-arcs. A state is a continuation in a copy.
pub(super) struct Expansion {
    pub acceptor: Acceptor,
    /// One for each arc, in the acceptor's order.
    pub actions: Vec<StackAction>,
    /// For each copy, the call by which it was first reached. These lead back to the top.
    pub first_calls: Vec<Option<Call>>,
}

pub(super) fn expand(copies: &Copies<'_>, classes: &Classes) -> Expansion {
    let (subgrammars, top) = (copies.subgrammars, copies.subgrammars.top());
    let at = |state| Continuation { state, ending: None };
    let free = |next| Arc { label: EPSILON, next, cost: 0.0 };
    let mut places = Frontier::new();
    let (start, end) = (places.number((top, at(0))), places.number((top, EXIT)));
    debug_assert_eq!(end, END);
    let first = copies.calls(top).next().expect("the start is called");
    let (root, mut first_calls) = (copies.callee(first), vec![None; copies.original.len()]);
    first_calls[root as usize] = Some(first);
    let mut arcs = vec![(start, (free(places.number((root, at(subgrammars.start)))), StackAction::Call(first)))];
    let mut returns = vec![(places.number((root, EXIT)), end, first)];
    for from in 0.. {
        let Some((copy, continuation)) = places.next() else { break };
        if copy == top || continuation == EXIT {
            continue;
        }
        if let Some(ending) = continuation.ending {
            let goes_on = free(places.number((copy, at(continuation.state))));
            let ends = Arc { cost: key_cost(ending), ..free(places.number((copy, EXIT))) };
            arcs.extend([goes_on, ends].map(|arc| (from, (arc, StackAction::Nothing))));
            continue;
        }
        for step in &subgrammars.steps[continuation.state] {
            let (label, place, action) = match step.action {
                Action::Read(word) => (classes.label(word), (copy, step.continuation), StackAction::Nothing),
                Action::Jump(state) => (Some(EPSILON), (copy, at(state)), StackAction::Nothing),
                Action::Call { entry, site } => {
                    let call = Call { caller: copy, site };
                    let callee = copies.callee(call);
                    first_calls[callee as usize].get_or_insert(call);
                    returns.push((places.number((callee, EXIT)), places.number((copy, step.continuation)), call));
                    (Some(EPSILON), (callee, at(entry)), StackAction::Call(call))
                }
            };
            arcs.extend(
                label.map(|label| (from, (Arc { label, next: places.number(place), cost: step.cost }, action))),
            );
        }
    }
    returns.sort_unstable();
    returns.dedup();
    arcs.extend(returns.into_iter().map(|(exit, next, call)| (exit, (free(next), StackAction::Return(call)))));
    let mut finals = vec![NEVER; places.len()];
    (finals[start as usize], finals[end as usize]) = (subgrammars.empty_cost, 0.0);
    let arcs = Rows::group(finals.len(), arcs.iter().copied());
    let actions = arcs.items().iter().map(|&(_, action)| action).collect();
    Expansion { acceptor: Acceptor { arcs: arcs.map(|&(arc, _)| arc), finals }, actions, first_calls }
}
