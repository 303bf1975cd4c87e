//! Prefix trees over tokens, each of the words that one state allows next. A node's arcs are made when a path needs them.
//!
//! A node is the words that are still possible, and how much of them has been spelt. So trees share their nodes wherever
//! the same words are left. Each node charges the least cost of its words as it is entered, which lets a beam compare a
//! path inside a word with one that has ended it.
//!
//! Two more nodes stand between words, and belong to no tree: [`AFTER_WORD`] and [`BEFORE_WORD`].

use std::ops::Range;

use super::Speller;
use super::lookahead::TokenSet;
use super::tokens::Boundary;
use crate::automata::{cost_key, key_cost};
use crate::search::keys::{Keys, Prefix, StoredPrefix};
use crate::support::SliceSet;

/// A separator must come before the next word.
pub(super) const AFTER_WORD: u32 = 0;
/// The next word can begin. Beside its own arcs, this node has those of the state's root.
pub(super) const BEFORE_WORD: u32 = 1;

/// What garbage costs for each letter. It fits any sound, so with no cost it would win over a word with one unclear letter.
const GARBAGE_COST: f32 = 1.0;

/// The rank of the wildcard, which has no key.
const GARBAGE_RANK: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct TokenArc {
    pub token: u32,
    pub next: u32,
    pub cost: f64,
    /// The part of that which is charged for garbage, and not by the grammar.
    pub garbage_cost: f32,
    /// The tokens that can follow in the next node. They are known once the arc's own node is [ready](Trees::ready_arcs).
    pub next_tokens: TokenSet,
}

impl TokenArc {
    fn new(token: u32, next: u32, cost: f64) -> Self {
        Self { token, next, cost, garbage_cost: 0.0, next_tokens: TokenSet::ALL }
    }
}

/// A word that is still possible in a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Candidate {
    rank: u32,
    pub word: u32,
    cost_key: i64,
}

pub(super) struct Node {
    prefix: StoredPrefix,
    /// The cost that the arcs to it have charged for the grammar.
    pub charged: f64,
    /// How many of its candidates, which come first, are whole words here.
    whole_words: u32,
    pub is_garbage: bool,
    arcs: Option<Range<u32>>,
    /// Once it has its arcs: their tokens, and those that can follow its whole words.
    next_tokens: TokenSet,
    is_ready: bool,
}

pub(super) struct Trees<'s> {
    speller: &'s Speller,
    /// For each node, a head whose rank is the length of its prefix, and then its candidates by their ranks.
    candidates: SliceSet<Candidate>,
    nodes: Vec<Node>,
    arcs: Vec<TokenArc>,
    scratch: Vec<Candidate>,
}

/// A place in the walk over the keys of words and tokens.
struct Branch<'s> {
    of_words: Prefix<'s>,
    of_tokens: Prefix<'s>,
    length: u32,
    /// Its part of the node's candidates.
    candidates: Range<usize>,
}

impl<'s> Trees<'s> {
    pub fn new(speller: &'s Speller) -> Self {
        let mut trees =
            Self { speller, candidates: SliceSet::default(), nodes: Vec::new(), arcs: Vec::new(), scratch: Vec::new() };
        for node in [AFTER_WORD, BEFORE_WORD] {
            let first = trees.arcs.len() as u32;
            let targets = speller.fillers.iter().map(|&token| (token, node));
            let targets = targets.chain(speller.tokens.separator.map(|token| (token, BEFORE_WORD)));
            trees.arcs.extend(targets.map(|(token, next)| TokenArc::new(token, next, 0.0)));
            trees.candidates.push_unlisted(&[head(0)]);
            let arcs = Some(first..trees.arcs.len() as u32);
            trees.nodes.push(Node {
                prefix: StoredPrefix::default(),
                charged: 0.0,
                whole_words: 0,
                is_garbage: false,
                arcs,
                next_tokens: trees.tokens_from(first),
                is_ready: true,
            });
        }
        trees
    }

    /// The node that a path is in once it has ended a word.
    pub fn after_word(&self) -> u32 {
        if self.speller.tokens.boundary == Boundary::Separator { AFTER_WORD } else { BEFORE_WORD }
    }

    /// The root of the tree of these words, which have these costs.
    pub fn root(&mut self, words: impl IntoIterator<Item = (u32, f64)>) -> u32 {
        self.scratch.clear();
        self.scratch.push(head(0));
        for (word, cost) in words {
            let ranks = if Some(word) == self.speller.wildcard { &[GARBAGE_RANK] } else { &self.speller.ranks[word] };
            self.scratch.extend(ranks.iter().map(|&rank| Candidate { rank, word, cost_key: cost_key(cost) }));
        }
        self.scratch[1..].sort_unstable_by_key(|it| u64::from(it.rank) << 32 | u64::from(it.word));
        self.add_node(self.speller.word_keys.empty_prefix())
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    /// The words that can end in a node.
    #[inline]
    pub fn whole_words(&self, node: u32) -> &[Candidate] {
        match self.node(node).whole_words as usize {
            0 => &[],
            count => &self.candidates[node][1..=count],
        }
    }

    #[inline]
    pub fn arcs(&mut self, node: u32) -> &[TokenArc] {
        let arcs = self.arc_numbers(node);
        &self.arcs[arcs.start as usize..arcs.end as usize]
    }

    /// Where a node's arcs lie among [all](Self::arc). In a tree they are sorted by their tokens.
    #[inline]
    pub fn arc_numbers(&mut self, node: u32) -> Range<u32> {
        self.node(node).arcs.clone().unwrap_or_else(|| self.expand(node))
    }

    #[inline]
    pub fn arc(&self, number: u32) -> TokenArc {
        self.arcs[number as usize]
    }

    /// The arcs of a node, each with its next tokens.
    #[inline]
    pub fn ready_arcs(&mut self, node: u32) -> &[TokenArc] {
        if !self.node(node).is_ready {
            self.make_ready(node);
        }
        self.arcs(node)
    }

    #[cold]
    fn make_ready(&mut self, node: u32) {
        for number in self.arc_numbers(node) {
            let next = self.arc(number).next;
            self.arc_numbers(next);
            self.arcs[number as usize].next_tokens = self.node(next).next_tokens;
        }
        self.nodes[node as usize].is_ready = true;
    }

    /// The tokens that can follow the words that end in a node.
    #[inline]
    pub fn tokens_after_word(&self, node: u32) -> TokenSet {
        match self.after_word() {
            _ if self.node(node).whole_words == 0 => TokenSet::default(),
            AFTER_WORD => self.node(AFTER_WORD).next_tokens,
            _ => TokenSet::ALL,
        }
    }

    /// How many bytes of its words' keys a node has spelt. Each arc that is no loop leads to a greater length.
    pub fn length(&self, node: u32) -> u32 {
        self.candidates[node][0].rank
    }

    pub fn bytes(&self) -> usize {
        self.candidates.bytes() + size_of_val(&self.nodes[..]) + size_of_val(&self.arcs[..])
    }

    /// This one's number for a node of another.
    pub fn adopt(&mut self, other: &Self, node: u32) -> u32 {
        if node <= BEFORE_WORD {
            return node;
        }
        self.scratch.clear();
        self.scratch.extend_from_slice(&other.candidates[node]);
        self.add_node(self.speller.word_keys.restored(other.node(node).prefix))
    }

    /// The node whose head and candidates are in `scratch`.
    fn add_node(&mut self, prefix: Prefix<'_>) -> u32 {
        let (node, is_new) = self.candidates.insert(&self.scratch);
        if is_new {
            let (is_root, candidates) = (self.scratch[0].rank == 0, &self.scratch[1..]);
            let is_garbage = !is_root && candidates[0].rank == GARBAGE_RANK;
            let is_whole = |it: &&Candidate| is_garbage || Some(it.rank) == prefix.rank();
            let least = candidates.iter().map(|it| it.cost_key).min().filter(|_| !is_root);
            self.nodes.push(Node {
                prefix: prefix.stored(),
                charged: least.map_or(0.0, key_cost),
                whole_words: candidates.iter().take_while(is_whole).count() as u32,
                is_garbage,
                arcs: None,
                next_tokens: TokenSet::default(),
                is_ready: false,
            });
        }
        node
    }

    /// The node with some of the candidates of another.
    fn child(&mut self, node: u32, candidates: Range<usize>, prefix: Prefix<'_>, length: u32) -> u32 {
        self.scratch.clear();
        self.scratch.push(head(length));
        self.scratch.extend_from_slice(&self.candidates[node][candidates]);
        self.add_node(prefix)
    }

    #[cold]
    fn expand(&mut self, node: u32) -> Range<u32> {
        let (first, mut end) = (self.arcs.len() as u32, self.candidates[node].len());
        if end > 1 && self.candidates[node][end - 1].rank == GARBAGE_RANK {
            end -= 1;
            self.add_garbage_arcs(node, end);
        }
        let Speller { word_keys, token_keys, .. } = self.speller;
        let (of_words, of_tokens) = (word_keys.restored(self.node(node).prefix), token_keys.empty_prefix());
        let mut todo = vec![Branch { of_words, of_tokens, length: self.length(node), candidates: 1..end }];
        while let Some(Branch { of_words, of_tokens, length, candidates: mut rest }) = todo.pop() {
            for (byte, longer, ranks) in Keys::branches(of_words) {
                let place_of =
                    |rank| rest.start + self.candidates[node][rest.clone()].partition_point(|it| it.rank < rank);
                let candidates = place_of(ranks.start)..place_of(ranks.end);
                rest.start = candidates.end;
                let of_tokens = (!candidates.is_empty()).then(|| token_keys.extended(of_tokens, &[byte]));
                let Some(of_tokens) = of_tokens.flatten() else { continue };
                let (of_words, length) = (word_keys.restored(longer), length + 1);
                for &token in token_keys.items_of(of_tokens) {
                    let next = self.child(node, candidates.clone(), of_words, length);
                    let cost = self.node(next).charged - self.node(node).charged;
                    self.arcs.push(TokenArc::new(token, next, cost));
                }
                todo.extend(of_tokens.can_grow().then_some(Branch { of_words, of_tokens, length, candidates }));
            }
        }
        let after_word = self.tokens_after_word(node);
        self.arcs[first as usize..].sort_by_key(|arc| arc.token);
        self.nodes[node as usize].next_tokens = self.tokens_from(first).union(after_word);
        self.nodes[node as usize].arcs.insert(first..self.arcs.len() as u32).clone()
    }

    /// The tokens of the last arcs, from this one on.
    fn tokens_from(&self, first: u32) -> TokenSet {
        self.arcs[first as usize..].iter().map(|arc| arc.token).collect()
    }

    /// Adds the arcs from a root into garbage, or the loops of garbage. The wildcard has this place among the candidates.
    fn add_garbage_arcs(&mut self, node: u32, place: usize) {
        let (speller, is_inside) = (self.speller, self.node(node).is_garbage);
        let next = self.child(node, place..place + 1, speller.word_keys.empty_prefix(), 1);
        let of_word = if is_inside { 0.0 } else { self.node(next).charged };
        // Where no token shows the end of a word, one more charge keeps a run of garbage in one piece.
        let is_divisible = matches!(speller.tokens.boundary, Boundary::None | Boundary::Trailing);
        self.arcs.extend(speller.garbage_tokens[usize::from(is_inside)].iter().map(|&token| {
            let garbage_cost =
                GARBAGE_COST * (speller.tokens.letters(token).max(1) + usize::from(is_divisible && !is_inside)) as f32;
            TokenArc { garbage_cost, ..TokenArc::new(token, next, of_word + f64::from(garbage_cost)) }
        }));
    }
}

/// The first entry of a node. It is no word, and tells apart the nodes that have the same words left.
fn head(length: u32) -> Candidate {
    Candidate { rank: length, word: 0, cost_key: 0 }
}
