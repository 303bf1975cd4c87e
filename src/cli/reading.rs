//! The options that say how to read a grammar or a machine.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lcfst::Limits;
use lcfst::formats::{DEFAULT_GARBAGE, Encoding, GrammarFormat, Instantiation, ReadOptions, Weights};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Reading a grammar")]
pub struct Reading {
    /// The file's format [default: from its content and extension]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<InputFormat>,
    /// The encoding of the text files that are not UTF-8 and have no byte-order mark, such as shift_jis
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Put the grammar's words in lower case, and match input in any case
    #[arg(long, short = 'i')]
    pub ignore_case: bool,
    /// The start symbol [default: the grammar's root, or else its public rules]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Make warnings about the grammar errors
    #[arg(long)]
    pub strict: bool,
    /// Also look in this folder for the grammars that it refers to
    #[arg(long, short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Fill a rule from a file with a phrase a line, and any weight after a tab
    #[arg(long, value_name = "NAME=FILE", value_parser = slot)]
    pub slot: Vec<(String, PathBuf)>,
    /// Which weights the grammar gets [default: given]
    #[arg(long)]
    weights: Option<WeightsArg>,
    /// Make the weights of each nonterminal's rules add up to one, as in JSGF and SRGS
    #[arg(long)]
    normalize: bool,
    /// Of a feature grammar, enforce only these features, and those within or around them
    #[arg(long, value_name = "NAME,NAME...", value_delimiter = ',', value_parser = word)]
    keep_features: Vec<String>,
    /// Do not enforce these features
    #[arg(long, value_name = "NAME,NAME...", value_delimiter = ',', value_parser = word)]
    drop_features: Vec<String>,
    /// The word that stands for any word: GARBAGE is written as it [default: <GARBAGE>]
    #[arg(long, value_name = "SYMBOL", value_parser = word)]
    pub garbage: Option<String>,
    /// Fail, and list them, if words are missing from this pronunciation dictionary
    #[arg(long, value_name = "FILE")]
    pub dictionary: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum InputFormat {
    /// An NLTK grammar, with or without weights
    #[value(alias = "cfg", alias = "pcfg")]
    Nltk,
    /// An NLTK feature grammar
    Fcfg,
    /// A JSGF grammar
    Jsgf,
    /// An SRGS grammar in ABNF
    #[value(alias = "srgs-abnf")]
    Abnf,
    /// An SRGS grammar in XML
    #[value(alias = "srgs-xml", alias = "xml")]
    Grxml,
    /// A pushdown automaton
    Pda,
    /// A lexicalized grammar
    Lcfg,
    /// A machine of lcfst's own
    Lcf,
    /// An OpenFst binary
    Fst,
}

impl InputFormat {
    pub fn grammar_format(self) -> Option<GrammarFormat> {
        match self {
            Self::Nltk => Some(GrammarFormat::Nltk),
            Self::Fcfg => Some(GrammarFormat::NltkFeatures),
            Self::Jsgf => Some(GrammarFormat::Jsgf),
            Self::Abnf => Some(GrammarFormat::SrgsAbnf),
            Self::Grxml => Some(GrammarFormat::SrgsXml),
            Self::Pda => Some(GrammarFormat::Pda),
            Self::Lcfg => Some(GrammarFormat::Lcfg),
            Self::Lcf | Self::Fst => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum WeightsArg {
    /// Its own, if it has any
    Given,
    /// Even chances for all choices
    Uniform,
    /// None
    None,
}

impl Reading {
    pub fn options(&self, instantiation: Instantiation, limits: Limits) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.instantiation, options.encoding, options.ignore_case) =
            (instantiation, self.encoding, self.ignore_case);
        (options.keep_features, options.drop_features) = (self.keep_features.clone(), self.drop_features.clone());
        options.format = self.from.and_then(InputFormat::grammar_format);
        options.weights = match self.weights.unwrap_or(WeightsArg::Given) {
            WeightsArg::Given if self.normalize => Weights::Normalized,
            WeightsArg::Given => Weights::Given,
            WeightsArg::Uniform => Weights::Uniform,
            WeightsArg::None => Weights::None,
        };
        (options.start, options.include, options.slots) = (self.start.clone(), self.include.clone(), self.slot.clone());
        (options.garbage, options.limits) = (self.garbage().to_owned(), limits);
        options
    }

    /// A text file that is not the grammar.
    pub fn text(&self, path: &Path, limits: &Limits) -> lcfst::Result<Vec<u8>> {
        self.options(Instantiation::default(), limits.clone()).read_text(path)
    }

    /// Without the options that speak of the main grammar alone.
    pub fn for_another_grammar(&self) -> Self {
        Self {
            from: None,
            start: None,
            slot: Vec::new(),
            keep_features: Vec::new(),
            drop_features: Vec::new(),
            ..self.clone()
        }
    }

    pub fn sets_weights(&self) -> bool {
        self.weights.is_some_and(|it| it != WeightsArg::Given)
    }

    pub fn garbage(&self) -> &str {
        self.garbage.as_deref().unwrap_or(DEFAULT_GARBAGE)
    }

    /// A flag that was given, and that would change the grammar.
    pub fn changes_grammar(&self) -> Option<&'static str> {
        let flags = [
            (self.start.is_some(), "--start"),
            (!self.slot.is_empty(), "--slot"),
            (self.weights.is_some(), "--weights"),
            (self.normalize, "--normalize"),
            (!self.keep_features.is_empty(), "--keep-features"),
            (!self.drop_features.is_empty(), "--drop-features"),
        ];
        flags.into_iter().find_map(|(given, flag)| given.then_some(flag))
    }
}

/// A name may be a URI with an `=` of its own, so the file starts after the first that has one behind it.
fn slot(text: &str) -> Result<(String, PathBuf), String> {
    let splits = || text.match_indices('=').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let split = splits().find(|(_, file)| Path::new(file).exists()).or_else(|| splits().next());
    let (name, file) = split.filter(|(name, file)| !name.is_empty() && !file.is_empty()).ok_or("expected NAME=FILE")?;
    Ok((name.to_owned(), file.into()))
}

fn word(text: &str) -> Result<String, String> {
    let is_one_word = lcfst::formats::text::words(text).next() == Some(text);
    if is_one_word { Ok(text.to_owned()) } else { Err("expected one word".into()) }
}
