//! Without the feature `number-words`, no language has any.

pub(super) enum Speller {}

impl Speller {
    pub fn new(_language: &str) -> Option<Self> {
        None
    }

    pub fn spellings(&self, _tenths: i64) -> Vec<(String, bool)> {
        match *self {}
    }
}
