//! Running the known part of a lazy DFA over lines of text. This is the inner loop.
//!
//! The scanner only reads the DFA's table and the lexicon. A line that needs a new transition or an unusual spelling
//! gets no verdict here, and the matcher then takes it the slow way, which also teaches the DFA. A verdict that is
//! given is the matcher's own.
//!
//! There are two ways to read. A [`walk`] goes word by word and stops at a line's first fault, but each word waits for
//! memory. A [`sweep`] takes a whole chunk and overlaps those waits, but reads every word. So the scanner sweeps while
//! most lines pass.

mod sweep;
mod walk;

use wide::u8x16;

use self::sweep::Sweep;
use super::lazy::{State, Transitions};
use super::lexicon::{Lexicon, SHORT};

/// The text is taken in chunks of this many bytes. So the transitions that one chunk adds help the next, and a sweep's
/// tables stay in the processor's cache.
const CHUNK: usize = 16 << 10;

/// What a machine says of one sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The machine accepts it.
    Accepted,
    /// The word at this position, counted from zero, is not in the machine's vocabulary.
    UnknownWord(usize),
    /// The word at this position, counted from zero, cannot follow those before it.
    UnexpectedWord(usize),
    /// It needs more words than the number given here, which it has.
    Incomplete(usize),
}

impl Verdict {
    /// Whether this is [`Accepted`](Self::Accepted).
    pub fn is_accepted(self) -> bool {
        self == Self::Accepted
    }

    pub(crate) fn at_end(state: State, words: usize) -> Self {
        if state.accepts() { Self::Accepted } else { Self::Incomplete(words) }
    }
}

/// Where a line ends, and its verdict if known words and transitions give one.
pub(crate) type Line = (usize, Option<Verdict>);

/// Keeps its memory from one chunk of text to the next.
#[derive(Default)]
pub(crate) struct Scanner {
    sweep: Option<Sweep>,
    /// Whether a sweep would have passed most lines of the last chunk.
    sweeps: bool,
}

/// A text, and what is known of a machine.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub text: &'a [u8],
    pub lexicon: &'a Lexicon,
    pub transitions: Transitions<'a>,
    pub start: State,
}

impl Scanner {
    /// Reads about a chunk of lines from `from` on, where one starts. `lines` is empty, and gets at least one.
    pub fn scan(&mut self, input: Input<'_>, from: usize, lines: &mut Vec<Line>) {
        let (mut at, mut passed) = (from, 0);
        if self.sweeps {
            for (end, is_accepted) in self.sweep.get_or_insert_with(Sweep::new).run(input, from) {
                lines.push(if is_accepted { (from + end, Some(Verdict::Accepted)) } else { input.walk(at).0 });
                (at, passed) = (from + end + 1, passed + usize::from(is_accepted));
            }
        }
        if lines.is_empty() {
            while at < input.text.len().min(from + CHUNK) {
                let (line, is_plain) = input.walk(at);
                lines.push(line);
                (at, passed) = (line.0 + 1, passed + usize::from(is_plain && line.1 == Some(Verdict::Accepted)));
            }
        }
        self.sweeps = 4 * passed > 3 * lines.len();
    }
}

/// A bit for each byte that is a space or a control character.
#[inline(always)]
pub(super) fn gaps(window: &[u8; SHORT]) -> u32 {
    let bytes = u8x16::from(*window);
    bytes.min(u8x16::splat(b' ')).cmp_eq(bytes).move_mask() as u32
}
