//! `lcfst parse`.

mod engine;
mod results;

use std::path::PathBuf;
use std::process::ExitCode;

use lcfst::approx::{Bound, Prefilter, Screen};
use lcfst::formats::{GrammarFormat, Instantiation, text};
use lcfst::lcfg::Lcfg;
use lcfst::parse::{Algorithm, Lattice, Parser};
use lcfst::semiring::Log;

use self::engine::{Engine, Name};
use self::results::{Answer, Wanted};
use crate::args::Common;
use crate::console::Console;
use crate::failure::{Context, Failure, Outcome};
use crate::stages::Stages;
use crate::stream::{Answers, Sentences, Work, sentences_of};
use crate::{auto, load, output};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or an .lcf that was compiled with --machine oracle or brackets
    grammar: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    #[command(flatten)]
    wanted: Wanted,
    /// The parser [default: oracle with --depth or --repeats, lcfg-earley for an .lcfg, else earley]
    #[arg(long, value_name = "NAME")]
    algorithm: Option<Name>,
    /// Parse all paths of this FST at once, in place of sentences
    #[arg(long, value_name = "FILE.fst", conflicts_with_all = ["files", "algorithm", "bound", "stats"])]
    lattice: Option<PathBuf>,
    /// Show the features of a feature grammar in its trees
    #[arg(long, conflicts_with_all = ["count", "sum"])]
    features: bool,
    /// Give every sentence to the chart parser, without first trying a superset or the recognizer
    #[arg(long)]
    no_prefilter: bool,
    /// Say on standard error how many sentences each stage decided
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    if args.lattice.is_none() {
        args.sentences.check(&args.grammar)?;
    }
    let how = |bound| if args.unifies(bound) { Instantiation::Backbone } else { Instantiation::Exact };
    let (input, options) = auto::open_as(&args.grammar, &args.common, Bound::Automatic, console, how)?;
    let features = input.features().filter(|_| args.unifies(options.bound));
    if args.features && features.is_none() {
        return Err(Failure::Bad(
            "--features needs a feature grammar, and no other algorithm, bound, lattice or weights".into(),
        ));
    }
    let (grammar, options) = input.for_parsing(&args.grammar, &options, "parse")?;
    crate::features::explain_lost(console, &input);
    let (name, lcfg) = Name::choose(args.algorithm, options.bound, input.lcfg().filter(|_| args.lattice.is_none()));
    if input.format() == Some(GrammarFormat::Lcfg) && lcfg.is_none() && args.wanted.has_trees() {
        console.note("these are the trees of the context-free form; only the lcfg parsers give derived trees, with the file's weights or none");
    }
    console.stage("preparing the parser");
    if let Some(path) = &args.lattice {
        let lattice = Lattice::from_fst(&load::fst(path, &args.common)?).at(path.display())?;
        let costs = grammar.map_weights(|weight| Log(weight.cost()));
        let parser = Parser::new(&costs, Algorithm::Earley, &options.limits).at(args.grammar.display())?;
        let answer = parser.intersect(&lattice).and_then(|forest| args.wanted.of(&forest)).at(path.display())?;
        console.end_progress();
        output::print(args.wanted.show(&answer, &grammar, None, None).as_bytes())?;
        return Ok(ExitCode::SUCCESS);
    }

    let engine = Engine::new(name, (&grammar, features, lcfg), &options, console).at(args.grammar.display())?;
    let prefilter = (name != Name::Oracle && !args.no_prefilter).then(|| Prefilter::superset_only(&grammar, &options));
    // The search for the best tree begins with the recognizer anyway.
    let recognizes = name == Name::Earley && features.is_none() && args.wanted.is_best();
    let prefilter = prefilter.map(|prefilter| if recognizes { prefilter.without_recognizer() } else { prefilter });
    let stages = Stages::default();
    let (shown, features) = (lcfg.map_or(&grammar, Lcfg::rules), features.filter(|_| args.features));
    let show = |answer: &Answer, sentence: &str| {
        args.wanted.show(answer, shown, features, Some((sentence, text::words(sentence).collect())))
    };
    let work = Work {
        bound: options.bound,
        limits: &options.limits,
        encoding: args.common.reading.encoding,
        hire: |limits: &_| prefilter.as_ref().map(|prefilter| prefilter.screen(limits)),
        answer: |screen: &mut Option<Screen<'_>>, block: &[u8], answers: &mut Answers| {
            for (_, sentence) in sentences_of(block) {
                let finish = |decided| match decided {
                    Some(false) => Ok(args.wanted.nothing()).inspect(|_| _ = stages.by_machine(false)),
                    _ => engine.answer(&sentence, &args.wanted).inspect(|it| _ = stages.by_parser(it.is_parsed())),
                };
                let answer =
                    screen.as_mut().map_or_else(|| finish(None), |it| it.decide_if_faster(&sentence, finish))?;
                answers.text.extend(show(&answer, &sentence).bytes());
                answers.lines += 1;
            }
            Ok(())
        },
        stand_in: &|sentence, error| show(&Answer::Failed(error.to_string()), sentence),
    };
    let totals = args.sentences.run(work, console);
    console.end_progress();
    args.stats.then(|| stages.report());
    Ok(totals.status())
}

impl Args {
    /// Whether a feature grammar is parsed as it is. Everything else needs it instantiated.
    fn unifies(&self, bound: Bound) -> bool {
        let is_subset = engine::is_subset(bound) || self.common.choice().is_some();
        let is_earley = self.algorithm.map_or(!is_subset, |name| name == Name::Earley);
        is_earley && self.lattice.is_none() && !self.common.reading.sets_weights()
    }
}
