//! Reading a number of a range, in digits or in words.

use rustc_hash::FxHashSet;

use super::agenda::{Future, Hypothesis};
use super::lattice::{Edge, Place};
use super::search::{Content, EDGES_PER_STEP, Search, uses};
use crate::automata::acyclic::LabelledArc;
use crate::templates::{Range, Templates};

impl Search<'_> {
    /// Behind an open wildcard the number may be anywhere further on. Words count only where there are no digits.
    pub(super) fn read_number(&mut self, from: Hypothesis, range: &Range, arcs: &[LabelledArc]) {
        let (place, is_open) = (from.future.place, from.future.wildcard.is_some());
        let starts = place.at..self.lattice.end_of_digits.min(if is_open { u32::MAX } else { place.at + 1 });
        self.steps += starts.len() / EDGES_PER_STEP;
        let (mut at, mut has_digits) = (starts.start, false);
        while at < starts.end {
            let start = self.lattice.after_spaces(place.moved_to(at));
            let Some((length, tenths)) = digits(self.lattice.rest(start), range.fraction_step < 10) else {
                at = start.at + 1;
                continue;
            };
            if let Some(tenths) = tenths.filter(|&tenths| range.has_digits && range.contains(tenths))
                && let Some(mut path) = self.end_wildcard(from, at)
            {
                path.future.place.at = start.at + length;
                self.add_number(path, place.moved_to(at), tenths, arcs);
            }
            (at, has_digits) = (start.at + length, true);
        }
        if !has_digits {
            self.read_numeral(from, range, arcs);
        }
    }

    fn read_numeral(&mut self, from: Hypothesis, range: &Range, arcs: &[LabelledArc]) {
        let Templates { definition, trie, is_numeral, .. } = self.templates;
        let Some(numerals) = range.numerals.map(|it| &definition.numerals[it as usize]) else { return };
        let Future { place, wildcard, .. } = from.future;
        let edges =
            if wildcard.is_some() { self.lattice.edges_from(place, trie) } else { self.lattice.edges(place, trie) };
        self.steps += edges.len() / EDGES_PER_STEP;
        let mut seen = FxHashSet::default();
        for edge in edges {
            let Edge { piece, start, end } = self.lattice.edge(edge);
            let is_inside_word = || wildcard.is_some() && !self.lattice.is_boundary(start);
            if !is_numeral[piece as usize] || (range.has_whole_words && is_inside_word()) {
                continue;
            }
            // Behind a wildcard, hassil takes each number's words only where they first occur.
            if wildcard.is_some() && !seen.insert(piece) {
                continue;
            }
            let found = numerals[numerals.partition_point(|it| it.piece < piece)..].iter();
            for numeral in found.take_while(|it| it.piece == piece).filter(|it| range.contains(it.tenths)) {
                if let Some(mut path) = self.end_wildcard(from, start) {
                    // Unlike digits, words count as the template's own text, and need any space that follows them.
                    (path.future.place.at, path.future.starts_word) = (end, false);
                    path.score.literal += end - start;
                    self.add_number(path, place.moved_to(start), numeral.tenths, arcs);
                }
            }
        }
    }

    fn add_number(&mut self, path: Hypothesis, start: Place, tenths: i64, arcs: &[LabelledArc]) {
        for (number, next) in uses(arcs) {
            let filled = self.fill(path, number, start, Content::Tenths(tenths));
            self.add(filled, next);
        }
    }
}

/// The length of the number that a text begins with, and its tenths if it can be in any range.
fn digits(text: &[char], has_fraction: bool) -> Option<(u32, Option<i64>)> {
    let run = |start: usize| &text[start..][..text[start..].iter().take_while(|c| c.is_ascii_digit()).count()];
    let sign = usize::from(text.first() == Some(&'-'));
    let whole = Some(run(sign)).filter(|it| !it.is_empty())?;
    let end = sign + whole.len();
    let fraction = if has_fraction && matches!(text.get(end), Some('.' | ',')) { run(end + 1) } else { &[] };
    let mut all = whole.iter().chain([fraction.first().unwrap_or(&'0')]);
    let tenths = all.try_fold(0i64, |high, &c| high.checked_mul(10)?.checked_add(i64::from(c as u8 - b'0')));
    let tenths = tenths.filter(|_| fraction.iter().skip(1).all(|&c| c == '0'));
    let length = end + if fraction.is_empty() { 0 } else { 1 + fraction.len() };
    Some((length as u32, tenths.map(|it| if sign > 0 { -it } else { it })))
}
