//! The next word as a filter: which categories can begin with it, and what it can come after.
//!
//! A filter is made when its word is first met, by a search backwards from the states that read the word.

use super::bits::Bits;
use super::{Rtn, Tables};
use crate::support::{Rows, SliceSet};

/// Past this many bytes the filters are forgotten, and made again as they are needed.
const MOST_BYTES: usize = 16 << 20;

/// The network's arcs, backwards.
#[derive(Debug, Default)]
pub(super) struct LookaheadIndex {
    /// Words share a class, and so a filter, if the same states read them.
    class_of: Vec<u32>,
    readers: Rows<u32>,
    /// For each state, those that call it or jump to it.
    callers: Rows<u32>,
    /// For each target, the callees of the calls that lead to it. A scan makes no phrase, and is left out.
    arrivals: Rows<u32>,
    /// For each callee, its places in [`Tables::first_calls`], [`Tables::state_calls`] and [`Tables::unary_places`].
    first_calls: Rows<u32>,
    state_calls: Rows<u32>,
    unary: Rows<u32>,
    /// For each target, the places of what leads to it in [`Tables::corners`] and in [`Tables::sites`].
    corners: Rows<u32>,
    sites: Rows<u32>,
    returns_anywhere: bool,
}

impl LookaheadIndex {
    pub fn new(rtn: &Rtn, tables: &Tables) -> Self {
        let mut classes = SliceSet::default();
        let readers = Rows::group(rtn.words, rtn.reads.iter().map(|&(state, arc)| (arc.symbol, state)));
        let class_of = readers.iter().map(|states| classes.insert(states).0).collect();
        let callers = rtn.calls.iter().map(|&(state, call)| (call.symbol, state));
        let jumps = rtn.jumps.iter().map(|&(state, jump)| (jump.next, state));
        let corners = tables.first_calls.items().iter().map(|call| (call.next, call.symbol));
        let arrivals = corners.chain(tables.sites.iter().map(|site| (site.target, site.callee)));
        let places = |callees: Vec<u32>| Rows::group(rtn.categories as usize, callees.iter().copied().zip(0..));
        Self {
            class_of,
            readers: classes.rows().clone(),
            callers: Rows::group(rtn.owner.len(), callers.chain(jumps)),
            arrivals: Rows::group(rtn.owner.len(), arrivals),
            first_calls: places(tables.first_calls.items().iter().map(|call| call.symbol).collect()),
            state_calls: places(
                tables.state_calls.items().iter().map(|it| tables.sites[it.0 as usize].callee).collect(),
            ),
            unary: places(
                tables.unary_places.items().iter().map(|&at| tables.unary.edges[at as usize].symbol).collect(),
            ),
            corners: Rows::group(rtn.owner.len(), tables.corners.items().iter().map(|edge| edge.next).zip(0..)),
            sites: Rows::group(rtn.owner.len(), tables.sites.iter().map(|site| site.target).zip(0..)),
            returns_anywhere: rtn.returns_anywhere,
        }
    }
}

/// What one word, or the end of the sentence, lets pass.
#[derive(Debug)]
pub(super) struct Lookahead {
    /// The targets that it can come after: states that can begin with it, and categories that it can follow.
    pub targets: Bits,
    /// The categories that can begin with it and that items can wait for.
    pub callees: Vec<u32>,
    /// The places of the calls of all that can begin with it, in the three tables of calls.
    pub first_calls: Bits,
    pub state_calls: Bits,
    pub unary: Bits,
    /// The places of the corners and of the sites that lead to a state which can begin with it.
    pub corners: Bits,
    pub sites: Bits,
}

impl Lookahead {
    fn new(tables: &Tables, word: Option<u32>) -> Self {
        let (index, mut targets, mut found) = (&tables.lookahead, Bits::new(tables.owner.len()), Vec::new());
        for word in word.into_iter().flat_map(|word| tables.spellings(word)) {
            targets.insert_all(&index.readers[index.class_of[word as usize]], &mut found);
        }
        targets.close(&index.callers, &mut found);
        let (begun, mut found): (Vec<u32>, Vec<u32>) = found.iter().partition(|&&state| state < tables.categories);
        let [corners, sites] = [&index.corners, &index.sites].map(|places| Bits::of(places, &found));
        // As a target, the number of an entry means a return.
        begun.iter().for_each(|&entry| targets.remove(entry));
        if index.returns_anywhere {
            targets.insert_all(&Vec::from_iter(0..tables.categories), &mut Vec::new());
        } else {
            targets.insert_all(word.is_none().then_some(tables.start).as_slice(), &mut found);
            targets.close(&index.arrivals, &mut found);
        }
        let [first_calls, state_calls, unary] =
            [&index.first_calls, &index.state_calls, &index.unary].map(|places| Bits::of(places, &begun));
        let mut callees: Vec<u32> = begun.iter().copied().filter(|&it| !tables.groups[it].is_empty()).collect();
        callees.sort_unstable();
        Self { targets, callees, first_calls, state_calls, unary, corners, sites }
    }

    fn bytes(&self) -> usize {
        let bits = [&self.targets, &self.state_calls, &self.first_calls, &self.unary, &self.corners, &self.sites]
            .map(Bits::bytes);
        bits.iter().sum::<usize>() + size_of_val(&self.callees[..])
    }
}

/// The filters that have been made so far.
#[derive(Debug, Default)]
pub(super) struct Lookaheads {
    by_class: Vec<Option<Box<Lookahead>>>,
    bytes: usize,
    /// The bytes of all that have been made, as a measure of their time.
    pub work: u64,
}

impl Lookaheads {
    /// The filter of a word, or of the end.
    pub fn of(&mut self, tables: &Tables, word: Option<u32>) -> &Lookahead {
        if self.by_class.is_empty() || self.bytes > MOST_BYTES {
            (self.by_class, self.bytes) = ((0..=tables.lookahead.readers.len()).map(|_| None).collect(), 0);
        }
        let place = word.map_or(0, |word| 1 + tables.lookahead.class_of[word as usize] as usize);
        self.by_class[place].get_or_insert_with(|| {
            let lookahead = Lookahead::new(tables, word);
            self.bytes += lookahead.bytes();
            self.work += lookahead.bytes() as u64;
            Box::new(lookahead)
        })
    }
}
