//! The options that several commands share.

use std::path::PathBuf;

use clap::{ValueEnum, value_parser};
use lcfst::Limits;
use lcfst::approx::{Bound, Choose, Options};
use lcfst::semiring::CostSemiring;
use lcfst::transform::Binarization;

use crate::failure::{Failure, Outcome};
use crate::reading::Reading;

/// How to read a grammar and how to compile it.
#[derive(clap::Args)]
pub struct Common {
    /// What a sentence costs [default: tropical]
    #[arg(long)]
    pub semiring: Option<SemiringArg>,
    /// A model's words.txt, which must have every word: the ids to write in an .fst, or those of one without symbols
    #[arg(long, value_name = "FILE")]
    pub symbols: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub bound: BoundArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum SemiringArg {
    /// Its best derivation
    Tropical,
    /// The sum of its derivations
    Log,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Bounding the stack")]
pub struct BoundArgs {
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
}

impl Common {
    /// Whether an option was given that says how to compile.
    pub fn asks_to_compile(&self) -> bool {
        let bound = &self.bound;
        bound.bound().is_some() || bound.transform.is_some() || bound.binarize.is_some()
    }

    /// The options, with `default` if no bound was given.
    pub fn options(&self, default: Bound) -> Outcome<Options> {
        let binarization = match self.bound.binarize.unwrap_or(BinarizeArg::Mixed) {
            BinarizeArg::Left => Some(Binarization::Left),
            BinarizeArg::Right => Some(Binarization::Right),
            BinarizeArg::Mixed | BinarizeArg::Auto => Some(Binarization::Mixed),
            BinarizeArg::None if self.bound.transform == Some(TransformArg::Lc2) => None,
            BinarizeArg::None => {
                return Err(Failure::Bad("--binarize none needs --transform lc2: LC4 has binary rules only".into()));
            }
        };
        let options = Options::default().bound(self.bound.bound().unwrap_or(default));
        Ok(options.binarization(binarization).semiring(self.semiring()).limits(self.limits.limits()))
    }

    /// What was left to `auto`.
    pub fn choice(&self) -> Option<Choose> {
        match (self.bound.depth == Some(DepthArg::Auto), self.bound.binarize == Some(BinarizeArg::Auto)) {
            (true, true) => Some(Choose::DepthAndBinarization),
            (true, false) => Some(Choose::Depth),
            (false, true) => Some(Choose::Binarization),
            (false, false) => None,
        }
    }

    pub fn semiring(&self) -> CostSemiring {
        match self.semiring {
            Some(SemiringArg::Log) => CostSemiring::Log,
            Some(SemiringArg::Tropical) | None => CostSemiring::Tropical,
        }
    }
}

impl BoundArgs {
    fn bound(&self) -> Option<Bound> {
        let superset = self.superset.then(|| self.keep.map_or(Bound::Superset, Bound::Keep));
        let depth = self
            .depth
            .map(|depth| if let DepthArg::Fixed(depth) = depth { Bound::Depth(depth) } else { Bound::Automatic });
        depth.or(self.repeats.map(Bound::Repeats)).or(superset)
    }
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        for (given, limit) in [
            (self.max_states, &mut limits.max_states),
            (self.max_arcs, &mut limits.max_arcs),
            (self.superset_states.or(self.max_states), &mut limits.superset_states),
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
        ] {
            *limit = given.unwrap_or(*limit);
        }
        limits
    }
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
