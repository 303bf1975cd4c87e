//! Writing an automaton as text, and drawing it.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

use crate::Result;
use crate::formats::dot;
use crate::formats::names::{check_word, respelt_names};
use crate::formats::nltk::{is_quotable, readable, write_dropped_features};
use crate::pda::{Pda, StackSymbol, State};

/// Writes one transition a line, with weights if the automaton [has any](Pda::is_weighted).
///
/// Names and words are treated as in [`nltk::write`](crate::formats::nltk::write).
///
/// ```
/// use lcfst::pda::{Pda, Strategy};
///
/// let (grammar, mut text) = (lcfst::formats::nltk::parse("S -> S S | 'a'")?, Vec::new());
/// lcfst::formats::pda::write(&Pda::of_grammar(&grammar, Strategy::BottomUp), &mut text)?;
/// assert_eq!(text, b"%initial q\n%final q S\nq S S -> q S\nq 'a' -> q S\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn write(pda: &Pda, out: impl Write) -> Result<()> {
    let mut words = pda.transitions().filter_map(|it| it.word);
    words.try_for_each(|word| check_word(pda.word(word), "a .pda file", is_quotable))?;
    let respell = |name: &str| if name == "ε" { "_".to_owned() } else { readable(name) };
    let [states, symbols] = [&pda.states, &pda.symbols].map(|names| respelt_names(names, respell));
    let side = |state: State, stack: &[StackSymbol]| {
        stack.iter().fold(states.get(state.0).to_owned(), |text, symbol| text + " " + symbols.get(symbol.0))
    };
    let (mut out, is_weighted) = (BufWriter::new(out), pda.is_weighted());
    write_dropped_features(&pda.lexicon, &mut out)?;
    for (name, it) in [("initial", pda.initial()), ("final", pda.accepting())] {
        writeln!(out, "%{name} {}", side(it.state, &it.stack))?;
    }
    for it in pda.transitions() {
        let word = it.word.map(|word| format!(" {}", pda.lexicon.spell(word.into()))).unwrap_or_default();
        let weight = if is_weighted { format!(" [{}]", it.weight.0) } else { String::new() };
        writeln!(out, "{}{word} -> {}{weight}", side(it.from, it.pop), side(it.to, it.push))?;
    }
    Ok(out.flush()?)
}

/// Writes a Graphviz drawing. Each transition is a line `word, popped → pushed / weight` on the arrow between its
/// states. The initial and the final stack stand on arrows of their own.
pub fn draw(pda: &Pda, out: impl Write) -> Result<()> {
    let stack = |symbols: &[StackSymbol]| match symbols {
        [] => "ε".to_owned(),
        _ => dot::escape(&Vec::from_iter(symbols.iter().map(|&it| pda.symbol_name(it))).join(" ")),
    };
    let (mut out, mut arrows) = (BufWriter::new(out), BTreeMap::<_, Vec<_>>::new());
    writeln!(
        out,
        "digraph pda {{\n  rankdir=LR;\n  node [shape=circle];\n  initial [shape=point];\n  final [shape=point];"
    )?;
    for state in pda.states() {
        let shape = if state == pda.accepting().state { ", shape=doublecircle" } else { "" };
        writeln!(out, "  {} [label=\"{}\"{shape}];", state.0, dot::escape(pda.state_name(state)))?;
    }
    writeln!(out, "  initial -> {} [label=\"{}\"];", pda.initial().state.0, stack(&pda.initial().stack))?;
    writeln!(out, "  {} -> final [label=\"{}\"];", pda.accepting().state.0, stack(&pda.accepting().stack))?;
    let is_weighted = pda.is_weighted();
    for it in pda.transitions() {
        let word = it.word.map_or_else(|| "ε".to_owned(), |word| dot::escape(&pda.lexicon.spell(word.into())));
        let weight = if is_weighted { format!(" / {}", it.weight.0) } else { String::new() };
        let line = format!("{word}, {} → {}{weight}", stack(it.pop), stack(it.push));
        arrows.entry((it.from.0, it.to.0)).or_default().push(line);
    }
    for ((from, to), lines) in arrows {
        writeln!(out, "  {from} -> {to} [label=\"{}\"];", dot::join(&lines))?;
    }
    writeln!(out, "}}")?;
    Ok(out.flush()?)
}
