//! A tree that owns its names.
//!
//! The nodes lie in one list, in preorder, so that neither dropping nor printing a deep tree recurses.

use std::fmt;
use std::ops::Range;

use serde::ser::{Error, SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};

use crate::formats::{Mark, TreeView};

/// Serde recurses into nested lists. This many levels fit a thread's stack, and few readers of JSON take as many.
const DEEPEST_SERIALIZED: usize = 500;

/// A parse in the categories that the user wrote, with the sentence's words at its leaves.
///
/// It displays as `(S (N Kim) runs)`. It serializes as in `lcfst parse --json`: that text as `tree`, its `cost`, and its
/// `nodes` as nested lists. Past 500 levels that is an error, and [`json`](Self::json) still works.
///
/// ```
/// let parser = lcfst::pipeline::Source::from_text("S -> N 'runs' \n N -> 'Kim'")?.parser()?;
/// let tree = parser.best("Kim runs")?.unwrap();
/// assert!(tree.root().children().map(|child| child.label()).eq(["N", "runs"]));
/// assert_eq!(tree.json(), r#"["S",["N","Kim"],"runs"]"#);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    /// All labels, end to end.
    labels: String,
    entries: Vec<Entry>,
    cost: f64,
}

#[derive(Clone, Debug, PartialEq)]
struct Entry {
    label: Range<usize>,
    is_word: bool,
    /// The number of the first entry that is neither this one nor below it.
    end: usize,
}

impl Tree {
    pub(super) fn new(view: &TreeView<'_>, cost: f64) -> Self {
        let (mut labels, mut entries, mut open) = (String::new(), Vec::<Entry>::new(), Vec::<usize>::new());
        for &mark in view.marks() {
            let (Mark::Open(label) | Mark::Word(label)) = mark else {
                let end = entries.len();
                open.pop().into_iter().for_each(|closed| entries[closed].end = end);
                continue;
            };
            let is_word = matches!(mark, Mark::Word(_));
            open.extend((!is_word).then_some(entries.len()));
            entries.push(Entry { label: labels.len()..labels.len() + label.len(), is_word, end: entries.len() + 1 });
            labels += label;
        }
        // A start symbol that the user did not write leaves no node, and may have nothing below it.
        if entries.is_empty() {
            entries.push(Entry { label: 0..0, is_word: true, end: 1 });
        }
        Self { labels, entries, cost }
    }

    /// −ln of its weight.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Its top node.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, number: 0 }
    }

    /// The words at its leaves.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.words_of(&self.entries)
    }

    /// Its nodes as nested JSON lists, each with its category first. Unlike the brackets, that is never ambiguous.
    pub fn json(&self) -> String {
        self.view().json()
    }

    /// A line for each node, under its parent.
    pub fn outline(&self) -> String {
        self.view().outline()
    }

    /// A Graphviz drawing.
    pub fn dot(&self) -> String {
        self.view().dot()
    }

    fn label(&self, entry: &Entry) -> &str {
        &self.labels[entry.label.clone()]
    }

    fn words_of<'t>(&'t self, entries: &'t [Entry]) -> impl Iterator<Item = &'t str> {
        entries.iter().filter(|entry| entry.is_word).map(|entry| self.label(entry))
    }

    fn view(&self) -> TreeView<'_> {
        let (mut marks, mut open_ends) = (Vec::with_capacity(2 * self.entries.len()), Vec::new());
        for (number, entry) in self.entries.iter().enumerate() {
            marks.push(if entry.is_word { Mark::Word(self.label(entry)) } else { Mark::Open(self.label(entry)) });
            open_ends.extend((!entry.is_word).then_some(entry.end));
            while open_ends.pop_if(|end| *end == number + 1).is_some() {
                marks.push(Mark::Close);
            }
        }
        TreeView::of_marks(marks)
    }
}

/// A category or a word of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    number: usize,
}

impl<'t> Node<'t> {
    /// The category's name, or the word.
    pub fn label(self) -> &'t str {
        self.tree.label(self.entry())
    }

    /// Whether it is a word. A category may have no children too.
    pub fn is_word(self) -> bool {
        self.entry().is_word
    }

    /// Its children, from the left.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let child_at = move |number| (number < self.entry().end).then_some(Self { number, ..self });
        std::iter::successors(child_at(self.number + 1), move |child| child_at(child.entry().end))
    }

    /// The words that it covers.
    pub fn words(self) -> impl Iterator<Item = &'t str> {
        self.tree.words_of(&self.tree.entries[self.number..self.entry().end])
    }

    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.number]
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.label()).finish()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.view().bracketed())
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Tree", 3)?;
        fields.serialize_field("tree", &self.to_string())?;
        fields.serialize_field("cost", &self.cost)?;
        fields.serialize_field("nodes", &Nested { node: self.root(), depth: 0 })?;
        fields.end()
    }
}

/// A node as a word, or as a list of its category and its children.
struct Nested<'t> {
    node: Node<'t>,
    depth: usize,
}

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { node, depth } = *self;
        if node.is_word() {
            return serializer.serialize_str(node.label());
        }
        if depth == DEEPEST_SERIALIZED {
            return Err(S::Error::custom(format!("the tree has over {depth} levels; Tree::json takes any depth")));
        }
        let mut list = serializer.serialize_seq(Some(1 + node.children().count()))?;
        list.serialize_element(node.label())?;
        node.children().try_for_each(|node| list.serialize_element(&Nested { node, depth: depth + 1 }))?;
        list.end()
    }
}
