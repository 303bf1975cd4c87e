//! Binarization (§1.6.1, algorithm 17).

use rustc_hash::FxHashMap;

use crate::pda::Pda;
use crate::semiring::Semiring;

/// A long pop drops its symbols from the top down, through states that remember them. Transitions share those
/// states, so the word and the weight come last. The runs stay one to one.
pub(super) fn binarize<W: Semiring>(pda: &Pda<W>) -> Pda<W> {
    let (mut out, mut states) = (pda.without_transitions(), FxHashMap::default());
    for transition in pda.transitions() {
        let from = transition.pop.windows(2).skip(1).rev().fold(transition.from, |state, pair| {
            *states.entry((state, pair)).or_insert_with(|| {
                let next = out.fresh_state(transition.from);
                out.add_helper((state, pair), (next, &pair[..1]));
                next
            })
        });
        out.replace(
            transition,
            (from, &transition.pop[..transition.pop.len().min(2)]),
            (transition.to, transition.push),
        );
    }
    out
}
