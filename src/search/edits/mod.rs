//! The sentence that is nearest to a line, in words that are inserted, deleted or replaced.
//!
//! For one number of edits after another:
//!
//! 1. [`layers`] makes a lattice of all ways to edit the line so often. A new word is a *hole* in it, which any word fills.
//! 2. The [paths](super::paths) through it are followed as for unspaced text. The DFA takes a hole in one step, whatever
//!    the size of the vocabulary. This shows where the edits can be.
//! 3. If any path is accepted, [`filling`] finds the best words for the holes, on the weighted DFA that decoding uses too.

mod filling;
mod layers;
mod near;

use std::ops::Range;

use self::filling::Filler;
use self::layers::Layers;
pub(crate) use self::near::NearSpellings;
use super::Divider;
use super::lattice::Lattice;
use super::paths::Paths;
use crate::approx::{Matcher, WeightedDfa};
use crate::{Limit, Limits, Result};

/// A word of a sentence, with the bytes of the line that it stands for. An inserted one has none.
type PlacedWord = (String, Range<usize>);

pub(crate) struct Correction {
    pub edits: u32,
    pub words: Vec<PlacedWord>,
}

/// One thread's memory for correcting lines.
pub(crate) struct Corrector<'m> {
    divider: &'m Divider,
    spellings: &'m NearSpellings,
    limits: Limits,
    dfa: WeightedDfa<'m>,
    readings: Lattice,
    edited: Lattice,
    paths: Paths,
}

impl<'m> Corrector<'m> {
    pub fn new(divider: &'m Divider, spellings: &'m NearSpellings, limits: &Limits) -> Result<Self> {
        let (mut readings, edited, paths) = <(Lattice, _, _)>::default();
        readings.longest_wrong_word = Some(spellings.longest);
        let dfa = WeightedDfa::new(&divider.machine, limits)?;
        Ok(Self { divider, spellings, limits: limits.clone(), dfa, readings, edited, paths })
    }

    /// The fewest edits win, then the fewest changed letters, and then the least cost.
    pub fn correct(&mut self, matcher: &mut Matcher<'_>, line: &str, max_edits: u32) -> Result<Option<Correction>> {
        let (machine, limits) = (&*self.divider.machine, &self.limits);
        match &self.divider.spellings {
            Some(spellings) => self.readings.read(line, spellings, &machine.lexicon, limits)?,
            None => self.readings.read_plain(line, &machine.lexicon, limits)?,
        }
        let (layers, mut work) = (Layers::new(&self.readings), 0usize);
        for edits in (layers.least_edits()..=max_edits).take_while(|_| !machine.is_empty()) {
            work = work.saturating_add(layers.size(edits));
            Limit::Edges.check(work, limits.max_edges)?;
            layers.write(edits, &mut self.edited, limits)?;
            let start = matcher.start_state()?;
            self.paths.search(&self.edited, Some(matcher), &[start], limits.cache_bytes)?;
            if self.paths.accepted() > 0 {
                let mut is_useful = self.paths.accepted_edges(self.edited.edges.len()).into_iter();
                self.edited.edges.retain(|_| is_useful.next() == Some(true));
                let filler = Filler::new(&mut self.dfa, machine, self.spellings, line, &self.edited, limits);
                return Ok(filler.best_words()?.map(|words| Correction { edits, words }));
            }
        }
        Ok(None)
    }
}
