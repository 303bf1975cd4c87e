//! To and from rustfst.

use rustfst::fst_properties::FstProperties;
use rustfst::prelude::{CoreFst, ExpandedFst, Fst, MutableFst, Semiring, TropicalWeight, VectorFst};
use rustfst::{EPS_SYMBOL, SymbolTable, Tr, Trs};

use super::{Acceptor, Arc, EPSILON, NEVER};
use crate::support::{Names, Rows};
use crate::{Error, Result};

/// An OpenFst vector FST with standard arcs.
pub type StdFst = VectorFst<TropicalWeight>;

/// Writes each arc once for each word of its label. Word `n` of `words` gets the id `n + 1`.
pub(crate) fn to_rustfst(acceptor: &Acceptor, words_of: &Rows<u32>, words: &Names) -> Result<StdFst> {
    if words.find(EPS_SYMBOL).is_some() {
        return Err(Error::Unsupported(format!("the word '{EPS_SYMBOL}' would mean \"no word\" in an FST; rename it")));
    }
    let mut fst = StdFst::new();
    fst.add_states(acceptor.states());
    let mut arcs = Vec::new();
    let mut deterministic = true;
    for state in acceptor.arcs.ids() {
        for arc in &acceptor.arcs[state] {
            let with_label = |label| Tr::new(label, label, arc.cost as f32, arc.next);
            match arc.label {
                EPSILON => arcs.push(with_label(0)),
                label => arcs.extend(words_of[label].iter().map(|word| with_label(word + 1))),
            }
        }
        arcs.sort_by_key(|arc| arc.ilabel);
        deterministic &= arcs.is_sorted_by(|a, b| a.ilabel < b.ilabel);
        for arc in arcs.drain(..) {
            fst.add_tr(state, arc).expect("the state was added");
        }
        if acceptor.is_final(state) {
            fst.set_final(state, acceptor.finals[state as usize] as f32).expect("the state was added");
        }
    }
    if acceptor.states() > 0 {
        fst.set_start(0).expect("the state was added");
    }
    fst.set_properties(properties(acceptor, deterministic));
    let mut symbols = SymbolTable::new();
    symbols.add_symbols(words.iter());
    let symbols = std::sync::Arc::new(symbols);
    fst.set_input_symbols(symbols.clone());
    fst.set_output_symbols(symbols);
    Ok(fst)
}

/// rustfst takes a cost below 1/1024 for none at all, and OpenFst then rejects the properties that
/// it stores. So only what is known for certain is claimed.
fn properties(acceptor: &Acceptor, deterministic: bool) -> FstProperties {
    type P = FstProperties;
    let either = |holds, yes, no| if holds { yes } else { no };
    P::ACCEPTOR
        | P::I_LABEL_SORTED
        | P::O_LABEL_SORTED
        | either(acceptor.costs().any(|cost| cost as f32 != 0.0), P::WEIGHTED, P::UNWEIGHTED)
        | either(
            deterministic,
            P::I_DETERMINISTIC | P::O_DETERMINISTIC,
            P::NOT_I_DETERMINISTIC | P::NOT_O_DETERMINISTIC,
        )
        | either(
            acceptor.has_epsilons(),
            P::EPSILONS | P::I_EPSILONS | P::O_EPSILONS,
            P::NO_EPSILONS | P::NO_I_EPSILONS | P::NO_O_EPSILONS,
        )
}

/// The input side as a trim acceptor, with the words that its labels number.
pub(crate) fn from_rustfst(fst: &StdFst) -> Result<(Acceptor, Names)> {
    let bad = |cause: String| Error::BadFile(format!("the FST {cause}"));
    let symbols = fst.input_symbols().ok_or_else(|| {
        bad("has no input symbols, so its labels are not words; `fstsymbols --isymbols=words.txt` adds them".into())
    })?;
    let (mut acceptor, mut words) = (Acceptor::default(), Names::default());
    let Some(start) = fst.start() else { return Ok((acceptor, words)) };
    // Swaps the start with state 0.
    let swapped =
        |state: u32| [(start, 0), (0, start)].iter().find(|swap| swap.0 == state).map_or(state, |swap| swap.1);
    let existing = |state: u32| match (state as usize) < fst.num_states() {
        true => Ok(swapped(state)),
        false => Err(bad(format!("names state {state}, but has only {}", fst.num_states()))),
    };
    let cost = |weight: &TropicalWeight| match f64::from(*weight.value()) {
        cost if cost > f64::NEG_INFINITY => Ok(cost),
        cost => Err(bad(format!("has the cost {cost}"))),
    };
    existing(start)?;
    let mut label_of = vec![None; symbols.len()];
    for state in (0..fst.num_states() as u32).map(swapped) {
        let mut arcs = Vec::new();
        for arc in fst.get_trs(state).expect("the state exists").trs() {
            let label = match (arc.ilabel, symbols.get_symbol(arc.ilabel)) {
                (0, _) => EPSILON,
                (id, Some(word)) => *label_of[id as usize].get_or_insert_with(|| words.insert(word).0),
                (id, None) => return Err(bad(format!("has the label {id}, which its symbols lack"))),
            };
            arcs.push(Arc { label, next: existing(arc.nextstate)?, cost: cost(&arc.weight)? });
        }
        acceptor.arcs.push(arcs.into_iter().filter(|arc| arc.cost != NEVER));
        acceptor.finals.push(fst.final_weight(state).expect("the state exists").as_ref().map_or(Ok(NEVER), cost)?);
    }
    Ok((acceptor.trim(), words))
}
