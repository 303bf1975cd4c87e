//! Telling what a file is when it is not what was asked for, so that the error can say what to do with it.

use std::path::Path;

use super::dictionary::VOWELS;
use super::{GrammarFormat, ctc, lattice, lcf, nltk, openfst, templates, text};
use crate::{Error, Hint, Result};

/// The first bytes of OpenFst's two kinds of archive.
const ARCHIVE_MAGIC: [i32; 2] = [2_125_656_924, 5_656_924];

/// The lines that are enough to tell a file by.
const LINES_SEEN: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileKind {
    Grammar,
    Templates,
    RhasspyIni,
    Machine,
    Archive,
    TextFst,
    Fsg,
    Drawing,
    KaldiLattice,
    HtkLattice,
    SphinxLattice,
    Arpa,
    SymbolTable,
    Dictionary,
    Json,
    Scores,
}

impl FileKind {
    /// What the content shows, if it is any of these.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        if lcf::is_lcf(bytes) || openfst::is_fst(bytes) {
            Some(Self::Machine)
        } else if ARCHIVE_MAGIC.iter().any(|magic| bytes.starts_with(&magic.to_le_bytes())) {
            Some(Self::Archive)
        } else if ctc::is_npy(bytes) {
            Some(Self::Scores)
        } else if lattice::is_binary_archive(bytes) {
            Some(Self::KaldiLattice)
        } else if templates::are_templates(bytes, Path::new("")) {
            Some(Self::Templates)
        } else {
            Self::of_text(&text::decode_start(bytes))
        }
    }

    fn of_text(text: &str) -> Option<Self> {
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let lines = Vec::from_iter(lines.take(LINES_SEEN));
        let rows = Vec::from_iter(lines.iter().map(|line| Vec::from_iter(line.split_whitespace())));
        let is_number = |field: &&str| field.parse::<u32>().is_ok();
        let is_arc = |row: &Vec<&str>| matches!(row.len(), 3..=5) && row[..2].iter().all(is_number);
        let has_two_costs = |row: &Vec<&str>| {
            row.last().and_then(|it| it.split_once(',')).is_some_and(|(cost, _)| cost.parse::<f64>().is_ok())
        };
        let keys = rows.iter().take_while(|row| row.len() == 1).count();
        let starts_with_arc = rows.get(keys).is_some_and(is_arc);
        // A list may start with `root beer` or hold an arrow, so a grammar must show more than its first word.
        let is_grammar = |format| match format {
            GrammarFormat::SrgsXml => true,
            GrammarFormat::Nltk => {
                let rules =
                    lines.iter().filter(|line| line.contains("->") || line.contains('→') || line.starts_with('|'));
                2 * rules.count() > lines.len() && (lines.len() > 1 || text.contains(" '"))
            }
            _ => text.contains('=') && text.contains(';'),
        };
        Some(match rows.first().map_or(&[][..], Vec::as_slice) {
            ["FSG_BEGIN", ..] => Self::Fsg,
            ["digraph", ..] if text.contains('{') => Self::Drawing,
            _ if lines.contains(&"\\data\\") => Self::Arpa,
            [first, ..] if first.contains('=') && text.lines().any(is_node_or_link) => Self::HtkLattice,
            ["Frames", _] if text.contains("\nNodes ") => Self::SphinxLattice,
            _ if starts_with_arc && (keys > 0 || rows.iter().any(has_two_costs)) => Self::KaldiLattice,
            [_] if rows.get(keys).is_some_and(|row| is_number(&row[0]) && has_two_costs(row)) => Self::KaldiLattice,
            _ if starts_with_arc && rows.iter().all(|row| is_number(&row[0])) => Self::TextFst,
            ["<eps>" | "<epsilon>", "0"] => Self::SymbolTable,
            _ if is_json(text) => Self::Json,
            [section] if is_section(section) && !rows.iter().all(|row| row.len() == 1) => Self::RhasspyIni,
            ["%start" | "%initial", ..] => Self::Grammar,
            _ if nltk::PrintedHeader::find(text).is_some() || GrammarFormat::shown_by(text).is_some_and(is_grammar) => {
                Self::Grammar
            }
            _ if is_dictionary(&rows) => Self::Dictionary,
            _ => return None,
        })
    }

    /// The error for a file of this kind where `wanted` should be.
    pub fn in_place_of(self, wanted: &str) -> Error {
        let (what, advice) = match self {
            Self::Grammar => ("a grammar", ""),
            Self::Templates => ("a file of sentence templates", ""),
            Self::RhasspyIni => (
                "Rhasspy's sentences.ini",
                "; make each section a rule of a JSGF grammar, with its lines as alternatives",
            ),
            Self::Machine => ("a compiled machine", ""),
            Self::Archive => ("an archive of FSTs (FAR)", "; `farextract` takes them out"),
            Self::TextFst => {
                ("an FST in text form", "; `fstcompile --keep_isymbols`, given its symbols, makes the binary form")
            }
            Self::Fsg => ("a PocketSphinx FSG", "; lcfst only writes those, so give it the grammar"),
            Self::Drawing => ("a Graphviz drawing", "; lcfst only writes those, so give it the grammar"),
            Self::KaldiLattice => ("a Kaldi lattice or archive", ""),
            Self::HtkLattice => ("an HTK lattice (SLF)", ""),
            Self::SphinxLattice => (
                "a lattice in Sphinx's own format",
                "; with `-outlatfmt htk` PocketSphinx writes one that lcfst parses",
            ),
            Self::Arpa => ("an n-gram model (ARPA)", "; Kaldi's `arpa2fst` makes an FST of it"),
            Self::SymbolTable => ("a symbol table", ""),
            Self::Dictionary => ("a pronunciation dictionary", ""),
            Self::Json => ("JSON", ""),
            Self::Scores => ("a NumPy array", ""),
        };
        Error::BadFile(format!("this is {what}, where {wanted} is needed{advice}"))
    }

    /// The same, placed in the file.
    pub fn misplaced(self, wanted: &str, path: &Path) -> Error {
        let is_lattice = matches!(self, Self::KaldiLattice | Self::HtkLattice);
        self.in_place_of(wanted).at_with_hints(path, is_lattice.then_some(Hint::ParseLattice))
    }

    /// Where a file could not be read as `wanted` and is of none of the `expected` kinds, says what it is instead.
    pub fn explain<T>(read: Result<T>, bytes: &[u8], path: &Path, wanted: &str, expected: &[Self]) -> Result<T> {
        read.map_err(|error| match Self::of(bytes).filter(|kind| !expected.contains(kind)) {
            Some(kind) => kind.misplaced(wanted, path),
            None => error,
        })
    }
}

/// Whether it is a list or an object, or the start of one.
fn is_json(text: &str) -> bool {
    let parsed = || serde_json::from_str::<serde::de::IgnoredAny>(text).map_or_else(|error| error.is_eof(), |_| true);
    text.trim_start().starts_with(['[', '{']) && text.contains('"') && parsed()
}

/// Whether it is a line of HTK's that starts with `I=7` or `J=7`.
fn is_node_or_link(line: &str) -> bool {
    matches!(line.trim_start().as_bytes(), [b'I' | b'J', b'=', b'0'..=b'9', ..])
}

/// `[LightOn]`.
fn is_section(line: &str) -> bool {
    line.starts_with('[') && line.ends_with(']')
}

/// Whether each row is a word and its phones as CMUdict spells them, and most have several.
fn is_dictionary(rows: &[Vec<&str>]) -> bool {
    let is_entry = |row: &Vec<&str>| {
        let mut phones = row[1..].iter().map(|field| field.trim_end_matches(['0', '1', '2']));
        let is_phone = |phone: &str| phone.len() <= 2 && phone.bytes().all(|letter| letter.is_ascii_uppercase());
        phones.clone().all(is_phone) && phones.any(|phone| VOWELS.contains(&phone))
    };
    rows.len() > 1 && rows.iter().all(is_entry) && 2 * rows.iter().filter(|row| row.len() > 2).count() >= rows.len()
}
