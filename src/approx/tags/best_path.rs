//! The marks of a sentence's best path through a [`Tagger`], by a chart.
//!
//! The search is the [Earley chart](crate::approx::earley) with Viterbi scores. Each item keeps the [`Score`] of its best
//! path and the marks along it, which paths share as a rope. It takes the sentences that the bimachine gives up on.

use super::{Placed, Score, Tagger};
use crate::approx::Machine;
use crate::approx::earley::{Action, Chart, Valuation};
use crate::support::{Rope, Ropes};
use crate::transform::tags::Marks;
use crate::{Limit, Result};

/// What is kept of a path through the network.
#[derive(Clone, Copy)]
struct Path {
    score: Score,
    marks: PathMarks,
}

#[derive(Clone, Copy)]
enum PathMarks {
    Stored(Rope),
    /// The mark of a single move. It is stored only if the move is a part of some item's best path.
    Single(u32),
}

/// The valuation that keeps the best path of each item.
struct BestPath {
    numbering: Marks,
    ropes: Ropes<Placed>,
    max_bytes: usize,
}

impl BestPath {
    /// A rope followed by the marks of a path.
    #[inline]
    fn extended(&mut self, rope: Rope, path: &Path) -> Rope {
        match path.marks {
            PathMarks::Stored(more) => self.ropes.join(rope, more),
            PathMarks::Single(mark) => self.ropes.push(rope, Placed { mark, position: path.score.positions as u32 }),
        }
    }
}

impl Valuation for BestPath {
    type Value = Path;

    const ONE: Path = Path { score: Score::ZERO, marks: PathMarks::Stored(Rope::EMPTY) };

    fn of_move(&self, action: Action, cost: f64) -> Path {
        let mut path = Self::ONE;
        match action {
            Action::Word | Action::Silent => {}
            Action::Wildcard => path.score.garbage = 1,
            Action::Mark { mark, position } => {
                path = Path { score: Score::of_mark(self.numbering, mark, position), marks: PathMarks::Single(mark) };
            }
        }
        path.score.cost = cost;
        path
    }

    #[inline]
    fn times(&mut self, first: Path, second: Path) -> Path {
        let rope = self.extended(Rope::EMPTY, &first);
        Path { score: first.score.then(&second.score), marks: PathMarks::Stored(self.extended(rope, &second)) }
    }

    #[inline]
    fn improves(first: &Path, second: &Path, known: &Path) -> bool {
        first.score.then(&second.score).rank(&known.score).is_lt()
    }

    #[inline]
    fn check_limits(&self, chart_bytes: usize) -> Result<()> {
        Limit::Cache.check(chart_bytes + self.ropes.bytes(), self.max_bytes)
    }
}

/// Finds the marks of one sentence after another.
pub(in crate::approx) struct MarkChart<'m>(Chart<'m, BestPath>);

impl<'m> MarkChart<'m> {
    pub fn new(machine: &'m Machine, tagger: &'m Tagger, max_bytes: usize) -> Self {
        let valuation = BestPath { numbering: tagger.marks, ropes: Ropes::default(), max_bytes };
        Self(Chart::new(&tagger.network, tagger.first_words(machine), &machine.lexicon, valuation))
    }

    /// The memory that the last sentence took.
    pub fn bytes(&self) -> usize {
        self.0.bytes() + self.0.valuation.ropes.bytes()
    }

    /// Gives `marks` those of the best path, in order, or none if there is no path.
    pub fn best_marks(&mut self, words: &[u32], marks: &mut Vec<Placed>) -> Result<()> {
        self.0.valuation.ropes.clear();
        let path = self.0.parse(words.iter().copied())?.unwrap_or(BestPath::ONE);
        let valuation = &mut self.0.valuation;
        // Ropes share their parts, so a small chart can stand for exponentially many marks.
        Limit::Cache.check((path.score.marks as usize).saturating_mul(size_of::<&str>()), valuation.max_bytes)?;
        let rope = valuation.extended(Rope::EMPTY, &path);
        valuation.ropes.flatten(rope, marks);
        Ok(())
    }
}
