//! The whole decoding graph of an explicit machine: from tokens to words, with CTC's blanks and repeats.
//!
//! First each state of the machine gets its [tree](super::trees), from the leaves up, so that equal subtrees become one.
//! Then each node is split by the last token. Paths have the same costs here as in the [beam search](super::beam).
//!
//! sherpa-onnx takes a word only from an arc that reads a new token. So a word stands on its last token, and garbage on
//! its first.

use rustc_hash::FxHashMap;
use rustfst::Tr;

use super::Speller;
use super::trees::{AFTER_WORD, BEFORE_WORD, TokenArc, Trees};
use crate::approx::{Frontier, StdFst};
use crate::automata::{Acceptor, EPSILON, bridge, cost_key, key_cost};
use crate::support::{Rows, SliceSet};
use crate::{Error, Limit, Limits, Result};

/// As the next node of an arc: the one that it leaves.
const LOOP: u32 = u32::MAX;

/// A node with more arcs than this divides them into [groups](State::Group).
const MOST_COPIED_ARCS: usize = 64;

/// Where none of a node's arcs reads the last token, an ε-arc to the state after a blank stands for them all. That is not
/// worth it for so few.
const FEW_ARCS: usize = 4;

/// A state of the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    /// A node, with the token of the last frame.
    Node(u32, u32),
    /// One of the groups into which a node's many arcs are divided. The states of that node share it through ε-arcs, and
    /// each copies only the group with its own last token. Otherwise garbage would need an arc for each pair of tokens.
    Group(u32, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Arc {
    token: Option<u32>,
    /// The word that it writes, or [`EPSILON`].
    word: u32,
    next: u32,
    cost_key: i64,
}

impl Arc {
    fn reading(arc: TokenArc, word: u32, next: u32, more_cost: f64) -> Self {
        Self { token: Some(arc.token), word, next, cost_key: cost_key(arc.cost + more_cost) }
    }

    fn reading_nothing((next, cost): (u32, f64)) -> Self {
        Self { token: None, word: EPSILON, next, cost_key: cost_key(cost) }
    }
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
                let own =
                    trees.arcs(node).iter().map(|&arc| Arc::reading(arc, EPSILON, between_words(state, arc.next), 0.0));
                let empty = targets(machine, state, EPSILON, node).map(Arc::reading_nothing);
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
            for number in trees.arc_numbers(node) {
                let arc = trees.arc(number);
                let (child, mut ends) = (trees.node(arc.next), self.word_ends(state, trees, arc.next));
                if arc.next == node {
                    arcs.push(Arc::reading(arc, EPSILON, LOOP, 0.0));
                } else if child.is_garbage {
                    arcs.extend(ends.next().map(|(wildcard, _)| Arc::reading(arc, wildcard, numbers[&arc.next], 0.0)));
                } else {
                    arcs.extend(numbers.get(&arc.next).map(|&next| Arc::reading(arc, EPSILON, next, 0.0)));
                    arcs.extend(ends.map(|(word, (next, cost))| Arc::reading(arc, word, next, cost)));
                }
            }
            if trees.node(node).is_garbage {
                arcs.extend(self.word_ends(state, trees, node).map(|(_, target)| Arc::reading_nothing(target)));
            }
            if node != root && !arcs.is_empty() {
                numbers
                    .insert(node, between_words(self.machine.states() as u32, 0) + self.within_words.insert(&arcs).0);
            }
        }
        arcs
    }

    /// Each word that ends in a node of a state's tree, with where it leads and what is left of its cost.
    fn word_ends(&self, state: u32, trees: &Trees<'_>, node: u32) -> impl Iterator<Item = (u32, (u32, f64))> {
        trees.whole_words(node).iter().flat_map(move |whole| {
            let targets = targets(self.machine, state, whole.word, trees.after_word());
            targets.map(move |(next, cost)| (whole.word, (next, cost - trees.node(node).charged)))
        })
    }

    fn arcs(&self, node: u32) -> &[Arc] {
        match node.checked_sub(between_words(self.machine.states() as u32, 0)) {
            None => &self.between_words[node],
            Some(within_word) => &self.within_words[within_word],
        }
    }

    fn with_blanks(&self, blank: u32, word_ids: &[u32], limits: &Limits) -> Result<StdFst> {
        let (mut frontier, mut states, mut arc_count) = (Frontier::new(), Vec::new(), 0);
        frontier.number(State::Node(between_words(0, BEFORE_WORD), blank));
        while let Some(state) = frontier.next() {
            let in_graph = |(arc, next): (Arc, State)| {
                let output = if arc.word == EPSILON { 0 } else { word_ids[arc.word as usize] };
                Tr::new(
                    arc.token.map_or(0, |token| token + 1),
                    output,
                    key_cost(arc.cost_key) as f32,
                    frontier.number(next),
                )
            };
            let arcs = Vec::from_iter(self.arcs_of_state(state, blank).into_iter().map(in_graph));
            arc_count += arcs.len();
            Limit::States.check(frontier.len(), limits.max_states)?;
            Limit::Arcs.check(arc_count, limits.max_arcs)?;
            let State::Node(node, _) = state else {
                states.push((arcs, None));
                continue;
            };
            let ending = self.machine.finals.get(node as usize / 2).filter(|cost| cost.is_finite());
            states.push((arcs, ending.map(|&cost| cost as f32)));
        }
        Ok(bridge::build(Some(0), states.into_iter()))
    }

    /// The arcs that leave a state of the graph, each with the one that it leads to. They repeat the last token, take the
    /// blank, or are those of the node that read another token.
    fn arcs_of_state(&self, state: State, blank: u32) -> Vec<(Arc, State)> {
        let (State::Node(node, _) | State::Group(node, _)) = state;
        let own = self.arcs(node);
        let mut groups = own.chunks(own.len().isqrt().max(MOST_COPIED_ARCS));
        let copied = |arc: &Arc, last: u32| {
            (*arc, State::Node(if arc.next == LOOP { node } else { arc.next }, arc.token.unwrap_or(last)))
        };
        let last = match state {
            State::Node(_, last) => last,
            State::Group(_, group) => {
                return groups.nth(group).into_iter().flatten().map(|arc| copied(arc, blank)).collect();
            }
        };
        let silent = |token, next| (Arc { token, word: EPSILON, next: node, cost_key: 0 }, next);
        let ignores_last = |arcs: &[Arc]| arcs.iter().all(|arc| arc.token.is_some_and(|token| token != last));
        let mut arcs = vec![silent(Some(last), state)];
        if last != blank && own.len() > FEW_ARCS && ignores_last(own) {
            arcs.push(silent(None, State::Node(node, blank)));
            return arcs;
        }
        arcs.extend((last != blank).then(|| silent(Some(blank), State::Node(node, blank))));
        for (number, group) in groups.enumerate() {
            match last != blank && own.len() > MOST_COPIED_ARCS && ignores_last(group) {
                true => arcs.push(silent(None, State::Group(node, number))),
                false => arcs.extend(group.iter().filter(|arc| arc.token != Some(last)).map(|arc| copied(arc, last))),
            }
        }
        arcs
    }
}

/// Where the machine's arcs for a word lead, as this node between words, and what they cost.
fn targets(machine: &Acceptor, state: u32, word: u32, node: u32) -> impl Iterator<Item = (u32, f64)> {
    let arcs = &machine.arcs[state];
    let own = arcs[arcs.partition_point(|arc| arc.label < word)..].iter().take_while(move |arc| arc.label == word);
    own.map(move |arc| (between_words(arc.next, node), arc.cost))
}
