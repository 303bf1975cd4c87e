//! The chart beside a recursive descent through the same network, which has no items and no lookahead.

use std::collections::BTreeSet;

use super::{Action, Chart, Valuation};
use crate::approx::network::{Move, RETURN};
use crate::approx::testing::{assert_close, numbers, random_grammar, random_options, short_strings};
use crate::approx::{Bound, Machine};
use crate::{Limits, Result};

/// Keeps the least cost.
struct Cheapest;

impl Valuation for Cheapest {
    type Value = f64;

    const ONE: f64 = 0.0;

    fn of_move(&self, _: Action, cost: f64) -> f64 {
        cost
    }

    fn times(&mut self, first: f64, second: f64) -> f64 {
        first + second
    }

    fn improves(first: &f64, second: &f64, known: &f64) -> bool {
        first + second < known - 1e-9
    }

    fn check_limits(&self, _: usize) -> Result<()> {
        Ok(())
    }
}

/// Follows a network that has no left recursion.
struct Descent<'a> {
    machine: &'a Machine,
    words: &'a [u32],
}

impl Descent<'_> {
    /// The positions after a move that is taken at `at`.
    fn over(&self, (step, callee): (&Move, Option<u32>), at: usize) -> Vec<usize> {
        match (self.words.get(at), callee) {
            (None, _) => Vec::new(),
            (_, Some(callee)) => self.reached(callee, at).iter().filter(|it| it.0 == RETURN).map(|it| it.1).collect(),
            (Some(&word), None) => Vec::from_iter(
                (step.symbol == word || Some(step.symbol) == self.machine.lexicon.wildcard).then_some(at + 1),
            ),
        }
    }

    /// The states and positions that a callee reaches when it is called at `at`.
    fn reached(&self, callee: u32, at: usize) -> BTreeSet<(u32, usize)> {
        let (mut reached, mut todo) = (BTreeSet::new(), vec![(callee, at)]);
        while let Some((state, at)) = todo.pop() {
            if reached.insert((state, at)) && state != RETURN {
                for step in self.machine.network().moves(state) {
                    todo.extend(self.over(step, at).into_iter().map(|end| (step.0.next, end)));
                }
            }
        }
        reached
    }
}

#[test]
fn its_verdicts_are_those_of_a_recursive_descent() {
    let (mut random, limits, mut accepted) = (fastrand::Rng::with_seed(4), Limits::default(), 0);
    for _ in 0..150 {
        let grammar = random_grammar(&mut random).unweighted();
        let machine = Machine::compile(&grammar, &random_options(&mut random, Bound::Superset)).unwrap();
        let machine = machine.without_left_recursion(&limits).unwrap();
        let mut chart = Chart::of_machine(machine, Cheapest);
        for words in short_strings(3).map(|words| numbers(machine, &words)) {
            let (descent, is_accepted) =
                (Descent { machine, words: &words }, chart.parse(words.clone()).unwrap().is_some());
            assert_eq!(is_accepted, descent.reached(machine.network().start, 0).contains(&(RETURN, words.len())));
            accepted += usize::from(is_accepted);
        }
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn its_costs_are_the_matchers_even_with_left_recursion() {
    let (mut random, limits) = (fastrand::Rng::with_seed(5), Limits::default());
    let (mut costs, mut left_recursive) = (0, 0);
    for _ in 0..200 {
        // No sentence here is long enough to reach this depth.
        let (grammar, options) = (random_grammar(&mut random), random_options(&mut random, Bound::Depth(50)));
        let machine = Machine::compile(&grammar, &options).unwrap();
        let (mut matcher, mut chart) = (machine.matcher(&limits), Chart::of_machine(&machine, Cheapest));
        left_recursive += usize::from(machine.network().is_left_recursive());
        for words in short_strings(5) {
            let expected = matcher.cost(&words.join(" ")).unwrap();
            assert_close(chart.parse(numbers(&machine, &words)).unwrap(), expected, &words);
            costs += usize::from(expected.is_some());
        }
    }
    assert!(costs > 1000 && left_recursive > 15, "{costs} {left_recursive}");
}
