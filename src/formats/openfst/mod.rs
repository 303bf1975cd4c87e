//! OpenFst's binary format, for vector FSTs with standard arcs.
//!
//! rustfst writes these files, but they are read here: its reader can panic on a damaged file,
//! leaves arc targets unchecked, and refuses symbol tables with gaps, as Kaldi's can have.

use std::io::{BufWriter, Write};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustfst::prelude::{MutableFst, SerializableFst};
use rustfst::{EPS_SYMBOL, Label, SymbolTable, Tr};

use super::text;
use crate::approx::StdFst;
use crate::{Error, Result};

const FST_MAGIC: i32 = 2_125_659_606;
const SYMBOLS_MAGIC: i32 = 2_125_658_996;
const STATE_BYTES: usize = 12;
const ARC_BYTES: usize = 16;

/// Whether these bytes start as an OpenFst file does.
pub fn is_fst(bytes: &[u8]) -> bool {
    bytes.starts_with(&FST_MAGIC.to_le_bytes())
}

/// Writes an FST, with its symbols if it has any.
pub fn write(fst: &StdFst, out: impl Write) -> Result<()> {
    let mut out = BufWriter::new(out);
    fst.store(&mut out).map_err(|error| error.downcast().unwrap_or_else(std::io::Error::other))?;
    Ok(out.flush()?)
}

/// Reads an FST. Where a symbol table has gaps, its ids and the labels are renumbered to close them.
pub fn read(bytes: &[u8]) -> Result<StdFst> {
    if !is_fst(bytes) {
        return Err(Error::BadFile("not an OpenFst file: it does not start as one".into()));
    }
    let mut input = Input(&bytes[4..]);
    match (input.string()?, input.string()?) {
        (b"vector", b"standard") => {}
        (b"vector", arcs) => return Err(unsupported("arcs", arcs, "fstmap --map_type=to_std")),
        (kind, _) => return Err(unsupported("layout", kind, "fstconvert --fst_type=vector")),
    }
    let (_version, flags, _properties) = (input.i32()?, input.i32()?, input.i64()?);
    let (start, states, _arcs) = (input.i64()?, input.i64()?, input.i64()?);
    let mut tables = [None, None];
    for (side, table) in tables.iter_mut().enumerate() {
        *table = (flags >> side & 1 == 1).then(|| input.symbols()).transpose()?;
    }

    let mut fst = StdFst::new();
    // Written to a pipe, a file does not know its number of states.
    let states = if states == -1 { input.clone().count_states()? } else { input.count(states, STATE_BYTES)? };
    fst.add_states(states);
    let existing = |state: i64| {
        let exists = |&state: &u32| (state as usize) < states;
        u32::try_from(state)
            .ok()
            .filter(exists)
            .ok_or_else(|| damaged(&format!("it names state {state}, and has {states}")))
    };
    if start != -1 {
        fst.set_start(existing(start)?).expect("the state exists");
    }
    for state in 0..states as u32 {
        let ending = input.f32()?;
        if ending != f32::INFINITY {
            fst.set_final(state, ending).expect("the state exists");
        }
        let arcs = input.i64()?;
        for _ in 0..input.count(arcs, ARC_BYTES)? {
            let (read, written) = (relabel(input.i32()?, &tables[0])?, relabel(input.i32()?, &tables[1])?);
            let arc = Tr::new(read, written, input.f32()?, existing(input.i32()?.into())?);
            fst.add_tr(state, arc).expect("the state exists");
        }
    }
    let [input_symbols, output_symbols] = tables.map(|table| table.map(|it| Arc::new(it.table)));
    input_symbols.into_iter().for_each(|table| rustfst::prelude::Fst::set_input_symbols(&mut fst, table));
    output_symbols.into_iter().for_each(|table| rustfst::prelude::Fst::set_output_symbols(&mut fst, table));
    Ok(fst)
}

struct Symbols {
    table: SymbolTable,
    labels: FxHashMap<i64, Label>,
}

fn relabel(id: i32, symbols: &Option<Symbols>) -> Result<Label> {
    let label = match symbols {
        Some(symbols) if id != 0 => symbols.labels.get(&id.into()).copied(),
        _ => Label::try_from(id).ok(),
    };
    label.ok_or_else(|| damaged(&format!("it has the label {id}, which is no symbol's")))
}

fn damaged(cause: &str) -> Error {
    Error::BadFile(format!("the FST file is damaged: {cause}"))
}

fn unsupported(what: &str, kind: &[u8], command: &str) -> Error {
    let kind = kind[..kind.len().min(40)].escape_ascii();
    Error::BadFile(format!("the FST has the {what} \"{kind}\", which lcfst does not read; `{command}` converts it"))
}

#[derive(Clone)]
struct Input<'b>(&'b [u8]);

impl<'b> Input<'b> {
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        self.0 = rest;
        Ok(*first)
    }

    fn i32(&mut self) -> Result<i32> {
        self.take().map(i32::from_le_bytes)
    }

    fn i64(&mut self) -> Result<i64> {
        self.take().map(i64::from_le_bytes)
    }

    fn f32(&mut self) -> Result<f32> {
        self.take().map(f32::from_le_bytes)
    }

    /// A number of items, if that many of this size can follow.
    fn count(&self, count: i64, size: usize) -> Result<usize> {
        usize::try_from(count)
            .ok()
            .filter(|&count| count <= self.0.len() / size)
            .ok_or_else(|| damaged("it is cut short"))
    }

    fn slice(&mut self, count: i64, size: usize) -> Result<&'b [u8]> {
        let (first, rest) = self.0.split_at(self.count(count, size)? * size);
        self.0 = rest;
        Ok(first)
    }

    fn string(&mut self) -> Result<&'b [u8]> {
        let length = self.i32()?;
        self.slice(length.into(), 1)
    }

    fn count_states(mut self) -> Result<usize> {
        let mut states = 0;
        while !self.0.is_empty() {
            let (_ending, arcs) = (self.f32()?, self.i64()?);
            self.slice(arcs, ARC_BYTES)?;
            states += 1;
        }
        Ok(states)
    }

    fn symbols(&mut self) -> Result<Symbols> {
        if self.i32()? != SYMBOLS_MAGIC {
            return Err(damaged("a symbol table does not start as one"));
        }
        let (_name, _next_id, count) = (self.string()?, self.i64()?, self.i64()?);
        let mut entries = Vec::new();
        for _ in 0..self.count(count, 12)? {
            let (word, id) = (text::decode_line(self.string()?), self.i64()?);
            entries.push((id, word));
        }
        entries.sort();
        let mut symbols = Symbols { table: SymbolTable::empty(), labels: FxHashMap::default() };
        symbols.table.add_symbol(entries.iter().find(|(id, _)| *id == 0).map_or(EPS_SYMBOL, |(_, word)| word));
        for (id, word) in entries {
            symbols.labels.insert(id, symbols.table.add_symbol(word));
        }
        Ok(symbols)
    }
}
