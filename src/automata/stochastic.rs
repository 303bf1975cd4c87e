//! Spreading costs so that the probabilities that leave each state add up to one.
//!
//! This is [weight pushing](super::push) in the log semiring: a state's potential is the cost of all paths from it
//! together. It is the last step before an explicit machine is written, and changes the cost of no path.

use super::push::{add_cost, shift_costs};
use super::{Acceptor, EPSILON};
use crate::support::Rows;
use crate::support::graph::Components;

/// A cycle is given up after this many rounds, or after this many steps along arcs.
const MOST_ROUNDS: usize = 5000;
const MOST_STEPS: usize = 50_000_000;

const CONVERGED: f64 = 1e-13;

/// Keeps the cost of every path of a trim acceptor. Decoders prune best when no arc looks better or
/// worse than its future is. Does nothing if all paths together weigh more than one, or too nearly
/// infinity to tell. Each arc counts once for each of the words that its label stands for.
pub(crate) fn make_stochastic(acceptor: &mut Acceptor, words_of: impl Fn(u32) -> usize) {
    if !acceptor.is_weighted() {
        return;
    }
    let Some(futures) = backward_weights(acceptor, words_of).filter(|futures| futures[0] <= 1.0 + 1e-9) else { return };
    let potential: Vec<f64> = futures.iter().map(|future| -future.ln()).collect();
    if potential.iter().all(|cost| cost.is_finite()) {
        shift_costs(acceptor, &potential);
        add_cost(acceptor, potential[0]);
    }
}

/// For each state, the weight of all paths from it, by Gauss and Seidel's iteration.
fn backward_weights(acceptor: &Acceptor, words_of: impl Fn(u32) -> usize) -> Option<Vec<f64>> {
    let copies = |label| if label == EPSILON { 1.0 } else { words_of(label) as f64 };
    let weights: Rows<(u32, f64)> = acceptor
        .arcs
        .iter()
        .map(|arcs| arcs.iter().map(|arc| (arc.next, copies(arc.label) * (-arc.cost).exp())))
        .collect();
    let (mut futures, mut steps) = (vec![0.0; acceptor.states()], 0);
    for members in Components::new(&acceptor.graph()).members.iter() {
        for round in 0.. {
            let mut settled = true;
            for &state in members {
                let (mut onward, mut loops) = ((-acceptor.finals[state as usize]).exp(), 0.0);
                for &(next, weight) in &weights[state] {
                    if next == state { loops += weight } else { onward += weight * futures[next as usize] }
                }
                let future = Some(onward / (1.0 - loops)).filter(|future| loops < 1.0 && future.is_finite())?;
                settled &= future - std::mem::replace(&mut futures[state as usize], future) <= CONVERGED * future;
                steps += if round > 0 { weights[state].len() } else { 0 };
            }
            if settled || members.len() == 1 {
                break;
            }
            (round < MOST_ROUNDS && steps < MOST_STEPS).then_some(())?;
        }
    }
    Some(futures)
}
