//! The AT&T text format, as `fstprint` writes it and `fstcompile` reads it.

use std::io::{BufWriter, Write};

use rustfst::prelude::Fst;
use rustfst::{EPS_SYMBOL, SymbolTable};

use super::listing;
use crate::approx::StdFst;
use crate::{Error, Result};

/// Writes a line for each arc (source, target, input, output, cost) and for each final state
/// (state, cost), with tabs between. Labels are words, and a cost of zero is left out.
pub fn write(fst: &StdFst, out: impl Write) -> Result<()> {
    [fst.input_symbols(), fst.output_symbols()].into_iter().flatten().try_for_each(|symbols| check_words(symbols))?;
    let mut out = BufWriter::new(out);
    let end_line =
        |out: &mut BufWriter<_>, cost: f32| if cost == 0.0 { writeln!(out) } else { writeln!(out, "\t{cost}") };
    for state in listing::states(fst) {
        for arc in &state.arcs {
            let [input, output] = arc.labels.each_ref().map(|label| label.as_deref().unwrap_or(EPS_SYMBOL));
            write!(out, "{}\t{}\t{input}\t{output}", state.id, arc.next)?;
            end_line(&mut out, arc.cost)?;
        }
        if let Some(cost) = state.final_cost {
            write!(out, "{}", state.id)?;
            end_line(&mut out, cost)?;
        }
    }
    Ok(out.flush()?)
}

/// Writes a symbol table as text: a word, a tab and its id on each line.
pub fn write_symbols(symbols: &SymbolTable, out: impl Write) -> Result<()> {
    check_words(symbols)?;
    let mut out = BufWriter::new(out);
    symbols.iter().try_for_each(|(id, word)| writeln!(out, "{word}\t{id}"))?;
    Ok(out.flush()?)
}

fn check_words(symbols: &SymbolTable) -> Result<()> {
    match symbols.symbols().find(|word| word.is_empty() || word.contains([' ', '\t', '\n', '\r', '\0'])) {
        Some(word) => Err(Error::Unsupported(format!("the word {word:?} cannot stand in a field of a text FST"))),
        None => Ok(()),
    }
}
