//! `lcfst transform`.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::args::{LimitArgs, named, possible_value};
use crate::cli::console::Console;
use crate::cli::failure::Outcome;
use crate::cli::output;
use crate::cli::reading::Reading;
use crate::feature::Remedy;
use crate::lcfg::{Anchor, Corners};
use crate::pipeline::{Config, Format, Named, RulePattern, Step, Target, Transform};
use crate::transform::PaullOrder;

#[derive(clap::Args)]
pub struct Args {
    /// The grammar
    grammar: PathBuf,
    /// The transforms to apply, in order [default: none, which converts the format]
    #[arg(long, value_name = "NAME,NAME...", value_delimiter = ',', value_parser = named::<Step>())]
    steps: Vec<Step>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    /// The format to write [default: from OUT's extension, or else nltk]
    #[arg(long, value_name = "FORMAT", value_parser = target())]
    to: Option<Target>,
    /// The language that the result declares [default: the grammar's own, or else en-US in SRGS]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// Print the rules and both papers' sizes after each step, to standard error
    #[arg(long)]
    stats: bool,
    /// Leave the weights where the steps put them, though a PCFG's then no longer add up to one
    #[arg(long)]
    raw_weights: bool,
    /// How lc1 and lc2 apply their filter to feature rules [default: generalization]
    #[arg(long)]
    remedy: Option<RemedyArg>,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For single steps")]
struct Choices {
    /// A rule for glct, slct, right-corner, speculate, fold or unfold, as "A -> B 'c' D". Brackets mark
    /// what to fold, unfold or speculate on: "A -> [B 'c'] D". May be repeated
    #[arg(long = "rule", value_name = "RULE")]
    rules: Vec<RulePattern>,
    /// A symbol for glct, right-corner or speculate to hoist, with a word in quotes. May be repeated
    #[arg(long = "corner", value_name = "SYMBOL", allow_hyphen_values = true)]
    corners: Vec<String>,
    /// Let glct, slct, right-corner and speculate write every rule of their definitions
    #[arg(long)]
    no_filters: bool,
    /// The order of the nonterminals for paull [default: best]
    #[arg(long, value_name = "ORDER")]
    ordering: Option<Ordering>,
    /// The second grammar for union and concatenate
    #[arg(long, value_name = "GRAMMAR")]
    with: Option<PathBuf>,
    /// What homomorphism puts in place of a word, which may be nothing. May be repeated
    #[arg(long = "map", value_name = "WORD=WORDS", value_parser = image, allow_hyphen_values = true)]
    images: Vec<(String, String)>,
    /// The step dimension keeps the trees whose dimension is below this
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..))]
    dimension: Option<u32>,
    /// The corners that lexicalize follows [default: those that give the smaller result]
    #[arg(id = "side", long = "corners", value_name = "SIDE")]
    side: Option<Side>,
    /// Where lexicalize gives an auxiliary tree its word [default: cheapest]
    #[arg(long, value_name = "LEAF")]
    anchor: Option<Leaf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// First children, for right auxiliary trees
    Left,
    /// Last children, for left auxiliary trees
    Right,
}

#[derive(Clone, Copy, ValueEnum)]
enum Leaf {
    /// At the leaf with the fewest trees
    Cheapest,
    /// Next to the foot
    Nearest,
}

#[derive(Clone, Copy, ValueEnum)]
enum Ordering {
    /// The most left corners first
    Best,
    /// By name
    Lexicographic,
    /// The fewest left corners first
    Worst,
}

#[derive(Clone, Copy, ValueEnum)]
enum RemedyArg {
    /// Keep the rules that unify with some pair of the filter, as they are
    Compatibility,
    /// Generalize the pairs that overlap, and unify the filter into the rules
    Generalization,
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let text = args.reading.config(console).limits(args.limits.limits()).transform(&args.grammar, &args.transform())?;
    console.end_progress();
    output::write(&[(&args.output, text.as_bytes())]).map(|()| 0)
}

impl Args {
    /// What they ask for, with no console and no streams.
    pub fn settings(&self) -> (Config, Transform) {
        (self.reading.settings().limits(self.limits.limits()), self.transform())
    }

    fn transform(&self) -> Transform {
        let mut transform = Transform::new(self.steps.clone()).measure(self.stats).raw_weights(self.raw_weights);
        if !output::is_dash(&self.output) {
            transform = transform.for_file(&self.output);
        }
        transform = self.to.into_iter().fold(transform, Transform::to);
        transform = self.language.iter().fold(transform, Transform::language);
        transform = match self.remedy {
            Some(RemedyArg::Compatibility) => transform.remedy(Remedy::Compatibility),
            Some(RemedyArg::Generalization) => transform.remedy(Remedy::Generalization),
            None => transform,
        };
        self.choices.add_to(transform)
    }
}

impl Choices {
    fn add_to(&self, mut transform: Transform) -> Transform {
        transform = self.rules.iter().cloned().fold(transform, Transform::rule);
        transform = self.corners.iter().fold(transform, Transform::corner);
        transform = self.with.iter().fold(transform, Transform::with);
        transform = self.images.iter().fold(transform, |transform, (word, words)| transform.map(word, words));
        transform = self.dimension.iter().fold(transform, |transform, &bound| transform.dimension(bound as usize));
        transform = match self.ordering {
            Some(Ordering::Best) => transform.ordering(PaullOrder::Best),
            Some(Ordering::Lexicographic) => transform.ordering(PaullOrder::Lexicographic),
            Some(Ordering::Worst) => transform.ordering(PaullOrder::Worst),
            None => transform,
        };
        transform = match self.side {
            Some(Side::Left) => transform.corners(Corners::Left),
            Some(Side::Right) => transform.corners(Corners::Right),
            None => transform,
        };
        transform = match self.anchor {
            Some(Leaf::Cheapest) => transform.anchor(Anchor::Cheapest),
            Some(Leaf::Nearest) => transform.anchor(Anchor::Nearest),
            None => transform,
        };
        transform.filters(!self.no_filters)
    }
}

fn target() -> impl TypedValueParser<Value = Target> {
    let formats = Format::ALL.iter().copied().filter(|format| format.of_grammar().is_some()).map(possible_value);
    let drawing = PossibleValue::new("dot").help("A Graphviz drawing of a pushdown automaton");
    PossibleValuesParser::new(formats.chain([drawing]))
        .map(|name| Format::from_name(&name).and_then(Format::of_grammar).map_or(Target::Drawing, Target::Text))
}

/// A word has at least one character, which may be `=`.
fn image(text: &str) -> Result<(String, String), String> {
    let (at, _) =
        text.char_indices().skip(1).find(|&(_, c)| c == '=').ok_or("expected WORD=WORDS, or WORD= to drop it")?;
    Ok((text[..at].trim().to_owned(), text[at + 1..].to_owned()))
}
