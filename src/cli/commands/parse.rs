//! `lcfst parse`.

use std::path::{Path, PathBuf};

use clap::{ValueEnum, value_parser};
use serde_json::json;

use crate::cli::args::{Common, named};
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::stream::{Sentences, Work, sentences_of};
use crate::cli::{advice, output};
use crate::pipeline::{Algorithm, Parsed, Parser, ParserOptions, Tree, Utterance, Wanted};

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
    /// Parse all paths of this FST, or of each Kaldi or HTK lattice in this file, in place of sentences
    #[arg(long, value_name = "FILE", conflicts_with_all = ["files", "algorithm", "bound", "stats", "typed", "unspaced"])]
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
        return print_lattices(&parser, path, results, console);
    }
    let stream = args.sentences.open(&args.grammar, &args.common)?;
    let parser = stream.configure(args.common.config(console)?).open(&args.grammar)?.parser_with(options)?;
    let work = Work {
        bound: None,
        answer: &|block, answers| {
            for sentence in sentences_of(block) {
                answers.text.extend(results.show(&sentence, None, Ok(&parser.parse(&sentence, wanted)?)).bytes());
                answers.lines += 1;
            }
            Ok(())
        },
        failed_line: &|sentence, cause| results.show(sentence, None, Err(cause)),
    };
    let totals = stream.run(&work, console);
    if args.stats {
        console.report_decisions(parser.decisions());
    }
    Ok(totals.status())
}

/// A lattice that fails is reported, and the others go on.
fn print_lattices(parser: &Parser, path: &Path, results: &Results, console: &Console) -> Outcome {
    let mut status = None;
    for Utterance { name, parsed, .. } in parser.parse_lattices(path, results.wanted())? {
        console.end_progress();
        let line = match parsed {
            Ok(parsed) => {
                let best_path = Vec::from_iter(parsed.trees().iter().take(1).flat_map(Tree::words)).join(" ");
                results.show(&best_path, name.as_deref(), Ok(&parsed))
            }
            Err(error) => {
                let line = name.map(|name| results.show("", Some(&name), Err(&advice::explain(error.without_place()))));
                status.get_or_insert(Failure::from(error).report());
                line.unwrap_or_default()
            }
        };
        output::print(line.as_bytes())?;
    }
    Ok(status.unwrap_or(0))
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

    /// The lines for a sentence, given its result or else why it has none. A lattice's best path may have a name.
    fn show(&self, sentence: &str, utterance: Option<&str>, result: Result<&Parsed, &str>) -> String {
        let trees = result.map_or(&[][..], Parsed::trees).iter();
        if self.json {
            let (is_parsed, fields) = (result.is_ok_and(Parsed::is_parsed), self.json_fields(result));
            let utterance = utterance.map(|name| format!(",\"utterance\":{}", json!(name))).unwrap_or_default();
            return format!("{{\"sentence\":{},\"parsed\":{is_parsed}{fields}{utterance}}}\n", json!(sentence));
        }
        let name = utterance.map(|name| format!("\t{}", name.replace(char::is_control, " "))).unwrap_or_default();
        match self.draw {
            Some(Style::Text) => format!("# {sentence}{name}\n{}\n", String::from_iter(trees.map(Tree::outline))),
            Some(Style::Dot) => format!("// {sentence}{name}\n{}", String::from_iter(trees.map(Tree::dot))),
            None if self.escape && trees.len() > 0 => {
                format!("{}\t{sentence}{name}\n", Vec::from_iter(trees.map(Tree::escaped)).join(" "))
            }
            None => format!("{}\t{sentence}{name}\n", result.map(Parsed::to_string).unwrap_or_default()),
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
