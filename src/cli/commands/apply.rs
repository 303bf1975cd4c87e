//! `lcfst apply`.

use std::io::Write;
use std::path::PathBuf;

use lcfst::formats::text;
use lcfst::pipeline::{Details, Recognizer};
use serde_json::json;

use crate::args::Common;
use crate::console::Console;
use crate::failure::Outcome;
use crate::stream::{Answers, Sentences, Work, sentences_of};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar to compile on the spot
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print a JSON object a line, with the cost, or with the word where the sentence failed
    #[arg(long)]
    json: bool,
    /// Also print the tags of each accepted sentence, as a JSON list
    #[arg(long)]
    tags: bool,
    /// Also print the left-corner brackets of its best parse
    #[arg(long)]
    brackets: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let stream = args.sentences.open(&args.machine, &args.common)?;
    let source = args.common.config(console)?.threads(stream.threads).open(&args.machine)?;
    let recognizer =
        source.recognizer_with(Details::default().cost(args.json).tags(args.tags).brackets(args.brackets))?;
    drop(source);
    let work = Work {
        bound: Some(recognizer.guarantee().bound),
        answer: &|block, answers| match args.json || args.tags || args.brackets {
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

fn print_verdicts(recognizer: &Recognizer, block: &[u8], answers: &mut Answers) -> lcfst::Result<()> {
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

fn print_answers(recognizer: &Recognizer, as_json: bool, block: &[u8], answers: &mut Answers) -> lcfst::Result<()> {
    for sentence in sentences_of(block) {
        let answer = recognizer.answer(&sentence)?;
        match as_json {
            true => serde_json::to_writer(&mut answers.text, &answer).map_err(std::io::Error::from)?,
            false => write!(answers.text, "{answer}")?,
        }
        answers.text.push(b'\n');
        answers.lines += 1;
    }
    Ok(())
}
