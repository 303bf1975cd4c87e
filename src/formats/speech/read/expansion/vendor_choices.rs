//! Vendors' notations for many alternatives: a range of numbers, and the parts of a phrase.

use super::{Entry, Rules};
use crate::formats::source::Fault;

impl Rules<'_> {
    /// Adds a choice of numbers, in digits.
    pub fn number_range(&mut self, at: usize, first: i64, last: i64, step: usize) -> Result<(), Fault> {
        let count = (usize::try_from(first.abs_diff(last)).unwrap_or(usize::MAX) / step).saturating_add(1);
        let count = if self.allows_copies(at, count, count) { count } else { 1 };
        self.open(at);
        for (nth, number) in (first..=last).step_by(step).take(count).enumerate() {
            if nth > 0 {
                self.next_alternative();
            }
            self.token(at, &number.to_string())?;
        }
        self.close();
        Ok(())
    }

    /// Replaces the last token by one or more of its words, in their order. They are neighbours unless `allows_gaps`.
    pub fn take_subsets(&mut self, at: usize, allows_gaps: bool) {
        let words = self.symbols.split_off(self.item);
        // The subsets that start with the word after this one, and those that start with any later word.
        let (mut from_next, mut from_later): (Option<Entry>, Option<Entry>) = (None, None);
        for &word in words.iter().rev() {
            let (from_here, from_here_on) = (self.part(at), self.part(at));
            self.add_rule(from_here, &[word], 1.0);
            if let Some(rest) = if allows_gaps { from_later } else { from_next } {
                self.add_rule(from_here, &[word, rest], 1.0);
            }
            for start in [from_here.into()].into_iter().chain(from_later) {
                self.add_rule(from_here_on, &[start], 1.0);
            }
            (from_next, from_later) = (Some(from_here.into()), Some(from_here_on.into()));
        }
        self.symbols.extend(from_later);
    }
}
