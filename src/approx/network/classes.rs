//! Two tables about words that spare the engines work.
//!
//! [`Classes`] groups the words that the network cannot tell apart, so that a DFA needs one transition for them all.
//! [`FirstWords`] says which callees can begin with a class, so that the stepper and the Earley chart make no hopeless
//! call. It is Johnson's left-corner filter, applied at run time. Neither changes any answer.

use super::{Move, Network};
use crate::support::{Rows, SliceSet};

/// A partition of the words.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    /// For each word, its class.
    pub of: Vec<u32>,
    /// For each class, its words.
    pub members: Rows<u32>,
}

impl Classes {
    /// Words share a class if they have the same moves. Costs count only if asked for.
    pub fn new(network: &Network, words: usize, with_costs: bool) -> Self {
        let contexts = network.words.pairs().map(|(state, step)| {
            let cost = if with_costs { step.cost.to_bits() } else { 0 };
            (step.symbol, (state, step.next, step.push, cost))
        });
        let mut distinct = SliceSet::default();
        let of: Vec<u32> = Rows::group(words, contexts).iter().map(|contexts| distinct.insert(contexts).0).collect();
        Self { members: Rows::group(distinct.len(), of.iter().copied().zip(0..)), of }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The word that stands for its class.
    pub fn representative(&self, class: u32) -> u32 {
        self.members[class][0]
    }

    /// The class of a word that is its representative, and otherwise `None`. So a caller that goes through all moves
    /// meets each class once.
    pub fn label(&self, word: u32) -> Option<u32> {
        Some(self.of[word as usize]).filter(|&class| self.representative(class) == word)
    }
}

/// For each class, the states that may begin with it: the left-corner filter at run time.
///
/// It may let too much pass, which costs time and nothing else. So classes share rows once the table has reached its
/// largest size, and a state that can begin with the wildcard, a mark or left recursion is in every row.
#[derive(Clone, Debug)]
pub(crate) struct FirstWords {
    /// A row for each class, and a last one for the end of the sentence.
    bits: Vec<u64>,
    rows: usize,
    /// For each call, in the order of the network, its callee's column.
    columns: Vec<u32>,
    row_length: usize,
}

/// The table has a row for each class, up to this many.
const MOST_ROWS: usize = 2048;

/// Its size never brings it below this many rows.
const LEAST_ROWS: usize = 64;

impl FirstWords {
    /// The table of a network, with about `most_bits` at most.
    pub fn new(network: &Network, classes: &Classes, wildcard: Option<u32>, most_bits: usize) -> Self {
        let mut callees: Vec<u32> = network.calls.items().iter().map(|call| call.symbol).collect();
        callees.sort_unstable();
        callees.dedup();
        let mut column = vec![0; network.states()];
        (0..).zip(&callees).for_each(|(at, &state)| column[state as usize] = at);
        let row_length = callees.len().next_multiple_of(64);
        let rows = classes.len().min((most_bits / row_length.max(1)).clamp(LEAST_ROWS, MOST_ROWS)).next_power_of_two();

        // The table is filled by columns, callees first, where a union is a few machine words. Then it is transposed.
        let stride = rows.div_ceil(64);
        let mut by_callee = vec![0u64; callees.len() * stride];
        let mut bits = vec![0u64; rows * row_length / 64];
        let mut unfiltered = vec![0u64; row_length / 64];
        for (at, &state) in callees.iter().enumerate() {
            let is_no_word = |step: &Move| Some(step.symbol) == wildcard || step.symbol as usize >= classes.of.len();
            let mut inner = network.calls[state].iter().map(|call| column[call.symbol as usize] as usize);
            // A callee whose column is not done yet is left-recursive with this state.
            if network.words[state].iter().any(is_no_word)
                || inner.any(|callee| callee >= at || unfiltered[callee / 64] >> (callee % 64) & 1 == 1)
            {
                unfiltered[at / 64] |= 1 << (at % 64);
                continue;
            }
            let (earlier, own) = by_callee[..(at + 1) * stride].split_at_mut(at * stride);
            for step in &network.words[state] {
                let row = classes.of[step.symbol as usize] as usize & (rows - 1);
                own[row / 64] |= 1 << (row % 64);
            }
            for call in &network.calls[state] {
                let inherited = &earlier[column[call.symbol as usize] as usize * stride..];
                own.iter_mut().zip(inherited).for_each(|(own, inherited)| *own |= inherited);
            }
            for (part, mut ones) in own.iter().copied().enumerate() {
                while ones != 0 {
                    bits[((64 * part + ones.trailing_zeros() as usize) * row_length + at) / 64] |= 1 << (at % 64);
                    ones &= ones - 1;
                }
            }
        }
        bits.iter_mut().zip(unfiltered.iter().cycle()).for_each(|(bits, unfiltered)| *bits |= unfiltered);
        bits.extend(unfiltered);
        let columns = network.calls.items().iter().map(|call| column[call.symbol as usize]).collect();
        Self { bits, rows, columns, row_length }
    }

    /// The places in `calls` of the calls whose callee may begin with a word of one of these classes.
    pub fn select_for_any(
        &self,
        classes: &[u32],
        calls: std::ops::Range<usize>,
    ) -> impl Iterator<Item = usize> + use<> {
        let mut chosen = Vec::from_iter(classes.iter().flat_map(|&class| self.select(Some(class), calls.clone())));
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter()
    }

    /// The places in `calls` of the calls whose callee may begin with a word of this class, or with no word.
    #[inline]
    pub fn select(&self, class: Option<u32>, calls: std::ops::Range<usize>) -> impl Iterator<Item = usize> + use<'_> {
        let row = class.map_or(self.rows, |class| class as usize & (self.rows - 1));
        let row = &self.bits[row * self.row_length / 64..];
        let (mut rest, mut next, mut first, mut chosen) = (&self.columns[calls.clone()], calls.start, 0, 0u64);
        // No processor can predict which calls pass, so they are tested 64 at a time without a branch.
        std::iter::from_fn(move || {
            while chosen == 0 && !rest.is_empty() {
                let columns;
                (columns, rest) = rest.split_at(rest.len().min(64));
                (first, next) = (next, next + columns.len());
                chosen = columns.iter().rev().fold(0, |bits, &it| bits << 1 | row[it as usize / 64] >> (it % 64) & 1);
            }
            let at = (chosen != 0).then(|| first + chosen.trailing_zeros() as usize);
            chosen &= chosen.wrapping_sub(1);
            at
        })
    }
}
