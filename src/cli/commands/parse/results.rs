//! What `parse` is asked for, and how it prints that.

use std::f64::consts::LN_10;

use clap::{ValueEnum, value_parser};
use lcfst::Error;
use lcfst::feature::FeatureGrammar;
use lcfst::formats::TreeView;
use lcfst::grammar::Grammar;
use lcfst::parse::{Forest, Parse};
use lcfst::semiring::{Count, Log, Semiring};
use serde_json::json;

#[derive(clap::Args)]
pub struct Wanted {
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

pub enum Answer {
    Trees(Vec<Parse>),
    Count(Count),
    /// As a cost.
    Sum(f64),
    /// With the cause. Its result is left empty.
    Failed(String),
}

impl Answer {
    pub fn is_parsed(&self) -> bool {
        match self {
            Self::Trees(trees) => !trees.is_empty(),
            Self::Count(count) => !count.is_zero(),
            Self::Sum(cost) => *cost != f64::INFINITY,
            Self::Failed(_) => false,
        }
    }
}

impl Wanted {
    pub fn has_trees(&self) -> bool {
        !self.count && !self.sum
    }

    pub fn is_best(&self) -> bool {
        !self.count && !self.sum && self.all.is_none()
    }

    /// The answer for a sentence with no parse.
    pub fn nothing(&self) -> Answer {
        match (self.count, self.sum) {
            (true, _) => Answer::Count(Count::zero()),
            (_, true) => Answer::Sum(f64::INFINITY),
            _ => Answer::Trees(Vec::new()),
        }
    }

    pub fn of(&self, forest: &Forest<'_, Log>) -> lcfst::Result<Answer> {
        Ok(match self.nothing() {
            Answer::Count(_) => Answer::Count(forest.count()?),
            Answer::Sum(_) => Answer::Sum(match forest.total() {
                Err(Error::Diverges(_)) => f64::NEG_INFINITY,
                total => total?.0,
            }),
            _ => Answer::Trees(forest.parses()?.take(self.all.unwrap_or(1) as usize).collect::<Result<_, _>>()?),
        })
    }

    /// The lines for a sentence with its words, or else for a lattice, where each tree has its own.
    pub fn show(
        &self,
        answer: &Answer,
        grammar: &Grammar,
        features: Option<&FeatureGrammar>,
        sentence: Option<(&str, Vec<&str>)>,
    ) -> String {
        let parses = if let Answer::Trees(parses) = answer { &parses[..] } else { &[] };
        let words = |parse| words_of(parse, sentence.as_ref().map(|(_, words)| &words[..]));
        let labels: Vec<_> = parses.iter().map(|parse| features.and_then(|it| it.labels(&parse.tree))).collect();
        let views = parses.iter().zip(&labels).map(|(parse, labels)| {
            TreeView::new(&parse.tree, grammar, words(parse)).with_labels(labels.iter().flatten().map(String::as_str))
        });
        let views: Vec<_> = views.collect();
        let best_path = parses.first().map(|parse| parse.path.join(" ")).unwrap_or_default();
        let text = sentence.as_ref().map_or(&*best_path, |(text, _)| text);
        if self.json {
            let tree = |(parse, view): (&Parse, &TreeView<'_>)| {
                format!("\"tree\":{},\"cost\":{},\"nodes\":{}", json!(view.bracketed()), json!(parse.cost), view.json())
            };
            let trees: Vec<_> = parses.iter().zip(&views).map(tree).collect();
            let result = match answer {
                Answer::Count(count) if count.is_infinite() => ",\"count\":\"inf\"".to_owned(),
                Answer::Count(count) => format!(",\"count\":{count}"),
                Answer::Sum(f64::NEG_INFINITY) => ",\"sum\":\"inf\"".to_owned(),
                Answer::Sum(cost) => format!(",\"sum\":{},\"cost\":{}", weight(*cost), json!(cost)),
                Answer::Failed(cause) => format!(",\"error\":{}", json!(cause)),
                Answer::Trees(_) if self.is_best() => trees.iter().map(|tree| format!(",{tree}")).collect(),
                Answer::Trees(_) => {
                    format!(",\"trees\":[{}]", trees.iter().map(|it| format!("{{{it}}}")).collect::<Vec<_>>().join(","))
                }
            };
            return format!("{{\"sentence\":{},\"parsed\":{}{result}}}\n", json!(text), answer.is_parsed());
        }
        match (answer, self.draw) {
            (Answer::Count(count), _) => format!("{count}\t{text}\n"),
            (Answer::Sum(cost), _) => format!("{}\t{text}\n", weight(*cost)),
            (_, Some(Style::Text)) => format!("# {text}\n{}\n", String::from_iter(views.iter().map(TreeView::outline))),
            (_, Some(Style::Dot)) => format!("// {text}\n{}", String::from_iter(views.iter().map(TreeView::dot))),
            (_, None) => format!("{}\t{text}\n", views.iter().map(TreeView::bracketed).collect::<Vec<_>>().join(" ")),
        }
    }
}

fn words_of<'w>(parse: &'w Parse, sentence: Option<&[&'w str]>) -> Vec<&'w str> {
    sentence.map_or_else(|| parse.path.iter().map(String::as_str).collect(), <[_]>::to_vec)
}

/// The weight that a cost stands for, to twelve digits, even where no float could hold it.
fn weight(cost: f64) -> String {
    if cost.is_infinite() {
        return if cost > 0.0 { "0" } else { "inf" }.to_owned();
    }
    let shift = if cost.abs() < 600.0 { 0.0 } else { (-cost / LN_10).round() };
    let text = format!("{:.11e}", (-cost - shift * LN_10).exp());
    let (digits, exponent) = text.split_once('e').expect("the format has an exponent");
    match exponent.parse::<f64>().expect("it is a number") + shift {
        -5.0..12.0 => text.parse::<f64>().expect("it is a number").to_string(),
        exponent => format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.')),
    }
}
