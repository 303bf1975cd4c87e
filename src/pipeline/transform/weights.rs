//! The weights that the steps work with, and those that are written.

use crate::grammar::{Grammar, Origin};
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

/// NLTK reads only weights that add up to one for each nonterminal. Where `wants_pcfg`, they are made to, if that can be
/// done without changing any sentence's weight. That needs all sentences together to weigh at most one.
pub(super) fn for_nltk(result: Grammar, wants_pcfg: bool, config: &Config) -> Grammar {
    if is_proper(&result) {
        return result;
    }
    let costs = result.map_weights(Log::of);
    let total = costs.total(&config.limits).map(|Log(cost)| cost);
    let normalized = || match as_real(&Form::Grammar(transform::normalize(&costs, &config.limits).ok()?.grammar)) {
        Ok(Form::Grammar(proper)) => Some(proper),
        _ => None,
    };
    let proper = match total {
        _ if !wants_pcfg => None,
        Ok(cost) if cost.abs() <= SOLVER_TOLERANCE => normalized(),
        _ if is_at_most_proper(&result) => Some(with_rest_unused(result.clone(), config)),
        Ok(cost) if cost > 0.0 && rounded(cost).is_normal() => {
            normalized().map(|proper| with_rest_unused(scaled(proper, rounded(cost)), config))
        }
        _ => None,
    };
    proper.unwrap_or_else(|| {
        config.note(Note::ImproperWeights { has_total: !matches!(total, Err(Error::Diverges(_))) });
        result
    })
}

/// The grammar under a new start, which multiplies each sentence's weight by this.
fn scaled(mut grammar: Grammar, factor: f64) -> Grammar {
    let old = grammar.start();
    let start = grammar.add_fresh("START".to_owned(), Origin::Plain);
    grammar.add_rule(start, [old.into()], Real(factor));
    grammar.set_start(start);
    grammar
}

/// Gives what each nonterminal's weights lack of one to a rule that derives no sentence.
fn with_rest_unused(mut grammar: Grammar, config: &Config) -> Grammar {
    let rests = grammar.nonterminals().zip(sums(&grammar)).filter_map(|(lhs, sum)| Some((lhs, 1.0 - sum?)));
    let rests = Vec::from_iter(rests.filter(|&(_, rest)| rest >= NLTK_TOLERANCE / 2.0));
    if !rests.is_empty() {
        let unused = grammar.add_fresh("NO_SENTENCE".to_owned(), Origin::Plain);
        for (lhs, rest) in rests.into_iter().chain([(unused, 1.0)]) {
            grammar.add_rule(lhs, [unused.into()], Real(rounded(-rest.ln())));
        }
        config.note(Note::UnusedWeight(grammar.name(unused).to_owned()));
    }
    grammar
}

/// Whether the weights of each nonterminal add up to one, as far as NLTK checks.
pub(super) fn is_proper(grammar: &Grammar) -> bool {
    is_at_most_proper(grammar) && sums(grammar).into_iter().flatten().all(|sum| sum > 1.0 - NLTK_TOLERANCE)
}

fn is_at_most_proper(grammar: &Grammar) -> bool {
    grammar.rules().all(|rule| rule.weight.0 <= 1.0)
        && sums(grammar).into_iter().flatten().all(|sum| sum < 1.0 + NLTK_TOLERANCE)
}

/// For each nonterminal that has rules, the sum of their weights.
fn sums(grammar: &Grammar) -> Vec<Option<f64>> {
    let mut sums = vec![None; grammar.nonterminals().len()];
    grammar.rules().for_each(|rule| *sums[rule.lhs.index()].get_or_insert(0.0) += rule.weight.0);
    sums
}
