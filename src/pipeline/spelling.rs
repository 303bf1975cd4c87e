//! How a CTC model spells a machine's words: reading its tokens and any lexicon, and saying what cannot be spelt.

use std::path::{Path, PathBuf};

use super::names::named;
use super::{Config, Note, Source, Warning};
use crate::formats::FileKind;
use crate::formats::ctc::{read_lexicon, read_tokens};
use crate::search::ctc::{Case, Speller, Tokens};
use crate::templates::is_unspaced;
use crate::{Error, Result, Setting};

named! {
    /// Which of a CTC model's tokens can spell a letter.
    pub enum LetterCase {
        /// Those in upper case, whatever the word's own.
        Upper = "upper",
        /// Those in lower case.
        Lower = "lower",
        /// Those in either.
        Any = "any",
        /// Only those in the word's own case.
        Exact = "exact",
    }
}

/// What the caller has said of a CTC model.
#[derive(Clone, Debug, Default)]
pub(super) struct CtcModel {
    pub tokens: Option<PathBuf>,
    pub lexicon: Option<PathBuf>,
    blank: Option<String>,
    word_boundary: Option<String>,
    letter_case: Option<LetterCase>,
}

/// How a CTC model spells words. This holds for a [decoder](Source::decoder), and for [`MachineKind::Ctc`](super::MachineKind::Ctc).
impl Config {
    /// Sets the model's table of tokens: a token and its id on each line, one token a line, or a `vocab.json`.
    pub fn tokens(mut self, file: impl Into<PathBuf>) -> Self {
        self.ctc.tokens = Some(file.into());
        self
    }

    /// Sets a file with a word and its tokens on each line. Without one, words are spelt in every way that the tokens allow.
    pub fn lexicon(mut self, file: impl Into<PathBuf>) -> Self {
        self.ctc.lexicon = Some(file.into());
        self
    }

    /// Names the blank, or gives its id, where the table would mislead.
    pub fn blank(mut self, token: impl Into<String>) -> Self {
        self.ctc.blank = Some(token.into());
        self
    }

    /// The same for the token between words, or the mark that pieces of words have. An empty one stands for none.
    pub fn word_boundary(mut self, mark: impl Into<String>) -> Self {
        self.ctc.word_boundary = Some(mark.into());
        self
    }

    /// The same for the case of the tokens.
    pub fn letter_case(mut self, case: LetterCase) -> Self {
        self.ctc.letter_case = Some(case);
        self
    }
}

impl Source {
    /// This comes before compiling, so that a mistake in the table shows at once.
    pub(super) fn read_tokens(&self) -> Result<Tokens> {
        let CtcModel { blank, word_boundary, .. } = &self.config.ctc;
        let path = self.tokens_path()?;
        let bytes = self.config.read_text(path).map_err(|error| error.at(path))?;
        let names = read_tokens(&bytes, &path.to_string_lossy());
        let names =
            FileKind::explain(names, &bytes, path, "a table of tokens", &[FileKind::SymbolTable, FileKind::Json]);
        let tokens = names.and_then(|names| Tokens::new(names, blank.as_deref(), word_boundary.as_deref()));
        let tokens = tokens.map_err(|error| error.at(path))?;
        self.config.note(Note::Tokens {
            blank: (!tokens.is_blank_added).then(|| tokens.names[tokens.blank as usize].clone()),
            blank_id: tokens.blank,
            word_boundary: Some(tokens.mark.clone()).filter(|mark| !mark.is_empty()),
        });
        Ok(tokens)
    }

    fn tokens_path(&self) -> Result<&Path> {
        let missing = || self.placed(Error::unsuitable(Setting::Tokens, "must name the model's table"));
        self.config.ctc.tokens.as_deref().ok_or_else(missing)
    }

    /// The speller of these words. It fails if it could hear none of them.
    pub(super) fn speller(&self, mut tokens: Tokens, words: &[&str], wildcard: Option<u32>) -> Result<Speller> {
        let (config, CtcModel { lexicon, letter_case, .. }) = (&self.config, &self.config.ctc);
        if config.writing.is_unspaced
            || 2 * words.iter().filter(|word| word.starts_with(is_unspaced)).count() > words.len()
        {
            tokens.make_boundary_optional();
        }
        let read = |path: &Path| read_lexicon(&config.read_text(path)?, &path.to_string_lossy(), &tokens, words);
        let lexicon = lexicon.as_deref().map(|path| read(path).map_err(|error| error.at(path))).transpose()?;
        let case = letter_case.map(|case| match case {
            LetterCase::Upper => Case::Upper,
            LetterCase::Lower => Case::Lower,
            LetterCase::Any => Case::Any,
            LetterCase::Exact => Case::Exact,
        });
        let speller = Speller::new(tokens, case, lexicon.as_deref(), words, wildcard);
        let sorted = |numbers: &[u32]| {
            let mut texts = Vec::from_iter(numbers.iter().map(|&word| words[word as usize].to_owned()));
            texts.sort_unstable();
            texts
        };
        if !speller.unspelt.is_empty() {
            config.warn(Warning::UnspeltWords(sorted(&speller.unspelt)));
        }
        if !speller.unlisted.is_empty() {
            config.warn(Warning::WordsNotInLexicon(sorted(&speller.unlisted)));
        }
        if !words.is_empty() && !speller.spells_a_word() {
            let why = match letter_case {
                Some(case) => format!("spells none of the grammar's words, with the letter case set to {case}"),
                None => "spells none of the grammar's words; tokens that are phones need a lexicon".to_owned(),
            };
            return Err(Error::unsuitable(Setting::Tokens, why).at(self.tokens_path()?));
        }
        Ok(speller)
    }
}
