//! Every limit on size and work, with its default.

use std::fmt;

use crate::support::checkpoint;
use crate::support::text::count;
use crate::{Error, Result};

/// What an edge of a forest takes, with its share of the nodes.
const BYTES_PER_EDGE: usize = 20;

/// How large things may grow before an operation fails with [`Error::Limit`].
///
/// ```
/// let mut limits = lcfst::Limits::default();
/// limits.max_states = 50_000;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// States of an explicit machine. The default, five million, holds a list of a million long phrases.
    pub max_states: usize,
    /// Arcs of an explicit machine. The default, twenty million, makes a file of 320 MB.
    /// The work spent on making a machine smaller grows with it.
    pub max_arcs: usize,
    /// The most states that a superset aims for, and a depth that is [chosen](crate::approx::choose_options).
    /// More could always be spent, so the default, 100,000, is a size that builds in seconds.
    pub superset_states: usize,
    /// Rules of a transformed grammar, or transitions or branches of what stands for one. The default is twenty million.
    pub max_rules: usize,
    /// Symbols of one rule in a file. The default is a million.
    pub max_rule_length: usize,
    /// Categories and partly matched rules of a feature grammar, in instantiating it or in parsing one sentence.
    /// The default is 200,000. The work spent, and the size of a superset, grow with it.
    pub max_categories: usize,
    /// The count of one repeat in a speech grammar. The default is 100,000.
    pub max_repeat: usize,
    /// Bytes that a matcher keeps of the states that it has made. The default is 160 MiB.
    pub cache_bytes: usize,
    /// Bytes of a grammar or machine file, which is read whole. The default is 1 GiB.
    pub max_file_bytes: usize,
    /// Bytes of one line of text. The default is 16 MiB, and less than that applies only to sentences.
    pub max_line_bytes: usize,
    /// Words of a generated sentence. The default is 100,000.
    pub max_sentence_words: usize,
    /// Generated sentences that may be skipped in a row for their length. The default is 100,000.
    pub max_tries: usize,
    /// Words of a sentence for a chart parser, whose time can be cubic. The default is 2,000.
    pub max_chart_words: usize,
    /// Edges of one parse forest. The default, fifty million, takes about a gigabyte. A chart that builds no
    /// forest may take as much memory.
    pub max_edges: usize,
    /// Digits of a number of parses. The default is 100,000.
    pub max_digits: usize,
    /// Divisions of a typed or unspaced line that are parsed one by one. The default is 10,000.
    pub max_divisions: usize,
    /// N-grams of a model, of all orders together. The default, twenty million, makes an ARPA file of about 600 MB.
    pub max_ngrams: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_states: 5_000_000,
            max_arcs: 20_000_000,
            superset_states: 100_000,
            max_rules: 20_000_000,
            max_rule_length: 1_000_000,
            max_categories: 200_000,
            max_repeat: 100_000,
            cache_bytes: 160 << 20,
            max_file_bytes: 1 << 30,
            max_line_bytes: 16 << 20,
            max_sentence_words: 100_000,
            max_tries: 100_000,
            max_chart_words: 2000,
            max_edges: 50_000_000,
            max_digits: 100_000,
            max_divisions: 10_000,
            max_ngrams: 20_000_000,
        }
    }
}

impl Limits {
    /// Sets [`max_states`](Self::max_states), and lets a machine that chooses its own size aim for as many.
    #[must_use]
    pub fn with_max_states(self, states: usize) -> Self {
        Self { max_states: states, superset_states: states, ..self }
    }

    /// The states that a machine which chooses its own size may have.
    pub(crate) fn aim(&self) -> usize {
        self.superset_states.min(self.max_states)
    }

    /// The limits for what only informs, and can be left out: it may add a twentieth as many rules.
    pub(crate) fn for_analysis(&self) -> Self {
        Self { max_rules: self.max_rules / 20, ..self.clone() }
    }

    /// The memory of a chart that builds no forest: as much as the largest forest takes.
    pub(crate) fn chart_bytes(&self) -> usize {
        self.max_edges.saturating_mul(BYTES_PER_EDGE)
    }

    /// The limits for a machine's own charts. They may always fill its cache, so a low limit on forests stops no machine.
    pub(crate) fn for_machine(&self, cache_bytes: usize) -> Self {
        Self { cache_bytes, max_edges: self.max_edges.max(cache_bytes / BYTES_PER_EDGE), ..self.clone() }
    }

    /// Fails unless a grammar of this size is allowed. Very long rules count as several, so that the
    /// limit bounds memory too.
    pub(crate) fn check_rules(&self, rules: usize, symbols: usize) -> Result<()> {
        Limit::Rules.check(rules.max(symbols / 8), self.max_rules)
    }
}

/// Names one field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_states`].
    States,
    /// [`Limits::max_arcs`].
    Arcs,
    /// [`Limits::max_rules`].
    Rules,
    /// [`Limits::max_rule_length`].
    RuleLength,
    /// [`Limits::max_categories`].
    Categories,
    /// [`Limits::max_repeat`].
    Repeat,
    /// [`Limits::cache_bytes`].
    Cache,
    /// [`Limits::max_file_bytes`].
    FileBytes,
    /// [`Limits::max_line_bytes`].
    LineBytes,
    /// [`Limits::max_sentence_words`].
    SentenceWords,
    /// [`Limits::max_chart_words`].
    ChartWords,
    /// [`Limits::max_edges`].
    Edges,
    /// [`Limits::max_edges`] again, as the work of summing over one cycle of a forest.
    CycleSteps,
    /// [`Limits::max_digits`].
    Digits,
    /// [`Limits::max_tries`].
    Tries,
    /// [`Limits::max_divisions`].
    Divisions,
    /// [`Limits::max_ngrams`].
    Ngrams,
}

impl Limit {
    /// The name of its field in [`Limits`].
    pub fn field(self) -> &'static str {
        match self {
            Self::States => "max_states",
            Self::Arcs => "max_arcs",
            Self::Rules => "max_rules",
            Self::RuleLength => "max_rule_length",
            Self::Categories => "max_categories",
            Self::Repeat => "max_repeat",
            Self::Cache => "cache_bytes",
            Self::FileBytes => "max_file_bytes",
            Self::LineBytes => "max_line_bytes",
            Self::SentenceWords => "max_sentence_words",
            Self::Tries => "max_tries",
            Self::Divisions => "max_divisions",
            Self::Ngrams => "max_ngrams",
            Self::ChartWords => "max_chart_words",
            Self::Edges | Self::CycleSteps => "max_edges",
            Self::Digits => "max_digits",
        }
    }

    /// The command-line flag that raises this limit.
    pub fn flag(self) -> &'static str {
        match self {
            Self::States => "--max-states",
            Self::Arcs => "--max-arcs",
            Self::Rules => "--max-rules",
            Self::RuleLength => "--max-rule-length",
            Self::Categories => "--max-categories",
            Self::Repeat => "--max-repeat",
            Self::Cache => "--cache",
            Self::FileBytes => "--max-file-size",
            Self::LineBytes => "--max-line-size",
            Self::SentenceWords => "--max-sentence-words",
            Self::Tries => "--max-tries",
            Self::Divisions => "--max-divisions",
            Self::Ngrams => "--max-ngrams",
            Self::ChartWords => "--max-chart-words",
            Self::Edges | Self::CycleSteps => "--max-edges",
            Self::Digits => "--max-digits",
        }
    }

    /// Whatever needs a limit can also take long, so this is a checkpoint too.
    #[inline]
    pub(crate) fn check(self, used: usize, allowed: usize) -> Result<()> {
        checkpoint();
        if used > allowed { Err(Error::Limit { limit: self, allowed }) } else { Ok(()) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::States => "states in the machine",
            Self::Arcs => "arcs in the machine",
            Self::Rules => "rules in the grammar or its transform",
            Self::RuleLength => "symbols in one rule",
            Self::Categories => "categories and partly matched rules",
            Self::Repeat => "repeats of one item",
            Self::Cache => "bytes of cache for a single sentence",
            Self::FileBytes => "bytes in the file",
            Self::LineBytes => "bytes in one line",
            Self::SentenceWords => "words in a generated sentence",
            Self::Tries => "sentences in a row had another length",
            Self::Divisions => "divisions of one line into words",
            Self::Ngrams => "n-grams in the model",
            Self::ChartWords => "words for a chart parser",
            Self::Edges => "edges in a parse forest",
            Self::CycleSteps => "steps in summing over the cycles of a parse forest",
            Self::Digits => "digits in the number of parses",
        })
    }
}

/// The size of an explicit machine. Estimates pass every integer type, so these are floats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// The number of states.
    pub states: f64,
    /// The number of arcs.
    pub arcs: f64,
}

impl Size {
    /// Whether a machine of this size is within the limits.
    pub fn fits(&self, limits: &Limits) -> bool {
        self.states <= limits.max_states as f64 && self.arcs <= limits.max_arcs as f64
    }

    pub(crate) fn add(&mut self, copies: f64, other: Size) {
        self.states += copies * other.states;
        self.arcs += copies * other.arcs;
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |number: f64, noun| format!("{} {noun}{}", count(number), if number == 1.0 { "" } else { "s" });
        write!(f, "{} and {}", counted(self.states, "state"), counted(self.arcs, "arc"))
    }
}
