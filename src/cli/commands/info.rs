//! `lcfst info`.

use std::path::PathBuf;

use serde_json::Value;

use crate::Error;
use crate::cli::args::{Common, Writing};
use crate::cli::console::Console;
use crate::cli::failure::Outcome;
use crate::cli::{advice, output};
use crate::pipeline::info::{DepthInfo, Fact, LanguageInfo, LeftOut, LostSentence};
use crate::pipeline::{Config, Info};

const ITEMS_SHOWN: usize = 8;

#[derive(clap::Args)]
#[command(mut_arg("typed", |it| it.requires("corpus")), mut_arg("unspaced", |it| it.requires("corpus")))]
pub struct Args {
    /// A grammar, an .lcf or an .fst
    #[arg(value_name = "GRAMMAR|MACHINE")]
    source: PathBuf,
    /// Print one JSON object, with all lists whole
    #[arg(long)]
    json: bool,
    /// Print long lists whole
    #[arg(long)]
    all: bool,
    /// Sentences, one a line: say how many each machine accepts
    #[arg(long, value_name = "FILE")]
    corpus: Option<PathBuf>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let config = args.writing.configure(args.common.config(console)?);
    let info = args.corpus.iter().fold(config, Config::corpus).open(&args.source)?.info()?;
    let json = serde_json::to_value(&info).expect("all keys are text");
    let text = match args.json {
        true => format!("{json}\n"),
        false => report(&info, &json, if args.all { usize::MAX } else { ITEMS_SHOWN }),
    };
    console.end_progress();
    output::print(text.as_bytes()).map(|()| 0)
}

/// A line for each key of the JSON, unless another line says the same. Lists show so many items.
fn report(info: &Info, json: &Value, shown: usize) -> String {
    let facts = json.as_object().into_iter().flatten().filter_map(|(key, value)| {
        let text = match &**key {
            "total_cost" | "depth" | "repeats" | "keep" | "precision_sample" | "corpus_share" | "left_out" => {
                return None;
            }
            "depths" => depths(&info.depths.as_ref()?.depths)?,
            "self_embedding_rules" => plain(value, "\n    ", shown),
            key => in_words(info, key, value).unwrap_or_else(|| plain(value, " ", shown)),
        };
        Some((&**key, text))
    });
    let left_out = info.left_out.iter().map(|LeftOut { fact, cause, limit, .. }| {
        let advice = limit.map(|limit| format!("; {} raises the limit", limit.flag())).unwrap_or_default();
        ("left_out", format!("{}: {cause}{advice}", fact.replace('_', " ")))
    });
    facts.chain(left_out).map(|(key, text)| format!("{:22}{text}\n", key.replace('_', " "))).collect()
}

/// A list is its length, and then its first items, each after `separator`.
fn plain(value: &Value, separator: &str, shown: usize) -> String {
    match value {
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "0".to_owned(),
        Value::Array(items) => {
            let first =
                items.iter().filter_map(Value::as_str).take(shown).chain((items.len() > shown).then_some("..."));
            format!("{}:{}", items.len(), String::from_iter(first.flat_map(|item| [separator, item])))
        }
        other => other.to_string(),
    }
}

/// The facts that a person needs more than the value of.
fn in_words(info: &Info, key: &str, value: &Value) -> Option<String> {
    Some(match key {
        "total" => total(info.grammar.as_ref()?.total_cost.as_ref()?),
        "instantiated" => match &info.features.as_ref()?.instantiated {
            Ok(size) => format!("{} nonterminals and {} rules", size.nonterminals, size.rules),
            Err(error) => format!("no: {}", advice::explain(error)),
        },
        "probabilistic" => unknown(info.pda.as_ref()?.probabilistic.as_ref().err()?),
        "initial_trees" | "auxiliary_trees" if value.is_null() => "over 1e308".to_owned(),
        "exact_depth" if value.is_null() => "none".to_owned(),
        "corpus_accepted" => info.coverage.map(|it| format!("{}, or {}", it.accepted, percent(it.share)))?,
        _ => language(info.language.as_ref()?, key)?,
    })
}

fn language(language: &LanguageInfo, key: &str) -> Option<String> {
    Some(match (key, &language.precision) {
        ("language", _) => language.guarantee.to_string(),
        ("shortest_lost", _) => match language.shortest_lost.as_ref()? {
            Some(lost) => lost_sentence(lost),
            None => "none: every sentence has a parse within the bound".to_owned(),
        },
        ("explicit_estimate", _) => {
            language.explicit_estimate.as_ref()?.as_ref().map_or("too large to count".to_owned(), |it| it.to_string())
        }
        ("explicit_size", _) => language.explicit_size?.to_string(),
        ("precision", Some(Ok(found))) => {
            format!("{} of {} random sentences are grammatical", percent(found.share), found.sampled)
        }
        ("precision", Some(Err(error))) => unknown(error),
        ("ungrammatical", Some(Ok(found))) if found.ungrammatical.is_empty() => "none found".to_owned(),
        ("ungrammatical", Some(Ok(found))) => format!("for example:\n    {}", found.ungrammatical.join("\n    ")),
        _ => return None,
    })
}

fn lost_sentence(LostSentence { sentence, fewest_words, .. }: &LostSentence) -> String {
    let floor = format!("none of under {fewest_words} words is lost");
    match sentence {
        Some(sentence) if crate::formats::text::words(sentence).count() == *fewest_words => sentence.clone(),
        Some(sentence) => format!("{sentence} (perhaps not the shortest, but {floor})"),
        None => format!("not found; {floor}"),
    }
}

fn total(cost: &Fact<f64>) -> String {
    match cost {
        Ok(cost) if (-cost).exp().is_normal() => {
            // The solver is sure of this many digits.
            let total = (-cost).exp();
            format!("{:?}", format!("{total:.5e}").parse().unwrap_or(total))
        }
        Ok(cost) => format!("e^{:.2}", -cost),
        Err(error) if matches!(**error, Error::Diverges(_)) => format!("inf, as {error}"),
        Err(error) => unknown(error),
    }
}

fn depths(depths: &[DepthInfo]) -> Option<String> {
    let line = |DepthInfo { depth, size, fits, coverage, probability, .. }: &DepthInfo| {
        let limits = if *fits { "" } else { " (past the limits)" };
        let corpus = coverage.map(|it| format!("; {} of the corpus", percent(it.share))).unwrap_or_default();
        let probability = probability.map(|it| format!("; {} of the probability", percent(it))).unwrap_or_default();
        format!("\n    depth {depth}: {size}{limits}{corpus}{probability}")
    };
    let lines = String::from_iter(depths.iter().map(line));
    (!depths.is_empty()).then(|| format!("the explicit machine before minimizing, estimated:{lines}"))
}

fn unknown(error: &Error) -> String {
    format!("unknown: {}", advice::explain(error))
}

fn percent(share: f64) -> String {
    // What is almost all must not look like all.
    if (0.9995..1.0 - 1e-9).contains(&share) { "over 99.9%".to_owned() } else { format!("{:.1}%", 100.0 * share) }
}
