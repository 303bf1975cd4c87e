//! The formats that a source can have, and telling a machine's file from a grammar's.

use std::path::Path;

use super::names::named;
use crate::Error;
use crate::formats::{GrammarFormat, lcf, openfst};

named! {
    /// A format that is read.
    pub enum Format {
        /// An NLTK grammar, with or without weights.
        Nltk = "nltk" | "cfg" | "pcfg",
        /// An NLTK feature grammar.
        Fcfg = "fcfg",
        /// A JSGF grammar.
        Jsgf = "jsgf",
        /// An SRGS grammar in ABNF.
        Abnf = "abnf" | "srgs-abnf",
        /// An SRGS grammar in XML.
        Grxml = "grxml" | "srgs-xml" | "xml",
        /// A pushdown automaton.
        Pda = "pda",
        /// A lexicalized grammar.
        Lcfg = "lcfg",
        /// Home Assistant's sentence templates, in YAML or JSON.
        Templates = "templates" | "hassil" | "yaml" | "json",
        /// A machine of lcfst's own.
        Lcf = "lcf",
        /// An OpenFst binary.
        Fst = "fst",
    }
}

impl Format {
    /// The same format as the grammar readers name it, unless it is a machine's or that of sentence templates.
    pub fn of_grammar(self) -> Option<GrammarFormat> {
        match self {
            Self::Nltk => Some(GrammarFormat::Nltk),
            Self::Fcfg => Some(GrammarFormat::NltkFeatures),
            Self::Jsgf => Some(GrammarFormat::Jsgf),
            Self::Abnf => Some(GrammarFormat::SrgsAbnf),
            Self::Grxml => Some(GrammarFormat::SrgsXml),
            Self::Pda => Some(GrammarFormat::Pda),
            Self::Lcfg => Some(GrammarFormat::Lcfg),
            Self::Templates | Self::Lcf | Self::Fst => None,
        }
    }
}

/// The formats that machines are read from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MachineFile {
    Lcf,
    Fst,
}

impl MachineFile {
    /// The format of a file if it is a machine: the one that was given, or else by its content, or else by its
    /// extension. Grammars are told apart by [`GrammarFormat::detect`], once their text is decoded.
    pub fn detect(given: Option<Format>, bytes: &[u8], path: &Path) -> crate::Result<Option<Self>> {
        Ok(match (given, &*extension(path)) {
            (Some(Format::Lcf), _) => Some(Self::Lcf),
            (Some(Format::Fst), _) => Some(Self::Fst),
            (Some(_), _) => None,
            _ if lcf::is_lcf(bytes) => Some(Self::Lcf),
            _ if openfst::is_fst(bytes) => Some(Self::Fst),
            (_, "lcf") => Some(Self::Lcf),
            (_, "fst") => Some(Self::Fst),
            (_, extension @ ("att" | "dot" | "fsg")) => {
                return Err(Error::BadFile(format!("lcfst writes .{extension} files but reads none")).at(path));
            }
            _ => None,
        })
    }
}

/// In lower case, and empty if there is none.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
