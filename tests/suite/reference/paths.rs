//! The weights of an FST's paths.

use std::collections::BTreeMap;

use lcfst::approx::StdFst;
use lcfst::rustfst::Trs;
use lcfst::rustfst::prelude::{CoreFst, Fst, Semiring};

use super::Plus;

type Reached = BTreeMap<u32, f64>;

/// The weight of a sentence, which is zero if it has no path. ε-arcs must form no cycle.
pub fn weight(fst: &StdFst, sentence: &str, plus: Plus) -> f64 {
    let follow = |from: &Reached, label: u32| {
        let mut to = Reached::new();
        for (&state, weight) in from {
            for arc in fst.get_trs(state).unwrap().trs().iter().filter(|arc| arc.ilabel == label) {
                let sum = to.entry(arc.nextstate).or_default();
                *sum = plus(*sum, weight * (-f64::from(*arc.weight.value())).exp());
            }
        }
        to
    };
    let close = |mut fresh: Reached| {
        let mut all = Reached::new();
        while !fresh.is_empty() {
            fresh
                .iter()
                .for_each(|(&state, &weight)| _ = all.insert(state, plus(*all.get(&state).unwrap_or(&0.0), weight)));
            fresh = follow(&fresh, 0);
        }
        all
    };
    let mut reached = close(fst.start().map(|start| (start, 1.0)).into_iter().collect());
    for word in sentence.split_whitespace() {
        let Some(label) = fst.input_symbols().unwrap().get_label(word) else { return 0.0 };
        reached = close(follow(&reached, label));
    }
    let ending = |state| fst.final_weight(state).unwrap().map_or(0.0, |cost| (-f64::from(*cost.value())).exp());
    reached.into_iter().fold(0.0, |sum, (state, weight)| plus(sum, weight * ending(state)))
}
