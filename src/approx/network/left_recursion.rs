//! The left-corner transform of a network that has kept left recursion.
//!
//! The compiler leaves a left recursion in place where its goals would copy too many rules. A chart runs such a network
//! as it is. An engine that follows stacks cannot, so
//! [`Machine::without_left_recursion`](crate::approx::Machine::without_left_recursion) applies this transform when one
//! first asks.
//!
//! It is Johnson's LC₁ with states for categories. A *member* is a state on a cycle of calls, and a *goal* is a member
//! that is also reached from outside its cycle. Each goal gets an automaton with a state for its pair category with
//! each member. Its moves call what remains of the rules, which are not copied. So a goal costs one arc for each call
//! within its cycle.

use rustc_hash::FxHashMap;

use super::{Builder, Label, Move, Network, RETURN, Target};
use crate::automata::{Acceptor, Arc, EPSILON, NEVER};
use crate::semiring::CostSemiring;
use crate::support::Rows;
use crate::support::graph::Components;
use crate::{Limit, Limits, Result};

/// The states that call themselves, through others, before they read a word.
pub(crate) struct LeftRecursion<'n> {
    network: &'n Network,
    components: Components,
    /// The members that are also reached in another way, sorted.
    goals: Vec<u32>,
    is_member: Vec<bool>,
}

impl Network {
    pub fn is_left_recursive(&self) -> bool {
        self.calls.pairs().any(|(state, call)| call.symbol >= state)
    }

    pub fn left_recursion(&self) -> LeftRecursion<'_> {
        let callees: Rows<u32> = self.calls.map(|call| call.symbol);
        let components = Components::new(&callees);
        let is_member: Vec<bool> = callees.ids().map(|state| components.on_cycle(&callees, state)).collect();
        let calls = self.calls.pairs().filter(|&(state, call)| !components.together(state, call.symbol));
        let onward = self.words.items().iter().chain(self.calls.items()).map(|step| step.next);
        let reached = calls.map(|(_, call)| call.symbol).chain(onward).chain([self.start]);
        let mut goals: Vec<u32> = reached.filter(|&state| state != RETURN && is_member[state as usize]).collect();
        goals.sort_unstable();
        goals.dedup();
        LeftRecursion { network: self, components, goals, is_member }
    }
}

impl LeftRecursion<'_> {
    /// The calls of a state that can lead back to it. Their callees are its left-recursive corners.
    pub fn corners(&self, state: u32) -> impl Iterator<Item = &Move> {
        self.network.calls[state].iter().filter(move |call| self.components.together(state, call.symbol))
    }

    fn members(&self, goal: u32) -> &[u32] {
        &self.components.members[self.components.of[goal as usize]]
    }

    /// How many arcs the transform would add.
    pub fn added_arcs(&self) -> usize {
        let of = |members: &[u32]| members.iter().map(|&member| 1 + self.corners(member).count()).sum();
        let sizes: Vec<usize> = self.components.members.iter().map(of).collect();
        self.goals.iter().map(|&goal| sizes[self.components.of[goal as usize] as usize]).fold(0, usize::saturating_add)
    }

    /// A network with the same derivations, pushes and costs, and no left recursion.
    pub fn removed(&self, semiring: CostSemiring, limits: &Limits) -> Result<Network> {
        Limit::Rules.check(self.added_arcs(), limits.max_rules)?;
        let (network, mut builder) = (self.network, Builder::default());
        let others = |state: u32| {
            network.calls[state].iter().filter(move |call| !self.components.together(state, call.symbol)).copied()
        };
        // After the old states comes the *base* of each member, which has its moves apart from the corners. Then comes
        // an automaton for each goal, which the goal's old state tail-calls.
        let members: Vec<u32> = network.words.ids().filter(|&state| self.is_member[state as usize]).collect();
        let has_base = |member: u32| !network.words[member].is_empty() || others(member).next().is_some();
        let numbered = members.iter().copied().zip(network.states() as u32..);
        let bases: FxHashMap<u32, u32> = numbered.filter(|&(member, _)| has_base(member)).collect();
        let mut next_start = (network.states() + members.len()) as u32;
        for state in network.words.ids() {
            if self.goals.binary_search(&state).is_ok() {
                builder.add_state([], [Move { symbol: next_start, next: RETURN, push: 0, cost: 0.0 }]);
                next_start += 1 + self.members(state).len() as u32;
            } else if self.is_member[state as usize] {
                builder.add_state([], []);
            } else {
                builder.add_state(network.words[state].iter().copied(), others(state));
            }
        }
        members.iter().for_each(|&member| builder.add_state(network.words[member].iter().copied(), others(member)));
        for &goal in &self.goals {
            let call = |state| Label { target: Target::Goal(state), push: 0 };
            builder.add_acceptor(&self.automaton(goal, &bases), semiring, call);
        }
        Ok(builder.finish(network.start, network.empty_cost, |state| state))
    }

    /// The automaton of a goal. State 0 is the start, and the others are the pair categories of the goal with each
    /// member. A label is the state that is called.
    fn automaton(&self, goal: u32, bases: &FxHashMap<u32, u32>) -> Acceptor {
        let members = self.members(goal);
        let pair: FxHashMap<u32, u32> = members.iter().copied().zip(1..).collect();
        let (mut finals, mut arcs) = (vec![NEVER; 1 + members.len()], Vec::new());
        finals[pair[&goal] as usize] = 0.0;
        for parent in members {
            arcs.extend(bases.get(parent).map(|&label| (0, Arc { label, next: pair[parent], cost: 0.0 })));
            for call in self.corners(*parent) {
                let label = if call.next == RETURN { EPSILON } else { call.next };
                arcs.push((pair[&call.symbol], Arc { label, next: pair[parent], cost: call.cost }));
            }
        }
        Acceptor::from_arcs(finals, &arcs)
    }
}
