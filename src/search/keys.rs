//! Byte strings in an automaton of the `fst` crate, so that one walk finds all that begin in a certain way.

use std::ops::Range;

use fst::raw::{Builder, CompiledAddr, Fst, Node};
use fst::{Automaton, IntoStreamer, Streamer};

use crate::support::Rows;

/// Keys, each with some items, such as the words that are spelt so. A key's *rank* is its place in their sorted order.
pub(super) struct Keys {
    /// From each key to its rank.
    ranks: Fst<Vec<u8>>,
    pub items: Rows<u32>,
}

/// The beginning of some keys.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'k> {
    node: Node<'k>,
    /// The rank of the first of them. The automaton gives out the least value of each branch as early as it can.
    first: u32,
}

/// A [`Prefix`] in a few bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct StoredPrefix(CompiledAddr, u32);

impl Keys {
    pub fn new<'k>(keyed_items: impl IntoIterator<Item = (&'k [u8], u32)>) -> Self {
        let mut sorted = Vec::from_iter(keyed_items);
        sorted.sort_unstable();
        sorted.dedup();
        let (mut ranks, mut items) = (Builder::memory(), Rows::default());
        for same in sorted.chunk_by(|a, b| a.0 == b.0) {
            let rank = items.push(same.iter().map(|&(_, item)| item));
            ranks.insert(same[0].0, rank.into()).expect("the keys are sorted and distinct");
        }
        Self { ranks: ranks.into_fst(), items }
    }

    pub fn empty_prefix(&self) -> Prefix<'_> {
        Prefix { node: self.ranks.root(), first: 0 }
    }

    /// A prefix with more bytes, if some key still begins so.
    pub fn extended<'k>(&'k self, prefix: Prefix<'k>, bytes: &[u8]) -> Option<Prefix<'k>> {
        bytes.iter().try_fold(prefix, |Prefix { node, first }, &byte| {
            let transition = node.transition(node.find_input(byte)?);
            Some(self.restored(StoredPrefix(transition.addr, first + transition.out.value() as u32)))
        })
    }

    /// Each byte that can follow a prefix, with the longer prefix and the ranks of its keys. Those of the last run to
    /// the largest number.
    pub fn branches(Prefix { node, first }: Prefix<'_>) -> impl Iterator<Item = (u8, StoredPrefix, Range<u32>)> {
        let mut transitions = (0..node.len()).map(move |at| node.transition(at)).peekable();
        std::iter::from_fn(move || {
            let transition = transitions.next()?;
            let start = first + transition.out.value() as u32;
            let end = transitions.peek().map_or(u32::MAX, |next| first + next.out.value() as u32);
            Some((transition.inp, StoredPrefix(transition.addr, start), start..end))
        })
    }

    pub fn restored(&self, StoredPrefix(address, first): StoredPrefix) -> Prefix<'_> {
        Prefix { node: self.ranks.node(address), first }
    }

    /// The items whose whole key is this prefix.
    pub fn items_of(&self, prefix: Prefix<'_>) -> &[u32] {
        prefix.rank().map_or(&[], |rank| &self.items[rank])
    }

    /// The items whose keys are at most so many letters away from these. All keys must be text.
    pub fn near(&self, letters: &[char], most_edits: u32) -> Vec<u32> {
        let automaton = Levenshtein { letters, most_edits };
        let (mut found, mut items) = (self.ranks.search(automaton).into_stream(), Vec::new());
        while let Some((_, rank)) = found.next() {
            items.extend_from_slice(&self.items[rank.value() as u32]);
        }
        items
    }
}

impl Prefix<'_> {
    /// Its rank, if it is a whole key.
    pub fn rank(self) -> Option<u32> {
        self.node.is_final().then_some(self.first)
    }

    /// Whether a longer key begins with it.
    pub fn can_grow(self) -> bool {
        !self.node.is_empty()
    }

    pub fn stored(self) -> StoredPrefix {
        StoredPrefix(self.node.addr(), self.first)
    }
}

/// Accepts the texts that are near one. The crate's own automaton for that lists all its states first, which takes far
/// longer than one search does.
struct Levenshtein<'l> {
    letters: &'l [char],
    most_edits: u32,
}

#[derive(Clone)]
struct Distances {
    /// From the text so far to each prefix of the letters.
    to_prefixes: Vec<u32>,
    /// The first bytes of the text's next character.
    unfinished: Vec<u8>,
}

impl Automaton for Levenshtein<'_> {
    type State = Distances;

    fn start(&self) -> Distances {
        Distances { to_prefixes: (0..=self.letters.len() as u32).collect(), unfinished: Vec::new() }
    }

    fn is_match(&self, state: &Distances) -> bool {
        state.to_prefixes[self.letters.len()] <= self.most_edits
    }

    fn can_match(&self, state: &Distances) -> bool {
        state.to_prefixes.iter().any(|&distance| distance <= self.most_edits)
    }

    fn accept(&self, state: &Distances, byte: u8) -> Distances {
        let mut next = state.clone();
        let mut letter = char::from(byte);
        if !byte.is_ascii() {
            next.unfinished.push(byte);
            let Some(whole) = str::from_utf8(&next.unfinished).ok().and_then(|it| it.chars().next()) else {
                return next;
            };
            (letter, next.unfinished) = (whole, Vec::new());
        }
        let (old, new) = (&state.to_prefixes, &mut next.to_prefixes);
        new[0] += 1;
        for (at, &own) in self.letters.iter().enumerate() {
            new[at + 1] = (old[at] + u32::from(own != letter)).min(old[at + 1] + 1).min(new[at] + 1);
        }
        next
    }
}
