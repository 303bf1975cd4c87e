//! The items of one block that wait for a phrase, and Earley's completion of them.
//!
//! Those that the phrase would make return are taken one origin at a time, since they make further phrases. Once all
//! phrases are known, the others are taken only where the next word can follow. Where they are many they lie in rows, and
//! are taken one site at a time. Where they are few they lie in a list.

use std::ops::Range;

use super::lists::{Buffer, KeyedLanes, Sums, choose};
use super::lookahead::Lookahead;
use super::scratch::Scratch;
use super::tables::{Group, Site};
use super::{Lanes, Tables};

/// The places of the returns that wait at one position.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub position: usize,
    /// Those of unary rules come last, from `unary` on, and their back edges from `back` on.
    returns: Range<usize>,
    unary: usize,
    back: usize,
}

#[derive(Debug)]
pub(super) struct Waiting<L> {
    /// The last position at which any item waits.
    pub last_position: usize,
    pub columns: Vec<Column>,
    returns: KeyedLanes<Site, L>,
    /// For each group, the positions where it has items, each with the place of its sites in `sites`.
    rows: Vec<Vec<(u32, u32)>>,
    groups_used: Vec<u32>,
    sites: Buffer<L>,
    /// The items that are in no row, each with its position.
    sparse: KeyedLanes<(Site, u32), L>,
}

impl<L> Default for Waiting<L> {
    fn default() -> Self {
        let (columns, returns, rows, groups_used, sites, sparse) = Default::default();
        Self { last_position: 0, columns, returns, rows, groups_used, sites, sparse }
    }
}

impl<L: Lanes> Waiting<L> {
    pub fn clear(&mut self) {
        self.last_position = 0;
        self.columns.clear();
        self.returns.clear();
        self.sparse.clear();
        self.groups_used.drain(..).for_each(|group| self.rows[group as usize].clear());
        self.sites.truncate(0);
    }

    pub fn bytes(&self) -> usize {
        self.returns.bytes() + self.sparse.bytes() + size_of_val(&self.sites[..])
    }

    /// Takes the sites that the scratch has added up, and stores them as a list.
    #[inline(always)]
    pub fn store_sparse(&mut self, tables: &Tables, at: usize, scratch: &mut Scratch<L>) {
        let (first_return, sums, used) =
            (self.returns.len(), &scratch.waiting.lanes, &scratch.waiting.used[..scratch.waiting.count]);
        self.returns.extend_where(
            used,
            #[inline(always)]
            |_, &at| {
                let site = tables.sites[at as usize];
                (site, sums[at as usize], site.target < tables.categories)
            },
        );
        self.sparse.extend_where(
            used,
            #[inline(always)]
            |_, &place| {
                let site = tables.sites[place as usize];
                ((site, at as u32), sums[place as usize], site.target >= tables.categories)
            },
        );
        self.last_position = if used.is_empty() { self.last_position } else { at };
        scratch.work += 8 * used.len() as u64;
        scratch.waiting.clear();
        self.add_column(at, first_return);
    }

    #[inline(always)]
    fn add_column(&mut self, position: usize, first_return: usize) {
        let end = self.returns.len();
        if end > first_return {
            self.columns.push(Column { position, returns: first_return..end, unary: end, back: end });
        }
    }

    /// Makes a row for each of these callees that any item waits for.
    ///
    /// If the scratch has not `added_up` the sites, this sweeps over all calls of the callees, and predicts them.
    #[inline(always)]
    pub fn store_rows(
        &mut self,
        tables: &Tables,
        at: usize,
        callees: &[u32],
        added_up: bool,
        scratch: &mut Scratch<L>,
    ) {
        let first_return = self.returns.len();
        self.rows.resize_with(tables.groups.items().len(), Vec::new);
        for number in callees.iter().flat_map(|&callee| tables.groups.range(callee)) {
            let group = &tables.groups.items()[number];
            let (all, first_site) = (&tables.sites[group.sites.clone()], self.sites.len());
            let sites = self.sites.room(all.len(), L::EMPTY);
            let any = if added_up {
                copy_row(&scratch.waiting.lanes[group.sites.clone()], sites)
            } else {
                sweep_calls(tables, group, &scratch.sums.lanes, sites)
            };
            scratch.work += if added_up { all.len() } else { group.calls.len() } as u64 + 16;
            if any == L::EMPTY {
                continue;
            }
            self.last_position = at;
            if !L::HAS_COSTS && !added_up {
                scratch.predict(all[0].callee, L::ONE);
            }
            let returning = &sites[group.first_return..];
            self.returns.extend_where(
                &all[group.first_return..],
                #[inline(always)]
                |at, &site| (site, returning[at], returning[at] != L::EMPTY),
            );
            if group.first_return > 0 {
                self.groups_used.extend(self.rows[number].is_empty().then_some(number as u32));
                self.rows[number].push((at as u32, first_site as u32));
                self.sites.keep(group.first_return);
            }
        }
        scratch.waiting.clear();
        self.add_column(at, first_return);
    }

    /// Adds these of the [`Tables::unary`] rules, whose origin is this position and has this lane.
    #[inline(always)]
    pub fn store_unary(&mut self, tables: &Tables, at: usize, lane: usize, places: &[u32]) {
        let (unary, origin) = (self.returns.len(), L::single(lane, L::ONE));
        self.returns.extend_where(
            places,
            #[inline(always)]
            |_, &place| {
                let edge = &tables.unary.edges[place as usize];
                (Site { callee: edge.symbol, target: edge.source, push: edge.push }, origin.with_cost(edge.cost), true)
            },
        );
        if !places.is_empty() {
            let back = unary + places.partition_point(|&place| (place as usize) < tables.unary.first_back);
            let first = self.columns.pop_if(|it| it.position == at).map_or(unary, |it| it.returns.start);
            self.columns.push(Column { position: at, returns: first..self.returns.len(), unary, back });
        }
    }

    /// Takes the returns that wait in a column over the phrases of a later block, which have this lane there.
    #[inline(always)]
    pub fn return_after(&self, column: &Column, lane: usize, scratch: &mut Scratch<L>) {
        let (phrases, callees) = (&mut scratch.sums.lanes[..], &scratch.later[..]);
        for (it, lanes) in
            self.returns.keys[column.returns.clone()].iter().zip(&self.returns.lanes[column.returns.clone()])
        {
            let callee = L::value_pushed(callees[it.callee as usize].get(lane), it.push);
            phrases[it.target as usize].add(lanes.times(callee));
        }
        scratch.work += column.returns.len() as u64 + 8;
    }

    /// The same over the block's own phrases, which are first closed under the unary rules.
    #[inline(always)]
    pub fn return_within(&self, column: &Column, lane: usize, scratch: &mut Scratch<L>) {
        let phrases = &mut scratch.sums.lanes[..];
        loop {
            self.sweep(column.unary..column.back, lane, phrases);
            scratch.work += column.returns.len() as u64 + 16;
            if !self.sweep(column.back..column.returns.end, lane, phrases) {
                break;
            }
        }
        self.sweep(column.returns.start..column.unary, lane, phrases);
    }

    /// Says whether it has changed the phrases from this lane's origin.
    #[inline(always)]
    fn sweep(&self, places: Range<usize>, lane: usize, phrases: &mut [L]) -> bool {
        let mut has_changed = false;
        for (it, lanes) in self.returns.keys[places.clone()].iter().zip(&self.returns.lanes[places]) {
            let callee = L::value_pushed(phrases[it.callee as usize].get(lane), it.push);
            let (known, phrase) = (phrases[it.target as usize], &mut phrases[it.target as usize]);
            phrase.add(lanes.times(callee));
            has_changed |= *phrase != known;
        }
        has_changed
    }

    /// Takes the items of the list over the scratch's `endings`, which have so many blocks from the origin `first` on.
    #[inline(always)]
    pub fn advance_sparse(&self, (first, blocks): (usize, usize), next: &Lookahead, scratch: &mut Scratch<L>) {
        let (keys, row_of) = (&self.sparse.keys[..], &scratch.row_of[..]);
        let may_go_on =
            |at: usize| (row_of[keys[at].0.callee as usize] != 0) & next.targets.contains(keys[at].0.target);
        for &at in choose(&mut scratch.chosen, keys.len(), may_go_on) {
            let (site, origin) = (keys[at as usize].0, keys[at as usize].1 as usize - first);
            let ending = scratch.endings[(row_of[site.callee as usize] as usize - 1) * blocks + origin / L::WIDTH];
            let value = L::value_pushed(ending.get(origin % L::WIDTH), site.push);
            if value != L::ZERO {
                scratch.sums.add(site.target, self.sparse.lanes[at as usize].continued(value));
            }
        }
        scratch.work += 3 * keys.len() as u64;
    }

    pub fn has_rows(&self) -> bool {
        !self.groups_used.is_empty()
    }

    /// Takes the items in rows over the phrases of `callee`. Its lanes in the blocks from the origin `first` on are in
    /// this part of the scratch's `endings`.
    #[inline(always)]
    pub fn advance_rows(
        &self,
        tables: &Tables,
        callee: u32,
        (first, endings): (usize, Range<usize>),
        next: &Lookahead,
        scratch: &mut Scratch<L>,
    ) {
        let Scratch { sums, splits, chosen, work, .. } = scratch;
        let endings = &scratch.endings[endings];
        for number in tables.groups.range(callee) {
            let (group, rows) = (&tables.groups.items()[number], self.rows.get(number).map_or(&[][..], |rows| rows));
            let (splits, mut count) = (splits.room(rows.len(), (0, L::ZERO)), 0);
            for &(position, place) in rows {
                let origin = position as usize - first;
                let value = L::value_pushed(endings[origin / L::WIDTH].get(origin % L::WIDTH), group.push);
                splits[count] = (place, value);
                count += usize::from(value != L::ZERO);
            }
            if count == 0 {
                continue;
            }
            let sites = &tables.sites[group.sites.start..][..group.first_return];
            let chosen = next.sites.choose(chosen, group.sites.start..group.sites.start + sites.len(), |_| true);
            // A few rows at a time are read from end to end, which the processor can fetch ahead.
            let row = |&(place, value): &(u32, L::Value)| (&self.sites[place as usize..][..sites.len()], value);
            let (fours, rest) = splits[..count].as_chunks::<4>();
            for [a, b, c, d] in fours {
                add_rows(sums, sites, chosen, [row(a), row(b), row(c), row(d)]);
            }
            match rest {
                [a] => add_rows(sums, sites, chosen, [row(a)]),
                [a, b] => add_rows(sums, sites, chosen, [row(a), row(b)]),
                [a, b, c] => add_rows(sums, sites, chosen, [row(a), row(b), row(c)]),
                _ => {}
            }
            *work += (chosen.len() * (count + 4) + 32) as u64;
        }
    }
}

/// Gives the sum of the row.
#[inline(always)]
fn copy_row<L: Lanes>(sums: &[L], row: &mut [L]) -> L {
    let mut any = L::EMPTY;
    for (site, &lanes) in row.iter_mut().zip(sums) {
        (*site, any) = (lanes, any.plus(lanes));
    }
    any
}

/// Fills a group's row from the items of all states, and gives its sum.
#[inline(always)]
fn sweep_calls<L: Lanes>(tables: &Tables, group: &Group, items: &[L], row: &mut [L]) -> L {
    let (calls, costs) = (&tables.group_calls[group.calls.clone()], &tables.group_costs[group.calls.clone()]);
    let mut any = L::EMPTY;
    for ((site, &(state, _)), &cost) in row.iter_mut().zip(calls).zip(costs) {
        *site = items[state as usize].with_cost(cost);
        any = any.plus(*site);
    }
    for (&(state, site), &cost) in calls[row.len()..].iter().zip(&costs[row.len()..]) {
        let lanes = items[state as usize].with_cost(cost);
        row[site as usize].add(lanes);
        any = any.plus(lanes);
    }
    any
}

/// Takes the chosen sites of some rows to their targets. Each row has the value of the phrase that completes it.
#[inline(always)]
fn add_rows<L: Lanes, const N: usize>(sums: &mut Sums<L>, sites: &[Site], chosen: &[u32], rows: [(&[L], L::Value); N]) {
    sums.add_all(
        chosen,
        #[inline(always)]
        |_, &site| {
            let mut sum = rows[0].0[site as usize].continued(rows[0].1);
            for (row, value) in &rows[1..] {
                sum = sum.plus(row[site as usize].continued(*value));
            }
            (sites[site as usize].target, sum)
        },
    );
}
