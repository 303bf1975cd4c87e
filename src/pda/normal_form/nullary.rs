//! Nullary removal (§1.6.2, algorithm 18).
//!
//! An empty computation just before a transition is folded into it. One that lies *under* a symbol happened
//! before that symbol's words. So the first transition of a computation may start in an earlier state, and its
//! symbol then carries the debt, until the transitions that would have popped the empty symbols have paid it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Word;
use crate::pda::computations::Triple;
use crate::pda::to_grammar::Triples;
use crate::pda::{Pda, StackSymbol, State};
use crate::semiring::Semiring;
use crate::support::{Rows, graph};
use crate::{Limit, Limits, Result};

/// A transition after partitioning. All that it pops has read words.
struct Solid<W> {
    from: State,
    pop: Vec<StackSymbol>,
    word: Option<Word>,
    to: State,
    push: StackSymbol,
    weight: W,
    /// An empty symbol under the one that it pops.
    under: Option<StackSymbol>,
}

/// A symbol whose computation really starts in the first state, and is so far accounted for from the second.
type Debt = (StackSymbol, State, State);

/// By a symbol and the state after it: where its empty computations start, and their total.
type Empties<W> = FxHashMap<(StackSymbol, State), Vec<(State, W)>>;

/// The automaton must be bottom-up and binary.
pub(super) fn remove<W: Semiring>(pda: &Pda<W>, limits: &Limits) -> Result<Pda<W>> {
    let Triples { grammar, triples, .. } = Triples::new(pda, false, limits)?;
    let (weights, mut empties) = (grammar.null_weights(limits)?, Empties::default());
    for (triple, weight) in triples.iter().zip(&weights).filter(|(_, weight)| !weight.is_zero()) {
        empties.entry((triple.symbol, triple.to)).or_default().push((triple.from, weight.clone()));
    }
    let mut out = with_debts(pda, &partition(pda, &empties, limits)?, (&empties, &triples), limits)?;
    if !weights[0].is_zero() {
        let whole = out.fresh_symbol(format!("{}^0", pda.symbol_name(pda.last.stack[0])));
        out.add_transition((pda.initial.state, &[]), None, (pda.last.state, &[whole]), weights[0].clone());
        out.add_helper((pda.last.state, &pda.last.stack), (pda.last.state, &[whole]));
        out.set_accepting(pda.last.state, &[whole]);
    }
    Ok(out)
}

/// The forms of each transition, as more and more of the symbols on top are empty: (1.100).
fn partition<W: Semiring>(pda: &Pda<W>, empties: &Empties<W>, limits: &Limits) -> Result<Vec<Solid<W>>> {
    let mut solids = Vec::new();
    for it in pda.live() {
        let solid = |from, pop: &[_], weight, under| Solid {
            from,
            pop: pop.to_vec(),
            word: it.word,
            to: it.to,
            push: it.push[0],
            weight,
            under,
        };
        if let [under, top] = *it.pop {
            solids.push(solid(it.from, &[top], it.weight.clone(), Some(under)));
        }
        let mut todo = vec![(it.from, it.pop, it.weight.clone())];
        while let Some((from, pop, weight)) = todo.pop() {
            if let Some((&top, rest)) = pop.split_last() {
                let starts = empties.get(&(top, from)).into_iter().flatten();
                todo.extend(starts.map(|(start, empty)| (*start, rest, empty.times(&weight))));
            }
            solids.extend((it.word.is_some() || !pop.is_empty()).then(|| solid(from, pop, weight, None)));
            Limit::Rules.check(solids.len(), limits.max_rules)?;
        }
    }
    Ok(solids)
}

/// (1.101) to (1.103), for the debts that can arise. The book omits that a debt stays with the deepest symbol.
fn with_debts<W: Semiring>(
    pda: &Pda<W>,
    solids: &[Solid<W>],
    (empties, useful): (&Empties<W>, &[Triple]),
    limits: &Limits,
) -> Result<Pda<W>> {
    let useful = useful.iter().copied().collect();
    let mut ledger = Ledger { useful, out: pda.without_transitions(), debtors: FxHashMap::default(), todo: Vec::new() };
    let unders: FxHashSet<_> = solids.iter().filter_map(|it| it.under).collect();
    let hidden = empties.iter().filter(|((symbol, _), _)| unders.contains(symbol));
    let earlier = hidden.flat_map(|((_, to), starts)| starts.iter().map(|(from, _)| (to.0, from.0)));
    let earlier = Rows::group(pda.states.len(), earlier);
    if earlier.items().is_empty() {
        for it in solids.iter().filter(|it| it.under.is_none()) {
            ledger.out.add_transition((it.from, &it.pop), it.word, (it.to, &[it.push]), it.weight.clone());
        }
        return Ok(ledger.out);
    }

    let mut starts = FxHashMap::default();
    for it in solids.iter().filter(|it| it.pop.is_empty()) {
        for &start in starts.entry(it.from).or_insert_with(|| ancestors(&earlier, it.from)).iter() {
            ledger.add(it, (start, &[]), (it.push, start, it.from), it.weight.clone());
        }
        Limit::Rules.check(ledger.out.transitions().len(), limits.max_rules)?;
    }
    let by_deepest = Rows::group(pda.symbols.len(), solids.iter().filter_map(|it| Some((it.pop.first()?.0, it))));
    while let Some(((symbol, start, paid), debtor)) = ledger.todo.pop() {
        for it in &by_deepest[symbol.0] {
            let pop = Vec::from_iter([debtor].into_iter().chain(it.pop.get(1).copied()));
            let nothing = [(paid, W::one())];
            let payments =
                it.under.map_or(&nothing[..], |under| empties.get(&(under, paid)).map_or(&[], Vec::as_slice));
            for (paid, empty) in payments {
                ledger.add(it, (it.from, &pop), (it.push, start, *paid), empty.times(&it.weight));
            }
        }
        Limit::Rules.check(ledger.out.transitions().len(), limits.max_rules)?;
    }
    Ok(ledger.out)
}

/// The states from which empty computations lead to this one, and the state itself.
fn ancestors(earlier: &Rows<u32>, state: State) -> Vec<State> {
    (0..)
        .zip(graph::reachable(earlier, [state.0]))
        .filter(|(_, is_reached)| *is_reached)
        .map(|(id, _)| State(id))
        .collect()
}

/// The new automaton. An old symbol in it is free of debt, and can only lie on another or end the run.
struct Ledger<W> {
    out: Pda<W>,
    /// The computations of the old one that are in some run.
    useful: FxHashSet<Triple>,
    /// The symbol of each debt, and the states in which it is pushed.
    debtors: FxHashMap<Debt, (StackSymbol, FxHashSet<State>)>,
    todo: Vec<(Debt, StackSymbol)>,
}

impl<W: Semiring> Ledger<W> {
    fn add(&mut self, solid: &Solid<W>, from: (State, &[StackSymbol]), debt: Debt, weight: W) {
        let ((symbol, start, paid), out) = (debt, &mut self.out);
        if !self.useful.contains(&Triple { from: paid, symbol, to: solid.to }) {
            return;
        }
        let (debtor, states) = self.debtors.entry(debt).or_insert_with(|| {
            let name = format!("{}/{}/{}", out.symbol_name(symbol), out.state_name(start), out.state_name(paid));
            self.todo.push((debt, out.fresh_symbol(name)));
            (self.todo[self.todo.len() - 1].1, FxHashSet::default())
        });
        out.add_transition(from, solid.word, (solid.to, &[*debtor]), weight);
        if start == paid && states.insert(solid.to) {
            out.add_helper((solid.to, &[*debtor]), (solid.to, &[symbol]));
        }
    }
}
