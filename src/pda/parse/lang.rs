//! Lang's algorithm (§1.7.1, algorithm 20), from left to right over the items that a run can reach.
//!
//! The book's items also name the symbol under the top. No simple transition sees that one, so here all that
//! differ only in it are one item.

use rustc_hash::FxHashMap;

use super::moves::{Moves, label};
use crate::Result;
use crate::parse::agenda::Agenda;
use crate::parse::forest::{ForestBuilder, Label, NONE};
use crate::parse::input::Input;
use crate::pda::{StackSymbol, State};
use crate::semiring::Semiring;

/// Where a place on the stack was filled: a position, and the state before the push.
type Entry = (u32, State);

/// The runs from an entry to the current position that leave all below it alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    entry: Entry,
    /// What is in that place now. `None` once it has been popped.
    top: Option<StackSymbol>,
    state: State,
}

/// The items that an entry lies on, by their top symbol.
type Below = FxHashMap<Option<StackSymbol>, Vec<(Entry, u32)>>;

pub(super) fn run<W: Semiring>(moves: &Moves<W>, input: &Input, forest: &mut ForestBuilder) -> Result<Option<u32>> {
    let (first, last) = (moves.pda.initial(), moves.pda.accepting());
    let axiom = Item { entry: (NONE, first.state), top: Some(first.stack[0]), state: first.state };
    let mut agendas = [Agenda::<Item>::default(), Agenda::default()];
    agendas[1].add(forest, axiom, [NONE; 2], Label::Nothing);
    let mut below = FxHashMap::<Entry, Below>::default();
    // The items that were pushed and popped with no word between.
    let mut popped = FxHashMap::<State, Vec<(State, u32)>>::default();
    for at in input.scans.ids() {
        agendas.swap(0, 1);
        agendas[1].clear();
        popped.clear();
        while let Some((item, node)) = agendas[0].take() {
            forest.check()?;
            let state = item.state;
            if item.top.is_none() {
                let goes_on = |top| moves.at((Some(state), top), input, at).next().is_some();
                let takes_any = state == last.state || goes_on(None);
                for (&top, items) in below[&item.entry].iter().filter(|(top, _)| takes_any || goes_on(**top)) {
                    for &(entry, under) in items {
                        agendas[0].add(forest, Item { entry, top, state }, [under, node], Label::Nothing);
                    }
                }
                if item.entry.0 == at {
                    popped.entry(item.entry.1).or_default().push((state, node));
                }
                continue;
            }
            for it in moves.at((Some(state), item.top), input, at) {
                let next = Item { entry: item.entry, top: it.push.first().copied(), state: it.to };
                agendas[usize::from(it.word.is_some())].add(forest, next, [node, NONE], label(&it));
            }
            let (is_first, mut pushes) = (!below.contains_key(&(at, state)), false);
            for it in moves.at((Some(state), None), input, at) {
                let agenda = &mut agendas[usize::from(it.word.is_some())];
                match *it.push {
                    [] => agenda.add(forest, Item { state: it.to, ..item }, [node, NONE], label(&it)),
                    [top] if is_first => agenda.add(
                        forest,
                        Item { entry: (at, state), top: Some(top), state: it.to },
                        [NONE; 2],
                        label(&it),
                    ),
                    _ => {}
                }
                pushes |= !it.push.is_empty();
            }
            if pushes {
                below.entry((at, state)).or_default().entry(item.top).or_default().push((item.entry, node));
                for &(state, above) in popped.get(&state).into_iter().flatten() {
                    agendas[0].add(forest, Item { state, ..item }, [node, above], Label::Nothing);
                }
            }
        }
    }
    Ok(agendas[0].node(Item { state: last.state, ..axiom }))
}
