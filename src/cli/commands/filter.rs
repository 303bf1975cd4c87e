//! `lcfst filter`.

use std::path::PathBuf;

use crate::cli::args::Common;
use crate::cli::console::Console;
use crate::cli::failure::Outcome;
use crate::cli::output;
use crate::cli::stream::{Answers, Sentences, Work};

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
    let stream = args.sentences.open(&args.machine, &args.common)?;
    let source = stream.configure(args.common.config(console)?).open(&args.machine)?;
    let filter = if args.exact { source.exact_filter() } else { source.filter() }?;
    drop(source);
    let work = Work {
        bound: Some(filter.guarantee().bound),
        answer: &|block, answers| filter.check_lines(block, |line, passes| args.select(line, passes, answers)),
        failed_line: &|_, _| String::new(),
    };
    let totals = stream.run(&work, console);
    if args.stats {
        console.report_decisions(filter.decisions());
    }
    if args.count {
        output::print(format!("{}\n", totals.selected).as_bytes())?;
    }
    Ok(totals.failure.unwrap_or(u8::from(totals.selected == 0)))
}

impl Args {
    #[inline]
    fn select(&self, line: &[u8], passes: bool, answers: &mut Answers) {
        answers.lines += 1;
        if passes != self.invert_match {
            answers.selected += 1;
            if !self.count {
                answers.text.extend_from_slice(line);
                answers.text.push(b'\n');
            }
        }
    }
}
