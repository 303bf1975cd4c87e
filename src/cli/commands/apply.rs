//! `lcfst apply`.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use lcfst::formats::text;
use lcfst::pipeline::{Details, Recognizer};
use serde_json::json;

use crate::args::Common;
use crate::console::Console;
use crate::failure::Outcome;
use crate::stream::{Answers, Sentences, Work};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar or sentence templates to compile on the spot
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print a JSON object a line, with the cost, or with the word where the sentence failed
    #[arg(long)]
    json: bool,
    /// Also print the tags of each accepted sentence, as a JSON list
    #[arg(long)]
    tags: bool,
    /// Also print each tag with the words that it spans, and their offsets
    #[arg(long)]
    spans: bool,
    /// Also print each use of these rules, with its words, offsets and tags
    #[arg(long, value_name = "RULE,RULE...", value_delimiter = ',', value_parser = NonEmptyStringValueParser::new())]
    capture: Vec<String>,
    /// Also print the left-corner brackets of its best parse
    #[arg(long)]
    brackets: bool,
    /// Also print the intent and the slots of its best match among sentence templates
    #[arg(long)]
    intent: bool,
    /// With --intent: what is known beside the text, such as area=Kitchen
    #[arg(long, value_name = "KEY=VALUE", requires = "intent", value_parser = key_and_value)]
    context: Vec<(String, String)>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let stream = args.sentences.open(&args.machine, &args.common)?;
    let source = stream.configure(args.common.config(console)?).open(&args.machine)?;
    let details = Details::default().cost(args.json).tags(args.tags).spans(args.spans).brackets(args.brackets);
    let mut recognizer = source.recognizer_capturing(details.intent(args.intent), &args.capture)?;
    if args.intent {
        recognizer = recognizer.with_context(args.context.iter().cloned());
    }
    drop(source);
    let work = Work {
        bound: Some(recognizer.guarantee().bound),
        answer: &|block, answers| match args.json
            || args.tags
            || args.spans
            || args.brackets
            || args.intent
            || !args.capture.is_empty()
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

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').filter(|(key, _)| !key.is_empty()).ok_or("expected KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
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
    recognizer.answer_lines(block, |answer| {
        match as_json {
            true => answer.write_json(&mut answers.text),
            false => answer.write_fields(&mut answers.text),
        }
        answers.text.push(b'\n');
        answers.lines += 1;
    })
}
