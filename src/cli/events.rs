//! Showing the library's events. Where a flag would help, the command's words replace the library's own.

use crate::Limit;
use crate::cli::advice;
use crate::cli::console::Console;
use crate::pipeline::{Event, Note, StepSize, Warning};

const WARNINGS_SHOWN: usize = 5;
const FEATURES_SHOWN: usize = 12;

pub fn show(event: Event, console: &Console) {
    match event {
        Event::Began(stage) => _ = console.stage(&stage.to_string()),
        Event::Note(note) => console.note(note_text(&note)),
        Event::Warning(warning) => warning_texts(&warning).into_iter().for_each(|text| console.warn(text)),
        Event::Measured(StepSize { step, rules, moore, opedal, .. }) => {
            let row = step.map_or("step\trules\tmoore\topedal\ninput".to_owned(), |step| step.to_string());
            let moore = moore.map_or("-".to_owned(), |size| size.to_string());
            console.report(format!("{row}\t{rules}\t{moore}\t{opedal}"));
        }
    }
}

/// A note in the command's words.
pub fn note_text(note: &Note) -> String {
    let and_more = |more| format!("and {more} more, which `lcfst info --all` lists");
    match note {
        Note::SelfEmbedding { examples, count, .. } => {
            let more = (*count > examples.len()).then(|| and_more(count - examples.len()));
            let lines = String::from_iter(examples.iter().chain(&more).map(|line| format!("\n    {line}")));
            format!("these rules self-embed, so deeper nesting is lost; --depth sets how deep:{lines}")
        }
        Note::Chose { depth, binarization, .. } => {
            let depth = depth.map(|depth| format!(" --depth {depth}"));
            let binarization = binarization.map(|it| format!(" --binarize {it:?}").to_lowercase());
            format!("chose{}", String::from_iter(depth.into_iter().chain(binarization)))
        }
        Note::DroppedFeatures(names) if names.len() > FEATURES_SHOWN => {
            let shown = Note::DroppedFeatures(names[..FEATURES_SHOWN].to_vec());
            format!("{shown} {}", and_more(names.len() - FEATURES_SHOWN))
        }
        Note::MostlyUnreachable { .. } => format!("{note}; --start names another, and `lcfst info` lists them"),
        Note::SumOfPaths => format!("{note}: apply it with --semiring log, or give OpenFst log arcs"),
        Note::SharesOfTotal => format!("{note}; --normalize would scale each rule's alternatives instead"),
        Note::BoundIgnored => format!("{note}; --algorithm oracle keeps to it"),
        Note::PcfgWithoutWeights => format!("{note}; --weights uniform gives it some"),
        Note::ImproperWeights { has_total: false, .. } => format!("{note}, so use --weights none"),
        _ => note.to_string(),
    }
}

/// A warning in the command's words. One about a file may be several messages.
pub fn warning_texts(warning: &Warning) -> Vec<String> {
    let Warning::Reading { file, diagnostics, .. } = warning else { return vec![warning_text(warning)] };
    let mut texts = Vec::from_iter(diagnostics.iter().take(WARNINGS_SHOWN).map(advice::explain_diagnostic));
    if let more @ 1.. = diagnostics.len().saturating_sub(WARNINGS_SHOWN) {
        let where_shown = if diagnostics.iter().all(|it| it.is_doubt) { "" } else { ", which --strict shows" };
        texts.push(format!("{}: and {more} more{where_shown}", file.display()));
    }
    texts
}

fn warning_text(warning: &Warning) -> String {
    match warning {
        Warning::AcceptsNothing { least_depth: Some(depth), .. } => {
            format!("{warning}; the shallowest sentence needs --depth {depth}")
        }
        Warning::LongCorpusLine(place) => {
            format!("{place}: this line and any other past {} is left out", Limit::ChartWords.flag())
        }
        Warning::UnspeltWords(_) => format!("{warning}\n    --lexicon gives words their tokens"),
        Warning::EndlessList => format!("{warning}; --max-words lists the short ones"),
        Warning::EpsilonsForKaldi => format!("{warning}; a larger --max-states or --max-arcs can avoid them"),
        _ => warning.to_string(),
    }
}
