//! The files of a recognizer's model that a source is checked against: its symbol table and its dictionary.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustfst::SymbolTable;
use rustfst::prelude::Fst;

use super::{Config, MachineFormat, Source};
use crate::approx::StdFst;
use crate::automata::bridge;
use crate::formats::kaldi::WordIds;
use crate::formats::{DEFAULT_GARBAGE, Dictionary, FileKind};
use crate::{Error, Hint, Result};

impl Config {
    pub(super) fn read_word_ids(&self) -> Result<Option<WordIds>> {
        let read = |path: &Path| {
            let bytes = self.read_text(path)?;
            let ids = WordIds::read(&bytes, &path.to_string_lossy());
            FileKind::explain(ids, &bytes, path, "a symbol table", &[FileKind::SymbolTable])
        };
        self.symbols.as_deref().map(|path| read(path).map_err(|error| error.at(path))).transpose()
    }

    /// The table, if it has all these words.
    pub(super) fn checked_word_ids(&self, mut ids: WordIds, words: &[&str], ignores_case: bool) -> Result<WordIds> {
        if ignores_case {
            ids.ignore_case();
        }
        let path = self.symbols.as_deref().expect("the table was read from there");
        ids.check(words.iter().copied()).map(|()| ids).map_err(|error| missing_from(path, error))
    }

    /// The dictionary in this file, if it has all these words.
    pub(super) fn checked_dictionary(&self, path: &Path, words: &[&str], ignores_case: bool) -> Result<Dictionary> {
        let bytes = self.read_text(path).map_err(|error| error.at(path))?;
        let checked = Dictionary::read(&bytes, &path.to_string_lossy()).and_then(|mut dictionary| {
            self.warn_about(path, dictionary.warning.clone());
            if ignores_case {
                dictionary.ignore_case();
            }
            let checked = dictionary.check(words.iter().copied());
            if let Err(Error::MissingWords { words, .. }) = &checked {
                self.warn_about(path, dictionary.near_misses(words));
            }
            checked.map(|()| dictionary)
        });
        FileKind::explain(checked, &bytes, path, "a pronunciation dictionary", &[FileKind::Dictionary])
            .map_err(|error| missing_from(path, error))
    }
}

impl Source {
    /// Gives a machine's words the case that they have in any dictionary, since a decoder does not ignore it.
    pub(super) fn fit_to_dictionary(&self, fst: &mut StdFst, format: MachineFormat) {
        let Some(((dictionary, path), words)) =
            self.dictionary.as_ref().zip(self.config.dictionary.as_ref()).zip(fst.input_symbols().cloned())
        else {
            return;
        };
        if format == MachineFormat::Fsg {
            self.config.warn_about(path, dictionary.doubt_for_pocketsphinx(words.symbols()));
        }
        // A model's own ids need no spelling.
        if !self.content.ignores_case() || (format.has_ids() && self.word_ids.is_some()) {
            return;
        }
        let mut respelt = SymbolTable::empty();
        respelt.add_symbols(words.symbols().map(|word| dictionary.spelling(word)));
        // If two symbols became one, the labels after them would shift. The garbage symbol and a word can do that.
        if respelt.len() == words.len() {
            let respelt = Arc::new(respelt);
            if !bridge::is_transducer(fst) {
                fst.set_output_symbols(respelt.clone());
            }
            fst.set_input_symbols(respelt);
        }
    }

    /// The same for words that are written as text. A model's own table comes before the dictionary.
    pub(super) fn respell_for_model(&self, words: &mut [String]) {
        let respell = |word: &String| match (&self.word_ids, &self.dictionary) {
            (Some(ids), _) => ids.spelling(word).to_owned(),
            (_, Some(dictionary)) => dictionary.spelling(word).to_owned(),
            _ => word.clone(),
        };
        let respelt = Vec::from_iter(words.iter().map(respell));
        if FxHashSet::from_iter(&respelt).len() == words.len() {
            words.clone_from_slice(&respelt);
        }
    }
}

/// A model that lacks only our word for garbage probably has one of its own.
fn missing_from(path: &Path, error: Error) -> Error {
    let lacks_garbage = matches!(&error, Error::MissingWords { words, .. } if words == &[DEFAULT_GARBAGE]);
    error.at_with_hints(path, lacks_garbage.then_some(Hint::NameGarbage))
}
