//! The machine with its words spelt out: the weighted DFA, and the tree of each of its states. Both are made as they are
//! needed, and kept from one utterance to the next.

use rustc_hash::FxHashMap;

use super::Speller;
use super::hypotheses::Place;
use super::lookahead::Lookahead;
use super::trees::{BEFORE_WORD, Trees};
use crate::approx::{Machine, Top, WeightedDfa};
use crate::{Limit, Limits, Result};

/// In place of a root that has not been made.
const UNKNOWN: u32 = u32::MAX;

pub(super) struct SearchSpace<'m> {
    pub dfa: WeightedDfa<'m>,
    pub trees: Trees<'m>,
    speller: &'m Speller,
    /// The root of each state's tree, and the same by the state's tops.
    roots: Vec<u32>,
    roots_by_tops: FxHashMap<Vec<Top>, u32>,
    tops_bytes: usize,
    max_bytes: usize,
    /// For each node, the frame in which its lookahead was last needed, and what it was. Frames are counted over all utterances.
    bounds: Vec<(u32, f32)>,
    frame: u32,
}

impl<'m> SearchSpace<'m> {
    pub fn new(machine: &'m Machine, speller: &'m Speller, limits: &Limits) -> Result<Self> {
        let (roots, roots_by_tops, tops_bytes) = Default::default();
        let (dfa, trees) = (WeightedDfa::new(machine, limits)?, Trees::new(speller));
        Ok(Self {
            dfa,
            trees,
            speller,
            roots,
            roots_by_tops,
            tops_bytes,
            max_bytes: limits.cache_bytes,
            bounds: Vec::new(),
            frame: 0,
        })
    }

    /// The root of the tree of the words that can follow a state.
    #[inline]
    pub fn root(&mut self, state: u32) -> Result<u32> {
        match self.roots.get(state as usize) {
            Some(&root) if root != UNKNOWN => Ok(root),
            _ => self.make_root(state),
        }
    }

    #[cold]
    fn make_root(&mut self, state: u32) -> Result<u32> {
        let tops = self.dfa.tops(state);
        let root = match self.roots_by_tops.get(&tops) {
            Some(&root) => root,
            None => {
                let root = self.trees.root(self.dfa.next_words(&tops)?);
                self.tops_bytes += size_of_val(&tops[..]) + size_of_val(&tops);
                self.roots_by_tops.insert(tops, root);
                root
            }
        };
        Limit::Cache.check(self.bytes() / 2, self.max_bytes)?;
        self.roots.resize(self.roots.len().max(state as usize + 1), UNKNOWN);
        self.roots[state as usize] = root;
        Ok(root)
    }

    /// Begins a frame, which has another lookahead.
    pub fn forget_bounds(&mut self) {
        if self.frame == u32::MAX {
            (self.bounds, self.frame) = Default::default();
        }
        self.frame += 1;
    }

    /// The least that the next frames cost from a place, unless its last token is repeated.
    #[inline]
    pub fn bound(&mut self, place: Place, lookahead: &Lookahead) -> Result<f32> {
        let own = self.bound_of_node(place.node, lookahead);
        if place.node != BEFORE_WORD {
            return Ok(own);
        }
        let root = self.root(place.state)?;
        Ok(own.min(self.bound_of_node(root, lookahead)))
    }

    #[inline]
    fn bound_of_node(&mut self, node: u32, lookahead: &Lookahead) -> f32 {
        match self.bounds.get(node as usize) {
            Some(&(frame, bound)) if frame == self.frame => bound,
            _ => self.find_bound(node, lookahead),
        }
    }

    fn find_bound(&mut self, node: u32, lookahead: &Lookahead) -> f32 {
        let without_arcs = lookahead.of_blanks.min(lookahead.to_any(self.trees.tokens_after_word(node)));
        let arcs = self.trees.ready_arcs(node).iter();
        let bound = arcs.fold(without_arcs, |least, arc| lookahead.to_pair(arc.token, arc.next_tokens, least));
        self.bounds.resize(self.bounds.len().max(node as usize + 1), (0, 0.0));
        self.bounds[node as usize] = (self.frame, bound);
        bound
    }

    pub fn bytes(&self) -> usize {
        self.dfa.bytes() + self.trees.bytes() + size_of_val(&self.roots[..]) + self.tops_bytes
    }

    /// Frees all that these places do not need, and gives their states and nodes their new numbers.
    pub fn keep_only(&mut self, places: Vec<&mut Place>) {
        let mut states = Vec::from_iter(places.iter().map(|place| place.state));
        self.dfa.keep_only(&mut states);
        let old = std::mem::replace(&mut self.trees, Trees::new(self.speller));
        for (place, state) in places.into_iter().zip(states) {
            (place.state, place.node) = (state, self.trees.adopt(&old, place.node));
        }
        (self.roots, self.roots_by_tops, self.tops_bytes) = Default::default();
    }
}
