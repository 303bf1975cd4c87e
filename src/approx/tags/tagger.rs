//! The part of a machine that knows the tags.
//!
//! It is a network of its own, so that tags change neither the machine's language nor its speed. It has no bound, since
//! only sentences that the machine has accepted come to it. Its words have the machine's numbers, so one lexicon serves
//! both. A machine stores the tagger for its tags alone. One for spans or captures is made when they are asked for.

use std::sync::OnceLock;

use crate::approx::network::Network;
use crate::approx::network::classes::{Classes, FirstWords};
use crate::approx::{Machine, Options, StdFst, compile};
use crate::automata::bridge;
use crate::grammar::{Grammar, Nonterminal, Word};
use crate::semiring::CostSemiring;
use crate::transform::tags::{Marks, with_marks};
use crate::{Error, Limits, Result};

/// Its table of first words is smaller than a machine's, so that the first sentence hardly waits for it.
const FIRST_WORD_BITS: usize = 1 << 22;

/// A network with no bound and tropical costs, in which marks are read like words. Mark `n` is the `n`th symbol after
/// the machine's words.
#[derive(Clone, Debug)]
pub(crate) struct Tagger {
    pub network: Network,
    pub tags: Vec<String>,
    pub marks: Marks,
    /// These two are made when an engine first needs them.
    first_words: OnceLock<FirstWords>,
    classes: OnceLock<Classes>,
}

impl Tagger {
    /// A tagger whose only marks are its tags.
    pub fn new(network: Network, tags: Vec<String>) -> Self {
        let marks = Marks { tags: tags.len() as u32, has_spans: false, captures: 0, is_cyclic: false };
        Self { network, tags, marks, first_words: OnceLock::new(), classes: OnceLock::new() }
    }

    /// The tagger for a machine that was compiled from this grammar. It marks the spans of the tags if they are wanted,
    /// and the phrases of the nonterminals that stand for each captured rule.
    pub fn of_grammar(
        machine: &Machine,
        grammar: &Grammar,
        has_spans: bool,
        captured: &[Vec<Nonterminal>],
        options: &Options,
    ) -> Result<Self> {
        let (marked, marks) = with_marks(grammar, has_spans, captured);
        let mut network = compile::unbounded_network(&marked, options)?;
        let mut numbers = vec![None; grammar.words().len()];
        for step in network.words.items_mut() {
            step.symbol = match numbers.get_mut(step.symbol as usize) {
                None => step.symbol - grammar.words().len() as u32 + machine.words().len() as u32,
                Some(number) => number
                    .get_or_insert_with(|| machine.lexicon.find(grammar.name(Word(step.symbol))))
                    .ok_or_else(|| Error::BadFile("the machine is damaged: it lacks a word of its rules".into()))?,
            };
        }
        network.words.ids().for_each(|state| network.words.row_mut(state).sort_by_key(|step| step.symbol));
        Ok(Self { marks, ..Self::new(network, grammar.tags.texts.iter().map(str::to_owned).collect()) })
    }

    /// The tagger for a machine that was made from this FST, if that is a transducer with output symbols.
    pub fn of_fst(machine: &Machine, fst: &StdFst, limits: &Limits) -> Result<Option<Self>> {
        let words = machine.lexicon.words();
        let Some((acceptor, tags)) = bridge::both_sides(fst, words)? else { return Ok(None) };
        let network = Network::of_acceptor(acceptor, CostSemiring::Tropical, limits)?;
        Ok(Some(Self::new(network, tags.iter().map(str::to_owned).collect())))
    }

    /// The first words of its network, by the machine's classes.
    pub(in crate::approx) fn first_words(&self, machine: &Machine) -> &FirstWords {
        let wildcard = machine.definition.wildcard;
        self.first_words.get_or_init(|| FirstWords::new(&self.network, &machine.classes, wildcard, FIRST_WORD_BITS))
    }

    /// The words that have the same moves in its network, at the same costs.
    pub(in crate::approx) fn classes(&self, machine: &Machine) -> &Classes {
        self.classes.get_or_init(|| Classes::new(&self.network, machine.words().len() + self.marks.count(), true))
    }

    /// Drops what depends on the machine's wildcard.
    pub(in crate::approx) fn forget_first_words(&mut self) {
        self.first_words.take();
    }
}
