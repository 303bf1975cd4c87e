//! Unary removal (§1.6.3, algorithm 19).

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::pda::{Pda, StackSymbol, State, Transition};
use crate::semiring::{Semiring, matrix_closure};
use crate::support::Rows;
use crate::support::graph::Components;
use crate::{Error, Limit, Limits, Result};

/// The automaton must be bottom-up and trim.
pub(super) fn remove<W: Semiring>(pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>> {
    let is_unary = |it: &Transition<'_, W>| it.word.is_none() && it.pop.len() == 1;
    let (mut numbers, mut tops) = (FxHashMap::default(), Vec::<(State, StackSymbol)>::new());
    let mut number = |top| {
        *numbers.entry(top).or_insert_with(|| {
            tops.push(top);
            tops.len() as u32 - 1
        })
    };
    let arc = |it: Transition<'_, W>| (number((it.from, it.pop[0])), (number((it.to, it.push[0])), it.id));
    let arcs = Vec::from_iter(pda.transitions().filter(is_unary).map(arc));
    let others =
        Vec::from_iter(pda.transitions().filter(|it| !is_unary(it)).map(|it| (number((it.to, it.push[0])), it)));
    let arcs = Rows::group(tops.len(), arcs.into_iter()).map(|&(to, id)| (to, pda.transition(id).weight));
    let closure = closure(&arcs, limits, |top| {
        let (state, symbol) = tops[top as usize];
        let (state, symbol) = (pda.state_name(state), pda.symbol_name(symbol));
        Error::Diverges(format!(
            "in state {state}, {symbol} replaces itself in ever more ways, whose weights do not shrink"
        ))
    })?;

    Limit::Rules.check(others.iter().map(|(top, _)| closure[*top as usize].len()).sum(), limits.max_rules)?;
    let mut out = pda.without_transitions();
    for (top, it) in others {
        for (&end, chains) in &closure[top as usize] {
            let (state, symbol) = tops[end as usize];
            out.add_transition((it.from, it.pop), it.word, (state, &[symbol]), it.weight.times(chains));
        }
    }
    Ok(out)
}

/// For each node, the total weight of its paths to each other. Lehmann's algorithm runs on each cycle alone.
fn closure<W: Semiring>(
    arcs: &Rows<(u32, &W)>,
    limits: &Limits,
    diverges: impl Fn(u32) -> Error,
) -> Result<Vec<BTreeMap<u32, W>>> {
    let components = Components::new(&arcs.map(|arc| arc.0));
    let (mut rows, mut place, mut work) = (vec![BTreeMap::<u32, W>::new(); arcs.len()], vec![0; arcs.len()], 0usize);
    let mut spend = |steps: usize| {
        work = work.saturating_add(steps);
        Limit::Rules.check(work, limits.max_rules)
    };
    for members in components.members.iter() {
        spend(members.len().saturating_pow(3))?;
        members.iter().enumerate().for_each(|(at, &member)| place[member as usize] = at);
        let mut matrix = vec![vec![W::zero(); members.len()]; members.len()];
        let mut exits: Vec<_> = members.iter().map(|&member| BTreeMap::from([(member, W::one())])).collect();
        for (at, &(to, weight)) in
            members.iter().enumerate().flat_map(|(at, &it)| arcs[it].iter().map(move |arc| (at, arc)))
        {
            if components.together(to, members[0]) {
                let sum = &mut matrix[at][place[to as usize]];
                *sum = sum.plus(weight);
            } else {
                spend(add(&mut exits[at], weight, &rows[to as usize]))?;
            }
        }
        for (&member, within) in members.iter().zip(matrix_closure(matrix).map_err(|_| diverges(members[0]))?) {
            for (weight, exit) in within.iter().zip(&exits) {
                spend(add(&mut rows[member as usize], weight, exit))?;
            }
        }
    }
    Ok(rows)
}

/// Adds a multiple of a row, and says how much work that was.
fn add<W: Semiring>(sum: &mut BTreeMap<u32, W>, factor: &W, row: &BTreeMap<u32, W>) -> usize {
    for (&column, weight) in row {
        let entry = sum.entry(column).or_insert_with(W::zero);
        *entry = entry.plus(&factor.times(weight));
    }
    row.len()
}
