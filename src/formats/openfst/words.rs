//! Making the input symbols of an FST from elsewhere the words of sentences.

use std::sync::Arc;

use rustfst::prelude::{CoreFst, ExpandedFst, Fst};
use rustfst::{Label, SymbolTable, Tr};

use super::Stored;
use crate::Result;
use crate::approx::StdFst;
use crate::automata::bridge::{self, StdArc};
use crate::formats::kaldi::{DISAMBIGUATION, WordIds, is_disambiguation};
use crate::support::text;

impl Stored {
    /// The FST with words for input symbols, if it or the table has any.
    ///
    /// A symbol with spaces becomes its words. Where another tool's table has `#0`, that and Kaldi's other
    /// disambiguation symbols become ε. In an FST of lcfst's own they are the user's words.
    pub fn with_words(self, word_ids: Option<&WordIds>) -> Result<StdFst> {
        let Some(symbols) = self.fst.input_symbols() else {
            return word_ids.map(|ids| ids.label(&self.fst)).unwrap_or(Ok(self.fst));
        };
        let is_kaldis = self.is_foreign && symbols.contains_symbol(DISAMBIGUATION);
        let is_silent = |word: &str| is_kaldis && is_disambiguation(word);
        let is_word = |symbol: &str| text::words(symbol).next() == Some(symbol) && !is_silent(symbol);
        Ok(if symbols.symbols().all(is_word) { self.fst } else { respelt(&self.fst, symbols, is_silent) })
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
