//! What can be asked of a sentence's trees, and the answers.

use std::f64::consts::LN_10;
use std::fmt;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::Tree;
use crate::parse::{Forest, Parse};
use crate::semiring::{Count, Log, Semiring};
use crate::{Error, Result, Setting};

/// What is wanted of a sentence's trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// The best one. This is far faster than the others on an ambiguous grammar.
    Best,
    /// Up to so many, the best first. That must be at least 1.
    Trees(usize),
    /// Their number.
    Count,
    /// Their total weight.
    Sum,
}

impl Wanted {
    pub(super) fn check(self) -> Result<()> {
        if self == Self::Trees(0) { Err(Error::zero(Setting::TreeCount)) } else { Ok(()) }
    }
}

/// What was [`Wanted`] of a sentence's trees. It displays as the first field of a line of `lcfst parse`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Parsed {
    /// The trees, the best first. There is none if the sentence has no parse.
    Trees(Vec<Tree>),
    /// Their number, which may be infinite. It serializes as text where 64 bits do not hold it.
    Count(#[serde(serialize_with = "serialize_count")] Count),
    /// Their total weight. It serializes as its `cost`, and its `weight` as text, since JSON has no infinity.
    #[serde(serialize_with = "serialize_sum")]
    #[non_exhaustive]
    Sum {
        /// −ln of it, since a float may not hold the weight itself. That is +∞ for no tree, and −∞ if it diverges.
        cost: f64,
    },
}

impl Parsed {
    /// Whether the sentence has a tree.
    pub fn is_parsed(&self) -> bool {
        match self {
            Self::Trees(trees) => !trees.is_empty(),
            Self::Count(count) => !count.is_zero(),
            Self::Sum { cost } => *cost != f64::INFINITY,
        }
    }

    /// The trees, if those were wanted.
    pub fn trees(&self) -> &[Tree] {
        if let Self::Trees(trees) = self { trees } else { &[] }
    }

    /// The same, to keep.
    pub fn into_trees(self) -> Vec<Tree> {
        if let Self::Trees(trees) = self { trees } else { Vec::new() }
    }

    /// The answer for a sentence with no tree.
    pub(super) fn nothing(wanted: Wanted) -> Self {
        match wanted {
            Wanted::Best | Wanted::Trees(_) => Self::Trees(Vec::new()),
            Wanted::Count => Self::Count(Count::zero()),
            Wanted::Sum => Self::Sum { cost: f64::INFINITY },
        }
    }

    /// The answer for the trees of two divisions of one line.
    pub(super) fn merged(self, other: Self, wanted: Wanted) -> Self {
        match (self, other) {
            (Self::Count(count), Self::Count(more)) => Self::Count(count.plus(&more)),
            (Self::Sum { cost }, Self::Sum { cost: more }) if cost.min(more) == f64::NEG_INFINITY => {
                Self::Sum { cost: f64::NEG_INFINITY }
            }
            (Self::Sum { cost }, Self::Sum { cost: more }) => Self::Sum { cost: Log(cost).plus(&Log(more)).0 },
            (first, second) => {
                let mut trees = first.into_trees();
                trees.extend(second.into_trees());
                trees.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
                trees.truncate(if let Wanted::Trees(most) = wanted { most } else { 1 });
                Self::Trees(trees)
            }
        }
    }

    pub(super) fn of_forest(forest: &Forest<'_, Log>, wanted: Wanted, name: impl Fn(&Parse) -> Tree) -> Result<Self> {
        let best = |most| forest.parses()?.take(most).map(|parse| Ok(name(&parse?))).collect::<Result<_>>();
        Ok(match wanted {
            Wanted::Best => Self::Trees(best(1)?),
            Wanted::Trees(most) => Self::Trees(best(most)?),
            Wanted::Count => Self::Count(forest.count()?),
            Wanted::Sum => match forest.total() {
                Err(Error::Diverges(_)) => Self::Sum { cost: f64::NEG_INFINITY },
                total => Self::Sum { cost: total?.0 },
            },
        })
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trees(trees) => trees
                .iter()
                .enumerate()
                .try_for_each(|(at, tree)| write!(f, "{}{tree}", if at == 0 { "" } else { " " })),
            Self::Count(count) => write!(f, "{count}"),
            Self::Sum { cost } => f.write_str(&weight(*cost)),
        }
    }
}

fn serialize_count<S: Serializer>(count: &Count, serializer: S) -> Result<S::Ok, S::Error> {
    match count.to_u64() {
        Some(count) => serializer.serialize_u64(count),
        None => serializer.collect_str(count),
    }
}

fn serialize_sum<S: Serializer>(cost: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_struct("Sum", 2)?;
    fields.serialize_field("weight", &weight(*cost))?;
    fields.serialize_field("cost", cost)?;
    fields.end()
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
