//! Making one transition of the left automaton.
//!
//! From each stack of the old state, a depth-first search takes the calls and marks that can come before the word, and
//! then the word. Each path is an arc. The new state lists its stacks in the order in which they were found, which
//! unlike their numbers does not depend on what else is in the cache.

use std::hash::Hash;

use super::{END, LazyBimachine, StackArc, TOO_LARGE, Transition};
use crate::approx::network::Move;
use crate::approx::stacks::{Configuration, Cost, Node, Weight};
use crate::support::SliceSet;

/// A transition may have this many arcs, and its search may take this many steps. Beyond that the states are seldom met
/// again, and a chart is faster, since it shares the stacks' parts.
pub(super) const MOST_ARCS: usize = 256;
const MOST_STEPS: usize = 4096;

/// Its tables are empty between transitions, and kept for their memory.
#[derive(Default)]
pub(super) struct Workspace {
    todo: Vec<Branch>,
    /// The marks on the way to the current branch.
    path: Vec<u32>,
    /// The stacks of the new state, and the first arc to each.
    reached: Vec<Configuration>,
    arcs: Vec<StackArc>,
    /// The further arcs, each with the place of its stack.
    siblings: Vec<(usize, StackArc)>,
    steps: usize,
}

impl Workspace {
    fn arc_count(&self) -> usize {
        self.arcs.len() + self.siblings.len()
    }
}

/// A place in the search.
#[derive(Clone, Copy)]
struct Branch {
    configuration: Configuration,
    cost: f64,
    /// How many marks of the path lead to it, and then one more that its last move has read.
    earlier_marks: usize,
    mark: Option<u32>,
}

impl LazyBimachine<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn make_transition(&mut self, state: u32, class: u32) -> Transition {
        let word = (class != END).then(|| self.classes.representative(class));
        let mut work = std::mem::take(&mut self.workspace);
        work.steps = 0;
        let transition = match (0..self.states[state].len()).all(|from| self.search(&mut work, state, from, word)) {
            true => Transition { next: self.states.insert(&work.reached).0, first_arc: self.store_arcs(&mut work) },
            false => Transition { next: TOO_LARGE, first_arc: 0 },
        };
        work.todo.clear();
        work.reached.clear();
        work.arcs.clear();
        work.siblings.clear();
        self.workspace = work;
        transition
    }

    /// Finds the arcs from one stack of a state. Says whether the transition is still small enough.
    fn search(&mut self, work: &mut Workspace, state: u32, from: usize, word: Option<u32>) -> bool {
        let (network, lexicon) = (self.network, &self.machine.lexicon);
        work.todo.push(Branch { configuration: self.states[state][from], cost: 0.0, earlier_marks: 0, mark: None });
        while let Some(Branch { configuration, cost, earlier_marks, mark }) = work.todo.pop() {
            work.steps += 1;
            if work.steps + work.todo.len() > MOST_STEPS || work.arc_count() > MOST_ARCS {
                return false;
            }
            work.path.truncate(earlier_marks);
            work.path.extend(mark);
            let (earlier_marks, from) = (work.path.len(), from as u16);
            let branch =
                |configuration, more: f64, mark| Branch { configuration, cost: cost + more, earlier_marks, mark };
            let top = match configuration {
                Configuration::Stack(top) => top,
                Configuration::Exit(exit) => {
                    work.todo.extend(self.stacks.leave(exit).into_iter().map(|next| branch(next, 0.0, None)));
                    continue;
                }
                Configuration::End if word.is_none() => {
                    self.add_arc(work, from, configuration, cost, false);
                    continue;
                }
                Configuration::End => continue,
            };
            for step in word.into_iter().flat_map(|word| network.matching(top.state, word, lexicon.wildcard)) {
                if let Some(next) = self.stacks.take(top, step, None).filter(|_| work.arc_count() <= MOST_ARCS) {
                    self.add_arc(work, from, next, cost + step.cost, Some(step.symbol) == lexicon.wildcard);
                }
            }
            for step in network.marks(top.state, self.first_mark_symbol()) {
                let mark = Some(step.symbol - self.first_mark_symbol());
                work.todo.extend(self.stacks.take(top, step, None).map(|next| branch(next, step.cost, mark)));
            }
            for at in self.first_words.select(word.map(|word| lexicon.class(word)), network.calls.range(top.state)) {
                let call = &network.calls.items()[at];
                work.todo.extend(self.stacks.take(top, call, Some(call.symbol)).map(|it| branch(it, call.cost, None)));
            }
        }
        work.arc_count() <= MOST_ARCS
    }

    /// Adds the arc for the current path. It also takes the marks that must follow, so that names which differ only in
    /// their tags lead to one state.
    fn add_arc(&mut self, work: &mut Workspace, from: u16, mut to: Configuration, mut cost: f64, reads_wildcard: bool) {
        let marks_before = work.path.len();
        while let Configuration::Stack(top) = to
            && let Some(&step) = self.only_mark(top).filter(|_| work.steps <= MOST_STEPS)
        {
            work.path.push(step.symbol - self.first_mark_symbol());
            to = self.stacks.take(top, &step, None).expect("a network with marks has no bound");
            (cost, work.steps) = (cost + step.cost, work.steps + 1);
        }
        let arc = StackArc {
            cost: Cost::of(cost),
            sibling: 0,
            first_mark: if work.path.is_empty() { 0 } else { first_item(&mut self.marks, &work.path) },
            marks_before: marks_before as u16,
            marks_after: (work.path.len() - marks_before) as u16,
            from,
            reads_wildcard,
        };
        work.path.truncate(marks_before);
        match work.reached.iter().position(|&known| known == to) {
            Some(place) => work.siblings.push((place, arc)),
            None => {
                work.reached.push(to);
                work.arcs.push(arc);
            }
        }
    }

    /// The move of a stack that has just one, if that reads a mark.
    fn only_mark(&self, top: Node<()>) -> Option<&Move> {
        match (&self.network.words[top.state], &self.network.calls[top.state]) {
            ([step], []) if step.symbol >= self.first_mark_symbol() => Some(step),
            _ => None,
        }
    }

    fn first_mark_symbol(&self) -> u32 {
        self.machine.lexicon.words().len() as u32
    }

    /// Stores the first arc to each stack at that stack's place, and the others behind. Says where they begin.
    fn store_arcs(&mut self, Workspace { arcs, siblings, .. }: &mut Workspace) -> u32 {
        siblings.sort_by_key(|&(place, _)| place);
        for to_one_stack in siblings.chunk_by(|a, b| a.0 == b.0) {
            let mut last = to_one_stack[0].0;
            for &(_, arc) in to_one_stack {
                arcs[last].sibling = (arcs.len() - last) as u16;
                last = arcs.len();
                arcs.push(arc);
            }
        }
        first_item(&mut self.arcs, arcs)
    }
}

/// Where a slice begins among the items of a set, to which it is added if it is new.
fn first_item<T: Copy + Eq + Hash>(set: &mut SliceSet<T>, slice: &[T]) -> u32 {
    let (number, _) = set.insert(slice);
    set.rows().range(number).start as u32
}
