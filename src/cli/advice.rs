//! Putting the library's errors into the command's words: its flags, and what to try instead.

use crate::approx::Bound;
use crate::formats::DEFAULT_GARBAGE;
use crate::{Conflict, Diagnostic, Error, Hint, Limit, Setting};

/// The place, the cause and any advice.
pub fn explain(error: &Error) -> String {
    let Error::At { place, error, hints, .. } = error else { return cause(error) };
    match (&**error, &hints[..]) {
        (Error::Setting { setting, conflict, .. }, _) => explain_setting(place, *setting, conflict),
        (Error::MissingWords { .. }, [Hint::NameGarbage]) => {
            format!("{place}: it lacks {DEFAULT_GARBAGE}; --garbage names the model's word for GARBAGE")
        }
        _ => format!("{place}: {}{}", explain(error), advise(error, hints)),
    }
}

pub fn explain_diagnostic(diagnostic: &Diagnostic) -> String {
    format!("{diagnostic}{}", clauses(&diagnostic.hints))
}

/// Why one sentence got no answer. `bound` is that of the machine, if one was run.
pub fn explain_line(error: &Error, bound: Option<Bound>, threads: usize) -> String {
    let cheaper = |flags| format!(", and the machine needs less with {flags}");
    let advice = match (error.limit(), bound) {
        (Some(Limit::ChartWords), _) => ", and `parse --algorithm oracle` has none".to_owned(),
        (Some(Limit::Cache), _) if threads > 1 => format!(", and each of the {threads} --threads gets only its share"),
        (Some(Limit::Cache), Some(Bound::Depth(2..))) => cheaper("a smaller --depth, or --superset"),
        (Some(Limit::Cache), Some(Bound::Repeats(_))) => cheaper("--depth in place of --repeats"),
        (Some(Limit::Cache), Some(Bound::Superset | Bound::Keep(2..))) => cheaper("--superset --keep 1"),
        _ => String::new(),
    };
    explain(error) + &advice
}

/// The library names a limit by its field.
fn cause(error: &Error) -> String {
    match error.limit() {
        Some(limit) => error.to_string().replacen(limit.field(), limit.flag(), 1),
        None => error.to_string(),
    }
}

/// What follows the cause.
fn advise(error: &Error, hints: &[Hint]) -> String {
    let unlisted = |command| format!("\nA smaller --depth may fit, and `lcfst {command}` needs no listed machine");
    match hints {
        [Hint::Binarize] if error.is_limit() => {
            ", but each optional symbol doubles a long rule unless --binarize splits it".to_owned()
        }
        [Hint::Binarize] => ", so it needs --binarize left, right or mixed".to_owned(),
        [Hint::DropWeights] if matches!(error, Error::Diverges(_)) => "; --weights none does without them".to_owned(),
        [Hint::LowerDepth, Hint::ParseWithOracle] => unlisted("parse --algorithm oracle"),
        [Hint::LowerDepth, Hint::BracketLazily] => unlisted("apply --brackets"),
        [Hint::DropFeature(feature)] => format!(
            "\n`compile --superset` restricts the features until they fit, --drop-features {feature} does without \
             that one, and `lcfst parse` without --algorithm or a bound needs neither"
        ),
        _ => clauses(hints) + &table(hints),
    }
}

/// The hints that take a few words, to continue a sentence.
fn clauses(hints: &[Hint]) -> String {
    let clause = |hint: &Hint| {
        Some(match hint {
            Hint::Raise(limit) => format!("{} raises the limit", limit.flag()),
            Hint::AddFolder => "--include DIR adds a folder".to_owned(),
            Hint::SaveLocally(name) => format!("save it as {name} in a folder, and name that with --include DIR"),
            Hint::FillSlot(uri) if uri.contains(':') => format!("--slot '{uri}=FILE' fills it from a list"),
            Hint::FillSlot(name) => format!("--slot {name}=FILE fills it from a list"),
            Hint::NameStart => "--start names a rule".to_owned(),
            Hint::NameEncoding => "--encoding names another".to_owned(),
            Hint::NameGarbage => "--garbage '<unk>' writes the decoder's word for that".to_owned(),
            Hint::Prune => "--prune keeps the most frequent n-grams that fit".to_owned(),
            Hint::NameBlank => "--blank names the model's blank".to_owned(),
            Hint::ReadFeatures => "name the file .fcfg, or give --from fcfg".to_owned(),
            Hint::GiveSymbols => "`--symbols words.txt` supplies them".to_owned(),
            Hint::ParseLattice => "`lcfst parse GRAMMAR --lattice FILE` parses it".to_owned(),
            Hint::Normalize => "--normalize prevents that".to_owned(),
            Hint::DropWeights => "--weights none drops them".to_owned(),
            Hint::CompileIgnoringCase => "compile it with --ignore-case".to_owned(),
            Hint::UseSubset => "use --depth or --repeats".to_owned(),
            _ => return None,
        })
    };
    let clauses = Vec::from_iter(hints.iter().filter_map(clause));
    if clauses.is_empty() { String::new() } else { format!("; {}", clauses.join(", and ")) }
}

/// The hints that are other machines, a line each: the flags, and what they give.
fn table(hints: &[Hint]) -> String {
    let row = |hint: &Hint| {
        let row = |flags: &str, gives: &str| Some((flags.to_owned(), gives.to_owned()));
        match *hint {
            Hint::RunLazily => row("-o NAME.lcf", "the same machine, run lazily by apply and filter"),
            Hint::RunSupersetLazily => row("-o NAME.lcf", "a tighter machine, run lazily by apply and filter"),
            Hint::RunLazilyWithoutChoosing => {
                row("-o NAME.lcf, without --depth auto", "runs lazily, with no states to list")
            }
            Hint::UseDepth { depth, needs_left_binarization, is_subset, size, .. } => row(
                &format!("--depth {depth}{}", if needs_left_binarization { " --binarize left" } else { "" }),
                &format!("a {} of at most {size}", if is_subset { "subset" } else { "machine" }),
            ),
            Hint::UseSuperset { least_states, .. } => row(
                &format!("--superset{}", least_states.map(|it| format!(" --max-states {it}")).unwrap_or_default()),
                "loses no sentence, and forgets as much as it must to fit",
            ),
            Hint::UseSupersetOfGrammar => row("--superset", "given the grammar, loses no sentence"),
            Hint::MakeRoom { max_states, max_arcs, .. } => {
                row(&format!("--max-states {max_states} --max-arcs {max_arcs}"), "room for this machine")
            }
            _ => None,
        }
    };
    let rows = Vec::from_iter(hints.iter().filter_map(row));
    let Some(width) = rows.iter().map(|(flags, _)| flags.len()).max() else { return String::new() };
    let lines = rows.iter().map(|(flags, gives)| format!("\n    {flags:width$}  {gives}"));
    format!("\nOptions that would work:{}", String::from_iter(lines))
}

fn explain_setting(place: &str, setting: Setting, conflict: &Conflict) -> String {
    let flag = flag(setting);
    match (setting, conflict) {
        (_, Conflict::NeedsGrammar) => format!("{place} is compiled already; {flag} needs its grammar"),
        (_, Conflict::NeedsCarriedGrammar) => format!(
            "{place} is compiled already; {flag} needs its grammar, or an .lcf made with --machine oracle or brackets"
        ),
        (Setting::Tags, Conflict::NeedsTransducer) => {
            format!("{place} writes no tags; compile it with --machine tags, or to an .lcf")
        }
        (_, Conflict::NeedsTransducer) => format!("{place} writes no brackets; compile it with --machine brackets"),
        (Setting::Rule, Conflict::UnknownName { name, .. }) if name.contains("->") => format!(
            "{place}: the grammar has no rule {name:?}; `lcfst transform` with the steps before this one prints its rules"
        ),
        (Setting::Rule | Setting::Corner, Conflict::UnknownName { name, .. }) => {
            format!("{place}: the grammar has no symbol {name}")
        }
        (_, Conflict::NeededBy(step)) => format!("the step {step} needs {flag}"),
        (_, Conflict::Unused(steps)) => format!("{flag} is for a step that --steps lacks: {}", steps.join(", ")),
        (_, Conflict::UnknownExtension(known)) => {
            format!("{place}: its extension names no format; use one of {}, or --to", known.join(", "))
        }
        (_, Conflict::NamesMachine) => {
            format!("{place} would be a machine, which `lcfst compile` writes; --to dot draws a pushdown automaton")
        }
        (_, Conflict::WouldLose(file)) => format!("replacing {place} would lose {}; name a new folder", file.display()),
        (Setting::Output, _) => format!("{place} {conflict}"),
        (Setting::Corpus, _) => {
            "--corpus guides an explicit recognizer under --superset, or --depth auto with --binarize auto".to_owned()
        }
        (Setting::OracleMachine | Setting::BracketMachine | Setting::TagMachine, _) => {
            "an .fsg is a recognizer; give the decoder's words to `lcfst apply`".to_owned()
        }
        (Setting::Include | Setting::FeatureLabels | Setting::Remedy | Setting::Unseen, _) => {
            format!("{flag} {conflict}")
        }
        (Setting::Beam | Setting::MaxActive | Setting::SentenceCount | Setting::MinConfidence, _) => {
            format!("{flag} {conflict}")
        }
        _ => format!("{place}: {flag} {conflict}"),
    }
}

/// How the user asks for a setting.
fn flag(setting: Setting) -> String {
    let flag = match setting {
        Setting::Start => "--start",
        Setting::Slot => "--slot",
        Setting::Include => "--include",
        Setting::Weights => "--weights",
        Setting::Normalize => "--normalize",
        Setting::KeepFeatures => "--keep-features",
        Setting::DropFeatures => "--drop-features",
        Setting::Semiring => "--semiring",
        Setting::Garbage => "--garbage",
        Setting::TreeCount => "--all",
        Setting::Language => "--language",
        Setting::Spans => "--spans",
        Setting::Capture => "--capture",
        Setting::Intent => "--intent",
        Setting::Brackets => "--brackets",
        Setting::ExactFilter => "--exact",
        Setting::Parser => "parse",
        Setting::FeatureLabels => "--features",
        Setting::OracleMachine => "--machine oracle",
        Setting::BracketMachine => "--machine brackets",
        Setting::TagMachine => "--machine tags",
        Setting::Rule => "--rule",
        Setting::MarkedRule => "--rule with brackets",
        Setting::Corner => "--corner",
        Setting::NoFilters => "--no-filters",
        Setting::Ordering => "--ordering",
        Setting::With => "--with",
        Setting::Map => "--map",
        Setting::Dimension => "--dimension",
        Setting::Corners => "--corners",
        Setting::Anchor => "--anchor",
        Setting::Remedy => "--remedy",
        Setting::Tokens => "--tokens",
        Setting::Blank => "--blank",
        Setting::WordBoundary => "--word-boundary",
        Setting::CtcMachine => "--machine ctc",
        Setting::Beam => "--beam",
        Setting::MaxActive => "--max-active",
        Setting::SentenceCount => "--nbest",
        Setting::MinConfidence => "--min-confidence",
        Setting::Ngram => "--ngram",
        Setting::Unseen => "--unseen",
        _ => return setting.to_string(),
    };
    flag.to_owned()
}
