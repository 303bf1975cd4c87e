//! The whole decoding graph of an explicit machine: from tokens to words, with CTC's blanks and repeats.
//!
//! First each state of the machine gets its [tree](super::trees), from the leaves up, so that equal subtrees become one.
//! Then each node is split by the last token. Paths have the same costs here as in the [beam search](super::beam).

use rustc_hash::FxHashMap;
use rustfst::Tr;

use super::Speller;
use super::trees::{AFTER_WORD, BEFORE_WORD, Trees};
use crate::approx::{Frontier, StdFst};
use crate::automata::{Acceptor, EPSILON, bridge, cost_key, key_cost};
use crate::support::{Rows, SliceSet};
use crate::{Error, Limit, Limits, Result};

/// As the next node of an arc: the one that it leaves.
const LOOP: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Token {
        token: u32,
        last: u32,
    },
    /// It reads nothing. The word may be [`EPSILON`].
    Word(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Arc {
    label: Label,
    next: u32,
    cost_key: i64,
}

/// A machine whose words are spelt out. Each of its states has two nodes between words, and the others follow those.
struct Spelt<'g> {
    machine: &'g Acceptor,
    between_words: Rows<Arc>,
    within_words: SliceSet<Arc>,
}

/// An input label is a token plus one. The output label of word `n` is `word_ids[n]`. It has no symbols.
pub(crate) fn decoding_graph(
    mut machine: Acceptor,
    speller: &Speller,
    word_ids: &[u32],
    limits: &Limits,
) -> Result<StdFst> {
    let is_spelt = |word: u32| word == EPSILON || speller.unspelt.binary_search(&word).is_err();
    machine.arcs = machine.arcs.iter().map(|arcs| arcs.iter().copied().filter(|arc| is_spelt(arc.label))).collect();
    let mut machine = machine.trim();
    if machine.states() == 0 {
        return Err(Error::Unsupported("the machine has no sentence that the tokens can spell".into()));
    }
    for state in machine.arcs.ids() {
        machine.arcs.row_mut(state).sort_by(|a, b| a.label.cmp(&b.label).then(a.cost.total_cmp(&b.cost)));
    }
    Spelt::new(&machine, speller, limits)?.with_blanks(speller.tokens.blank, word_ids, limits)
}

fn between_words(state: u32, node: u32) -> u32 {
    2 * state + node
}

impl<'g> Spelt<'g> {
    fn new(machine: &'g Acceptor, speller: &Speller, limits: &Limits) -> Result<Self> {
        let mut spelt = Self { machine, between_words: Rows::default(), within_words: SliceSet::default() };
        let mut trees = Trees::new(speller);
        for state in machine.arcs.ids() {
            if trees.bytes() > limits.cache_bytes {
                trees = Trees::new(speller);
            }
            let first_tokens = spelt.add_tree(state, &mut trees);
            for node in [AFTER_WORD, BEFORE_WORD] {
                let own = trees.arcs(node).iter().map(|arc| Arc {
                    label: Label::Token { token: arc.token, last: arc.last },
                    next: between_words(state, arc.next),
                    cost_key: 0,
                });
                let empty = word_arcs(machine, state, EPSILON, node, 0.0);
                spelt
                    .between_words
                    .push(own.chain(empty).chain(first_tokens.iter().copied().filter(|_| node == BEFORE_WORD)));
            }
            // Each of these is at least one state or arc of the graph.
            Limit::States.check(spelt.within_words.len(), limits.max_states)?;
            Limit::Arcs
                .check(spelt.within_words.rows().items().len() + spelt.between_words.items().len(), limits.max_arcs)?;
        }
        Ok(spelt)
    }

    /// Adds the nodes of a state's tree that lead to a word, and gives the arcs of its root.
    fn add_tree(&mut self, state: u32, trees: &mut Trees<'_>) -> Vec<Arc> {
        let by_word =
            self.machine.arcs[state].chunk_by(|a, b| a.label == b.label).map(|same| (same[0].label, same[0].cost));
        let root = trees.root(by_word.filter(|&(word, _)| word != EPSILON));
        let (mut reached, mut nodes) = (Frontier::new(), Vec::new());
        reached.number(root);
        while let Some(node) = reached.next() {
            trees.arcs(node).iter().for_each(|arc| _ = reached.number(arc.next));
            nodes.push(node);
        }
        nodes.sort_by_key(|&node| trees.length(node));
        let (mut numbers, mut arcs) = (FxHashMap::default(), Vec::new());
        for &node in nodes.iter().rev() {
            arcs.clear();
            arcs.extend(trees.arcs(node).iter().filter_map(|arc| {
                let next = if arc.next == node { LOOP } else { *numbers.get(&arc.next)? };
                Some(Arc {
                    label: Label::Token { token: arc.token, last: arc.last },
                    next,
                    cost_key: cost_key(arc.cost),
                })
            }));
            for whole in trees.whole_words(node) {
                arcs.extend(word_arcs(self.machine, state, whole.word, trees.after_word(), trees.node(node).charged));
            }
            if node != root && !arcs.is_empty() {
                numbers
                    .insert(node, between_words(self.machine.states() as u32, 0) + self.within_words.insert(&arcs).0);
            }
        }
        arcs
    }

    fn arcs(&self, node: u32) -> &[Arc] {
        match node.checked_sub(between_words(self.machine.states() as u32, 0)) {
            None => &self.between_words[node],
            Some(within_word) => &self.within_words[within_word],
        }
    }

    /// A state of the result is a node with the token of the last frame.
    fn with_blanks(&self, blank: u32, word_ids: &[u32], limits: &Limits) -> Result<StdFst> {
        // Past a word's end the last token matters only if the next could be the same.
        let depends_on = |node: u32, last: u32| {
            self.arcs(node)
                .iter()
                .any(|arc| if let Label::Token { token, .. } = arc.label { token == last } else { true })
        };
        let (mut frontier, mut states, mut arc_count) = (Frontier::new(), Vec::new(), 0);
        frontier.number((between_words(0, BEFORE_WORD), blank));
        while let Some((node, last)) = frontier.next() {
            let stays = [blank].into_iter().chain(Some(last).filter(|&last| last != blank));
            let mut arcs =
                Vec::from_iter(stays.map(|token| Tr::new(token + 1, 0, 0.0, frontier.number((node, token)))));
            for arc in self.arcs(node) {
                let next = if arc.next == LOOP { node } else { arc.next };
                let (input, output, last) = match arc.label {
                    Label::Token { token, .. } if token == last => continue,
                    Label::Token { token, last } => (token + 1, 0, last),
                    Label::Word(word) => {
                        let output = if word == EPSILON { 0 } else { word_ids[word as usize] };
                        (0, output, if last != blank && depends_on(next, last) { last } else { blank })
                    }
                };
                arcs.push(Tr::new(input, output, key_cost(arc.cost_key) as f32, frontier.number((next, last))));
            }
            arc_count += arcs.len();
            Limit::States.check(frontier.len(), limits.max_states)?;
            Limit::Arcs.check(arc_count, limits.max_arcs)?;
            let ending = self.machine.finals.get(node as usize / 2).filter(|cost| cost.is_finite());
            states.push((arcs, ending.map(|&cost| cost as f32)));
        }
        Ok(bridge::build(Some(0), states.into_iter()))
    }
}

/// The machine's arcs for a word, as arcs to this node between words. A part of their cost is `charged` already.
fn word_arcs(machine: &Acceptor, state: u32, word: u32, node: u32, charged: f64) -> impl Iterator<Item = Arc> {
    let arcs = &machine.arcs[state];
    let own = arcs[arcs.partition_point(|arc| arc.label < word)..].iter().take_while(move |arc| arc.label == word);
    own.map(move |arc| Arc {
        label: Label::Word(word),
        next: between_words(arc.next, node),
        cost_key: cost_key(arc.cost - charged),
    })
}
