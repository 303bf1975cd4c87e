//! The tags of a sentence's best path through a [`Tagger`].
//!
//! The search is the [Earley chart](crate::approx::earley) with Viterbi scores. Each item keeps the score of its best
//! path and the tags along it. Paths share their tags as a rope, so joining two takes constant time and memory.
//! [`Matcher::tags`](crate::approx::Matcher::tags) runs it on sentences that the machine has accepted.

use super::Tagger;
use crate::approx::Machine;
use crate::approx::earley::{Action, Chart, Valuation};
use crate::{Limit, Result};

/// Costs that differ by less are taken as equal. That covers rounding, even to the 32 bits of an `.fst`.
const ROUNDING: f64 = 1e-6;

/// A sequence of tags. Zero is the empty one, the next numbers are single tags, and the rest are in [`BestPath::joins`].
type Rope = u32;
const NO_TAGS: Rope = 0;

/// What is kept of a path through the network.
#[derive(Clone, Copy)]
struct Path {
    cost: f64,
    /// The words that it reads as the wildcard.
    garbage: u32,
    tag_count: u32,
    tags: Rope,
}

impl Path {
    /// Between paths of equal cost the fewest words of garbage win, and then the fewest tags.
    fn beats(&self, other: &Self) -> bool {
        let wins_tie = (self.garbage, self.tag_count) < (other.garbage, other.tag_count);
        self.cost < other.cost - ROUNDING || (self.cost <= other.cost + ROUNDING && wins_tie)
    }

    /// This path followed by another, but with only its own rope.
    fn scored_with(&self, next: &Self) -> Self {
        Self {
            cost: self.cost + next.cost,
            garbage: self.garbage + next.garbage,
            tag_count: self.tag_count.saturating_add(next.tag_count),
            tags: self.tags,
        }
    }
}

/// The valuation that keeps the best path of each item.
struct BestPath {
    /// The two halves of each rope from `first_join` on.
    joins: Vec<(Rope, Rope)>,
    first_join: Rope,
    max_bytes: usize,
}

impl Valuation for BestPath {
    type Value = Path;

    const ONE: Path = Path { cost: 0.0, garbage: 0, tag_count: 0, tags: NO_TAGS };
    const PREDICTS_TAIL_CALLS: bool = false;

    fn of_move(action: Action, cost: f64) -> Path {
        match action {
            Action::Word | Action::Silent => Path { cost, ..Self::ONE },
            Action::Wildcard => Path { cost, garbage: 1, ..Self::ONE },
            Action::Tag(tag) => Path { cost, garbage: 0, tag_count: 1, tags: tag + 1 },
        }
    }

    #[inline]
    fn times(&mut self, first: Path, second: Path) -> Path {
        let tags = match (first.tags, second.tags) {
            (NO_TAGS, tags) | (tags, NO_TAGS) => tags,
            halves => {
                self.joins.push(halves);
                self.first_join + (self.joins.len() - 1) as Rope
            }
        };
        Path { tags, ..first.scored_with(&second) }
    }

    #[inline]
    fn improves(first: &Path, second: &Path, known: &Path) -> bool {
        first.scored_with(second).beats(known)
    }

    #[inline]
    fn check_limits(&self, chart_bytes: usize) -> Result<()> {
        Limit::Cache.check(chart_bytes + size_of_val(&self.joins[..]), self.max_bytes)
    }
}

/// Finds the tags of one sentence after another.
pub(in crate::approx) struct TagSearch<'m> {
    tagger: &'m Tagger,
    chart: Chart<'m, BestPath>,
}

impl<'m> TagSearch<'m> {
    /// `None` for a machine that has no tags.
    pub fn new(machine: &'m Machine, max_bytes: usize) -> Option<Self> {
        let (tagger, first_words) = machine.tagger()?;
        let valuation = BestPath { joins: Vec::new(), first_join: tagger.tags.len() as Rope + 1, max_bytes };
        Some(Self { tagger, chart: Chart::new(&tagger.network, first_words, &machine.lexicon, valuation) })
    }

    /// The memory that the last sentence took.
    pub fn bytes(&self) -> usize {
        self.chart.bytes() + size_of_val(&self.chart.valuation.joins[..])
    }

    /// The tags of the best path, in order, or `None` if there is no path.
    pub fn best_tags(&mut self, words: &[u32]) -> Result<Option<Vec<&'m str>>> {
        self.chart.valuation.joins.clear();
        let Some(path) = self.chart.parse(words.iter().copied())? else { return Ok(None) };
        let BestPath { joins, first_join, max_bytes } = &self.chart.valuation;
        // Ropes share their parts, so a small chart can stand for exponentially many tags.
        Limit::Cache.check((path.tag_count as usize).saturating_mul(size_of::<&str>()), *max_bytes)?;
        let (mut tags, mut todo) = (Vec::with_capacity(path.tag_count as usize), vec![path.tags]);
        while let Some(rope) = todo.pop().filter(|&rope| rope != NO_TAGS) {
            match rope.checked_sub(*first_join) {
                None => tags.push(self.tagger.tags[rope as usize - 1].as_str()),
                Some(join) => todo.extend([joins[join as usize].1, joins[join as usize].0]),
            }
        }
        Ok(Some(tags))
    }
}
