//! The items of `lcfst::semiring`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use lcfst::semiring::{
    self, Boolean, CostSemiring, Count, Divisible, Log, Rational, Real, Semiring, Tropical, Viterbi,
};
use lcfst::{Error, Result};

use super::Auto;

functions! {
    semiring::matrix_closure[W: Semiring](matrix: Vec<Vec<W>>) -> Result<Vec<Vec<W>>>;

    Count::to_u64(count: &Count) -> Option<u64>;
    Count::is_infinite(count: &Count) -> bool;

    Divisible::divide[W: Divisible](weight: &W, by: &W) -> W;

    Rational::new(numerator: u64, denominator: u64) -> Rational;
    Rational::to_f64(rational: &Rational) -> f64;

    Real::cost(real: Real) -> f64;

    Semiring::zero[W: Semiring]() -> W;
    Semiring::one[W: Semiring]() -> W;
    Semiring::plus[W: Semiring](weight: &W, other: &W) -> W;
    Semiring::times[W: Semiring](weight: &W, other: &W) -> W;
    Semiring::star[W: Semiring](weight: &W) -> Option<W>;
    Semiring::is_close[W: Semiring](weight: &W, other: &W) -> bool;
    Semiring::as_cost[W: Semiring](weight: &W) -> f64;
    Semiring::is_zero[W: Semiring](weight: &W) -> bool;
}

fields! {
    Boolean { 0: bool }
    Log { 0: f64 }
    Real { 0: f64 }
    Tropical { 0: f64 }
    Viterbi { 0: f64 }
}

variants! {
    CostSemiring { Tropical, Log }
}

traits! {
    for Boolean: (Clone + Copy + Debug + PartialEq + Eq + Hash + Semiring + Divisible + Auto);
    for CostSemiring: (Clone + Copy + Debug + Default + PartialEq + Eq + Auto);
    for Count: (Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + From<u64> + Semiring + Display + Auto);
    [W: Divisible] for W: (Semiring);
    for Log: (Clone + Copy + Debug + PartialEq + PartialOrd + Semiring + Divisible + Auto);
    for Rational: (Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Auto);
    for Rational: (Semiring + Divisible + FromStr<Err = Error> + Display);
    for Real: (Clone + Copy + Debug + PartialEq + PartialOrd + Semiring + Divisible + Auto);
    [W: Semiring] for W: (Clone + PartialEq + Debug);
    for Tropical: (Clone + Copy + Debug + PartialEq + PartialOrd + Semiring + Divisible + Auto);
    for Viterbi: (Clone + Copy + Debug + PartialEq + PartialOrd + Semiring + Divisible + Auto);
}

const _: fn(bool) -> Boolean = Boolean;
const _: fn(f64) -> Log = Log;
const _: fn(f64) -> Real = Real;
const _: fn(f64) -> Tropical = Tropical;
const _: fn(f64) -> Viterbi = Viterbi;

fn _is_exact<W: Semiring>() -> bool {
    W::IS_EXACT
}
