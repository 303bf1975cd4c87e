//! The semirings, and those that a user writes.

use lcfst::parse::{Algorithm, Parser};
use lcfst::semiring::{
    Boolean, CostSemiring, Count, Divisible, Log, Rational, Real, Semiring, Tropical, Viterbi, matrix_closure,
};
use lcfst::transform::normalize;

use super::{AMBIGUOUS, ATTACH, cfg, limits, rounded};

/// Has only the required methods, so a new one breaks it.
#[derive(Clone, Debug, PartialEq)]
struct Chance(f64);

impl Semiring for Chance {
    fn zero() -> Self {
        Self(0.0)
    }

    fn one() -> Self {
        Self(1.0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn star(&self) -> Option<Self> {
        (self.0 < 1.0).then(|| Self(1.0 / (1.0 - self.0)))
    }
}

impl Divisible for Chance {
    fn divide(&self, by: &Self) -> Self {
        Self(self.0 / by.0)
    }
}

/// Overrides all that is provided. The fewest points win.
#[derive(Clone, Debug, PartialEq)]
struct Points(u32);

impl Semiring for Points {
    const IS_EXACT: bool = true;

    fn zero() -> Self {
        Self(u32::MAX)
    }

    fn one() -> Self {
        Self(0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.min(other.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    fn star(&self) -> Option<Self> {
        Some(Self::one())
    }

    fn is_close(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn as_cost(&self) -> f64 {
        self.0.into()
    }

    fn is_zero(&self) -> bool {
        self.0 == u32::MAX
    }
}

/// Zero, one, the sum, the product and the first one's star.
fn operations<W: Semiring>(first: W, second: W) -> (W, W, W, W, Option<W>) {
    (W::zero(), W::one(), first.plus(&second), first.times(&second), first.star())
}

#[test]
fn each_semiring_has_its_operations() {
    assert_eq!(operations(Real(0.5), Real(0.25)), (Real(0.0), Real(1.0), Real(0.75), Real(0.125), Some(Real(2.0))));
    assert_eq!(
        operations(Viterbi(0.5), Viterbi(0.25)),
        (Viterbi(0.0), Viterbi(1.0), Viterbi(0.5), Viterbi(0.125), Some(Viterbi(1.0)))
    );
    assert_eq!(
        operations(Tropical(2.0), Tropical(3.0)),
        (Tropical(f64::INFINITY), Tropical(0.0), Tropical(2.0), Tropical(5.0), Some(Tropical(0.0)))
    );
    assert_eq!(
        operations(Boolean(true), Boolean(false)),
        (Boolean(false), Boolean(true), Boolean(true), Boolean(false), Some(Boolean(true)))
    );
    let (zero, one, sum, product, star) = operations(Log(1.0), Log(2.0));
    assert_eq!(
        [zero, one, sum, product, star.unwrap()].map(|it| rounded(it.0)),
        [f64::INFINITY, 0.0, 0.686738, 3.0, -0.458675]
    );
    let (zero, one, sum, product, star) = operations(Count::from(2), Count::from(3));
    assert_eq!([zero, one, sum, product, star.unwrap()].map(|it| it.to_string()), ["0", "1", "5", "6", "inf"]);
    let (zero, one, sum, product, star) = operations(Rational::new(2, 6), "1/2".parse().unwrap());
    assert_eq!([zero, one, sum, product, star.unwrap()].map(|it| it.to_string()), ["0", "1", "5/6", "1/6", "3/2"]);
    assert_eq!((Real(1.0).star(), Tropical(-1.0).star()), (None, None));
    assert_eq!(CostSemiring::default(), CostSemiring::Tropical);
}

#[test]
fn division_undoes_multiplication() {
    fn undoes<W: Divisible>(first: W, second: W) {
        assert_eq!(first.times(&second).divide(&second), first);
    }
    undoes(Real(0.5), Real(0.25));
    undoes(Viterbi(0.5), Viterbi(0.25));
    undoes(Tropical(2.0), Tropical(3.0));
    undoes(Log(2.0), Log(3.0));
    undoes(Boolean(false), Boolean(true));
    undoes(Rational::new(1, 3), Rational::new(2, 7));
}

#[test]
fn weights_convert_and_compare() {
    assert_eq!(
        [Real(0.25).cost(), Viterbi(0.25).as_cost(), Tropical(2.0).as_cost()].map(rounded),
        [1.386294, 1.386294, 2.0]
    );
    let endless = Count::one().star().unwrap();
    assert_eq!([&Count::from(7), &endless].map(|it| (it.to_u64(), it.is_infinite())), [(Some(7), false), (None, true)]);
    assert!(Count::from(7) < endless && Rational::new(1, 3) < Rational::new(1, 2) && Log(1.0) < Log(2.0));
    assert_eq!(Rational::new(3, 2).to_f64(), 1.5);
    assert_eq!([Real::IS_EXACT, Count::IS_EXACT, Rational::IS_EXACT, Chance::IS_EXACT], [false, true, true, false]);
}

#[test]
fn closure_sums_the_paths_of_a_matrix() {
    let closure = matrix_closure::<Real>(vec![vec![Real(0.5), Real(0.25)], vec![Real(0.0), Real(0.0)]]).unwrap();
    assert_eq!(closure, [[Real(2.0), Real(0.5)], [Real(0.0), Real(1.0)]]);
}

#[test]
fn a_semiring_needs_only_the_required_methods() {
    let grammar = cfg("S -> 'a' [3] | 'b' [1]").map_weights(|weight| Chance(weight.0));
    assert_eq!(grammar.total(&limits()).unwrap(), Chance(4.0));
    assert_eq!(normalize(&grammar, &limits()).unwrap().grammar.total(&limits()).unwrap(), Chance(1.0));
    assert!(Chance(0.0).is_zero() && Chance(0.5).is_close(&Chance(0.5)) && !Chance(0.5).is_close(&Chance(0.6)));
    assert_eq!(Chance(0.5).as_cost(), 0.0);
}

#[test]
fn a_users_cost_ranks_the_trees() {
    let grammar = cfg(ATTACH).map_weights(|weight| Points((weight.0 * 8.0) as u32));
    let best = Parser::new(&grammar, Algorithm::Earley, &limits()).unwrap().best(AMBIGUOUS).unwrap().unwrap();
    assert_eq!((&*best.tree.bracketed(&grammar), best.cost), ("(S see (NP (NP owls) (PP on (NP hills))))", 22.0));
}
