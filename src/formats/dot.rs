//! Graphviz drawings.

use std::io::{BufWriter, Write};

use super::listing;
use crate::Result;
use crate::approx::StdFst;

/// Writes a drawing. The arcs between two states share one arrow, with a line of text for each.
pub fn write(fst: &StdFst, out: impl Write) -> Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "digraph machine {{\n  rankdir=LR;\n  node [shape=circle];")?;
    for (nth, mut state) in listing::states(fst).enumerate() {
        let shape = if state.final_cost.is_some() { ", shape=doublecircle" } else { "" };
        let style = if nth == 0 { ", style=bold" } else { "" };
        writeln!(out, "  {0} [label=\"{0}{1}\"{shape}{style}];", state.id, cost(state.final_cost.unwrap_or(0.0)))?;
        state.arcs.sort_by_key(|arc| arc.next);
        for arcs in state.arcs.chunk_by(|a, b| a.next == b.next) {
            let lines: Vec<String> = arcs.iter().map(line).collect();
            writeln!(out, "  {} -> {} [label=\"{}\"];", state.id, arcs[0].next, join(&lines))?;
        }
    }
    writeln!(out, "}}")?;
    Ok(out.flush()?)
}

/// Graphviz limits the length of one quoted string, but joins several.
pub(super) fn join(lines: &[String]) -> String {
    lines.chunks(100).map(|lines| lines.join("\\n")).collect::<Vec<_>>().join("\\n\" + \"")
}

/// Text as it stands between quotes. Graphviz cannot draw control characters, so they are shown as `\u{1}`.
pub(super) fn escape(text: &str) -> String {
    let shown = |c: char| if c.is_control() && c != '\n' { c.escape_unicode().to_string() } else { c.to_string() };
    String::from_iter(text.chars().map(shown))
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace('\n', "\\n")
}

fn line(arc: &listing::Arc<'_>) -> String {
    let [input, output] =
        arc.labels.each_ref().map(|label| label.as_deref().map_or_else(|| "&lt;eps&gt;".to_owned(), escape));
    if input == output { input + &cost(arc.cost) } else { format!("{input}:{output}{}", cost(arc.cost)) }
}

fn cost(cost: f32) -> String {
    if cost == 0.0 { String::new() } else { format!("/{cost:.4}") }
}
