//! The CKY-style parser (§5.2, figure 20).
//!
//! A branch is joined one child at a time, so it need not be binary. Each cell is closed under the steps that add no
//! word, also at width one, which the figure's loop skips.

use rustc_hash::FxHashMap;

use super::steps::{State, Steps, Waiting, Walker};
use crate::Result;
use crate::grammar::Symbol;
use crate::parse::agenda::Agenda;
use crate::parse::forest::{ForestBuilder, NONE};
use crate::parse::input::Input;
use crate::semiring::Semiring;

/// What covers one span.
#[derive(Default)]
struct Cell {
    done: FxHashMap<Symbol, u32>,
    /// The beginnings of rules, by the symbol that they need next.
    waiting: FxHashMap<Symbol, Vec<Waiting>>,
}

pub(super) fn run<W: Semiring>(steps: &Steps<W>, input: &Input, forest: &mut ForestBuilder) -> Result<Option<u32>> {
    let (mut walker, mut agenda) = (Walker::new(steps, forest), Agenda::<State>::default());
    // For each start, its cells by their width less one.
    let mut chart = Vec::from_iter((0..input.len()).map(|_| Vec::<Cell>::new()));
    for (width, from) in (1..=input.len()).flat_map(|width| (0..=input.len() - width).map(move |from| (width, from))) {
        let mut cell = Cell::default();
        let advance = |agenda: &mut Agenda<_>, walker: &mut Walker<'_, W>, waiting, node| {
            let (state, children, label) = walker.advance(waiting, node);
            agenda.add(walker.forest, state, children, label);
        };
        agenda.clear();
        for (left, split) in chart[from].iter().zip(from + 1..) {
            let right = &chart[split][from + width - split - 1];
            for (symbol, &node) in right.done.iter().filter(|_| !left.waiting.is_empty()) {
                left.waiting
                    .get(symbol)
                    .into_iter()
                    .flatten()
                    .for_each(|&it| advance(&mut agenda, &mut walker, it, node));
            }
            walker.forest.check()?;
        }
        let mut words = input.scans[from as u32].iter().filter(|_| width == 1);
        loop {
            let (symbol, node) = match words.next().map_or_else(|| Err(agenda.take()), Ok) {
                Ok(scan) => (Symbol::from(scan.word), NONE),
                Err(Some((State::Done(goal), node))) => (goal.into(), node),
                Err(Some((State::Within(dot), node))) => {
                    let end =
                        walker.look_ahead((dot, node), |symbol, it| cell.waiting.entry(symbol).or_default().push(it));
                    end.into_iter()
                        .for_each(|(state, children, label)| agenda.add(walker.forest, state, children, label));
                    continue;
                }
                Err(None) => break,
            };
            cell.done.insert(symbol, node);
            for &dot in &steps.openings[steps.grammar.symbol_number(symbol)] {
                let opening = walker.open(dot);
                advance(&mut agenda, &mut walker, opening, node);
            }
            walker.forest.check()?;
        }
        chart[from].push(cell);
    }
    let whole = chart.first().and_then(|cells| cells.last());
    Ok(whole.and_then(|cell| cell.done.get(&steps.grammar.start().into()).copied()))
}
