//! The push computations of a bottom-up automaton (§1.5.3): runs that add one symbol, and touch none below it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Pda, StackSymbol, State, TransitionId};
use crate::semiring::Semiring;
use crate::{Limit, Limits, Result};

/// The kind of a push computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Triple {
    pub from: State,
    pub symbol: StackSymbol,
    pub to: State,
}

/// From this state, what a transition pops can be pushed, beginning with the symbol at this place.
type Rest = (TransitionId, usize, State);

/// Which computations there are.
pub(super) struct Computations {
    pub triples: Vec<Triple>,
    /// For each triple, the transitions that can end it.
    endings: FxHashMap<Triple, Vec<TransitionId>>,
    /// For each rest, the states after its first symbol.
    onward: FxHashMap<Rest, Vec<State>>,
}

impl Computations {
    /// Works from each transition backwards through what it pops, so no sequence of states is tried in vain.
    pub fn new<W: Semiring>(pda: &Pda<W>, limits: &Limits) -> Result<Self> {
        let (triples, endings, onward) = Default::default();
        let mut all = Self { triples, endings, onward };
        let mut todo: Vec<Rest> = pda.live().map(|it| (it.id, it.pop.len(), it.from)).collect();
        // By a symbol and the state after it: where its computations start, and the rests that it may precede.
        let mut meetings = FxHashMap::<_, (Vec<State>, Vec<Rest>)>::default();
        let (mut seen, mut work) = (FxHashSet::default(), 0);
        while let Some(rest @ (id, at, state)) = todo.pop() {
            let transition = pda.transition(id);
            let mut extend = |(id, at, after): Rest, before: State| {
                all.onward.entry((id, at - 1, before)).or_default().push(after);
                todo.extend(seen.insert((id, at - 1, before)).then_some((id, at - 1, before)));
                work += 1;
            };
            if at > 0 {
                let (starts, rests) = meetings.entry((transition.pop[at - 1], state)).or_default();
                rests.push(rest);
                starts.iter().for_each(|&start| extend(rest, start));
            } else {
                let triple = Triple { from: state, symbol: transition.push[0], to: transition.to };
                let endings = all.endings.entry(triple).or_default();
                endings.push(id);
                if endings.len() == 1 {
                    all.triples.push(triple);
                    let (starts, rests) = meetings.entry((triple.symbol, triple.to)).or_default();
                    starts.push(state);
                    rests.iter().for_each(|&rest| extend(rest, state));
                }
            }
            Limit::Rules.check(work, limits.max_rules)?;
        }
        all.endings.values_mut().for_each(|endings| endings.sort_unstable());
        Ok(all)
    }

    pub fn endings(&self, triple: Triple) -> &[TransitionId] {
        self.endings.get(&triple).map_or(&[], Vec::as_slice)
    }

    /// Calls `visit` with each sequence of triples that starts in `from` and pushes what a transition pops. There
    /// must be one.
    pub fn for_each_way(
        &self,
        (id, pop): (TransitionId, &[StackSymbol]),
        from: State,
        mut visit: impl FnMut(&[Triple]) -> Result<()>,
    ) -> Result<()> {
        let (mut way, mut choices) = (Vec::<Triple>::new(), Vec::new());
        loop {
            let state = way.last().map_or(from, |last| last.to);
            match way.len() {
                at if at == pop.len() => visit(&way)?,
                at => choices.push((state, self.onward[&(id, at, state)].iter())),
            }
            loop {
                let at = choices.len().saturating_sub(1);
                let Some((from, states)) = choices.last_mut() else { return Ok(()) };
                if let Some(&to) = states.next() {
                    way.truncate(at);
                    way.push(Triple { from: *from, symbol: pop[at], to });
                    break;
                }
                choices.pop();
            }
        }
    }
}
