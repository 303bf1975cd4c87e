//! To and from rustfst.
//!
//! Every FST that the crate makes goes through [`build`], which sorts its arcs and sets its properties. An FST that
//! comes in may be from anywhere, so its states, labels and costs are checked as it becomes an [`Acceptor`]. In an FST
//! the label 0 is ε, so word `n` has the label `n + 1`.

use rustfst::fst_properties::FstProperties;
use rustfst::prelude::{CoreFst, ExpandedFst, Fst, MutableFst, Semiring, TropicalWeight, VectorFst};
use rustfst::{EPS_SYMBOL, SymbolTable, Tr, TrsVec};

use super::{Acceptor, Arc, EPSILON, NEVER};
use crate::support::{Names, Rows, checkpoint};
use crate::{Error, Result, Size};

/// An OpenFst vector FST with standard arcs.
pub type StdFst = VectorFst<TropicalWeight>;

/// The symbol for an output with no text, which OpenFst would take for a missing one.
pub(crate) const EMPTY_OUTPUT: &str = "<empty>";

pub(crate) type StdArc = Tr<TropicalWeight>;

/// The arcs of a state that exists, and its final cost.
pub(crate) fn state(fst: &StdFst, state: u32) -> (TrsVec<TropicalWeight>, Option<f32>) {
    let ending = fst.final_weight(state).expect("the state exists").map(|weight| *weight.value());
    (fst.get_trs(state).expect("the state exists"), ending)
}

pub(crate) fn cost(arc: &StdArc) -> f32 {
    *arc.weight.value()
}

impl Size {
    /// The size of an FST.
    pub fn of(fst: &StdFst) -> Self {
        let arcs: usize = (0..fst.num_states() as u32).map(|id| state(fst, id).0.len()).sum();
        Self { states: fst.num_states() as f64, arcs: arcs as f64 }
    }
}

/// Whether it has output symbols, and they do more than repeat the input.
pub(crate) fn is_transducer(fst: &StdFst) -> bool {
    let Some(outputs) = fst.output_symbols() else { return false };
    let echoes = |id| state(fst, id).0.iter().all(|arc| arc.ilabel == arc.olabel);
    let same_symbols = fst.input_symbols().is_some_and(|inputs| inputs.symbols().eq(outputs.symbols()));
    !(same_symbols && (0..fst.num_states() as u32).all(echoes))
}

/// Whether no state of an FST from [`build`] has two arcs with one input label.
pub(crate) fn is_deterministic(fst: &StdFst) -> bool {
    fst.properties().contains(FstProperties::I_DETERMINISTIC)
}

/// The input labels that are on an arc, with their words.
pub(crate) fn input_words(fst: &StdFst) -> Result<Vec<(u32, &str)>> {
    let symbols = input_symbols(fst)?;
    let mut used = vec![false; symbols.len()];
    for id in 0..fst.num_states() as u32 {
        for arc in state(fst, id).0.iter().filter(|arc| arc.ilabel != 0) {
            symbol(symbols, arc.ilabel)?;
            used[arc.ilabel as usize] = true;
        }
    }
    Ok(symbols.iter().filter(|&(label, _)| used[label as usize]).collect())
}

/// The FST with these arcs and final costs, sorted on input.
///
/// rustfst takes a cost below 1/1024 for none at all, and OpenFst then rejects the properties that
/// it stores. So they are found here.
pub(crate) fn build(start: Option<u32>, states: impl Iterator<Item = (Vec<StdArc>, Option<f32>)>) -> StdFst {
    type P = FstProperties;
    let mut fst = StdFst::new();
    let [mut transducer, mut weighted, mut ambiguous, mut epsilons] = [false; 4];
    for (mut arcs, ending) in states {
        checkpoint();
        let state = fst.add_state();
        arcs.sort_by_key(|arc| arc.ilabel);
        transducer |= arcs.iter().any(|arc| arc.ilabel != arc.olabel);
        weighted |= arcs.iter().map(cost).chain(ending).any(|cost| cost != 0.0);
        ambiguous |= !arcs.is_sorted_by(|a, b| a.ilabel < b.ilabel);
        epsilons |= arcs.first().is_some_and(|arc| arc.ilabel == 0);
        arcs.into_iter().for_each(|arc| fst.add_tr(state, arc).expect("the state was added"));
        ending.into_iter().for_each(|cost| fst.set_final(state, cost).expect("the state was added"));
    }
    start.into_iter().for_each(|start| fst.set_start(start).expect("the start is a state"));
    let either = |holds, yes, no| if holds { yes } else { no };
    let input_side = P::I_LABEL_SORTED
        | either(weighted, P::WEIGHTED, P::UNWEIGHTED)
        | either(ambiguous, P::NOT_I_DETERMINISTIC, P::I_DETERMINISTIC)
        | either(epsilons, P::I_EPSILONS, P::NO_I_EPSILONS);
    let acceptor = P::ACCEPTOR
        | P::O_LABEL_SORTED
        | either(ambiguous, P::NOT_O_DETERMINISTIC, P::O_DETERMINISTIC)
        | either(epsilons, P::EPSILONS | P::O_EPSILONS, P::NO_EPSILONS | P::NO_O_EPSILONS);
    fst.set_properties(input_side | either(transducer, P::NOT_ACCEPTOR, acceptor));
    fst
}

/// Fails if a word is spelt like OpenFst's ε.
pub(crate) fn check_words(words: &Names) -> Result<()> {
    if words.find(EPS_SYMBOL).is_some() {
        return Err(Error::Unsupported(format!("the word '{EPS_SYMBOL}' would mean \"no word\" in an FST; rename it")));
    }
    Ok(())
}

/// Writes each arc once for each word of its label. Word `n` of `words` gets the id `n + 1`.
pub(crate) fn to_rustfst(acceptor: &Acceptor, words_of: &Rows<u32>, words: &Names) -> Result<StdFst> {
    check_words(words)?;
    // It would become infinite, which means that there is no path.
    if let Some(cost) = acceptor.costs().find(|&cost| cost != NEVER && !(cost as f32).is_finite()) {
        return Err(Error::Unsupported(format!("the cost {cost:e} does not fit an FST, whose costs have 32 bits")));
    }
    let states = acceptor.arcs.ids().map(|state| {
        let mut arcs = Vec::new();
        for arc in &acceptor.arcs[state] {
            let with_label = |label| Tr::new(label, label, arc.cost as f32, arc.next);
            match arc.label {
                EPSILON => arcs.push(with_label(0)),
                label => arcs.extend(words_of[label].iter().map(|word| with_label(word + 1))),
            }
        }
        (arcs, acceptor.is_final(state).then(|| acceptor.finals[state as usize] as f32))
    });
    let mut fst = build((acceptor.states() > 0).then_some(0), states);
    let mut symbols = SymbolTable::new();
    symbols.add_symbols(words.iter());
    let symbols = std::sync::Arc::new(symbols);
    fst.set_input_symbols(symbols.clone());
    fst.set_output_symbols(symbols);
    Ok(fst)
}

/// The input side as a trim acceptor, with the words that its labels number.
pub(crate) fn from_rustfst(fst: &StdFst) -> Result<(Acceptor, Names)> {
    let symbols = input_symbols(fst)?;
    let mut words = Names::default();
    let mut label_of = vec![None; symbols.len()];
    let acceptor = convert(fst, |arc| {
        let label = |word| *label_of[arc.ilabel as usize].get_or_insert_with(|| words.insert(word).0);
        Ok([symbol(symbols, arc.ilabel)?.map_or(EPSILON, label), EPSILON])
    })?;
    Ok((acceptor, words))
}

/// A transducer as a trim acceptor that reads each arc's input and then its output, with the texts
/// of the outputs. They are numbered after `words`, which has the inputs of all useful arcs.
pub(crate) fn both_sides(fst: &StdFst, words: &Names) -> Result<Option<(Acceptor, Names)>> {
    let Some(outputs) = fst.output_symbols().filter(|_| is_transducer(fst)) else { return Ok(None) };
    let inputs = input_symbols(fst)?;
    let mut texts = Names::default();
    let acceptor = convert(fst, |arc| {
        let input = symbol(inputs, arc.ilabel)?.and_then(|word| words.find(word));
        let text = symbol(outputs, arc.olabel)?.map(|text| if text == EMPTY_OUTPUT { "" } else { text });
        let output = text.map(|text| words.len() as u32 + texts.insert(text).0);
        Ok([input, output].map(|label| label.unwrap_or(EPSILON)))
    })?;
    Ok(Some((acceptor, texts)))
}

fn input_symbols(fst: &StdFst) -> Result<&SymbolTable> {
    let missing = || bad("has no input symbols, so its labels are not words".into());
    Ok(fst.input_symbols().ok_or_else(missing)?)
}

fn bad(cause: String) -> Error {
    Error::BadFile(format!("the FST {cause}"))
}

/// `None` for ε.
fn symbol(symbols: &SymbolTable, label: u32) -> Result<Option<&str>> {
    match (label, symbols.get_symbol(label)) {
        (0, _) => Ok(None),
        (_, None) => Err(bad(format!("has the label {label}, which its symbols lack"))),
        (_, text) => Ok(text),
    }
}

/// A trim acceptor that reads two labels for each arc, of which either may be ε.
fn convert(fst: &StdFst, mut labels: impl FnMut(&StdArc) -> Result<[u32; 2]>) -> Result<Acceptor> {
    let mut acceptor = Acceptor::default();
    let Some(start) = fst.start() else { return Ok(acceptor) };
    // Swaps the start with state 0.
    let swapped =
        |state: u32| [(start, 0), (0, start)].iter().find(|swap| swap.0 == state).map_or(state, |swap| swap.1);
    let existing = |state: u32| match (state as usize) < fst.num_states() {
        true => Ok(swapped(state)),
        false => Err(bad(format!("names state {state}, but has only {}", fst.num_states()))),
    };
    let checked = |cost: f32| match f64::from(cost) {
        cost if cost > f64::NEG_INFINITY => Ok(cost),
        cost => Err(bad(format!("has the cost {cost}"))),
    };
    existing(start)?;
    let mut second_halves = Vec::new();
    for id in (0..fst.num_states() as u32).map(swapped) {
        let (mut arcs, (given, ending)) = (Vec::new(), state(fst, id));
        for arc in given.iter() {
            let (mut next, cost) = (existing(arc.nextstate)?, checked(cost(arc))?);
            let label = match labels(arc)? {
                [label, EPSILON] | [EPSILON, label] => label,
                [first, label] => {
                    second_halves.push(Arc { label, next, cost: 0.0 });
                    next = (fst.num_states() + second_halves.len() - 1) as u32;
                    first
                }
            };
            arcs.push(Arc { label, next, cost });
        }
        acceptor.arcs.push(arcs.into_iter().filter(|arc| arc.cost != NEVER));
        acceptor.finals.push(ending.map_or(Ok(NEVER), checked)?);
    }
    for arc in second_halves {
        acceptor.arcs.push([arc]);
        acceptor.finals.push(NEVER);
    }
    Ok(acceptor.trim())
}
