//! Making the input symbols of an FST from elsewhere the words of sentences.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustfst::prelude::{CoreFst, ExpandedFst, Fst};
use rustfst::{Label, SymbolTable, Tr};

use super::Stored;
use crate::approx::StdFst;
use crate::automata::bridge::{self, StdArc};
use crate::formats::kaldi::{DISAMBIGUATION, WordIds, is_disambiguation};
use crate::support::text;
use crate::{Error, Hint, Result};

/// An FST whose input symbols are words, if it or a symbol table has any.
pub(crate) struct WordFst {
    pub fst: StdFst,
    /// The disambiguation symbols that have become ε.
    pub silenced: Vec<String>,
}

impl WordFst {
    /// Places an error from using it, with the way out if it has no words.
    pub fn placed(&self, error: Error, path: &Path) -> Error {
        error.at_with_hints(path, self.fst.input_symbols().is_none().then_some(Hint::GiveSymbols))
    }
}

impl Stored {
    /// The input symbols on its arcs that are Kaldi's disambiguation symbols. That needs another tool's table with `#0`.
    /// `#1` and the later ones must also write nothing, since they are words too.
    fn disambiguation_symbols(&self) -> BTreeSet<&str> {
        let Some(symbols) = self.fst.input_symbols().filter(|it| self.is_foreign && it.contains_symbol(DISAMBIGUATION))
        else {
            return BTreeSet::new();
        };
        let mut found = BTreeSet::new();
        for state in 0..self.fst.num_states() as u32 {
            for arc in bridge::state(&self.fst, state).0.iter().filter(|arc| arc.ilabel != 0) {
                let is_silent = |word: &&str| *word == DISAMBIGUATION || (arc.olabel == 0 && is_disambiguation(word));
                found.extend(symbols.get_symbol(arc.ilabel).filter(is_silent));
            }
        }
        found
    }

    /// A symbol with spaces becomes its words, and a disambiguation symbol becomes ε. `word_ids` is for an FST that has no
    /// input symbols.
    pub fn with_words(self, word_ids: Option<&WordIds>) -> Result<WordFst> {
        let silent = self.disambiguation_symbols();
        let is_silent = |word: &str| silent.contains(word);
        let is_word = |symbol: &str| text::words(symbol).next() == Some(symbol) && !is_silent(symbol);
        let changed = match self.fst.input_symbols() {
            None => word_ids.map(|ids| ids.label(&self.fst)).transpose()?,
            Some(symbols) => (!symbols.symbols().all(is_word)).then(|| respelt(&self.fst, symbols, is_silent)),
        };
        let silenced = silent.into_iter().map(str::to_owned).collect();
        Ok(WordFst { fst: changed.unwrap_or(self.fst), silenced })
    }
}

fn respelt(fst: &StdFst, symbols: &SymbolTable, is_silent: impl Fn(&str) -> bool) -> StdFst {
    let mut words = SymbolTable::new();
    let spell = |(label, symbol): (Label, &str)| {
        Vec::from_iter(
            text::words(symbol).filter(|word| label != 0 && !is_silent(word)).map(|word| words.add_symbol(word)),
        )
    };
    let spellings: Vec<Vec<Label>> = symbols.iter().map(spell).collect();
    // `G` writes what it reads, except for `#0`. Such outputs are no tags.
    let outputs = fst.output_symbols().filter(|outputs| {
        let echoes = |arc: &StdArc| match arc.olabel {
            0 => spellings[arc.ilabel as usize].is_empty(),
            label => outputs.get_symbol(label) == symbols.get_symbol(arc.ilabel),
        };
        !(0..fst.num_states() as u32).all(|state| bridge::state(fst, state).0.iter().all(echoes))
    });

    let mut states: Vec<(Vec<StdArc>, Option<f32>)> = vec![(Vec::new(), None); fst.num_states()];
    for state in 0..fst.num_states() {
        let (arcs, ending) = bridge::state(fst, state as u32);
        states[state].1 = ending;
        for arc in arcs.iter() {
            let (&first, later) = spellings[arc.ilabel as usize].split_first().unwrap_or((&0, &[]));
            let mut nextstate = arc.nextstate;
            for &word in later.iter().rev() {
                states.push((vec![Tr::new(word, 0, 0.0, nextstate)], None));
                nextstate = states.len() as u32 - 1;
            }
            states[state].0.push(Tr { ilabel: first, nextstate, ..arc.clone() });
        }
    }
    let mut respelt = bridge::build(fst.start(), states.into_iter());
    respelt.set_input_symbols(Arc::new(words));
    outputs.into_iter().for_each(|outputs| respelt.set_output_symbols(outputs.clone()));
    respelt
}
