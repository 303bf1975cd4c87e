//! The words that a recognizer knows, and checking others against them.

use std::collections::{BTreeSet, HashMap};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::support::Names;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(super) struct Vocabulary {
    pub words: Names,
    /// If case is ignored, the first word that has each lower-case spelling and is not spelt so itself.
    by_lower_case: FxHashMap<String, u32>,
}

impl Vocabulary {
    /// From now on, a word in lower case is found in any case.
    pub fn ignore_case(&mut self) {
        for (number, word) in (0..).zip(self.words.iter()).filter(|(_, word)| word.contains(char::is_uppercase)) {
            self.by_lower_case.entry(word.to_lowercase()).or_insert(number);
        }
    }

    pub fn find(&self, word: &str) -> Option<u32> {
        self.words.find(word).or_else(|| self.by_lower_case.get(word).copied())
    }

    /// The known word that this one stands for, or else itself.
    pub fn spelling<'w>(&'w self, word: &'w str) -> &'w str {
        self.find(word).map_or(word, |it| self.words.get(it))
    }

    /// Fails with every word that is not known.
    pub fn check<'w>(&self, words: impl IntoIterator<Item = &'w str>) -> Result<()> {
        let missing: BTreeSet<&str> = words.into_iter().filter(|word| self.find(word).is_none()).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let folded = |word: &str| word.to_lowercase().nfc().collect::<String>();
        let by_folded: HashMap<String, &str> = self.words.iter().map(|word| (folded(word), word)).collect();
        let look_alike = missing.iter().find_map(|word| by_folded.get(&folded(word)).map(|it| it.to_string()));
        Err(Error::MissingWords { words: missing.into_iter().map(str::to_owned).collect(), look_alike })
    }
}
