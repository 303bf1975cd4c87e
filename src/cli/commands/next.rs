//! `lcfst next`.

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use crate::cli::args::Common;
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::stream::{Sentences, Work, sentences_of};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar to compile on the spot
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let stream = args.sentences.open(&args.machine, &args.common)?;
    let recognizer = stream.configure(args.common.config(console)?).open(&args.machine)?.recognizer()?;
    // Templates compile their words only now, and a failure in that is not one of a line.
    recognizer.machine()?;
    // What keeps a machine from having a cursor is no fault of a line.
    recognizer.cursor().map_err(|error| Failure::at(args.machine.display(), error))?;
    let work = Work {
        bound: Some(recognizer.guarantee().bound),
        answer: &|block, answers| {
            for sentence in sentences_of(block) {
                let continuations = recognizer.continuations(&sentence)?;
                match args.json {
                    true => serde_json::to_writer(&mut answers.text, &continuations).map_err(std::io::Error::from)?,
                    false => write!(answers.text, "{continuations}")?,
                }
                answers.text.push(b'\n');
                answers.lines += 1;
            }
            Ok(())
        },
        failed_line: &|sentence, cause| match args.json {
            true => format!("{}\n", json!({"sentence": sentence, "complete": false, "next": [], "error": cause})),
            false => format!("dead\t{}\t[]\n", sentence.replace('\t', " ")),
        },
    };
    Ok(stream.run(&work, console).status())
}
