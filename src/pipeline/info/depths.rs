//! What each depth costs and keeps.

use serde::Serialize;

use super::language::Reference;
use super::machine::rejected;
use super::{Coverage, LeftOut};
use crate::approx::{Bound, Machine, Options, survey_depths, weight_kept};
use crate::grammar::Grammar;
use crate::{Error, Limit, Result, Size};

/// The depths that are described, unless a greater one was asked for, and the most that ever are.
const USUAL_DEPTHS: u32 = 8;
const MOST_DEPTHS: u32 = 1000;

/// What a bound on the depth would do to a grammar.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DepthsInfo {
    /// The least depth that accepts some sentence.
    pub least_depth: u32,
    /// The least depth that keeps every derivation, unless the grammar self-embeds.
    pub exact_depth: Option<u32>,
    /// Depth 1, 2 and so on.
    pub depths: Vec<DepthInfo>,
}

/// What one depth costs and keeps.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DepthInfo {
    /// The depth.
    pub depth: u32,
    /// The estimated size of its explicit machine before minimizing.
    #[serde(flatten)]
    pub size: Size,
    /// Whether that is within the limits.
    pub fits: bool,
    /// How much of the corpus it accepts.
    #[serde(flatten)]
    pub coverage: Option<Coverage>,
    /// The share of a weighted grammar's probability that it keeps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probability: Option<f64>,
}

impl DepthsInfo {
    /// `grammatical` are the lines of the corpus that the grammar has with all its features.
    pub(super) fn new(
        grammar: &Grammar,
        options: &Options,
        corpus: &[String],
        grammatical: Vec<&str>,
        left_out: &mut Vec<LeftOut>,
    ) -> Result<Self> {
        let asked = if let Bound::Depth(depth) = options.bound { depth } else { 0 };
        let survey = survey_depths(grammar, options, asked.clamp(USUAL_DEPTHS, MOST_DEPTHS))?;
        let mut info = Self { least_depth: survey.least, exact_depth: survey.exact, depths: Vec::new() };
        if survey.sizes.is_empty() {
            let cause = "too many categories are left-recursive together".to_owned();
            left_out.push(LeftOut { fact: "depths", cause, limit: Some(Limit::Rules) });
            return Ok(info);
        }
        let kept = probabilities(grammar, options, survey.sizes.len() as u32, left_out);
        // Each depth accepts all that the one before does, and none accepts a line that the plain grammar lacks.
        let mut uncovered = match corpus.is_empty() || grammar.dropped_features().is_empty() {
            true => grammatical,
            false => Reference::new(grammar, None, &options.limits)?.grammatical(corpus)?,
        };
        let grammatical = uncovered.len();
        for (depth, &size) in (1..).zip(&survey.sizes) {
            if !uncovered.is_empty() {
                let machine = Machine::compile(grammar, &options.clone().bound(Bound::Depth(depth)))?;
                uncovered = rejected(&machine, uncovered, &options.limits)?;
            }
            info.depths.push(DepthInfo {
                depth,
                size,
                fits: size.fits(&options.limits),
                coverage: (!corpus.is_empty()).then(|| Coverage::new(grammatical - uncovered.len(), corpus)),
                probability: kept.get(depth as usize - 1).copied(),
            });
        }
        Ok(info)
    }
}

/// The share of the probability that each depth keeps, or nothing if there is no such thing.
fn probabilities(grammar: &Grammar, options: &Options, deepest: u32, left_out: &mut Vec<LeftOut>) -> Vec<f64> {
    match grammar.is_weighted().then(|| weight_kept(grammar, options, deepest)) {
        Some(Ok(kept)) => return kept,
        // The grammar's own facts say that it has no total.
        None | Some(Err(Error::Diverges(_))) => {}
        Some(Err(error)) => {
            let cause = if error.is_limit() { "its sums would pass a limit".to_owned() } else { error.to_string() };
            left_out.push(LeftOut { fact: "probability", cause, limit: error.limit() });
        }
    }
    Vec::new()
}
