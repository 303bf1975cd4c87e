//! The best words for the holes of a lattice, by Dijkstra's algorithm over its nodes and the states of the weighted DFA.
//!
//! The words for a hole are tried in the order of their spellings' distance, so most are never tried. Costs can be
//! negative, but they only break ties among paths that have reached one node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::PlacedWord;
use super::near::{ComparedText, NearSpellings};
use crate::approx::{ANY_WORD, Machine, WeightedDfa};
use crate::automata::cost_key;
use crate::automata::lazy::DEAD;
use crate::search::lattice::{Edge, Lattice, Penalty, START};
use crate::support::{Rope, Ropes};
use crate::{Limit, Limits, Result};

/// The lesser comes first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    changed_letters: u32,
    node: u32,
    cost_key: i64,
    /// The letters that replaced words share with the line, so that `of` is `off` rather than `on`.
    kept_letters: Reverse<u32>,
    penalty: Penalty,
}

#[derive(Clone, Copy)]
struct Path {
    priority: Priority,
    state: u32,
    cost: f64,
    /// Its edges, each with the word that it has read.
    steps: Rope,
}

/// Words for a hole, each with its distance, the nearest last.
type Candidates = Vec<Reverse<(u32, u32)>>;

enum Task {
    /// To take the edges that leave the end of a path.
    Extend(Path),
    /// To fill a hole behind a path with the last of these words.
    Fill { path: Path, hole: usize, words: Candidates },
    /// To list the words that can fill it, and are at least so far from its text.
    List { path: Path, hole: usize, least_distance: u32 },
}

/// The search of one lattice.
pub(super) struct Filler<'f, 'm> {
    dfa: &'f mut WeightedDfa<'m>,
    machine: &'f Machine,
    spellings: &'f NearSpellings,
    line: &'f str,
    lattice: &'f Lattice,
    max_bytes: usize,
    /// The numbers of the tasks. Of two with one priority the older comes first, so no tie depends on a cache.
    agenda: BinaryHeap<Reverse<(Priority, usize)>>,
    tasks: Vec<Option<Task>>,
    near_words: FxHashMap<usize, (Candidates, u32)>,
    listed_words: usize,
    ropes: Ropes<(usize, Option<u32>)>,
}

impl<'f, 'm> Filler<'f, 'm> {
    pub fn new(
        dfa: &'f mut WeightedDfa<'m>,
        machine: &'f Machine,
        spellings: &'f NearSpellings,
        line: &'f str,
        lattice: &'f Lattice,
        limits: &Limits,
    ) -> Self {
        if dfa.bytes() > limits.cache_bytes / 4 {
            dfa.keep_only(&mut []);
        }
        let (agenda, tasks, near_words, listed_words, ropes) = Default::default();
        Self {
            dfa,
            machine,
            spellings,
            line,
            lattice,
            max_bytes: limits.cache_bytes,
            agenda,
            tasks,
            near_words,
            listed_words,
            ropes,
        }
    }

    /// The words of the best path.
    pub fn best_words(mut self) -> Result<Option<Vec<PlacedWord>>> {
        let (priority, mut seen) = (Priority { node: START, ..Priority::default() }, FxHashSet::default());
        let start = Path { priority, state: self.dfa.start(), cost: 0.0, steps: Rope::EMPTY };
        self.arrive(start);
        while let Some(Reverse((_, task))) = self.agenda.pop() {
            match self.tasks[task].take().expect("each task is on the agenda once") {
                Task::Extend(path) if path.priority.node == self.lattice.end => return Ok(Some(self.words_of(path))),
                Task::Extend(path) if seen.insert((path.priority.node, path.state)) => self.extend(path)?,
                Task::Extend(_) => {}
                Task::Fill { path, hole, mut words } => {
                    let Reverse((distance, word)) = words.pop().expect("a task has a word to try");
                    self.take(path, hole, Some(word), distance)?;
                    self.fill_later(path, hole, words);
                }
                Task::List { path, hole, least_distance } => {
                    let allowed = self.dfa.next_words(&self.dfa.tops(path.state))?.into_iter().map(|(word, _)| word);
                    let words = self.by_distance(hole, allowed, least_distance);
                    self.fill_later(path, hole, words);
                }
            }
            let own = self.tasks.len() * size_of::<Task>() + self.listed_words * size_of::<u64>() + self.ropes.bytes();
            Limit::Cache.check(self.dfa.bytes() + own, self.max_bytes)?;
        }
        Ok(None)
    }

    fn extend(&mut self, path: Path) -> Result<()> {
        let (edges, node) = (&self.lattice.edges, path.priority.node);
        let first = edges.partition_point(|edge| edge.from < node);
        for (number, edge) in (first..).zip(&edges[first..]).take_while(|(_, edge)| edge.from == node) {
            match edge.word {
                None if edge.label.is_edit => self.take(path, number, None, self.spelling(number).length())?,
                None => self.take(path, number, None, 0)?,
                Some(ANY_WORD) => {
                    let (hole, (near, least_distance)) = (number, self.near_words(number));
                    self.fill_later(path, hole, near);
                    self.schedule(path, least_distance, Task::List { path, hole, least_distance });
                }
                Some(word) => {
                    for word in [word].into_iter().chain(self.machine.lexicon.wildcard.filter(|&any| any != word)) {
                        self.take(path, number, Some(word), 0)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The words that are near a hole's text, and the least distance of all others.
    fn near_words(&mut self, hole: usize) -> (Candidates, u32) {
        if !self.near_words.contains_key(&hole) {
            let (near, beyond) = self.spellings.near(&self.spelling(hole));
            let near = self.by_distance(hole, near, 0);
            self.near_words.insert(hole, (near, beyond));
        }
        self.near_words[&hole].clone()
    }

    fn spelling(&self, edge: usize) -> ComparedText {
        ComparedText::of(&self.line[self.lattice.edges[edge].label.bytes.clone()])
    }

    /// Those of these words that are at least so far from a hole's text.
    fn by_distance(&mut self, hole: usize, words: impl IntoIterator<Item = u32>, least: u32) -> Candidates {
        let text = self.spelling(hole);
        let measured = words.into_iter().map(|word| (text.distance(self.spellings.of_word(word)), word));
        let mut words = Vec::from_iter(measured.filter(|&(distance, _)| distance >= least).map(Reverse));
        words.sort_unstable();
        self.listed_words += words.len();
        words
    }

    fn fill_later(&mut self, path: Path, hole: usize, words: Candidates) {
        if let Some(&Reverse((distance, _))) = words.last() {
            self.schedule(path, distance, Task::Fill { path, hole, words });
        }
    }

    /// Takes a path over an edge, which reads this word and changes so many letters.
    fn take(&mut self, path: Path, edge: usize, word: Option<u32>, letters: u32) -> Result<()> {
        let arc = word.map(|word| self.dfa.next(path.state, word)).transpose()?;
        let (state, cost) = arc.map_or((path.state, path.cost), |arc| (arc.next, path.cost + arc.cost));
        let (Edge { to, label, .. }, Priority { changed_letters, kept_letters, penalty, .. }) =
            (&self.lattice.edges[edge], path.priority);
        let longer = |word| self.spellings.of_word(word).length().max(self.spelling(edge).length());
        let kept =
            word.filter(|_| label.is_edit && state != DEAD).map_or(0, |word| longer(word).saturating_sub(letters));
        let priority = Priority {
            changed_letters: changed_letters + letters,
            kept_letters: Reverse(kept_letters.0 + kept),
            penalty: penalty + label.penalty,
            node: *to,
            cost_key: 0,
        };
        let steps = self.ropes.push(path.steps, (edge, word));
        self.arrive(Path { priority, state, cost, steps });
        Ok(())
    }

    fn arrive(&mut self, mut path: Path) {
        let last = if path.priority.node == self.lattice.end { self.dfa.final_cost(path.state) } else { Some(0.0) };
        if let Some(last) = last.filter(|_| path.state != DEAD) {
            path.priority.cost_key = cost_key(path.cost + last);
            self.schedule(path, 0, Task::Extend(path));
        }
    }

    /// Adds a task that changes at least so many more letters than a path has.
    fn schedule(&mut self, Path { mut priority, .. }: Path, letters: u32, task: Task) {
        priority.changed_letters += letters;
        self.agenda.push(Reverse((priority, self.tasks.len())));
        self.tasks.push(Some(task));
    }

    fn words_of(&self, path: Path) -> Vec<PlacedWord> {
        let (lexicon, mut steps, mut words) = (&self.machine.lexicon, Vec::new(), Vec::<(u32, Range<usize>)>::new());
        self.ropes.flatten(path.steps, &mut steps);
        for (label, word) in steps.into_iter().map(|(edge, word)| (&self.lattice.edges[edge].label, word)) {
            match (word, words.last_mut()) {
                (Some(word), _) => words.push((word, label.bytes.clone())),
                (None, Some((_, last))) if label.penalty.garbage > 0 => last.end = label.bytes.end,
                (None, _) => {}
            }
        }
        let with_text = |(word, bytes): (u32, Range<usize>)| {
            let is_garbage = Some(word) == lexicon.wildcard && !bytes.is_empty();
            (if is_garbage { &self.line[bytes.clone()] } else { lexicon.words().get(word) }.to_owned(), bytes)
        };
        words.into_iter().map(with_text).collect()
    }
}
