//! Trees as text, as JSON and as drawings.

use std::borrow::Cow;
use std::fmt::Write;

use super::dot;
use crate::grammar::{Grammar, Origin, RuleId, Tree, Visit};
use crate::semiring::Semiring;

/// Margins would make an outline quadratic in its depth.
const DEEPEST_MARGIN: usize = 50;

/// A tree with the words that it was found for, in the categories that the user wrote: tags and the
/// groups of a speech grammar leave no node.
///
/// ```
/// use lcfst::formats::TreeView;
/// use lcfst::parse::{Algorithm, Parser};
///
/// let grammar = lcfst::formats::nltk::parse("S -> N 'runs'\nN -> 'Kim'")?;
/// let parse = Parser::new(&grammar, Algorithm::Earley, &Default::default())?.best("Kim runs")?.unwrap();
/// let view = TreeView::new(&parse.tree, &grammar, ["Kim", "runs"]);
/// assert_eq!(view.json(), r#"["S",["N","Kim"],"runs"]"#);
/// assert_eq!(view.outline(), "S\n├─ N\n│  └─ Kim\n└─ runs\n");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeView<'t>(Vec<Mark<'t>>);

/// One step of a walk around a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark<'t> {
    Open(&'t str),
    Word(&'t str),
    Close,
}

// These take any walk, so that a tree that owns its names prints without a list of marks.
impl<'t> Mark<'t> {
    pub fn bracketed(walk: impl Iterator<Item = Self>) -> String {
        Self::line(walk, " ", ["(", ")"], Cow::Borrowed)
    }

    pub fn escaped(walk: impl Iterator<Item = Self>) -> String {
        Self::line(walk, " ", ["(", ")"], |text| {
            let text = text.replace('(', "-LRB-").replace(')', "-RRB-").replace(char::is_whitespace, "_");
            // NLTK takes a bracket directly after a backslash for a part of the word.
            if text.ends_with('\\') { text + " " } else { text }.into()
        })
    }

    pub fn json(walk: impl Iterator<Item = Self>) -> String {
        let escape = |c: char| match c {
            '"' | '\\' => format!("\\{c}"),
            '\0'..' ' => format!("\\u{:04x}", u32::from(c)),
            c => c.to_string(),
        };
        Self::line(walk, ",", ["[", "]"], |text| format!("\"{}\"", String::from_iter(text.chars().map(escape))).into())
    }

    fn line(
        walk: impl Iterator<Item = Self>,
        separator: &str,
        [open, close]: [&str; 2],
        spell: impl Fn(&'t str) -> Cow<'t, str>,
    ) -> String {
        let mut text = String::new();
        for mark in walk {
            let before = if text.is_empty() { "" } else { separator };
            match mark {
                Self::Open(name) => text.extend([before, open, &spell(name)]),
                Self::Word(word) => text.extend([before, &spell(word)]),
                Self::Close => text += close,
            }
        }
        text
    }
}

impl<'t> TreeView<'t> {
    /// `words` replace the grammar's at the leaves, which matters for a wildcard. They may be left out.
    pub fn new<W: Semiring>(tree: &Tree, grammar: &'t Grammar<W>, words: impl IntoIterator<Item = &'t str>) -> Self {
        let (mut words, mut open, mut marks) = (words.into_iter(), Vec::<(RuleId, bool)>::new(), Vec::new());
        for visit in tree.visits(grammar) {
            marks.extend(match visit {
                Visit::Word(word) => Some(Mark::Word(words.next().unwrap_or(grammar.name(word)))),
                Visit::Close => open.pop().filter(|&(_, is_shown)| is_shown).map(|_| Mark::Close),
                Visit::Open(rule) => {
                    let lhs = grammar.rule(rule).lhs;
                    let parent = open.last().map(|&(parent, _)| grammar.rule(parent)).zip(grammar.wildcard());
                    let is_more_garbage =
                        parent.is_some_and(|(it, any)| it.lhs == lhs && it.rhs == [any.into(), lhs.into()]);
                    let is_shown =
                        !is_more_garbage && grammar.origin(lhs) != Origin::Part && grammar.tag(lhs).is_none();
                    open.push((rule, is_shown));
                    is_shown.then(|| Mark::Open(grammar.name(lhs)))
                }
            });
        }
        Self(marks)
    }

    pub(crate) fn of_marks(marks: Vec<Mark<'t>>) -> Self {
        Self(marks)
    }

    pub(crate) fn marks(&self) -> &[Mark<'t>] {
        &self.0
    }

    /// The same tree with other names for its categories, in preorder.
    #[must_use]
    pub fn with_labels(mut self, labels: impl IntoIterator<Item = &'t str>) -> Self {
        let opens = self.0.iter_mut().filter(|mark| matches!(mark, Mark::Open(_)));
        opens.zip(labels).for_each(|(mark, label)| *mark = Mark::Open(label));
        self
    }

    /// `(S (N Kim) runs)`. Words are as they are, even brackets.
    pub fn bracketed(&self) -> String {
        Mark::bracketed(self.0.iter().copied())
    }

    /// Nested lists, each with its category first.
    pub fn json(&self) -> String {
        Mark::json(self.0.iter().copied())
    }

    /// A line for each node, under its parent. Past 50 levels, `+N` stands for the first N of the margin.
    pub fn outline(&self) -> String {
        let nodes = self.nodes();
        let mut last_child = vec![0; nodes.len()];
        nodes
            .iter()
            .enumerate()
            .for_each(|(id, (_, parent))| parent.iter().for_each(|&parent| last_child[parent] = id));
        let (mut text, mut margin, mut depths) = (String::new(), Vec::new(), Vec::new());
        for (id, &(mark, parent)) in nodes.iter().enumerate() {
            let (Mark::Open(name) | Mark::Word(name)) = mark else { continue };
            let (branch, below) =
                parent.map_or(("", ""), |it| if last_child[it] == id { ("└─ ", "   ") } else { ("├─ ", "│  ") });
            margin.truncate(parent.map_or(0, |parent| depths[parent]));
            let hidden = margin.len().saturating_sub(DEEPEST_MARGIN);
            text.extend((hidden > 0).then(|| format!("+{hidden} ")));
            text.extend(margin[hidden..].iter().copied().chain([branch, name, "\n"]));
            margin.push(below);
            depths.push(margin.len());
        }
        text
    }

    /// A Graphviz drawing.
    pub fn dot(&self) -> String {
        let mut text =
            String::from("digraph tree {\n  ordering=out;\n  node [shape=plain];\n  edge [arrowhead=none];\n");
        for (id, (mark, parent)) in self.nodes().into_iter().enumerate() {
            let (Mark::Open(name) | Mark::Word(name)) = mark else { continue };
            let style = if let Mark::Word(_) = mark { ", fontname=\"Times-Italic\"" } else { "" };
            _ = writeln!(text, "  {id} [label=\"{}\"{style}];", dot::escape(name));
            parent.into_iter().for_each(|parent| _ = writeln!(text, "  {parent} -> {id};"));
        }
        text + "}\n"
    }

    /// Each category and word in preorder, with the place of its parent.
    fn nodes(&self) -> Vec<(Mark<'t>, Option<usize>)> {
        let (mut nodes, mut open) = (Vec::new(), Vec::new());
        for &mark in &self.0 {
            if mark == Mark::Close {
                open.pop();
                continue;
            }
            nodes.push((mark, open.last().copied()));
            open.extend(matches!(mark, Mark::Open(_)).then_some(nodes.len() - 1));
        }
        nodes
    }
}
