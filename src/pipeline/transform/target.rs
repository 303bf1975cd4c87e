//! [`Target`]: the format that a transform's result is written in, and how a path's extension names it.

use std::path::Path;

use crate::formats::GrammarFormat;
use crate::pipeline::format::extension;
use crate::pipeline::{MachineFormat, Named};
use crate::{Conflict, Error, Result, Setting};

/// What a [`Transform`](super::Transform) writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A grammar, an automaton or elementary trees, in this format.
    Text(GrammarFormat),
    /// A Graphviz drawing of a pushdown automaton.
    Drawing,
}

impl Target {
    /// `.gram` is the extension of two formats, and stays within the family that was read.
    pub(super) fn of_path(output: &Path, read: GrammarFormat, is_automaton: bool) -> Result<Self> {
        let is_srgs = matches!(read, GrammarFormat::SrgsAbnf | GrammarFormat::SrgsXml);
        match &*extension(output) {
            "dot" if is_automaton => Ok(Self::Drawing),
            "gram" if is_srgs => Ok(Self::Text(GrammarFormat::SrgsAbnf)),
            extension if MachineFormat::from_name(extension).is_some() => {
                Err(Error::setting(Setting::Output, Conflict::NamesMachine).at(output))
            }
            _ => Ok(Self::Text(GrammarFormat::of_extension(output).unwrap_or(GrammarFormat::Nltk))),
        }
    }
}
