//! The cheapest derivations of an accepted sentence, one block at a time.
//!
//! Lanes of costs are 64 times as large as bits. Once a block is done only its phrases are needed, so the memory
//! for items grows with the length and not with its square. The recognizer says which categories to start where.

use super::block::Block;
use super::lanes::Costs;
use super::lookahead::Lookahead;
use super::scratch::Scratch;
use super::{Chart, Full, Lanes, Tables, Unbounded};
use crate::support::{Rows, slow_checkpoint};

/// The items of all blocks are kept while they take this many bytes. Any others are made again for a tree.
const MOST_KEPT: usize = 16 << 20;

/// The memory for finding costs, which is kept from one sentence to the next. It is for one set of tables.
#[derive(Debug)]
pub(crate) struct Viterbi {
    pub recognizer: Chart,
    /// For each position, the categories that have a phrase from there.
    starts: Rows<u32>,
    /// For each block, the last position at which one of its phrases ends.
    ends: Vec<usize>,
    pub(super) blocks: Vec<Block<Costs>>,
    /// Made for the first sentence that is accepted.
    scratch: Option<Scratch<Costs>>,
}

impl Viterbi {
    pub fn new(tables: &Tables) -> Self {
        Self {
            recognizer: Chart::new(tables),
            starts: Rows::default(),
            ends: Vec::new(),
            blocks: Vec::new(),
            scratch: None,
        }
    }

    /// The cost of the cheapest derivation of one or more words. No cycle of unary calls may have a negative cost.
    pub fn cost(&mut self, tables: &Tables, words: &[u32], max_bytes: usize) -> Result<Option<f64>, Full> {
        if !self.recognizer.recognize(tables, &Unbounded::default(), words, max_bytes)?.is_accepted() {
            return Ok(None);
        }
        let phrases = self.find_starts(tables, words.len());
        if phrases.saturating_mul(size_of::<Costs>()) > max_bytes {
            return Err(Full);
        }
        let count = words.len().div_ceil(Costs::WIDTH);
        self.blocks.truncate(count.max(8));
        self.blocks.resize_with(self.blocks.len().max(count), || Block::new(tables));
        let mut kept = 0;
        for number in (0..count).rev() {
            self.fill(tables, words, (number, self.ends[number]), max_bytes)?;
            kept += self.blocks[number].items.entries.bytes();
            if kept > MOST_KEPT && number > 0 {
                self.blocks[number].items = Default::default();
            }
        }
        Ok(Some(self.blocks[0].phrase(tables.start, words.len()).get(0)))
    }

    /// Reads the recognizer's phrases, and gives the number of lanes of costs that they will fill.
    fn find_starts(&mut self, tables: &Tables, words: usize) -> usize {
        let (mut origins, mut found, mut count) = (vec![0; tables.categories as usize], Vec::new(), 0);
        self.starts.clear();
        self.ends.clear();
        self.ends.resize(words / Costs::WIDTH + 1, 0);
        for block in self.recognizer.blocks(words) {
            slow_checkpoint();
            for at in block.first..=words {
                let mut all = 0;
                for (category, &lanes) in block.phrases_at(at) {
                    found.extend((origins[category as usize] == 0).then_some(category));
                    (origins[category as usize], all) = (origins[category as usize] | lanes, all | lanes);
                    count += lanes.to_le_bytes().iter().filter(|&&eight| eight != 0).count();
                }
                let ends = self.ends[block.first / Costs::WIDTH..].iter_mut().zip(all.to_le_bytes());
                ends.filter(|&(_, eight)| eight != 0).for_each(|(end, _)| *end = at);
            }
            for lane in 0..u64::WIDTH.min(words - block.first) {
                self.starts.push(found.iter().copied().filter(|&category| origins[category as usize].get(lane)));
            }
            found.drain(..).for_each(|category| origins[category as usize] = 0);
        }
        self.starts.push([]);
        count
    }

    /// Fills a block, up to the position `last`, given the phrases of the later ones.
    pub(super) fn fill(
        &mut self,
        tables: &Tables,
        words: &[u32],
        (number, last): (usize, usize),
        max_bytes: usize,
    ) -> Result<(), Full> {
        // All blocks use the same memory for their waiting items, which so stays in the processor's cache.
        let waiting = std::mem::take(&mut self.blocks[0].waiting);
        let blocks = &mut self.blocks[number..words.len().div_ceil(Costs::WIDTH)];
        let (block, later) = blocks.split_first_mut().expect("it is in range");
        let scratch = self.scratch.get_or_insert_with(|| Scratch::new(tables));
        block.waiting = waiting;
        block.reset(number * Costs::WIDTH);
        for at in block.first..=last {
            slow_checkpoint();
            if at >= block.first + Costs::WIDTH && block.skips(at, later) {
                continue;
            }
            let next = self.recognizer.lookaheads.of(tables, words.get(at).copied());
            advance((block, later), tables, (at, words.get(at).copied()), (&self.starts[at as u32], next), scratch);
            if block.bytes() > max_bytes {
                self.blocks.clear();
                return Err(Full);
            }
        }
        self.blocks[0].waiting = std::mem::take(&mut self.blocks[number].waiting);
        Ok(())
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn advance(
    blocks: (&mut Block<Costs>, &[Block<Costs>]),
    tables: &Tables,
    place: (usize, Option<u32>),
    ahead: (&[u32], &Lookahead),
    scratch: &mut Scratch<Costs>,
) {
    let ((block, later), (at, word), (starts, next)) = (blocks, place, ahead);
    scratch.look_up(tables, word);
    block.complete(at, later, next, scratch);
    block.advance(tables, at, later, next, scratch);
    block.leave(tables, &Unbounded::default(), at, starts, next, scratch);
    if at < block.first + Costs::WIDTH {
        starts.iter().for_each(|&category| scratch.predict(category, Costs::ONE));
        block.start(tables, at, next, scratch);
    }
}
