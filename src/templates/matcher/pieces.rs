//! Reading the templates' own text, with hassil's rules for spaces and hyphens.
//!
//! At the start of a word, spaces are optional on both sides. Elsewhere a piece needs those that it was written with.

use std::ops::Range;

use super::agenda::{Future, Hypothesis};
use super::lattice::{Edge, Place};
use super::search::{EDGES_PER_STEP, Search};
use crate::automata::acyclic::LabelledArc;
use crate::templates::Label;
use crate::templates::pieces::PieceFilter;

/// The arcs of a state that read text, and the pieces that they have.
#[derive(Clone, Copy)]
pub(super) struct TextArcs<'t> {
    pub arcs: &'t [LabelledArc],
    pub pieces: PieceFilter,
}

/// An arc for a piece that the line has, with any space that must follow it.
struct Step {
    space_before: bool,
    start: u32,
    end: u32,
    letters: u32,
    /// An apostrophe ends a word as a space does, as in `l'entrée`.
    ends_word: bool,
    next: u32,
}

impl Search<'_> {
    /// Follows those of these arcs whose text comes next.
    #[inline]
    pub(super) fn read_text(&mut self, mut from: Hypothesis, mut arcs: TextArcs<'_>) {
        let spaces_are_optional = from.future.starts_word && !self.templates.definition.ignores_whitespace;
        if spaces_are_optional {
            from.future.place = self.lattice.after_spaces(from.future.place);
        }
        if let [(label, next), rest @ ..] = arcs.arcs
            && *label == Label::SPACE.code()
        {
            self.read_space(from, spaces_are_optional, *next);
            arcs.arcs = rest;
        }
        let place = from.future.place;
        if arcs.arcs.is_empty() {
        } else if from.future.wildcard.is_some() {
            self.read_piece_after_wildcard(from, spaces_are_optional, arcs);
        } else {
            self.read_piece(from, place, spaces_are_optional, arcs);
            if self.lattice.can_split(place) {
                self.read_piece(from, Place { is_split: true, ..place }, spaces_are_optional, arcs);
            }
        }
    }

    fn read_space(&mut self, from: Hypothesis, is_optional: bool, next: u32) {
        let Future { place, starts_word, wildcard, .. } = from.future;
        let split = Place { is_split: true, ..place };
        let (place, starts_word) = match () {
            () if is_optional || wildcard.is_some() => (place, true),
            () if self.lattice.is_space(place) => (place.moved_to(place.at + 1), true),
            () if place.at == self.lattice.len() => (place, starts_word),
            () if self.lattice.can_split(place) && self.lattice.is_space(split) => {
                (split.moved_to(place.at + 1), starts_word)
            }
            () => return,
        };
        self.add(Hypothesis { future: Future { place, starts_word, ..from.future }, ..from }, next);
    }

    /// `place` is that of the path, or the same in the split text.
    #[inline]
    fn read_piece(&mut self, from: Hypothesis, place: Place, spaces_are_optional: bool, arcs: TextArcs<'_>) {
        let has_space = !spaces_are_optional && self.lattice.is_space(place);
        let edges = self.lattice.edges(place.moved_to(place.at + u32::from(has_space)), &self.templates.trie);
        self.for_each_step(place, edges, arcs, |search, step| {
            let mut path = from;
            path.future.place = place.moved_to(step.end);
            if !spaces_are_optional && step.space_before != has_space {
                return;
            } else if place.is_split == from.future.place.is_split {
                (path.future.starts_word, path.score.literal) = (step.ends_word, path.score.literal + step.letters);
            } else if !search.lattice.has_joiner(place.at..step.end) {
                // The text is split only for a piece that needs it, and that piece does not count.
                return;
            }
            search.add(path, step.next);
        });
    }

    /// The piece may be anywhere further on. If a space follows the wildcard in the template, it must begin a word.
    fn read_piece_after_wildcard(&mut self, from: Hypothesis, spaces_are_optional: bool, arcs: TextArcs<'_>) {
        let Future { place, wildcard, .. } = from.future;
        let needs_boundary =
            wildcard.is_some_and(|it| self.list_use(it).ends_word) && !self.templates.definition.ignores_whitespace;
        let edges = self.lattice.edges_from(place.moved_to(self.lattice.len().min(place.at + 1)), &self.templates.trie);
        self.steps += edges.len() / EDGES_PER_STEP;
        self.for_each_step(place, edges, arcs, |search, step| {
            let needs_space = step.space_before && !spaces_are_optional;
            let start = step.start - u32::from(needs_space);
            if (!needs_space || search.lattice.is_space(place.moved_to(start)))
                && (!needs_boundary || search.lattice.is_boundary(start))
                && let Some(mut path) = search.end_wildcard(from, start)
            {
                (path.future.place.at, path.future.starts_word) = (step.end, step.ends_word);
                path.score.literal += step.letters;
                search.add(path, step.next);
            }
        });
    }

    /// `place` says which text the edges lie in.
    #[inline]
    fn for_each_step(
        &mut self,
        place: Place,
        edges: Range<u32>,
        arcs: TextArcs<'_>,
        mut take: impl FnMut(&mut Self, Step),
    ) {
        let TextArcs { arcs, pieces } = arcs;
        for edge in edges {
            let Edge { piece, start, end } = self.lattice.edge(edge);
            if !pieces.may_have(piece) {
                continue;
            }
            let least = Label::Text { piece, space_before: false, space_after: false }.code();
            for &(label, next) in &arcs[arcs.partition_point(|arc| arc.0 < least)..] {
                let Label::Text { piece: own, space_before, space_after } = Label::of(label) else { break };
                if own != piece {
                    break;
                } else if !space_after || self.lattice.is_space(place.moved_to(end)) {
                    let ends_word = space_after || self.lattice.rest(place.moved_to(end - 1))[0] == '\'';
                    let (letters, end) = (end - start, end + u32::from(space_after));
                    take(self, Step { space_before, start, end, letters, ends_word, next });
                }
            }
        }
    }
}
