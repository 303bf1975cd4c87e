//! The pieces of text as a trie, which finds all that begin at a place in a line.

use std::ops::Range;

use super::letters::fold;
use crate::support::Rows;

/// Some writers put it between the words of a Thai number.
const ZERO_WIDTH_SPACE: char = '\u{200B}';

#[derive(Debug)]
pub(super) struct PieceTrie {
    /// For each node, the sorted letters that lead on. Nodes are numbered as these letters are, behind the root.
    letters: Rows<char>,
    /// For each node, the pieces that end there. Several can differ only in what folding loses.
    ending: Vec<Range<u32>>,
    /// The root's child for each ASCII letter, or else zero. Most searches end there.
    first_nodes: [u32; 128],
}

impl PieceTrie {
    /// The pieces are sorted by their folded text, so those below a node are a range.
    pub fn new(pieces: &[String]) -> Self {
        let mut rests = Vec::from_iter(pieces.iter().map(|piece| piece.chars()));
        let (mut letters, mut below, mut next) = (Rows::default(), Vec::new(), Vec::new());
        below.push(0..pieces.len() as u32);
        while let Some(range) = below.get(letters.len()).cloned() {
            let mut ended = range.start;
            for piece in range {
                match rests[piece as usize].next().map(fold) {
                    None => ended = piece + 1,
                    Some(c) if next.last() == Some(&c) => {
                        below.last_mut().expect("the letter has a node").end = piece + 1
                    }
                    Some(c) => {
                        next.push(c);
                        below.push(piece..piece + 1);
                    }
                }
            }
            below[letters.len()].end = ended;
            letters.push(next.drain(..));
        }
        let mut trie = Self { letters, ending: below, first_nodes: [0; 128] };
        trie.first_nodes = std::array::from_fn(|c| trie.child(0, char::from(c as u8)).unwrap_or(0));
        trie
    }

    #[inline]
    fn child(&self, node: u32, c: char) -> Option<u32> {
        let letters = &self.letters[node];
        let at =
            if letters.len() > 16 { letters.binary_search(&c).ok() } else { letters.iter().position(|&it| it == c) };
        Some((1 + self.letters.range(node).start + at?) as u32)
    }

    /// Gives `found` each piece that a folded text begins with, and its length there.
    #[inline]
    pub fn find(&self, text: &[char], mut found: impl FnMut(u32, u32)) {
        let mut node = 0;
        for (length, &c) in (1..).zip(text) {
            let first = self.first_nodes.get(c as usize).filter(|_| node == 0);
            node = match first.map_or_else(|| self.child(node, c), |&first| (first > 0).then_some(first)) {
                Some(child) => child,
                None if c == ZERO_WIDTH_SPACE && node > 0 => continue,
                None => return,
            };
            self.ending[node as usize].clone().for_each(|piece| found(piece, length));
        }
    }
}

/// A set of pieces in one word, which can only say that a piece is not in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PieceFilter(u64);

impl PieceFilter {
    pub fn with(self, piece: u32) -> Self {
        Self(self.0 | 1 << (piece % 64))
    }

    #[inline]
    pub fn may_have(self, piece: u32) -> bool {
        self.0 >> (piece % 64) & 1 != 0
    }
}
