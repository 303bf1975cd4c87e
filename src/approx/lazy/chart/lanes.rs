//! Lanes of stack heights, a byte for each origin.
//!
//! The height of a derivation is the greatest sum of pushes that is open at any point of it. So two parts in sequence
//! have the greater of their heights, and a call adds its push to the callee's. Of several derivations, the chart of a
//! [subset](super::depth) keeps the least height, and that of a [superset](super::forgetting) the greatest.

use crate::parse::dense::{Lanes, lanewise};

/// For each origin, the least height of a derivation. The highest byte means that there is none.
pub(super) type LeastHeights = Heights<false>;

/// For each origin, one more than the greatest height of a derivation. Zero means that there is none.
pub(super) type GreatestHeights = Heights<true>;

/// A height or a push as a lane holds it. All that are too high for a byte become the highest byte.
pub(super) fn narrow(amount: u32) -> u8 {
    amount.min(u8::MAX.into()) as u8
}

/// The lanes of both kinds, which fill one AVX2 register.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(32))]
pub(super) struct Heights<const GREATEST: bool>(pub [u8; 32]);

impl<const GREATEST: bool> Heights<GREATEST> {
    /// Takes out the lanes in which `operand` has no derivation, after a maximum or a sum with it. Where the highest
    /// byte means none, those operations have done so already.
    #[inline(always)]
    fn masked_by(self, operand: Self) -> Self {
        if GREATEST { self.within(operand) } else { self }
    }
}

impl<const GREATEST: bool> Lanes for Heights<GREATEST> {
    type Value = u8;

    const WIDTH: usize = 32;
    const EMPTY: Self = Self([Self::ZERO; 32]);
    const ZERO: u8 = if GREATEST { 0 } else { u8::MAX };
    const ONE: u8 = if GREATEST { 1 } else { 0 };

    #[inline(always)]
    fn single(lane: usize, value: u8) -> Self {
        let mut lanes = Self::EMPTY;
        lanes.0[lane] = value;
        lanes
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> u8 {
        self.0[lane % 32]
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(lanewise(self.0, other.0, Self::either))
    }

    #[inline(always)]
    fn times(self, value: u8) -> Self {
        self.continued(value).masked_by(Self([value; 32]))
    }

    #[inline(always)]
    fn continued(self, value: u8) -> Self {
        Self(lanewise(self.0, [value; 32], u8::max)).masked_by(self)
    }

    /// In a superset only calls push.
    #[inline(always)]
    fn read(self, push: u32) -> Self {
        if GREATEST { self } else { self.continued(narrow(push)) }
    }

    #[inline(always)]
    fn within(self, other: Self) -> Self {
        Self(lanewise(self.0, other.0, |own, other| if other == Self::ZERO { Self::ZERO } else { own }))
    }

    #[inline(always)]
    fn pushed(self, push: u32) -> Self {
        Self(lanewise(self.0, [narrow(push); 32], u8::saturating_add)).masked_by(self)
    }

    #[inline(always)]
    fn value_pushed(value: u8, push: u32) -> u8 {
        let sum = value.saturating_add(narrow(push));
        if GREATEST { std::hint::select_unpredictable(value == Self::ZERO, Self::ZERO, sum) } else { sum }
    }

    #[inline(always)]
    fn either(a: u8, b: u8) -> u8 {
        if GREATEST { a.max(b) } else { a.min(b) }
    }
}
