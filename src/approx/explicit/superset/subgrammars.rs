//! The parts of a network that are copied whole, and the sites where they call one another.
//!
//! A *subgrammar* is an automaton, or several that tail-call each other. Within one, a tail call is a jump and needs no
//! copy. The moves are restated here as [`Step`]s, in which "go on" and "return" after one symbol are a single step, so
//! that they share one copy of a callee.
//!
//! Copies are made of the network in this form.

use rustc_hash::FxHashMap;

use crate::approx::network::{Move, Network, RETURN};
use crate::automata::cost_key;
use crate::support::Rows;
use crate::support::graph::Components;

/// What follows a word or a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Continuation {
    /// A state, or [`RETURN`].
    pub state: u32,
    /// If it may also return at once, the [`cost_key`] of that.
    pub ending: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Read(u32),
    /// Goes to a state of the same subgrammar, by a tail call.
    Jump(u32),
    /// Calls a state from one of [`Subgrammars::sites`].
    Call {
        entry: u32,
        site: u32,
    },
}

/// A move, or two that differ only in that one returns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub action: Action,
    pub continuation: Continuation,
    pub cost: f64,
}

/// The calls of one subgrammar that have the same callee and the same continuation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub caller: u32,
    pub callee: u32,
    /// A number for the pair of the caller and the continuation.
    pub return_point: u32,
    pub is_tail: bool,
    /// The state that makes the call and the state that is called, unless the site has several such pairs.
    pub only_step: Option<(u32, u32)>,
    /// Whether that call is made before the caller has read a word.
    pub is_left_corner: bool,
}

/// A subgrammar tail-calls only lower ones. The last, which is the [`top`](Self::top), has no states, and one site that
/// calls the start.
pub(super) struct Subgrammars {
    /// For each subgrammar, its states.
    pub states: Rows<u32>,
    /// For each state, its steps.
    pub steps: Rows<Step>,
    /// For each subgrammar, its sites.
    pub sites: Rows<Site>,
    pub start: u32,
    pub empty_cost: f64,
}

impl Subgrammars {
    pub fn new(network: &Network) -> Self {
        let automaton = network.automata();
        let tail_calls = network.calls.pairs().filter(|(_, call)| call.next == RETURN);
        let tail_calls = tail_calls.map(|(state, call)| (automaton[state as usize], automaton[call.symbol as usize]));
        let components = Components::new(&Rows::group(network.states(), tail_calls));
        let of: Vec<u32> = automaton.iter().map(|&it| components.of[it as usize]).collect();
        let states = Rows::group(components.members.len() + 1, of.iter().copied().zip(0..));

        // The states that another move of their subgrammar leads to.
        let mut is_continued = vec![false; network.states()];
        for state in network.words.ids() {
            for (step, callee) in network.moves(state) {
                let jump = callee.filter(|&callee| of[callee as usize] == of[state as usize]);
                let next = if step.next == RETURN { jump } else { Some(step.next) };
                next.into_iter().for_each(|next| is_continued[next as usize] = true);
            }
        }

        let (mut steps, mut sites) = (vec![Vec::new(); network.states()], Rows::<Site>::default());
        let (mut return_points, mut known, mut own) = (FxHashMap::default(), FxHashMap::default(), Vec::<Site>::new());
        for caller in 0..states.len() as u32 - 1 {
            for &state in &states[caller] {
                let steps = &mut steps[state as usize];
                let words = network.words[state].chunk_by(Move::may_end_as);
                steps.extend(words.map(|moves| step(Action::Read(moves[0].symbol), moves)));
                for moves in network.calls[state].chunk_by(|a, b| a.may_end_as(b) && of[a.symbol as usize] != caller) {
                    let (entry, callee) = (moves[0].symbol, of[moves[0].symbol as usize]);
                    let mut step = step(Action::Jump(entry), moves);
                    let is_tail = step.continuation.state == RETURN;
                    if !is_tail || callee != caller {
                        let fresh = return_points.len() as u32;
                        let return_point = *return_points.entry((caller, step.continuation)).or_insert(fresh);
                        let site = *known.entry((callee, return_point)).or_insert_with(|| {
                            let (only_step, is_left_corner) = (Some((state, entry)), !is_continued[state as usize]);
                            own.push(Site { caller, callee, return_point, is_tail, only_step, is_left_corner });
                            (sites.items().len() + own.len() - 1) as u32
                        });
                        own[site as usize - sites.items().len()].only_step.take_if(|it| *it != (state, entry));
                        step.action = Action::Call { entry, site };
                    }
                    steps.push(step);
                }
            }
            sites.push(own.drain(..));
        }
        let (caller, callee) = (sites.len() as u32, of[network.start as usize]);
        sites.push([Site {
            caller,
            callee,
            return_point: return_points.len() as u32,
            is_tail: true,
            only_step: Some((RETURN, network.start)),
            is_left_corner: false,
        }]);
        Self { states, steps: steps.into_iter().collect(), sites, start: network.start, empty_cost: network.empty_cost }
    }

    /// The subgrammar that calls the start.
    pub fn top(&self) -> u32 {
        self.sites.len() as u32 - 1
    }
}

fn step(action: Action, moves: &[Move]) -> Step {
    let ending = moves.get(1).map(|last| cost_key(last.cost - moves[0].cost));
    Step { action, continuation: Continuation { state: moves[0].next, ending }, cost: moves[0].cost }
}
