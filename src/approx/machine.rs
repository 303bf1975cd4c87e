//! The compiled machine: a network, its bound and its words.
//!
//! A [`Definition`] holds what an `.lcf` file stores. A [`Machine`] adds the tables that are derived from it, some at
//! once and some when an engine first asks for them. A machine does not change while it runs, so threads share it, and
//! each keeps its own cache in a [`Matcher`](super::Matcher).
//!
//! Machines come from [`compile`](super::compile), from an FST, or from a file through [`Machine::checked`]. The
//! engines index their tables without further checks, so whatever comes from outside must pass that.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::lazy::ChartTables;
use super::network::check::require;
use super::network::classes::{Classes, FirstWords};
use super::network::heights::{self, UNBOUNDED};
use super::network::{CompiledBound, Network, RETURN};
use super::stacks::BoundTables;
use super::{Bound, Options, StdFst, Tagger};
use crate::automata::lexicon::Lexicon;
use crate::automata::{Acceptor, NEVER, bridge};
use crate::grammar::Grammar;
use crate::semiring::CostSemiring;
use crate::support::Names;
use crate::transform::Binarization;
use crate::{Error, Limits, Result};

/// The largest table of first words for a machine's own network.
const FIRST_WORD_BITS: usize = 1 << 27;

/// How a machine's language stands to its grammar's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fidelity {
    /// They are equal.
    Exact,
    /// The machine accepts only grammatical sentences, but may lose some.
    Subset,
    /// The machine loses no grammatical sentence, but may accept others.
    Superset,
    /// The machine was made from an FST. It has that FST's language, and knows no grammar.
    Unknown,
    /// The machine may both lose sentences and accept others: it is a subset of a grammar that has
    /// [dropped features](Grammar::dropped_features).
    Neither,
    /// The reader left out a part of the grammar's file, such as a vendor's element, and said so in a warning. The
    /// machine follows the rest, and may differ both ways from what the author meant.
    PartlyRead,
}

impl Fidelity {
    /// A bound on the stack loses sentences, and dropped features let others in.
    pub(crate) fn of(bounds_stack: bool, drops_features: bool) -> Self {
        match (bounds_stack, drops_features) {
            (false, false) => Self::Exact,
            (false, true) => Self::Superset,
            (true, false) => Self::Subset,
            (true, true) => Self::Neither,
        }
    }

    /// No promise holds for a grammar that was read only in part.
    pub(crate) fn unless_partly_read(self, is_partly_read: bool) -> Self {
        if is_partly_read { Self::PartlyRead } else { self }
    }
}

/// A finite-state machine in implicit form. Its size does not depend on how many stacks
/// the bound allows. It can be shared between threads.
#[derive(Debug)]
pub struct Machine {
    pub(crate) definition: Definition,
    pub(crate) lexicon: Lexicon,
    /// The words that differ at most in their costs. The lazy DFA has one transition for each class.
    pub(super) classes: Classes,
    pub(super) bound_tables: BoundTables,
    pub(super) weighted: bool,
    /// Whether the network has kept left recursion. Then only a chart can run it as it is.
    pub(crate) is_left_recursive: bool,
    /// This and the next four are made when an engine first needs them.
    first_words: OnceLock<FirstWords>,
    classes_with_costs: OnceLock<Classes>,
    ranks: OnceLock<Vec<u32>>,
    chart_tables: OnceLock<Option<ChartTables>>,
    without_left_recursion: OnceLock<Box<Machine>>,
}

/// What a machine is made from, with its words. The rest is derived.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub network: Network,
    /// What the engines enforce.
    pub compiled_bound: CompiledBound,
    pub semiring: CostSemiring,
    /// The same bound in the user's terms.
    pub bound: Bound,
    /// Whether it was made from an FST, and so knows no grammar.
    pub of_fst: bool,
    /// The word that stands for any word.
    pub wildcard: Option<u32>,
    pub ignores_case: bool,
    pub tagger: Option<Tagger>,
    /// The rules that it was compiled from, for spans and captures.
    pub rules: Option<Rules>,
    /// The grammar that it carries, for trees and brackets.
    pub grammar: Option<(Grammar, Binarization)>,
    pub dropped_features: Vec<String>,
    pub is_partly_read: bool,
}

/// A grammar with its tags and names.
#[derive(Clone, Debug)]
pub(crate) enum Rules {
    Read(Box<Grammar>),
    /// As a file has them. Few tasks need the rules, so only those pay for reading them.
    Stored {
        bytes: Vec<u8>,
        read: fn(&[u8]) -> Option<Grammar>,
    },
}

impl Definition {
    pub fn new(network: Network, compiled_bound: CompiledBound, semiring: CostSemiring, bound: Bound) -> Self {
        Self {
            network,
            compiled_bound,
            semiring,
            bound,
            of_fst: false,
            wildcard: None,
            ignores_case: false,
            tagger: None,
            rules: None,
            grammar: None,
            dropped_features: Vec::new(),
            is_partly_read: false,
        }
    }
}

/// The size of a machine's implicit form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The words that it knows.
    pub words: usize,
    /// The groups of words that it cannot tell apart but by their costs.
    pub word_classes: usize,
    /// The states of its network of automata.
    pub states: usize,
    /// The arcs of that network.
    pub arcs: usize,
}

impl Machine {
    /// Makes a machine that knows only those of the words that some move reads.
    pub(super) fn with_used_words<'w>(mut definition: Definition, words: impl Iterator<Item = &'w str>) -> Self {
        let words: Vec<&str> = words.collect();
        let mut number = vec![None; words.len()];
        definition.network.words.items().iter().for_each(|step| number[step.symbol as usize] = Some(0));
        let mut used = Names::default();
        for (number, word) in number.iter_mut().zip(words) {
            *number = number.map(|_| used.insert(word).0);
        }
        for step in definition.network.words.items_mut() {
            step.symbol = number[step.symbol as usize].expect("a move reads the word");
        }
        definition.wildcard = definition.wildcard.and_then(|word| number[word as usize]);
        Self::new(definition, used)
    }

    pub(super) fn new(definition: Definition, words: Names) -> Self {
        let classes = Classes::new(&definition.network, words.len(), false);
        Self {
            lexicon: Lexicon::new(words, classes.of.clone(), definition.wildcard, definition.ignores_case),
            classes,
            bound_tables: BoundTables::new(&definition.network, &definition.compiled_bound),
            weighted: definition.network.is_weighted() || definition.semiring == CostSemiring::Log,
            is_left_recursive: definition.network.is_left_recursive(),
            first_words: OnceLock::new(),
            classes_with_costs: OnceLock::new(),
            ranks: OnceLock::new(),
            chart_tables: OnceLock::new(),
            without_left_recursion: OnceLock::new(),
            definition,
        }
    }

    /// Makes a machine of parts that come from a file, or says what is wrong with them.
    pub(crate) fn checked(definition: Definition, words: Names) -> Result<Self, &'static str> {
        let Definition { network, compiled_bound, wildcard, tagger, .. } = &definition;
        let pushes = match compiled_bound {
            CompiledBound::None => 1,
            CompiledBound::Repeats { effects, .. } => effects.len(),
            CompiledBound::Depth { .. } | CompiledBound::Keep { .. } => 1 << 30,
        };
        network.check(words.len(), pushes)?;
        tagger.iter().try_for_each(|tagger| tagger.network.check(words.len() + tagger.tags.len(), 1))?;
        require(wildcard.is_none_or(|word| (word as usize) < words.len()), "its wildcard is a missing word")?;
        if network.is_left_recursive() {
            let forgets = matches!(compiled_bound, CompiledBound::Keep { .. }) && network.highest_push() > 0;
            require(!forgets, "it forgets, and is left-recursive")?;
        } else {
            check_bounded(network, compiled_bound)?;
        }
        let stuck = heights::least(network, |_| 0).iter().any(|completion| completion.height == UNBOUNDED);
        require(!stuck || network.moves(network.start).next().is_none(), "a state leads nowhere")?;
        Ok(Self::new(definition, words))
    }

    /// The machine for the input side of an FST, which must have input symbols. The costs of a
    /// sentence's paths combine in `semiring`; their sum needs an FST with no cycle of ε-arcs.
    /// The output symbols of a transducer are its tags.
    pub fn from_fst(fst: &StdFst, semiring: CostSemiring, limits: &Limits) -> Result<Self> {
        let (acceptor, words) = bridge::from_rustfst(fst)?;
        let mut machine = Self::of_acceptor(acceptor, &words, semiring, limits)?;
        machine.definition.tagger = Tagger::of_fst(&machine, fst, limits)?;
        Ok(machine)
    }

    /// The machine of a trim acceptor whose labels number these words.
    pub(super) fn of_acceptor(
        acceptor: Acceptor,
        words: &Names,
        semiring: CostSemiring,
        limits: &Limits,
    ) -> Result<Self> {
        let definition = Definition::new(
            Network::of_acceptor(acceptor, semiring, limits)?,
            CompiledBound::None,
            semiring,
            Bound::Automatic,
        );
        Ok(Self::with_used_words(Definition { of_fst: true, ..definition }, words.iter()))
    }

    /// Makes the machine carry the grammar that it was compiled from, so that its `.lcf` can give trees
    /// and brackets too.
    #[must_use]
    pub fn with_grammar(mut self, grammar: &Grammar, binarization: Binarization) -> Self {
        self.definition.grammar = Some((grammar.without_tags(), binarization));
        self
    }

    /// The grammar that it carries, and the options under which that has this machine's parses.
    pub fn grammar(&self) -> Option<(&Grammar, Options)> {
        let (grammar, binarization) = self.definition.grammar.as_ref()?;
        Some((grammar, Options::default().bound(self.bound()).binarization(Some(*binarization))))
    }

    /// Makes this word, if the machine has it, stand for any one word. An FST cannot say which does.
    #[must_use]
    pub fn with_wildcard(mut self, word: &str) -> Self {
        if let Some(word) = self.lexicon.words().find(word) {
            (self.definition.wildcard, self.lexicon.wildcard) = (Some(word), Some(word));
            (self.first_words, self.chart_tables, self.without_left_recursion) = Default::default();
            self.definition.tagger.iter_mut().for_each(Tagger::forget_first_words);
        }
        self
    }

    /// Makes it take input in any case, and puts its words in lower case. Fails if two of them differ only in case;
    /// a grammar that [ignores case](Grammar::ignoring_case) can have those.
    pub fn ignoring_case(self) -> Result<Self> {
        let mut words = Names::default();
        for word in self.words() {
            let folded = if Some(word) == self.wildcard() { word.to_owned() } else { word.to_lowercase() };
            if let (first, false) = words.insert(&folded) {
                let first = self.lexicon.words().get(first);
                return Err(Error::Unsupported(format!("it has both {first} and {word}")));
            }
        }
        let mut definition = Definition { ignores_case: true, ..self.definition };
        definition.grammar.iter_mut().for_each(|(grammar, _)| *grammar = grammar.ignoring_case());
        Ok(Self::new(definition, words))
    }

    /// Whether it takes input in any case.
    pub fn ignores_case(&self) -> bool {
        self.definition.ignores_case
    }

    /// The word that stands for any one word.
    pub fn wildcard(&self) -> Option<&str> {
        self.definition.wildcard.map(|word| self.lexicon.words().get(word))
    }

    /// The tags that it can give, or `None` if it was made without any.
    pub fn tags(&self) -> Option<impl ExactSizeIterator<Item = &str>> {
        self.definition.tagger.as_ref().map(|tagger| tagger.tags.iter().map(String::as_str))
    }

    /// How the language stands to the grammar's.
    pub fn fidelity(&self) -> Fidelity {
        let drops_features = !self.dropped_features().is_empty();
        let fidelity = match self.definition.compiled_bound {
            CompiledBound::None if self.definition.of_fst => Fidelity::Unknown,
            CompiledBound::None => Fidelity::of(false, drops_features),
            CompiledBound::Keep { .. } => Fidelity::Superset,
            CompiledBound::Depth { .. } | CompiledBound::Repeats { .. } => Fidelity::of(true, drops_features),
        };
        fidelity.unless_partly_read(self.definition.is_partly_read)
    }

    /// Its grammar's [`dropped_features`](Grammar::dropped_features).
    pub fn dropped_features(&self) -> &[String] {
        &self.definition.dropped_features
    }

    /// The bound in force. It is [`Bound::Automatic`] for a machine that needs none.
    pub fn bound(&self) -> Bound {
        self.definition.bound
    }

    /// How the costs of a sentence's derivations combine.
    pub fn semiring(&self) -> CostSemiring {
        self.definition.semiring
    }

    /// Whether a sentence can have a cost other than zero.
    pub fn is_weighted(&self) -> bool {
        self.weighted
    }

    /// The words that it knows.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.lexicon.words().iter()
    }

    /// Whether it accepts nothing at all: every sentence needs more than the depth allows.
    pub fn is_empty(&self) -> bool {
        let network = self.network();
        let stuck = network.moves(network.start).next().is_none() || !self.bound_tables.can_start(network.start);
        network.empty_cost == NEVER && stuck
    }

    /// The size of the implicit form.
    pub fn statistics(&self) -> Statistics {
        let network = self.network();
        Statistics {
            words: self.words().len(),
            word_classes: self.classes.len(),
            states: network.states(),
            arcs: network.words.items().len() + network.calls.items().len(),
        }
    }

    pub(super) fn network(&self) -> &Network {
        &self.definition.network
    }

    pub(super) fn first_words(&self) -> &FirstWords {
        self.first_words
            .get_or_init(|| FirstWords::new(self.network(), &self.classes, self.definition.wildcard, FIRST_WORD_BITS))
    }

    /// The words that have the same moves at the same costs.
    pub(super) fn classes_with_costs(&self) -> &Classes {
        self.classes_with_costs.get_or_init(|| Classes::new(self.network(), self.words().len(), true))
    }

    /// For each word, its place among them all when they are sorted by their text.
    pub(super) fn ranks(&self) -> &[u32] {
        self.ranks.get_or_init(|| {
            let mut sorted = Vec::from_iter(self.words().zip(0..));
            sorted.sort_unstable();
            let mut ranks = vec![0; sorted.len()];
            (0..).zip(sorted).for_each(|(rank, (_, word)): (u32, (_, usize))| ranks[word] = rank);
            ranks
        })
    }

    /// Whether it is a superset that can forget a caller, and so accept what its network does not have.
    pub(crate) fn forgets(&self) -> bool {
        self.bound_tables.exits().is_some_and(|exits| !exits.never_pushes(self.network().start))
    }

    /// Whether it has just the sentences and costs of a tagger, which has no bound and keeps only the best derivation.
    pub(super) fn agrees_with_taggers(&self) -> bool {
        matches!(self.bound_tables, BoundTables::None) && self.semiring() == CostSemiring::Tropical
    }

    pub(crate) fn tagger(&self) -> Option<&Tagger> {
        self.definition.tagger.as_ref()
    }

    /// The rules that it was compiled from, if it has kept them.
    pub(crate) fn rules(&self) -> Result<Option<Cow<'_, Grammar>>> {
        let damaged = || Error::BadFile("the machine is damaged: its rules are malformed".into());
        Ok(match &self.definition.rules {
            None => None,
            Some(Rules::Read(grammar)) => Some(Cow::Borrowed(grammar)),
            Some(Rules::Stored { bytes, read }) => Some(Cow::Owned(read(bytes).ok_or_else(damaged)?)),
        })
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.definition.rules.is_some()
    }

    /// The network as the dense chart takes it, or `None` if only the DFA can run this machine.
    pub(super) fn chart_tables(&self) -> Option<&ChartTables> {
        self.chart_tables.get_or_init(|| ChartTables::new(self)).as_ref()
    }

    /// A machine whose stacks can be followed: this one, or else one with the same words, classes and answers.
    pub(super) fn without_left_recursion(&self, limits: &Limits) -> Result<&Self> {
        if !self.is_left_recursive {
            return Ok(self);
        }
        if let Some(machine) = self.without_left_recursion.get() {
            return Ok(machine);
        }
        let Definition { network, compiled_bound, semiring, bound, wildcard, ignores_case, dropped_features, .. } =
            &self.definition;
        let network = network.left_recursion().removed(*semiring, limits)?;
        check_bounded(&network, compiled_bound)
            .map_err(|fault| Error::BadFile(format!("the machine is damaged: {fault}")))?;
        let definition = Definition {
            wildcard: *wildcard,
            ignores_case: *ignores_case,
            dropped_features: dropped_features.clone(),
            is_partly_read: self.definition.is_partly_read,
            ..Definition::new(network, compiled_bound.clone(), *semiring, *bound)
        };
        Ok(self.without_left_recursion.get_or_init(|| Box::new(Self::new(definition, self.lexicon.words().clone()))))
    }
}

/// Fails if a machine that claims to need no bound can nest without end. The network must have no left recursion, which
/// would look like such nesting.
fn check_bounded(network: &Network, compiled_bound: &CompiledBound) -> Result<(), &'static str> {
    let is_endless = || heights::nests_without_end(network, |call| call.next != RETURN && call.push == 0);
    require(*compiled_bound != CompiledBound::None || !is_endless(), "its stack has no bound")
}
