//! Passing lines to several threads, and their output on in order.

mod order;
mod work;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::Limits;
use crate::formats::{Encoding, LineBlocks};
use crate::pipeline::Config;

pub use self::order::InOrder;
pub use self::work::{Answers, Work, sentences_of};
use self::work::{Job, is_local};
use crate::cli::args::{Common, Threads, Writing};
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::is_dash;
use crate::cli::{advice, output};

/// For each thread, the blocks that may be done while an earlier one is not.
pub const JOBS_AHEAD: usize = 4;

#[derive(clap::Args)]
pub struct Sentences {
    /// Files with one sentence a line [default: standard input, also named by -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    writing: Writing,
}

/// What has come of all lines.
#[derive(Default)]
pub struct Totals {
    pub selected: u64,
    /// The exit status for the first line that got no answer.
    pub failure: Option<u8>,
}

impl Totals {
    pub fn status(&self) -> u8 {
        self.failure.unwrap_or(0)
    }
}

/// The files to read, and how.
pub struct Stream<'p> {
    paths: Vec<&'p Path>,
    threads: usize,
    writing: Writing,
    encoding: Option<Encoding>,
    limits: Limits,
}

impl Sentences {
    /// Fails on a missing file, or one that would grow for ever, before any work is done.
    pub fn open(&self, machine: &Path, common: &Common) -> Outcome<Stream<'_>> {
        let standard_input = self.files.is_empty().then_some(Path::new("-"));
        let paths = Vec::from_iter(self.files.iter().map(PathBuf::as_path).chain(standard_input));
        if is_dash(machine) && paths.iter().any(|path| is_dash(path)) {
            return Err(Failure::Bad("the machine and the sentences cannot both come from standard input".into()));
        }
        for path in paths.iter().filter(|path| !is_dash(path)) {
            path.metadata().map_err(|error| Failure::at(path.display(), error))?;
        }
        if let Some(path) = paths.iter().find(|path| output::is_printed_to(path)) {
            return Err(Failure::Bad(format!("{}: the input file is also the output", name(path))));
        }
        Ok(Stream {
            paths,
            threads: self.threads.count(),
            writing: self.writing,
            encoding: common.reading.encoding,
            limits: common.limits.limits(),
        })
    }
}

impl Stream<'_> {
    /// Adds what the library must know of these sentences.
    pub fn configure(&self, config: Config) -> Config {
        self.writing.configure(config).threads(self.threads)
    }

    /// Prints the answers to all lines. A line that fails is reported, and the others go on.
    ///
    /// Any other failure ends the process, since another thread may be waiting for input that never comes.
    pub fn run(&self, work: &Work<'_>, console: &Console) -> Totals {
        let (threads, reads_standard_input) = (self.threads, self.paths.iter().any(|path| is_dash(path)));
        console.end_progress();
        // Progress would run into the answers, or into what is being typed.
        let interactive = io::stdout().is_terminal() || (io::stdin().is_terminal() && reads_standard_input);
        let progress = (!interactive).then(|| console.stage("checking"));
        let (mut lines, mut totals) = (0, Totals::default());
        let mut write = |job: &mut Job<'_>| {
            output::print(&job.answers.text)?;
            let (name, earlier) = (name(job.file), if job.first { 0 } else { lines });
            lines = earlier + job.answers.lines;
            totals.selected += job.answers.selected;
            progress.iter().for_each(|progress| progress.inc(job.answers.lines));
            for (before, error) in job.errors.drain(..) {
                if !is_local(&error) {
                    return Err(Failure::at(name, error));
                }
                console.end_progress();
                let (line, cause) = (earlier + before + 1, advice::explain_line(&error, work.bound, threads));
                let failure = Failure::new(&error, format!("{name}:{line}: {cause}"));
                totals.failure.get_or_insert(failure.report());
            }
            Ok(())
        };

        let blocks =
            Mutex::new(Blocks { files: self.paths.clone().into(), encoding: self.encoding, open: None, given: 0 });
        let write_or_exit = |job: &mut Job<'_>| {
            if let Err(failure) = write(job) {
                console.end_progress();
                std::process::exit(failure.report().into());
            }
        };
        let order = InOrder::new(write_or_exit, JOBS_AHEAD * threads);
        // Each thread reads and writes for itself, so that a block never leaves its processor's cache.
        order.on_threads(threads, || {
            let (mut block, mut text) = (Vec::new(), Vec::new());
            loop {
                let next = blocks.lock().ok().and_then(|mut it| it.next(&mut block, &self.limits, console));
                let Some((number, mut job)) = next else { break };
                job.answers.text = text;
                work.finish(&block, &mut job);
                let Ok(used) = order.hand_in(number, job) else { break };
                text = used.map(|job| job.answers.text).unwrap_or_default();
                text.clear();
            }
        });
        console.end_progress();
        totals
    }
}

/// The blocks of all files.
struct Blocks<'p> {
    files: VecDeque<&'p Path>,
    encoding: Option<Encoding>,
    open: Option<LineBlocks<Box<dyn Read + Send>>>,
    given: u64,
}

impl<'p> Blocks<'p> {
    /// Reads a block, and gives its number. An error travels in a job, so that it is reported after the
    /// lines before it.
    fn next(&mut self, block: &mut Vec<u8>, limits: &Limits, console: &Console) -> Option<(u64, Job<'p>)> {
        loop {
            let (file, first) = (*self.files.front()?, self.open.is_none());
            let blocks =
                self.open.take().map_or_else(|| LineBlocks::with_encoding(open(file)?, self.encoding, limits), Ok);
            let error = match blocks.and_then(|blocks| self.open.insert(blocks).read(block)) {
                Ok(false) => {
                    (_, self.open) = (self.files.pop_front(), None);
                    continue;
                }
                read => read.err(),
            };
            if let Some(encoding) = self.open.as_mut().and_then(LineBlocks::take_overruled) {
                console.warn(format!("{}: {}", name(file), encoding.overruled()));
            }
            if error.as_ref().is_some_and(|error| !is_local(error)) {
                self.files.clear();
            }
            let errors = Vec::from_iter(error.map(|error| (0, error)));
            self.given += 1;
            return Some((self.given - 1, Job { file, first, answers: Answers::default(), errors }));
        }
    }
}

fn name(path: &Path) -> Cow<'_, str> {
    if is_dash(path) { "standard input".into() } else { path.to_string_lossy() }
}

fn open(path: &Path) -> crate::Result<Box<dyn Read + Send>> {
    Ok(if is_dash(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}
