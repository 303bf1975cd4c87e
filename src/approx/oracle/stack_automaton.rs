//! The left-corner parser as a finite automaton, with a state for each stack within the bound.
//!
//! This is the paper's finite-state approximation as it stands, with nothing minimized, so each step is still a move of
//! the parser. The bimachine, the oracle's FST and the transducer to brackets are all made from it.

use super::contexts::Contexts;
use super::moves::{LeftCornerParser, Move, Next, Top};
use crate::approx::explicit::Frontier;
use crate::automata::Budget;
use crate::semiring::Semiring;
use crate::support::Rows;

/// The number of the first stack.
pub(crate) const START: u32 = 0;
/// The number of the empty stack.
pub(crate) const END: u32 = 1;

/// What lies under a top: the stack that waits, and the context that it gives to what lies on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Below {
    stack: u32,
    context: u32,
    /// Whether it waits for a phrase, and not just for a lexical category.
    is_bracket: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub taken: Move,
    pub to: u32,
    /// Whether it takes a pair category off the stack.
    pub pops: bool,
}

#[derive(Debug)]
pub(crate) struct StackAutomaton {
    /// For each state, its stack. The empty one is `None`.
    stacks: Vec<Option<(Top, Below)>>,
    pub steps: Rows<Step>,
}

impl StackAutomaton {
    /// `None` past the budget.
    pub fn new<W: Semiring>(parser: &LeftCornerParser<W>, budget: &mut Budget) -> Option<Self> {
        let (mut frontier, mut contexts) = (Frontier::new(), Contexts::new(parser));
        frontier
            .number(Some((Top::Goal(parser.grammar().start()), Below { stack: END, context: 0, is_bracket: true })));
        frontier.number(None);
        let (mut automaton, mut moves) = (Self { stacks: Vec::new(), steps: Rows::default() }, Vec::new());
        while let Some(stack) = frontier.next() {
            automaton.stacks.push(stack);
            let Some((top, below)) = stack else {
                automaton.steps.push([]);
                continue;
            };
            parser.moves(top, None, &mut moves);
            budget.spend(4 * (1 + moves.len()))?;
            automaton.steps.push(moves.drain(..).filter_map(|taken| {
                let to = match taken.next {
                    Next::Pop => return Some(Step { taken, to: below.stack, pops: below.is_bracket }),
                    Next::Replace(top) => Some((top, below)).filter(|_| contexts.allows(below.context, top))?,
                    Next::Push(goal, waiting) => {
                        let context = contexts.push(below.context, waiting, goal)?;
                        let stack = frontier.number(Some((waiting, below)));
                        (Top::Goal(goal), Below { stack, context, is_bracket: parser.is_phrase(goal) })
                    }
                };
                Some(Step { taken, to: frontier.number(Some(to)), pops: false })
            }));
            budget.holds(frontier.len(), automaton.steps.items().len())?;
        }
        Some(automaton)
    }

    /// A stack's members from the top down.
    pub fn members(&self, stack: u32) -> impl Iterator<Item = Top> {
        std::iter::successors(self.stacks[stack as usize], |(_, below)| self.stacks[below.stack as usize])
            .map(|(top, _)| top)
    }
}
