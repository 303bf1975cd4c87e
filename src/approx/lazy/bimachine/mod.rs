//! Costs and marks at the speed of a DFA: a bimachine whose transitions are made as sentences need them.
//!
//! What a word gives out can depend on words far behind it, so no DFA can give it out on the spot. A bimachine waits.
//!
//! 1. The *left automaton* is a DFA that goes forwards. Its state is the list of all single stacks that the network can
//!    have after the words so far. Each of its transitions stores its *arcs*: for each stack of the new state, the ways
//!    to it from those of the old one, with their costs and marks.
//! 2. The *right automaton* goes backwards from the end. Its state is the stacks that lead to the end. The pair of a left
//!    transition and a right state picks the arcs, and so the output. Nearly always that is one stack and one arc.
//!
//! No state holds a cost, so this also works where the weighted machine has no deterministic form. Where a sentence is
//! ambiguous, the [backward pass](backward) compares or adds up the few paths that are left.
//!
//! Stacks are listed one by one here, and an ambiguous grammar has too many. So it [gives up](GaveUp) on a sentence that
//! needs a large transition, and a chart takes over. That depends on the sentence alone and never on earlier ones, so
//! not even the rounding of a cost does.

mod backward;
mod lattice;
mod transition;

use self::backward::Backward;
pub(crate) use self::lattice::PathScore;
use self::transition::Workspace;
use crate::approx::network::Network;
use crate::approx::network::classes::{Classes, FirstWords};
use crate::approx::stacks::{Configuration, Cost, Stacks};
use crate::approx::{Machine, Tagger};
use crate::automata::lazy::DEAD;
use crate::automata::table::{BATCH, Entry, Table};
use crate::support::SliceSet;

/// In place of the next state, for a transition that would be too large.
const TOO_LARGE: u32 = u32::MAX;

/// In place of a class: the end of the sentence. It leads to the state whose one stack is empty.
pub(super) const END: u32 = u32::MAX;

/// The bimachine has no answer for this sentence, and a chart must find one.
#[derive(Debug)]
pub(crate) struct GaveUp;

#[derive(Clone, Copy)]
struct Transition {
    next: u32,
    /// The first arc to the `n`th stack of the next state stands `n` places behind this.
    first_arc: u32,
}

impl Entry for Transition {
    const NONE: Self = Self { next: DEAD, first_arc: 0 };

    fn next(self) -> u32 {
        self.next
    }
}

/// One way from a stack over a word to another stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StackArc {
    cost: Cost,
    /// How far behind it another arc to the same stack stands, or zero.
    sibling: u16,
    /// Where its marks begin, and how many come before the word and after it.
    first_mark: u32,
    marks_before: u16,
    marks_after: u16,
    /// The place of the stack that it leaves, in the old state.
    from: u16,
    reads_wildcard: bool,
}

/// The bimachine of a machine's network, for costs, or of a tagger's, for marks.
pub(super) struct LazyBimachine<'m> {
    machine: &'m Machine,
    network: &'m Network,
    first_words: &'m FirstWords,
    /// The words that have the same moves at the same costs, and so share their transitions.
    classes: &'m Classes,
    stacks: Stacks<'m, ()>,
    states: SliceSet<Configuration>,
    start: u32,
    transitions: Table<Transition>,
    /// Transitions that have the same arcs share them, as those of one name do in most places where it can stand.
    arcs: SliceSet<StackArc>,
    marks: SliceSet<u32>,
    max_bytes: usize,
    /// The first arc of each transition that the current sentence has taken, with that for its end.
    taken: Vec<u32>,
    /// The transitions of each step of a batch that is prefetched.
    batch: Vec<[Transition; BATCH]>,
    workspace: Workspace,
    backward: Backward,
}

impl<'m> LazyBimachine<'m> {
    /// The one for a machine's costs, within its bound. Its network must not be left-recursive.
    pub fn for_costs(machine: &'m Machine, max_bytes: usize) -> Self {
        let tables = (machine.first_words(), machine.classes_with_costs());
        Self::new(Stacks::new(machine), machine.network(), tables, max_bytes)
    }

    /// The same for a tagger's marks.
    pub fn for_marks(machine: &'m Machine, tagger: &'m Tagger, max_bytes: usize) -> Self {
        let tables = (tagger.first_words(machine), tagger.classes(machine));
        Self::new(Stacks::unbounded(machine), &tagger.network, tables, max_bytes)
    }

    fn new(
        mut stacks: Stacks<'m, ()>,
        network: &'m Network,
        (first_words, classes): (&'m FirstWords, &'m Classes),
        max_bytes: usize,
    ) -> Self {
        let mut states = SliceSet::default();
        // The state with no stack comes first, since that makes it the dead one.
        states.insert(&[]);
        let start = states.insert(stacks.first_stack_of(network).map(Configuration::Stack).as_slice()).0;
        Self {
            machine: stacks.machine,
            network,
            first_words,
            classes,
            stacks,
            states,
            start,
            transitions: Table::default(),
            arcs: SliceSet::default(),
            marks: SliceSet::default(),
            max_bytes,
            taken: Vec::new(),
            batch: Vec::new(),
            workspace: Workspace::default(),
            backward: Backward::default(),
        }
    }

    /// The memory of its cache.
    fn bytes(&self) -> usize {
        let table = self.transitions.most_bytes();
        self.stacks.bytes() + self.states.bytes() + table + self.arcs.bytes() + self.marks.bytes()
    }

    #[inline]
    fn arc(&self, number: u32) -> &StackArc {
        &self.arcs.rows().items()[number as usize]
    }

    /// For each word, its class.
    pub fn classes(&self) -> &[u32] {
        &self.classes.of
    }

    /// Like [`Table::prefetch`], and then the same for the arcs of one path of each sentence.
    pub fn prefetch(&mut self, steps: &[[u32; BATCH]]) {
        self.batch.clear();
        self.transitions.prefetch(self.start, steps, |transitions| self.batch.push(transitions));
        let (mut stacks, arcs) = ([0; BATCH], self.arcs.rows().items());
        for transitions in self.batch.iter().rev() {
            for (stack, transition) in stacks.iter_mut().zip(transitions) {
                let from = arcs.get(transition.first_arc as usize + *stack).map_or(0, |arc| usize::from(arc.from));
                *stack = std::hint::select_unpredictable(transition.next == DEAD, 0, from);
            }
        }
        std::hint::black_box(stacks);
    }

    /// Runs the left automaton over at least one word, and says whether a path reaches the end.
    fn forward(&mut self, words: &[u32]) -> Result<bool, GaveUp> {
        // The backward pass needs all transitions of the sentence, so after clearing the cache it starts again.
        for _ in 0..2 {
            match self.follow(words) {
                Some(TOO_LARGE) => break,
                Some(last) => return Ok(last != DEAD),
                None => self.clear(),
            }
        }
        Err(GaveUp)
    }

    /// Fills `taken`, and gives the last state, or `None` if the cache is full.
    #[inline]
    fn follow(&mut self, words: &[u32]) -> Option<u32> {
        let (mut state, classes) = (self.start, self.classes);
        self.taken.clear();
        for class in words.iter().map(|&word| classes.of[word as usize]).chain([END]) {
            let transition = self.transition(state, class)?;
            self.taken.push(transition.first_arc);
            state = transition.next;
            if state == DEAD || state == TOO_LARGE {
                break;
            }
        }
        Some(state)
    }

    /// The transition from a state on a class, or `None` if making it has filled the cache.
    #[inline]
    fn transition(&mut self, state: u32, class: u32) -> Option<Transition> {
        self.transitions.known().get(state, class).or_else(|| {
            let made = self.make_transition(state, class);
            self.transitions.insert(state, class, made);
            (self.bytes() <= self.max_bytes).then_some(made)
        })
    }

    fn clear(&mut self) {
        *self = Self::new(self.stacks.emptied(), self.network, (self.first_words, self.classes), self.max_bytes);
    }
}

#[cfg(test)]
mod tests;
