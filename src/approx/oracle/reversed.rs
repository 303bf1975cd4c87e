//! The parser's automaton, reversed and determinized, with its subsets kept.
//!
//! After it has read the end of a sentence backwards, its state is the set of stacks from which the parser can read
//! that end. The [bimachine](super::bimachine) looks stacks up in those sets. A state is identified by its *kernel*:
//! the stacks that read its last word, before the steps that read nothing are followed backwards.

use super::stack_automaton::{END, START, StackAutomaton};
use crate::automata::Budget;
use crate::grammar::Word;
use crate::support::{Rows, SliceSet, graph};

/// A stack from which the rest of the sentence can be read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub stack: u32,
    /// Unless it can read the next word, a step that brings it nearer to that. Other steps may go round a unary cycle.
    pub onward: Option<u32>,
}

/// State 0 is that of the end of a sentence.
#[derive(Debug)]
pub(super) struct Reversed {
    /// For each state, its stacks in their order.
    pub members: Rows<Member>,
    /// For each state, the word before it and the state there, sorted.
    pub arcs: Rows<(Word, u32)>,
}

impl Reversed {
    /// Steps that read `wildcard` count as reading every word. `None` past the budget.
    pub fn new(automaton: &StackAutomaton, wildcard: Option<Word>, budget: &mut Budget) -> Option<Self> {
        let steps = &automaton.steps;
        let reached = graph::reachable(&steps.iter().map(|steps| steps.iter().map(|step| step.to)).collect(), [START]);
        let numbered = steps.pairs().zip(0u32..).filter(|((from, _), _)| reached[*from as usize]);
        let incoming =
            Rows::group(steps.len(), numbered.map(|((from, step), id)| (step.to, (from, id, step.taken.reads))));
        let mut kernels = SliceSet::default();
        kernels.insert(&[END]);
        let mut reversed = Self { members: Rows::default(), arcs: Rows::default() };
        let mut seen_in = vec![u32::MAX; steps.len()];
        while reversed.members.len() < kernels.len() {
            let state = reversed.members.len() as u32;
            let mut members: Vec<_> = kernels[state].iter().map(|&stack| Member { stack, onward: None }).collect();
            members.iter().for_each(|member| seen_in[member.stack as usize] = state);
            let (mut reads, mut done) = (Vec::new(), 0);
            while let Some(&Member { stack, .. }) = members.get(done) {
                budget.spend(4 + 2 * incoming[stack].len())?;
                for &(from, step, word) in &incoming[stack] {
                    reads.extend(word.map(|word| (word, from)));
                    if word.is_none() && std::mem::replace(&mut seen_in[from as usize], state) != state {
                        members.push(Member { stack: from, onward: Some(step) });
                    }
                }
                done += 1;
            }
            members.sort_unstable_by_key(|member| member.stack);
            reads.sort_unstable();
            let any: Vec<u32> =
                reads.iter().filter(|(word, _)| Some(*word) == wildcard).map(|&(_, from)| from).collect();
            reversed.arcs.push(reads.chunk_by(|a, b| a.0 == b.0).map(|same| {
                let mut kernel: Vec<u32> = same.iter().map(|&(_, from)| from).chain(any.iter().copied()).collect();
                kernel.sort_unstable();
                kernel.dedup();
                (same[0].0, kernels.insert(&kernel).0)
            }));
            reversed.members.push(members);
            let held = reversed.members.items().len().max(kernels.rows().items().len() / 4);
            budget.holds(kernels.len(), held.max(reversed.arcs.items().len()))?;
        }
        Some(reversed)
    }

    /// The state before a word, given the one after it.
    pub fn before(&self, state: u32, word: Word) -> Option<u32> {
        let arcs = &self.arcs[state];
        arcs.binary_search_by_key(&word, |&(word, _)| word).ok().map(|at| arcs[at].1)
    }

    pub fn member(&self, state: u32, stack: u32) -> Option<Member> {
        let members = &self.members[state];
        members.binary_search_by_key(&stack, |member| member.stack).ok().map(|at| members[at])
    }
}
