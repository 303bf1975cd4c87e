//! `lcfst filter`.

use std::path::PathBuf;

use lcfst::approx::{Bound, Checker, Filter, Matcher, Options, Passing};
use lcfst::formats::Instantiation;

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Outcome};
use crate::features::{self, Origin};
use crate::listed::Kind;
use crate::load::Input;
use crate::stages::Stages;
use crate::stream::{Answers, Sentences, Totals, Work};
use crate::{advice, auto, load, output};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar. With no bound, no grammatical line is dropped
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print the rejected lines instead
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Print only the number of lines
    #[arg(short, long)]
    count: bool,
    /// Pass just the grammatical lines
    #[arg(long)]
    exact: bool,
    /// With --exact: say on standard error how many lines each stage decided
    #[arg(long, requires = "exact")]
    stats: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    args.sentences.check(&args.machine)?;
    let options = args.common.options(if args.exact { Bound::Automatic } else { Bound::Superset })?;
    let input = load::input(&args.machine, &args.common, console)?;
    let is_open = matches!(input, Input::Grammar(_)) && !args.common.asks_to_compile();
    let run = if args.exact || is_open { by_grammar } else { by_machine };
    let totals = run(args, input, options, console)?;
    if args.count {
        console.end_progress();
        output::print(format!("{}\n", totals.selected).as_bytes())?;
    }
    Ok(totals.failure.unwrap_or(u8::from(totals.selected == 0)).into())
}

fn by_machine(args: &Args, mut input: Input, options: Options, console: &Console) -> Outcome<Totals> {
    Origin { path: &args.machine, reading: &args.common.reading, limits: &options.limits, console }
        .instantiate(&mut input, features::for_bound(options.bound))?;
    let options = auto::settle(options, &input, &args.machine, Kind::Recognizer, &args.common, console)?;
    let machine = input.into_machine(&args.machine, &options.clone().tags(false), console)?;
    let work = Work {
        bound: machine.bound(),
        limits: &options.limits,
        encoding: args.common.reading.encoding,
        hire: |limits: &_| machine.matcher(limits),
        answer: |matcher: &mut Matcher<'_>, block: &[u8], answers: &mut Answers| {
            matcher.check_lines(block, |line, verdict| args.pass(line, verdict.is_accepted(), answers))
        },
        stand_in: &|_, _| String::new(),
    };
    Ok(args.sentences.run(work, console))
}

fn by_grammar(args: &Args, mut input: Input, options: Options, console: &Console) -> Outcome<Totals> {
    let (path, passing) = (&args.machine, if args.exact { Passing::Exact } else { Passing::Superset });
    Origin { path, reading: &args.common.reading, limits: &options.limits, console }
        .instantiate(&mut input, Instantiation::Backbone)?;
    let options = auto::settle(options, &input, path, Kind::Recognizer, &args.common, console)?;
    let (grammar, options) = input.for_parsing(path, &options, "--exact")?;
    features::explain_lost(console, &input);
    console.stage("compiling");
    let filter = match input.features() {
        Some(features) => Filter::of_features(features, passing, &options),
        None => Filter::new(&grammar, passing, &options),
    };
    let (filter, stages) = (filter.at(path.display())?, Stages::default());
    if !args.exact {
        advice::announce(console, filter.fidelity(), Bound::Superset);
    }
    let work = Work {
        bound: options.bound,
        limits: &options.limits,
        encoding: args.common.reading.encoding,
        hire: |limits: &_| filter.checker(limits),
        answer: |checker: &mut Checker<'_>, block: &[u8], answers: &mut Answers| {
            checker.check_lines(block, |line, decision| {
                args.stats.then(|| stages.record(decision));
                args.pass(line, decision.is_accepted(), answers);
            })
        },
        stand_in: &|_, _| String::new(),
    };
    let totals = args.sentences.run(work, console);
    console.end_progress();
    args.stats.then(|| stages.report());
    Ok(totals)
}

impl Args {
    #[inline]
    fn pass(&self, line: &[u8], accepted: bool, answers: &mut Answers) {
        answers.lines += 1;
        if accepted != self.invert_match {
            answers.selected += 1;
            if !self.count {
                answers.text.extend_from_slice(line);
                answers.text.push(b'\n');
            }
        }
    }
}
