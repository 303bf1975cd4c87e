//! The decoding graph for a CTC model.

use rustfst::prelude::Fst;

use super::{Files, MachineFormat, MachineKind, Words, written};
use crate::approx::Bound;
use crate::automata::bridge;
use crate::formats::{att, openfst};
use crate::pipeline::Stage;
use crate::pipeline::strategy::Plan;
use crate::search::ctc::{Tokens, decoding_graph};
use crate::{Limits, Result};

impl Plan {
    pub(super) fn ctc_files(&self, tokens: Tokens, format: MachineFormat) -> Result<Files> {
        let (source, machine) = (&self.source, self.list(MachineKind::Recognizer)?.fst);
        source.config.begin(Stage::Spelling);
        let table = machine.input_symbols().cloned().unwrap_or_default();
        let (acceptor, names) = bridge::from_rustfst(&machine)?;
        drop(machine);
        let words = Vec::from_iter(names.iter());
        let speller = source.speller(tokens, &words, source.content.wildcard().and_then(|word| names.find(word)))?;
        let ids = match source.word_ids.as_ref().zip(source.config.symbols.as_deref()) {
            Some((ids, path)) => ids.ids_of(names.iter()).map_err(|error| error.at(path))?,
            None => words.iter().map(|word| table.get_label(word).expect("the word came from there")).collect(),
        };
        let mut graph = decoding_graph(acceptor, &speller, &ids, &self.graph_limits())?;
        source.config.begin(Stage::Writing);
        if source.word_ids.is_none() && format == MachineFormat::Fst {
            graph.set_output_symbols(table.clone());
        }
        let bytes = written(|bytes| match format {
            MachineFormat::Att => att::write(&graph, bytes),
            _ => openfst::write(&graph, bytes),
        })?;
        let words = if source.word_ids.is_some() { Words::OfModel } else { Words::Table(table) };
        Ok(Files { bytes, fst: Some(graph), words, outputs: None, stacks: None })
    }

    /// A machine that chooses its size fills the limits by itself, and its graph is dozens of times as large.
    fn graph_limits(&self) -> Limits {
        let (limits, default) = (self.options.limits.clone(), Limits::default());
        if self.options.bound != Bound::Superset && !self.source.config.chooses_depth {
            return limits;
        }
        let (max_states, max_arcs) = (limits.max_states.max(default.max_states), limits.max_arcs.max(default.max_arcs));
        Limits { max_states, max_arcs, ..limits }
    }
}
