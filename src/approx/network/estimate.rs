//! Counting the states of an explicit machine without making them.
//!
//! An explicit machine has a copy of a callee for each place that it returns to, and that copy has copies of its own
//! callees. So the size of a copy is its own size plus those of the copies that it needs, each with as much less stack
//! as its call pushes. [`Estimator::sizes`] solves that for one *level* after another, a level being the amount of
//! stack to spare.
//!
//! The explicit back end asks before it starts, the lazy superset picks its number of frames by it, and `info` shows it
//! for each depth.

use rustc_hash::FxHashMap;

use super::exits::Exits;
use super::{Move, Network, RETURN};
use crate::Size;
use crate::support::Rows;
use crate::support::graph::Components;

const ENDLESS: Size = Size { states: f64::INFINITY, arcs: f64::INFINITY };

/// The list of the copies that each automaton needs can be quadratic in the network. Once it is this long, the machine
/// is beyond all limits anyway.
const MOST_COPY_KINDS: usize = 1 << 23;

/// Counts the explicit machine before it is made smaller.
///
/// A call that is no tail call needs a *copy* of its callee, with all that the callee tail-calls.
/// Callees that share a return state may share some of that, so the count can be too high.
pub(crate) struct Estimator {
    /// For each state, its automaton.
    automaton: Vec<u32>,
    /// For each automaton that is copied, its size without the copies that it needs.
    own: Vec<Size>,
    /// For each automaton, the copies that it needs.
    copies: Rows<Copies>,
    /// An order of the automata in which those that are needed without a push come first.
    order: Components,
    /// The number of one more "automaton": the part of a superset that runs on a forgotten caller.
    forgotten_part: usize,
}

/// So many copies of the automaton `of`, each under this push.
#[derive(Clone, Copy)]
struct Copies {
    of: u32,
    push: u32,
    count: f64,
}

impl Estimator {
    /// `exits` is given for a network that forgets.
    pub fn new(network: &Network, exits: Option<&Exits>) -> Self {
        Self::with_automata(network, network.automata(), exits)
    }

    /// For a network that was [unfolded](crate::approx::explicit). There the copies of an automaton for different
    /// contexts share their last states. Taken for one automaton, they would seem to call themselves without a push.
    /// So each strongly connected set of states counts as an automaton, which jumps to those that follow it.
    pub fn of_unfolded(network: &Network) -> Self {
        let onward = |state| network.moves(state).map(|(step, _)| step.next).filter(|&next| next != RETURN);
        Self::with_automata(network, Components::new(&network.words.ids().map(onward).collect()).of, None)
    }

    fn with_automata(network: &Network, automaton: Vec<u32>, exits: Option<&Exits>) -> Self {
        let forgotten_part = network.states();
        // A tail call that pushes nothing goes on in the caller's copy.
        let is_jump = |state: u32, call: &Move| {
            let keeps_its_caller = exits.is_some_and(|it| it.forgets_nothing(call) && !it.never_pushes(state));
            call.next == RETURN && call.push == 0 && !keeps_its_caller
        };
        let mut sizes = vec![Size::default(); forgotten_part];
        let (mut jumps, mut sites) = (Vec::new(), Vec::new());
        for state in network.words.ids() {
            let own = automaton[state as usize];
            sizes[own as usize].add(1.0, Size { states: 1.0, arcs: network.moves(state).count() as f64 });
            let onward = network.moves(state).filter_map(|(step, _)| automaton.get(step.next as usize));
            jumps.extend(onward.filter(|&&next| next != own).map(|&next| (own, next)));
            // A call that may be the last is two moves. They share one copy, except in a machine that forgets.
            for moves in network.calls[state].chunk_by(|a, b| exits.is_none() && a.push == b.push && a.may_end_as(b)) {
                sizes[own as usize].add((moves.len() - 1) as f64, Size { states: 1.0, arcs: 1.0 });
                let call = &moves[0];
                let callee = automaton[call.symbol as usize];
                match is_jump(state, call) {
                    true => jumps.push((own, callee)),
                    false => sites.push((own, (callee, call.push, call.next))),
                }
            }
        }
        sites.sort_unstable();
        sites.dedup();
        let mut copied = vec![false; forgotten_part];
        copied[automaton[network.start as usize] as usize] = true;
        sites.iter().for_each(|&(_, (callee, ..))| copied[callee as usize] = true);
        let called_to_be_forgotten = sites.iter().filter(|(_, site)| site.1 > 0).map(|(_, site)| site.0);
        let pushing = network.words.ids().filter(|&state| exits.is_some_and(|it| !it.never_pushes(state)));
        let on_forgotten_callers: Vec<u32> =
            pushing.map(|state| automaton[state as usize]).chain(called_to_be_forgotten).collect();
        let (jumps, sites) =
            (Rows::group(forgotten_part, jumps.into_iter()), Rows::group(forgotten_part, sites.into_iter()));

        // A copy takes in all that it can jump to.
        let (mut own, mut copies) = (vec![Size::default(); forgotten_part + 1], Rows::default());
        let mut seen_by = vec![usize::MAX; forgotten_part];
        for (root, own) in own.iter_mut().enumerate() {
            let mut todo = match copied.get(root) {
                Some(true) if copies.items().len() > MOST_COPY_KINDS => {
                    *own = ENDLESS;
                    Vec::new()
                }
                Some(true) => vec![root as u32],
                None if exits.is_some() => on_forgotten_callers.clone(),
                _ => Vec::new(),
            };
            let mut counts = FxHashMap::<_, f64>::default();
            while let Some(part) = todo.pop() {
                if std::mem::replace(&mut seen_by[part as usize], root) != root {
                    own.add(1.0, sizes[part as usize]);
                    sites[part].iter().for_each(|&(of, push, _)| *counts.entry((of, push)).or_default() += 1.0);
                    todo.extend(&jumps[part]);
                }
            }
            copies.push(counts.into_iter().map(|((of, push), count)| Copies { of, push, count }));
        }
        let level = copies.iter().map(|copies: &[Copies]| copies.iter().filter(|it| it.push == 0).map(|it| it.of));
        Self { automaton, own, order: Components::new(&level.collect()), copies, forgotten_part }
    }

    /// For each state, the size of a copy of its automaton when every push is zero.
    pub fn copy_sizes(&self) -> impl Iterator<Item = Size> {
        let sizes = self.level(&[]);
        self.automaton.iter().map(move |&automaton| sizes[automaton as usize])
    }

    /// The whole machine's size when the pushes may add up to 0, 1, 2 and so on. The sequence ends
    /// when the sizes stop changing.
    pub fn sizes(&self, network: &Network) -> impl Iterator<Item = Size> {
        let start = self.automaton[network.start as usize] as usize;
        let memory = self.copies.items().iter().map(|it| it.push as usize).max().unwrap_or(0);
        let mut levels: Vec<Vec<Size>> = Vec::new();
        std::iter::from_fn(move || {
            let level = self.level(&levels);
            if levels.len() > memory && levels.iter().all(|earlier| *earlier == level) {
                return None;
            }
            // The one final state is in no automaton.
            let mut total = Size { states: 1.0, arcs: 0.0 };
            total.add(1.0, level[start]);
            total.add(1.0, level[self.forgotten_part]);
            levels.push(level);
            if levels.len() > memory + 1 {
                levels.remove(0);
            }
            Some(total)
        })
    }

    /// The size of each automaton's copy at the level after the last of `below`.
    fn level(&self, below: &[Vec<Size>]) -> Vec<Size> {
        let mut sizes = self.own.clone();
        for &automaton in self.order.members.items() {
            for needed in &self.copies[automaton] {
                let size = match below.len().checked_sub(needed.push as usize) {
                    _ if needed.push == 0 && self.order.together(automaton, needed.of) => ENDLESS,
                    _ if needed.push == 0 => sizes[needed.of as usize],
                    Some(level) => below[level][needed.of as usize],
                    None => continue,
                };
                sizes[automaton as usize].add(needed.count, size);
            }
        }
        sizes
    }
}
