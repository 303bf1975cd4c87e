//! Which hypotheses go on to the next frame.

use super::hypotheses::Hypothesis;

/// How much wider the beam can get from one frame to the next.
const WIDENING: f64 = 2.0;

/// While fewer places than this have paths, the beam grows, up to twice its size. So few cost little, and in a small
/// grammar the right path can fall far behind.
const FEW_PLACES: usize = 100;

/// Which paths are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pruning {
    /// How much more than the best a path may cost.
    pub beam: f64,
    /// How many places may have paths.
    pub max_active: usize,
    /// How many sentences are wanted.
    pub sentences: usize,
}

/// What is left after some frames.
#[derive(Clone, Default)]
pub(super) struct Survivors {
    /// The best comes first, since it gives the next frame a tight threshold at once.
    pub hypotheses: Vec<Hypothesis>,
    /// The beam for the next frame. Narrowing it spares making the paths that there would be no room for.
    pub beam: f64,
}

impl Pruning {
    pub(super) fn widest_beam(&self) -> f64 {
        2.0 * self.beam
    }

    /// Replaces the survivors by those hypotheses that are within a threshold and the number of places.
    pub(super) fn prune(
        &self,
        offered: &[Hypothesis],
        mut threshold: f64,
        survivors: &mut Survivors,
        estimates: &mut Vec<f64>,
    ) {
        estimates.clear();
        estimates.extend(offered.iter().filter(|it| it.is_best && it.estimate <= threshold).map(|it| it.estimate));
        let (places, kept) = (estimates.len(), &mut survivors.hypotheses);
        kept.clear();
        if places <= self.max_active {
            kept.extend(offered.iter().filter(|it| it.estimate <= threshold));
        } else {
            let (better, &mut last, _) = estimates.select_nth_unstable_by(self.max_active - 1, f64::total_cmp);
            // Where frames tell the tokens apart by nothing, all paths are tied.
            let mut ties = 0..1 + better.iter().filter(|&&it| it == last).count();
            kept.extend(
                offered
                    .iter()
                    .filter(|it| it.estimate < last || (it.estimate == last && it.is_best && ties.next().is_some())),
            );
            threshold = last;
        }
        let estimates = kept.iter().map(|it| it.estimate).enumerate();
        if let Some((best, least)) = estimates.reduce(|best, other| if other.1 < best.1 { other } else { best }) {
            kept.swap(0, best);
            let beam = threshold - least;
            let widest = if places < FEW_PLACES { self.widest_beam() } else { self.beam.max(beam - WIDENING) };
            survivors.beam = widest.min(beam + WIDENING);
        }
    }
}
