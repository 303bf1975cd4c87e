//! Telling users what they got, and what else they could ask for.

use lcfst::Error;
use lcfst::approx::{Bound, Options, survey_depths};
use lcfst::grammar::Grammar;
use lcfst::transform::Binarization;

use crate::console::Console;

const RULES_SHOWN: usize = 5;

/// Past this many states or arcs, raising the limit is no advice: memory would run out first.
const WITHIN_REACH: f64 = 2e8;

/// What a machine with this bound in force is.
pub fn describe(bound: Bound) -> String {
    match bound {
        Bound::Depth(depth) => format!("a subset (depth {depth}): it accepts only grammatical sentences"),
        Bound::Repeats(most) => format!("a subset (repeats {most}): it accepts only grammatical sentences"),
        Bound::Keep(keep) => format!("a superset (keep {keep}): it loses no grammatical sentence"),
        Bound::Superset => "a superset: it loses no grammatical sentence".to_owned(),
        _ => "exact: it accepts the grammar's sentences and no others".to_owned(),
    }
}

/// Says how a fresh machine stands to its grammar.
pub fn announce(console: &Console, grammar: &Grammar, options: &Options, bound: Bound, is_empty: bool) {
    console.note(format!("the machine is {}", describe(bound)));
    if options.bound == Bound::Automatic && bound != Bound::Automatic {
        let rules = grammar.recursion().self_embedding_rules;
        let mut text = String::from("these rules self-embed, so deeper nesting is lost; --depth sets how deep:");
        rules.iter().take(RULES_SHOWN).for_each(|&rule| text += &format!("\n    {}", grammar.describe(rule)));
        if rules.len() > RULES_SHOWN {
            text += &format!("\n    and {} more, which `lcfst info --all` lists", rules.len() - RULES_SHOWN);
        }
        console.note(text);
    }
    if is_empty {
        let least = survey_depths(grammar, options, 1).ok().filter(|_| matches!(bound, Bound::Depth(_)));
        let hint = least.map(|survey| format!("; the shallowest sentence needs --depth {}", survey.least));
        console.warn(format!("the machine accepts nothing at all{}", hint.unwrap_or_default()));
    }
}

/// The options that would work where an explicit machine was too large, a line each.
pub fn ways_out(grammar: &Grammar, options: &Options, error: &Error) -> String {
    let mut ways = vec![("-o NAME.lcf".to_owned(), "the same machine, run lazily by apply and filter".to_owned())];
    let asked = if let Bound::Depth(depth) = options.bound { depth.min(64) } else { 64 };
    let mut deepest = 0;
    for (binarization, flag) in [(options.binarization, ""), (Some(Binarization::Left), " --binarize left")] {
        let Ok(survey) = survey_depths(grammar, &options.clone().binarization(binarization), asked) else { continue };
        let depth = survey.sizes.iter().take_while(|size| size.fits(&options.limits)).count();
        if depth > deepest && depth >= survey.least as usize {
            ways.push((format!("--depth {depth}{flag}"), format!("a subset of at most {}", survey.sizes[depth - 1])));
            deepest = depth;
        }
    }
    if options.bound != Bound::Superset {
        ways.push(("--superset".to_owned(), "loses no sentence, and forgets as much as it must to fit".to_owned()));
    }
    if let Error::TooLarge { estimate, .. } = error
        && estimate.states.max(estimate.arcs) <= WITHIN_REACH
    {
        let limits = &options.limits;
        let (states, arcs) =
            (limits.max_states.max(estimate.states as usize), limits.max_arcs.max(estimate.arcs as usize));
        ways.push((format!("--max-states {states} --max-arcs {arcs}"), "room for this machine".to_owned()));
    }
    let width = ways.iter().map(|(flags, _)| flags.len()).max().unwrap_or(0);
    ways.iter().fold("\nOptions that would work:".to_owned(), |text, (flags, gives)| {
        format!("{text}\n    {flags:width$}  {gives}")
    })
}
