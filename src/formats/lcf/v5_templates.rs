//! Sentence templates, which a file of format version 5 can hold in place of a machine.

use crate::support::Rows;
use crate::templates::{Definition, Templates};

/// The definition, each state's number of arcs, and the arcs. Most lead to a state just below, so each has its distance.
type Stored<D> = (D, Vec<u32>, Vec<(u32, u32)>);

pub(super) fn to_bytes(templates: &Templates, bytes: Vec<u8>) -> Vec<u8> {
    let counts = templates.states.iter().map(|arcs| arcs.len() as u32).collect();
    let arcs = templates.states.pairs().map(|(state, &(label, next))| (label, state - next)).collect();
    let stored: Stored<&Definition> = (&templates.definition, counts, arcs);
    postcard::to_extend(&stored, bytes).expect("every list knows its length")
}

pub(super) fn from_bytes(bytes: &[u8]) -> Option<Templates> {
    let ((definition, counts, arcs), []): (Stored<Definition>, _) = postcard::take_from_bytes(bytes).ok()? else {
        return None;
    };
    let (mut states, mut rest) = (Rows::default(), &arcs[..]);
    for (state, count) in (0u32..).zip(counts) {
        states.push(rest.split_off(..count as usize)?.iter().map(|&(label, back)| (label, state.wrapping_sub(back))));
    }
    Templates::checked(definition, states).filter(|_| rest.is_empty())
}
