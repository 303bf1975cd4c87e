//! `lcfst transform`.

mod choices;
mod features;
mod form;
mod steps;
mod target;
mod weights;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lcfst::Error;
use lcfst::formats::{GrammarFile, GrammarFormat, Instantiation};
use lcfst::grammar::Grammar;
use lcfst::semiring::{Boolean, Log};

use self::choices::Choices;
use self::form::Form;
use self::steps::{Setting, Step};
use self::target::Target;
use self::weights::Weight;
use crate::args::LimitArgs;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::features::Origin;
use crate::reading::Reading;
use crate::{load, output};

const HEADING: &str = "step\trules\tmoore\topedal";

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
    let read = |path: &PathBuf, reading: &Reading| -> Outcome<_> {
        let file = load::grammar(path, reading, limits.clone(), console)?;
        output::check_distinct([path].into_iter().chain(&file.files).chain(&reading.dictionary), [&args.output])?;
        Ok(file)
    };
    let mut file = read(&args.grammar, &args.reading)?;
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
        let mut file = read(path, reading)?;
        Origin { path, reading, ..origin }.instantiate_file(&mut file, Instantiation::Exact)?;
        Ok(fit(file.grammar, target, steps, console))
    });
    let other = other.transpose()?;
    console.stage("transforming");
    let is_weighted =
        steps.contains(&Step::Normalize) || [&grammar].into_iter().chain(&other).any(Grammar::is_weighted);
    let input = match (file.pda, file.lcfg) {
        (Some(pda), _) => Form::Pda(pda.into()),
        (_, Some(lcfg)) => Form::Lcfg(lcfg.into()),
        _ => Form::Grammar(grammar.clone()),
    };
    let job = Job { args, steps, target, other: other.as_ref(), console };
    let mut result = match (steps.is_empty() && !args.stats, is_weighted) {
        (true, _) => input.fitted(target, &limits).at(args.grammar.display()),
        (false, true) => job.apply::<Log>(&input),
        // Adding up the weights of a grammar that has none would count its derivations.
        (false, false) => job.apply::<Boolean>(&input),
    }?;
    if target == Target::Text(GrammarFormat::Nltk)
        && is_weighted
        && !args.raw_weights
        && !steps.is_empty()
        && let Form::Grammar(raw) = result
    {
        result = Form::Grammar(weights::for_nltk(&grammar, raw, &limits, console));
    }
    file.header.language = args.language.clone().or(file.header.language);
    let text = result.text(target, &file.header, &limits).map_err(|error| args.failure(steps, error))?;
    console.end_progress();
    output::stage(&args.output, &text)?.commit()?;
    Ok(ExitCode::SUCCESS)
}

impl Args {
    /// Writing elementary trees implies the step that makes them, unless they are only copied.
    fn steps_for(&self, target: Target, file: &GrammarFile) -> Vec<Step> {
        let has_trees = self.steps.last().map_or(file.lcfg.is_some(), |&step| step == Step::Lexicalize);
        let implied = (target == Target::Text(GrammarFormat::Lcfg) && !has_trees).then_some(Step::Lexicalize);
        self.steps.iter().copied().chain(implied).collect()
    }

    /// `done` are the steps that came before the error.
    fn failure(&self, done: &[Step], error: Error) -> Failure {
        match error {
            Error::Diverges(_) if done.contains(&Step::MohriNederhof) => Failure::Bad(format!(
                "{}: the weights that mohri-nederhof gives have no finite total, so they cannot become \
                 probabilities; --weights none does without them",
                self.grammar.display()
            )),
            error => Failure::at(self.grammar.display(), error),
        }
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

/// The steps, and all that they need but their input.
struct Job<'a> {
    args: &'a Args,
    steps: &'a [Step],
    target: Target,
    other: Option<&'a Grammar>,
    console: &'a Console,
}

impl Job<'_> {
    fn apply<W: Weight>(&self, input: &Form) -> Outcome<Form> {
        let Self { args, steps, console, .. } = *self;
        let (other, limits) = (self.other.map(|it| it.map_weights(W::of)), &args.limits.limits());
        let setting = Setting { choices: &args.choices, other: other.as_ref(), limits, console };
        let mut form = input.map_weights(W::of);
        if args.stats {
            report(console, HEADING);
            report(console, &format!("input\t{}", form.sizes()));
        }
        for (done, step) in steps.iter().enumerate() {
            form = step.apply(&form, &setting).map_err(|error| args.failure(&steps[..done], error))?;
            if args.stats {
                report(console, &format!("{}\t{}", step.name(), form.sizes()));
            }
        }
        let finish = || {
            form.grammar(limits)?.check_not_empty()?;
            weights::as_real(&form.fitted(self.target, limits)?)
        };
        finish().at(args.grammar.display())
    }
}

/// Prints even under `--quiet`: it was asked for.
fn report(console: &Console, line: &str) {
    console.end_progress();
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

fn language(code: &str) -> Result<String, String> {
    let is_code = !code.is_empty() && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    if is_code { Ok(code.to_owned()) } else { Err("expected a code such as en-US".into()) }
}
