//! A bounded machine as small FSTs that call one another.
//!
//! This is the network, [unfolded](super::unfold()) if it has a bound, in the form that OpenFst's `Replace` takes.
//! `Replace` cannot expand recursion. The only recursion left in such a network is by tail calls, and those become
//! ε-arcs within one part.

use rustfst::{Label, SymbolTable, Tr};

use super::frontier::Frontier;
use super::{StdFst, too_many_states, working_budget};
use crate::approx::Machine;
use crate::approx::network::{CompiledBound, Network, RETURN};
use crate::automata::{Acceptor, Arc, Budget, EPSILON, NEVER, bridge, determinize, minimize};
use crate::semiring::CostSemiring;
use crate::support::{Names, graph};
use crate::{Error, Limit, Limits, Result, Size};

/// FSTs that OpenFst's `Replace` expands to a machine. None calls itself, even through others.
///
/// An arc that calls a part reads ε and writes that part's label. Any other arc writes what it reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Components {
    /// The root comes first.
    pub parts: Vec<Component>,
    /// The words, and then a name for each part's label. The FSTs themselves have no symbols.
    pub symbols: SymbolTable,
    /// The size of all parts together.
    pub size: Size,
}

/// One of the [`Components`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// What its callers write.
    pub label: Label,
    /// It is sorted on input.
    pub fst: StdFst,
}

impl Machine {
    /// Writes out a machine that is no superset, with the same language and costs. Subgrammars are
    /// not copied, so the result is small where [`to_fst`](Self::to_fst) is out of reach.
    ///
    /// ```
    /// use lcfst::approx::{Machine, Options};
    ///
    /// let grammar = lcfst::formats::nltk::parse("S -> 'from' City 'to' City\nCity -> 'Oslo' | 'New' 'York'")?;
    /// let components = Machine::compile(&grammar, &Options::default())?.components(&lcfst::Limits::default())?;
    /// assert_eq!(components.parts.len(), 2);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn components(&self, limits: &Limits) -> Result<Components> {
        if let CompiledBound::Keep { .. } = self.definition.compiled_bound {
            return Err(Error::Unsupported(
                "a superset returns to callers that did not call, so it has no components".into(),
            ));
        }
        if self.is_left_recursive {
            return self.without_left_recursion(limits)?.components(limits);
        }
        let words = self.lexicon.words();
        bridge::check_words(words)?;
        let network = self.unbounded_network(working_budget(limits)).ok_or_else(|| too_many_states(limits))?;
        let recursions = graph::Components::new(&network.graph());
        let first_part = words.len() as u32;
        // Only the root has the empty sentence, so it is no callee's part.
        let mut entries = Frontier::new();
        entries.number(None);
        let (mut parts, mut size) = (Vec::new(), Size::default());
        while let Some(entry) = entries.next() {
            let mut acceptor = automaton(&network, &recursions, entry.unwrap_or(network.start), |callee| {
                first_part + entries.number(Some(callee))
            });
            acceptor.finals[0] = entry.map_or(network.empty_cost, |_| NEVER);
            let fst = with_calls(&smallest(acceptor.trim(), self.semiring()), first_part);
            size.add(1.0, Size::of(&fst));
            Limit::States.check(size.states as usize, limits.max_states)?;
            Limit::Arcs.check(size.arcs as usize, limits.max_arcs)?;
            parts.push(Component { label: first_part + 1 + parts.len() as Label, fst });
        }
        Ok(Components { symbols: symbols(words, parts.len()), parts, size })
    }
}

/// What `entry` does before it returns. A tail call that may come back to its caller is an ε-arc,
/// and `label` gives the label for any other callee. Nothing leads to state 0.
fn automaton(
    network: &Network,
    recursions: &graph::Components,
    entry: u32,
    mut label: impl FnMut(u32) -> u32,
) -> Acceptor {
    let (mut states, mut result) = (Frontier::new(), Acceptor::default());
    states.number(None);
    while let Some(state) = states.next() {
        let state = state.unwrap_or(entry);
        result.finals.push(if state == RETURN { 0.0 } else { NEVER });
        let moves = Some(state).filter(|&state| state != RETURN).into_iter().flat_map(|state| network.moves(state));
        result.arcs.push(moves.map(|(step, callee)| {
            let (label, next) = match callee {
                Some(callee) if recursions.together(state, callee) => (EPSILON, callee),
                Some(callee) => (label(callee), step.next),
                None => (step.symbol, step.next),
            };
            Arc { label, next: states.number(Some(next)), cost: step.cost }
        }));
    }
    result
}

/// The minimal acceptor. It is deterministic in words and calls, unless that would be larger.
fn smallest(acceptor: Acceptor, semiring: CostSemiring) -> Acceptor {
    let size = acceptor.states() + acceptor.arc_count();
    let mut budget = Budget { states: size, arcs: size, work: 32 * size };
    minimize(determinize(&acceptor, semiring, &mut budget).unwrap_or(acceptor))
}

/// The FST of a part, in which labels from `first_part` on are calls.
fn with_calls(acceptor: &Acceptor, first_part: u32) -> StdFst {
    let states = acceptor.arcs.ids().map(|state| {
        let arcs = acceptor.arcs[state].iter().map(|arc| {
            let output = if arc.label == EPSILON { 0 } else { arc.label + 1 };
            Tr::new(if output > first_part { 0 } else { output }, output, arc.cost as f32, arc.next)
        });
        (arcs.collect(), acceptor.is_final(state).then(|| acceptor.finals[state as usize] as f32))
    });
    // Replace needs a start, even in a root that accepts nothing.
    bridge::build(Some(0), states.chain((acceptor.states() == 0).then(Default::default)))
}

/// Parts are named `$0`, `$1` and so on, with more signs if a word begins so.
fn symbols(words: &Names, parts: usize) -> SymbolTable {
    let signs = words.iter().map(|word| word.len() - word.trim_start_matches('$').len()).max().unwrap_or(0);
    let mut symbols = SymbolTable::new();
    symbols.add_symbols(words.iter());
    symbols.add_symbols((0..parts).map(|part| format!("{}{part}", "$".repeat(signs + 1))));
    symbols
}
