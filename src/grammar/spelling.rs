//! Making one word of several spellings.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Grammar, Word};
use crate::semiring::Semiring;
use crate::support::Names;

impl<W: Semiring> Grammar<W> {
    /// The grammar with its words in lower case. Its parsers and machines take input in any case, and an `.lcf`
    /// remembers that. Rules keep their numbers, but words do not.
    ///
    /// ```
    /// use lcfst::approx::{Machine, Options};
    ///
    /// let grammar = lcfst::formats::nltk::parse("S -> 'Call' 'Zoë'")?.ignoring_case();
    /// let machine = Machine::compile(&grammar, &Options::default())?;
    /// assert!(machine.matcher(&lcfst::Limits::default()).check("call ZOË")?.is_accepted());
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    #[must_use]
    pub fn ignoring_case(&self) -> Self {
        let mut grammar = self.clone();
        grammar.merge_spellings(true);
        grammar
    }

    /// Whether it takes input in any case.
    pub fn ignores_case(&self) -> bool {
        self.ignores_case
    }

    /// Gives the words other spellings, unless two would then be equal.
    pub(crate) fn respell_words(&mut self, spell: impl Fn(&str) -> String) {
        let mut words = Names::default();
        if self.words.iter().all(|word| words.insert(&spell(word)).1) {
            self.words = words.into();
        }
    }

    /// Makes one word of those that differ only in how their accents are composed, or also in case. The first
    /// spelling stays. Returns what each word has become, unless nothing can have changed.
    pub(crate) fn merge_spellings(&mut self, ignores_case: bool) -> Option<Vec<Word>> {
        if !ignores_case && self.words.iter().all(is_nfc) {
            return None;
        }
        let (old, mut composed) = (std::mem::take(&mut self.words), FxHashMap::<String, Word>::default());
        let merged = Vec::from_iter((0..).map(Word).zip(old.iter()).map(|(word, text)| {
            let folds = ignores_case && Some(word) != self.wildcard();
            let text = if folds { Cow::Owned(text.to_lowercase()) } else { Cow::Borrowed(text) };
            *composed
                .entry(text.nfc().collect())
                .or_insert_with(|| Word(Arc::make_mut(&mut self.words).insert(&text).0))
        }));
        self.ignores_case |= ignores_case;
        self.renumber_words(&merged);
        Some(merged)
    }
}
