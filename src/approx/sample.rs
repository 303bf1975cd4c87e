//! Random sentences of a machine.
//!
//! A walk follows one stack through the network by [`Stacks::take`], so it obeys the bound just as the engines do. A
//! random walk need not end. So once the sentence is long, each state takes the first move of its shortest
//! [`Completion`], and each exit of a superset the way that is nearest to the start.

use std::collections::VecDeque;

use super::Machine;
use super::network::heights::{self, Completion};
use super::network::{CompiledBound, Move, RETURN};
use super::stacks::{Configuration, Node, Stacks};
use crate::automata::NEVER;
use crate::grammar::WIND_DOWN_AFTER;
use crate::support::Rows;
use crate::{Error, Limit, Limits, Result};

/// Only a bound on repeats lets a walk get stuck, and then it starts again.
const MOST_ATTEMPTS: usize = 10_000;

/// Draws sentences from a machine by a random walk that prefers cheap arcs. Every sentence can come
/// up, short of very long ones, but not with the grammar's own probability.
pub struct MachineSampler<'m> {
    machine: &'m Machine,
    /// For each state, its cheapest way to return.
    completions: Vec<Completion>,
    /// For each exit of a superset, how many calls and tail calls lie between the start and it.
    exit_depths: Vec<u32>,
    random: fastrand::Rng,
    limits: Limits,
}

impl Machine {
    /// A sampler whose sentences depend only on the machine and the seed.
    pub fn sampler(&self, seed: u64, limits: &Limits) -> MachineSampler<'_> {
        let by_depth = matches!(self.definition.compiled_bound, CompiledBound::Depth { .. });
        let machine = self.without_left_recursion(limits).unwrap_or(self);
        MachineSampler {
            machine,
            completions: heights::least(machine.network(), |step| if by_depth { step.push } else { 0 }),
            exit_depths: machine.exit_depths(),
            random: fastrand::Rng::with_seed(seed),
            limits: limits.clone(),
        }
    }

    fn exit_depths(&self) -> Vec<u32> {
        let Some(exits) = self.bound_tables.exits() else { return Vec::new() };
        let callers = exits.states.pairs().map(|(exit, &state)| (exits.exit(state), exit));
        let tail_callers = exits.outer.pairs().map(|(exit, &outer)| (outer, exit));
        let inner = Rows::group(exits.states.len(), callers.chain(tail_callers));
        let mut depths = vec![u32::MAX; inner.len()];
        let mut todo = VecDeque::from([(exits.root, 0)]);
        while let Some((exit, depth)) = todo.pop_front() {
            if depths[exit as usize] == u32::MAX {
                depths[exit as usize] = depth;
                todo.extend(inner[exit].iter().map(|&inner| (inner, depth + 1)));
            }
        }
        depths
    }
}

impl<'m> MachineSampler<'m> {
    /// The words of the next sentence. Fails if the machine accepts none.
    pub fn sentence(&mut self) -> Result<Vec<&'m str>> {
        // If removing the left recursion passed the limits, a walk could go round it for ever. This reports that error.
        self.machine.without_left_recursion(&self.limits)?;
        for _ in 0..MOST_ATTEMPTS {
            if let Some(words) = self.walk()? {
                return Ok(words);
            }
        }
        Err(Error::Unsupported("found no sentence within the machine's bound".into()))
    }

    /// One attempt at a sentence, which gives `None` if the bound leaves it no move.
    fn walk(&mut self) -> Result<Option<Vec<&'m str>>> {
        let network = self.machine.network();
        let mut stacks = Stacks::new(self.machine);
        let mut words = Vec::new();
        let starts = stacks.first_stack().into_iter().flat_map(|first| {
            network.moves(first.state).map(move |(step, _)| (Configuration::Stack(first), step.cost))
        });
        let starts = starts.chain((network.empty_cost != NEVER).then_some((Configuration::End, network.empty_cost)));
        let mut configuration = choose_cheap(&mut self.random, starts);
        loop {
            let must_end = words.len() > WIND_DOWN_AFTER;
            configuration = match configuration {
                None => return Ok(None),
                Some(Configuration::End) => return Ok(Some(words)),
                Some(Configuration::Exit(exit)) => self.leave(stacks.leave(exit), must_end),
                Some(Configuration::Stack(top)) if must_end && self.machine.bound_tables.exits().is_some() => {
                    self.finish_unbounded(top.state, &mut words)?;
                    stacks.take(top, &Move { symbol: 0, next: RETURN, push: 0, cost: 0.0 }, None)
                }
                Some(Configuration::Stack(top)) => self.step(&mut stacks, top, must_end).map(|(to, word)| {
                    words.extend(word.map(|word| self.machine.lexicon.words().get(word)));
                    to
                }),
            };
            Limit::SentenceWords.check(words.len(), self.limits.max_sentence_words)?;
        }
    }

    /// Adds the words of a state's completion, with a whole stack and no bound. A superset has all such sentences, and
    /// this way forgotten callers cannot lead the walk in circles.
    fn finish_unbounded(&self, state: u32, words: &mut Vec<&'m str>) -> Result<()> {
        let mut stack = vec![state];
        while let Some(state) = stack.pop() {
            let first_move = self.completions[state as usize].first_move as usize;
            let Some((step, callee)) = self.machine.network().moves(state).nth(first_move) else { continue };
            stack.extend(Some(step.next).filter(|&next| next != RETURN).into_iter().chain(callee));
            words.extend(callee.is_none().then(|| self.machine.lexicon.words().get(step.symbol)));
            Limit::SentenceWords.check(words.len(), self.limits.max_sentence_words)?;
        }
        Ok(())
    }

    /// Takes one move, and gives its word if it reads one.
    fn step(
        &mut self,
        stacks: &mut Stacks<'m, ()>,
        top: Node<()>,
        must_end: bool,
    ) -> Option<(Configuration, Option<u32>)> {
        let first_move = self.completions[top.state as usize].first_move as usize;
        let (skip, take) = if must_end { (first_move, 1) } else { (0, usize::MAX) };
        let mut moves: Vec<_> = self.machine.network().moves(top.state).skip(skip).take(take).collect();
        loop {
            let at = choose_cheap(&mut self.random, moves.iter().enumerate().map(|(at, (step, _))| (at, step.cost)))?;
            let (step, callee) = moves.swap_remove(at);
            if let Some(to) = stacks.take(top, step, callee) {
                return Some((to, callee.is_none().then_some(step.symbol)));
            }
        }
    }

    /// Chooses where to go from an exit.
    fn leave(&mut self, onward: Vec<Configuration>, must_end: bool) -> Option<Configuration> {
        let exits = self.machine.bound_tables.exits()?;
        let depth = |to: &Configuration| match to {
            Configuration::End => None,
            Configuration::Exit(exit) => Some(self.exit_depths[*exit as usize]),
            Configuration::Stack(top) => Some(self.exit_depths[exits.exit(top.state) as usize]),
        };
        if must_end { onward.into_iter().min_by_key(depth) } else { self.random.choice(onward) }
    }
}

/// One of the options, with a chance in proportion to the weight that its cost stands for.
fn choose_cheap<T>(random: &mut fastrand::Rng, options: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
    let least = options.clone().map(|(_, cost)| cost).fold(NEVER, f64::min);
    let weight = |cost: f64| (least - cost).exp();
    let mut rest = random.f64() * options.clone().map(|(_, cost)| weight(cost)).sum::<f64>();
    let mut chosen = None;
    for (option, cost) in options {
        chosen = Some(option);
        rest -= weight(cost);
        if rest < 0.0 {
            break;
        }
    }
    chosen
}

impl std::fmt::Debug for MachineSampler<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("MachineSampler").finish_non_exhaustive()
    }
}
