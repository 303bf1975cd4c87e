//! What is kept for each stack: its cost, or nothing where only acceptance is asked for.
//!
//! The sets and the stepper are generic in this. The lazy DFA uses `()`, so that sets which differ only in costs are
//! one state. [`Matcher::cost`](crate::approx::Matcher::cost) uses [`Cost`].

use std::hash::Hash;

use crate::semiring::CostSemiring;

/// A weight in the machine's semiring. It can be hashed, since it is part of a set's identity.
pub(crate) trait Weight: Copy + Eq + Hash {
    /// The weight that costs nothing.
    const ONE: Self;
    const HAS_COSTS: bool;

    fn of(cost: f64) -> Self;

    fn cost(self) -> f64;

    #[inline]
    fn times(self, other: Self) -> Self {
        Self::of(self.cost() + other.cost())
    }

    #[inline]
    fn plus(self, other: Self, semiring: CostSemiring) -> Self {
        if Self::HAS_COSTS { Self::of(semiring.plus(self.cost(), other.cost())) } else { self }
    }
}

impl Weight for () {
    const ONE: Self = ();
    const HAS_COSTS: bool = false;

    fn of(_: f64) {}

    fn cost(self) -> f64 {
        0.0
    }
}

/// The bits of a cost, so that it can be hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cost(u64);

impl Weight for Cost {
    const ONE: Self = Self(0);
    const HAS_COSTS: bool = true;

    fn of(cost: f64) -> Self {
        Self(cost.to_bits())
    }

    fn cost(self) -> f64 {
        f64::from_bits(self.0)
    }
}
