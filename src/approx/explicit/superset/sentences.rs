//! Random sentences that use every part of a network.
//!
//! A walk from the start seldom reaches the deep parts of a large grammar, and its users may say little else. So only a
//! third of the sentences are such walks. A third are built around a call, with all calls equally likely, and a third
//! around a class of words. Those go outwards from there to the start, by any of the moves that lead in. What remains is
//! filled in by walks, which prefer cheap moves.
//!
//! Each sentence has some words to spare, beyond those of the shortest sentence with that move. A choice that needs
//! more than are left is not taken, so a walk ends in any grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::approx::network::classes::Classes;
use crate::approx::network::{Network, RETURN, heights};
use crate::support::Rows;

/// A sentence has this many words to spare. Parsing can be cubic, and few utterances are longer.
const SPARE_WORDS: u64 = 20;

/// A sentence that runs out of them ends unnaturally, so it is drawn again. In a dense grammar nearly all do.
const MOST_ATTEMPTS: usize = 10;

/// A move that no sentence of this length takes is left out. Lengths are counted only a little further.
const LONGEST: u64 = 1000;

/// A move of the network, with the state that it leaves.
#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    first: Part,
    next: u32,
}

/// A word, or a state that stands for the words up to its return.
#[derive(Clone, Copy)]
enum Part {
    Word(u32),
    Phrase(u32),
}

/// A way into a state: as the callee of an edge, or as its next state.
#[derive(Clone, Copy)]
struct Entrance {
    edge: Edge,
    is_callee: bool,
}

pub(super) struct SentenceSampler<'a> {
    classes: &'a Classes,
    start: u32,
    /// For each state, its edges with the running total of their weights. A class has one edge for all its words.
    edges: Rows<(Edge, f64)>,
    entrances: Rows<Entrance>,
    /// What a sentence can be built around: for each class the edges that read it, and in a last row all calls.
    centres: Rows<Edge>,
    /// For each state, the fewest words up to its return, and the fewest that a sentence has around those.
    inside: Vec<u64>,
    outside: Vec<u64>,
}

impl<'a> SentenceSampler<'a> {
    /// The network has no left recursion.
    pub fn new(network: &Network, classes: &'a Classes) -> Self {
        let edges_of = |from: u32| {
            let moves =
                network.moves(from).filter(|(it, callee)| callee.is_some() || classes.label(it.symbol).is_some());
            let least = moves.clone().map(|(step, _)| step.cost).fold(f64::INFINITY, f64::min);
            moves.scan(0.0, move |total, (step, callee)| {
                *total += (least - step.cost).exp();
                let first = callee.map_or(Part::Word(step.symbol), Part::Phrase);
                Some((Edge { from, first, next: step.next }, *total))
            })
        };
        let edges: Rows<(Edge, f64)> = network.words.ids().map(edges_of).collect();
        let entrances = Rows::group(network.states(), edges.items().iter().flat_map(|(edge, _)| edge.entrances()));
        let inside = heights::least(network, |_| 0).iter().map(|it| it.words.min(2 * LONGEST)).collect();
        let (centres, outside) = Default::default();
        let mut sampler = Self { classes, start: network.start, edges, entrances, centres, inside, outside };
        sampler.outside = sampler.least_outside();
        sampler.centres = sampler.usable_centres();
        sampler
    }

    fn usable_centres(&self) -> Rows<Edge> {
        let edges = self.edges.items().iter().map(|&(edge, _)| edge);
        let usable = edges.filter(|&edge| self.outside[edge.from as usize] + self.least_words(edge) <= LONGEST);
        let row = |edge: Edge| match edge.first {
            Part::Word(word) => self.classes.of[word as usize],
            Part::Phrase(_) => self.classes.len() as u32,
        };
        Rows::group(self.classes.len() + 1, usable.map(|edge| (row(edge), edge)))
    }

    /// Dijkstra's algorithm from the start.
    fn least_outside(&self) -> Vec<u64> {
        let mut outside = vec![2 * LONGEST; self.edges.len()];
        let mut todo = BinaryHeap::from([Reverse((0, self.start))]);
        while let Some(Reverse((words, state))) = todo.pop() {
            if words < outside[state as usize] {
                outside[state as usize] = words;
                let entrances = self.edges[state].iter().flat_map(|(edge, _)| edge.entrances());
                todo.extend(entrances.map(|(to, entrance)| Reverse((words + self.words_beside(entrance), to))));
            }
        }
        outside
    }

    fn least_words_of(&self, part: Part) -> u64 {
        match part {
            Part::Word(_) => 1,
            Part::Phrase(RETURN) => 0,
            Part::Phrase(state) => self.inside[state as usize],
        }
    }

    fn least_words(&self, edge: Edge) -> u64 {
        self.least_words_of(edge.first) + self.least_words_of(Part::Phrase(edge.next))
    }

    /// The fewest words of an edge, apart from those of the state that is entered.
    fn words_beside(&self, Entrance { edge, is_callee }: Entrance) -> u64 {
        self.least_words_of(if is_callee { Part::Phrase(edge.next) } else { edge.first })
    }

    /// The words of a sentence, or `None` if all are too long.
    pub fn sentence(&self, random: &mut fastrand::Rng) -> Option<Vec<u32>> {
        let mut words = None;
        for _ in 0..MOST_ATTEMPTS {
            let mut spare = Spare { words: SPARE_WORDS, has_run_out: false };
            words = self.attempt(&mut spare, random);
            if !spare.has_run_out {
                break;
            }
        }
        words
    }

    fn attempt(&self, spare: &mut Spare, random: &mut fastrand::Rng) -> Option<Vec<u32>> {
        let calls = self.classes.len() as u32;
        let centres = match random.u8(..3) {
            0 => &[],
            1 => &self.centres[calls],
            _ => &self.centres[random.u32(..calls.max(1))],
        };
        // The parts that are still to be filled in, from the last to the first.
        let mut parts = match random.choice(centres) {
            Some(&centre) => self.parts_around(centre, spare, random),
            None if self.inside[self.start as usize] <= LONGEST => vec![Part::Phrase(self.start)],
            None => return None,
        };
        let mut words = Vec::new();
        while let Some(part) = parts.pop() {
            match part {
                Part::Word(word) => words.extend(random.choice(&self.classes.members[self.classes.of[word as usize]])),
                Part::Phrase(RETURN) => {}
                Part::Phrase(state) => {
                    let edges = &self.edges[state];
                    let point = random.f64() * edges[edges.len() - 1].1;
                    let drawn = edges.partition_point(|&(_, total)| total <= point).min(edges.len() - 1);
                    let extra = |at: usize| self.least_words(edges[at].0) - self.inside[state as usize];
                    let (edge, _) = edges[spare.choose(drawn, edges.len(), extra)];
                    parts.extend([Part::Phrase(edge.next), edge.first]);
                }
            }
        }
        Some(words)
    }

    /// The parts of a sentence that takes this edge, from the last to the first.
    fn parts_around(&self, centre: Edge, spare: &mut Spare, random: &mut fastrand::Rng) -> Vec<Part> {
        let (mut before, mut after, mut state) = (vec![centre.first], vec![Part::Phrase(centre.next)], centre.from);
        loop {
            // The start has one more way in, which is the beginning of the sentence.
            let entrances = &self.entrances[state];
            let ways = entrances.len() + usize::from(state == self.start);
            let extra = |at: usize| {
                let outside = |it: &Entrance| self.outside[it.edge.from as usize] + self.words_beside(*it);
                entrances.get(at).map_or(0, |entrance| outside(entrance) - self.outside[state as usize])
            };
            let Some(&Entrance { edge, is_callee }) = entrances.get(spare.choose(random.usize(..ways), ways, extra))
            else {
                return after.into_iter().rev().chain(before).collect();
            };
            if is_callee {
                after.push(Part::Phrase(edge.next))
            } else {
                before.push(edge.first)
            }
            state = edge.from;
        }
    }
}

impl Edge {
    /// The states that it leads into.
    fn entrances(self) -> impl Iterator<Item = (u32, Entrance)> + Clone {
        let callee = if let Part::Phrase(callee) = self.first { callee } else { RETURN };
        let both = [(callee, true), (self.next, false)].into_iter().filter(|&(state, _)| state != RETURN);
        both.map(move |(state, is_callee)| (state, Entrance { edge: self, is_callee }))
    }
}

/// The words that a sentence may still have beyond the fewest.
struct Spare {
    words: u64,
    has_run_out: bool,
}

impl Spare {
    /// The first choice from the drawn one on whose extra words can be spared. It takes them.
    fn choose(&mut self, drawn: usize, choices: usize, extra: impl Fn(usize) -> u64) -> usize {
        let mut in_turn = (drawn..choices).chain(0..drawn);
        let chosen = in_turn.find(|&at| extra(at) <= self.words).expect("the shortest choice has no extra word");
        self.words -= extra(chosen);
        self.has_run_out |= chosen != drawn;
        chosen
    }
}
