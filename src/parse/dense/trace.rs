//! Reading the cheapest derivation back from the costs.
//!
//! The chart has no back pointers. A step is found again by adding up the same numbers in the same order, and taking
//! the first that gives the cost to the last bit. So a tie goes the same way on every run.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::block::Block;
use super::lanes::Costs;
use super::{Arc, Lanes, Tables, Viterbi};
use crate::grammar::{Nonterminal, Symbol, Word};

/// A symbol over the words from one position to another.
#[derive(Clone, Copy)]
struct Span {
    symbol: Symbol,
    from: usize,
    to: usize,
}

impl Viterbi {
    /// Visits each phrase of the cheapest derivation with its children, in preorder. The sentence is the one whose
    /// [`cost`](Self::cost) was just found, and the network has no jumps.
    pub(super) fn trace(&mut self, tables: &Tables, words: &[u32], mut visit: impl FnMut(Nonterminal, &[Symbol])) {
        let mut todo = vec![Span { symbol: Nonterminal(tables.start).into(), from: 0, to: words.len() }];
        let (mut number, mut is_remade, mut children) = (0, false, Vec::new());
        while let Some(Span { symbol, from, to }) = todo.pop() {
            let Symbol::Nonterminal(category) = symbol else { continue };
            if let Some(word) =
                tables.is_lexical(category.0).then(|| tables.cheapest_spelling(category.0, words[from]).0)
            {
                visit(category, &[Word(word).into()]);
                continue;
            }
            // In preorder the origins never go back, so each block is made again at most once.
            if from / Costs::WIDTH > number {
                if is_remade {
                    self.blocks[number].items = Default::default();
                }
                number = from / Costs::WIDTH;
                is_remade = self.blocks[number].items.entries.len() == 0;
                if is_remade {
                    let within = todo.iter().rev().take_while(|span| span.from / Costs::WIDTH == number);
                    let last = within.map(|span| span.to).fold(to, usize::max);
                    self.fill(tables, words, (number, last), usize::MAX).expect("it has no limit");
                }
            }
            let tracer = Tracer { tables, words, blocks: &self.blocks, from };
            for (category, spans) in tracer.chain(category.0, to) {
                children.clear();
                children.extend(spans.iter().rev().map(|span| span.symbol));
                visit(Nonterminal(category), &children);
                let is_lexical = |span: &Span| span.symbol.nonterminal().is_some_and(|it| tables.is_lexical(it.0));
                todo.extend(spans.iter().filter(|span| spans.len() > 1 || is_lexical(span)));
            }
        }
    }
}

/// Finds the children of phrases with one origin.
struct Tracer<'a> {
    tables: &'a Tables,
    words: &'a [u32],
    blocks: &'a [Block<Costs>],
    from: usize,
}

impl Tracer<'_> {
    fn block(&self) -> &Block<Costs> {
        &self.blocks[self.from / Costs::WIDTH]
    }

    fn phrase(&self, category: u32, from: usize, to: usize) -> f64 {
        self.blocks[from / Costs::WIDTH].phrase(category, to).get(from % Costs::WIDTH)
    }

    /// A phrase and those under it that have all its words, each with its children from right to left.
    ///
    /// Unary rules may form a cycle that costs nothing, so they are searched by breadth.
    fn chain(&self, top: u32, to: usize) -> Vec<(u32, Vec<Span>)> {
        let whole = |symbol: Symbol| vec![Span { symbol, from: self.from, to }];
        let (mut todo, mut parents) = (VecDeque::from([top]), FxHashMap::default());
        let (mut lowest, mut chain) = loop {
            let category = todo.pop_front().expect("the cost is that of a derivation");
            let cost = self.phrase(category, self.from, to);
            if let Some(children) = self.children(category, to, cost) {
                break (category, vec![(category, children)]);
            }
            for call in self.tables.calls[category].iter().filter(|call| call.next == category && call.symbol != top) {
                if self.phrase(call.symbol, self.from, to) + call.cost == cost && !parents.contains_key(&call.symbol) {
                    parents.insert(call.symbol, category);
                    todo.push_back(call.symbol);
                }
            }
        };
        while let Some(&parent) = parents.get(&lowest) {
            chain.push((parent, whole(Nonterminal(lowest).into())));
            lowest = parent;
        }
        chain.reverse();
        chain
    }

    /// From right to left, or `None` if the cost comes from a unary rule over a phrase.
    fn children(&self, category: u32, to: usize, cost: f64) -> Option<Vec<Span>> {
        let (mut children, mut place) = (Vec::new(), (category, to, cost));
        while place.1 > self.from {
            let (state, span, cost) = self.last_step(category, place)?;
            children.push(span);
            place = (state, span.from, cost);
        }
        Some(children)
    }

    /// The state before a target that is reached at a position, the symbol between them, and that state's cost.
    fn last_step(&self, category: u32, (target, to, cost): (u32, usize, f64)) -> Option<(u32, Span, f64)> {
        let (tables, block) = (self.tables, self.block());
        // The states of a category lie together, after all entries.
        let later = &tables.owner[tables.categories as usize..];
        let [first, end] =
            [category, category + 1].map(|it| tables.categories + later.partition_point(|&owner| owner < it) as u32);
        for from in (self.from..to).rev() {
            let span = |symbol: Symbol| Span { symbol, from, to };
            let own = block.items_at(from).filter(|&(state, _)| state.wrapping_sub(first) < end - first);
            let own = own.map(|(state, lanes)| (state, lanes.get(self.from % Costs::WIDTH)));
            let entry = (from == self.from).then_some((category, 0.0));
            for (state, before) in entry.into_iter().chain(own.filter(|&(_, before)| before != f64::INFINITY)) {
                if from + 1 == to {
                    let mut reads = tables.spellings(self.words[from]).flat_map(|word| tables.reading(state, word));
                    if let Some(arc) = reads.find(|arc| arc.next == target && before + arc.cost == cost) {
                        return Some((state, span(Word(arc.symbol).into()), before));
                    }
                }
                let gives_cost = |call: &&Arc| match tables.is_lexical(call.symbol) {
                    _ if call.next != target => false,
                    true if from + 1 < to => false,
                    true => before + (call.cost + tables.cheapest_spelling(call.symbol, self.words[from]).1) == cost,
                    false => state != target && before + call.cost + self.phrase(call.symbol, from, to) == cost,
                };
                if let Some(call) = tables.calls[state].iter().find(gives_cost) {
                    return Some((state, span(Nonterminal(call.symbol).into()), before));
                }
            }
        }
        None
    }
}
