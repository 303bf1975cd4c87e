//! A back-off model as an acceptor, with a state for each history.

use std::sync::Arc;

use rustfst::prelude::Fst;
use rustfst::{SymbolTable, Tr};

use super::counts::Extensions;
use super::{BEGIN, BOUNDARIES, END, Model};
use crate::automata::bridge::{self, StdFst};
use crate::{Limit, Limits, Result};

const UNNUMBERED: u32 = u32::MAX;

/// A history: its number of words, and its place among the n-grams of that order.
type History = (usize, u32);

impl Model {
    /// The start stands for `<s>`, and a final cost for `</s>`. An ε-arc backs off, where that has any weight.
    pub fn to_fst(&self, limits: &Limits) -> Result<StdFst> {
        let mut states = States::new(self);
        states.number((1, BEGIN));
        let (mut listed, mut arc_count) = (Vec::new(), 0);
        while let Some(&(length, place)) = states.found.get(listed.len()) {
            let (mut arcs, mut ending) = (Vec::new(), None);
            if let Some(shorter) = length.checked_sub(1).filter(|&it| self.backoffs[it][place as usize] > 0.0) {
                let next = states.number((shorter, self.orders[shorter][place as usize].suffix));
                arcs.push(Tr::new(0, 0, cost(self.backoffs[shorter][place as usize]), next));
            }
            for at in states.extensions[length].of(place) {
                let ngram = &self.orders[length][at];
                match ngram.word {
                    BEGIN => {}
                    END => ending = Some(cost(ngram.weight)),
                    word => {
                        let label = word + 1 - BOUNDARIES.len() as u32;
                        arcs.push(Tr::new(label, label, cost(ngram.weight), states.number((length + 1, at as u32))));
                    }
                }
            }
            arc_count += arcs.len();
            Limit::States.check(states.found.len(), limits.max_states)?;
            Limit::Arcs.check(arc_count, limits.max_arcs)?;
            listed.push((arcs, ending));
        }
        let (mut fst, mut symbols) = (bridge::build(Some(0), listed.into_iter()), SymbolTable::new());
        symbols.add_symbols(self.words[BOUNDARIES.len()..].iter().map(String::as_str));
        let symbols = Arc::new(symbols);
        fst.set_input_symbols(symbols.clone());
        fst.set_output_symbols(symbols);
        Ok(fst)
    }
}

/// Adding zero keeps a probability of one from costing −0.
fn cost(weight: f64) -> f32 {
    -weight.ln() as f32 + 0.0
}

/// The histories that the start reaches, numbered as they are found.
struct States<'m> {
    model: &'m Model,
    /// These two are indexed by the length of a history.
    extensions: Vec<Extensions>,
    numbers: Vec<Vec<u32>>,
    found: Vec<History>,
}

impl<'m> States<'m> {
    fn new(model: &'m Model) -> Self {
        let counts = [1].into_iter().chain(model.backoffs.iter().map(Vec::len));
        let numbers = counts.map(|count| vec![UNNUMBERED; count]).collect();
        Self { model, extensions: model.orders.iter().map(|it| Extensions::new(it)).collect(), numbers, found: vec![] }
    }

    /// The state of its longest suffix that has anything listed behind it.
    fn number(&mut self, (mut length, mut place): History) -> u32 {
        while self.extensions.get(length).is_none_or(|extensions| extensions.of(place).is_empty()) {
            length -= 1;
            place = self.model.orders[length][place as usize].suffix;
        }
        let number = &mut self.numbers[length][place as usize];
        if *number == UNNUMBERED {
            *number = self.found.len() as u32;
            self.found.push((length, place));
        }
        *number
    }
}
