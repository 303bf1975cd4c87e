//! `lcfst info`.

mod depths;
mod facts;
mod formalisms;
mod grammar;
mod machine;

use std::path::PathBuf;
use std::process::ExitCode;

use lcfst::Error;
use lcfst::approx::{Bound, Options};
use serde_json::{Map, Value};

use self::facts::Facts;
use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Outcome};
use crate::features::{self, Origin};
use crate::judge::Judge;
use crate::listed::Kind;
use crate::load::{self, Input};
use crate::{auto, output};

const ITEMS_SHOWN: usize = 8;

#[derive(clap::Args)]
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
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let options = args.common.options(Bound::Automatic)?.tags(false);
    let corpus = args.corpus.as_ref().map_or(Ok(Vec::new()), |path| load::corpus(path, &args.common, console))?;
    let (path, mut input) = (&args.source, load::input(&args.source, &args.common, console)?);
    let origin = Origin { path, reading: &args.common.reading, limits: &options.limits, console };
    let obstacle = if args.common.asks_to_compile() {
        origin.instantiate(&mut input, features::for_bound(options.bound)).map(|()| None)
    } else {
        origin.try_exactly(&mut input)
    }?;
    let options = auto::settle(options.corpus(&corpus), &input, path, Kind::Recognizer, &args.common, console)?;
    console.stage("analysing");
    let mut facts =
        Facts { json: Map::new(), text: String::new(), shown: if args.all { usize::MAX } else { ITEMS_SHOWN } };
    gather(&mut facts, input, obstacle, &options, &corpus).at(path.display())?;
    console.end_progress();
    let text = if args.json { format!("{}\n", Value::Object(facts.json)) } else { facts.text };
    output::print(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

/// `obstacle` is what has kept a feature grammar from being instantiated.
fn gather(
    facts: &mut Facts,
    input: Input,
    obstacle: Option<Error>,
    options: &Options,
    corpus: &[String],
) -> lcfst::Result<()> {
    let machine = match input {
        Input::Grammar(file) => {
            let grammar = &file.grammar.without_tags();
            facts.grammar(file.features.as_ref().map_or(&file.grammar, |it| it.backbone()), &options.limits);
            file.features
                .iter()
                .for_each(|features| facts.features(features, obstacle.as_ref().map_or(Ok(grammar), Err)));
            file.pda.iter().for_each(|pda| facts.pda(pda, &options.limits));
            file.lcfg.iter().for_each(|lcfg| facts.lcfg(lcfg));
            let judge = || Judge::new(grammar, file.all_features.as_ref().or(file.features.as_ref()), &options.limits);
            if !corpus.is_empty() {
                let judge = judge()?;
                let verdicts = corpus.iter().map(|it| judge.accepts(it).map(usize::from));
                facts.add("corpus_grammatical", verdicts.sum::<lcfst::Result<usize>>()?);
            }
            if obstacle.is_none() {
                facts.depths(grammar, options, corpus)?;
            }
            (options.bound != Bound::Automatic).then(|| facts.compiled(grammar, options, judge)).transpose()?
        }
        Input::Lcf(machine) => {
            facts.add("kind", "lcf");
            facts.machine(&machine, &options.limits);
            Some(*machine)
        }
        Input::Fst(machine, size) => {
            facts.fst(&machine, size);
            Some(*machine)
        }
    };
    if !corpus.is_empty() {
        facts.add("corpus_sentences", corpus.len());
        machine.iter().try_for_each(|machine| facts.coverage(machine, corpus, &options.limits))?;
    }
    Ok(())
}
