//! A recognizer's lattices: an FST, Kaldi's lattices in text or binary form, and HTK's standard lattice format.

mod htk;
mod kaldi;

use std::path::Path;

pub(super) use self::kaldi::is_binary_archive;
use super::kaldi::{WordIds, is_disambiguation};
use super::openfst::{self, Stored};
use super::source::SourceText;
use super::{FileKind, ReadOptions, text};
use crate::parse::Lattice;
use crate::semiring::Log;
use crate::{Error, Result};

/// What recognizers put on an arc that has no word: ε, the ends of the sentence, and silence.
const NO_WORDS: [&str; 10] =
    ["<eps>", "!NULL", "<s>", "</s>", "!SENT_START", "!SENT_END", "!ENTER", "!EXIT", "<sil>", "!SIL"];

/// A lattice, with the name that its file gives it.
pub(crate) type Named = (Option<String>, Lattice<Log>);

/// What makes words of a lattice's labels.
#[derive(Clone, Copy)]
pub(crate) struct Labels<'a> {
    pub ids: Option<&'a WordIds>,
    /// Whether the grammar has this word. A mark such as `<sil>` is kept only then.
    pub is_in_grammar: &'a dyn Fn(&str) -> bool,
}

/// All lattices of a file, in their order.
pub(crate) fn read(bytes: &[u8], path: &Path, options: &ReadOptions, labels: Labels<'_>) -> Result<Vec<Named>> {
    if openfst::is_fst(bytes) {
        let (stored, _) = Stored::read(bytes)?;
        let lattice = if stored.arc_type.is_lattice() {
            kaldi::of_fst(&stored.fst, path, labels)
        } else {
            of_fst(stored, path, labels)
        };
        return Ok(vec![(None, lattice?)]);
    }
    let source = || SourceText::decode(&options.decode(bytes, path)?, &path.to_string_lossy());
    match FileKind::of(bytes) {
        _ if is_binary_archive(bytes) => kaldi::read_binary(bytes, path, labels),
        Some(FileKind::KaldiLattice) => kaldi::read_text(&source()?, labels),
        Some(FileKind::HtkLattice) => htk::read(&source()?, labels),
        Some(other) => Err(other.in_place_of("a lattice")),
        None if bytes.trim_ascii().is_empty() => Err(Error::BadFile("the file is empty, so it has no lattice".into())),
        None => {
            text::sniff(bytes).and(Err(Error::BadFile("not an OpenFst file, a Kaldi lattice or an HTK lattice".into())))
        }
    }
}

fn of_fst(stored: Stored, path: &Path, labels: Labels<'_>) -> Result<Lattice<Log>> {
    let words = stored.with_words(labels.ids)?;
    Lattice::from_fst(&words.fst).map_err(|error| words.placed(error, path))
}

/// A lattice whose start may have any number.
struct Builder<'a> {
    lattice: Lattice<Log>,
    start: u32,
    labels: Labels<'a>,
}

impl<'a> Builder<'a> {
    fn new(start: u32, labels: Labels<'a>) -> Self {
        Self { lattice: Lattice::default(), start, labels }
    }

    /// Swaps the start with state 0.
    fn state(&self, state: u32) -> u32 {
        match state {
            0 => self.start,
            _ if state == self.start => 0,
            _ => state,
        }
    }

    fn arc(&mut self, from: u32, label: &str, to: u32, cost: f64) {
        let is_mark =
            label.is_empty() || NO_WORDS.iter().any(|it| it.eq_ignore_ascii_case(label)) || is_disambiguation(label);
        // `read(2)` is another pronunciation of `read`.
        let variant = label.strip_suffix(')').and_then(|it| it.rsplit_once('('));
        let plain =
            variant.filter(|(word, number)| !word.is_empty() && number.parse::<u32>().is_ok()).map(|(word, _)| word);
        let word = match is_mark || plain.is_some() {
            true if !(self.labels.is_in_grammar)(label) => plain,
            _ => Some(label),
        };
        self.lattice.add_arc(self.state(from), word, self.state(to), Log(cost));
    }

    fn ending(&mut self, state: u32, cost: f64) {
        self.lattice.add_ending(self.state(state), Log(cost));
    }
}

/// Infinity is a cost too, and means that there is no path.
fn is_cost(cost: f64) -> bool {
    cost > f64::NEG_INFINITY
}
