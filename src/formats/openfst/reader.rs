//! Reading the vector and const layouts, with OpenFst's arcs or those of Kaldi's lattices.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustfst::prelude::{ExpandedFst, Fst, MutableFst};
use rustfst::{EPS_SYMBOL, Label, SymbolTable, Tr};

use super::input::{Input, damaged};
use super::is_fst;
use crate::approx::StdFst;
use crate::formats::text;
use crate::{Error, Result};

const SYMBOLS_MAGIC: i32 = 2_125_658_996;

/// The name that rustfst gives every symbol table, and so the mark of an FST that lcfst wrote.
const OWN_TABLE: &[u8] = b"rustfst_symboltable";

/// The fewest bytes that a state and an arc take, in any layout.
const STATE_BYTES: usize = 12;
const ARC_BYTES: usize = 16;

/// The header's flag for padding before the tables of a const FST, and the multiple that they then start at.
const IS_ALIGNED: i32 = 4;
const ALIGNMENT: usize = 16;

/// An FST, and what its file says that the type cannot.
pub(crate) struct Stored {
    pub fst: StdFst,
    pub arc_type: ArcType,
    /// Whether another tool wrote its input symbols.
    pub(super) is_foreign: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ArcType {
    Standard,
    Log,
    Log64,
    /// Kaldi's, with a cost from the graph and an acoustic one.
    Lattice,
    /// The same, and then the frames of the word.
    CompactLattice,
}

impl ArcType {
    pub fn is_lattice(self) -> bool {
        matches!(self, Self::Lattice | Self::CompactLattice)
    }

    fn named(name: &[u8]) -> Result<Self> {
        Ok(match name {
            b"standard" => Self::Standard,
            b"log" => Self::Log,
            b"log64" => Self::Log64,
            b"lattice4" => Self::Lattice,
            b"compactlattice44" => Self::CompactLattice,
            _ => return Err(unsupported("arcs", name, "it reads standard and log arcs, and Kaldi's lattices")),
        })
    }

    fn cost(self, input: &mut Input<'_>) -> Result<f32> {
        Ok(match self {
            Self::Standard | Self::Log => input.f32()?,
            Self::Log64 => input.f64()? as f32,
            Self::Lattice => input.f32()? + input.f32()?,
            Self::CompactLattice => (input.f32()? + input.f32()?, input.list(4)?).0,
        })
    }
}

fn unsupported(what: &str, kind: &[u8], advice: &str) -> Error {
    let kind = kind[..kind.len().min(40)].escape_ascii();
    Error::BadFile(format!("the FST has the {what} \"{kind}\", which lcfst does not read; {advice}"))
}

impl Stored {
    /// Reads the FST that the bytes start with, and returns those after it.
    pub fn read(bytes: &[u8]) -> Result<(Self, &[u8])> {
        if !is_fst(bytes) {
            return Err(Error::BadFile("not an OpenFst file: it does not start as one".into()));
        }
        let mut input = Input::new(bytes);
        let (_magic, layout, arc_type) = (input.i32()?, input.list(1)?, ArcType::named(input.list(1)?)?);
        if layout != b"vector" && (layout != b"const" || arc_type.is_lattice()) {
            return Err(unsupported("layout", layout, "`fstconvert --fst_type=vector` converts it"));
        }
        let (version, flags, _properties) = (input.i32()?, input.i32()?, input.i64()?);
        let (start, states, arcs) = (input.i64()?, input.i64()?, input.i64()?);
        let mut tables = [None, None];
        for (side, table) in tables.iter_mut().enumerate() {
            *table = (flags >> side & 1 == 1).then(|| Symbols::read(&mut input)).transpose()?;
        }

        let mut reader = Reader { input, arc_type, tables, fst: StdFst::new() };
        match layout {
            b"vector" => reader.vector(states)?,
            // The first version was always aligned.
            _ => reader.constant(states, arcs, if version == 1 || flags & IS_ALIGNED != 0 { ALIGNMENT } else { 1 })?,
        }
        if start != -1 {
            reader.fst.set_start(reader.existing(start)?).expect("the state exists");
        }
        let Reader { mut fst, tables, input, .. } = reader;
        let is_foreign = tables[0].as_ref().is_some_and(|it| it.is_foreign);
        let [input_symbols, output_symbols] = tables.map(|table| table.map(|it| Arc::new(it.table)));
        input_symbols.into_iter().for_each(|table| fst.set_input_symbols(table));
        output_symbols.into_iter().for_each(|table| fst.set_output_symbols(table));
        Ok((Self { fst, arc_type, is_foreign }, input.rest))
    }
}

struct Reader<'b> {
    input: Input<'b>,
    arc_type: ArcType,
    tables: [Option<Symbols>; 2],
    fst: StdFst,
}

impl Reader<'_> {
    /// Each state is followed by its arcs.
    fn vector(&mut self, states: i64) -> Result<()> {
        // Written to a pipe, a file does not know its number of states.
        let states = if states == -1 { self.count_states()? } else { self.input.count(states, STATE_BYTES)? };
        self.fst.add_states(states);
        for state in 0..states as u32 {
            self.ending(state)?;
            let arcs = self.input.i64()?;
            (0..self.input.count(arcs, ARC_BYTES)?).try_for_each(|_| self.arc(state))?;
        }
        Ok(())
    }

    fn count_states(&self) -> Result<usize> {
        let (mut input, mut states) = (self.input.clone(), 0);
        while !input.rest.is_empty() {
            let (_ending, arcs) = (self.arc_type.cost(&mut input)?, input.i64()?);
            for _ in 0..input.count(arcs, ARC_BYTES)? {
                let (_labels, _cost, _next) = (input.i64()?, self.arc_type.cost(&mut input)?, input.i32()?);
            }
            states += 1;
        }
        Ok(states)
    }

    /// A table of all states, and then one of all arcs. Both are as C++ lays them out in memory.
    fn constant(&mut self, states: i64, arcs: i64, alignment: usize) -> Result<()> {
        self.input.align(alignment)?;
        self.fst.add_states(self.input.count(states, STATE_BYTES)?);
        let (mut counts, mut total) = (Vec::new(), 0);
        for state in 0..states as u32 {
            self.ending(state)?;
            let (first, count, _epsilon_counts) =
                (self.input.i32()? as u32, self.input.i32()? as u32, self.input.i64()?);
            if i64::from(first) != total {
                return Err(damaged("its states' arcs are out of order"));
            }
            counts.push(count);
            total += i64::from(count);
        }
        if total != arcs {
            return Err(damaged(&format!("it should have {arcs} arcs, and its states have {total}")));
        }
        self.input.align(alignment)?;
        let padding = if self.arc_type == ArcType::Log64 { 4 } else { 0 };
        for (state, count) in (0..).zip(counts) {
            (0..count).try_for_each(|_| self.arc(state).and_then(|()| self.input.slice(padding, 1).map(drop)))?;
        }
        Ok(())
    }

    fn ending(&mut self, state: u32) -> Result<()> {
        let cost = self.arc_type.cost(&mut self.input)?;
        if cost != f32::INFINITY {
            self.fst.set_final(state, cost).expect("the state exists");
        }
        Ok(())
    }

    fn arc(&mut self, state: u32) -> Result<()> {
        let (read, written) = (self.label(0)?, self.label(1)?);
        let (cost, next) = (self.arc_type.cost(&mut self.input)?, self.input.i32()?);
        self.fst.add_tr(state, Tr::new(read, written, cost, self.existing(next.into())?)).expect("the state exists");
        Ok(())
    }

    fn label(&mut self, side: usize) -> Result<Label> {
        let id = self.input.i32()?;
        let label = match &self.tables[side] {
            Some(symbols) if id != 0 => symbols.labels.get(&id.into()).copied(),
            _ => Label::try_from(id).ok(),
        };
        label.ok_or_else(|| damaged(&format!("it has the label {id}, which is no symbol's")))
    }

    fn existing(&self, state: i64) -> Result<u32> {
        let states = self.fst.num_states();
        let existing = u32::try_from(state).ok().filter(|&state| (state as usize) < states);
        existing.ok_or_else(|| damaged(&format!("it names state {state}, and has {states}")))
    }
}

struct Symbols {
    table: SymbolTable,
    labels: FxHashMap<i64, Label>,
    is_foreign: bool,
}

impl Symbols {
    fn read(input: &mut Input<'_>) -> Result<Self> {
        if input.i32()? != SYMBOLS_MAGIC {
            return Err(damaged("a symbol table does not start as one"));
        }
        let (name, _next_id, count) = (input.list(1)?, input.i64()?, input.i64()?);
        let mut entries = Vec::new();
        for _ in 0..input.count(count, 12)? {
            let (word, id) = (text::decode_line(input.list(1)?), input.i64()?);
            entries.push((id, word));
        }
        entries.sort();
        let mut symbols =
            Self { table: SymbolTable::empty(), labels: FxHashMap::default(), is_foreign: name != OWN_TABLE };
        symbols.table.add_symbol(entries.iter().find(|(id, _)| *id == 0).map_or(EPS_SYMBOL, |(_, word)| word));
        for (id, word) in entries {
            symbols.labels.insert(id, symbols.table.add_symbol(word));
        }
        Ok(symbols)
    }
}
