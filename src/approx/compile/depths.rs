//! What each depth would do to a grammar: the size of its machine, and the weight that it keeps.
//!
//! The network is the same at every depth, so it is compiled once. A call that pushes leaves less stack to its callee,
//! so the answer for each depth follows from those for lower ones. `info` and
//! [`choose_options`](crate::approx::choose_options) ask.

use super::{PushMeaning, check, network_of, network_of_costs};
use crate::approx::Options;
use crate::approx::network::estimate::Estimator;
use crate::approx::network::heights::{self, UNBOUNDED};
use crate::approx::network::{Network, RETURN};
use crate::automata::NEVER;
use crate::grammar::{Grammar, Nonterminal, Solver};
use crate::semiring::{CostSemiring, Log, Semiring};
use crate::support::Rows;
use crate::support::graph::Components;
use crate::{Error, Result, Size};

/// The iteration for one depth may add up this many terms.
const MOST_TERMS: usize = 100_000_000;
/// It ends when no total changes by more than this share.
const SETTLED: f64 = 1e-13;

/// What [`Bound::Depth`](crate::approx::Bound::Depth) would do to one grammar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DepthSurvey {
    /// The least depth that accepts some sentence.
    pub least: u32,
    /// The least depth that keeps every derivation, unless the grammar self-embeds.
    pub exact: Option<u32>,
    /// For depth 1, 2 and so on, the estimated size of the explicit machine before it is minimized. It is empty where
    /// so many categories are left-recursive together that even counting takes too long.
    pub sizes: Vec<Size>,
}

/// Estimates the explicit machine at each depth up to `deepest`, or up to the exact depth if that
/// is less. The bound in `options` is ignored.
pub fn survey_depths(grammar: &Grammar, options: &Options, deepest: u32) -> Result<DepthSurvey> {
    check(grammar, options)?;
    let (mut network, _) = network_of(grammar, PushMeaning::Depth, &options.with_large_copy_budget())?;
    let start = network.start as usize;
    let most = heights::greatest(&network, |step| step.push)[start];
    let exact = (most != UNBOUNDED).then(|| most + 1);
    let least = if network.empty_cost == NEVER { heights::least(&network, |step| step.push)[start].height } else { 0 };
    if network.is_left_recursive() {
        let Ok(whole) = network.left_recursion().removed(CostSemiring::Tropical, &options.limits.for_analysis()) else {
            return Ok(DepthSurvey { least: least + 1, exact, sizes: Vec::new() });
        };
        network = whole;
    }
    let mut sizes: Vec<Size> = Estimator::new(&network, None).sizes(&network).take(deepest as usize).collect();
    sizes.resize(exact.unwrap_or(deepest).min(deepest) as usize, sizes.last().copied().unwrap_or_default());
    Ok(DepthSurvey { least: least + 1, exact, sizes })
}

/// For depth 1, 2 and so on up to `deepest`, the share of the grammar's total weight that the
/// derivations within that depth have. For a PCFG, it is the probability kept. The total must be finite.
/// In a dense grammar the work is bounded, and this fails if the sums have not settled by then.
///
/// ```
/// use lcfst::approx::{Options, weight_kept};
///
/// let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' [0.5] | 'x' [0.5]")?;
/// let options = Options::default().binarization(Some(lcfst::transform::Binarization::Left));
/// let kept = weight_kept(&grammar, &options, 3)?;
/// assert!((kept[2] - 0.875).abs() < 1e-9);
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn weight_kept(grammar: &Grammar, options: &Options, deepest: u32) -> Result<Vec<f64>> {
    check(grammar, options)?;
    let costs = grammar.map_weights(|weight| Log(weight.cost()));
    let Log(total) = costs.total(&options.limits.for_analysis())?;
    let (network, _) = network_of_costs(costs, PushMeaning::Depth, &options.clone().semiring(CostSemiring::Log))?;
    let mut blank = Grammar::<Log>::new("0");
    let states: Vec<Nonterminal> = network.words.ids().map(|state| blank.add_nonterminal(&state.to_string())).collect();
    // For each amount of stack to spare, the total weight of each state's paths. A call that pushes needs only lower
    // levels. The other moves are a system of equations, which is solved as the tree sums of a grammar.
    let mut levels: Vec<Vec<Log>> = Vec::new();
    for spare in 0..deepest {
        if network.is_left_recursive() {
            levels.push(iterated_totals(&network, &levels)?);
            continue;
        }
        let mut system = blank.clone();
        for state in network.words.ids() {
            for (step, callee) in network.moves(state).filter(|(step, _)| step.push <= spare) {
                let lower =
                    callee.filter(|_| step.push > 0).map(|it| &levels[(spare - step.push) as usize][it as usize]);
                let unknowns =
                    callee.filter(|_| step.push == 0).into_iter().chain(Some(step.next).filter(|&it| it != RETURN));
                let weight = Log(step.cost + lower.map_or(0.0, |it| it.0));
                system.add_rule(states[state as usize], unknowns.map(|it| states[it as usize].into()), weight);
            }
        }
        levels.push(system.treesums(Solver::Automatic, &options.limits)?);
    }
    let kept = levels.iter().map(|level| level[network.start as usize].plus(&Log(network.empty_cost)));
    Ok(kept.map(|Log(cost)| (total - cost).exp().min(1.0)).collect())
}

/// Each state's total with one more push to spare than in the last of `below`, by Gauss and Seidel's iteration.
/// Newton's method takes seconds on the matrix of a dense grammar.
fn iterated_totals(network: &Network, below: &[Vec<Log>]) -> Result<Vec<Log>> {
    let (spare, one) = (below.len() as u32, network.states() as u32);
    let onward = |state| network.moves(state).map(|(step, _)| step.next).filter(|&next| next != RETURN);
    let order = Components::new(&network.words.ids().map(onward).collect());
    // Each term is a weight times two totals. After the states' totals comes a constant 1, which stands for a missing
    // factor.
    let terms = |&state: &u32| {
        network.moves(state).filter(|(step, _)| step.push <= spare).map(|(step, callee)| {
            let lower = callee.filter(|_| step.push > 0).map(|it| below[(spare - step.push) as usize][it as usize].0);
            let factors = [callee.filter(|_| step.push == 0).unwrap_or(one), step.next.min(one)];
            ((-step.cost - lower.unwrap_or(0.0)).exp(), factors)
        })
    };
    let terms: Rows<(f64, [u32; 2])> = order.members.items().iter().map(terms).collect();
    let mut totals = [vec![0.0; network.states()], vec![1.0]].concat();
    for _ in 0..MOST_TERMS / terms.items().len().max(1) {
        let mut is_settled = true;
        for (&state, terms) in order.members.items().iter().zip(terms.iter()) {
            let total: f64 =
                terms.iter().map(|&(weight, [a, b])| weight * totals[a as usize] * totals[b as usize]).sum();
            is_settled &= total - std::mem::replace(&mut totals[state as usize], total) <= SETTLED * total;
        }
        if is_settled {
            return Ok(totals[..network.states()].iter().map(|total| Log(-total.ln())).collect());
        }
    }
    Err(Error::Unsupported("its sums did not settle within the work allowed".into()))
}
