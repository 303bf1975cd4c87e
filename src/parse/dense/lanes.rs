//! What the chart keeps for each origin of a state.
//!
//! The chart's steps are written once, over the trait [`Lanes`]. Bits give verdicts, and costs the best derivation.
//! `approx::lazy::chart` adds lanes of stack heights, for machines with a bound.

/// A value for each of several neighbouring origins. The values form a semiring in which `a + a = a`, so a
/// derivation may be added twice.
pub(crate) trait Lanes: Copy + PartialEq {
    type Value: Copy + PartialEq + std::fmt::Debug;

    /// The number of lanes.
    const WIDTH: usize;
    /// Zero in every lane.
    const EMPTY: Self;
    /// The value of no derivation.
    const ZERO: Self::Value;
    /// The value of a derivation that has not begun.
    const ONE: Self::Value;
    const HAS_COSTS: bool = false;

    /// Zero in all lanes but one.
    fn single(lane: usize, value: Self::Value) -> Self;

    fn get(&self, lane: usize) -> Self::Value;

    fn plus(self, other: Self) -> Self;

    /// The same as `plus`, for lanes that stay in memory.
    #[inline(always)]
    fn add(&mut self, other: Self) {
        *self = self.plus(other);
    }

    /// Continues each lane by a derivation.
    fn times(self, value: Self::Value) -> Self;

    /// The same, where the value is known not to be zero.
    #[inline(always)]
    fn continued(self, value: Self::Value) -> Self {
        self.times(value)
    }

    /// Continues each lane by a word, under an arc that may push.
    #[inline(always)]
    fn read(self, _push: u32) -> Self {
        self
    }

    /// The lanes in which `other` is not zero.
    fn within(self, other: Self) -> Self;

    /// A callee's lanes as its caller sees them, under a call that pushes.
    #[inline(always)]
    fn pushed(self, _push: u32) -> Self {
        self
    }

    /// The same for one value.
    #[inline(always)]
    fn value_pushed(value: Self::Value, _push: u32) -> Self::Value {
        value
    }

    #[inline(always)]
    fn with_cost(self, _cost: f64) -> Self {
        self
    }

    /// The sum of two values.
    fn either(a: Self::Value, b: Self::Value) -> Self::Value;
}

/// One bit for each origin: whether there is a derivation.
impl Lanes for u64 {
    type Value = bool;

    const WIDTH: usize = 64;
    const EMPTY: Self = 0;
    const ZERO: bool = false;
    const ONE: bool = true;

    #[inline(always)]
    fn single(lane: usize, value: bool) -> Self {
        u64::from(value) << lane
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> bool {
        self >> lane & 1 == 1
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn times(self, value: bool) -> Self {
        std::hint::select_unpredictable(value, self, 0)
    }

    #[inline(always)]
    fn continued(self, _: bool) -> Self {
        self
    }

    #[inline(always)]
    fn within(self, other: Self) -> Self {
        self & other
    }

    #[inline(always)]
    fn either(a: bool, b: bool) -> bool {
        a | b
    }
}

/// The cost of the cheapest derivation from each origin. It fills one line of the processor's cache.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Costs([f64; 8]);

impl Costs {
    #[inline(always)]
    fn with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self(lanewise(self.0, other.0, combine))
    }
}

/// Written so that it becomes vector instructions.
#[inline(always)]
pub(crate) fn lanewise<T: Copy, const N: usize>(mut own: [T; N], other: [T; N], combine: impl Fn(T, T) -> T) -> [T; N] {
    for at in 0..N {
        own[at] = combine(own[at], other[at]);
    }
    own
}

/// Combines all lanes into one, in the same way.
#[inline(always)]
pub(crate) fn across_lanes<const N: usize>(lanes: [u8; N], combine: impl Fn(u8, u8) -> u8) -> u8 {
    let mut all = lanes[0];
    for lane in lanes {
        all = combine(all, lane);
    }
    all
}

impl PartialEq for Costs {
    /// It has no branch, so that it becomes two vector comparisons.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |differing, (a, b)| differing | (a.to_bits() ^ b.to_bits())) == 0
    }
}

impl Lanes for Costs {
    type Value = f64;

    const WIDTH: usize = 8;
    const EMPTY: Self = Self([f64::INFINITY; 8]);
    const ZERO: f64 = f64::INFINITY;
    const ONE: f64 = 0.0;
    const HAS_COSTS: bool = true;

    #[inline(always)]
    fn single(lane: usize, value: f64) -> Self {
        let mut lanes = Self::EMPTY;
        lanes.0[lane] = value;
        lanes
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> f64 {
        self.0[lane % 8]
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.with(other, Self::either)
    }

    /// Adding zero keeps the compiler from storing only the lanes that change, which takes AMD's processors ten times
    /// as long.
    #[inline(always)]
    fn add(&mut self, other: Self) {
        *self = self.times(0.0).plus(other);
    }

    #[inline(always)]
    fn times(self, value: f64) -> Self {
        self.within(Self([value; 8]))
    }

    /// The lanes of `other` are zero or one.
    #[inline(always)]
    fn within(self, other: Self) -> Self {
        self.with(other, |a, b| a + b)
    }

    #[inline(always)]
    fn with_cost(self, cost: f64) -> Self {
        self.times(cost)
    }

    /// Unlike `f64::min`, this is one instruction.
    #[inline(always)]
    fn either(a: f64, b: f64) -> f64 {
        if a < b { a } else { b }
    }
}
