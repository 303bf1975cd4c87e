//! Choosing the depth and the binarization for a budget of states.
//!
//! The size of a minimal machine cannot be foreseen, so [`choose_options`] builds candidates through its caller's
//! function and compares them. A candidate that passes a limit is only too large. Any other error ends the search.

use super::{Bound, DepthSurvey, Machine, Options, survey_depths};
use crate::grammar::Grammar;
use crate::transform::Binarization;
use crate::{Limits, Result, Size};

/// Without a corpus, subsets are compared on the short ones among this many random sentences.
const SAMPLES: usize = 500;
const SHORT: usize = 25;

/// What [`choose_options`] may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choose {
    /// The deepest subset within [`Limits::superset_states`] and the other limits.
    Depth,
    /// The binarization with the smallest machine that accepts anything. If none can be built, the
    /// estimates decide.
    Binarization,
    /// The deepest subset of each binarization, and of those the one that accepts most of the
    /// [corpus](Options::corpus), or else of random sentences.
    DepthAndBinarization,
}

/// The options with a choice made. `build` makes the machine that is wanted and gives its size,
/// since an estimate can be far above that.
///
/// ```
/// use lcfst::approx::{Bound, Choose, Options, choose_options, compile_fst};
///
/// let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' | 'x'")?;
/// let mut options = Options::default();
/// options.limits.max_states = 16;
/// let chosen = choose_options(&grammar, &options, Choose::Depth, |it| Ok(compile_fst(&grammar, it)?.size))?;
/// assert_eq!(chosen.bound, Bound::Depth(4));
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn choose_options(
    grammar: &Grammar,
    options: &Options,
    choose: Choose,
    build: impl Fn(&Options) -> Result<Size>,
) -> Result<Options> {
    // The default comes first, and wins a tie.
    let each = [Binarization::Mixed, Binarization::Left, Binarization::Right];
    let each = each.map(|it| options.clone().binarization(Some(it)));
    match choose {
        Choose::Depth => deepest(grammar, options, &build).map(|(options, _)| options),
        Choose::Binarization if is_unaffected(grammar, options.bound) => Ok(options.clone()),
        Choose::Binarization => least(each.map(|options| {
            let machine = Machine::compile_without_tagger(grammar, &options)?;
            let (is_estimate, size) = match within_limits(build(&options))? {
                Ok(size) => (false, size),
                Err(_) => (true, machine.estimate(&options.limits)?),
            };
            Ok((options, (machine.is_empty(), is_estimate, size.states, size.arcs)))
        })),
        Choose::DepthAndBinarization => {
            let sentences =
                if options.corpus.is_empty() { samples(grammar, &options.limits)? } else { options.corpus.to_vec() };
            least(each.map(|options| {
                let (options, size) = deepest(grammar, &options, &build)?;
                let machine = Machine::compile_without_tagger(&grammar.unweighted(), &options)?;
                let mut matcher = machine.matcher(&options.limits);
                let lost = sentences.iter().filter(|it| !matcher.check(it).is_ok_and(|it| it.is_accepted())).count();
                Ok((options, (lost, machine.bound() != Bound::Automatic, size.states, size.arcs)))
            }))
        }
    }
}

/// Whether the binarization makes no difference. It matters only to a bound that counts the stack.
fn is_unaffected(grammar: &Grammar, bound: Bound) -> bool {
    bound == Bound::Superset || (bound == Bound::Automatic && grammar.recursion().self_embedding.is_empty())
}

/// Moves an error that only says "too large" to the inner result, so that `?` passes on all others.
fn within_limits<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error) if !error.is_limit() => Err(error),
        result => Ok(result),
    }
}

/// The options with the least rank, or the first error if none is within the limits.
fn least<R: PartialOrd>(candidates: [Result<(Options, R)>; 3]) -> Result<Options> {
    let [first, rest @ ..] = candidates.map(within_limits);
    let mut best = first?;
    for candidate in rest {
        match (&best, candidate?) {
            (Ok((_, rank)), Ok((_, other))) if *rank <= other => {}
            (_, Err(_)) => {}
            (_, better) => best = better,
        }
    }
    best.map(|(options, _)| options)
}

/// The deepest subset that fits, with its size. The step in depth doubles until one does not fit, and then the gap is
/// halved.
fn deepest(grammar: &Grammar, options: &Options, build: impl Fn(&Options) -> Result<Size>) -> Result<(Options, Size)> {
    let DepthSurvey { least, exact, .. } = survey_depths(grammar, options, 1)?;
    let options = options.clone().limits(Limits { max_states: options.limits.aim(), ..options.limits.clone() });
    let at = |depth| options.clone().bound(Bound::Depth(depth));
    let attempt = |depth| within_limits(build(&at(depth)));
    // The whole language can have a smaller machine than a part of it.
    if let Some(exact) = exact
        && let Ok(size) = attempt(exact)?
    {
        return Ok((at(exact), size));
    }
    let (mut depth, mut size) = (least, attempt(least)??);
    let (mut too_deep, mut stride) = (exact.unwrap_or(u32::MAX), 1u32);
    while too_deep - depth > 1 {
        let next = depth + stride.min((too_deep - depth) / 2);
        let is_open_ended = stride >= 4 && too_deep == u32::MAX;
        match attempt(next)? {
            // A deeper machine of the same size that loses nothing known has the whole language, so the search can
            // stop.
            Ok(same) if same == size && is_open_ended && !is_known_to_lose(grammar, &at(depth))? => break,
            Ok(larger) => (depth, size, stride) = (next, larger, stride.saturating_mul(2)),
            Err(_) => too_deep = next,
        }
    }
    Ok((at(depth), size))
}

fn is_known_to_lose(grammar: &Grammar, options: &Options) -> Result<bool> {
    let machine = Machine::compile_without_tagger(&grammar.unweighted(), options)?;
    Ok(machine.lost_by_bound(&options.limits).is_some_and(|loss| loss.sentence.is_some()))
}

/// Short random sentences, which stand in for a corpus.
fn samples(grammar: &Grammar, limits: &Limits) -> Result<Vec<String>> {
    let mut sampler = grammar.sampler(0, limits)?;
    let drawn = (0..SAMPLES).filter_map(|_| sampler.sentence().ok());
    Ok(drawn.filter(|words| words.len() <= SHORT).map(|words| words.join(" ")).collect())
}
