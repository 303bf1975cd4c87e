//! The part of a machine that knows the tags.
//!
//! It is a network of its own, so that tags change neither the machine's language nor its speed. It has no bound, since
//! only a chart runs it. Its words have the machine's numbers, so one lexicon serves both.

use crate::approx::network::Network;
use crate::approx::{Machine, Options, StdFst, compile};
use crate::automata::bridge;
use crate::grammar::{Grammar, Word};
use crate::semiring::CostSemiring;
use crate::{Limits, Result};

/// A network with no bound and tropical costs, in which tags are read like words. Tag `n` is the
/// `n`th symbol after the machine's words.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tagger {
    pub network: Network,
    pub tags: Vec<String>,
}

impl Tagger {
    /// The tagger for a machine that was compiled from this grammar.
    pub fn of_grammar(machine: &Machine, grammar: &Grammar, options: &Options) -> Result<Self> {
        let mut network = compile::unbounded_network(&grammar.with_tags_as_words(), options)?;
        // Both keep the grammar's order of words, so the moves stay sorted.
        for step in network.words.items_mut() {
            step.symbol = match step.symbol.checked_sub(grammar.words().len() as u32) {
                Some(tag) => machine.words().len() as u32 + tag,
                None => word_of(machine, grammar.name(Word(step.symbol))),
            };
        }
        Ok(Self { network, tags: grammar.tags.texts.iter().map(str::to_owned).collect() })
    }

    /// The tagger for a machine that was made from this FST, if that is a transducer with output symbols.
    pub fn of_fst(machine: &Machine, fst: &StdFst, limits: &Limits) -> Result<Option<Self>> {
        let words = machine.lexicon.words();
        let Some((acceptor, tags)) = bridge::both_sides(fst, words)? else { return Ok(None) };
        let network = Network::of_acceptor(acceptor, CostSemiring::Tropical, limits)?;
        Ok(Some(Self { network, tags: tags.iter().map(str::to_owned).collect() }))
    }
}

fn word_of(machine: &Machine, word: &str) -> u32 {
    machine.lexicon.words().find(word).expect("a machine has the words of all useful rules")
}
