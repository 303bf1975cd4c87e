//! The Earley-style parser (§6, figure 23).
//!
//! A shared node cannot know its tree, so each is predicted and completed like a substituted or adjoined tree.

use rustc_hash::FxHashMap;

use super::anchors::Anchors;
use super::steps::{Arrival, State, Steps, Waiting, Walker};
use crate::Result;
use crate::grammar::{Nonterminal, Symbol};
use crate::parse::agenda::Agenda;
use crate::parse::forest::{ForestBuilder, NONE};
use crate::parse::input::Input;
use crate::semiring::Semiring;

pub(super) struct Outcome {
    pub root: Option<u32>,
    /// The words that some item reached.
    pub read: usize,
}

/// For each goal that was predicted at one position, those that wait for it, each with its start.
type Calls = FxHashMap<Nonterminal, Vec<(Waiting, u32)>>;

pub(super) fn run<W: Semiring>(
    steps: &Steps<W>,
    input: &Input,
    prunes: bool,
    forest: &mut ForestBuilder,
) -> Result<Outcome> {
    let (start, mut walker) = (steps.grammar.start(), Walker::new(steps, forest));
    let anchors = prunes.then(|| Anchors::new(steps, input));
    let mut agenda = Agenda::<(State, u32)>::default();
    let (mut columns, mut scanned) = (Vec::<Calls>::new(), Vec::<(Waiting, u32)>::new());
    let add = |agenda: &mut Agenda<_>, walker: &mut Walker<'_, W>, (state, children, label): Arrival, from| {
        agenda.add(walker.forest, (state, from), children, label);
    };
    for at in input.scans.ids() {
        agenda.clear();
        for (waiting, from) in scanned.drain(..) {
            let arrival = walker.advance(waiting, NONE);
            add(&mut agenda, &mut walker, arrival, from);
        }
        if at > 0 && agenda.is_empty() {
            return Ok(Outcome { root: None, read: at as usize - 1 });
        }
        let mut predicted = Vec::from_iter((at == 0).then_some(start));
        let mut calls = Calls::from_iter(predicted.iter().map(|&goal| (goal, Vec::new())));
        let mut wait = |symbol: Symbol, waiting, from, predicted: &mut Vec<_>| match symbol {
            Symbol::Word(word) => {
                scanned.extend(input.scans[at].iter().any(|it| it.word == word).then_some((waiting, from)))
            }
            Symbol::Nonterminal(goal) => {
                let callers = calls.entry(goal).or_insert_with(|| {
                    predicted.push(goal);
                    Vec::new()
                });
                callers.push((waiting, from));
            }
        };
        while let Some(((state, from), node)) = agenda.take() {
            walker.forest.check()?;
            match state {
                State::Within(dot) => {
                    let end = walker.look_ahead((dot, node), |symbol, it| wait(symbol, it, from, &mut predicted));
                    end.into_iter().for_each(|end| add(&mut agenda, &mut walker, end, from));
                }
                State::Done(goal) => {
                    for &(waiting, from) in &columns[from as usize][&goal] {
                        let arrival = walker.advance(waiting, node);
                        add(&mut agenda, &mut walker, arrival, from);
                    }
                }
            }
        }
        while let Some(goal) = predicted.pop() {
            let always = if prunes { &steps.vanishing[goal.0] } else { &steps.rules[goal.0] };
            for rule in always.iter().copied().chain(anchors.iter().flat_map(|it| it.rules(goal, at))) {
                // Those that wait have passed the goal already, if it can cover nothing.
                walker.look_ahead(((rule, 0), NONE), |symbol, it| wait(symbol, it, at, &mut predicted));
            }
        }
        walker.forest.charge(calls.values().map(Vec::len).sum())?;
        columns.push(calls);
    }
    Ok(Outcome { root: agenda.node((State::Done(start), 0)), read: input.len() })
}
