//! Settings and inputs for the property tests.

use lcfst::Limits;
use lcfst::approx::{Bound, Machine, Options};
use lcfst::semiring::CostSemiring;
use lcfst::transform::Binarization;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::reference::language::Language;
use crate::reference::{BEST, Plus, SUM};

/// The longest strings that the properties are checked on.
pub const LONGEST: usize = 7;

/// What sums of `f64` may be off by, as a share.
pub const ROUNDING: f64 = 1e-6;

/// A fixed seed and this many cases, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` says otherwise.
pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1996),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        max_global_rejects: u32::MAX,
        ..ProptestConfig::default()
    }
}

/// Room for most toy grammars, and little time lost on those that have no deterministic form.
pub fn modest() -> Limits {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_arcs) = (3000, 30_000);
    limits
}

pub fn binarization() -> impl Strategy<Value = Option<Binarization>> {
    select(&[Some(Binarization::Left), Some(Binarization::Right), Some(Binarization::Mixed), None][..])
}

pub fn bound() -> impl Strategy<Value = Bound> {
    prop_oneof![
        1 => Just(Bound::Automatic),
        3 => (1..=3u32).prop_map(Bound::Depth),
        2 => (1..=2u32).prop_map(Bound::Repeats),
        2 => Just(Bound::Superset),
        3 => (1..=3u32).prop_map(Bound::Keep),
    ]
}

/// Any options. The budget of a superset is small, so that it does forget.
pub fn options() -> impl Strategy<Value = Options> {
    let semiring = select(&[CostSemiring::Tropical, CostSemiring::Log][..]);
    (bound(), binarization(), semiring, 1..200usize).prop_map(|(bound, binarization, semiring, states)| {
        let mut options = Options::default().bound(bound).binarization(binarization).semiring(semiring);
        options.limits.superset_states = states;
        options
    })
}

pub fn plus(semiring: CostSemiring) -> Plus {
    if semiring == CostSemiring::Log { SUM } else { BEST }
}

/// The weights that the lazy back end gives. Its verdicts are checked against its costs.
pub fn lazy_language(machine: &Machine, longest: usize) -> Language {
    let mut matcher = machine.matcher(&Limits::default());
    Language::from_fn(longest, |sentence| {
        let cost = matcher.cost(sentence).unwrap();
        assert_eq!(matcher.check(sentence).unwrap().is_accepted(), cost.is_some(), "'{sentence}'");
        cost.map_or(0.0, |cost| (-cost).exp())
    })
}
