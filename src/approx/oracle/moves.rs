//! The moves of Johnson's LC₄ parser, made on demand.
//!
//! The parser's stack holds pair categories, and its moves depend only on the [`Top`]. So they can be found from the
//! binarized grammar when they are asked for, and the transformed grammar is never built. Each move has a label from
//! which the user's tree can be read. The bound is not applied here, but by [`contexts`](super::contexts).
//!
//! Schemata (6.h) and (6.i) are split into predicting a goal and reading its first word. Unary rules right under a goal
//! are taken top-down, so that the goal's own rule is always a tail call.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::approx::{Bound, DEFAULT_DEPTH, Options};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol, Word};
use crate::parse::binary_form::{BinaryForm, Unary};
use crate::parse::forest::Label;
use crate::parse::input::{Input, Vocabulary};
use crate::parse::lookahead::Lookahead;
use crate::semiring::Semiring;
use crate::support::{Rows, graph};
use crate::{Error, Limits, Result};

/// What is on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Top {
    /// A goal that has no word yet.
    Goal(Nonterminal),
    /// A goal, and the left corner of it that has been found.
    Pair(Nonterminal, Symbol),
}

/// What a move does to the stack.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Next {
    Replace(Top),
    Pop,
    /// The goal goes on top of the pair that waits for it.
    Push(Nonterminal, Top),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub label: Label,
    /// A child that derives nothing.
    pub beside: Option<Nonterminal>,
    pub reads: Option<Word>,
    pub next: Next,
}

#[derive(Debug)]
pub(crate) struct LeftCornerParser<W> {
    pub form: BinaryForm<W>,
    pub lookahead: Lookahead,
    pub vocabulary: Vocabulary,
    /// It is [`Bound::Automatic`] if there is none.
    pub bound: Bound,
    pub limits: Limits,
    /// How many nonterminals the user's grammar has. They come before those that binarizing added.
    pub own_nonterminals: usize,
    /// For each nonterminal, its unary steps, those to words first and in their order.
    down: Rows<Unary>,
    /// For each nonterminal, the first children of its binary steps.
    branches: Rows<Symbol>,
    is_phrase: Vec<bool>,
    /// For each goal, its proper left corners under a binary step, sorted.
    corners: Vec<OnceLock<Box<[Symbol]>>>,
}

impl<W: Semiring> LeftCornerParser<W> {
    pub fn new(grammar: &Grammar<W>, options: &Options) -> Result<Self> {
        let refuse = |message: &str| Err(Error::Unsupported(message.into()));
        let bound = match (options.bound, grammar.recursion().self_embedding.is_empty()) {
            (Bound::Depth(0) | Bound::Repeats(0), _) => return refuse("a bound must be at least 1"),
            (Bound::Keep(_), _) | (Bound::Superset, false) => {
                return refuse("a superset forgets its stack, so it has no parses");
            }
            (Bound::Automatic, false) => Bound::Depth(DEFAULT_DEPTH),
            (Bound::Superset | Bound::Repeats(_), true) => Bound::Automatic,
            (bound, _) => bound,
        };
        let Some(strategy) = options.binarization else {
            return refuse("the oracle and the brackets are those of LC4, whose rules are binary");
        };
        let form = BinaryForm::new(grammar, strategy, &options.limits)?;
        let count = form.source.grammar.nonterminal_count();
        let mut unary = form.unary.items().to_vec();
        unary.sort_by_key(|step| step.child);
        let mut firsts: Vec<_> = form.binary.items().iter().map(|step| (step.parent.0, step.children[0])).collect();
        firsts.dedup();
        let up = Rows::group(count, unary.iter().filter_map(|step| Some((step.child.nonterminal()?.0, step.parent.0))));
        Ok(Self {
            lookahead: Lookahead::new(&form.source.grammar),
            vocabulary: Vocabulary::new(grammar),
            bound,
            limits: options.limits.clone(),
            own_nonterminals: grammar.nonterminal_count(),
            down: Rows::group(count, unary.iter().map(|step| (step.parent.0, *step))),
            branches: Rows::group(count, firsts.iter().copied()),
            is_phrase: graph::reachable(&up, firsts.iter().map(|&(parent, _)| parent)),
            corners: (0..count).map(|_| OnceLock::new()).collect(),
            form,
        })
    }

    pub fn grammar(&self) -> &Grammar<W> {
        &self.form.source.grammar
    }

    /// Whether it can cover two words. Any other category counts as a terminal.
    pub fn is_phrase(&self, nonterminal: Nonterminal) -> bool {
        self.is_phrase[nonterminal.index()]
    }

    /// The user's nonterminal that this one stands for, unless it is part of a long rule.
    pub fn category(&self, nonterminal: Nonterminal) -> Option<Nonterminal> {
        match self.grammar().origin(nonterminal) {
            _ if nonterminal.index() < self.own_nonterminals => Some(nonterminal),
            Origin::LeftCopy(original) => Some(original),
            _ => None,
        }
    }

    /// The moves from a top: all, or those that suit the next word at a position of an input.
    pub fn moves(&self, top: Top, position: Option<(&Input, u32)>, out: &mut Vec<Move>) {
        let may_begin = |symbol: Symbol| {
            position.is_none_or(|(input, at)| match symbol {
                Symbol::Word(word) => input.scans[at].iter().any(|scan| scan.word == word),
                Symbol::Nonterminal(goal) => self.lookahead.may_begin(goal, input, at),
            })
        };
        let descend = |label, beside, child: Symbol| {
            let next = child.nonterminal().map_or(Next::Pop, |goal| Next::Replace(Top::Goal(goal)));
            Move { label, beside, reads: child.word(), next }
        };
        match top {
            Top::Goal(goal) => {
                let down = |step: &Unary| descend(Label::Down(step.rule, step.at), step.beside, step.child);
                let shift = |word: Word| Move {
                    label: Label::Shift(word),
                    beside: None,
                    reads: Some(word),
                    next: Next::Replace(Top::Pair(goal, word.into())),
                };
                let steps = &self.down[goal.0];
                let (words, others) = steps.split_at(steps.partition_point(|step| step.child.word().is_some()));
                out.extend(others.iter().filter(|step| may_begin(step.child)).map(down));
                let Some((input, at)) = position else {
                    return out.extend(
                        words.iter().map(down).chain(self.corners(goal).iter().map_while(|it| it.word()).map(shift)),
                    );
                };
                for word in input.scans[at].iter().map(|scan| scan.word) {
                    let from = words.partition_point(|step| step.child < word.into());
                    out.extend(words[from..].iter().take_while(|step| step.child == word.into()).map(down));
                    out.extend(self.corners(goal).binary_search(&word.into()).is_ok().then(|| shift(word)));
                }
            }
            Top::Pair(goal, corner) => {
                let corners = self.corners(goal);
                let larger = |parent: Nonterminal| {
                    corners.binary_search(&parent.into()).is_ok().then_some(Top::Pair(goal, parent.into()))
                };
                for step in &self.form.unary[self.form.number(corner)] {
                    let up = |top| Move {
                        label: Label::Up(step.rule, step.at),
                        beside: step.beside,
                        reads: None,
                        next: Next::Replace(top),
                    };
                    out.extend(larger(step.parent).map(up));
                }
                for step in self.form.binary[self.form.number(corner)].iter().filter(|it| may_begin(it.children[1])) {
                    let second = step.children[1];
                    out.extend((step.parent == goal).then(|| descend(Label::Tail(step.rule), None, second))); // (6.g), (6.i)
                    // (6.f), (6.h)
                    out.extend(larger(step.parent).map(|waiting| Move {
                        label: Label::Attach(step.rule),
                        beside: None,
                        reads: second.word(),
                        next: second.nonterminal().map_or(Next::Replace(waiting), |goal| Next::Push(goal, waiting)),
                    }));
                }
            }
        }
    }

    fn corners(&self, goal: Nonterminal) -> &[Symbol] {
        self.corners[goal.index()].get_or_init(|| {
            let (mut found, mut todo) = (FxHashSet::default(), self.branches[goal.0].to_vec());
            while let Some(corner) = todo.pop() {
                if let (true, Symbol::Nonterminal(parent)) = (found.insert(corner), corner) {
                    todo.extend(
                        self.down[parent.0]
                            .iter()
                            .map(|step| step.child)
                            .chain(self.branches[parent.0].iter().copied()),
                    );
                }
            }
            let mut corners = Box::from_iter(found);
            corners.sort_unstable();
            corners
        })
    }
}
