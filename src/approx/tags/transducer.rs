//! The transducer from words to tags.
//!
//! The grammar is compiled as an acceptor that reads its tags like words, so that the whole explicit back end applies
//! unchanged. Then the tags are moved to the output side. The transducer to [brackets](crate::approx::brackets) ends
//! with the same step.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustfst::prelude::{CoreFst, Fst, TropicalWeight};
use rustfst::{EPS_SYMBOL, Label, SymbolTable, Tr};

use crate::approx::compile::with_tag_words;
use crate::approx::explicit::Frontier;
use crate::approx::options::TagUse;
use crate::approx::{Explicit, Options, StdFst, compile_fst};
use crate::automata::bridge::{self, EMPTY_OUTPUT};
use crate::grammar::Grammar;
use crate::semiring::CostSemiring;
use crate::{Error, Result, Size};

/// Compiles a grammar to a transducer whose best path for a sentence writes that sentence's tags.
///
/// Tags cost no depth. So one behind a right-recursive call is written before that call, and one
/// before a left-recursive call behind it; [`Explicit::moved_tags`] names them.
///
/// ```
/// use lcfst::approx::{Options, compile_tag_fst};
/// use lcfst::formats::{ReadOptions, parse_grammar};
///
/// let text = b"#JSGF V1.0; grammar g; public <s> = lamp (on {1} | off {0});";
/// let grammar = parse_grammar(text, "g.jsgf", &ReadOptions::default())?.grammar;
/// let machine = compile_tag_fst(&grammar, &Options::default())?;
/// let mut text = Vec::new();
/// lcfst::formats::att::write(&machine.fst, &mut text)?;
/// assert_eq!(text, b"0\t1\tlamp\t<eps>\n1\t2\ton\t1\n1\t2\toff\t0\n2\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn compile_tag_fst(grammar: &Grammar, options: &Options) -> Result<Explicit> {
    check_output(grammar, options, "tags")?;
    let explicit = compile_fst(grammar, &Options { tags: TagUse::Emit, corpus: Arc::default(), ..options.clone() })?;
    let (spelt, tags) = (with_tag_words(grammar), &grammar.tags.texts);
    let mut moved = BTreeSet::new();
    let explicit = into_transducer(explicit, |symbol| {
        let tag = spelt.find_word(symbol)?.index().checked_sub(grammar.words().len())?;
        let text = tags.get((tag % tags.len()) as u32).to_owned();
        moved.extend((tag >= tags.len()).then(|| text.clone()));
        Some(text)
    })?;
    Ok(Explicit { moved_tags: moved.into_iter().collect(), ..explicit })
}

/// Fails unless an output, which is called `what`, can be that of the best derivation.
pub(crate) fn check_output(grammar: &Grammar, options: &Options, what: &str) -> Result<()> {
    if options.semiring != CostSemiring::Tropical && grammar.is_weighted() {
        return Err(Error::Unsupported(format!(
            "{what} belong to the best derivation, so they need the tropical semiring"
        )));
    }
    Ok(())
}

/// Makes a transducer of an acceptor whose last symbols stand for outputs. `output` gives their texts.
pub(crate) fn into_transducer(acceptor: Explicit, mut output: impl FnMut(&str) -> Option<String>) -> Result<Explicit> {
    let (mut words, mut outputs, mut output_of) = (SymbolTable::new(), SymbolTable::new(), vec![0]);
    for symbol in acceptor.fst.input_symbols().into_iter().flat_map(|symbols| symbols.symbols()).skip(1) {
        output_of.push(match output(symbol).as_deref() {
            Some(text @ (EPS_SYMBOL | EMPTY_OUTPUT)) => {
                return Err(Error::Unsupported(format!("the tag '{text}' has its own meaning in an FST; rename it")));
            }
            Some(text) => outputs.add_symbol(if text.is_empty() { EMPTY_OUTPUT } else { text }),
            None => {
                words.add_symbol(symbol);
                0
            }
        });
    }
    // It also keeps the tables apart where every tag is its word.
    outputs.add_symbol(EMPTY_OUTPUT);
    let mut fst = split_sides(&acceptor.fst, &output_of);
    fst.set_input_symbols(Arc::new(words));
    fst.set_output_symbols(Arc::new(outputs));
    Ok(Explicit { size: Size::of(&fst), fst, ..acceptor })
}

/// Moves the tags of an acceptor to the output side. A tag that must follow a word joins its arc.
fn split_sides(acceptor: &StdFst, output_of: &[Label]) -> StdFst {
    let mut states = Frontier::new();
    let start = acceptor.start().map(|start| states.number(start));
    let output = |arc: &Tr<TropicalWeight>| output_of[arc.ilabel as usize];
    let rows = std::iter::from_fn(|| {
        let (arcs, ending) = bridge::state(acceptor, states.next()?);
        let arcs = arcs.iter().map(|arc| {
            let (after, next_ending) = bridge::state(acceptor, arc.nextstate);
            let (input, output, cost, next) = match &after[..] {
                _ if output(arc) != 0 => (0, output(arc), bridge::cost(arc), arc.nextstate),
                [tag] if output(tag) != 0 && next_ending.is_none() => {
                    (arc.ilabel, output(tag), bridge::cost(arc) + bridge::cost(tag), tag.nextstate)
                }
                _ => (arc.ilabel, 0, bridge::cost(arc), arc.nextstate),
            };
            Tr::new(input, output, cost, states.number(next))
        });
        Some((arcs.collect(), ending))
    });
    bridge::build(start, rows)
}
