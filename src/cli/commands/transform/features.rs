//! The steps that work on feature rules, and give feature rules.

use std::process::ExitCode;

use lcfst::feature::{FeatureGrammar, Remedy};
use lcfst::formats::fcfg;

use super::Args;
use super::form::sizes;
use super::job::{HEADING, report};
use super::steps::Step;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::output;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum RemedyArg {
    /// Keep the rules that unify with some pair of the filter, as they are
    Compatibility,
    /// Generalize the pairs that overlap, and unify the filter into the rules
    Generalization,
}

pub fn run(args: &Args, mut grammar: FeatureGrammar, console: &Console) -> Outcome {
    if let Some(step) = args.steps.iter().find(|step| !matches!(step, Step::Lc1 | Step::Lc2)) {
        let name = step.name();
        return Err(Failure::Bad(format!("only lc1 and lc2 keep features; {name} instantiates them, so write a .cfg")));
    }
    let remedy =
        if args.remedy == Some(RemedyArg::Compatibility) { Remedy::Compatibility } else { Remedy::Generalization };
    if args.stats {
        report(console, HEADING);
        report(console, &format!("input\t{}", sizes(grammar.backbone())));
    }
    for step in &args.steps {
        console.stage("transforming");
        let transform = if *step == Step::Lc1 { FeatureGrammar::lc1 } else { FeatureGrammar::lc2 };
        grammar = transform(&grammar, remedy, &args.limits.limits()).at(args.grammar.display())?;
        if args.stats {
            report(console, &format!("{}\t{}", step.name(), sizes(grammar.backbone())));
        }
    }
    let mut text = Vec::new();
    grammar.backbone().check_not_empty().and_then(|()| fcfg::write(&grammar, &mut text)).at(args.grammar.display())?;
    console.end_progress();
    output::stage(&args.output, &text)?.commit()?;
    Ok(ExitCode::SUCCESS)
}
