//! The stacks that an automaton can reach, which are a regular language (§1.5.6).

use std::collections::BTreeMap;

use super::computations::{Computations, Triple};
use super::determinism::PopTrie;
use super::{Pda, StackSymbol};
use crate::automata::bridge::{StdFst, to_rustfst};
use crate::automata::{Acceptor, Arc, NEVER};
use crate::semiring::Semiring;
use crate::support::{Rows, graph};
use crate::{Limit, Limits, Result};

/// How far from one a sum of probabilities may be.
const TOLERANCE: f64 = 1e-6;

/// A finite automaton that reads stacks from the bottom up. Its start reaches every arc.
struct Stacks {
    nodes: usize,
    start: u32,
    arcs: Vec<Triple>,
    /// For each state of the pushdown automaton, the nodes where its stacks end.
    tops: Rows<u32>,
}

impl Stacks {
    /// A stack of the bottom-up form is a sequence of push computations.
    fn new<W: Semiring>(pda: &Pda<W>, limits: &Limits) -> Result<Self> {
        let (mirror, lid) = pda.reversed().top_down_with_lid();
        let form = mirror.reversed();
        let (nodes, start) = (form.states.len(), form.initial.state.0);
        let (lids, mut arcs): (Vec<_>, Vec<_>) =
            Computations::new(&form, limits)?.triples.into_iter().partition(|it| Some(it.symbol) == lid);
        arcs.retain(|it| it.symbol.index() < pda.symbols.len());
        let is_reached = graph::reachable(&Rows::group(nodes, arcs.iter().map(|it| (it.from.0, it.to.0))), [start]);
        arcs.retain(|it| is_reached[it.from.index()]);
        let mut tops = Vec::from_iter(lids.iter().map(|it| (it.to.0, it.from.0)));
        tops.extend(pda.states().filter(|_| lid.is_none()).map(|it| (it.0, it.0)));
        tops.retain(|&(state, node)| (state as usize) < pda.states.len() && is_reached[node as usize]);
        Ok(Self { nodes, start, arcs, tops: Rows::group(pda.states.len(), tops.into_iter()) })
    }
}

impl<W: Semiring> Pda<W> {
    /// An acceptor of the stacks that some transitions lead to from the initial configuration, whether or not
    /// they go on to a whole run. It reads the symbols' names from the bottom up.
    pub fn stack_language(&self, limits: &Limits) -> Result<StdFst> {
        let stacks = Stacks::new(self, limits)?;
        // An acceptor starts in its state 0.
        let number = |node: u32| {
            if node == stacks.start {
                0
            } else if node == 0 {
                stacks.start
            } else {
                node
            }
        };
        let arc = |it: &Triple| (number(it.from.0), Arc { label: it.symbol.0, next: number(it.to.0), cost: 0.0 });
        let mut finals = vec![NEVER; stacks.nodes];
        stacks.tops.items().iter().for_each(|&node| finals[number(node) as usize] = 0.0);
        let acceptor = Acceptor::from_arcs(finals, &Vec::from_iter(stacks.arcs.iter().map(arc))).trim();
        to_rustfst(&acceptor, &self.symbols().map(|it| [it.0]).collect(), &self.symbols)
    }
}

impl Pda {
    /// Whether the transitions that can be taken weigh one together, to six digits, in each configuration that
    /// can be reached. The final configuration must have none, so the [allsum](Self::allsum) is at most one.
    pub fn is_probabilistic(&self, limits: &Limits) -> Result<bool> {
        let (stacks, mut trie) = (Stacks::new(self, limits)?, PopTrie::new(self.states.len()));
        let ends = Vec::from_iter(self.live().map(|it| (trie.insert(it.from, it.pop), it.weight.0)));
        let last = trie.insert(self.last.state, &self.last.stack);
        let mut weights = vec![0.0; trie.parents.len()];
        ends.into_iter().for_each(|(node, weight)| weights[node] += weight);
        let entering = Rows::group(stacks.nodes, stacks.arcs.iter().map(|it| (it.to.0, (it.symbol, it.from.0))));

        // The top of a stack, the nodes where the part below it can end, and what a shorter top allows.
        let mut todo = Vec::from_iter(self.states().map(|it| (it.index(), stacks.tops[it.0].to_vec(), 0.0)));
        let mut work = 0;
        while let Some((top, nodes, shorter)) = todo.pop() {
            let sum: f64 = shorter + weights[top];
            let is_one = (sum - 1.0).abs() <= TOLERANCE;
            if nodes.contains(&stacks.start) && !(if top == last { sum == 0.0 } else { is_one }) {
                return Ok(false);
            }
            let mut below = BTreeMap::<StackSymbol, Vec<u32>>::new();
            for &(symbol, from) in nodes.iter().flat_map(|&node| &entering[node]) {
                below.entry(symbol).or_default().push(from);
                work += 1;
            }
            Limit::Rules.check(work, limits.max_rules)?;
            for (symbol, mut nodes) in below {
                nodes.sort_unstable();
                nodes.dedup();
                match trie.child(top, symbol) {
                    Some(longer) => todo.push((longer, nodes, sum)),
                    None if is_one => {}
                    None => return Ok(false),
                }
            }
        }
        Ok(true)
    }
}
