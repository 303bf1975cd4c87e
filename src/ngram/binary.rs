//! A probabilistic grammar with at most two symbols on the right, and the closures of its corners.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::closure::{Edge, SparseClosure, Unsolved, merged};
use super::{BEGIN, BOUNDARIES, END, Pcfg};
use crate::grammar::Symbol;
use crate::semiring::closure::NoClosure;
use crate::support::Rows;
use crate::{Error, Limit, Limits, Result};

#[derive(Clone, Copy)]
pub(super) struct BinaryRule {
    pub lhs: u32,
    pub left: u32,
    pub right: u32,
    pub weight: f64,
}

/// The symbols are numbered: the words, the prefixes of long rules from the shortest, and then the nonterminals.
/// Eliminating them in that order keeps the closures as sparse as the rules.
pub(super) struct BinaryGrammar {
    pub words: Vec<String>,
    /// For each symbol, its expected number of nodes in a tree.
    pub expected: Vec<f64>,
    /// The binary rules of each symbol.
    pub rules: Rows<BinaryRule>,
    /// From a symbol up to those that have no other words.
    pub chains: SparseClosure,
    pub corners: Corners,
    /// The same without most prefixes, for the last word of a history. That takes most of the time, and needs no items.
    pub last_corners: Corners,
    /// For each symbol that those reach upwards, how often each other one is expected just behind it in a rule.
    pub siblings: Rows<(u32, f64)>,
}

pub(super) struct Corners {
    /// From a symbol down to those that it begins with.
    pub left: SparseClosure,
    /// From a symbol up to those that end with it.
    pub right: SparseClosure,
}

impl BinaryGrammar {
    /// Puts `<s>` and `</s>` around the sentences. Empty rules stay, as factors on the edges of the closures.
    pub fn new(pcfg: &Pcfg, limits: &Limits) -> Result<Self> {
        let grammar = &pcfg.grammar;
        let mut vocabulary = grammar.vocabulary();
        vocabulary.sort_unstable_by_key(|&word| grammar.name(word));
        let words = BOUNDARIES.into_iter().chain(vocabulary.iter().map(|&word| grammar.name(word)));
        let words = Vec::from_iter(words.map(str::to_owned));
        let mut numbers = vec![0; grammar.words().len()];
        (BOUNDARIES.len() as u32..).zip(&vocabulary).for_each(|(number, word)| numbers[word.index()] = number);

        // Rules share their prefixes, so some of these numbers stay unused.
        let most_prefixes = 1 + grammar.rules().map(|rule| rule.rhs.len().saturating_sub(2)).sum::<usize>();
        limits.check_rules(grammar.rules().len(), most_prefixes)?;
        let first_nonterminal = words.len() + most_prefixes;
        let number = |symbol| match symbol {
            Symbol::Word(word) => numbers[word.index()],
            Symbol::Nonterminal(nonterminal) => (first_nonterminal + nonterminal.index()) as u32,
        };
        let mut split = Splitter { next_prefix: words.len() as u32, ..Splitter::default() };
        split.null = vec![0.0; first_nonterminal];
        split.null.extend(grammar.null_weights(limits)?.iter().map(|weight| weight.0).chain([0.0]));
        split.expected = vec![0.0; split.null.len()];
        let sentence = split.null.len() as u32 - 1;
        split.add(sentence, &[BEGIN, number(grammar.start().into()), END], 1.0, 1.0);
        split.expected[sentence as usize] = 1.0;
        let mut rhs = Vec::new();
        for rule in grammar.rules() {
            rhs.clear();
            rhs.extend(rule.rhs.iter().copied().map(number));
            split.add(number(rule.lhs.into()), &rhs, rule.weight.0, pcfg.expected[rule.lhs.index()] * rule.weight.0);
        }
        split.finish(words, limits)
    }
}

#[derive(Default)]
struct Splitter {
    unary: Vec<Edge>,
    binary: Vec<BinaryRule>,
    prefixes: FxHashMap<(u32, u32), u32>,
    next_prefix: u32,
    /// For each symbol, the probability that it derives the empty string.
    null: Vec<f64>,
    expected: Vec<f64>,
}

impl Splitter {
    /// Adds a rule that a tree is expected to use so many times.
    fn add(&mut self, lhs: u32, rhs: &[u32], weight: f64, uses: f64) {
        rhs.iter().for_each(|&symbol| self.expected[symbol as usize] += uses);
        match *rhs {
            [] => {}
            [child] => self.unary.push(Edge { from: child, to: lhs, weight }),
            [first, ref middle @ .., right] => {
                let left = middle.iter().fold(first, |left, &right| {
                    let prefix = self.prefix(left, right);
                    self.expected[prefix as usize] += uses;
                    prefix
                });
                self.binary.push(BinaryRule { lhs, left, right, weight });
            }
        }
    }

    fn prefix(&mut self, left: u32, right: u32) -> u32 {
        *self.prefixes.entry((left, right)).or_insert_with(|| {
            let lhs = self.next_prefix;
            self.next_prefix += 1;
            self.null[lhs as usize] = self.null[left as usize] * self.null[right as usize];
            self.binary.push(BinaryRule { lhs, left, right, weight: 1.0 });
            lhs
        })
    }

    fn finish(self, words: Vec<String>, limits: &Limits) -> Result<BinaryGrammar> {
        let closure = |edges: &[Edge]| {
            SparseClosure::new(self.expected.len(), edges, limits.max_rules).map_err(|Unsolved(_, why)| match why {
                NoClosure::TooDense => Error::Limit { limit: Limit::Rules, allowed: limits.max_rules },
                _ => Error::Diverges("a recursion ends too seldom to be summed".into()),
            })
        };
        let (mut left, mut right) = (self.upwards(false, true), self.upwards(true, false));
        left.iter_mut().for_each(|edge| (edge.from, edge.to) = (edge.to, edge.from));
        let corners = Corners { left: closure(&left)?, right: closure(&right)? };
        let prefixes = words.len() as u32..self.next_prefix;
        self.bypass_prefixes(&mut left, &prefixes);
        let siblings = self.siblings(&mut right, &prefixes);
        Ok(BinaryGrammar {
            words,
            rules: Rows::group(self.expected.len(), self.binary.iter().map(|&rule| (rule.lhs, rule))),
            chains: closure(&self.upwards(false, false))?,
            corners,
            last_corners: Corners { left: closure(&left)?, right: closure(&right)? },
            siblings,
            expected: self.expected,
        })
    }

    /// The edges from each child to its parent. A sibling on a side that is not allowed must be empty.
    fn upwards(&self, allows_left: bool, allows_right: bool) -> Vec<Edge> {
        let beside = |allows: bool, sibling: u32| if allows { 1.0 } else { self.null[sibling as usize] };
        let edges = self.binary.iter().flat_map(|&BinaryRule { lhs, left, right, weight }| {
            [(left, beside(allows_right, right)), (right, beside(allows_left, left))].map(|(from, factor)| Edge {
                from,
                to: lhs,
                weight: weight * factor,
            })
        });
        edges.chain(self.unary.iter().copied()).filter(|edge| edge.weight > 0.0).collect()
    }

    /// Leads the edges past each prefix whose only left corner is its left child.
    fn bypass_prefixes(&self, left_corners: &mut Vec<Edge>, prefixes: &Range<u32>) {
        let mut first = Vec::from_iter(0..self.expected.len() as u32);
        for rule in self.binary.iter().filter(|it| prefixes.contains(&it.lhs) && self.null[it.left as usize] == 0.0) {
            first[rule.lhs as usize] = first[rule.left as usize];
        }
        left_corners.retain(|edge| first[edge.from as usize] == edge.from);
        left_corners.iter_mut().for_each(|edge| edge.to = first[edge.to as usize]);
    }

    /// Removes the edges to each prefix that is no right corner, and gives its siblings to its children instead.
    fn siblings(&self, right_corners: &mut Vec<Edge>, prefixes: &Range<u32>) -> Rows<(u32, f64)> {
        let size = self.expected.len();
        let pair = |rule: &BinaryRule| (rule.left, (rule.right, self.expected[rule.lhs as usize] * rule.weight));
        let (own, mut is_corner) = (Rows::group(size, self.binary.iter().map(pair)), vec![false; size]);
        right_corners.iter().for_each(|edge| is_corner[edge.from as usize] = true);
        let mut all = Vec::from_iter(self.binary.iter().map(pair));
        for edge in right_corners.extract_if(.., |edge| prefixes.contains(&edge.to) && !is_corner[edge.to as usize]) {
            all.extend(own[edge.to].iter().map(|&(sibling, count)| (edge.from, (sibling, count * edge.weight))));
        }
        merged(Rows::group(size, all.iter().copied()))
    }
}
