//! All the ways to divide a line into a machine's words, as a graph.
//!
//! Each place between two letters has two nodes: one for when a word of garbage is still open there, and one for when
//! none is. The end of a token and the start of the next are one place, and no edge crosses it.

use std::ops::{Add, Range};

use super::Spellings;
use super::letters::Letters;
use crate::approx::{ANY_WORD, earley};
use crate::automata::division::Division;
use crate::automata::lexicon::Lexicon;
use crate::support::text;
use crate::{Limit, Limits, Result};

/// The node at which all paths begin.
pub(super) const START: u32 = 1;

/// How far a division departs from the text. The lesser is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Penalty {
    /// The bytes that are read as garbage.
    pub garbage: u32,
    /// One for a word that is typed in another way, and two for a sign that is ignored.
    pub changes: u32,
}

impl Add for Penalty {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { garbage: self.garbage + other.garbage, changes: self.changes + other.changes }
    }
}

pub(super) type Edge = earley::Edge<Piece>;

/// The text that an edge covers. An edge with no word ignores it, or if it is garbage adds it to the word before.
#[derive(Clone)]
pub(super) struct Piece {
    pub bytes: Range<usize>,
    pub penalty: Penalty,
    /// Whether the edge inserts, deletes or replaces a word.
    pub is_edit: bool,
}

impl Piece {
    pub fn new(bytes: Range<usize>, penalty: Penalty) -> Self {
        Self { bytes, penalty, is_edit: false }
    }
}

/// Its memory is kept from one line to the next.
#[derive(Default)]
pub(super) struct Lattice {
    /// Sorted by the node that they leave. Each leads to a higher one, and some path from the start takes it.
    pub edges: Vec<Edge>,
    /// The node at which a whole division ends.
    pub end: u32,
    /// If it is set, each part of a line that could be a wrong word gets an edge with [`ANY_WORD`]. In unspaced text that
    /// is any part of up to so many letters.
    pub longest_wrong_word: Option<usize>,
    /// If there is no whole division, the text at which the longest path stops.
    unknown: Range<usize>,
    letters: Letters,
    /// For each place in the current token, whether a path reaches it.
    is_reached: Vec<bool>,
    steps: usize,
}

/// One token of a line.
struct Token<'a> {
    text: &'a str,
    /// Where it begins in the line, and its first node.
    offset: usize,
    base: u32,
    spellings: &'a Spellings,
    lexicon: &'a Lexicon,
}

impl Token<'_> {
    fn node(&self, place: usize) -> u32 {
        self.base + 2 * place as u32
    }

    fn node_in_garbage(&self, place: usize) -> u32 {
        self.node(place) - 1
    }
}

impl Lattice {
    pub fn read(&mut self, line: &str, spellings: &Spellings, lexicon: &Lexicon, limits: &Limits) -> Result<()> {
        // Each byte may have two nodes, and count twice in a penalty.
        Limit::LineBytes.check(line.len(), u32::MAX as usize / 4)?;
        self.edges.clear();
        (self.end, self.steps, self.unknown) = (START, 0, usize::MAX..usize::MAX);
        for text in text::words(line) {
            let token = Token { text, offset: text::place_in(line, text).start, base: self.end, spellings, lexicon };
            Limit::Cache.check(text.len() * size_of::<Edge>() / 4, limits.cache_bytes)?;
            self.letters.read(text, spellings.writing, spellings.ignores_case);
            let length = self.letters.letters.len();
            self.is_reached.clear();
            self.is_reached.extend((0..=length).map(|place| place == 0));
            for place in 0..length {
                self.add_edges(&token, place);
                Limit::Edges.check(self.steps, limits.max_edges)?;
                Limit::Cache.check(2 * size_of_val(&self.edges[..]), limits.cache_bytes)?;
            }
            self.end_garbage(&token, length);
            self.end = token.node(length);
            if !self.is_reached[length] {
                let last = self.is_reached.iter().rposition(|&it| it).expect("the first place is reached");
                self.unknown = self.bytes(&token, last..self.end_of_run(last));
                break;
            }
        }
        Ok(())
    }

    /// The same for a line that has the machine's own words between white space, any of which may be wrong.
    pub fn read_plain(&mut self, line: &str, lexicon: &Lexicon, limits: &Limits) -> Result<()> {
        self.edges.clear();
        self.end = START;
        for text in text::words(line) {
            let (from, to, label) =
                (self.end, self.end + 2, Piece::new(text::place_in(line, text), Penalty::default()));
            let words = lexicon.find(text).into_iter().chain([ANY_WORD]);
            self.edges.extend(words.map(|word| Edge { from, to, word: Some(word), label: label.clone() }));
            self.end = to;
            Limit::Cache.check(2 * size_of_val(&self.edges[..]), limits.cache_bytes)?;
        }
        Ok(())
    }

    /// Whether a word of garbage is still open at a node.
    pub fn is_in_garbage(node: u32) -> bool {
        node % 2 != START % 2
    }

    /// Adds the edges that leave the place before a letter.
    fn add_edges(&mut self, token: &Token<'_>, place: usize) {
        let (letter, length) = (self.letters.letters[place], self.letters.letters.len());
        let (wildcard, is_unspaced) = (token.lexicon.wildcard, token.spellings.writing.is_unspaced);
        if is_unspaced && wildcard.is_some() && place > 0 {
            self.add_garbage(
                token,
                [token.node_in_garbage(place), token.node_in_garbage(place + 1)],
                None,
                place..place + 1,
            );
            self.end_garbage(token, place);
        }
        if !self.is_reached[place] {
            return;
        }
        let first_edge = self.edges.len();
        self.add_words(token, place);
        let has_word_to = |lattice: &Self, end| lattice.edges[first_edge..].iter().any(|it| it.to == token.node(end));
        let is_one_word = place == 0 && has_word_to(self, length);
        match wildcard {
            Some(_) if is_unspaced && (place == 0 || !letter.is_mark()) => {
                self.add_garbage(
                    token,
                    [token.node(place), token.node_in_garbage(place + 1)],
                    wildcard,
                    place..place + 1,
                );
            }
            Some(_) if !is_unspaced => {
                // The whole token is one word to a machine that reads plain text, so it may be one here too.
                let whole = (place == 0 && !self.has_one_run()).then_some(length);
                for end in (!letter.is_punctuation).then(|| self.end_of_run(place)).into_iter().chain(whole) {
                    if !has_word_to(self, end) {
                        self.add_garbage(token, [token.node(place), token.node(end)], wildcard, place..end);
                        self.is_reached[end] = true;
                    }
                }
            }
            _ => {}
        }
        // Signs that stand alone and are a word of the grammar, such as a bracket, are not around any word.
        if letter.is_punctuation && !(is_one_word && self.letters.letters.iter().all(|it| it.is_punctuation)) {
            self.add_edge(token, None, place..place + 1, 2);
        }
        self.add_wrong_words(token, place);
    }

    fn add_wrong_words(&mut self, token: &Token<'_>, place: usize) {
        let Some(longest) = self.longest_wrong_word else { return };
        let letters = &self.letters.letters;
        let mut ends = match token.spellings.writing.is_unspaced {
            true => {
                let is_boundary = |&end: &usize| letters.get(end).is_none_or(|next| !next.is_mark());
                (place + 1..=letters.len().min(place + longest)).filter(is_boundary).collect()
            }
            false => Vec::from_iter((!letters[place].is_punctuation).then(|| self.end_of_run(place))),
        };
        // The whole token is one word of plain text, so it may be one here too.
        let is_one_word = token.spellings.writing.is_unspaced || !self.has_one_run();
        ends.extend(Some(letters.len()).filter(|whole| place == 0 && is_one_word && !ends.contains(whole)));
        ends.into_iter().for_each(|end| self.add_edge(token, Some(ANY_WORD), place..end, 0));
    }

    /// Adds an edge for each word that begins at a place.
    fn add_words(&mut self, token: &Token<'_>, place: usize) {
        let (spellings, mut prefix) = (token.spellings, token.spellings.words.empty_prefix());
        for end in place + 1..=self.letters.letters.len() {
            let Some(longer) = spellings.words.extended(prefix, self.letters.key_of(end - 1)) else { return };
            (prefix, self.steps) = (longer, self.steps + 1);
            let is_sign = |at: usize| self.letters.letters.get(at).is_none_or(|it| it.is_punctuation);
            if spellings.writing.is_unspaced || is_sign(end - 1) || is_sign(end) {
                let typed = &token.text[self.letters.start(place)..self.letters.start(end)];
                for &word in spellings.words.items_of(prefix) {
                    let is_changed = spellings.writing.is_typed && token.lexicon.words().get(word) != typed;
                    self.add_edge(token, Some(word), place..end, is_changed.into());
                }
            }
        }
    }

    fn add_edge(&mut self, token: &Token<'_>, word: Option<u32>, letters: Range<usize>, changes: u32) {
        let (from, to) = (token.node(letters.start), token.node(letters.end));
        self.is_reached[letters.end] = true;
        let label = Piece::new(self.bytes(token, letters), Penalty { garbage: 0, changes });
        self.edges.push(Edge { from, to, word, label });
    }

    fn add_garbage(&mut self, token: &Token<'_>, [from, to]: [u32; 2], word: Option<u32>, letters: Range<usize>) {
        let bytes = self.bytes(token, letters);
        let penalty = Penalty { garbage: bytes.len() as u32, changes: 0 };
        self.edges.push(Edge { from, to, word, label: Piece::new(bytes, penalty) });
    }

    /// Lets a word of garbage in unspaced text end at a place.
    fn end_garbage(&mut self, token: &Token<'_>, place: usize) {
        if token.spellings.writing.is_unspaced && token.lexicon.wildcard.is_some() {
            self.add_garbage(token, [token.node_in_garbage(place), token.node(place)], None, place..place);
            self.is_reached[place] = true;
        }
    }

    /// The end of the letters from a place on that have no punctuation between them.
    fn end_of_run(&self, place: usize) -> usize {
        place + 1 + self.letters.letters[place + 1..].iter().take_while(|it| !it.is_punctuation).count()
    }

    fn has_one_run(&self) -> bool {
        let runs = self.letters.letters.chunk_by(|a, b| a.is_punctuation == b.is_punctuation);
        runs.filter(|run| !run[0].is_punctuation).count() == 1
    }

    fn bytes(&self, token: &Token<'_>, letters: Range<usize>) -> Range<usize> {
        token.offset + self.letters.start(letters.start)..token.offset + self.letters.start(letters.end)
    }

    /// The number of places at which a word begins, which is what a chart's time depends on.
    pub fn word_starts(&self) -> usize {
        self.edges
            .chunk_by(|a, b| a.from == b.from)
            .filter(|leaving| leaving.iter().any(|it| it.word.is_some()))
            .count()
    }

    /// Whether it has only one path.
    pub fn is_row(&self) -> bool {
        self.edges.windows(2).all(|pair| pair[0].from != pair[1].from)
    }

    /// Gives `division` the words of a path from the start. One that stops short gets the word that it could not take.
    pub fn divide(&self, line: &str, path: impl IntoIterator<Item = u32>, division: &mut Division) {
        division.clear();
        let (mut node, mut last_byte) = (START, 0);
        for Edge { to, word, label, .. } in path.into_iter().map(|edge| &self.edges[edge as usize]) {
            match (word, division.places.last_mut()) {
                (Some(_), _) => division.push(*word, label.bytes.clone()),
                (None, Some(last)) if label.penalty.garbage > 0 => last.end = label.bytes.end,
                (None, _) => {}
            }
            (node, last_byte) = (*to, label.bytes.end);
        }
        if node == self.end {
            return;
        }
        match self.edges.iter().filter(|edge| edge.from == node && edge.word.is_some()).max_by_key(|edge| edge.to) {
            Some(longest) => division.push(longest.word, longest.label.bytes.clone()),
            None => {
                let rest = text::place_in(line, text::words(&line[last_byte..]).next().expect("a letter follows"));
                division.push(None, if rest.start == self.unknown.start { self.unknown.clone() } else { rest });
            }
        }
    }
}
