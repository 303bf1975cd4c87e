//! One block of the chart, and the steps that take it over a word.
//!
//! At each position the steps come in this order: [`complete`](Block::complete), [`advance`](Block::advance),
//! [`leave`](Block::leave) and, in the block that has the position as an origin, [`start`](Block::start). The first two
//! add up the items of the position in the scratch's sums, and the third uses them up.
//!
//! All of it is inlined into one function, which is compiled once for each set of vector instructions.

use std::collections::VecDeque;

use super::lists::{ByPosition, KeyedLanes, Sums, choose};
use super::lookahead::Lookahead;
use super::scratch::Scratch;
use super::tables::Site;
use super::waiting::Waiting;
use super::{Arc, Lanes, StackBound, Tables};

/// The calls are swept by callee where the items have at least this fraction of all calls. Otherwise each item makes its
/// own, which takes several times as long for each call.
const DENSE_SHARE: usize = 6;

/// The waiting items lie in rows where they fill at least this fraction of all sites, and otherwise in a list.
const SITES_SHARE: usize = 16;

/// The part of the chart with the origins from `first` on, one for each lane.
#[derive(Debug)]
pub(super) struct Block<L> {
    pub first: usize,
    /// The categories that end at each position.
    phrases: ByPosition<L>,
    /// The states that are reached there. They are kept only with costs, for the sake of the tree.
    pub items: ByPosition<L>,
    pub waiting: Waiting<L>,
    /// The targets that the last word has led to. One may be here several times.
    scanned: KeyedLanes<u32, L>,
    /// The categories that are predicted at some origin. Each has a place in `contexts`, and all others have the first.
    predicted: Vec<u32>,
    places: Vec<u32>,
    contexts: Vec<L>,
}

impl<L: Lanes> Block<L> {
    pub fn new(tables: &Tables) -> Self {
        let (phrases, items, waiting, scanned, predicted, contexts) = Default::default();
        let places = vec![0; tables.categories as usize];
        Self { first: 0, phrases, items, waiting, scanned, predicted, places, contexts }
    }

    pub fn reset(&mut self, first: usize) {
        self.first = first;
        self.phrases.clear();
        self.items.clear();
        self.waiting.clear();
        self.scanned.clear();
        self.predicted.drain(..).for_each(|category| self.places[category as usize] = 0);
        self.contexts.clear();
        self.contexts.push(L::EMPTY);
    }

    /// Empties it for the items whose callers are forgotten. Those may be of any category.
    pub fn reset_forgotten(&mut self, tables: &Tables, contexts: L) {
        self.reset(0);
        self.predicted.extend(0..tables.categories);
        self.contexts[0] = contexts;
    }

    pub fn bytes(&self) -> usize {
        self.phrases.entries.bytes() + self.items.entries.bytes() + self.waiting.bytes()
    }

    /// The categories that end at a position, with their origins.
    #[inline(always)]
    pub fn phrases_at(&self, position: usize) -> impl Iterator<Item = (u32, &L)> + Clone {
        self.phrases.at(position.wrapping_sub(self.first))
    }

    /// The origins of the phrases of one category that end at a position.
    pub fn phrase(&self, category: u32, position: usize) -> L {
        self.phrases_at(position).find(|&(other, _)| other == category).map_or(L::EMPTY, |(_, lanes)| *lanes)
    }

    pub fn items_at(&self, position: usize) -> impl Iterator<Item = (u32, &L)> {
        self.items.at(position - self.first)
    }

    #[inline(always)]
    pub fn contexts(&self, category: u32) -> L {
        self.contexts[self.places[category as usize] as usize]
    }

    /// Goes past a position at which it has nothing to do, and says whether this is one. It must be none of its origins.
    #[inline(always)]
    pub fn skips(&mut self, at: usize, later: &[Self]) -> bool {
        let mut awaited = later.iter().take_while(|block| block.first <= self.waiting.last_position);
        let is_idle = self.scanned.len() == 0 && awaited.all(|block| block.phrases_at(at).next().is_none());
        if is_idle {
            self.phrases.end_position();
            self.items.end_position();
        }
        is_idle
    }

    /// Finds the phrases that end at this position, given those of the `later` blocks.
    ///
    /// A phrase completes only others that begin earlier, or that it is the only child of. So going backwards, the
    /// phrases from each origin are known by the time that the items which wait there are taken up.
    #[inline(always)]
    pub fn complete(&mut self, at: usize, later: &[Self], next: &Lookahead, scratch: &mut Scratch<L>) {
        let lanes = &self.scanned.lanes[..];
        scratch.sums.add_all(
            &self.scanned.keys,
            #[inline(always)]
            |at, &target| (target, lanes[at]),
        );
        self.scanned.clear();
        let (mut columns, first_later) = (&self.waiting.columns[..], later.first().map_or(usize::MAX, |it| it.first));
        while let Some(last) = columns.last().filter(|last| last.position >= first_later) {
            let (block, within) = (&later[(last.position - first_later) / L::WIDTH], columns);
            columns = &columns[..columns.iter().rposition(|it| it.position < block.first).map_or(0, |at| at + 1)];
            let mut origins = L::EMPTY;
            for (category, lanes) in block.phrases_at(at) {
                (scratch.later[category as usize], origins) = (*lanes, origins.plus(*lanes));
            }
            for column in &within[columns.len()..] {
                if origins.get(column.position - block.first) != L::ZERO {
                    self.waiting.return_after(column, column.position - block.first, scratch);
                }
            }
            block.phrases_at(at).for_each(|(category, _)| scratch.later[category as usize] = L::EMPTY);
        }
        for column in columns.iter().rev() {
            self.waiting.return_within(column, column.position - self.first, scratch);
        }
        let sums = &mut scratch.sums.lanes[..];
        self.phrases.entries.extend_where(
            &self.predicted,
            #[inline(always)]
            |_, &category| {
                let lanes = std::mem::replace(&mut sums[category as usize], L::EMPTY);
                (category, lanes, (lanes != L::EMPTY) & next.targets.contains(category))
            },
        );
        self.phrases.end_position();
        scratch.work += 2 * self.predicted.len() as u64 + 100;
    }

    /// Takes items over the phrases that end at this position, both its own and those of the later blocks.
    #[inline(always)]
    pub fn advance(&self, tables: &Tables, at: usize, later: &[Self], next: &Lookahead, scratch: &mut Scratch<L>) {
        self.advance_waiting(tables, at, std::iter::once(self).chain(later), next, scratch);
        self.advance_corners(tables, at, next, scratch);
    }

    /// Takes the waiting items over the phrases that end at this position in `blocks`, which must be consecutive and
    /// begin at the origin `first`.
    #[inline(always)]
    pub fn advance_waiting<'b>(
        &self,
        tables: &Tables,
        at: usize,
        blocks: impl Iterator<Item = &'b Self>,
        next: &Lookahead,
        scratch: &mut Scratch<L>,
    ) where
        L: 'b,
    {
        let count = self.waiting.last_position.saturating_sub(self.first) / L::WIDTH + 1;
        for (number, block) in blocks.take(count).enumerate() {
            for (category, lanes) in block.phrases_at(at) {
                if scratch.row_of[category as usize] == 0 {
                    scratch.ended.push(category);
                    scratch.row_of[category as usize] = scratch.ended.len() as u32;
                    scratch.endings.resize(scratch.ended.len() * count, L::EMPTY);
                }
                scratch.endings[(scratch.row_of[category as usize] as usize - 1) * count + number] = *lanes;
            }
        }
        self.waiting.advance_sparse((self.first, count), next, scratch);
        for row in (0..scratch.ended.len()).filter(|_| self.waiting.has_rows()) {
            self.waiting.advance_rows(
                tables,
                scratch.ended[row],
                (self.first, row * count..(row + 1) * count),
                next,
                scratch,
            );
        }
        scratch.ended.drain(..).for_each(|category| scratch.row_of[category as usize] = 0);
        scratch.endings.clear();
    }

    /// Takes the entries over their left corners. An entry need not wait for one, since both have the same origin.
    #[inline(always)]
    fn advance_corners(&self, tables: &Tables, at: usize, next: &Lookahead, scratch: &mut Scratch<L>) {
        for (category, lanes) in self.phrases_at(at) {
            let corners = &tables.corners[category];
            let is_predicted = |at: usize| self.places[corners[at].source as usize] != 0;
            scratch.sums.add_all(
                next.corners.choose(&mut scratch.chosen, tables.corners.range(category), is_predicted),
                #[inline(always)]
                |_, &at| {
                    let edge = &corners[at as usize];
                    (edge.next, lanes.pushed(edge.push).with_cost(edge.cost).within(self.contexts(edge.source)))
                },
            );
            scratch.work += corners.len() as u64 + 16;
        }
    }

    /// Lets the items of this position read the next word, or wait for the callees that begin with it.
    #[inline(always)]
    pub fn leave<B>(
        &mut self,
        tables: &Tables,
        bound: &B,
        at: usize,
        callees: &[u32],
        next: &Lookahead,
        scratch: &mut Scratch<L>,
    ) where
        B: StackBound<Lanes = L>,
    {
        if !tables.jumps.items().is_empty() {
            jump(tables, next, &mut scratch.sums);
        }
        let calls = scratch.sums.used[..scratch.sums.count].iter().map(|&state| tables.state_calls.range(state).len());
        let sweeps = !B::READS_CONTEXTS && DENSE_SHARE * calls.sum::<usize>() > tables.state_calls.items().len();
        if !sweeps {
            self.call(tables, bound, next, scratch);
        }
        if sweeps || SITES_SHARE * scratch.waiting.count > tables.sites.len() {
            self.waiting.store_rows(tables, at, callees, !sweeps, scratch);
        } else {
            self.waiting.store_sparse(tables, at, scratch);
        }
        let Sums { lanes: sums, is_used, used, count } = &scratch.sums;
        for &(symbol, cost) in scratch.symbols.iter().filter(|_| *count > 0) {
            let edges = &tables.scans[symbol];
            let chosen = choose(&mut scratch.chosen, edges.len(), |at| is_used[edges[at].source as usize]);
            self.scanned.extend_where(
                chosen,
                #[inline(always)]
                |_, &at| {
                    let edge = &edges[at as usize];
                    let lanes = sums[edge.source as usize].read(edge.push).with_cost(edge.cost + cost);
                    (edge.next, lanes, lanes != L::EMPTY)
                },
            );
            scratch.work += 2 * edges.len() as u64;
        }
        if L::HAS_COSTS {
            self.items.entries.extend_where(
                &used[..*count],
                #[inline(always)]
                |_, &state| (state, sums[state as usize], next.targets.contains(state)),
            );
            self.items.end_position();
        }
        scratch.work += 4 * *count as u64;
        scratch.sums.clear();
    }

    /// Takes from each item the lanes that the bound does not allow, and lets the others make their calls.
    #[inline(always)]
    fn call<B: StackBound<Lanes = L>>(&self, tables: &Tables, bound: &B, next: &Lookahead, scratch: &mut Scratch<L>) {
        for place in 0..scratch.sums.count {
            let state = scratch.sums.used[place];
            if !next.targets.contains(state) {
                continue;
            }
            let contexts = self.contexts(tables.owner[state as usize]);
            let (lanes, context) = bound.admit(state, scratch.sums.lanes[state as usize], contexts);
            scratch.sums.lanes[state as usize] = lanes;
            if lanes == L::EMPTY {
                continue;
            }
            next.state_calls.for_each_in(
                tables.state_calls.range(state),
                #[inline(always)]
                |at| {
                    let (site, cost) = tables.state_calls.items()[at];
                    let Site { callee, target, push } = tables.sites[site as usize];
                    let inside = bound.enter(context, &Arc { symbol: callee, next: target, push, cost });
                    if inside != L::ZERO {
                        scratch.waiting.add(site, lanes.with_cost(cost));
                        if !L::HAS_COSTS {
                            scratch.predict(callee, inside);
                        }
                    }
                    scratch.work += 6;
                },
            );
        }
    }

    /// Starts the categories that are predicted at this position.
    #[inline(always)]
    pub fn start(&mut self, tables: &Tables, at: usize, next: &Lookahead, scratch: &mut Scratch<L>) {
        scratch.find_unary(tables, next);
        let (lane, contexts) = (at - self.first, &mut scratch.contexts[..]);
        let origin = L::single(lane, L::ONE);
        for &(symbol, cost) in &scratch.symbols {
            self.scanned.extend_where(
                &tables.first_scans[symbol],
                #[inline(always)]
                |_, edge| {
                    let lanes = origin.read(edge.push).with_cost(edge.cost + cost);
                    (edge.next, lanes, contexts[edge.source as usize] != L::ZERO)
                },
            );
        }
        self.waiting.store_unary(tables, at, lane, &scratch.unary);
        scratch.work += 16 * (scratch.predicted.len() + scratch.unary.len()) as u64;
        for category in scratch.predicted.drain(..) {
            let place = &mut self.places[category as usize];
            if *place == 0 {
                *place = self.contexts.len() as u32;
                self.contexts.push(L::EMPTY);
                self.predicted.push(category);
            }
            let context = std::mem::replace(&mut contexts[category as usize], L::ZERO);
            self.contexts[*place as usize] = self.contexts[*place as usize].plus(L::single(lane, context));
        }
    }

    /// Whether some item has read the last word, and can still come to an end.
    #[inline(always)]
    pub fn has_read<B: StackBound<Lanes = L>>(&self, tables: &Tables, bound: &B) -> bool {
        self.scanned.keys.iter().zip(&self.scanned.lanes[..]).any(|(&target, &lanes)| {
            bound.admit(target, lanes, self.contexts(tables.owner[target as usize])).0 != L::EMPTY
        })
    }
}

/// Adds the lanes of each state to those that it jumps to.
#[inline(always)]
fn jump<L: Lanes>(tables: &Tables, next: &Lookahead, sums: &mut Sums<L>) {
    let mut todo = VecDeque::from(sums.used[..sums.count].to_vec());
    while let Some(state) = todo.pop_front() {
        for arc in tables.jumps[state].iter().filter(|arc| next.targets.contains(arc.next)) {
            let (known, lanes) = (sums.lanes[arc.next as usize], sums.lanes[state as usize].with_cost(arc.cost));
            if known.plus(lanes) != known {
                sums.add(arc.next, lanes);
                todo.push_back(arc.next);
            }
        }
    }
}
