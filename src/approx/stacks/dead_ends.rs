//! Whether a state can still return under a bound on repeats.
//!
//! A depth needs only each state's least height for that. Under repeats it depends on the categories below, and the
//! contexts are too many to list. So it is proved on demand, by Liu and Smolka's local algorithm for least fixed points:
//! a state can return if one of its moves is allowed, and that move's callee and next state can return.
//!
//! A verdict does not need this, since a stack that cannot end accepts nothing. The next words and a list of all
//! sentences do.

use rustc_hash::FxHashMap;

use super::Contexts;
use crate::approx::network::{Network, RETURN, heights};
use crate::{Limit, Limits, Result};

/// The proofs for one word may take [`Limits::max_edges`] divided by this many steps, which by default is under a second.
const EDGES_PER_STEP: usize = 25;

/// A state and a context.
type Goal = (u32, u32);

/// A move of a goal, by its place in [`Network::moves`].
type Way = (Goal, usize);

pub(in crate::approx) struct DeadEnds {
    can_return: FxHashMap<Goal, bool>,
    /// For each state, the move that begins its shortest way to return. That is tried first.
    shortest_moves: Vec<usize>,
    max_edges: usize,
    /// The steps since the last check. Past the limit every state is taken to return, which may be wrong.
    steps: usize,
}

impl DeadEnds {
    pub fn new(network: &Network, limits: &Limits) -> Self {
        let shortest_moves = heights::least(network, |_| 0).iter().map(|it| it.first_move as usize).collect();
        Self { can_return: FxHashMap::default(), shortest_moves, max_edges: limits.max_edges, steps: 0 }
    }

    /// Fails unless all answers so far were right. Otherwise it gives the steps since it was last asked.
    pub fn check(&mut self) -> Result<u64> {
        Limit::Edges.check(self.steps.saturating_mul(EDGES_PER_STEP), self.max_edges)?;
        Ok(std::mem::take(&mut self.steps) as u64)
    }

    pub fn bytes(&self) -> usize {
        self.can_return.capacity() * size_of::<(Goal, bool)>()
    }

    /// Forgets the answers, for when the contexts get new numbers.
    pub fn clear(&mut self) {
        self.can_return = FxHashMap::default();
    }

    pub fn can_return(&mut self, root: Goal, network: &Network, contexts: &mut Contexts<'_>) -> bool {
        if let Some(known) = self.can_return.get(&root).copied() {
            return known;
        }
        // The goals that are not proved yet, each with the ways that wait for it.
        let mut open = FxHashMap::from_iter([(root, Vec::new())]);
        let mut todo = Vec::from_iter(self.ways(root, network));
        while self.steps <= self.max_edges / EDGES_PER_STEP {
            self.steps += 1;
            let Some(way @ (goal, _)) = todo.pop() else {
                self.can_return.extend(open.into_keys().map(|goal| (goal, false)));
                return false;
            };
            let Some(needs) = needs(way, network, contexts).filter(|_| open.contains_key(&goal)) else { continue };
            match needs.into_iter().flatten().find(|need| self.can_return.get(need) != Some(&true)) {
                None => {
                    self.can_return.insert(goal, true);
                    if goal == root {
                        return true;
                    }
                    todo.extend(open.remove(&goal).into_iter().flatten());
                }
                Some(need) if self.can_return.contains_key(&need) => {}
                Some(need) => {
                    let waiting = open.entry(need).or_insert_with(|| {
                        todo.extend(self.ways(need, network));
                        Vec::new()
                    });
                    waiting.push(way);
                }
            }
        }
        true
    }

    /// The moves of a goal, with the likeliest last.
    fn ways(&self, goal @ (state, _): Goal, network: &Network) -> impl Iterator<Item = Way> + use<> {
        let count = network.words[state].len() + network.calls[state].len();
        let shortest = Some(self.shortest_moves[state as usize]).filter(|_| count > 0);
        (0..count).chain(shortest).map(move |nth| (goal, nth))
    }
}

/// The callee and the next state of a move, as far as it has them, or `None` if the bound forbids it.
fn needs(((state, context), nth): Way, network: &Network, contexts: &mut Contexts<'_>) -> Option<[Option<Goal>; 2]> {
    let (step, callee) = network.moves(state).nth(nth)?;
    let inside = contexts.under_push(context, step.push)?;
    let goal =
        |state: Option<u32>, context| state.map_or(Some(None), |it| Some(Some((it, contexts.for_state(context, it)?))));
    Some([goal(callee, inside)?, goal(Some(step.next).filter(|&next| next != RETURN), context)?])
}
