//! Putting a network together from acceptors.
//!
//! The compiler adds one acceptor for each goal, and an FST is a network of one acceptor. [`Builder::add_acceptor`]
//! rids it of final states and ε-arcs, which a network does not have. [`Builder::finish`] then establishes the orders
//! that [`Network`] promises: callees before their callers, and each state's words sorted.

use super::{Move, Network, RETURN};
use crate::automata::{Acceptor, Budget, EPSILON, NEVER, epsilon_graph, remove_epsilons};
use crate::semiring::CostSemiring;
use crate::support::Rows;
use crate::support::graph::{self, Components};
use crate::{Error, Limit, Limits, Result};

/// What an acceptor's label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub target: Target,
    pub push: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Word(u32),
    /// A callee whose state is not known yet. [`Builder::finish`] turns the number into a state.
    Goal(u32),
}

impl Network {
    /// The network of a trim acceptor. The sum of its paths needs it to have no cycle of ε-arcs.
    pub fn of_acceptor(mut acceptor: Acceptor, semiring: CostSemiring, limits: &Limits) -> Result<Self> {
        let epsilons = epsilon_graph(&acceptor);
        if !Components::new(&epsilons).is_acyclic(&epsilons) {
            if semiring != CostSemiring::Tropical {
                return Err(Error::Unsupported("the FST has a cycle of ε-arcs, so its paths cannot be summed".into()));
            }
            let mut budget =
                Budget { states: usize::MAX, arcs: limits.max_arcs, work: limits.max_arcs.saturating_mul(10) };
            acceptor = remove_epsilons(&acceptor, semiring, &mut budget).ok_or_else(|| match budget.work {
                0 => Error::Limit { limit: Limit::Arcs, allowed: limits.max_arcs },
                _ => Error::Diverges("the FST has a cycle of ε-arcs with a negative cost".into()),
            })?;
        }
        let mut builder = Builder::default();
        let (start, empty_cost) =
            builder.add_acceptor(&acceptor, semiring, |word| Label { target: Target::Word(word), push: 0 });
        Ok(builder.finish(start, empty_cost, |goal| goal))
    }
}

/// The states so far, in any order.
#[derive(Default)]
pub(crate) struct Builder {
    words: Rows<Move>,
    calls: Rows<Move>,
    /// For each call, whether it names a goal rather than a state.
    names_goal: Vec<bool>,
}

impl Builder {
    pub fn states(&self) -> usize {
        self.words.len()
    }

    /// Adds a state whose calls name states.
    pub fn add_state(&mut self, words: impl IntoIterator<Item = Move>, calls: impl IntoIterator<Item = Move>) {
        self.words.push(words);
        self.calls.push(calls);
        self.names_goal.resize(self.calls.items().len(), false);
    }

    /// Adds a trim acceptor with no cycle of ε-arcs. Returns its start, and the cost of its empty
    /// string, which the new states leave out.
    ///
    /// An arc into a final state becomes two moves, one that returns and one that goes on, and an
    /// ε-arc becomes a tail call.
    pub fn add_acceptor(
        &mut self,
        acceptor: &Acceptor,
        semiring: CostSemiring,
        label: impl Fn(u32) -> Label,
    ) -> (u32, f64) {
        let base = self.states() as u32;
        if acceptor.states() == 0 {
            self.add_state([], []);
            return (base, NEVER);
        }
        // For each state: the cost of ending there by ε-arcs alone, and whether anything can still be read from it.
        let mut endings = acceptor.finals.clone();
        let mut reads: Vec<bool> =
            acceptor.arcs.iter().map(|arcs| arcs.iter().any(|arc| arc.label != EPSILON)).collect();
        if acceptor.has_epsilons() {
            for &state in Components::new(&epsilon_graph(acceptor)).members.items() {
                for arc in acceptor.arcs[state].iter().filter(|arc| arc.label == EPSILON) {
                    let (state, next) = (state as usize, arc.next as usize);
                    endings[state] = semiring.plus(endings[state], arc.cost + endings[next]);
                    reads[state] |= reads[next];
                }
            }
        }
        let (mut words, mut calls) = (Vec::new(), Vec::new());
        for arcs in acceptor.arcs.iter() {
            for arc in arcs {
                let onward = reads[arc.next as usize].then_some((base + arc.next, arc.cost));
                if arc.label == EPSILON {
                    calls.extend(onward.map(|(symbol, cost)| Move { symbol, next: RETURN, push: 0, cost }));
                    self.names_goal.extend(onward.map(|_| false));
                    continue;
                }
                let ending = Some((RETURN, arc.cost + endings[arc.next as usize])).filter(|&(_, cost)| cost != NEVER);
                let Label { target, push } = label(arc.label);
                for (next, cost) in onward.into_iter().chain(ending) {
                    match target {
                        Target::Word(symbol) => words.push(Move { symbol, next, push, cost }),
                        Target::Goal(symbol) => {
                            calls.push(Move { symbol, next, push, cost });
                            self.names_goal.push(true);
                        }
                    }
                }
            }
            self.words.push(words.drain(..));
            self.calls.push(calls.drain(..));
        }
        (base, endings[0])
    }

    /// Keeps what `start` reaches, and numbers callees before their callers unless they are left-recursive together.
    pub fn finish(mut self, start: u32, empty_cost: f64, state_of_goal: impl Fn(u32) -> u32) -> Network {
        for (call, _) in self.calls.items_mut().iter_mut().zip(&self.names_goal).filter(|(_, names_goal)| **names_goal)
        {
            call.symbol = state_of_goal(call.symbol);
        }
        let loose = Network { words: self.words, calls: self.calls, start, empty_cost };
        let reached = graph::reachable(&loose.graph(), [start]);
        let callees: Rows<u32> = loose.calls.iter().map(|calls| calls.iter().map(|call| call.symbol)).collect();
        let components = Components::new(&callees);
        let order: Vec<u32> =
            components.members.items().iter().copied().filter(|&state| reached[state as usize]).collect();
        let mut number = vec![0; loose.states()];
        (0..).zip(&order).for_each(|(new, &old)| number[old as usize] = new);
        let renumber = |state: u32| if state == RETURN { RETURN } else { number[state as usize] };
        let onward = |step: &Move| Move { next: renumber(step.next), ..*step };
        let call = |step: &Move| Move { symbol: renumber(step.symbol), ..onward(step) };
        let mut words: Rows<Move> = order.iter().map(|&state| loose.words[state].iter().map(onward)).collect();
        words.ids().for_each(|state| words.row_mut(state).sort_by_key(|step| step.symbol));
        let calls = order.iter().map(|&state| loose.calls[state].iter().map(call)).collect();
        Network { words, calls, start: renumber(start), empty_cost }
    }
}
