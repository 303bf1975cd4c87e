//! The recognizer's chart: all blocks go along the sentence together, so that each call is predicted from the top down.
//!
//! So the first word that cannot follow is known. At each position the blocks are taken from the last to the first,
//! since each needs the phrases of the later ones. The grammar's [`Recognizer`](super::Recognizer) and a machine's
//! matcher call [`Chart::recognize`], each with its own tables and bound.

use super::block::Block;
use super::lookahead::{Lookahead, Lookaheads};
use super::scratch::Scratch;
use super::{Lanes, StackBound, Tables};
use crate::automata::scan::Verdict;
use crate::support::slow_checkpoint;
use crate::{Error, Limit, Limits};

/// The chart has passed the memory that it was allowed.
#[derive(Debug)]
pub(crate) struct Full;

impl Full {
    pub fn error(self, limits: &Limits) -> Error {
        Error::Limit { limit: Limit::Edges, allowed: limits.max_edges }
    }
}

/// The memory for recognizing sentences, which is kept from one to the next. It is for one set of tables.
#[derive(Debug)]
pub(crate) struct Chart<L: Lanes = u64> {
    pub(super) lookaheads: Lookaheads,
    columns: Columns<L>,
}

#[derive(Debug)]
struct Columns<L: Lanes> {
    /// The first is for the items whose callers are forgotten. They have no origin, and use one lane.
    blocks: Vec<Block<L>>,
    scratch: Scratch<L>,
    /// Whether the sentence may end here by a return to a forgotten caller.
    may_end: bool,
}

impl<L: Lanes> Chart<L> {
    pub fn new(tables: &Tables) -> Self {
        let columns = Columns { blocks: Vec::new(), scratch: Scratch::new(tables), may_end: false };
        Self { lookaheads: Lookaheads::default(), columns }
    }

    /// The steps of all sentences so far. Each takes about a nanosecond.
    pub fn work(&self) -> u64 {
        self.columns.scratch.work + self.lookaheads.work
    }

    /// The verdict on one or more words.
    pub fn recognize<B>(&mut self, tables: &Tables, bound: &B, words: &[u32], max_bytes: usize) -> Result<Verdict, Full>
    where
        B: StackBound<Lanes = L>,
    {
        let columns = &mut self.columns;
        // The memory of an unusual sentence is given back.
        columns.blocks.truncate(2 + (words.len() / L::WIDTH).max(1));
        columns.blocks.resize_with(columns.blocks.len().max(2 + words.len() / L::WIDTH), || Block::new(tables));
        if B::FORGETS {
            columns.blocks[0].reset_forgotten(tables, L::single(0, bound.forgotten()));
        }
        columns.scratch.predict(tables.start, bound.root(tables.start));
        for at in 0..=words.len() {
            slow_checkpoint();
            if at % L::WIDTH == 0 {
                columns.blocks[1 + at / L::WIDTH].reset(at);
            }
            let next = self.lookaheads.of(tables, words.get(at).copied());
            let has_read = advance(columns, tables, bound, (at, words.get(at).copied()), next);
            if !has_read && at < words.len() {
                return Ok(Verdict::UnexpectedWord(at));
            }
            if columns.blocks[..2 + at / L::WIDTH].iter().map(Block::bytes).sum::<usize>() > max_bytes {
                columns.blocks.clear();
                return Err(Full);
            }
        }
        let whole = columns.blocks[1].phrase(tables.start, words.len()).get(0);
        let is_accepted = columns.may_end || (whole != L::ZERO && bound.accepts(whole));
        Ok(if is_accepted { Verdict::Accepted } else { Verdict::Incomplete(words.len()) })
    }

    /// The blocks of the last sentence, which was accepted and had this many words.
    pub(super) fn blocks(&self, words: usize) -> &[Block<L>] {
        &self.columns.blocks[1..2 + words / L::WIDTH]
    }
}

/// Does all that belongs to a position, and says whether the word after it could be read.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn advance<B: StackBound>(
    columns: &mut Columns<B::Lanes>,
    tables: &Tables,
    bound: &B,
    place: (usize, Option<u32>),
    next: &Lookahead,
) -> bool {
    let (Columns { blocks, scratch, may_end }, (at, word)) = (columns, place);
    let blocks = &mut blocks[usize::from(!B::FORGETS)..2 + at / B::Lanes::WIDTH];
    scratch.look_up(tables, word);
    for number in (0..blocks.len()).rev() {
        let (block, later) = blocks[number..].split_first_mut().expect("it is in range");
        let has_forgotten_callers = B::FORGETS && number == 0;
        if !has_forgotten_callers && !later.is_empty() && block.skips(at, later) {
            continue;
        }
        block.complete(at, later, next, scratch);
        if has_forgotten_callers {
            let mut categories: Vec<u32> = block.phrases_at(at).map(|(category, _)| category).collect();
            for block in &*later {
                let forgetting = block.phrases_at(at).filter(|&(it, lanes)| bound.forgets(*lanes, block.contexts(it)));
                categories.extend(forgetting.map(|(category, _)| category));
            }
            *may_end = bound.resume(&categories, |state| scratch.sums.add(state, B::Lanes::single(0, B::Lanes::ONE)));
            // Its own phrases have no origin, and have just gone on through the bound.
            block.advance_waiting(tables, at, later.iter(), next, scratch);
        } else {
            block.advance(tables, at, later, next, scratch);
        }
        block.leave(tables, bound, at, &next.callees, next, scratch);
    }
    scratch.predict_corners(tables, bound, next);
    blocks.last_mut().expect("there is a block").start(tables, at, next, scratch);
    blocks.iter().any(|block| block.has_read(tables, bound))
}
