//! `lcfst generate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lcfst::Limits;

use crate::args::Common;
use crate::console::Console;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, which is compiled first only if a bound is given, or an .lcf or .fst
    #[arg(value_name = "GRAMMAR|MACHINE")]
    source: PathBuf,
    /// How many sentences
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same sentences [default: a new one each time]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Skip shorter sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_words: usize,
    /// Skip longer sentences
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    /// Give up after skipping this many in a row
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_tries)]
    max_tries: usize,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if args.max_words.is_some_and(|most| most < args.min_words) {
        return Err(Failure::Bad("--max-words is less than --min-words".into()));
    }
    let mut limits = args.common.limits.limits();
    limits.max_tries = args.max_tries;
    let source = args.common.config(console)?.limits(limits).open(&args.source)?;
    let sentences = source.generate(args.seed.unwrap_or_else(|| fastrand::u64(..)))?;
    console.end_progress();
    let mut out = BufWriter::new(io::stdout().lock());
    for sentence in sentences.lengths(args.min_words..=args.max_words.unwrap_or(usize::MAX)).take(args.count) {
        writeln!(out, "{}", sentence?).map_err(Failure::writing)?;
    }
    out.flush().map_err(Failure::writing)?;
    Ok(ExitCode::SUCCESS)
}
