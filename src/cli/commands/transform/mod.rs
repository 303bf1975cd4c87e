//! `lcfst transform`.

mod choices;
mod features;
mod form;
mod job;
mod steps;
mod target;
mod weights;

use std::path::PathBuf;

use lcfst::formats::{GrammarFile, GrammarFormat, Header, Instantiation};
use lcfst::grammar::Grammar;

use self::choices::Choices;
use self::form::Form;
use self::job::Job;
use self::steps::Step;
use self::target::Target;
use crate::args::LimitArgs;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::features::Origin;
use crate::reading::Reading;
use crate::{load, output};

#[derive(clap::Args)]
pub struct Args {
    /// The grammar
    grammar: PathBuf,
    /// The transforms to apply, in order [default: none, which converts the format]
    #[arg(long, value_name = "NAME,NAME...", value_delimiter = ',')]
    steps: Vec<Step>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// The format to write [default: from OUT's extension, or else nltk]
    #[arg(long, value_name = "FORMAT", value_parser = Target::parser())]
    to: Option<Target>,
    /// The language that the result declares [default: the grammar's own, or else en-US in SRGS]
    #[arg(long, value_name = "CODE", value_parser = language)]
    language: Option<String>,
    /// Print the rules and both papers' sizes after each step, to standard error
    #[arg(long)]
    stats: bool,
    /// Leave the weights where the steps put them, though a PCFG's then no longer add up to one
    #[arg(long)]
    raw_weights: bool,
    /// How lc1 and lc2 apply their filter to feature rules [default: generalization]
    #[arg(long)]
    remedy: Option<features::RemedyArg>,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let limits = args.limits.limits();
    let bytes = load::grammar_bytes(&args.grammar, &args.reading, &limits, console)?;
    output::check_distinct([&args.grammar], [&args.output])?;
    if let Some(target) = args.automaton_target()
        && let Some(pda) = load::automaton(&bytes, &args.grammar, &args.reading, console)?
    {
        args.choices.check(&args.steps)?;
        let job = Job { args, steps: &args.steps, target, other: None, console };
        let is_weighted = pda.is_weighted();
        return job.write(&job.result(Form::Pda(pda.into()), is_weighted)?, &Header::default());
    }
    let read = |bytes: &[u8], path: &PathBuf, reading: &Reading| -> Outcome<_> {
        let file = load::grammar(bytes, path, reading, &limits, console)?;
        output::check_distinct([path].into_iter().chain(&file.files).chain(&reading.dictionary), [&args.output])?;
        Ok(file)
    };
    let mut file = read(&bytes, &args.grammar, &args.reading)?;
    let is_automaton = args.steps.last().map_or(file.format == GrammarFormat::Pda, |step| step.makes_automaton());
    let target = args.to.map_or_else(|| Target::of_path(&args.output, file.format, is_automaton), Ok)?;
    let steps = &args.steps_for(target, &file);
    args.choices.check(steps)?;
    let origin = Origin { path: &args.grammar, reading: &args.reading, limits: &limits, console };
    if target == Target::Text(GrammarFormat::NltkFeatures) && file.features.is_some() {
        origin.instantiate_file(&mut file, Instantiation::Backbone)?;
        return features::run(args, file.features.expect("it has just been seen"), console);
    }
    if args.remedy.is_some() {
        return Err(Failure::Bad("--remedy needs a feature grammar, and .fcfg to write".into()));
    }
    origin.instantiate_file(&mut file, Instantiation::Exact)?;
    let grammar = fit(file.grammar, target, steps, console);
    let other = args.choices.with.as_ref().map(|path| -> Outcome<_> {
        let reading = &args.reading.for_another_grammar();
        let mut file = read(&load::grammar_bytes(path, reading, &limits, console)?, path, reading)?;
        Origin { path, reading, ..origin }.instantiate_file(&mut file, Instantiation::Exact)?;
        Ok(fit(file.grammar, target, steps, console))
    });
    let other = other.transpose()?;
    let is_weighted =
        steps.contains(&Step::Normalize) || [&grammar].into_iter().chain(&other).any(Grammar::is_weighted);
    let input = match (file.pda, file.lcfg) {
        (Some(pda), _) => Form::Pda(pda.into()),
        (_, Some(lcfg)) => Form::Lcfg(lcfg.into()),
        _ => Form::Grammar(grammar.clone()),
    };
    let job = Job { args, steps, target, other: other.as_ref(), console };
    let mut result = job.result(input, is_weighted)?;
    if target == Target::Text(GrammarFormat::Nltk)
        && is_weighted
        && !args.raw_weights
        && !steps.is_empty()
        && let Form::Grammar(raw) = result
    {
        result = Form::Grammar(weights::for_nltk(&grammar, raw, &limits, console));
    }
    file.header.language = args.language.clone().or(file.header.language);
    job.write(&result, &file.header)
}

impl Args {
    /// The target, if an automaton would stay one all the way there.
    fn automaton_target(&self) -> Option<Target> {
        let target = self.to.or_else(|| Target::of_path(&self.output, GrammarFormat::Pda, true).ok())?;
        let stays = self.remedy.is_none() && self.steps.iter().all(|step| step.makes_automaton());
        matches!(target, Target::Drawing | Target::Text(GrammarFormat::Pda)).then_some(target).filter(|_| stays)
    }

    /// Writing elementary trees implies the step that makes them, unless they are only copied.
    fn steps_for(&self, target: Target, file: &GrammarFile) -> Vec<Step> {
        let has_trees = self.steps.last().map_or(file.lcfg.is_some(), |&step| step == Step::Lexicalize);
        let implied = (target == Target::Text(GrammarFormat::Lcfg) && !has_trees).then_some(Step::Lexicalize);
        self.steps.iter().copied().chain(implied).collect()
    }
}

/// Without what the format or a step cannot hold, so that the steps do not work around it.
fn fit(grammar: Grammar, target: Target, steps: &[Step], console: &Console) -> Grammar {
    let keeps_tags = matches!(target, Target::Text(format) if format.is_speech())
        && !steps.iter().any(|&step| step.makes_automaton() || step == Step::Lexicalize);
    let grammar = match target {
        Target::Text(GrammarFormat::SrgsAbnf | GrammarFormat::SrgsXml) => grammar.with_garbage_folded(),
        _ => grammar,
    };
    if keeps_tags || !grammar.has_tags() {
        return grammar;
    }
    console.note("only a speech grammar has tags, so they are left out");
    grammar.without_tags()
}

fn language(code: &str) -> Result<String, String> {
    let is_code = !code.is_empty() && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if is_code { Ok(code.to_owned()) } else { Err("expected a code such as en-US".into()) }
}
