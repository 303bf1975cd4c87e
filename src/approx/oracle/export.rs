//! The oracle as a minimal FST, with the stacks of its states.
//!
//! This is the form that the paper describes, for use outside this crate. Minimizing merges states of the [`Reversed`]
//! automaton that have different stacks, and the table then has their union. That loses no parse, but can admit dead
//! ends.

use super::moves::{LeftCornerParser, Top};
use super::reversed::Reversed;
use super::stack_automaton::{START, StackAutomaton};
use crate::approx::explicit::{too_large, too_many_states, working_budget};
use crate::approx::{Bound, Fidelity, Machine, Options, StdFst};
use crate::automata::{Acceptor, Arc, NEVER, bridge, minimize};
use crate::grammar::Grammar;
use crate::support::{Names, Rows};
use crate::{Result, Size};

/// The reversed, determinized and minimized automaton of a [`Bimachine`](super::Bimachine), and its table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OracleFst {
    /// It accepts the bounded sentences read backwards. It has no weights.
    pub fst: StdFst,
    /// Its size.
    pub size: Size,
    /// How its language stands to the grammar's.
    pub fidelity: Fidelity,
    /// The bound in force, as [`Machine::bound`] gives it.
    pub bound: Bound,
    /// The parser's stacks, each as its members from the top down with tabs between: a goal that has
    /// no word yet as `NP`, and a pair category as `NP - DET` or `NP - 'the'`.
    pub stacks: Vec<String>,
    /// For each state, its stacks. They include all that can read the words that led there. Where
    /// minimizing merged states, they include others too.
    pub table: Vec<Vec<u32>>,
}

/// Compiles a grammar to its oracle. The wildcard is a word like any other in it.
pub fn compile_oracle_fst(grammar: &Grammar, options: &Options) -> Result<OracleFst> {
    let (parser, limits) = (LeftCornerParser::new(grammar, options)?, &options.limits);
    let (recognizer, grammar) = (Machine::for_listing_stacks(grammar, options)?, parser.grammar());
    let automaton = StackAutomaton::new(&parser, &mut working_budget(limits)).ok_or_else(|| too_many_states(limits))?;
    let reversed =
        Reversed::new(&automaton, None, &mut working_budget(limits)).ok_or_else(|| too_many_states(limits))?;
    let (vocabulary, mut words) = (grammar.vocabulary(), Names::default());
    vocabulary.iter().for_each(|&word| _ = words.insert(grammar.name(word)));
    let label = |word| vocabulary.binary_search(&word).expect("the grammar is trim") as u32;
    let is_final =
        |state| reversed.member(state, START).is_some() || (state == 0 && parser.form.is_nullable(grammar.start()));
    let arcs =
        reversed.arcs.iter().map(|arcs| arcs.iter().map(|&(word, next)| Arc { label: label(word), next, cost: 0.0 }));
    let finals = reversed.arcs.ids().map(|state| if is_final(state) { 0.0 } else { NEVER }).collect();
    let minimal = minimize(Acceptor { arcs: arcs.collect(), finals }.trim());
    let size = minimal.size(|_| 1);
    if !size.fits(limits) {
        return Err(too_large(size, limits));
    }

    // A state comes after one that leads to it, and both automata have their arcs sorted alike.
    let (mut merged_into, mut table) = (vec![0; reversed.arcs.len()], vec![Vec::new(); minimal.states()]);
    for state in reversed.arcs.ids().filter(|_| minimal.states() > 0) {
        let merged = merged_into[state as usize];
        table[merged as usize].extend(reversed.members[state].iter().map(|member| member.stack));
        for (&(_, next), arc) in reversed.arcs[state].iter().zip(&minimal.arcs[merged]) {
            merged_into[next as usize] = arc.next;
        }
    }
    for stacks in &mut table {
        stacks.sort_unstable();
        stacks.dedup();
    }
    let spell = |top| match top {
        Top::Goal(goal) => grammar.name(goal).to_owned(),
        Top::Pair(goal, corner) => format!("{} - {}", grammar.name(goal), grammar.spell(corner)),
    };
    let stacks = automaton.steps.ids().map(|stack| automaton.members(stack).map(spell).collect::<Vec<_>>().join("\t"));
    let singles: Rows<u32> = (0..words.len() as u32).map(|word| [word]).collect();
    Ok(OracleFst {
        fst: bridge::to_rustfst(&minimal, &singles, &words)?,
        size,
        fidelity: recognizer.fidelity(),
        bound: recognizer.bound(),
        stacks: stacks.collect(),
        table,
    })
}
