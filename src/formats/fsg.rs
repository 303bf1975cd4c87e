//! PocketSphinx's finite-state grammars.

use std::io::{BufWriter, Write};

use super::att::check_field;
use super::weight;
use crate::approx::StdFst;
use crate::automata::{Arc, EPSILON, bridge, lift_costs};
use crate::{Error, Result};

/// The cost of 1e-30. A smaller probability is split over several arcs, since it must fit an `f32`.
const MOST_COST: f64 = 69.0;

/// The states that splitting may add, beyond one for each arc.
const SPARE_STATES: usize = 100_000;

/// Writes the input side of an FST that has input symbols.
///
/// The format has one final state and no final weight, so null arcs lead to that state. It has no
/// probability above one either: if a sentence weighs more, all are scaled down alike.
///
/// ```
/// use lcfst::approx::{Options, compile_fst};
///
/// let grammar = lcfst::formats::nltk::parse("S -> 'yes' [0.75] | 'no' [0.25]")?;
/// let mut text = Vec::new();
/// lcfst::formats::fsg::write(&compile_fst(&grammar, &Options::default())?.fst, &mut text)?;
/// assert!(text.ends_with(b"TRANSITION 0 1 0.75 yes\nTRANSITION 0 1 0.25 no\nFSG_END\n"));
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn write(fst: &StdFst, out: impl Write) -> Result<()> {
    let (mut acceptor, words) = bridge::from_rustfst(fst)?;
    words.iter().try_for_each(check_field)?;
    lift_costs(&mut acceptor)
        .ok_or_else(|| Error::Unsupported("a loop weighs more than one, which no probability can".into()))?;
    let finals: Vec<u32> = acceptor.arcs.ids().filter(|&state| acceptor.is_final(state)).collect();
    let mut arcs: Vec<(u32, Arc)> = acceptor.arcs.pairs().map(|(state, arc)| (state, *arc)).collect();
    let mut states = acceptor.states().max(1) as u32;
    // A null arc costs the decoder time, so a final state is used as it is if one can be.
    let is_plain_end = |state: &u32| {
        acceptor.finals[*state as usize] == 0.0 && (finals.len() == 1 || acceptor.arcs[*state].is_empty())
    };
    let end = finals.iter().copied().find(is_plain_end).unwrap_or(states);
    states = states.max(end + 1);
    let endings = finals.iter().filter(|&&state| state != end);
    arcs.extend(
        endings.map(|&state| (state, Arc { label: EPSILON, next: end, cost: acceptor.finals[state as usize] })),
    );
    if arcs.iter().map(|(_, arc)| (arc.cost / MOST_COST).floor()).sum::<f64>() > (arcs.len() + SPARE_STATES) as f64 {
        return Err(Error::Unsupported("its costs are too high to be written as probabilities".into()));
    }
    let mut done = 0;
    while let Some((_, arc)) = arcs.get_mut(done) {
        if arc.cost > MOST_COST {
            let rest = Arc { label: EPSILON, next: arc.next, cost: arc.cost - MOST_COST };
            (arc.next, arc.cost) = (states, MOST_COST);
            arcs.push((states, rest));
            states += 1;
        }
        done += 1;
    }

    let mut out = BufWriter::new(out);
    writeln!(out, "FSG_BEGIN grammar\nNUM_STATES {states}\nSTART_STATE 0\nFINAL_STATE {end}")?;
    for (state, Arc { label, next, cost }) in arcs {
        // Costs have the precision of an `f32`, which leaves six good digits.
        let probability = weight::rounded((-cost).exp().min(1.0), 6);
        let probability = if probability < 1e-4 { format!("{probability:e}") } else { probability.to_string() };
        let word = if label == EPSILON { "" } else { words.get(label) };
        writeln!(out, "TRANSITION {state} {next} {probability}{}{word}", if word.is_empty() { "" } else { " " })?;
    }
    writeln!(out, "FSG_END")?;
    Ok(out.flush()?)
}

/// Whether a loop weighs more than one, so that no scaling makes the weights probabilities.
pub(crate) fn has_gaining_loop(fst: &StdFst) -> bool {
    bridge::from_rustfst(fst).is_ok_and(|(mut acceptor, _)| lift_costs(&mut acceptor).is_none())
}
