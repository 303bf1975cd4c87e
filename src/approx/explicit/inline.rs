//! Expanding a network that needs no bound into one acceptor, by inlining its calls.
//!
//! A state of the result is a state of the network with the state of the result that its return leads to. That pair
//! stands for a whole stack. The network may recurse only by tail calls, so the pairs are finite.
//!
//! A callee with several callers is expanded once by itself, minimized, and then copied. That keeps a small language
//! small even where its stacks are too many to list.

use super::frontier::Frontier;
use crate::approx::network::classes::Classes;
use crate::approx::network::{Move, Network, RETURN};
use crate::automata::{Acceptor, Arc, Budget, EPSILON, NEVER, determinize, minimize};
use crate::semiring::CostSemiring;
use crate::support::graph::Components;

/// Making a state or an arc takes about as long as this many steps of determinizing.
const WORK_PER_ITEM: usize = 4;

/// A state of the result. `then` is the number of the state that a return leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Before the entry, where the empty sentence ends.
    Start,
    End,
    /// A state of the network.
    Network {
        state: u32,
        then: u32,
    },
    /// After a call that may be the last. It goes on to the state, or straight to `then` at the cost whose bits are
    /// `ending`.
    Fork {
        state: u32,
        then: u32,
        ending: u64,
    },
    /// A state of the minimized acceptor of the callee `entry`.
    Minimized {
        entry: u32,
        state: u32,
        then: u32,
    },
}

/// A trim acceptor over word classes, or `None` past the budget.
pub(super) fn expand(network: &Network, classes: &Classes, semiring: CostSemiring, budget: Budget) -> Option<Acceptor> {
    let mut expander = Expander { network, classes, minimized: vec![None; network.states()] };
    let mut budget_left = budget;
    for entry in shared_callees(network) {
        // Once the work is spent, the remaining callees are inlined as they are.
        let Some(callee) = expander.minimize_callee(entry, semiring, &mut budget_left) else { break };
        expander.minimized[entry as usize] = Some(Box::new(callee));
    }
    expander.expand(network.start, network.empty_cost, network.states(), &mut { budget })
}

/// The states that are called with more than one return state, callees first.
fn shared_callees(network: &Network) -> Vec<u32> {
    let mut return_states = vec![RETURN; network.states()];
    let mut shared = vec![false; network.states()];
    for call in network.calls.items().iter().filter(|call| call.next != RETURN) {
        let earlier = std::mem::replace(&mut return_states[call.symbol as usize], call.next);
        shared[call.symbol as usize] |= earlier != RETURN && earlier != call.next;
    }
    Components::new(&network.graph()).members.items().iter().copied().filter(|&state| shared[state as usize]).collect()
}

struct Expander<'a> {
    network: &'a Network,
    classes: &'a Classes,
    /// For each state that is a shared callee, its acceptor, once that has been made.
    minimized: Vec<Option<Box<Acceptor>>>,
}

impl Expander<'_> {
    /// The minimized acceptor of a callee. It is deterministic unless that makes it much larger.
    fn minimize_callee(&self, entry: u32, semiring: CostSemiring, budget_left: &mut Budget) -> Option<Acceptor> {
        let expanded = self.expand(entry, NEVER, 0, budget_left)?;
        let size = |acceptor: &Acceptor| acceptor.states() + acceptor.arc_count();
        let allowed = 8 * size(&expanded) + 2000;
        let work = budget_left.work.min(50 * allowed);
        let mut budget = Budget { states: budget_left.states.min(allowed), arcs: budget_left.arcs.min(allowed), work };
        let deterministic = determinize(&expanded, semiring, &mut budget);
        budget_left.spend(work - budget.work + WORK_PER_ITEM * size(deterministic.as_ref().unwrap_or(&expanded)))?;
        let small_enough = |minimal: &Acceptor| size(minimal) <= 2 * size(&expanded);
        Some(deterministic.map(minimize).filter(small_enough).unwrap_or_else(|| minimize(expanded)))
    }

    /// The acceptor of all that `entry` reads before it returns. `slots` is the number of the network's states if most
    /// of them will be met, and otherwise zero.
    fn expand(&self, entry: u32, empty_cost: f64, slots: usize, budget: &mut Budget) -> Option<Acceptor> {
        let mut places = Frontier::with_slots(slots);
        places.number(Place::Start);
        let end = places.number(Place::End);
        let mut result = Acceptor::default();
        let mut arcs = Vec::new();
        let enter = |places: &mut Frontier<Place>, entry: u32, then: u32| match &self.minimized[entry as usize] {
            Some(_) => places.number(Place::Minimized { entry, state: 0, then }),
            None => places.number_in_slot(entry, Place::Network { state: entry, then }),
        };
        while let Some(place) = places.next() {
            let mut ending = NEVER;
            match place {
                Place::Start => {
                    ending = empty_cost;
                    arcs.push(Arc { label: EPSILON, next: enter(&mut places, entry, end), cost: 0.0 });
                }
                Place::End => ending = 0.0,
                Place::Fork { state, then, ending } => {
                    let onward = places.number_in_slot(state, Place::Network { state, then });
                    let ways = [(onward, 0.0), (then, f64::from_bits(ending))];
                    arcs.extend(ways.map(|(next, cost)| Arc { label: EPSILON, next, cost }));
                }
                Place::Network { state, then } => {
                    let mut moves = self.network.moves(state).peekable();
                    while let Some((step, callee)) = moves.next() {
                        let label = if callee.is_some() { Some(EPSILON) } else { self.classes.label(step.symbol) };
                        let Some(label) = label else { continue };
                        // A call that may be the last is two moves, which share one copy of the callee.
                        let as_last =
                            |(other, to): &(&Move, Option<u32>)| callee.and(*to).is_some() && step.may_end_as(other);
                        let after = match step.next {
                            RETURN => then,
                            state => match moves.next_if(as_last) {
                                Some((last, _)) => places.number(Place::Fork {
                                    state,
                                    then,
                                    ending: (last.cost - step.cost).to_bits(),
                                }),
                                None => places.number_in_slot(state, Place::Network { state, then }),
                            },
                        };
                        let next = callee.map_or(after, |callee| enter(&mut places, callee, after));
                        arcs.push(Arc { label, next, cost: step.cost });
                    }
                }
                Place::Minimized { entry, state, then } => {
                    let callee = self.minimized[entry as usize].as_deref().expect("the callee was minimized");
                    if callee.states() > 0 {
                        copy_state(callee, state, then, &mut arcs, |state| {
                            places.number(Place::Minimized { entry, state, then })
                        });
                    }
                }
            }
            budget.spend(WORK_PER_ITEM * (1 + arcs.len()))?;
            result.finals.push(ending);
            result.arcs.push(arcs.drain(..));
            budget.holds(places.len(), result.arc_count())?;
        }
        Some(result.trim())
    }
}

/// Adds the arcs of one state of a minimized callee, whose return leads to `then`.
fn copy_state(callee: &Acceptor, state: u32, then: u32, arcs: &mut Vec<Arc>, mut number: impl FnMut(u32) -> u32) {
    arcs.extend(callee.arcs[state].iter().map(|arc| match callee.arcs[arc.next] {
        [] => Arc { next: then, cost: arc.cost + callee.finals[arc.next as usize], ..*arc },
        _ => Arc { next: number(arc.next), ..*arc },
    }));
    if callee.is_final(state) {
        arcs.push(Arc { label: EPSILON, next: then, cost: callee.finals[state as usize] });
    }
}
