//! The acceptor of some copies of the subgrammars.
//!
//! Each copy has its own states and one exit. A call is an ε-arc into the callee's copy, and that copy's exit has an
//! ε-arc to the continuation of every call into it. Those arcs are where a superset accepts too much. The
//! [search](super::SizeSearch) reduces the result before it counts the states.

use super::copies::Copies;
use super::subgrammars::{Action, Continuation, Subgrammars};
use crate::approx::explicit::Frontier;
use crate::approx::network::RETURN;
use crate::approx::network::classes::Classes;
use crate::automata::{Acceptor, Arc, EPSILON, NEVER, key_cost};

/// The continuation that stands for a copy's exit.
const EXIT: Continuation = Continuation { state: RETURN, ending: None };

/// A trim acceptor over word classes, with no cycle of ε-arcs. A state is a continuation in a copy.
pub(super) fn expand(subgrammars: &Subgrammars, copies: &Copies, classes: &Classes, empty_cost: f64) -> Acceptor {
    let at = |state| Continuation { state, ending: None };
    let free = |next| Arc { label: EPSILON, next, cost: 0.0 };
    let mut places = Frontier::new();
    let (start, end) = (places.number((subgrammars.top(), at(0))), places.number((subgrammars.top(), EXIT)));
    let root = copies.callees[subgrammars.top()][0];
    let mut arcs = vec![(start, free(places.number((root, at(subgrammars.start)))))];
    let mut returns = vec![(places.number((root, EXIT)), end)];
    for from in 0.. {
        let Some((copy, continuation)) = places.next() else { break };
        if copy == subgrammars.top() || continuation == EXIT {
            continue;
        }
        if let Some(ending) = continuation.ending {
            arcs.push((from, free(places.number((copy, at(continuation.state))))));
            arcs.push((from, Arc { cost: key_cost(ending), ..free(places.number((copy, EXIT))) }));
            continue;
        }
        let first_site = subgrammars.sites.range(copies.subgrammar[copy as usize]).start;
        for step in &subgrammars.steps[continuation.state] {
            let (label, place) = match step.action {
                Action::Read(word) => (classes.label(word), (copy, step.continuation)),
                Action::Jump(state) => (Some(EPSILON), (copy, at(state))),
                Action::Call { entry, site } => {
                    let callee = copies.callees[copy][site as usize - first_site];
                    returns.push((places.number((callee, EXIT)), places.number((copy, step.continuation))));
                    (Some(EPSILON), (callee, at(entry)))
                }
            };
            arcs.extend(label.map(|label| (from, Arc { label, next: places.number(place), cost: step.cost })));
        }
    }
    returns.sort_unstable();
    returns.dedup();
    arcs.extend(returns.into_iter().map(|(exit, next)| (exit, free(next))));
    let mut finals = vec![NEVER; places.len()];
    (finals[start as usize], finals[end as usize]) = (empty_cost, 0.0);
    Acceptor::from_arcs(finals, &arcs).trim()
}
