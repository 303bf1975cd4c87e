//! The pass from the right, which picks among the arcs of the transitions that a sentence has taken.
//!
//! It follows only arcs that lead to the end. While there is one such arc for each word, it just reads them off. Where
//! there are more, it keeps the sum or the best of the paths from each stack, until they all go through one stack again.

use std::cmp::Ordering;

use super::{GaveUp, LazyBimachine, StackArc};
use crate::approx::stacks::Weight;
use crate::approx::tags::{Placed, Score};
use crate::transform::tags::Marks;

/// Its tables are kept for their memory.
#[derive(Default)]
pub(super) struct Backward {
    /// The stacks that lead to the end, from here and from one word earlier, each with its cost.
    costs: [Vec<(u16, f64)>; 2],
    /// The same with their best paths.
    paths: [Vec<Suffix>; 2],
    /// The arcs of those paths, each with the place here of the one after it.
    links: Vec<(u32, u32)>,
}

/// The best path from a stack to the end of an ambiguous stretch.
#[derive(Clone, Copy)]
struct Suffix {
    stack: u16,
    score: Score,
    /// A hash of its marks and their positions.
    output: u64,
    /// Whether a path with other marks is just as good.
    is_tied: bool,
    link: u32,
}

/// The link after the last.
const NO_LINK: u32 = u32::MAX;

impl LazyBimachine<'_> {
    /// The arcs that lead to a stack in the transition whose arcs begin at `first_arc`, with their numbers.
    #[inline]
    pub(super) fn arcs_to(&self, first_arc: u32, stack: u16) -> impl Iterator<Item = (u32, &StackArc)> {
        let numbered = |number: u32| (number, self.arc(number));
        let first = numbered(first_arc + u32::from(stack));
        std::iter::successors(Some(first), move |&(number, arc)| {
            (arc.sibling != 0).then(|| numbered(number + u32::from(arc.sibling)))
        })
    }

    /// The cost of at least one word in the machine's semiring, or `None` if they are rejected.
    pub fn cost(&mut self, words: &[u32]) -> Result<Option<f64>, GaveUp> {
        if !self.forward(words)? {
            return Ok(None);
        }
        let (mut left, mut stack, mut cost) = (self.taken.len(), 0, 0.0);
        while left > 0 {
            match *self.arc(self.taken[left - 1] + u32::from(stack)) {
                arc if arc.sibling == 0 => (left, stack, cost) = (left - 1, arc.from, cost + arc.cost.cost()),
                _ => (left, (stack, cost)) = self.add_up_paths(left, (stack, cost)),
            }
        }
        Ok(Some(cost))
    }

    /// Goes back over an ambiguous stretch. Gives the transitions that are left, and the stack there with its cost.
    fn add_up_paths(&mut self, mut left: usize, last: (u16, f64)) -> (usize, (u16, f64)) {
        let [mut here, mut earlier] = std::mem::take(&mut self.backward.costs);
        here.push(last);
        let first = loop {
            left -= 1;
            for (stack, cost) in here.drain(..) {
                for (_, arc) in self.arcs_to(self.taken[left], stack) {
                    match earlier.iter_mut().find(|(from, _)| *from == arc.from) {
                        Some((_, sum)) => *sum = self.machine.semiring().plus(*sum, cost + arc.cost.cost()),
                        None => earlier.push((arc.from, cost + arc.cost.cost())),
                    }
                }
            }
            if earlier.len() == 1 {
                break earlier.remove(0);
            }
            std::mem::swap(&mut here, &mut earlier);
        };
        self.backward.costs = [here, earlier];
        (left, first)
    }

    /// Gives `marks` those of the best path for at least one word, and gives its cost, unless there is no path. It gives
    /// up if two paths that differ in their marks are equally good, so that only the chart ever chooses at will.
    pub fn best_marks(
        &mut self,
        words: &[u32],
        numbering: Marks,
        marks: &mut Vec<Placed>,
    ) -> Result<Option<f64>, GaveUp> {
        marks.clear();
        if !self.forward(words)? {
            return Ok(None);
        }
        // Each entry of `taken` becomes the number of the best path's arc.
        let (mut left, mut stack) = (self.taken.len(), 0);
        while left > 0 {
            let number = self.taken[left - 1] + u32::from(stack);
            match *self.arc(number) {
                arc if arc.sibling == 0 => (self.taken[left - 1], left, stack) = (number, left - 1, arc.from),
                _ => (left, stack) = self.choose_path(left, stack, numbering)?,
            }
        }
        let mut cost = 0.0;
        for (position, &number) in self.taken.iter().enumerate() {
            let arc = self.arc(number);
            cost += arc.cost.cost();
            if arc.marks_before | arc.marks_after != 0 {
                marks.extend(self.marks_of(arc, position, words.len()));
                if size_of_val(&marks[..]) > self.max_bytes {
                    return Err(GaveUp);
                }
            }
        }
        Ok(Some(cost))
    }

    /// The marks of an arc that is taken after `position` words, in a sentence of `length` words.
    #[inline]
    fn marks_of(&self, arc: &StackArc, position: usize, length: usize) -> impl DoubleEndedIterator<Item = Placed> {
        let (before, after) = (usize::from(arc.marks_before), length.min(position + 1));
        let marks = &self.marks.rows().items()[arc.first_mark as usize..][..before + usize::from(arc.marks_after)];
        let place = move |(nth, &mark)| Placed { mark, position: if nth < before { position } else { after } as u32 };
        marks.iter().enumerate().map(place)
    }

    /// Goes back over an ambiguous stretch, and writes its best path to `taken`. Gives the transitions that are left,
    /// and the stack there.
    fn choose_path(&mut self, mut left: usize, stack: u16, numbering: Marks) -> Result<(usize, u16), GaveUp> {
        let [mut here, mut earlier] = std::mem::take(&mut self.backward.paths);
        let mut links = std::mem::take(&mut self.backward.links);
        here.push(Suffix { stack, score: Score::ZERO, output: 0, is_tied: false, link: NO_LINK });
        let best = loop {
            left -= 1;
            for suffix in here.drain(..) {
                for (number, arc) in self.arcs_to(self.taken[left], suffix.stack) {
                    let longer = Suffix { link: links.len() as u32, ..self.extended(suffix, arc, left, numbering) };
                    if keep_better(&mut earlier, longer) {
                        links.push((number, suffix.link));
                    }
                }
            }
            if earlier.len() == 1 {
                break earlier.remove(0);
            }
            if size_of_val(&links[..]) > self.max_bytes {
                return Err(GaveUp);
            }
            std::mem::swap(&mut here, &mut earlier);
        };
        let path = std::iter::successors(links.get(best.link as usize), |&&(_, next)| links.get(next as usize));
        self.taken[left..].iter_mut().zip(path).for_each(|(taken, &(arc, _))| *taken = arc);
        links.clear();
        (self.backward.paths, self.backward.links) = ([here, earlier], links);
        if best.is_tied { Err(GaveUp) } else { Ok((left, best.stack)) }
    }

    /// A suffix with one more arc before it, which is taken after `position` words.
    fn extended(&self, mut suffix: Suffix, arc: &StackArc, position: usize, numbering: Marks) -> Suffix {
        for Placed { mark, position } in self.marks_of(arc, position, self.taken.len() - 1).rev() {
            suffix.score = Score::of_mark(numbering, mark, position as usize).then(&suffix.score);
            let mixed = suffix.output.rotate_left(23) ^ (u64::from(mark) + 1) << 32 ^ u64::from(position);
            suffix.output = mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        suffix.score.cost += arc.cost.cost();
        suffix.score.garbage += u32::from(arc.reads_wildcard);
        Suffix { stack: arc.from, ..suffix }
    }
}

/// Keeps the best suffix for each stack, and says whether that is the new one.
fn keep_better(best: &mut Vec<Suffix>, new: Suffix) -> bool {
    let Some(known) = best.iter_mut().find(|known| known.stack == new.stack) else {
        best.push(new);
        return true;
    };
    let rank = new.score.rank(&known.score);
    match rank {
        Ordering::Less => *known = new,
        Ordering::Equal => known.is_tied |= new.is_tied || new.output != known.output,
        Ordering::Greater => {}
    }
    rank.is_lt()
}
