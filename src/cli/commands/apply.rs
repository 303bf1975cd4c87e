//! `lcfst apply`.

use std::io::Write;
use std::path::PathBuf;

use lcfst::approx::{Bound, Bracketer, Fidelity, Matcher, Verdict};
use lcfst::formats::text;
use serde::Serialize;
use serde_json::json;

use crate::args::Common;
use crate::auto;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::load::Input;
use crate::stream::{Answers, Sentences, Work, sentences_of, without_line_end};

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

#[derive(Serialize)]
struct Report<'s> {
    sentence: &'s str,
    accepted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<Vec<&'s str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    brackets: Option<String>,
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
    let (input, options) = auto::open(&args.machine, &args.common, Bound::Automatic, console)?;
    let (options, name) = (options.tags(args.tags), args.machine.display());
    // A bracketing transducer's outputs are read like tags.
    let writes = |test: fn(&str) -> bool| matches!(&input, Input::Fst(machine, _) if machine.tags().is_some_and(|mut it| it.any(test)));
    let writes_brackets = writes(|token| token == "]") && writes(|token| token.starts_with('['));
    let bracketer = match input {
        _ if !args.brackets || writes_brackets => None,
        Input::Fst(..) => {
            return Err(Failure::Bad(format!("{name} writes no brackets; compile it with --machine brackets")));
        }
        _ => {
            let (grammar, options) = input.for_parsing(&args.machine, &options, "--brackets")?;
            Some(Bracketer::new(&grammar, &options).at(&name)?)
        }
    };
    let machine = input.into_machine(&args.machine, &options, console)?;
    if args.tags && machine.tags().is_none() && machine.fidelity() == Fidelity::Unknown {
        return Err(Failure::Bad(format!("{name} writes no tags; compile it with --machine tags, or to an .lcf")));
    }
    let work = Work {
        bound: machine.bound(),
        limits: &options.limits,
        encoding: args.common.reading.encoding,
        hire: |limits: &_| machine.matcher(limits),
        answer: |matcher: &mut Matcher<'_>, block: &[u8], answers: &mut Answers| {
            if !(args.json || args.tags || args.brackets) {
                return plain(matcher, block, answers);
            }
            for (_, sentence) in sentences_of(block) {
                let report = report(args, matcher, bracketer.as_ref(), &sentence)?;
                report.print(args.json, &mut answers.text)?;
                answers.lines += 1;
            }
            Ok(())
        },
        stand_in: &|sentence, error| match args.json {
            true => format!("{}\n", json!({"sentence": sentence, "accepted": false, "error": error.to_string()})),
            false => format!("reject\t{sentence}\n"),
        },
    };
    Ok(args.sentences.run(work, console).status())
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

fn report<'s, 'm: 's>(
    args: &Args,
    matcher: &mut Matcher<'m>,
    bracketer: Option<&Bracketer>,
    sentence: &'s str,
) -> lcfst::Result<Report<'s>> {
    let mut failure = match matcher.check(sentence)? {
        Verdict::UnknownWord(at) => Some((at, "unknown word")),
        Verdict::UnexpectedWord(at) => Some((at, "unexpected word")),
        Verdict::Incomplete(at) => Some((at, "incomplete")),
        _ => None,
    };
    let mut brackets = None;
    if args.brackets && failure.is_none() {
        brackets = match bracketer {
            Some(bracketer) => bracketer.brackets(sentence)?,
            None => matcher.tags(sentence)?.map(|tokens| tokens.join(" ")),
        };
        // Under --repeats, unary and empty rules let the recognizer accept more than the parser does.
        failure = brackets.is_none().then(|| (text::words(sentence).count(), "beyond the bound"));
    }
    let accepted = failure.is_none();
    Ok(Report {
        sentence,
        accepted,
        cost: if accepted && args.json { matcher.cost(sentence)? } else { None },
        tags: if accepted && args.tags { matcher.tags(sentence)? } else { None },
        brackets,
        rejection: failure.map(|(at, reason)| Rejection {
            failed_at: at + 1,
            word: text::words(sentence).nth(at),
            reason,
        }),
    })
}

impl Report<'_> {
    fn print(&self, as_json: bool, out: &mut Vec<u8>) -> std::io::Result<()> {
        if as_json {
            serde_json::to_writer(&mut *out, self)?;
        } else {
            write!(out, "{}\t{}", if self.accepted { "accept" } else { "reject" }, self.sentence)?;
            let tags = self.tags.as_ref().map(serde_json::to_string).transpose()?;
            tags.iter().chain(&self.brackets).try_for_each(|field| write!(out, "\t{field}"))?;
        }
        writeln!(out)
    }
}
