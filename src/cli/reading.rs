//! The options that say how to read a grammar or a machine.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::cli::args::named;
use crate::cli::console::Console;
use crate::cli::{events, output};
use crate::formats::{Encoding, Weights};
use crate::pipeline::{Config, Format};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a grammar")]
pub struct Reading {
    /// The file's format [default: from its content and extension]
    #[arg(long, value_name = "FORMAT", value_parser = named::<Format>())]
    from: Option<Format>,
    /// The encoding of the text files that are not UTF-8 and have no byte-order mark, such as shift_jis
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Put the grammar's words in lower case, and match input in any case
    #[arg(long, short = 'i')]
    ignore_case: bool,
    /// The start symbol [default: the grammar's root, or else its public rules]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Make warnings about the grammar errors
    #[arg(long)]
    strict: bool,
    /// Also look in this folder for the grammars that it refers to
    #[arg(long, short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Fill a rule from a file with a phrase a line, and any weight after a tab; or a list of sentence templates
    #[arg(long, value_name = "NAME=FILE", value_parser = slot)]
    slot: Vec<(String, PathBuf)>,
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
    garbage: Option<String>,
    /// Fail, and list them, if words are missing from this pronunciation dictionary
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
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
    /// These options, with the events going to the console and `-` standing for standard input.
    pub fn config(&self, console: &Console) -> Config {
        let console = console.clone();
        self.settings()
            .on_event(move |event| events::show(event, &console))
            .open_with(|path| output::is_dash(path).then(|| Box::new(std::io::stdin()) as _))
    }

    /// These options alone.
    pub fn settings(&self) -> Config {
        let mut config = Config::default()
            .ignore_case(self.ignore_case)
            .strict(self.strict)
            .keep_features(&self.keep_features)
            .drop_features(&self.drop_features);
        config = self.from.into_iter().fold(config, Config::format);
        config = self.encoding.into_iter().fold(config, Config::encoding);
        config = self.start.iter().fold(config, Config::start);
        config = self.include.iter().fold(config, Config::include);
        config = self.slot.iter().fold(config, |config, (rule, file)| config.slot(rule, file));
        config = self.garbage.iter().fold(config, Config::garbage);
        config = self.dictionary.iter().fold(config, Config::dictionary);
        match self.weights {
            Some(WeightsArg::Uniform) => config.weights(Weights::Uniform),
            Some(WeightsArg::None) => config.weights(Weights::None),
            _ if self.normalize => config.weights(Weights::Normalized),
            Some(WeightsArg::Given) => config.weights(Weights::Given),
            None => config,
        }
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
    let is_one_word = crate::formats::text::words(text).next() == Some(text);
    if is_one_word { Ok(text.to_owned()) } else { Err("expected one word".into()) }
}
