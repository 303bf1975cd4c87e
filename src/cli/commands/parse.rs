//! `lcfst parse`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ValueEnum, value_parser};
use lcfst::pipeline::{Algorithm, Parsed, ParserOptions, Tree, Wanted};
use serde_json::json;

use crate::args::{Common, named};
use crate::console::Console;
use crate::failure::Outcome;
use crate::output;
use crate::stream::{Sentences, Work, sentences_of};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar, or an .lcf that was compiled with --machine oracle or brackets
    grammar: PathBuf,
    #[command(flatten)]
    sentences: Sentences,
    #[command(flatten)]
    results: Results,
    /// The parser [default: oracle with --depth or --repeats, lcfg-earley for an .lcfg, else earley]
    #[arg(long, value_name = "NAME", value_parser = named::<Algorithm>())]
    algorithm: Option<Algorithm>,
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

// What to print, and how.
#[derive(clap::Args)]
struct Results {
    /// Print the best tree, as by default
    #[arg(long, group = "result")]
    best: bool,
    /// Print the N best trees
    #[arg(long, value_name = "N", group = "result", value_parser = value_parser!(u32).range(1..))]
    all: Option<u32>,
    /// Print the number of trees
    #[arg(long, group = "result")]
    count: bool,
    /// Print the total weight of the trees
    #[arg(long, group = "result")]
    sum: bool,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
    /// Write round brackets within a tree's words and names as -LRB- and -RRB-, as the Penn Treebank does
    #[arg(long)]
    escape: bool,
    /// Draw each tree on lines of its own
    #[arg(long, value_name = "STYLE", conflicts_with_all = ["count", "sum", "json"])]
    draw: Option<Style>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Style {
    /// An outline
    Text,
    /// A Graphviz drawing
    Dot,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let (results, wanted) = (&args.results, args.results.wanted());
    let options = args.algorithm.into_iter().fold(ParserOptions::default(), ParserOptions::algorithm);
    let options = options.prefilter(!args.no_prefilter).show_features(args.features);
    if let Some(path) = &args.lattice {
        let parser = args.common.config(console)?.open(&args.grammar)?.parser_with(options.for_lattices(true))?;
        let parsed = parser.parse_lattice(path, wanted)?;
        let best_path = Vec::from_iter(parsed.trees().iter().take(1).flat_map(Tree::words)).join(" ");
        console.end_progress();
        return output::print(results.show(&best_path, Ok(&parsed)).as_bytes()).map(|()| ExitCode::SUCCESS);
    }
    let stream = args.sentences.open(&args.grammar, &args.common)?;
    let parser = args.common.config(console)?.threads(stream.threads).open(&args.grammar)?.parser_with(options)?;
    let work = Work {
        bound: None,
        answer: &|block, answers| {
            for sentence in sentences_of(block) {
                answers.text.extend(results.show(&sentence, Ok(&parser.parse(&sentence, wanted)?)).bytes());
                answers.lines += 1;
            }
            Ok(())
        },
        failed_line: &|sentence, cause| results.show(sentence, Err(cause)),
    };
    let totals = stream.run(&work, console);
    if args.stats {
        console.report_decisions(parser.decisions());
    }
    Ok(totals.status())
}

impl Results {
    fn wanted(&self) -> Wanted {
        match self.all {
            Some(most) => Wanted::Trees(most as usize),
            None if self.count => Wanted::Count,
            None if self.sum => Wanted::Sum,
            None => Wanted::Best,
        }
    }

    /// The lines for a sentence, given its result or else why it has none.
    fn show(&self, sentence: &str, result: Result<&Parsed, &str>) -> String {
        let trees = result.map_or(&[][..], Parsed::trees).iter();
        match self.draw {
            _ if self.json => {
                let (is_parsed, fields) = (result.is_ok_and(Parsed::is_parsed), self.json_fields(result));
                format!("{{\"sentence\":{},\"parsed\":{is_parsed}{fields}}}\n", json!(sentence))
            }
            Some(Style::Text) => format!("# {sentence}\n{}\n", String::from_iter(trees.map(Tree::outline))),
            Some(Style::Dot) => format!("// {sentence}\n{}", String::from_iter(trees.map(Tree::dot))),
            None if self.escape && trees.len() > 0 => {
                format!("{}\t{sentence}\n", Vec::from_iter(trees.map(Tree::escaped)).join(" "))
            }
            None => format!("{}\t{sentence}\n", result.map(Parsed::to_string).unwrap_or_default()),
        }
    }

    /// These are written as text, since a number may have any size and a tree any depth.
    fn json_fields(&self, result: Result<&Parsed, &str>) -> String {
        let fields = |tree: &Tree| {
            let text = if self.escape { tree.escaped() } else { tree.to_string() };
            format!("\"tree\":{},\"cost\":{},\"nodes\":{}", json!(text), json!(tree.cost()), tree.json())
        };
        match result {
            Err(cause) => format!(",\"error\":{}", json!(cause)),
            Ok(Parsed::Count(count)) if count.is_infinite() => ",\"count\":\"inf\"".to_owned(),
            Ok(Parsed::Count(count)) => format!(",\"count\":{count}"),
            Ok(Parsed::Sum { cost: f64::NEG_INFINITY, .. }) => ",\"sum\":\"inf\"".to_owned(),
            Ok(sum @ Parsed::Sum { cost, .. }) => format!(",\"sum\":{sum},\"cost\":{}", json!(cost)),
            Ok(parsed) if self.all.is_none() => {
                parsed.trees().iter().map(|tree| format!(",{}", fields(tree))).collect()
            }
            Ok(parsed) => {
                let trees = Vec::from_iter(parsed.trees().iter().map(|tree| format!("{{{}}}", fields(tree))));
                format!(",\"trees\":[{}]", trees.join(","))
            }
        }
    }
}
