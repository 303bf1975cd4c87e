//! The bimachine: one pass from the right tells the left-corner parser which of its moves succeed.
//!
//! The [`Reversed`] automaton reads the sentence backwards, and gives each position the set of stacks that can read the
//! rest. The parser then goes forwards through its [`StackAutomaton`], and takes only steps into those sets. So it
//! never meets a dead end.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::moves::LeftCornerParser;
use super::reversed::Reversed;
use super::stack_automaton::{END, START, StackAutomaton, Step};
use crate::Result;
use crate::approx::Options;
use crate::approx::explicit::{too_many_states, working_budget};
use crate::automata::Budget;
use crate::grammar::Grammar;
use crate::parse::binary_form::Empties;
use crate::parse::forest::{ForestBuilder, Label, NONE};
use crate::parse::input::Input;
use crate::parse::{Forest, Parse};
use crate::semiring::{Real, Semiring};

/// The left-corner parser with all its stacks listed, and the reversed automaton that guides it.
///
/// Each state of that automaton is the set of stacks that can read the rest of a sentence. It is not
/// minimized: states with the same words can have different stacks, and their union has dead ends.
///
/// ```
/// use lcfst::approx::{Bimachine, Options};
///
/// let grammar = lcfst::formats::nltk::parse("S -> 'a' X | 'a' Y\nX -> 'b'\nY -> 'c'")?;
/// let bimachine = Bimachine::new(&grammar, &Options::default())?;
/// // Though `a` begins two rules, the parser never has a choice.
/// let parse = bimachine.walk("a c", |moves| panic!("{moves} moves"))?.unwrap();
/// assert_eq!(parse.tree.bracketed(&grammar), "(S a (Y c))");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Bimachine<W = Real> {
    parser: Arc<LeftCornerParser<W>>,
    automaton: StackAutomaton,
    reversed: Reversed,
}

impl<W: Semiring> Bimachine<W> {
    /// Fails with [`Error::Limit`](crate::Error::Limit) if the stacks or their sets are too many.
    pub fn new(grammar: &Grammar<W>, options: &Options) -> Result<Self> {
        let parser = Arc::new(LeftCornerParser::new(grammar, options)?);
        Self::within(parser, working_budget(&options.limits)).ok_or_else(|| too_many_states(&options.limits))
    }

    pub(super) fn within(parser: Arc<LeftCornerParser<W>>, mut budget: Budget) -> Option<Self> {
        let automaton = StackAutomaton::new(&parser, &mut budget)?;
        let reversed = Reversed::new(&automaton, parser.grammar().wildcard(), &mut budget)?;
        Some(Self { parser, automaton, reversed })
    }

    /// One parse, in time linear in the sentence. Where several moves lead to a parse, `choose` is given
    /// their number and picks one. Always picking the first never goes round a unary cycle.
    pub fn walk(&self, sentence: &str, mut choose: impl FnMut(usize) -> usize) -> Result<Option<Parse>> {
        let walk = |input: &Input, states: &[u32], forest: &mut ForestBuilder| {
            let (mut stack, mut at, mut node, mut empties) = (START, 0, NONE, Empties::default());
            let mut steps = Vec::new();
            while stack != END {
                let onward = self.reversed.member(states[at], stack).and_then(|member| member.onward);
                steps.clear();
                steps.extend(self.good_steps(stack, input, states, at));
                steps.sort_by_key(|&(id, step)| Some(id) != onward && step.taken.reads.is_none());
                let (_, Step { taken, to, .. }) =
                    steps[if steps.len() > 1 { choose(steps.len()) % steps.len() } else { 0 }];
                let beside = empties.node(&self.parser.form, forest, taken.beside);
                (stack, node) = (to, forest.join([node, beside], taken.label));
                at += usize::from(taken.reads.is_some());
                forest.check()?;
            }
            Ok(node)
        };
        self.guided(sentence, walk)?.best()
    }

    /// All parses within the bound, in a forest whose size is linear in the sentence.
    pub fn parse(&self, sentence: &str) -> Result<Forest<'_, W>> {
        self.guided(sentence, |input, states, forest| {
            let first = forest.join([NONE; 2], Label::Nothing);
            let mut nodes = [FxHashMap::from_iter([(START, first)]), FxHashMap::default()];
            let (mut todo, mut empties) = ([vec![START], Vec::new()], Empties::default());
            for at in 0..input.len() {
                while let Some(stack) = todo[0].pop() {
                    for (_, Step { taken, to, .. }) in self.good_steps(stack, input, states, at) {
                        let side = usize::from(taken.reads.is_some());
                        let node = *nodes[side].entry(to).or_insert_with(|| {
                            todo[side].push(to);
                            forest.node()
                        });
                        let beside = empties.node(&self.parser.form, forest, taken.beside);
                        forest.edge(node, [nodes[0][&stack], beside], taken.label);
                    }
                }
                forest.check()?;
                nodes[0].clear();
                nodes.swap(0, 1);
                todo.swap(0, 1);
            }
            Ok(nodes[0][&END])
        })
    }

    /// Runs the pass from the right. If the sentence has words and a parse, `forward` gets each position's state, and
    /// gives the root of the forest.
    fn guided(
        &self,
        sentence: &str,
        forward: impl FnOnce(&Input, &[u32], &mut ForestBuilder) -> Result<u32>,
    ) -> Result<Forest<'_, W>> {
        let LeftCornerParser { form, vocabulary, limits, .. } = &*self.parser;
        let (input, mut forest) = (vocabulary.input(sentence), ForestBuilder::new(limits));
        let mut states = vec![0; input.len() + 1];
        let is_read = (0..input.len()).rev().all(|at| {
            let before = input.scans[at as u32].iter().find_map(|scan| self.reversed.before(states[at + 1], scan.word));
            before.map(|state| states[at] = state).is_some()
        });
        let root = match input.len() {
            0 => form.empty_sentence(&mut forest),
            _ if is_read && self.reversed.member(states[0], START).is_some() => {
                Some(forward(&input, &states, &mut forest)?)
            }
            _ => None,
        };
        Ok(forest.finish(root, &form.source, Vec::new()))
    }

    /// The steps, with their numbers, after which the rest of the sentence can still be read.
    fn good_steps(&self, stack: u32, input: &Input, states: &[u32], at: usize) -> impl Iterator<Item = (u32, Step)> {
        let steps = self.automaton.steps.range(stack).map(|id| (id as u32, self.automaton.steps.items()[id]));
        steps.filter(move |(_, step)| {
            step.taken.reads.is_none_or(|word| input.scans[at as u32].iter().any(|scan| scan.word == word))
                && self.reversed.member(states[at + usize::from(step.taken.reads.is_some())], step.to).is_some()
        })
    }
}
