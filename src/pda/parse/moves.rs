//! Looking transitions up by what they need.

use rustc_hash::FxHashMap;

use crate::grammar::{RuleId, Word};
use crate::parse::forest::{Label, NONE};
use crate::parse::input::Input;
use crate::pda::{Pda, StackSymbol, State, Transition, TransitionId};
use crate::semiring::Semiring;

/// The state and the top symbol that a transition needs.
type Need = (Option<State>, Option<StackSymbol>);

#[derive(Debug)]
pub(super) struct Moves<W> {
    pub pda: Pda<W>,
    table: FxHashMap<(Need, Option<Word>), Vec<TransitionId>>,
}

impl<W: Semiring> Moves<W> {
    /// Bottom-up, a transition that pops nothing starts an item of its own, whatever the state.
    pub fn new(pda: Pda<W>, is_bottom_up: bool) -> Self {
        let mut table = FxHashMap::<_, Vec<_>>::default();
        for it in pda.live() {
            let state = Some(it.from).filter(|_| !(is_bottom_up && it.pop.is_empty()));
            table.entry(((state, it.pop.last().copied()), it.word)).or_default().push(it.id);
        }
        Self { pda, table }
    }

    /// The transitions with this need that read nothing, or the word at this position.
    #[inline]
    pub fn at(&self, need: Need, input: &Input, position: u32) -> impl Iterator<Item = Transition<'_, W>> {
        let words = [None].into_iter().chain(input.scans[position].iter().map(|scan| Some(scan.word)));
        words.filter_map(move |word| self.table.get(&(need, word))).flatten().map(|&id| self.pda.transition(id))
    }
}

/// What the forest has for a transition.
pub(super) fn label<W>(transition: &Transition<'_, W>) -> Label {
    if transition.trace == NONE { Label::Nothing } else { Label::Rule(RuleId(transition.trace)) }
}
