//! Random sentences of a machine.

use std::collections::VecDeque;

use super::Machine;
use super::network::needs::{self, WayOut};
use super::network::{Move, Policy, RETURN};
use super::stacks::{Entry, Position, Stacks};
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
    ways_out: Vec<WayOut>,
    /// For each hub, how many calls and tail calls lie between the start and it.
    hub_depths: Vec<u32>,
    random: fastrand::Rng,
    limits: Limits,
}

impl Machine {
    /// A sampler whose sentences depend only on the machine and the seed.
    pub fn sampler(&self, seed: u64, limits: &Limits) -> MachineSampler<'_> {
        let by_depth = matches!(self.definition.policy, Policy::Depth { .. });
        let machine = self.without_left_recursion(limits).unwrap_or(self);
        MachineSampler {
            machine,
            ways_out: needs::least(machine.network(), |step| if by_depth { step.push } else { 0 }),
            hub_depths: machine.hub_depths(),
            random: fastrand::Rng::with_seed(seed),
            limits: limits.clone(),
        }
    }

    fn hub_depths(&self) -> Vec<u32> {
        let Some(returns) = self.bounds.returns() else { return Vec::new() };
        let callers = returns.states.pairs().map(|(hub, &state)| (returns.hub(state), hub));
        let tail_callers = returns.outer.pairs().map(|(hub, &outer)| (outer, hub));
        let inner = Rows::group(returns.states.len(), callers.chain(tail_callers));
        let mut depths = vec![u32::MAX; inner.len()];
        let mut todo = VecDeque::from([(returns.root, 0)]);
        while let Some((hub, depth)) = todo.pop_front() {
            if depths[hub as usize] == u32::MAX {
                depths[hub as usize] = depth;
                todo.extend(inner[hub].iter().map(|&inner| (inner, depth + 1)));
            }
        }
        depths
    }
}

impl<'m> MachineSampler<'m> {
    /// The words of the next sentence. Fails if the machine accepts none.
    pub fn sentence(&mut self) -> Result<Vec<&'m str>> {
        // A walk could go round any left recursion that is still there, so this fails again.
        self.machine.without_left_recursion(&self.limits)?;
        for _ in 0..MOST_ATTEMPTS {
            if let Some(words) = self.walk()? {
                return Ok(words);
            }
        }
        Err(Error::Unsupported("found no sentence within the machine's bound".into()))
    }

    fn walk(&mut self) -> Result<Option<Vec<&'m str>>> {
        let network = self.machine.network();
        let mut stacks = Stacks::new(self.machine);
        let mut words = Vec::new();
        let starts = stacks
            .first_stack()
            .into_iter()
            .flat_map(|first| network.moves(first.state).map(move |(step, _)| (Position::Stack(first), step.cost)));
        let starts = starts.chain((network.empty_cost != NEVER).then_some((Position::End, network.empty_cost)));
        let mut position = choose_cheap(&mut self.random, starts);
        loop {
            let hurry = words.len() > WIND_DOWN_AFTER;
            position = match position {
                None => return Ok(None),
                Some(Position::End) => return Ok(Some(words)),
                Some(Position::Hub(hub)) => self.leave(stacks.leave(hub), hurry),
                Some(Position::Stack(top)) if hurry && self.machine.bounds.returns().is_some() => {
                    self.finish_unbounded(top.state, &mut words)?;
                    stacks.take(top, &Move { symbol: 0, next: RETURN, push: 0, cost: 0.0 }, None)
                }
                Some(Position::Stack(top)) => self.step(&mut stacks, top, hurry).map(|(to, word)| {
                    words.extend(word.map(|word| self.machine.lexicon.words().get(word)));
                    to
                }),
            };
            Limit::SentenceWords.check(words.len(), self.limits.max_sentence_words)?;
        }
    }

    /// Adds the words of a state's way out. A superset has all that a whole stack allows, and with
    /// one the walk cannot be led in circles by forgotten callers.
    fn finish_unbounded(&self, state: u32, words: &mut Vec<&'m str>) -> Result<()> {
        let mut stack = vec![state];
        while let Some(state) = stack.pop() {
            let way_out = self.ways_out[state as usize].first_move as usize;
            let Some((step, callee)) = self.machine.network().moves(state).nth(way_out) else { continue };
            stack.extend(Some(step.next).filter(|&next| next != RETURN).into_iter().chain(callee));
            words.extend(callee.is_none().then(|| self.machine.lexicon.words().get(step.symbol)));
            Limit::SentenceWords.check(words.len(), self.limits.max_sentence_words)?;
        }
        Ok(())
    }

    /// Takes one move, and gives its word if it reads one.
    fn step(&mut self, stacks: &mut Stacks<'m, ()>, top: Entry<()>, hurry: bool) -> Option<(Position, Option<u32>)> {
        let way_out = self.ways_out[top.state as usize].first_move as usize;
        let (skip, take) = if hurry { (way_out, 1) } else { (0, usize::MAX) };
        let mut moves: Vec<_> = self.machine.network().moves(top.state).skip(skip).take(take).collect();
        loop {
            let at = choose_cheap(&mut self.random, moves.iter().enumerate().map(|(at, (step, _))| (at, step.cost)))?;
            let (step, callee) = moves.swap_remove(at);
            if let Some(to) = stacks.take(top, step, callee) {
                return Some((to, callee.is_none().then_some(step.symbol)));
            }
        }
    }

    fn leave(&mut self, exits: Vec<Position>, hurry: bool) -> Option<Position> {
        let returns = self.machine.bounds.returns()?;
        let depth = |exit: &Position| match exit {
            Position::End => None,
            Position::Hub(hub) => Some(self.hub_depths[*hub as usize]),
            Position::Stack(top) => Some(self.hub_depths[returns.hub(top.state) as usize]),
        };
        if hurry { exits.into_iter().min_by_key(depth) } else { self.random.choice(exits) }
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
