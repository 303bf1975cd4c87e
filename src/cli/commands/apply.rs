//! `lcfst apply`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::args::Common;
use crate::cli::console::Console;
use crate::cli::failure::Outcome;
use crate::cli::meaning::Meaning;
use crate::cli::stream::{Answers, Sentences, Work};
use crate::formats::text;
use crate::pipeline::Recognizer;

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar or sentence templates to compile on the spot
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print a JSON object a line, with the cost, or with the word where the sentence failed
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    meaning: Meaning,
    /// Also print the left-corner brackets of its best parse
    #[arg(long)]
    brackets: bool,
    /// Accept a line that is at most K inserted, deleted or replaced words from a sentence, and print the nearest
    #[arg(long, value_name = "K")]
    max_edits: Option<u32>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let stream = args.sentences.open(&args.machine, &args.common)?;
    let source = stream.configure(args.common.config(console)?).open(&args.machine)?;
    let details = args.meaning.details().cost(args.json).brackets(args.brackets);
    let mut recognizer = source.recognizer_capturing(details, &args.meaning.capture)?;
    if let Some(context) = args.meaning.context() {
        recognizer = recognizer.with_context(context);
    }
    if let Some(max_edits) = args.max_edits {
        recognizer = recognizer.with_max_edits(max_edits)?;
    }
    drop(source);
    let work = Work {
        bound: Some(recognizer.guarantee().bound),
        answer: &|block, answers| match args.json
            || args.brackets
            || args.max_edits.is_some()
            || args.meaning.is_wanted()
        {
            true => print_answers(&recognizer, args.json, block, answers),
            false => print_verdicts(&recognizer, block, answers),
        },
        failed_line: &|sentence, cause| match args.json {
            true => format!("{}\n", json!({"sentence": sentence, "accepted": false, "error": cause})),
            false => format!("reject\t{sentence}\n"),
        },
    };
    Ok(stream.run(&work, console).status())
}

fn print_verdicts(recognizer: &Recognizer, block: &[u8], answers: &mut Answers) -> crate::Result<()> {
    recognizer.check_lines(block, |line, verdict| {
        answers.text.extend_from_slice(if verdict.is_accepted() { b"accept\t" } else { b"reject\t" });
        match text::without_line_end(line) {
            line if line.is_ascii() => answers.text.extend_from_slice(line),
            line => answers.text.extend_from_slice(text::decode_line(line).as_bytes()),
        }
        answers.text.push(b'\n');
        answers.lines += 1;
    })
}

fn print_answers(recognizer: &Recognizer, as_json: bool, block: &[u8], answers: &mut Answers) -> crate::Result<()> {
    recognizer.answer_lines(block, |answer| {
        match as_json {
            true => answer.write_json(&mut answers.text),
            false => answer.write_fields(&mut answers.text),
        }
        answers.text.push(b'\n');
        answers.lines += 1;
    })
}
