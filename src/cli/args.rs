//! The options that several commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ValueEnum, value_parser};

use crate::Limits;
use crate::cli::console::Console;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::reading::Reading;
use crate::pipeline::{Bound, Config, Named};
use crate::semiring::CostSemiring;
use crate::transform::Binarization;

/// More than any machine has cores, and few enough to start.
const MOST_THREADS: i64 = 1024;

/// How to read a grammar and how to compile it.
#[derive(clap::Args)]
pub struct Common {
    /// What a sentence costs [default: tropical]
    #[arg(long)]
    semiring: Option<SemiringArg>,
    /// A model's words.txt, which must have every word: the ids to write in an .fst, or those of one without symbols
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    bound: BoundArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SemiringArg {
    /// Its best derivation
    Tropical,
    /// The sum of its derivations
    Log,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Bounding the stack")]
struct BoundArgs {
    /// A subset: at most K pair categories on the stack, or auto for the most that fit --max-states [default: exact
    /// if the grammar does not self-embed, else 4]
    #[arg(long, value_name = "K", group = "bound", value_parser = depth)]
    depth: Option<DepthArg>,
    /// A subset: no category on the stack more than N times
    #[arg(long, value_name = "N", group = "bound", value_parser = value_parser!(u32).range(1..))]
    repeats: Option<u32>,
    /// Lose no grammatical sentence, and accept as few others as the budget allows
    #[arg(long, group = "bound")]
    superset: bool,
    /// With --superset: remember the top K symbols of the stack
    #[arg(long, value_name = "K", requires = "superset", conflicts_with_all = ["depth", "repeats"], value_parser = value_parser!(u32).range(1..))]
    keep: Option<u32>,
    /// The parser whose stack is bounded; both give the same language [default: lc4]
    #[arg(long)]
    transform: Option<TransformArg>,
    /// How long rules are split; auto picks the smallest machine, and none needs --transform lc2 [default: mixed]
    #[arg(long)]
    binarize: Option<BinarizeArg>,
}

#[derive(Clone, Copy, PartialEq)]
enum DepthArg {
    Fixed(u32),
    Auto,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum TransformArg {
    Lc2,
    Lc4,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum BinarizeArg {
    Left,
    Right,
    Mixed,
    None,
    Auto,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits (a number may end in K, M or G)")]
pub struct LimitArgs {
    /// States of an explicit machine [default: 5M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_states: Option<usize>,
    /// Arcs of an explicit machine [default: 20M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_arcs: Option<usize>,
    /// States that --superset and --depth auto aim for [default: --max-states if given, else 100K]
    #[arg(long, value_name = "N", value_parser = count)]
    superset_states: Option<usize>,
    /// Rules of a transformed grammar [default: 20M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_rules: Option<usize>,
    /// Symbols of one rule in a file [default: 1M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_rule_length: Option<usize>,
    /// Categories and partly matched rules of a feature grammar [default: 200K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_categories: Option<usize>,
    /// The count of one repeat in a speech grammar [default: 100K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_repeat: Option<usize>,
    /// Memory for lazily made states, over all threads [default: 160M]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    cache: Option<usize>,
    /// Size of a grammar or machine file [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_file_size: Option<usize>,
    /// Size of a line of text [default: 16M]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_line_size: Option<usize>,
    /// Words of a generated sentence [default: 100K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_sentence_words: Option<usize>,
    /// Words of a sentence for a chart parser [default: 2K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_chart_words: Option<usize>,
    /// Edges of one parse forest [default: 50M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_edges: Option<usize>,
    /// Digits of a number of parses [default: 100K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_digits: Option<usize>,
    /// Divisions of a typed or unspaced line that are parsed one by one [default: 10K]
    #[arg(long, value_name = "N", value_parser = count)]
    max_divisions: Option<usize>,
    /// N-grams of a model [default: 20M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_ngrams: Option<usize>,
}

#[derive(clap::Args)]
pub struct Threads {
    /// Threads that share the input; 0 is one for each core. The output keeps its order
    #[arg(long, short = 'j', value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(..=MOST_THREADS))]
    threads: u16,
}

impl Threads {
    pub fn count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads.into(),
        }
    }
}

// How sentences are written.
#[derive(Clone, Copy, clap::Args)]
pub struct Writing {
    /// Read text as people type it: in any case, with punctuation around words, and with curly quotes
    #[arg(long)]
    typed: bool,
    /// Read text that has no spaces: a line matches if any division into words does
    #[arg(long)]
    unspaced: bool,
}

impl Writing {
    pub fn configure(self, config: Config) -> Config {
        config.typed(self.typed).unspaced(self.unspaced)
    }
}

impl Common {
    pub fn config(&self, console: &Console) -> Outcome<Config> {
        self.add_to(self.reading.config(console))
    }

    /// Adds all options but those for reading.
    pub fn add_to(&self, config: Config) -> Outcome<Config> {
        let config = self.symbols.iter().fold(config.limits(self.limits.limits()), Config::symbols);
        self.bound.add_to(match self.semiring {
            Some(SemiringArg::Tropical) => config.semiring(CostSemiring::Tropical),
            Some(SemiringArg::Log) => config.semiring(CostSemiring::Log),
            None => config,
        })
    }
}

impl BoundArgs {
    fn add_to(&self, config: Config) -> Outcome<Config> {
        let config = match (self.depth, self.repeats) {
            (Some(DepthArg::Fixed(depth)), _) => config.bound(Bound::Depth(depth)),
            (Some(DepthArg::Auto), _) => config.choose_depth(),
            (_, Some(most)) => config.bound(Bound::Repeats(most)),
            _ if self.superset => config.bound(self.keep.map_or(Bound::Superset, Bound::Keep)),
            _ => config,
        };
        Ok(match (self.binarize, self.transform) {
            (None, None) => config,
            (None, Some(_)) => config.binarization(Some(Binarization::default())),
            (Some(BinarizeArg::Left), _) => config.binarization(Some(Binarization::Left)),
            (Some(BinarizeArg::Right), _) => config.binarization(Some(Binarization::Right)),
            (Some(BinarizeArg::Mixed), _) => config.binarization(Some(Binarization::Mixed)),
            (Some(BinarizeArg::Auto), _) => config.choose_binarization(),
            (Some(BinarizeArg::None), Some(TransformArg::Lc2)) => config.binarization(None),
            (Some(BinarizeArg::None), _) => {
                return Err(Failure::Bad("--binarize none needs --transform lc2: LC4 has binary rules only".into()));
            }
        })
    }
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = self.max_states.into_iter().fold(Limits::default(), Limits::with_max_states);
        for (given, limit) in [
            (self.max_arcs, &mut limits.max_arcs),
            (self.superset_states, &mut limits.superset_states),
            (self.max_rules, &mut limits.max_rules),
            (self.max_rule_length, &mut limits.max_rule_length),
            (self.max_categories, &mut limits.max_categories),
            (self.max_repeat, &mut limits.max_repeat),
            (self.cache, &mut limits.cache_bytes),
            (self.max_file_size, &mut limits.max_file_bytes),
            (self.max_line_size, &mut limits.max_line_bytes),
            (self.max_sentence_words, &mut limits.max_sentence_words),
            (self.max_chart_words, &mut limits.max_chart_words),
            (self.max_edges, &mut limits.max_edges),
            (self.max_digits, &mut limits.max_digits),
            (self.max_divisions, &mut limits.max_divisions),
            (self.max_ngrams, &mut limits.max_ngrams),
        ] {
            *limit = given.unwrap_or(*limit);
        }
        limits
    }
}

/// Takes the library's own names for a choice, and shows its descriptions in the help.
pub fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().copied().map(possible_value))
        .map(|name| T::from_name(&name).expect("it is a possible value"))
}

pub fn possible_value(choice: impl Named) -> PossibleValue {
    PossibleValue::new(choice.name()).aliases(&choice.names()[1..]).help(choice.description())
}

fn depth(text: &str) -> Result<DepthArg, String> {
    match text.parse() {
        Ok(depth @ 1..) => Ok(DepthArg::Fixed(depth)),
        _ if text == "auto" => Ok(DepthArg::Auto),
        _ => Err("expected a whole number from 1 up, or auto".into()),
    }
}

fn count(text: &str) -> Result<usize, String> {
    scaled(text, 1000)
}

fn bytes(text: &str) -> Result<usize, String> {
    scaled(text, 1024)
}

fn scaled(text: &str, step: usize) -> Result<usize, String> {
    let text = text.to_ascii_uppercase().replace([',', '_'], "");
    let suffixed =
        ['K', 'M', 'G'].into_iter().zip(1..).find_map(|(suffix, power)| Some((text.strip_suffix(suffix)?, power)));
    let (digits, power) = suffixed.unwrap_or((&text, 0));
    let number = digits.parse::<usize>().ok().and_then(|number| number.checked_mul(step.pow(power)));
    number.ok_or_else(|| "expected a whole number, such as 50000 or 50K".to_owned())
}
