//! Finding out what would have worked, once a machine could not be made. The results are the error's [`Hint`]s.

use std::path::Path;

use crate::approx::{Bound, Choose, Options, compile_fst, survey_depths};
use crate::grammar::Grammar;
use crate::transform::Binarization;
use crate::{Error, Hint, Limit, Limits};

/// Past this many states or arcs, raising the limit is no help: memory would run out first.
const WITHIN_REACH: f64 = 2e8;

/// No deeper subset is suggested.
const DEEPEST: u32 = 64;

/// For a grammar that did not compile. `choose` is what was being chosen at the time.
pub(super) fn for_grammar(
    error: Error,
    path: &Path,
    grammar: &Grammar,
    options: &Options,
    choose: Option<Choose>,
) -> Error {
    let mut hints = Vec::new();
    if has_too_many_states(&error) {
        hints.push(match (options.bound, choose) {
            (Bound::Superset, _) => Hint::RunSupersetLazily,
            (_, Some(Choose::Depth | Choose::DepthAndBinarization)) => Hint::RunLazilyWithoutChoosing,
            _ => Hint::RunLazily,
        });
        hints.extend(subsets_that_fit(grammar, options));
        hints.extend(superset_that_fits(grammar, options));
        hints.extend(more_room(&error, &options.limits));
    } else if error.limit() == Some(Limit::Rules) && options.binarization.is_none() {
        hints.push(Hint::Binarize);
    }
    error.at_with_hints(path, hints)
}

/// For a lazy machine whose states could not be listed.
pub(super) fn for_machine(error: Error, path: &Path, limits: &Limits) -> Error {
    let mut hints = Vec::new();
    if has_too_many_states(&error) {
        hints.extend([Hint::RunLazily, Hint::UseSupersetOfGrammar].into_iter().chain(more_room(&error, limits)));
    }
    error.at_with_hints(path, hints)
}

/// For an oracle or a bracketer, which follow the left-corner parser's own stacks.
pub(super) fn for_oracle(error: Error, path: &Path, options: &Options) -> Error {
    let hint = match (&error, options.bound) {
        (Error::Unsupported(_), _) if options.binarization.is_none() => Some(Hint::Binarize),
        (Error::Unsupported(_), Bound::Superset | Bound::Keep(_)) => Some(Hint::UseSubset),
        _ => None,
    };
    error.at_with_hints(path, hint)
}

/// For an explicit one. `lazy_way` does its job without listing the stacks.
pub(super) fn for_listed_oracle(error: Error, path: &Path, options: &Options, lazy_way: Hint) -> Error {
    match has_too_many_states(&error) {
        true => error.at_with_hints(path, [Hint::LowerDepth, lazy_way]),
        false => for_oracle(error, path, options),
    }
}

fn has_too_many_states(error: &Error) -> bool {
    matches!(error, Error::TooLarge { .. } | Error::Limit { limit: Limit::States, .. })
}

/// The deepest subset within the limits, and then a deeper one if binarizing from the left allows that.
fn subsets_that_fit(grammar: &Grammar, options: &Options) -> Vec<Hint> {
    let asked = if let Bound::Depth(depth) = options.bound { depth.min(DEEPEST) } else { DEEPEST };
    let (mut hints, mut deepest, is_subset) = (Vec::new(), 0, grammar.dropped_features().is_empty());
    for (binarization, needs_left_binarization) in [(options.binarization, false), (Some(Binarization::Left), true)] {
        let Ok(survey) = survey_depths(grammar, &options.clone().binarization(binarization), asked) else { continue };
        let depth = survey.sizes.iter().take_while(|size| size.fits(&options.limits)).count() as u32;
        if depth > deepest && depth >= survey.least {
            let size = survey.sizes[depth as usize - 1];
            hints.push(Hint::UseDepth { depth, needs_left_binarization, is_subset, size });
            deepest = depth;
        }
    }
    hints
}

/// Even the loosest superset has a size. That is only worth finding out under a small limit.
fn superset_that_fits(grammar: &Grammar, options: &Options) -> Option<Hint> {
    if options.bound == Bound::Superset {
        return None;
    }
    if options.limits.max_states >= Limits::default().superset_states {
        return Some(Hint::UseSuperset { least_states: None });
    }
    let mut loosest = options.clone().bound(Bound::Superset);
    loosest.limits.superset_states = 1;
    match compile_fst(grammar, &loosest) {
        Ok(_) => Some(Hint::UseSuperset { least_states: None }),
        Err(Error::TooLarge { estimate, limit: Limit::States, .. }) => {
            Some(Hint::UseSuperset { least_states: Some(estimate.states as usize) })
        }
        Err(_) => None,
    }
}

fn more_room(error: &Error, limits: &Limits) -> Option<Hint> {
    let Error::TooLarge { estimate, .. } = error else { return None };
    (estimate.states.max(estimate.arcs) <= WITHIN_REACH).then(|| Hint::MakeRoom {
        max_states: limits.max_states.max(estimate.states as usize),
        max_arcs: limits.max_arcs.max(estimate.arcs as usize),
    })
}
