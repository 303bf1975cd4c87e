//! `lcfst decode`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use serde_json::json;

use crate::cli::args::{Common, Threads};
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::meaning::Meaning;
use crate::cli::model::Model;
use crate::cli::stream::{InOrder, JOBS_AHEAD};
use crate::cli::{advice, output};
use crate::pipeline::{DecoderOptions, Heard, Transcript};

#[derive(clap::Args)]
#[command(mut_arg("tokens", |arg| arg.required(true)))]
pub struct Args {
    /// An .lcf, an .fst, or a grammar or sentence templates to compile on the spot
    machine: PathBuf,
    /// The model's scores for one utterance each, with a row for each frame; - is standard input
    #[arg(value_name = "FILE.npy", required = true)]
    files: Vec<PathBuf>,
    /// Print a JSON object a file, with the confidence, the score and the frames of each word
    #[arg(long)]
    json: bool,
    /// Accept no sentence whose confidence, from 0 to 1, is below this
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    min_confidence: f64,
    /// Print up to N different sentences for each file, the best first
    #[arg(long, value_name = "N", default_value_t = 1)]
    nbest: usize,
    /// Drop the paths whose score is this much below the best; inf drops none [default: 26]
    #[arg(long, value_name = "SCORE")]
    beam: Option<f64>,
    /// Keep at most so many paths in a frame [default: 1000]
    #[arg(long, value_name = "N")]
    max_active: Option<usize>,
    #[command(flatten)]
    meaning: Meaning,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct JsonLine<'a> {
    file: &'a str,
    #[serde(flatten)]
    transcript: &'a Transcript,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let threads = args.threads.count().min(args.files.len());
    let source = args.model.configure(args.common.config(console)?).threads(threads).open(&args.machine)?;
    let options = DecoderOptions::default().nbest(args.nbest).min_confidence(args.min_confidence);
    let options = args.beam.into_iter().fold(options, DecoderOptions::beam);
    let options = args.max_active.into_iter().fold(options, DecoderOptions::max_active);
    let mut decoder = source.decoder_with(&options.details(args.meaning.details()).capture(&args.meaning.capture))?;
    if let Some(context) = args.meaning.context() {
        decoder = decoder.with_context(context);
    }
    console.end_progress();

    let mut status = None;
    let print = |(text, failure): &mut (String, Option<Failure>)| {
        if let Err(failure) = output::print(text.as_bytes()) {
            std::process::exit(failure.report().into());
        }
        status = status.or(failure.take().map(Failure::report));
    };
    let (order, next) = (InOrder::new(print, JOBS_AHEAD * threads), AtomicUsize::new(0));
    order.on_threads(threads, || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for (number, file) in numbers.map_while(|number| Some((number, args.files.get(number)?))) {
            let result = match decoder.decode_file(file) {
                Ok(transcript) => (lines(file, &transcript, args.json), None),
                Err(error) => (failed_line(file, &error, args.json), Some(error.into())),
            };
            let Ok(_) = order.hand_in(number as u64, result) else { break };
        }
    });
    drop(order);
    Ok(status.unwrap_or(0))
}

fn lines(file: &Path, transcript: &Transcript, as_json: bool) -> String {
    let file = &file.to_string_lossy();
    if as_json {
        return json(&JsonLine { file, transcript }) + "\n";
    }
    let line = |heard: &Heard| {
        let lists = [heard.tags.as_ref().map(json), heard.spans.as_ref().map(json), heard.captures.as_ref().map(json)];
        let intent =
            [heard.intent.as_ref().map(|it| it.replace(char::is_control, " ")), heard.slots.as_ref().map(json)];
        let fields =
            [heard.sentence.clone(), as_field(file)].into_iter().chain(lists.into_iter().chain(intent).flatten());
        Vec::from_iter(fields).join("\t") + "\n"
    };
    let nbest = transcript.nbest.as_deref().filter(|_| transcript.accepted);
    nbest.unwrap_or(std::slice::from_ref(&transcript.best)).iter().map(line).collect()
}

fn failed_line(file: &Path, error: &crate::Error, as_json: bool) -> String {
    let (file, cause) = (file.to_string_lossy(), advice::explain(error.without_place()));
    let object =
        json!({"file": file, "accepted": false, "sentence": "", "confidence": 0.0, "words": [], "error": cause});
    if as_json { format!("{object}\n") } else { format!("\t{}\n", as_field(&file)) }
}

/// A tab or a newline in a file's name would shift what follows.
fn as_field(name: &str) -> String {
    name.replace(['\t', '\n'], " ")
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("memory takes any answer")
}
