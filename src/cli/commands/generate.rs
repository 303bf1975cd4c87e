//! `lcfst generate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::Limits;
use crate::cli::args::Common;
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};

const DEFAULT_COUNT: usize = 10;

/// So many sentences of a list are each written at once.
const UNBUFFERED: u64 = 1000;

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, which is compiled first only for --all or a bound, or an .lcf or .fst
    #[arg(value_name = "GRAMMAR|MACHINE")]
    source: PathBuf,
    /// Print each sentence once, the shortest first
    #[arg(long, conflicts_with_all = ["seed", "max_tries"])]
    all: bool,
    /// How many sentences [default: 10, or with --all no limit]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,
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
    let lengths = args.min_words..=args.max_words.unwrap_or(usize::MAX);
    let sentences: Box<dyn Iterator<Item = _>> = if args.all {
        Box::new(source.all_sentences(lengths)?.take(args.count.unwrap_or(usize::MAX)))
    } else {
        let random = source.generate(args.seed.unwrap_or_else(|| fastrand::u64(..)))?;
        Box::new(random.lengths(lengths).take(args.count.unwrap_or(DEFAULT_COUNT)))
    };
    console.end_progress();
    let mut out = BufWriter::new(io::stdout().lock());
    for (number, sentence) in (1u64..).zip(sentences) {
        writeln!(out, "{}", sentence?).map_err(Failure::writing)?;
        // The first sentences of a large grammar can come slowly, and somebody may be waiting for them.
        if args.all && number <= UNBUFFERED {
            out.flush().map_err(Failure::writing)?;
        }
    }
    out.flush().map_err(Failure::writing)?;
    Ok(0)
}
