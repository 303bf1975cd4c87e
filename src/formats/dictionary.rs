//! Pronunciation dictionaries, as CMU Sphinx and Kaldi write them: a word and its phones on each line.

use super::source::SourceText;
use super::vocabulary;
use crate::support::Names;
use crate::{Diagnostic, Result};

/// The words of a pronunciation dictionary.
///
/// ```
/// let dictionary = lcfst::formats::Dictionary::read(b"read R IY D\nread(2) R EH D\n", "words.dict")?;
/// assert!(dictionary.check(["read"]).is_ok());
/// assert!(dictionary.check(["read", "write"]).is_err());
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dictionary {
    words: Names,
    /// Says so if a word is not in UTF-8, where a decoder would not find it.
    pub warning: Option<Diagnostic>,
}

impl Dictionary {
    /// Reads the bytes of a file. `name` is what diagnostics call it. A word without phones does
    /// not count, since decoders skip it.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        let source = SourceText::decode(bytes, name)?;
        let (mut words, mut guess) = (Names::default(), None);
        let entries = source.lines().filter(|(_, line)| !line.starts_with(";;") && !line.starts_with("##"));
        for (at, word) in entries.filter_map(|(at, line)| Some((at, line.split_once([' ', '\t'])?.0))) {
            guess = guess.or_else(|| source.guess_warning(at, word));
            words.insert(word);
            let variant = word.strip_suffix(')').and_then(|word| word.rsplit_once('('));
            let is_numbered = |(word, number): &(&str, &str)| !word.is_empty() && number.parse::<u32>().is_ok();
            words.insert(variant.filter(is_numbered).map_or(word, |(word, _)| word));
        }
        if words.len() == 0 {
            return Err(source.error(0, "the dictionary has no line with a word and its phones"));
        }
        let warning = guess.map(|(at, mut message)| {
            message.text += "; a decoder needs it in UTF-8, as lcfst writes it";
            source.diagnostic(at, message)
        });
        Ok(Self { words, warning })
    }

    /// Fails with [`Error::MissingWords`](crate::Error::MissingWords) unless it has all these words.
    pub fn check<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> Result<()> {
        vocabulary::check(&self.words, words)
    }
}
