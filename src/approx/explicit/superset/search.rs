//! The rounds of measuring and splitting, and when they end.
//!
//! Only reducing a machine shows its size, so each round builds one. The rounds end when the budget is spent, or when
//! the machine has doubled and the errors that have gone are within the noise of their sample.

use super::acceptor::expand;
use super::near_misses::{Errors, NearMisses};
use super::rates::Rates;
use super::sizes::{Sizes, Superset};
use super::splits::split;
use super::wrong_returns::count_sites;
use crate::Result;
use crate::automata::Acceptor;

/// A round aims to multiply the price by this.
const GROWTH: f64 = 1.5;

/// The search ends after this many rounds that added far less than that. Such rounds come when the copies that would
/// help no longer fit.
const MOST_SMALL_ROUNDS: usize = 4;

/// The budget counts as spent from this share on.
const ENOUGH_OF_BUDGET: f64 = 0.96;

/// A round whose machine is too large tries a smaller one, up to this many times.
const MOST_ATTEMPTS: usize = 5;

/// A gain is judged when the price has doubled and the machine has this many more states, since a small machine can
/// double without any gain. Reducing may merge nearly all new copies, so above the second number the price alone decides.
const LEAST_JUDGED_STATES: usize = 1000;
const HIGH_PRICE: f64 = 200_000.0;

/// A gain is *measurable* if it is more than this many standard errors of the count of errors.
const STANDARD_ERRORS: f64 = 2.0;

/// A gain also has to be in proportion to the grammar: this share of the trials, for each time that the first
/// machine's price is added. Otherwise a grammar of ten rules would fill any budget with ever deeper nesting.
const LEAST_GAIN: f64 = 2e-5;

/// The counts of earlier rounds are kept at this weight. They steady the rates of the sites that are seldom seen.
const EARLIER_COUNTS: f64 = 0.5;

/// The last machine of the rounds. If more states bought nothing, also the share of the near misses that it rejects.
pub(super) fn search<'a>(
    mut superset: Superset<'a>,
    near_misses: &mut NearMisses<'_>,
    sizes: &Sizes<'_>,
) -> Result<(Acceptor, Option<f64>)> {
    // The machine against which the next gain is judged, with its errors.
    let mut earlier: Option<(Superset<'a>, Errors)> = None;
    let mut counts = vec![0.0; superset.copies.subgrammars.sites.items().len()];
    let first_price = superset.copies.price;
    let (mut spent_per_price, mut small_rounds) = (superset.spent / first_price, 0);
    while superset.spent < ENOUGH_OF_BUDGET && small_rounds < MOST_SMALL_ROUNDS && superset.acceptor.states() > 0 {
        let has_doubled = |(smaller, _): &mut (Superset<'_>, _)| {
            let has_grown = superset.acceptor.states() >= smaller.acceptor.states() + LEAST_JUDGED_STATES;
            superset.copies.price >= 2.0 * smaller.copies.price && (has_grown || superset.copies.price > HIGH_PRICE)
        };
        if let Some((smaller, errors)) = earlier.take_if(has_doubled) {
            let left = errors.left_in(&superset.acceptor)?;
            let (removed, added) = (errors.len() - left, (superset.copies.price - smaller.copies.price) / first_price);
            if !is_measurable(removed, &errors) || errors.share(removed) < LEAST_GAIN * added {
                let acceptor = if removed == 0 { smaller.acceptor } else { superset.acceptor };
                return Ok((acceptor, Some(errors.precision)));
            }
        }
        let errors = near_misses.errors_of(&superset.acceptor)?;
        if !is_measurable(errors.len(), &errors) {
            return Ok((superset.acceptor, Some(errors.precision)));
        }
        counts.iter_mut().for_each(|count| *count *= EARLIER_COUNTS);
        count_sites(&expand(&superset.copies, sizes.classes), &errors, near_misses.most_work, &mut counts);
        let rates = Rates::new(&superset.copies, &counts);
        let Some(larger) = grown(&superset, &rates, &mut spent_per_price, sizes) else { break };
        small_rounds += usize::from(larger.copies.price < GROWTH.powf(0.25) * superset.copies.price);
        let smaller = std::mem::replace(&mut superset, larger);
        earlier.get_or_insert((smaller, errors));
    }
    Ok((superset.acceptor, None))
}

/// Whether removing so many of these errors is a gain that another sample of this size would show.
fn is_measurable(removed: usize, errors: &Errors) -> bool {
    let variance = errors.len().max(1) as f64 * (1.0 - errors.share(errors.len()));
    removed as f64 > STANDARD_ERRORS * variance.sqrt()
}

/// The machine after one round of splits, unless none fits. `spent_per_price` is how the last round's price showed in
/// the size, and is brought up to date.
fn grown<'a>(
    superset: &Superset<'a>,
    rates: &Rates,
    spent_per_price: &mut f64,
    sizes: &Sizes<'_>,
) -> Option<Superset<'a>> {
    let (price, wanted) = (superset.copies.price, (1.0 + ENOUGH_OF_BUDGET) / 2.0);
    for _ in 0..MOST_ATTEMPTS {
        // A round may overshoot, since one subgrammar can be most of the machine.
        let most = (price + (wanted - superset.spent) / *spent_per_price).min(GROWTH * GROWTH * price);
        let mut copies = superset.copies.clone();
        split(&mut copies, rates, most.min(GROWTH * price), most);
        let added = Some(copies.price - price).filter(|&added| added > 0.0)?;
        let larger = sizes.build(copies);
        // One that cannot be built counts as so large that the next attempt adds half as much.
        let more_spent = larger.as_ref().map_or(2.0 * (wanted - superset.spent), |it| it.spent - superset.spent);
        *spent_per_price = more_spent.max(0.0) / added;
        if let Some(larger) = larger.filter(|it| it.spent <= 1.0) {
            return Some(larger);
        }
    }
    None
}
