//! Reading a chunk of lines in three tight loops: one finds the gaps between words, one looks the words up, and one
//! follows the transitions.
//!
//! A sweep only confirms that a line of known words, with single spaces between, is accepted. The scanner
//! [walks](super::walk) every other line again, to learn what is wrong with it.

use std::hint::select_unpredictable;

use wide::u8x16;

use super::{CHUNK, Input, SHORT, State, gaps};
use crate::automata::lexicon::NO_CLASS;

/// A transition has to wait for the one before it, so this many runs of lines are followed at once.
const LANES: usize = 8;

/// The length of the tables, which lets loops run past the chunk's end. An index that is taken modulo this needs no
/// other check.
const ROOM: usize = 2 * CHUNK;

pub(super) struct Sweep {
    text: Box<[u8; ROOM + SHORT]>,
    /// For each word, where it ends.
    ends: Box<[u16; ROOM]>,
    /// For each word, its class, doubled, plus one if it ends a line.
    words: Box<[u32; ROOM]>,
    /// For each word, the state after it.
    states: Box<[State; ROOM]>,
    /// For each line, its last word.
    lasts: Vec<usize>,
}

impl Sweep {
    pub fn new() -> Self {
        Self { text: filled(0), ends: filled(0), words: filled(0), states: filled(State::DEAD), lasts: Vec::new() }
    }

    /// Some lines from `from` on: how far on each ends, and whether it is surely accepted.
    pub fn run(&mut self, input: Input<'_>, from: usize) -> impl Iterator<Item = (usize, bool)> {
        let length = CHUNK.min(input.text.len() - from);
        self.text[..length].copy_from_slice(&input.text[from..][..length]);
        sweep(self, input, length);
        self.lasts.iter().map(|&last| (self.ends[last].into(), self.states[last].accepts()))
    }

    /// Fills `ends` and `lasts`. It stops before any other gap than a space or a newline.
    #[inline(always)]
    fn find_ends(&mut self, length: usize) {
        let mut count = 0;
        self.lasts.clear();
        for (block, offset) in self.text[..length].as_chunks().0.iter().zip((0..).step_by(64)) {
            let equal = |byte| bits(block, |it| u8x16::from(*it).cmp_eq(u8x16::splat(byte)).move_mask() as u32);
            let (mut ends, mut newlines) = (bits(block, gaps), equal(b'\n'));
            if ends != newlines | equal(b' ') {
                break;
            }
            while newlines != 0 {
                self.lasts.push(count + (ends & (newlines - 1) & !newlines).count_ones() as usize);
                newlines &= newlines - 1;
            }
            let mut at = count;
            count += ends.count_ones() as usize;
            // Writing too many is cheaper than guessing wrongly how many there are.
            while at < count {
                for end in &mut self.ends[at..at + SHORT] {
                    (*end, ends) = (offset + ends.trailing_zeros() as u16, ends & ends.wrapping_sub(1));
                }
                at += SHORT;
            }
        }
    }

    /// Fills `words`.
    #[inline(always)]
    fn look_up(&mut self, input: Input<'_>) {
        let (count, short_words) = (self.lasts.last().map_or(0, |last| last + 1), input.lexicon.short_words());
        let (text, mut start) = (&*self.text, 0);
        for (word, &end) in self.words.iter_mut().zip(&self.ends[..count]) {
            let (end, window) = (usize::from(end), text[start % ROOM..].first_chunk().expect("the text is padded"));
            *word = if end - start < SHORT {
                short_words.class(window, end - start)
            } else {
                long(input, &text[start..end])
            } << 1;
            start = end + 1;
        }
        self.lasts.iter().for_each(|&last| self.words[last] |= 1);
    }

    /// Fills `states`. A lane that is done runs on into the next one's lines, where it writes the same states again.
    #[inline(always)]
    fn follow(&mut self, Input { transitions, start, .. }: Input<'_>) {
        let first = |lane: usize| (self.lasts.len() * lane / LANES).checked_sub(1).map_or(0, |it| self.lasts[it] + 1);
        let longest = (0..LANES).map(|lane| first(lane + 1) - first(lane)).max().unwrap_or(0);
        let mut lanes: [_; LANES] = std::array::from_fn(|lane| (first(lane), start));
        let (words, states) = (&*self.words, &mut *self.states);
        for step in 0..longest {
            for (first, state) in &mut lanes {
                let at = (*first + step) % ROOM;
                let (word, next) = (words[at], transitions.get(*state, words[at] >> 1).unwrap_or(State::DEAD));
                (states[at], *state) = (next, select_unpredictable(word & 1 == 1, start, next));
            }
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn sweep(sweep: &mut Sweep, input: Input<'_>, length: usize) {
    sweep.find_ends(length);
    sweep.look_up(input);
    sweep.follow(input);
}

#[inline(always)]
fn bits(block: &[u8; 64], of: impl Fn(&[u8; SHORT]) -> u32) -> u64 {
    block.as_chunks().0.iter().rev().fold(0, |bits, quarter| bits << SHORT | u64::from(of(quarter)))
}

#[cold]
fn long(input: Input<'_>, word: &[u8]) -> u32 {
    input.lexicon.class_of_bytes(word).unwrap_or(NO_CLASS)
}

fn filled<T: Copy, const N: usize>(item: T) -> Box<[T; N]> {
    vec![item; N].try_into().ok().expect("it has that length")
}
