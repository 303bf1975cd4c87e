//! What each depth would cost.

use super::{Measure, check, lower};
use crate::approx::Options;
use crate::approx::network::estimate::Estimator;
use crate::approx::network::needs::{self, UNBOUNDED};
use crate::automata::NEVER;
use crate::grammar::Grammar;
use crate::{Result, Size};

/// What [`Bound::Depth`](crate::approx::Bound::Depth) would do to one grammar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DepthSurvey {
    /// The least depth that accepts some sentence.
    pub least: u32,
    /// The least depth that keeps every derivation, unless the grammar self-embeds.
    pub exact: Option<u32>,
    /// For depth 1, 2 and so on, the estimated size of the explicit machine before it is minimized.
    pub sizes: Vec<Size>,
}

/// Estimates the explicit machine at each depth up to `deepest`, or up to the exact depth if that
/// is less. The bound in `options` is ignored.
pub fn survey_depths(grammar: &Grammar, options: &Options, deepest: u32) -> Result<DepthSurvey> {
    check(grammar, options)?;
    let (network, _) = lower(grammar, Measure::Depth, options)?;
    let start = network.start as usize;
    let most = needs::most(&network, |step| step.push)[start];
    let exact = (most != UNBOUNDED).then(|| most + 1);
    let least = if network.empty_cost == NEVER { needs::least(&network, |step| step.push)[start].need } else { 0 };
    let mut sizes: Vec<Size> = Estimator::new(&network, None).sizes(&network).take(deepest as usize).collect();
    sizes.resize(exact.unwrap_or(deepest).min(deepest) as usize, sizes.last().copied().unwrap_or_default());
    Ok(DepthSurvey { least: least + 1, exact, sizes })
}
