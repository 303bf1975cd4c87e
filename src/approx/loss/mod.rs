//! The shortest sentence that a subset loses.
//!
//! This is an A* search. A path follows one stack through the network with no bound, so its words begin a grammatical
//! sentence. Beside it runs the subset's [`Stepper`], on the same words. A path that empties its stack where the subset
//! does not accept has found a lost sentence.
//!
//! Every derivation of a lost sentence passes the bound. So the [`heuristic`] takes a path to be as long as its
//! shortest ending that does, which never overestimates.

mod heuristic;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::heuristic::{ENDLESS, Heuristic};
use super::lazy::Stepper;
use super::network::{CompiledBound, RETURN};
use super::{Fidelity, Machine};
use crate::Limits;
use crate::automata::lazy::{DEAD, StateSource};

/// The paths that one search may hold.
const MOST_PATHS: usize = 1_000_000;

/// The stepper may take this many steps for each of those paths. In a dense grammar the steps run out first.
const STEPS_PER_PATH: u64 = 10;

/// When the search gives up, it tries the derivations that pass the bound by this much more. More of their sentences
/// are lost.
const DEEPER: [u32; 4] = [1, 2, 4, 8];

/// What a search for a sentence that a machine loses has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss<'m> {
    /// A grammatical sentence that the machine rejects. It is a shortest one if it has `fewest_words`.
    pub sentence: Option<Vec<&'m str>>,
    /// No sentence with fewer words is lost.
    pub fewest_words: usize,
}

impl Machine {
    /// Looks for a shortest grammatical sentence that a subset rejects, and gives `None` if there is
    /// certainly none. The effort is bounded: where nearly all deep derivations have shallow twins, it
    /// may find a longer sentence or none.
    ///
    /// ```
    /// use lcfst::approx::{Bound, Machine, Options};
    ///
    /// let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' | 'x'")?;
    /// let machine = Machine::compile(&grammar, &Options::default().bound(Bound::Depth(1)))?;
    /// let loss = machine.shortest_loss(&lcfst::Limits::default()).unwrap();
    /// assert_eq!(loss.sentence.unwrap().join(" "), "( ( x ) )");
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn shortest_loss(&self, limits: &Limits) -> Option<Loss<'_>> {
        (self.fidelity() == Fidelity::Subset).then(|| self.lost_by_bound(limits))?
    }

    /// The same, whether or not the grammar has dropped features.
    pub(super) fn lost_by_bound(&self, limits: &Limits) -> Option<Loss<'_>> {
        let (spare, is_depth) = match self.definition.compiled_bound {
            CompiledBound::Depth { spare } => (spare, true),
            CompiledBound::Repeats { .. } => (0, false),
            CompiledBound::None | CompiledBound::Keep { .. } => return None,
        };
        let Ok(machine) = self.without_left_recursion(&limits.for_analysis()) else {
            return Some(Loss { sentence: None, fewest_words: 0 });
        };
        let mut heuristic = Heuristic::new(machine.network(), is_depth);
        let mut search = |spare: Option<u32>, paths| {
            let spare = spare.and_then(|spare| heuristic.reach(spare));
            Search::new(machine, &heuristic).run(spare, paths, limits)
        };
        let first = search(is_depth.then_some(spare), MOST_PATHS)?;
        let deeper = |more: &u32| search(Some(spare.saturating_add(*more)), MOST_PATHS / 4)?.sentence;
        Some(Loss { sentence: first.sentence.or_else(|| DEEPER.iter().find_map(deeper)), ..first })
    }
}

/// The top of a stack, and the number of the stack under it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StackNode {
    state: u32,
    /// What may still be pushed, until the bound has been passed.
    spare: Option<u32>,
    below: u32,
}

/// The number of the empty stack.
const EMPTY: u32 = 0;

/// The beginning of a derivation.
#[derive(Clone, Copy)]
struct Path {
    stack: u32,
    /// Whether it has made a move that the bound forbids.
    has_passed: bool,
    /// The subset's stacks before `word`. The stepper reads that word only when the path is taken up.
    set: u32,
    word: Option<u32>,
    parent: u32,
    length: u64,
}

struct Search<'a, 'm> {
    machine: &'m Machine,
    heuristic: &'a Heuristic<'m>,
    /// For each stack: its top, the fewest words that empty it, and the least detour of any of its states.
    stacks: Vec<(StackNode, u64, u64)>,
    numbers: FxHashMap<StackNode, u32>,
    paths: Vec<Path>,
    /// Of equally short paths the newest goes first, so that one of them gets to its end.
    todo: BinaryHeap<(Reverse<u64>, u32)>,
}

impl<'a, 'm> Search<'a, 'm> {
    fn new(machine: &'m Machine, heuristic: &'a Heuristic<'m>) -> Self {
        let stacks = vec![(StackNode { state: RETURN, spare: None, below: EMPTY }, 0, ENDLESS)];
        Self { machine, heuristic, stacks, numbers: FxHashMap::default(), paths: Vec::new(), todo: BinaryHeap::new() }
    }

    /// Tries the derivations that push more than `spare`, or all. `None` if none of them is lost.
    fn run(mut self, spare: Option<u32>, most_paths: usize, limits: &Limits) -> Option<Loss<'m>> {
        let (machine, mut dfa) = (self.machine, Stepper::<()>::new(self.machine));
        let stack = self.stack(machine.network().start, spare, EMPTY);
        self.offer(Path { stack, has_passed: spare.is_none(), set: dfa.start(), word: None, parent: 0, length: 0 });
        let (mut seen, mut steps) = (FxHashSet::default(), FxHashMap::default());
        while let Some((Reverse(fewest), id)) = self.todo.pop() {
            let (mut path, fewest_words) = (self.paths[id as usize], fewest as usize);
            let given_up = Some(Loss { sentence: None, fewest_words });
            if self.paths.len() > most_paths
                || dfa.steps > STEPS_PER_PATH * most_paths as u64
                || dfa.bytes() > limits.cache_bytes
                || fewest_words > limits.max_sentence_words
            {
                return given_up;
            }
            if let Some(word) = path.word.filter(|_| path.set != DEAD) {
                let known = steps.get(&(path.set, word)).copied();
                let Some(next) = known.or_else(|| dfa.read(path.set, word, limits.cache_bytes).ok()) else {
                    return given_up;
                };
                steps.insert((path.set, word), next);
                path.set = next;
            }
            if path.stack == EMPTY && !dfa.accepts(path.set) {
                return Some(Loss { sentence: Some(self.spell(id)), fewest_words });
            }
            if path.stack != EMPTY && seen.insert((path.stack, path.has_passed, path.set)) {
                self.extend(Path { parent: id, ..path });
            }
        }
        None
    }

    /// Offers the paths that are one move longer. Of each class of words, one is enough.
    fn extend(&mut self, path: Path) {
        let (StackNode { state, spare, below }, ..) = self.stacks[path.stack as usize];
        let (machine, spare) = (self.machine, spare.filter(|_| !path.has_passed));
        for (step, callee) in machine.network().moves(state) {
            if callee.is_some() || machine.classes.label(step.symbol).is_some() {
                let inside = spare.and_then(|spare| spare.checked_sub(self.heuristic.push(step)));
                let after = self.stack(step.next, inside.and(spare), below);
                let stack = callee.map_or(after, |callee| self.stack(callee, inside, after));
                let word = callee.is_none().then_some(step.symbol);
                self.offer(Path {
                    stack,
                    has_passed: inside.is_none(),
                    word,
                    length: path.length + u64::from(word.is_some()),
                    ..path
                });
            }
        }
    }

    /// The number of the stack with this state on top.
    fn stack(&mut self, state: u32, spare: Option<u32>, below: u32) -> u32 {
        if state == RETURN {
            return below;
        }
        let node = StackNode { state, spare, below };
        *self.numbers.entry(node).or_insert_with(|| {
            let (_, words, detour) = self.stacks[below as usize];
            let own = spare.map_or(ENDLESS, |spare| self.heuristic.detours[spare as usize][state as usize]);
            self.stacks.push((node, words.saturating_add(self.heuristic.shortest[state as usize]), detour.min(own)));
            self.stacks.len() as u32 - 1
        })
    }

    /// Queues a path, unless it can never pass the bound.
    fn offer(&mut self, path: Path) {
        let (_, words, detour) = self.stacks[path.stack as usize];
        if path.has_passed || detour != ENDLESS {
            let fewest = path.length.saturating_add(words).saturating_add(if path.has_passed { 0 } else { detour });
            self.todo.push((Reverse(fewest), self.paths.len() as u32));
            self.paths.push(path);
        }
    }

    fn spell(&self, id: u32) -> Vec<&'m str> {
        let paths = std::iter::successors(Some(id), |&id| (id > 0).then(|| self.paths[id as usize].parent));
        let words = paths.filter_map(|id| self.paths[id as usize].word);
        let mut words: Vec<_> = words.map(|word| self.machine.lexicon.words().get(word)).collect();
        words.reverse();
        words
    }
}
