//! One frame's scores as costs.

use super::lookahead::GroupCosts;
use crate::{Error, Result};

/// A frame is taken to be normalized if its probabilities add up to one within this. It covers rounding to 16 bits.
const TOLERANCE: f64 = 0.01;

#[derive(Default)]
pub(super) struct Frame {
    /// For each token, how much less its log probability is than that of the best. So the best path of all costs nothing.
    pub costs: Vec<f64>,
    pub groups: GroupCosts,
    /// In a large table, the tokens whose costs are within the beam, the best first.
    pub within_beam: Vec<u32>,
    pub best_token: u32,
    /// The log probability of that.
    pub best_score: f64,
}

impl Frame {
    /// Takes log probabilities, logits or probabilities. `number` is for an error.
    pub fn read(&mut self, scores: impl Iterator<Item = f64>, blank: u32, number: usize) -> Result<()> {
        let (costs, fault) = (&mut self.costs, |what| Err(Error::BadFile(format!("frame {number} has {what}"))));
        costs.clear();
        costs.extend(scores);
        if let Some(column) = costs.iter().position(|score| score.is_nan() || *score == f64::INFINITY) {
            return fault(format!("{} in column {column}, counting from 0", costs[column]));
        }
        if costs.iter().all(|&score| score >= 0.0) && (costs.iter().sum::<f64>() - 1.0).abs() < TOLERANCE {
            costs.iter_mut().for_each(|probability| *probability = probability.ln());
        }
        let best = costs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if best == f64::NEG_INFINITY {
            return fault("no token with a probability above zero".to_owned());
        }
        costs.iter_mut().for_each(|score| *score = best - *score);
        let normalized = -f64::from(costs.iter().map(|&cost| (-cost as f32).exp()).sum::<f32>()).ln();
        self.best_score = if (best - normalized).abs() < TOLERANCE { best } else { normalized };
        self.best_token = costs.iter().position(|&cost| cost == 0.0).expect("one is the best") as u32;
        self.groups = GroupCosts::of(costs, blank);
        Ok(())
    }

    pub fn sort_tokens(&mut self, beam: f64) {
        let costs = &self.costs;
        self.within_beam.clear();
        self.within_beam.extend((0..costs.len() as u32).filter(|&token| costs[token as usize] <= beam));
        self.within_beam.sort_by(|&a, &b| costs[a as usize].total_cmp(&costs[b as usize]));
    }

    /// The least cost of these tokens.
    pub fn least(&self, tokens: impl IntoIterator<Item = u32>) -> f64 {
        tokens.into_iter().map(|token| self.costs[token as usize]).fold(f64::INFINITY, f64::min)
    }
}
