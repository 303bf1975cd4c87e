//! Following all paths of a nondeterministic acceptor at once.
//!
//! A [`Simulation`] takes a set of states over one label. It follows only the ε-arcs behind which that label can be
//! read, since a superset has states with thousands of them. [`Subsets`] makes it the source of a
//! [lazy DFA](super::lazy).

use super::lazy::StateSource;
use super::{Acceptor, EPSILON, epsilon_graph};
use crate::Result;
use crate::support::graph::Components;
use crate::support::{Rows, SliceSet};

/// The lookahead tells this many labels apart, and the last is the end. Further labels share a bit, which costs only time.
const LOOKAHEAD_BITS: usize = 1024;
const END_BIT: usize = LOOKAHEAD_BITS - 1;

/// The work of taking up a state, where looking at one of its ε-arcs is 1. The unit is about a nanosecond.
const WORK_PER_STATE: u64 = 30;

fn bit_of(label: Option<u32>) -> usize {
    label.map_or(END_BIT, |label| label as usize % END_BIT)
}

/// An arc that a step has taken.
#[derive(Clone, Copy)]
pub(crate) struct Taken {
    pub from: u32,
    pub next: u32,
    /// Its place among all arcs of the acceptor.
    pub arc: u32,
    pub reads: bool,
}

#[derive(Clone, Copy)]
struct Link {
    /// The label, or for an ε-arc the [column](Lookahead::columns) of its next state.
    key: u32,
    next: u32,
    arc: u32,
}

/// Which labels each state can read next, after any number of ε-arcs.
struct Lookahead {
    /// For each state, a number that it shares with those that can read the same.
    columns: Vec<u32>,
    /// For each label's bit, a row with a bit for each column.
    table: Vec<u64>,
    row_length: usize,
}

impl Lookahead {
    fn new(acceptor: &Acceptor) -> Self {
        let (mut distinct, mut columns) = (SliceSet::default(), vec![0; acceptor.states()]);
        for &state in Components::new(&epsilon_graph(acceptor)).members.items() {
            let mut bits = [0u64; LOOKAHEAD_BITS / 64];
            bits[END_BIT / 64] = u64::from(acceptor.is_final(state)) << (END_BIT % 64);
            for arc in &acceptor.arcs[state] {
                if arc.label == EPSILON {
                    bits.iter_mut().zip(&distinct[columns[arc.next as usize]]).for_each(|(own, next)| *own |= next);
                } else {
                    let bit = bit_of(Some(arc.label));
                    bits[bit / 64] |= 1 << (bit % 64);
                }
            }
            columns[state as usize] = distinct.insert(&bits).0;
        }
        let row_length = distinct.len().div_ceil(64);
        let mut table = vec![0; LOOKAHEAD_BITS * row_length];
        for (column, bits) in distinct.rows().iter().enumerate() {
            for bit in (0..LOOKAHEAD_BITS).filter(|bit| bits[bit / 64] >> (bit % 64) & 1 == 1) {
                table[bit * row_length + column / 64] |= 1 << (column % 64);
            }
        }
        Self { columns, table, row_length }
    }

    /// Whether the states of a column may be able to read this label, or with none to end.
    fn allows(&self, label: Option<u32>) -> impl Fn(u32) -> bool {
        let row = &self.table[bit_of(label) * self.row_length..][..self.row_length];
        move |column| row[column as usize / 64] >> (column % 64) & 1 == 1
    }
}

/// The tables for running an acceptor that has a state, and no cycle of ε-arcs. Costs are ignored.
pub(crate) struct Simulation {
    /// For each state, the arcs that read, sorted by label.
    reads: Rows<Link>,
    epsilons: Rows<Link>,
    lookahead: Lookahead,
    /// For each state, the last step that reached it.
    reached_in: Vec<u32>,
    steps: u32,
    todo: Vec<u32>,
    /// The work of all steps so far.
    pub work: u64,
}

impl Simulation {
    pub fn new(acceptor: &Acceptor) -> Self {
        let lookahead = Lookahead::new(acceptor);
        let links = |state: u32, are_epsilons: bool| {
            let numbered = acceptor.arcs[state].iter().zip(acceptor.arcs.range(state).start as u32..);
            let columns = &lookahead.columns;
            numbered.filter(move |(it, _)| (it.label == EPSILON) == are_epsilons).map(move |(it, arc)| Link {
                key: if are_epsilons { columns[it.next as usize] } else { it.label },
                next: it.next,
                arc,
            })
        };
        let [mut reads, epsilons]: [Rows<Link>; 2] =
            [false, true].map(|are_epsilons| acceptor.arcs.ids().map(|state| links(state, are_epsilons)).collect());
        reads.ids().for_each(|state| reads.row_mut(state).sort_unstable_by_key(|link| (link.key, link.arc)));
        Self { reads, epsilons, lookahead, reached_in: vec![0; acceptor.states()], steps: 0, todo: Vec::new(), work: 0 }
    }

    /// Takes distinct states over ε-arcs and then over a label, and reports each arc after one that led to its state.
    /// With no label it takes the ε-arcs towards the final states.
    #[inline]
    pub fn step(&mut self, states: &[u32], label: Option<u32>, mut report: impl FnMut(Taken)) {
        self.steps += 1;
        let allows = self.lookahead.allows(label);
        self.todo.extend(states.iter().filter(|&&state| allows(self.lookahead.columns[state as usize])));
        self.todo.iter().for_each(|&state| self.reached_in[state as usize] = self.steps);
        self.work += states.len() as u64;
        while let Some(from) = self.todo.pop() {
            if let Some(label) = label {
                let reads = &self.reads[from];
                let own = reads[reads.partition_point(|link| link.key < label)..].iter();
                for &Link { next, arc, .. } in own.take_while(|link| link.key == label) {
                    report(Taken { from, next, arc, reads: true });
                }
            }
            self.work += WORK_PER_STATE + self.epsilons[from].len() as u64;
            for &Link { next, arc, .. } in self.epsilons[from].iter().filter(|link| allows(link.key)) {
                report(Taken { from, next, arc, reads: false });
                if std::mem::replace(&mut self.reached_in[next as usize], self.steps) != self.steps {
                    self.todo.push(next);
                }
            }
        }
    }

    /// Whether ε-arcs lead from one of these states to a final state.
    fn can_end(&self, states: &[u32]) -> bool {
        states.iter().map(|&state| self.lookahead.columns[state as usize]).any(self.lookahead.allows(None))
    }
}

/// The states of an acceptor's subset construction: the sets of states that the last label led to.
pub(crate) struct Subsets {
    pub simulation: Simulation,
    sets: SliceSet<u32>,
    next: Vec<u32>,
}

impl Subsets {
    pub fn new(acceptor: &Acceptor) -> Self {
        Self { simulation: Simulation::new(acceptor), sets: only_the_dead_set(), next: Vec::new() }
    }
}

/// The empty set comes first, since the dead state has the number 0.
fn only_the_dead_set() -> SliceSet<u32> {
    let mut sets = SliceSet::default();
    sets.insert(&[]);
    sets
}

impl StateSource for Subsets {
    fn start(&mut self) -> u32 {
        self.sets.insert(&[0]).0
    }

    fn step(&mut self, state: u32, label: u32, _: usize) -> Result<u32> {
        self.next.clear();
        self.simulation.step(&self.sets[state], Some(label), |arc| self.next.extend(arc.reads.then_some(arc.next)));
        self.next.sort_unstable();
        self.next.dedup();
        Ok(self.sets.insert(&self.next).0)
    }

    fn accepts(&self, state: u32) -> bool {
        self.simulation.can_end(&self.sets[state])
    }

    fn bytes(&self) -> usize {
        self.sets.bytes()
    }

    fn keep_only(&mut self, states: &mut [u32]) {
        let old = std::mem::replace(&mut self.sets, only_the_dead_set());
        states.iter_mut().for_each(|state| *state = self.sets.insert(&old[*state]).0);
    }
}
