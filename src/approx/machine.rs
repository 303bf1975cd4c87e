//! The compiled machine.

use std::sync::OnceLock;

use super::network::classes::{Classes, FirstWords};
use super::network::needs::{self, UNBOUNDED};
use super::network::{Builder, Label, Network, Policy, RETURN, Target};
use super::stacks::Bounds;
use super::{Bound, StdFst};
use crate::automata::lexicon::Lexicon;
use crate::automata::{Budget, NEVER, bridge, epsilon_graph, remove_epsilons};
use crate::semiring::CostSemiring;
use crate::support::Names;
use crate::support::graph::Components;
use crate::{Error, Limits, Result};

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
}

/// A finite-state machine in implicit form. Its size does not depend on how many stacks
/// the bound allows. It can be shared between threads.
#[derive(Debug)]
pub struct Machine {
    pub(crate) definition: Definition,
    pub(super) lexicon: Lexicon,
    pub(super) classes: Classes,
    pub(super) bounds: Bounds,
    pub(super) weighted: bool,
    /// Only the lazy back end needs it.
    first_words: OnceLock<FirstWords>,
}

/// What a machine is made from, with its words. The rest is derived.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Definition {
    pub network: Network,
    pub policy: Policy,
    pub semiring: CostSemiring,
    pub bound: Bound,
    pub of_fst: bool,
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
    /// Drops the words that no move reads.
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
        Self::new(definition, used)
    }

    pub(super) fn new(definition: Definition, words: Names) -> Self {
        let classes = Classes::new(&definition.network, words.len(), false);
        Self {
            lexicon: Lexicon::new(words, classes.of.clone()),
            classes,
            bounds: Bounds::new(&definition.network, &definition.policy),
            weighted: definition.network.is_weighted() || definition.semiring == CostSemiring::Log,
            first_words: OnceLock::new(),
            definition,
        }
    }

    /// Makes a machine of parts that nobody has checked, or says what is wrong with them.
    pub(crate) fn checked(definition: Definition, words: Names) -> Result<Self, &'static str> {
        let Definition { network, policy, .. } = &definition;
        let states = network.states();
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        require(network.calls.len() == states && (network.start as usize) < states, "its start state is missing")?;
        require(network.empty_cost > f64::NEG_INFINITY, "a cost is no number")?;
        let pushes = match policy {
            Policy::Free => 1,
            Policy::Repeats { marks, .. } => marks.len(),
            Policy::Depth { .. } | Policy::Keep { .. } => 1 << 30,
        };
        for state in network.words.ids() {
            require(network.words[state].is_sorted_by_key(|step| step.symbol), "its arcs are out of order")?;
            for (step, callee) in network.moves(state) {
                require(step.next == RETURN || (step.next as usize) < states, "an arc leads to a missing state")?;
                require(step.cost.is_finite(), "a cost is no number")?;
                require((step.push as usize) < pushes, "an arc does not fit the bound")?;
                match callee {
                    Some(callee) => require(callee < state, "its calls are out of order")?,
                    None => require((step.symbol as usize) < words.len(), "an arc reads a missing word")?,
                }
            }
        }
        let endless = needs::nests_without_end(network, |call| call.next != RETURN && call.push == 0);
        require(*policy != Policy::Free || !endless, "its stack has no bound")?;
        let stuck = needs::least(network, |_| 0).iter().any(|way| way.need == UNBOUNDED);
        require(!stuck || network.moves(network.start).next().is_none(), "a state leads nowhere")?;
        Ok(Self::new(definition, words))
    }

    /// The machine for the input side of an FST, which must have input symbols. The costs of a
    /// sentence's paths combine in `semiring`; their sum needs an FST with no cycle of ε-arcs.
    pub fn from_fst(fst: &StdFst, semiring: CostSemiring, limits: &Limits) -> Result<Self> {
        let (mut acceptor, words) = bridge::from_rustfst(fst)?;
        let epsilons = epsilon_graph(&acceptor);
        if !Components::new(&epsilons).is_acyclic(&epsilons) {
            if semiring != CostSemiring::Tropical {
                return Err(Error::Unsupported("the FST has a cycle of ε-arcs, so its paths cannot be summed".into()));
            }
            let mut budget =
                Budget { states: usize::MAX, arcs: limits.max_arcs, work: limits.max_arcs.saturating_mul(10) };
            acceptor = remove_epsilons(&acceptor, semiring, &mut budget).ok_or_else(|| match budget.work {
                0 => Error::Limit { limit: crate::Limit::Arcs, allowed: limits.max_arcs },
                _ => Error::Diverges("the FST has a cycle of ε-arcs with a negative cost".into()),
            })?;
        }
        let mut builder = Builder::default();
        let (start, empty_cost) =
            builder.add_acceptor(&acceptor, semiring, |word| Label { target: Target::Word(word), push: 0 });
        let network = builder.finish(start, empty_cost, |goal| goal);
        let definition = Definition { network, policy: Policy::Free, semiring, bound: Bound::Automatic, of_fst: true };
        Ok(Self::with_used_words(definition, words.iter()))
    }

    /// How the language stands to the grammar's.
    pub fn fidelity(&self) -> Fidelity {
        match self.definition.policy {
            Policy::Free if self.definition.of_fst => Fidelity::Unknown,
            Policy::Free => Fidelity::Exact,
            Policy::Depth { .. } | Policy::Repeats { .. } => Fidelity::Subset,
            Policy::Keep { .. } => Fidelity::Superset,
        }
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
        let stuck = network.moves(network.start).next().is_none() || !self.bounds.can_start(network.start);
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
        self.first_words.get_or_init(|| FirstWords::new(self.network(), &self.classes))
    }
}
