//! The normal form and its three steps (§1.6). They are written for bottom-up automata, and mirrored for the others.

mod binarize;
mod nullary;
mod unary;

use super::Pda;
use crate::semiring::Semiring;
use crate::{Limits, Result};

impl<W: Semiring> Pda<W> {
    /// Splits each transition that pops more than two symbols, or in a top-down automaton pushes them.
    ///
    /// Like the other steps to the [normal form](Self::normal_form), it keeps a top-down automaton top-down, and
    /// makes any other bottom-up.
    #[must_use]
    pub fn binarize(&self) -> Self {
        match self.is_top_down() {
            true => binarize::binarize(&self.reversed()).reversed(),
            false => binarize::binarize(&self.to_bottom_up()),
        }
    }

    /// Binarizes, and removes the transitions that read nothing and pop nothing (top-down: push nothing). One is
    /// left if the empty string is a sentence. Fails with [`Error::Diverges`](crate::Error::Diverges) if runs that
    /// read nothing have no finite total.
    pub fn remove_nullary(&self, limits: &Limits) -> Result<Self> {
        self.bottom_up_step(|it| nullary::remove(&binarize::binarize(it), limits)?.trim(limits))
    }

    /// Removes the transitions that read nothing, and replace one symbol by one. Fails with
    /// [`Error::Diverges`](crate::Error::Diverges) if a cycle of them has no finite total.
    pub fn remove_unary(&self, limits: &Limits) -> Result<Self> {
        self.bottom_up_step(|it| unary::remove(&it.trim(limits)?, limits)?.trim(limits))
    }

    /// The [normal form](Self::is_normal_form), with the same stringsums.
    pub fn normal_form(&self, limits: &Limits) -> Result<Self> {
        self.remove_nullary(limits)?.remove_unary(limits)
    }

    /// Whether it is bottom-up, and each transition pops two symbols, or reads a word and pops fewer; or whether
    /// it is the mirror image of that. For the empty sentence, the final symbol may be pushed with neither, if
    /// nothing pops it.
    pub fn is_normal_form(&self) -> bool {
        if self.is_top_down() {
            return self.reversed().is_normal_form();
        }
        let is_ending = |it: &[_]| it == self.last.stack;
        let ends_only = self.is_bottom_up() && self.transitions().all(|it| !it.pop.contains(&self.last.stack[0]));
        self.is_bottom_up()
            && self.transitions().all(|it| match (it.pop.len(), it.word) {
                (2, _) | (0 | 1, Some(_)) => true,
                (0, None) => ends_only && is_ending(it.push),
                _ => false,
            })
    }

    fn bottom_up_step(&self, step: impl FnOnce(&Self) -> Result<Self>) -> Result<Self> {
        if self.is_top_down() { Ok(step(&self.reversed())?.reversed()) } else { step(&self.to_bottom_up()) }
    }
}
