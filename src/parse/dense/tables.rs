//! A network's arcs, sorted by the step of the chart that takes them and by the symbol that they are taken over.
//!
//! So each step reads one stretch of memory from end to end. The tables are made once and never change, and all threads
//! share them.

use std::ops::Range;

use super::lookahead::LookaheadIndex;
use super::{Arc, Rtn};
use crate::support::Rows;
use crate::support::graph::Components;

/// An arc with the state that it leaves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub source: u32,
    pub symbol: u32,
    pub next: u32,
    pub push: u32,
    pub cost: f64,
}

/// What a phrase of `callee` makes of the items that wait for it under this push.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    pub callee: u32,
    pub target: u32,
    pub push: u32,
}

/// The calls that have one callee and one push, and that leave no entry.
///
/// Those that also have one target form a *site*, and their items are added up while they wait.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub push: u32,
    /// In [`Tables::sites`].
    pub sites: Range<usize>,
    /// So many of them go on, and the rest return.
    pub first_return: usize,
    /// In [`Tables::group_calls`]. It begins with one call of each site, in their order.
    pub calls: Range<usize>,
}

/// The calls from entries that return, from the bottom up. One sweep follows every chain of them that has no *back
/// edge*, which closes a cycle. Those come last.
#[derive(Debug)]
pub(super) struct Unary {
    pub edges: Vec<Edge>,
    pub first_back: usize,
}

/// A network that is ready for the chart.
#[derive(Debug)]
pub(crate) struct Tables {
    pub(super) categories: u32,
    pub(super) start: u32,
    pub(super) words: u32,
    wildcard: Option<u32>,
    pub(super) owner: Vec<u32>,
    /// By the state that they leave.
    reads: Rows<Arc>,
    pub(super) calls: Rows<Arc>,
    pub(super) jumps: Rows<Arc>,
    /// A lexical category reads one word and pushes nothing, so calling it is much like reading.
    is_lexical: Vec<bool>,
    /// For each word, its lexical categories, with their costs.
    pub(super) lexicon: Rows<(u32, f64)>,
    /// For each word and then each category, the arcs that take it in one step: from entries, and from other states.
    pub(super) first_scans: Rows<Edge>,
    pub(super) scans: Rows<Edge>,
    /// The other calls from each entry.
    pub(super) first_calls: Rows<Arc>,
    /// Those of them that return, and for each entry the places of its own.
    pub(super) unary: Unary,
    pub(super) unary_places: Rows<u32>,
    /// By callee, those of them that go on.
    pub(super) corners: Rows<Edge>,
    /// All remaining calls, by callee. Each has its state and the place of its site in the group, and its cost.
    pub(super) groups: Rows<Group>,
    pub(super) sites: Vec<Site>,
    pub(super) group_calls: Vec<(u32, u32)>,
    pub(super) group_costs: Vec<f64>,
    /// The same calls by the state that they leave, each with its site and its cost.
    pub(super) state_calls: Rows<(u32, f64)>,
    pub(super) lookahead: LookaheadIndex,
}

impl Tables {
    pub fn new(rtn: Rtn) -> Self {
        let (states, categories, words) = (rtn.owner.len(), rtn.categories, rtn.words as u32);
        let mut is_lexical = vec![true; categories as usize];
        let longer = rtn.reads.iter().filter(|(_, arc)| arc.next >= categories || arc.push != 0);
        for (state, _) in longer.chain(&rtn.calls).filter(|(state, _)| *state < categories) {
            is_lexical[*state as usize] = false;
        }
        let edge = |&(source, Arc { symbol, next, push, cost }): &(u32, Arc)| Edge { source, symbol, next, push, cost };
        let is_scan = |call: &Edge| is_lexical[call.symbol as usize] && call.push == 0;
        let (reads, calls) = (rtn.reads.iter().map(edge), rtn.calls.iter().map(edge));
        let scans = |from_entries: bool| {
            let lexical = calls.clone().filter(is_scan).map(|call| (words + call.symbol, call));
            let all = reads.clone().map(|read| (read.symbol, read)).chain(lexical);
            Rows::group((words + categories) as usize, all.filter(|(_, it)| (it.source < categories) == from_entries))
        };
        let lexical = reads.clone().filter(|read| is_lexical.get(read.source as usize) == Some(&true));
        let (first, later): (Vec<Edge>, Vec<Edge>) =
            calls.clone().filter(|call| !is_scan(call)).partition(|call| call.source < categories);
        let returns = |call: &&Edge| call.next < categories;
        let arc = |&Edge { source, symbol, next, push, cost }: &Edge| (source, Arc { symbol, next, push, cost });
        let first_calls = Rows::group(categories as usize, first.iter().map(arc));
        let unary = Unary::new(categories, first.iter().filter(returns));
        let unary_places = Rows::group(categories as usize, unary.edges.iter().map(|edge| edge.source).zip(0..));
        let corners = first.iter().filter(|call| !returns(call)).map(|call| (call.symbol, *call));
        let mut tables = Self {
            lookahead: LookaheadIndex::default(),
            reads: Rows::group(states, rtn.reads.iter().copied()),
            calls: Rows::group(states, rtn.calls.iter().copied()),
            jumps: Rows::group(states, rtn.jumps.iter().copied()),
            lexicon: Rows::group(rtn.words, lexical.map(|read| (read.symbol, (read.source, read.cost)))),
            first_scans: scans(true),
            scans: scans(false),
            corners: Rows::group(categories as usize, corners),
            groups: Rows::default(),
            sites: Vec::new(),
            state_calls: Rows::default(),
            group_calls: Vec::new(),
            group_costs: Vec::new(),
            start: rtn.start,
            wildcard: rtn.wildcard,
            owner: rtn.owner.clone(),
            categories,
            words,
            is_lexical,
            first_calls,
            unary,
            unary_places,
        };
        tables.add_groups(Rows::group(categories as usize, later.iter().map(|call| (call.symbol, *call))));
        tables.lookahead = LookaheadIndex::new(&rtn, &tables);
        tables
    }

    fn add_groups(&mut self, mut by_callee: Rows<Edge>) {
        let (mut groups, mut ranked, mut by_state) = (Vec::new(), Vec::new(), Vec::new());
        for callee in by_callee.ids() {
            // Returns have the lowest numbers.
            by_callee.row_mut(callee).sort_by_key(|call| (call.push, std::cmp::Reverse(call.next)));
            for calls in by_callee[callee].chunk_by(|a, b| a.push == b.push) {
                let (first_site, first_call) = (self.sites.len(), self.group_calls.len());
                for (site, calls) in (0..).zip(calls.chunk_by(|a, b| a.next == b.next)) {
                    by_state.extend(calls.iter().map(|call| (call.source, (self.sites.len() as u32, call.cost))));
                    self.sites.push(Site { callee, target: calls[0].next, push: calls[0].push });
                    ranked.extend((0u32..).zip(calls).map(|(rank, call)| (rank, site, call.source, call.cost)));
                }
                // Calls of one site stand apart, so that none waits for the sum of the one before.
                ranked.sort_unstable_by_key(|&(rank, site, ..)| (rank, site));
                self.group_calls.extend(ranked.iter().map(|&(_, site, source, _)| (source, site)));
                self.group_costs.extend(ranked.drain(..).map(|(.., cost)| cost));
                groups.push(Group {
                    push: calls[0].push,
                    sites: first_site..self.sites.len(),
                    first_return: self.sites[first_site..].partition_point(|site| site.target >= self.categories),
                    calls: first_call..self.group_calls.len(),
                });
            }
            self.groups.push(groups.drain(..));
        }
        self.state_calls = Rows::group(self.owner.len(), by_state.iter().copied());
    }

    pub(super) fn is_lexical(&self, category: u32) -> bool {
        self.is_lexical[category as usize]
    }

    /// Which of a word and the wildcard costs less in a lexical category, and that cost.
    pub(super) fn cheapest_spelling(&self, category: u32, word: u32) -> (u32, f64) {
        let arcs = self.spellings(word).flat_map(|word| self.reading(category, word));
        arcs.fold((word, f64::INFINITY), |best, arc| if arc.cost < best.1 { (arc.symbol, arc.cost) } else { best })
    }

    /// The word, and then the wildcard if that is another.
    pub(super) fn spellings(&self, word: u32) -> impl Iterator<Item = u32> + use<> {
        std::iter::once(word).chain(self.wildcard.filter(|&wildcard| wildcard != word))
    }

    /// The arcs of a state that read exactly this word.
    pub(super) fn reading(&self, state: u32, word: u32) -> impl Iterator<Item = &Arc> {
        let arcs = &self.reads[state];
        arcs[arcs.partition_point(|arc| arc.symbol < word)..].iter().take_while(move |arc| arc.symbol == word)
    }
}

impl Unary {
    fn new<'e>(categories: u32, edges: impl Iterator<Item = &'e Edge> + Clone) -> Self {
        let ends = |edge: &Edge| (edge.symbol, edge.source);
        let components = Components::new(&Rows::group(categories as usize, edges.clone().map(ends)));
        let mut rank = vec![0; categories as usize];
        // A component lists its members in the order of a search by depth.
        components.members.iter().rev().flatten().zip(0u32..).for_each(|(&category, at)| rank[category as usize] = at);
        let key = |edge: &Edge| (rank[edge.symbol as usize] > rank[edge.source as usize], rank[edge.symbol as usize]);
        // A category gains nothing from itself: the edge costs nothing less, and leaves no more stack.
        let mut edges: Vec<Edge> = edges.copied().filter(|edge| edge.source != edge.symbol).collect();
        edges.sort_by_key(key);
        Self { first_back: edges.partition_point(|edge| !key(edge).0), edges }
    }
}
