//! A machine, as format versions 1 to 5 have it. The order of fields and variants is the format: never change it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::v1_grammar::StoredGrammar;
use super::v4_rules;
use crate::approx::network::{CompiledBound, Move, Network, StackEffect};
use crate::approx::{Bound, Definition, Machine, Rules, Tagger};
use crate::semiring::CostSemiring;
use crate::support::{Names, Rows};

#[derive(Serialize, Deserialize)]
pub(super) struct Body<'a> {
    #[serde(borrow)]
    words: Vec<&'a str>,
    sums_derivations: bool,
    bound: StoredBound,
    network: StoredNetwork,
    wildcard: Option<u32>,
    /// The tags, and a network that reads tag `n` as the `n`th symbol after the words.
    tagger: Option<(Vec<String>, StoredNetwork)>,
    grammar: Option<StoredGrammar>,
    /// These four follow the rest, up to the last that is not empty or false.
    #[serde(skip)]
    dropped_features: Vec<String>,
    #[serde(skip)]
    ignores_case: bool,
    #[serde(skip)]
    is_partly_read: bool,
    /// As `v4_rules` encodes them.
    #[serde(skip)]
    rules: Cow<'a, [u8]>,
}

#[derive(Serialize, Deserialize)]
struct StoredNetwork {
    start: u32,
    empty_cost: f64,
    reads: StoredMoves,
    calls: StoredMoves,
}

#[derive(Serialize, Deserialize)]
enum StoredBound {
    Exact,
    Depth { spare: u32 },
    Repeats { most: u32, root: u32, marks: Vec<StoredMark> },
    Keep { frames: u32 },
    Superset { frames: u32 },
    OfFst,
}

#[derive(Serialize, Deserialize)]
struct StoredMark {
    corner: Option<u32>,
    waiting: Option<u32>,
    predicted: Vec<u32>,
    goal: Option<u32>,
}

#[derive(Serialize, Deserialize)]
struct StoredMoves {
    /// For each state, how many of the moves are its own.
    counts: Vec<u32>,
    /// The symbol, the next state plus one (zero for a return), the push and any cost.
    moves: Vec<(u32, u32, u32, Option<f64>)>,
}

impl<'a> Body<'a> {
    /// Appends it to `start`.
    pub fn to_bytes(&self, start: Vec<u8>) -> Vec<u8> {
        let more = |bytes| match (self.ignores_case, self.dropped_features.is_empty()) {
            _ if self.is_partly_read || !self.rules.is_empty() => {
                postcard::to_extend(&(&self.dropped_features, self.ignores_case, self.is_partly_read), bytes)
            }
            (true, _) => postcard::to_extend(&(&self.dropped_features, true), bytes),
            (false, false) => postcard::to_extend(&self.dropped_features, bytes),
            (false, true) => Ok(bytes),
        };
        let mut bytes = postcard::to_extend(self, start).and_then(more).expect("every list knows its length");
        bytes.extend_from_slice(&self.rules);
        bytes
    }

    pub fn from_bytes(bytes: &'a [u8], version: u64) -> Option<Self> {
        let (mut body, mut rest): (Self, _) = postcard::take_from_bytes(bytes).ok()?;
        if !rest.is_empty() {
            (body.dropped_features, rest) = postcard::take_from_bytes(rest).ok()?;
        }
        if !rest.is_empty() {
            (body.ignores_case, rest) = postcard::take_from_bytes(rest).ok()?;
        }
        if !rest.is_empty() && version > 2 {
            (body.is_partly_read, rest) = postcard::take_from_bytes(rest).ok()?;
        }
        (rest.is_empty() || version > 3).then_some(Self { rules: rest.into(), ..body })
    }

    pub fn of(machine: &'a Machine) -> Self {
        let Definition {
            network,
            compiled_bound,
            semiring,
            bound,
            of_fst,
            wildcard,
            ignores_case,
            tagger,
            rules,
            grammar,
            dropped_features,
            is_partly_read,
        } = &machine.definition;
        let store = |effect: &StackEffect| {
            let StackEffect { corner, waiting, predicted, goal } = effect.clone();
            StoredMark { corner, waiting, predicted, goal }
        };
        Self {
            words: machine.words().collect(),
            sums_derivations: *semiring == CostSemiring::Log,
            bound: match *compiled_bound {
                CompiledBound::None if *of_fst => StoredBound::OfFst,
                CompiledBound::None => StoredBound::Exact,
                CompiledBound::Depth { spare } => StoredBound::Depth { spare },
                CompiledBound::Repeats { most, root, ref effects } => {
                    StoredBound::Repeats { most, root, marks: effects.iter().map(store).collect() }
                }
                CompiledBound::Keep { frames } if *bound == Bound::Superset => StoredBound::Superset { frames },
                CompiledBound::Keep { frames } => StoredBound::Keep { frames },
            },
            network: StoredNetwork::of(network),
            wildcard: *wildcard,
            ignores_case: *ignores_case,
            dropped_features: dropped_features.clone(),
            is_partly_read: *is_partly_read,
            rules: match rules {
                None => Cow::default(),
                Some(Rules::Read(grammar)) => v4_rules::to_bytes(grammar).into(),
                Some(Rules::Stored { bytes, .. }) => bytes.into(),
            },
            grammar: grammar.as_ref().map(StoredGrammar::of),
            tagger: tagger.as_ref().map(|tagger| (tagger.tags.clone(), StoredNetwork::of(&tagger.network))),
        }
    }

    pub fn into_machine(self, allows_left_recursion: bool) -> Result<Machine, &'static str> {
        let mut words = Names::default();
        if !self.words.iter().all(|word| words.insert(word).1) {
            return Err("a word is listed twice");
        }
        let restore =
            |StoredMark { corner, waiting, predicted, goal }| StackEffect { corner, waiting, predicted, goal };
        let of_fst = matches!(self.bound, StoredBound::OfFst);
        let (compiled_bound, bound) = match self.bound {
            StoredBound::Exact | StoredBound::OfFst => (CompiledBound::None, Bound::Automatic),
            StoredBound::Depth { spare } => (CompiledBound::Depth { spare }, Bound::Depth(spare.saturating_add(1))),
            StoredBound::Repeats { most, root, marks } => (
                CompiledBound::Repeats { most, root, effects: marks.into_iter().map(restore).collect() },
                Bound::Repeats(most),
            ),
            StoredBound::Keep { frames } => (CompiledBound::Keep { frames }, Bound::Keep(frames.saturating_add(1))),
            StoredBound::Superset { frames } => (CompiledBound::Keep { frames }, Bound::Superset),
        };
        let (network, wildcard) = (self.network.into_network()?, self.wildcard);
        let tagger = self
            .tagger
            .map(|(tags, stored)| stored.into_network().map(|network| Tagger::new(network, tags)))
            .transpose()?;
        let is_left_recursive =
            || network.is_left_recursive() || tagger.iter().any(|it| it.network.is_left_recursive());
        if !allows_left_recursion && is_left_recursive() {
            return Err("its calls are out of order");
        }
        let semiring = if self.sums_derivations { CostSemiring::Log } else { CostSemiring::Tropical };
        let mut grammar =
            self.grammar.map(|stored| stored.into_grammar().ok_or("its grammar is malformed")).transpose()?;
        let Self { dropped_features, ignores_case, is_partly_read, rules, .. } = self;
        let rules = (!rules.is_empty()).then(|| Rules::Stored { bytes: rules.into(), read: v4_rules::from_bytes });
        if let Some((grammar, _)) = &mut grammar {
            grammar.add_dropped_features(dropped_features.iter().map(String::as_str));
            (grammar.ignores_case, grammar.is_partly_read) = (ignores_case, is_partly_read);
        }
        Machine::checked(
            Definition {
                network,
                compiled_bound,
                semiring,
                bound,
                of_fst,
                wildcard,
                ignores_case,
                tagger,
                rules,
                grammar,
                dropped_features,
                is_partly_read,
            },
            words,
        )
    }
}

impl StoredNetwork {
    fn of(network: &Network) -> Self {
        let Network { words, calls, start, empty_cost } = network;
        Self { start: *start, empty_cost: *empty_cost, reads: StoredMoves::of(words), calls: StoredMoves::of(calls) }
    }

    fn into_network(self) -> Result<Network, &'static str> {
        let Self { start, empty_cost, reads, calls } = self;
        Ok(Network { words: reads.into_rows()?, calls: calls.into_rows()?, start, empty_cost })
    }
}

impl StoredMoves {
    fn of(rows: &Rows<Move>) -> Self {
        let store =
            |step: &Move| (step.symbol, step.next.wrapping_add(1), step.push, Some(step.cost).filter(|&it| it != 0.0));
        Self {
            counts: rows.iter().map(|row| row.len() as u32).collect(),
            moves: rows.items().iter().map(store).collect(),
        }
    }

    fn into_rows(self) -> Result<Rows<Move>, &'static str> {
        if self.counts.iter().map(|&count| u64::from(count)).sum::<u64>() != self.moves.len() as u64 {
            return Err("its arcs do not add up");
        }
        let mut moves = self.moves.into_iter().map(|(symbol, next, push, cost)| Move {
            symbol,
            next: next.wrapping_sub(1),
            push,
            cost: cost.unwrap_or(0.0),
        });
        let mut rows = Rows::default();
        for count in self.counts {
            rows.push(moves.by_ref().take(count as usize));
        }
        Ok(rows)
    }
}
