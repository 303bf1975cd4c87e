//! A partition of numbers that can be refined in time proportional to the numbers marked.
//!
//! [Minimizing](super::minimize()) and [bisimulation](super::bisimulation) mark some elements, and then split each
//! block into its marked and unmarked ones. The smaller half gets the new number. So a caller that looks only at new
//! blocks meets each element at most log n times.

use crate::support::checkpoint;

/// Each block is a range of `elements`, with its marked elements first.
pub(super) struct Partition {
    elements: Vec<u32>,
    /// For each element, where it is in `elements`.
    place: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// The blocks that have a marked element.
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    first: u32,
    unmarked: u32,
    end: u32,
}

impl Partition {
    /// Puts the numbers with equal keys together.
    pub fn by_key<K: Ord>(keys: &[K]) -> Self {
        let mut elements: Vec<u32> = (0..keys.len() as u32).collect();
        elements.sort_unstable_by_key(|&element| &keys[element as usize]);
        let (mut place, mut block_of) = (vec![0; keys.len()], vec![0; keys.len()]);
        let mut blocks = Vec::new();
        let mut end = 0;
        for block in elements.chunk_by(|&a, &b| keys[a as usize] == keys[b as usize]) {
            let first = end;
            for &element in block {
                (place[element as usize], block_of[element as usize]) = (end, blocks.len() as u32);
                end += 1;
            }
            blocks.push(Block { first, unmarked: first, end });
        }
        Self { elements, place, block_of, blocks, touched: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    /// For each element, its block.
    pub fn into_blocks(self) -> Vec<u32> {
        self.block_of
    }

    pub fn block_of(&self, element: u32) -> u32 {
        self.block_of[element as usize]
    }

    pub fn members(&self, block: usize) -> &[u32] {
        &self.elements[self.blocks[block].first as usize..self.blocks[block].end as usize]
    }

    /// Marks an element that is not yet marked.
    pub fn mark(&mut self, element: u32) {
        checkpoint();
        let id = self.block_of[element as usize];
        let block = &mut self.blocks[id as usize];
        if block.unmarked == block.first {
            self.touched.push(id);
        }
        let (from, to) = (self.place[element as usize], block.unmarked);
        block.unmarked += 1;
        self.place[self.elements[to as usize] as usize] = from;
        self.place[element as usize] = to;
        self.elements.swap(from as usize, to as usize);
    }

    /// Parts the marked from the unmarked. The smaller half of a block gets the new number.
    pub fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let Block { first, unmarked, end } = self.blocks[id as usize];
            let (marked, rest) = (first..unmarked, unmarked..end);
            let (small, large) = if marked.len() <= rest.len() { (marked, rest) } else { (rest, marked) };
            self.blocks[id as usize] = Block { first: large.start, unmarked: large.start, end: large.end };
            if !small.is_empty() {
                let new = self.blocks.len() as u32;
                self.blocks.push(Block { first: small.start, unmarked: small.start, end: small.end });
                small.for_each(|at| self.block_of[self.elements[at as usize] as usize] = new);
            }
        }
    }
}
