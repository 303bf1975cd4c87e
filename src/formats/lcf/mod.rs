//! `.lcf`: a [`Machine`] in its implicit form, or compiled sentence templates.
//!
//! A file has a version, a length and a checksum around its body; `docs/formats.md` gives the layout.
//!
//! ```
//! use lcfst::approx::{Machine, Options};
//! use lcfst::formats::{lcf, nltk};
//!
//! let machine = Machine::compile(&nltk::parse("S -> 'yes' | 'no'")?, &Options::default())?;
//! let mut bytes = Vec::new();
//! lcf::write(&machine, &mut bytes)?;
//! assert_eq!(lcf::read(&bytes)?.statistics(), machine.statistics());
//! # Ok::<(), lcfst::Error>(())
//! ```

mod v1;
mod v1_grammar;
mod v4_rules;
mod v5_templates;

use std::io::Write;

use crate::approx::{Machine, Options};
use crate::templates::{Form, Templates};
use crate::{Error, Result};

const MAGIC: &[u8; 8] = b"\x89LCF\r\n\x1A\n";
const HEADER: usize = 20;

/// The version that [`write()`] writes. [`read`] takes it and all earlier ones.
pub const VERSION: u32 = 5;

/// From version 5 on, the body's first byte says what it holds.
const MACHINE: u8 = 0;
const TEMPLATES: u8 = 1;

/// What a file holds.
pub(crate) enum Stored {
    Machine(Box<Machine>),
    Templates(Box<Templates>),
}

/// Whether these bytes start as an `.lcf` file does.
pub fn is_lcf(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..4])
}

/// Whether these bytes start as a file of sentence templates does.
pub(crate) fn has_templates(bytes: &[u8]) -> bool {
    is_lcf(bytes) && bytes.get(HEADER) == Some(&TEMPLATES) && bytes[MAGIC.len()] >= 5
}

/// Writes a machine. Equal machines give equal bytes.
pub fn write(machine: &Machine, out: impl Write) -> Result<()> {
    write_body(v1::Body::of(machine).to_bytes(vec![MACHINE]), out)
}

pub(crate) fn write_templates(templates: &Templates, out: impl Write) -> Result<()> {
    write_body(v5_templates::to_bytes(templates, vec![TEMPLATES]), out)
}

fn write_body(body: Vec<u8>, mut out: impl Write) -> Result<()> {
    let header = [&MAGIC[..], &VERSION.to_le_bytes(), &(body.len() as u64).to_le_bytes()].concat();
    let mut checksum = crc32fast::Hasher::new();
    for part in [&header, &body] {
        checksum.update(part);
        out.write_all(part)?;
    }
    out.write_all(&checksum.finalize().to_le_bytes())?;
    Ok(out.flush()?)
}

/// Reads a machine, and checks both the checksum and every table.
///
/// Sentence templates give the machine of their words. The [pipeline](crate::pipeline) gives their intents too.
pub fn read(bytes: &[u8]) -> Result<Machine> {
    match read_stored(bytes)? {
        Stored::Machine(machine) => Ok(*machine),
        Stored::Templates(templates) => {
            let options = Options::default();
            Machine::compile(&templates.to_grammar(Form::Written, None, &options.limits)?, &options)
        }
    }
}

pub(crate) fn read_stored(bytes: &[u8]) -> Result<Stored> {
    if !is_lcf(bytes) {
        return Err(Error::BadFile("not an .lcf file: it does not start as one".into()));
    }
    let damaged = |cause: &str| Error::BadFile(format!("the .lcf file is damaged: {cause}"));
    let Some((checked, checksum)) = bytes.split_last_chunk().filter(|(checked, _)| checked.len() >= HEADER) else {
        return Err(damaged("it is cut short"));
    };
    let (header, body) = checked.split_at(HEADER);
    if !header.starts_with(MAGIC) {
        return Err(damaged("its first bytes are changed, as copying it as text would do"));
    }
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &low| high << 8 | u64::from(low));
    let (version, length) = (number(&header[8..12]), number(&header[12..]));
    if length != body.len() as u64 {
        return Err(damaged(&format!("its body should have {length} bytes, and has {}", body.len())));
    }
    if crc32fast::hash(checked) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum is wrong"));
    }
    let malformed = || damaged("its body is malformed");
    match (version, body) {
        // Version 2 allows left recursion in the networks, and versions 3 and 4 each one more field at the end.
        (1..=4, body) | (5, [MACHINE, body @ ..]) => {
            let body = v1::Body::from_bytes(body, version).ok_or_else(malformed)?;
            Ok(Stored::Machine(body.into_machine(version > 1).map_err(damaged)?.into()))
        }
        (5, [TEMPLATES, body @ ..]) => {
            Ok(Stored::Templates(v5_templates::from_bytes(body).ok_or_else(malformed)?.into()))
        }
        (5, _) => Err(malformed()),
        _ => Err(Error::BadFile(format!(
            "the .lcf file has format version {version}, and this lcfst reads up to {VERSION}; use a newer lcfst"
        ))),
    }
}
