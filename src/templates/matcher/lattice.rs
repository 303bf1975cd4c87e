//! One reading of a line, and the pieces that begin at each place in it.

use std::ops::Range;

use crate::templates::letters::is_joiner;
use crate::templates::pieces::PieceTrie;
use crate::templates::text::Text;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub piece: u32,
    pub start: u32,
    pub end: u32,
}

/// A place in the text. Once a hyphen has been read as a space, the rest of the text is *split*: all are spaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub at: u32,
    pub is_split: bool,
}

impl Place {
    pub fn moved_to(self, at: u32) -> Self {
        Self { at, ..self }
    }
}

#[derive(Default)]
pub(super) struct Lattice {
    pub text: Text,
    /// The folded text as it is, and split.
    folded: [Vec<char>; 2],
    /// No hyphen lies at or behind this place.
    end_of_joiners: u32,
    edges: Vec<Edge>,
    /// For each place in both texts its edges, once they have been asked for.
    found: [Vec<Option<Range<u32>>>; 2],
    /// The same for all places at once, which a wildcard needs.
    all_found: [Option<Range<usize>>; 2],
    /// No digit lies at or behind this place.
    pub end_of_digits: u32,
}

impl Lattice {
    /// Starts anew with the text that it has been given.
    pub fn reset(&mut self) {
        let ([whole, split], letters) = (&mut self.folded, &self.text.letters);
        self.end_of_joiners = letters.iter().rposition(|it| is_joiner(it.folded)).map_or(0, |at| at as u32 + 1);
        whole.clear();
        whole.extend(letters.iter().map(|letter| letter.folded));
        split.clear();
        if self.end_of_joiners > 0 {
            split.extend(whole.iter().map(|&c| if is_joiner(c) { ' ' } else { c }));
        }
        self.end_of_digits = whole.iter().rposition(char::is_ascii_digit).map_or(0, |at| at as u32 + 1);
        self.edges.clear();
        self.all_found = [None, None];
        for (found, text) in self.found.iter_mut().zip(&self.folded) {
            found.clear();
            found.resize(text.len() + 1, None);
        }
    }

    pub fn len(&self) -> u32 {
        self.folded[0].len() as u32
    }

    #[inline]
    pub fn rest(&self, place: Place) -> &[char] {
        &self.folded[usize::from(place.is_split)][place.at as usize..]
    }

    #[inline]
    pub fn is_space(&self, place: Place) -> bool {
        self.rest(place).first() == Some(&' ')
    }

    #[inline]
    pub fn after_spaces(&self, place: Place) -> Place {
        place.moved_to(place.at + self.rest(place).iter().take_while(|&&c| c == ' ').count() as u32)
    }

    /// The part from this place up to `end`, without the spaces around it.
    pub fn trimmed(&self, start: Place, end: u32) -> Range<u32> {
        let start = start.moved_to(self.after_spaces(start).at.min(end));
        let spaces = self.rest(start)[..(end - start.at) as usize].iter().rev().take_while(|&&c| c == ' ').count();
        start.at..end - spaces as u32
    }

    /// Whether splitting the rest would change it.
    #[inline]
    pub fn can_split(&self, place: Place) -> bool {
        !place.is_split && place.at < self.end_of_joiners
    }

    pub fn has_joiner(&self, places: Range<u32>) -> bool {
        self.folded[0][places.start as usize..places.end as usize].iter().any(|&c| is_joiner(c))
    }

    /// Whether a word begins or ends here.
    pub fn is_boundary(&self, at: u32) -> bool {
        let is_in_word = |at: u32| self.text.is_in_word(at as usize) == Some(true);
        is_in_word(at.wrapping_sub(1)) != is_in_word(at)
    }

    #[inline]
    pub fn edge(&self, number: u32) -> Edge {
        self.edges[number as usize]
    }

    /// The numbers of the edges that begin here.
    #[inline]
    pub fn edges(&mut self, place: Place, trie: &PieceTrie) -> Range<u32> {
        let (version, start) = (usize::from(place.is_split), place.at);
        let (text, edges) = (&self.folded[version][start as usize..], &mut self.edges);
        let find = || {
            let first = edges.len() as u32;
            trie.find(text, |piece, length| edges.push(Edge { piece, start, end: start + length }));
            first..edges.len() as u32
        };
        self.found[version][start as usize].get_or_insert_with(find).clone()
    }

    /// The numbers of the edges that begin here or further on, in the order of their starts.
    pub fn edges_from(&mut self, place: Place, trie: &PieceTrie) -> Range<u32> {
        let (version, edges) = (usize::from(place.is_split), &mut self.edges);
        let text = &self.folded[version];
        let all = self.all_found[version].get_or_insert_with(|| {
            let first = edges.len();
            for start in 0..text.len() as u32 {
                trie.find(&text[start as usize..], |piece, length| {
                    edges.push(Edge { piece, start, end: start + length })
                });
            }
            first..edges.len()
        });
        (all.start + edges[all.clone()].partition_point(|edge| edge.start < place.at)) as u32..all.end as u32
    }
}
