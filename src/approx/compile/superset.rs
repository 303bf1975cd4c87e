//! The superset for the lazy back end, where no number of frames is given.
//!
//! Here a push is not that of Johnson's parser. It is 1 for a call whose callee can nest without end, unless that is a
//! tail call, and otherwise 0. So calls to subgrammars that do not self-embed are always remembered, and of the others
//! the last few are. The explicit superset within a budget starts from the same network.

use super::{PushMeaning, assemble, check, network_of};
use crate::approx::network::estimate::Estimator;
use crate::approx::network::exits::Exits;
use crate::approx::network::{CompiledBound, RETURN};
use crate::approx::{Bound, Machine, Options};
use crate::grammar::Grammar;
use crate::{Result, Size};

/// It remembers at most this many calls. Text seldom nests half as deep, and in the simplest grammars no limit would
/// stop the search for more.
const MOST_FRAMES: usize = 8;

/// It remembers this many however large the grammar, since a lazy machine makes only the states that are used.
const LEAST_FRAMES: usize = 4;

/// The superset with as many frames as an explicit machine could have within the limits.
pub(crate) fn lazy_superset(grammar: &Grammar, options: &Options) -> Result<Machine> {
    check(grammar, options)?;
    let (mut network, _) = network_of(grammar, PushMeaning::Nothing, options)?;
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
