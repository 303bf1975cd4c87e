//! `lcfst apply`.

use std::path::PathBuf;
use std::process::ExitCode;

use lcfst::approx::{Bound, Matcher, Verdict};
use lcfst::formats::text;
use serde::Serialize;

use crate::args::Common;
use crate::console::Console;
use crate::failure::Outcome;
use crate::load;
use crate::stream::{Answers, Sentences};

#[derive(clap::Args)]
pub struct Args {
    /// An .lcf, an .fst, or a grammar to compile on the spot
    machine: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    /// Print a JSON object a line, with the cost, or with the word where the sentence failed
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Report<'s> {
    sentence: &'s str,
    accepted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    #[serde(flatten)]
    rejection: Option<Rejection<'s>>,
}

#[derive(Serialize)]
struct Rejection<'s> {
    /// Counted from 1. One past the last word if the sentence ends too early.
    failed_at: usize,
    word: Option<&'s str>,
    reason: &'static str,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    args.sentences.check(&args.machine)?;
    let machine = load::machine(&args.machine, &args.common, Bound::Automatic, console)?;
    args.sentences.run(&machine, &args.common.limits.limits(), console, if args.json { json } else { plain })?;
    Ok(ExitCode::SUCCESS)
}

fn without_line_end(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)]
}

fn plain(matcher: &mut Matcher<'_>, block: &[u8], answers: &mut Answers) -> lcfst::Result<()> {
    matcher.check_lines(block, |line, verdict| {
        answers.text.extend_from_slice(if verdict.is_accepted() { b"accept\t" } else { b"reject\t" });
        match without_line_end(line) {
            line if line.is_ascii() => answers.text.extend_from_slice(line),
            line => answers.text.extend_from_slice(text::decode_line(line).as_bytes()),
        }
        answers.text.push(b'\n');
        answers.lines += 1;
    })
}

fn json(matcher: &mut Matcher<'_>, block: &[u8], answers: &mut Answers) -> lcfst::Result<()> {
    for line in block.split_inclusive(|&byte| byte == b'\n') {
        let sentence = &text::decode_line(without_line_end(line));
        let failure = match matcher.check(sentence)? {
            Verdict::UnknownWord(at) => Some((at, "unknown word")),
            Verdict::UnexpectedWord(at) => Some((at, "unexpected word")),
            Verdict::Incomplete(at) => Some((at, "incomplete")),
            _ => None,
        };
        let report = Report {
            sentence,
            accepted: failure.is_none(),
            cost: if failure.is_none() { matcher.cost(sentence)? } else { None },
            rejection: failure.map(|(at, reason)| Rejection {
                failed_at: at + 1,
                word: text::words(sentence).nth(at),
                reason,
            }),
        };
        serde_json::to_writer(&mut answers.text, &report).map_err(std::io::Error::from)?;
        answers.text.push(b'\n');
        answers.lines += 1;
    }
    Ok(())
}
