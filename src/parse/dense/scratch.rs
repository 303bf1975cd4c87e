//! The working memory of a chart.
//!
//! Its tables have a place for every state, site or category, which is too much to give each block. So the blocks use
//! one scratch in turn, and each keeps only the entries that it has filled.

use super::lists::{Buffer, Sums};
use super::lookahead::Lookahead;
use super::{Lanes, StackBound, Tables};

/// What the blocks use in turn. Between two positions its tables hold only zeros.
#[derive(Debug)]
pub(super) struct Scratch<L: Lanes> {
    /// The states that are reached at this position, and the categories that return.
    pub sums: Sums<L>,
    /// The items that wait at this position, by their site.
    pub waiting: Sums<L>,
    /// For each category, its context at this position.
    pub contexts: Vec<L::Value>,
    /// Those that have one, and those whose left corners have not been given it.
    pub predicted: Vec<u32>,
    todo: Vec<u32>,
    /// The places in [`Tables::unary`] of their rules that can begin with the next word.
    pub unary: Vec<u32>,
    /// The rows of [`Tables::scans`] that the next word takes, each with its cost as that symbol.
    pub symbols: Vec<(u32, f64)>,
    /// For each category, its phrases from one later block.
    pub later: Vec<L>,
    /// The categories that end here. Each has a row of `endings`, with its lanes in each block.
    pub ended: Vec<u32>,
    pub row_of: Vec<u32>,
    pub endings: Vec<L>,
    /// Where the items wait that the phrases of one category complete, with each phrase's value.
    pub splits: Buffer<(u32, L::Value)>,
    /// Those of a longer list that the next word lets pass.
    pub chosen: Buffer<u32>,
    /// The steps that have been taken, as a measure of time.
    pub work: u64,
}

impl<L: Lanes> Scratch<L> {
    pub fn new(tables: &Tables) -> Self {
        let (categories, states) = (tables.categories as usize, tables.owner.len());
        Self {
            sums: Sums::new(states),
            waiting: Sums::new(tables.sites.len()),
            contexts: vec![L::ZERO; categories],
            predicted: Vec::new(),
            todo: Vec::new(),
            unary: Vec::new(),
            symbols: Vec::new(),
            later: vec![L::EMPTY; categories],
            ended: Vec::new(),
            row_of: vec![0; categories],
            endings: Vec::new(),
            splits: Buffer::default(),
            chosen: Buffer::default(),
            work: 0,
        }
    }

    /// Finds the symbols of the next word.
    #[inline(always)]
    pub fn look_up(&mut self, tables: &Tables, word: Option<u32>) {
        self.symbols.clear();
        for word in word.into_iter().flat_map(|word| tables.spellings(word)) {
            self.symbols.push((word, 0.0));
            self.symbols.extend(tables.lexicon[word].iter().map(|&(category, cost)| (tables.words + category, cost)));
        }
    }

    /// Asks for a category at this position.
    #[inline(always)]
    pub fn predict(&mut self, category: u32, context: L::Value) {
        let known = self.contexts[category as usize];
        if L::either(known, context) != known {
            self.contexts[category as usize] = L::either(known, context);
            self.predicted.extend((known == L::ZERO).then_some(category));
            self.todo.push(category);
        }
    }

    /// Hands the contexts down to the left corners that can begin with the next word.
    #[inline(always)]
    pub fn predict_corners<B: StackBound<Lanes = L>>(&mut self, tables: &Tables, bound: &B, next: &Lookahead) {
        while let Some(category) = self.todo.pop() {
            let context = self.contexts[category as usize];
            next.first_calls.for_each_in(
                tables.first_calls.range(category),
                #[inline(always)]
                |at| {
                    let call = &tables.first_calls.items()[at];
                    self.predict(call.symbol, bound.enter(context, call));
                    self.work += 2;
                },
            );
        }
    }

    /// Finds the unary rules of the predicted categories.
    #[inline(always)]
    pub fn find_unary(&mut self, tables: &Tables, next: &Lookahead) {
        self.todo.clear();
        self.unary.clear();
        for &category in &self.predicted {
            let visit = |at: usize| self.unary.push(tables.unary_places.items()[at]);
            next.unary.for_each_in(tables.unary_places.range(category), visit);
        }
        self.unary.sort_unstable();
    }
}
