//! The superset for the lazy back end.
//!
//! Calls to subgrammars that do not self-embed are always remembered. Of the others, only the last few are.

use super::{PushMeaning, assemble, check, lower};
use crate::approx::network::estimate::Estimator;
use crate::approx::network::exits::Exits;
use crate::approx::network::{CompiledBound, RETURN};
use crate::approx::{Bound, Machine, Options};
use crate::grammar::Grammar;
use crate::{Result, Size};

/// Text seldom nests even half as deep, and in the simplest grammars nothing else would stop the search.
const MOST_FRAMES: usize = 8;

/// What it remembers however large the grammar, since it has no states to pay for.
const LEAST_FRAMES: usize = 4;

pub(crate) fn lazy_superset(grammar: &Grammar, options: &Options) -> Result<Machine> {
    check(grammar, options)?;
    let (mut network, _) = lower(grammar, PushMeaning::Nothing, options)?;
    // A chart runs such a network, and forgetting would only slow that down. With no push, nothing is forgotten.
    if network.is_left_recursive() {
        return Ok(assemble(
            grammar,
            options,
            network,
            CompiledBound::Keep { frames: LEAST_FRAMES as u32 },
            Bound::Superset,
        ));
    }
    let is_endless: Vec<bool> = Estimator::new(&network, None).copy_sizes().map(|it| it.states.is_infinite()).collect();
    for call in network.calls.items_mut() {
        call.push = u32::from(call.next != RETURN && is_endless[call.symbol as usize]);
    }
    let fits = |size: &Size| size.fits(&options.limits) && size.states <= options.limits.aim() as f64;
    let estimator = Estimator::new(&network, Some(&Exits::new(&network)));
    let paid_for = estimator.sizes(&network).take(MOST_FRAMES + 1).take_while(fits).count().saturating_sub(1);
    let compiled_bound = CompiledBound::Keep { frames: paid_for.max(LEAST_FRAMES) as u32 };
    Ok(assemble(grammar, options, network, compiled_bound, Bound::Superset))
}
