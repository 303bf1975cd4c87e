//! A machine's words by their spellings, in a form that ignores what is to be ignored.

use super::Writing;
use super::keys::Keys;
use super::letters::Letters;
use crate::approx::Machine;
use crate::support::Rows;

pub(super) struct Spellings {
    pub writing: Writing,
    pub ignores_case: bool,
    /// The words with each [key](Letters::key).
    pub words: Keys,
}

impl Spellings {
    /// The wildcard has no spelling, since it stands for any.
    pub fn new(machine: &Machine, writing: Writing) -> Self {
        let (mut letters, ignores_case) = (Letters::default(), writing.is_typed || machine.ignores_case());
        let mut keys = Rows::default();
        for word in machine.words() {
            letters.read(word, writing, ignores_case);
            keys.push(letters.key.bytes());
        }
        let words = Keys::new(keys.iter().zip(0..).filter(|&(_, word)| Some(word) != machine.lexicon.wildcard));
        Self { writing, ignores_case, words }
    }
}
