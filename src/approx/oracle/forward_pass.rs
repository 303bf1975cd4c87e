//! Kay's forward pass, for a parser whose stacks are too many to list.
//!
//! It follows all runs of the [`LeftCornerParser`] at once, in a graph-structured stack: runs that seek one goal from
//! one position in one context share a [`Prediction`]. Each move adds an edge to the forest. Only what leads to the
//! root is read from a forest, and that is the backward pruning.

use rustc_hash::FxHashMap;

use super::contexts::Contexts;
use super::moves::{LeftCornerParser, Move, Next, Top};
use crate::Result;
use crate::grammar::Nonterminal;
use crate::parse::Forest;
use crate::parse::binary_form::Empties;
use crate::parse::forest::{ForestBuilder, Label, NONE};
use crate::parse::input::Input;
use crate::semiring::Semiring;

/// A top, or `None` once it has been popped, and the prediction that it lies on.
type Item = (Option<Top>, u32);

/// All that can lie under one goal that began at one position.
struct Prediction {
    context: u32,
    /// What a pop leads to, and the node for the steps that came before the goal.
    callers: Vec<(Item, u32)>,
}

/// The items at one position.
#[derive(Default)]
struct Column {
    nodes: FxHashMap<Item, u32>,
    todo: Vec<(Item, u32)>,
}

struct Pass<'p, W> {
    parser: &'p LeftCornerParser<W>,
    input: Input,
    at: u32,
    forest: ForestBuilder,
    empties: Empties,
    contexts: Contexts<'p, W>,
    predictions: Vec<Prediction>,
    /// The predictions of this position, by goal and context.
    opened: FxHashMap<(Nonterminal, u32), u32>,
    /// This position, and the next.
    columns: [Column; 2],
}

pub(super) fn parse<'p, W: Semiring>(parser: &'p LeftCornerParser<W>, sentence: &str) -> Result<Forest<'p, W>> {
    let mut pass = Pass {
        parser,
        input: parser.vocabulary.input(sentence),
        at: 0,
        forest: ForestBuilder::new(&parser.limits),
        empties: Empties::default(),
        contexts: Contexts::new(parser),
        predictions: vec![Prediction { context: 0, callers: Vec::new() }],
        opened: FxHashMap::default(),
        columns: Default::default(),
    };
    let root = if pass.input.len() == 0 { parser.form.empty_sentence(&mut pass.forest) } else { pass.run()? };
    Ok(pass.forest.finish(root, &parser.form.source, Vec::new()))
}

impl<W: Semiring> Pass<'_, W> {
    fn run(&mut self) -> Result<Option<u32>> {
        self.columns[0].todo.push(((Some(Top::Goal(self.parser.grammar().start())), 0), NONE));
        let mut moves = Vec::new();
        loop {
            let first_prediction = self.predictions.len();
            while let Some(((top, prediction), node)) = self.columns[0].todo.pop() {
                self.forest.check()?;
                let Some(top @ (Top::Goal(goal) | Top::Pair(goal, _))) = top else {
                    for at in 0..self.predictions[prediction as usize].callers.len() {
                        let (item, before) = self.predictions[prediction as usize].callers[at];
                        self.offer(0, item, [before, node], Label::Nothing);
                    }
                    continue;
                };
                self.parser.moves(top, Some((&self.input, self.at)), &mut moves);
                moves.drain(..).for_each(|taken| self.take(taken, goal, prediction, node));
            }
            if self.at as usize == self.input.len() {
                return Ok(self.columns[0].nodes.get(&(None, 0)).copied());
            }
            (first_prediction..self.predictions.len()).for_each(|prediction| self.shorten(prediction));
            self.opened.clear();
            self.columns[0].nodes.clear();
            self.columns.swap(0, 1);
            self.at += 1;
        }
    }

    /// Takes one move from an item of this goal and prediction, whose steps so far are the forest's `node`.
    fn take(&mut self, taken: Move, goal: Nonterminal, prediction: u32, node: u32) {
        let (lookahead, context) = (&self.parser.lookahead, self.predictions[prediction as usize].context);
        let (callee, top) = match taken.next {
            Next::Pop if lookahead.may_end(goal, &self.input, self.at + 1) => (None, None),
            Next::Replace(Top::Goal(callee)) => (Some(callee), None),
            Next::Replace(pair) if self.contexts.allows(context, pair) => (None, Some(pair)),
            Next::Push(callee, waiting) => (Some(callee), Some(waiting)),
            Next::Pop | Next::Replace(_) => return,
        };

        let children = [node, self.empties.node(&self.parser.form, &mut self.forest, taken.beside)];
        let Some(callee) = callee else {
            return self.offer(usize::from(taken.reads.is_some()), (top, prediction), children, taken.label);
        };
        let Some(context) = top.map_or(Some(context), |waiting| self.contexts.push(context, waiting, callee)) else {
            return;
        };
        let inner = *self.opened.entry((callee, context)).or_insert_with(|| {
            self.columns[0].todo.push(((Some(Top::Goal(callee)), self.predictions.len() as u32), NONE));
            self.predictions.push(Prediction { context, callers: Vec::new() });
            self.predictions.len() as u32 - 1
        });
        self.predictions[inner as usize].callers.push(((top, prediction), self.forest.join(children, taken.label)));
    }

    /// Adds a derivation of an item at this position, which is column 0, or at the next.
    fn offer(&mut self, column: usize, item: Item, children: [u32; 2], label: Label) {
        let Column { nodes, todo } = &mut self.columns[column];
        let node = *nodes.entry(item).or_insert_with(|| {
            todo.push((item, self.forest.node()));
            todo[todo.len() - 1].1
        });
        self.forest.edge(node, children, label);
    }

    /// Lets a lone tail call return straight to its caller's lone caller, as in Leo's parser. Right
    /// recursion would otherwise cost a walk through all its calls at each word.
    fn shorten(&mut self, prediction: usize) {
        if let [((None, outer), inner_steps)] = self.predictions[prediction].callers[..]
            && let [(item, outer_steps)] = self.predictions[outer as usize].callers[..]
        {
            self.predictions[prediction].callers[0] =
                (item, self.forest.join([outer_steps, inner_steps], Label::Nothing));
        }
    }
}
