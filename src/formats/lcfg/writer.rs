//! Writing elementary trees as text.

use std::io::{BufWriter, Write};

use crate::Result;
use crate::formats::names::{check_words, respelt};
use crate::formats::nltk::{is_quotable, readable, write_dropped_features};
use crate::grammar::RuleId;
use crate::lcfg::{Child, Lcfg, Node};

/// A node with more branches gets a name and a line for each.
const MOST_INLINE: usize = 3;

enum Piece {
    Child(Child),
    Weight(RuleId),
    Text(&'static str),
}

/// Writes each node once, with weights if the grammar has any. A node that is used more than once gets a name.
///
/// Names and words are treated as in [`nltk::write`](crate::formats::nltk::write).
///
/// ```
/// use lcfst::lcfg::Lcfg;
///
/// let (grammar, mut text) = (lcfst::formats::nltk::parse("S -> A 'b'\nA -> 'a' | 'c'")?, Vec::new());
/// lcfst::formats::lcfg::write(&Lcfg::of_grammar(&grammar, Default::default(), &Default::default())?, &mut text)?;
/// assert_eq!(text, b"%start S\n(S (A 'a' | 'c') 'b')\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn write(lcfg: &Lcfg, out: impl Write) -> Result<()> {
    let (rules, nodes) = (&lcfg.rules, &lcfg.nodes);
    check_words(rules, "an .lcfg file", is_quotable)?;
    let (labels, is_weighted) = (respelt(rules, readable), rules.is_weighted());
    let mut uses = Vec::from_iter(nodes.is_root.iter().map(|&is_root| usize::from(is_root)));
    nodes.children.items().iter().filter_map(|child| child.node()).for_each(|node| uses[node.index()] += 1);
    nodes.constraints.iter().flatten().flatten().for_each(|root| uses[root.index()] += 1);
    let is_root = |node: Node| nodes.is_root[node.index()];
    let is_named = |node: Node| uses[node.index()] != 1 || (!is_root(node) && nodes.branches(node).len() > MOST_INLINE);
    let name = |node: Node| format!("@{}", node.0);
    let mut is_adjoinable = vec![false; labels.len()];
    lcfg.auxiliary_labels().for_each(|label| is_adjoinable[label.index()] = true);

    let mut out = BufWriter::new(out);
    write_dropped_features(rules, &mut out)?;
    writeln!(out, "%start {}", labels.get(rules.start().0))?;
    for top in nodes.all().filter(|&node| is_named(node) || is_root(node)) {
        if is_named(top) {
            write!(out, "{} = ", name(top))?;
        }
        let mut todo = vec![Piece::Child(Child::Node(top))];
        while let Some(piece) = todo.pop() {
            match piece {
                Piece::Text(text) => write!(out, "{text}")?,
                Piece::Weight(rule) => write!(out, " [{}]", rules.rule(rule).weight.0)?,
                Piece::Child(Child::Word(word)) => write!(out, "{}", rules.spell(word.into()))?,
                Piece::Child(Child::Substitution(label)) => write!(out, "{}", labels.get(label.0))?,
                Piece::Child(Child::Foot(label)) => write!(out, "{}*", labels.get(label.0))?,
                Piece::Child(Child::Optional(node)) => todo.extend([Piece::Text("?"), Piece::Child(Child::Node(node))]),
                Piece::Child(Child::Node(node)) if node != top && is_named(node) => write!(out, "{}", name(node))?,
                Piece::Child(Child::Node(node)) => {
                    write!(out, "({}", labels.get(nodes.label(node).0))?;
                    let constraint = nodes.constraints[node.index()].as_ref();
                    if let Some(roots) = constraint.filter(|_| is_adjoinable[nodes.label(node).index()]) {
                        write!(out, "{{{}}}", Vec::from_iter(roots.iter().copied().map(name)).join(" "))?;
                    }
                    let bar = if nodes.branches(node).len() > MOST_INLINE { "\n    |" } else { " |" };
                    for (nth, (rule, children)) in nodes.branches(node).rev().enumerate() {
                        todo.push(Piece::Text(if nth == 0 { ")" } else { bar }));
                        todo.extend(is_weighted.then_some(Piece::Weight(rule)));
                        todo.extend(children.iter().rev().flat_map(|&child| [Piece::Child(child), Piece::Text(" ")]));
                    }
                }
            }
        }
        writeln!(out)?;
        if is_named(top) && is_root(top) {
            writeln!(out, "{}", name(top))?;
        }
    }
    Ok(out.flush()?)
}
