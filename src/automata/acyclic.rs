//! Minimal deterministic automata of finite languages, built from their ends backwards.
//!
//! A state is its arcs, and equal states are stored once, as in a binary decision diagram. So all that is built is
//! minimal, and an arc always leads to a lower number.

use crate::support::{Rows, SliceSet};
use crate::{Limit, Limits, Result};

/// The state with no arcs. A string ends with an [end label](Acyclic::ending), whose arc leads here.
pub(crate) const DEAD: u32 = 0;

/// The most arcs on one path. Algorithms on these automata recurse along it.
pub(crate) const LONGEST_PATH: u32 = 1000;

/// A label and the next state.
pub(crate) type LabelledArc = (u32, u32);

pub(crate) struct Acyclic {
    /// The arcs of each state, sorted by their labels.
    states: SliceSet<LabelledArc>,
    longest_paths: Vec<u32>,
    /// Sets of states, and the state for the union of each.
    sets: SliceSet<u32>,
    unions: Vec<u32>,
    steps: usize,
    max_states: usize,
    max_arcs: usize,
}

impl Acyclic {
    pub fn new(limits: &Limits) -> Self {
        let (mut states, (sets, unions, steps)) = (SliceSet::default(), Default::default());
        states.insert(&[]);
        let Limits { max_states, max_arcs, .. } = *limits;
        Self { states, longest_paths: vec![0], sets, unions, steps, max_states, max_arcs }
    }

    /// All states, also those that were only steps on the way to others.
    pub fn states(&self) -> &Rows<LabelledArc> {
        self.states.rows()
    }

    /// The state whose only string is this label. Such a label must not be used for anything else.
    pub fn ending(&mut self, label: u32) -> Result<u32> {
        self.add(&[(label, DEAD)])
    }

    /// The state for this label followed by the strings of `next`.
    pub fn prefixed(&mut self, label: u32, next: u32) -> Result<u32> {
        if next == DEAD { Ok(DEAD) } else { self.add(&[(label, next)]) }
    }

    /// The state for the strings of all these.
    pub fn union(&mut self, mut states: Vec<u32>) -> Result<u32> {
        states.retain(|&state| state != DEAD);
        states.sort_unstable();
        states.dedup();
        if states.len() < 2 {
            return Ok(states.pop().unwrap_or(DEAD));
        }
        let (set, is_new) = self.sets.insert(&states);
        if is_new {
            self.unions.push(DEAD);
            let mut arcs = Vec::from_iter(states.iter().flat_map(|&state| self.states()[state].iter().copied()));
            self.spend(arcs.len())?;
            arcs.sort_unstable();
            let united = arcs.chunk_by(|one, other| one.0 == other.0).map(|same| match *same {
                [only] => Ok(only),
                _ => Ok((same[0].0, self.union(same.iter().map(|&(_, next)| next).collect())?)),
            });
            let arcs = united.collect::<Result<Vec<_>>>()?;
            self.unions[set as usize] = self.add(&arcs)?;
        }
        Ok(self.unions[set as usize])
    }

    /// Counts work against the limit on arcs, also where it adds none.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        Limit::Arcs.check(self.steps, self.max_arcs)
    }

    fn add(&mut self, arcs: &[LabelledArc]) -> Result<u32> {
        let longest = 1 + arcs.iter().map(|&(_, next)| self.longest_paths[next as usize]).max().unwrap_or(0);
        if longest > LONGEST_PATH {
            return Err(crate::Error::Unsupported(format!("a sentence can have at most {LONGEST_PATH} pieces")));
        }
        self.spend(arcs.len())?;
        let (state, is_new) = self.states.insert(arcs);
        if is_new {
            self.longest_paths.push(longest);
        }
        Limit::States.check(self.states.len(), self.max_states).map(|()| state)
    }
}
