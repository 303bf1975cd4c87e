//! The weights that the steps work with, and those that are written.

use crate::grammar::Grammar;
use crate::semiring::{Boolean, Divisible, Log, Real};
use crate::{Error, Result, transform};

use super::form::Form;
use crate::pipeline::{Config, Note};

/// How far from one NLTK lets a nonterminal's weights add up.
const NLTK_TOLERANCE: f64 = 0.01;

/// How far from one a total may be found that is truly one.
const SOLVER_TOLERANCE: f64 = 1e-6;

/// A semiring for the steps. Products of `Real` weights could vanish on the way, so costs stand in.
pub(super) trait Weight: Divisible {
    fn of(weight: &Real) -> Self;
}

impl Weight for Boolean {
    fn of(_: &Real) -> Self {
        Self(true)
    }
}

impl Weight for Log {
    fn of(weight: &Real) -> Self {
        Self(weight.cost())
    }
}

/// Fails where a weight would be written as zero or as infinity, and is neither.
pub(super) fn as_real<W: Weight>(form: &Form<W>) -> Result<Form> {
    let mut lost = None;
    let real = form.map_weights(|weight| {
        let real = rounded(weight.as_cost());
        lost = lost.or((!weight.is_zero() && !real.is_normal()).then(|| -weight.as_cost()));
        Real(real)
    });
    lost.map_or(Ok(real), |exponent| {
        let hint = "the step normalize spreads the weights";
        Err(Error::Unsupported(format!("a rule would weigh e^{exponent:.0}, which no number holds; {hint}")))
    })
}

/// The weight with this cost, without the stray last digits that logarithms leave.
fn rounded(cost: f64) -> f64 {
    if cost == 0.0 {
        return 1.0;
    }
    let weight = (-cost).exp();
    let short = format!("{weight:.11e}").parse().unwrap_or(weight);
    if (short - weight).abs() <= 4.0 * f64::EPSILON * (1.0 + cost.abs()) * weight { short } else { weight }
}

/// NLTK reads only weights that add up to one. If the input's did, and the sentences' still do, then
/// normalizing brings that back and changes no sentence's weight.
pub(super) fn for_nltk(result: Grammar, input_was_proper: bool, config: &Config) -> Grammar {
    let limits = &config.limits;
    if is_proper(&result) {
        return result;
    }
    let costs = result.map_weights(Log::of);
    let total = costs.total(limits);
    if input_was_proper
        && total.as_ref().is_ok_and(|total| total.0.abs() <= SOLVER_TOLERANCE)
        && let Ok(Form::Grammar(proper)) =
            transform::normalize(&costs, limits).and_then(|it| as_real(&Form::Grammar(it.grammar)))
    {
        return proper;
    }
    config.note(Note::ImproperWeights { has_total: !matches!(total, Err(Error::Diverges(_))) });
    result
}

/// Whether the weights of each nonterminal add up to one, as far as NLTK checks.
pub(super) fn is_proper(grammar: &Grammar) -> bool {
    let mut sums = vec![None; grammar.nonterminals().len()];
    grammar.rules().for_each(|rule| *sums[rule.lhs.index()].get_or_insert(0.0) += rule.weight.0);
    grammar.rules().all(|rule| rule.weight.0 <= 1.0)
        && sums.into_iter().flatten().all(|sum| (sum - 1.0).abs() < NLTK_TOLERANCE)
}
