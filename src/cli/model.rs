//! The options that say how a CTC model spells words.

use std::path::PathBuf;

use crate::cli::args::named;
use crate::pipeline::{Config, LetterCase};

#[derive(clap::Args)]
#[command(next_help_heading = "A CTC model")]
pub struct Model {
    /// Its tokens: a token and its id on each line, one token a line, or a vocab.json
    #[arg(long, value_name = "FILE")]
    tokens: Option<PathBuf>,
    /// A word and its tokens on each line [default: words are spelt in every way that the tokens allow]
    #[arg(long, value_name = "FILE", requires = "tokens")]
    lexicon: Option<PathBuf>,
    /// The blank, by its name or its id [default: from the table]
    #[arg(long, value_name = "TOKEN", requires = "tokens", allow_hyphen_values = true)]
    blank: Option<String>,
    /// The token between words, or the mark on pieces of words; '' is none [default: from the table]
    #[arg(long, value_name = "MARK", requires = "tokens", allow_hyphen_values = true)]
    word_boundary: Option<String>,
    /// Which tokens can spell a letter [default: from the table]
    #[arg(long, value_name = "CASE", requires = "tokens", value_parser = named::<LetterCase>())]
    letter_case: Option<LetterCase>,
    /// Words need no boundary between them [default: if most are in a script that has no spaces]
    #[arg(long, requires = "tokens")]
    unspaced: bool,
}

impl Model {
    pub fn is_given(&self) -> bool {
        self.tokens.is_some()
    }

    pub fn configure(&self, config: Config) -> Config {
        let config = self.tokens.iter().fold(config.unspaced(self.unspaced), Config::tokens);
        let config = self.lexicon.iter().fold(config, Config::lexicon);
        let config = self.blank.iter().fold(config, Config::blank);
        let config = self.word_boundary.iter().fold(config, Config::word_boundary);
        self.letter_case.into_iter().fold(config, Config::letter_case)
    }
}
