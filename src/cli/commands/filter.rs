//! `lcfst filter`.

use std::path::PathBuf;

use lcfst::approx::{Bound, Matcher, Prefilter, Screen};

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Outcome};
use crate::features::Origin;
use crate::judge::Judge;
use crate::listed::Kind;
use crate::stages::Stages;
use crate::stream::{Answers, Sentences, Totals, Work, sentences_of};
use crate::{auto, load, output};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar, which is compiled with --superset unless a bound is given
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print the rejected lines instead
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Print only the number of lines
    #[arg(short, long)]
    count: bool,
    /// Pass just the grammatical lines: parse those that neither a superset nor a subset decides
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
    let totals = if args.exact { exactly(args, console) } else { by_machine(args, console) }?;
    if args.count {
        console.end_progress();
        output::print(format!("{}\n", totals.selected).as_bytes())?;
    }
    Ok(totals.failure.unwrap_or(u8::from(totals.selected == 0)).into())
}

fn by_machine(args: &Args, console: &Console) -> Outcome<Totals> {
    let (input, options) = auto::open(&args.machine, &args.common, Bound::Superset, console)?;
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

fn exactly(args: &Args, console: &Console) -> Outcome<Totals> {
    let (path, options) = (&args.machine, args.common.options(Bound::Automatic)?);
    let mut input = load::input(path, &args.common, console)?;
    Origin { path, reading: &args.common.reading, limits: &options.limits, console }.try_exactly(&mut input)?;
    let options = auto::settle(options, &input, path, Kind::Recognizer, &args.common, console)?;
    let ((grammar, options), name) = (input.for_parsing(&args.machine, &options, "--exact")?, args.machine.display());
    crate::features::explain_lost(console, &input);
    console.stage("compiling");
    let prefilter = Prefilter::new(&grammar, &options).at(&name)?;
    let (judge, stages) = (Judge::new(&grammar, input.features(), &options.limits).at(&name)?, Stages::default());
    let work = Work {
        bound: options.bound,
        limits: &options.limits,
        encoding: args.common.reading.encoding,
        hire: |limits: &_| prefilter.screen(limits),
        answer: |screen: &mut Screen<'_>, block: &[u8], answers: &mut Answers| {
            sentences_of(block).try_for_each(|(line, sentence)| {
                let is_grammatical = screen.decide_if_faster(&sentence, |decided| match decided {
                    Some(accepted) => Ok(stages.by_machine(accepted)),
                    None => judge.accepts(&sentence).map(|accepted| stages.by_parser(accepted)),
                })?;
                args.pass(line, is_grammatical, answers);
                Ok(())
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
