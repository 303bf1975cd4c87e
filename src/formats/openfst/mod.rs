//! OpenFst's binary format.
//!
//! rustfst writes these files, but they are read here: its reader can panic on a damaged file,
//! leaves arc targets unchecked, and refuses symbol tables with gaps, as Kaldi's can have.

mod input;
mod reader;
mod words;

use std::io::{BufWriter, Write};

use rustfst::prelude::SerializableFst;

pub(crate) use self::reader::{ArcType, Stored};
use super::FileKind;
use crate::Result;
use crate::approx::StdFst;

const FST_MAGIC: i32 = 2_125_659_606;

/// Whether these bytes start as an OpenFst file does.
pub fn is_fst(bytes: &[u8]) -> bool {
    bytes.starts_with(&FST_MAGIC.to_le_bytes())
}

/// Writes a vector FST with standard arcs, and with its symbols if it has any.
pub fn write(fst: &StdFst, out: impl Write) -> Result<()> {
    let mut out = BufWriter::new(out);
    fst.store(&mut out).map_err(|error| error.downcast().unwrap_or_else(std::io::Error::other))?;
    Ok(out.flush()?)
}

/// Reads a vector or const FST with standard or log arcs. Log arcs keep their costs, but the result cannot say that
/// those are to be summed. Where a symbol table has gaps, its ids and the labels are renumbered to close them.
pub fn read(bytes: &[u8]) -> Result<StdFst> {
    let (stored, _) = Stored::read(bytes)?;
    if stored.arc_type.is_lattice() { Err(FileKind::KaldiLattice.in_place_of("a machine")) } else { Ok(stored.fst) }
}
