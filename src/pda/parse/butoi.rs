//! The algorithm of Butoi et al. (§1.7.2, algorithm 21), with the split rule (1.108) and (1.109).
//!
//! Items are found in the order of their ends, and each position is closed under the transitions that read
//! nothing. So nullary and unary ones may stay, and the forest has each run of the automaton.

use rustc_hash::FxHashMap;

use super::moves::{Moves, label};
use crate::Result;
use crate::parse::agenda::Agenda;
use crate::parse::forest::{ForestBuilder, Label, NONE};
use crate::parse::input::Input;
use crate::pda::{StackSymbol, State};
use crate::semiring::Semiring;

/// A position, and a state there.
type Point = (u32, State);

/// A push computation that ends at the current position, or the upper half of one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    from: Point,
    /// What the half still needs to find under it.
    missing: Option<StackSymbol>,
    symbol: StackSymbol,
    to: State,
}

pub(super) fn run<W: Semiring>(moves: &Moves<W>, input: &Input, forest: &mut ForestBuilder) -> Result<Option<u32>> {
    let mut agendas = [Agenda::<Item>::default(), Agenda::default()];
    // By a symbol and where it has been pushed: where its computations start, and the halves that miss it.
    let mut pushed = FxHashMap::<(Point, StackSymbol), Vec<(Point, u32)>>::default();
    let mut halves = FxHashMap::<(Point, StackSymbol), Vec<(Item, u32)>>::default();
    for at in input.scans.ids() {
        agendas.swap(0, 1);
        agendas[1].clear();
        halves.clear();
        for it in moves.at((None, None), input, at) {
            let item = Item { from: (at, it.from), missing: None, symbol: it.push[0], to: it.to };
            agendas[usize::from(it.word.is_some())].add(forest, item, [NONE; 2], label(&it));
        }
        while let Some((item, node)) = agendas[0].take() {
            forest.check()?;
            if let Some(missing) = item.missing {
                for &(from, under) in pushed.get(&(item.from, missing)).into_iter().flatten() {
                    agendas[0].add(forest, Item { from, missing: None, ..item }, [under, node], Label::Nothing);
                }
                // Only under a half with no words can more turn up.
                if item.from.0 == at {
                    halves.entry((item.from, missing)).or_default().push((item, node));
                }
                continue;
            }
            let end = ((at, item.to), item.symbol);
            pushed.entry(end).or_default().push((item.from, node));
            for &(half, above) in halves.get(&end).into_iter().flatten() {
                agendas[0].add(forest, Item { from: item.from, missing: None, ..half }, [node, above], Label::Nothing);
            }
            for it in moves.at((Some(item.to), Some(item.symbol)), input, at) {
                let missing = (it.pop.len() == 2).then(|| it.pop[0]);
                if missing.is_none_or(|missing| item.from.0 == at || pushed.contains_key(&(item.from, missing))) {
                    let next = Item { from: item.from, missing, symbol: it.push[0], to: it.to };
                    agendas[usize::from(it.word.is_some())].add(forest, next, [node, NONE], label(&it));
                }
            }
        }
    }
    let (first, last) = (moves.pda.initial(), moves.pda.accepting());
    Ok(agendas[0].node(Item { from: (0, first.state), missing: None, symbol: last.stack[0], to: last.state }))
}
