//! Where a superset's errors come from.
//!
//! Each path that accepts an error has a *wrong return*: it enters a copy by one call, and leaves it by the return of
//! another. To close that way the two calls need different copies, and so do all calls that the phrase between them
//! makes, or the path changes sides there. So this counts the sites on the two stacks, and those inside the phrase.
//!
//! An error has very many paths, since a large grammar says the same thing in many ways. A few are drawn. Each is
//! followed from its end to its start, with a stack of the returns that it has passed.

use super::acceptor::{END, Expansion, StackAction};
use super::copies::Call;
use super::near_misses::Errors;
use crate::automata::simulation::{Simulation, Taken};

const PATHS_PER_ERROR: usize = 10;

/// The work of storing an arc, in the units of the simulation.
const WORK_PER_EDGE: u64 = 10;

const NONE: u32 = u32::MAX;

/// Adds to each site's count how often the wrong returns of some errors involve it. It leaves out those
/// that come after so much work.
pub(super) fn count_sites(expansion: &Expansion, errors: &Errors, most_work: u64, counts: &mut [f64]) {
    let (mut lattice, mut random) = (Lattice::new(expansion), fastrand::Rng::with_seed(0));
    for error in errors.sentences.iter() {
        let Some(end) = lattice.read(error) else { continue };
        (0..PATHS_PER_ERROR).for_each(|_| lattice.count_one_path(end, counts, &mut random));
        if lattice.simulation.work > most_work {
            break;
        }
    }
}

/// An arc at one position of a sentence, among those into its node.
#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    arc: u32,
    /// The edge before it into the same node.
    previous: u32,
}

/// All paths that read the starts of one sentence. A *node* is a state at a position, and the first is the start.
struct Lattice<'a> {
    expansion: &'a Expansion,
    simulation: Simulation,
    edges: Vec<Edge>,
    /// For each node, the last edge into it.
    last_edges: Vec<u32>,
    /// For each state, its nodes at the present position and the next, by whether the position is odd.
    nodes: Vec<[u32; 2]>,
    options: Vec<(StackAction, u32)>,
}

impl<'a> Lattice<'a> {
    fn new(expansion: &'a Expansion) -> Self {
        let (simulation, nodes) = (Simulation::new(&expansion.acceptor), vec![[NONE; 2]; expansion.acceptor.states()]);
        Self { expansion, simulation, edges: Vec::new(), last_edges: Vec::new(), nodes, options: Vec::new() }
    }

    /// Builds the lattice, and gives the node in which the accepting paths end.
    fn read(&mut self, classes: &[u32]) -> Option<u32> {
        self.edges.clear();
        self.last_edges = vec![NONE];
        self.nodes[0][0] = 0;
        let (mut states, mut end) = ([vec![0], Vec::new()], NONE);
        for (position, class) in classes.iter().copied().map(Some).chain([None]).enumerate() {
            let (here, entered) = (position % 2, states[position % 2].clone());
            self.simulation.step(&entered, class, |Taken { from, next, arc, reads }| {
                let (from, there) = (self.nodes[from as usize][here], here ^ usize::from(reads));
                let node = &mut self.nodes[next as usize][there];
                if *node == NONE {
                    *node = self.last_edges.len() as u32;
                    self.last_edges.push(NONE);
                    states[there].push(next);
                }
                let previous = std::mem::replace(&mut self.last_edges[*node as usize], self.edges.len() as u32);
                self.edges.push(Edge { from, arc, previous });
            });
            end = self.nodes[END as usize][here];
            states[here].drain(..).for_each(|state| self.nodes[state as usize][here] = NONE);
        }
        self.simulation.work += WORK_PER_EDGE * self.edges.len() as u64;
        Some(end).filter(|&end| end != NONE)
    }

    /// Goes back over a random edge into a node. If that undoes a call, it is the `expected` one where it can be.
    fn step_back(
        &mut self,
        node: u32,
        expected: Option<Call>,
        random: &mut fastrand::Rng,
    ) -> Option<(StackAction, u32)> {
        self.options.clear();
        let mut at = self.last_edges[node as usize];
        while let Some(edge) = self.edges.get(at as usize) {
            self.options.push((self.expansion.actions[edge.arc as usize], edge.from));
            at = edge.previous;
        }
        let drawn = *random.choice(&self.options)?;
        let expected = expected.filter(|_| matches!(drawn.0, StackAction::Call(_))).map(StackAction::Call);
        Some(self.options.iter().copied().find(|&(action, _)| Some(action) == expected).unwrap_or(drawn))
    }

    /// Adds the sites of one path's wrong returns. The two stacks of each count half.
    fn count_one_path(&mut self, end: u32, counts: &mut [f64], random: &mut fastrand::Rng) {
        // Since the last wrong return: the sites of all returns, those returns whose calls are still to come, and the
        // outermost call so far of the stack that led into that wrong return.
        let (mut returns, mut open) = (Vec::new(), Vec::<(Call, usize)>::new());
        let (mut node, mut outermost) = (end, None::<Call>);
        while let Some((action, from)) = self.step_back(node, open.last().map(|it| it.0), random) {
            node = from;
            match (action, open.last()) {
                (StackAction::Nothing, _) => {}
                (StackAction::Return(call), _) => {
                    returns.push(call.site);
                    open.push((call, returns.len()));
                }
                (StackAction::Call(call), Some(&(expected, _))) if call == expected => _ = open.pop(),
                (StackAction::Call(call), innermost) => {
                    if let Some(&(_, phrase_start)) = innermost {
                        returns.drain(..).skip(phrase_start).for_each(|site| counts[site as usize] += 1.0);
                        open.drain(..).for_each(|(call, _)| counts[call.site as usize] += 0.5);
                        // With two wrong returns, the path between them does not show the bottom of its stack. Any
                        // bottom will do, and it counts for both.
                        let below = |call: &Call| self.expansion.first_calls[call.caller as usize];
                        std::iter::successors(outermost, below).skip(1).for_each(|it| counts[it.site as usize] += 1.0);
                    }
                    counts[call.site as usize] += 0.5;
                    outermost = Some(call);
                }
            }
        }
    }
}
