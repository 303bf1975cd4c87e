//! The bracketing transducer, with all its states listed.
//!
//! Each step of the [`StackAutomaton`] becomes a chain of arcs that reads its word and then its tokens. That acceptor
//! is simplified like any other machine, and then its tokens are moved to the output side.

use super::notation::{POP, PUSH};
use super::tokens::TokenWriter;
use crate::approx::explicit::{too_many_states, working_budget};
use crate::approx::oracle::moves::LeftCornerParser;
use crate::approx::oracle::stack_automaton::{END, START, StackAutomaton};
use crate::approx::tags::{check_output, into_transducer};
use crate::approx::{Explicit, Machine, Options};
use crate::automata::{Acceptor, Arc, EPSILON, NEVER};
use crate::grammar::Grammar;
use crate::{Result, support::Names};

/// Compiles a grammar to a transducer from words to brackets, a token for each output symbol. Its paths
/// are the parses within the bound, with their costs, except that each empty phrase is the best of its kind.
///
/// Its states are the parser's stacks, so it fits only for small grammars. A [`Bracketer`](super::Bracketer)
/// gives the best path of any.
pub fn compile_bracket_fst(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    check_output(grammar, options, "brackets")?;
    let (parser, limits) = (LeftCornerParser::new(grammar, options)?, &options.limits);
    let recognizer = Machine::for_listing_stacks(grammar, options)?;
    let automaton = StackAutomaton::new(&parser, &mut working_budget(limits)).ok_or_else(|| too_many_states(limits))?;
    // State 0 is a new start, so each stack's state is one more than its number. A token is told from a word by a space
    // before it.
    let mut chains = Chains {
        symbols: grammar.word_names().clone(),
        finals: vec![NEVER; automaton.steps.len() + 1],
        arcs: Vec::new(),
    };
    chains.finals[END as usize + 1] = 0.0;
    let (mut writer, mut tokens) = (TokenWriter::new(&parser), Vec::new());
    chains.add(0, None, &[writer.start()?], 0.0, START + 1);
    if parser.form.is_nullable(parser.grammar().start()) {
        let cost = writer.empty(PUSH, parser.grammar().start(), &mut tokens)?;
        chains.add(0, None, &tokens, cost, END + 1);
    }
    for (stack, step) in automaton.steps.pairs() {
        tokens.clear();
        let cost = writer.step(step.taken.label, &mut tokens)?;
        tokens.extend(step.pops.then(|| POP.to_owned()));
        chains.add(stack + 1, step.taken.reads.map(|word| word.0), &tokens, cost, step.to + 1);
        working_budget(limits).holds(chains.finals.len(), chains.arcs.len()).ok_or_else(|| too_many_states(limits))?;
    }
    let acceptor = Acceptor::from_arcs(chains.finals, &chains.arcs).trim();
    let explicit = Machine::of_acceptor(acceptor, &chains.symbols, Default::default(), limits)?.to_fst(limits)?;
    let explicit = Explicit { fidelity: recognizer.fidelity(), bound: recognizer.bound(), ..explicit };
    into_transducer(explicit, |symbol| symbol.strip_prefix(' ').map(str::to_owned))
}

/// An acceptor of words and tokens.
struct Chains {
    symbols: Names,
    finals: Vec<f64>,
    arcs: Vec<(u32, Arc)>,
}

impl Chains {
    /// Adds a path from one state to another that reads the word and then the tokens.
    fn add(&mut self, mut from: u32, word: Option<u32>, tokens: &[String], mut cost: f64, to: u32) {
        let tokens = tokens.iter().map(|token| self.symbols.insert(&format!(" {token}")).0);
        let labels: Vec<u32> = word.into_iter().chain(tokens).collect();
        let (&last, before) = labels.split_last().unwrap_or((&EPSILON, &[]));
        for &label in before {
            let next = self.finals.len() as u32;
            self.finals.push(NEVER);
            self.arcs.push((std::mem::replace(&mut from, next), Arc { label, next, cost: std::mem::take(&mut cost) }));
        }
        self.arcs.push((from, Arc { label: last, next: to, cost }));
    }
}
