//! Pronunciation dictionaries, as CMU Sphinx and Kaldi write them: a word and its phones on each line.

use super::source::SourceText;
use super::vocabulary::Vocabulary;
use crate::{Diagnostic, Result};

/// The words that PocketSphinx adds to every dictionary.
const FILLERS: [&str; 3] = ["<s>", "</s>", "<sil>"];

/// The phones of CMUdict that can have a stress digit.
pub(super) const VOWELS: [&str; 15] =
    ["AA", "AE", "AH", "AO", "AW", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY", "UH", "UW"];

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
    vocabulary: Vocabulary,
    source: SourceText,
    /// For each word, the offset of what follows it on its first line.
    pronunciations: Vec<usize>,
    /// Says so if a word is not in UTF-8, where a decoder would not find it.
    pub warning: Option<Diagnostic>,
}

impl Dictionary {
    /// Reads the bytes of a file. `name` is what diagnostics call it. Decoders skip a word without phones, and take a
    /// variant such as `read(2)` only beside its plain word, so neither makes that word known.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        let source = SourceText::decode(bytes, name)?;
        let (mut vocabulary, mut pronunciations, mut guess) = (Vocabulary::default(), Vec::new(), None);
        let entries = source.lines().filter(|(_, line)| !line.starts_with(";;") && !line.starts_with("##"));
        for (at, word) in entries.filter_map(|(at, line)| Some((at, line.split_once([' ', '\t'])?.0))) {
            guess = guess.or_else(|| source.guess_warning(at, word));
            pronunciations.extend(vocabulary.words.insert(word).1.then_some(at + word.len()));
        }
        if pronunciations.is_empty() {
            return Err(source.error(0, "the dictionary has no line with a word and its phones"));
        }
        let warning = guess.map(|(at, mut message)| {
            message.text += "; a decoder needs it in UTF-8, as lcfst writes it";
            source.diagnostic(at, message)
        });
        Ok(Self { vocabulary, source, pronunciations, warning })
    }

    /// Fails with [`Error::MissingWords`](crate::Error::MissingWords) unless it has all these words. It need not have
    /// `<sil>`, `<s>` and `</s>`, which PocketSphinx supplies.
    pub fn check<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> Result<()> {
        self.vocabulary.check(words.into_iter().filter(|word| !FILLERS.contains(word)))
    }

    pub(crate) fn ignore_case(&mut self) {
        self.vocabulary.ignore_case();
    }

    /// The word as the dictionary spells it, which can differ only if case is ignored.
    pub(crate) fn spelling<'w>(&'w self, word: &'w str) -> &'w str {
        self.vocabulary.spelling(word)
    }

    /// Points at the lines that seem to have one of these words, which are missing and sorted.
    pub(crate) fn near_misses(&self, missing: &[String]) -> Vec<Diagnostic> {
        let faults = self.source.lines().filter_map(|(at, line)| {
            let end = line.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(line.len());
            let word = &missing[missing.binary_search_by(|it| it.as_str().cmp(&line[..end])).ok()?];
            let cause = match line[end..].chars().next() {
                None => "it has no phones".to_owned(),
                Some('(') => "decoders take a variant only beside a line for the plain word".to_owned(),
                Some(space) => {
                    format!("decoders split only at plain spaces and tabs, and it has U+{:04X}", u32::from(space))
                }
            };
            Some((at, format!("this line does not count for {word}, since {cause}").into()))
        });
        self.source.diagnostics(faults)
    }

    /// Points at the first of these words whose line has more than plain phones. PocketSphinx takes every field for a
    /// phone, and drops a word that has one which its model lacks.
    pub(crate) fn doubt_for_pocketsphinx<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> Option<Diagnostic> {
        words.into_iter().find_map(|word| {
            let at = self.pronunciations[self.vocabulary.find(word)? as usize];
            let line = self.source.text[at..].lines().next()?;
            let (field, cause) = line.split_whitespace().find_map(|field| Some((field, extra_in(field)?)))?;
            let message = format!(
                "{field} {cause}, so with its English model PocketSphinx would drop {word} and refuse the grammar"
            );
            Some(self.source.diagnostic(at + line.find(field)?, message))
        })
    }
}

/// What a field of CMUdict or of Kaldi's `lexiconp.txt` has that a phone does not.
fn extra_in(field: &str) -> Option<&'static str> {
    match field.as_bytes() {
        [_, _, b'0'..=b'2'] if VOWELS.contains(&&field[..2]) => Some("has a stress digit"),
        [b'#', ..] => Some("starts a comment"),
        [b'0' | b'1', b'.', ..] => Some("is a probability"),
        _ => None,
    }
}
