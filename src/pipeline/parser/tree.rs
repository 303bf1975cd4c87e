//! A tree that owns its names.
//!
//! The nodes lie in one list, in preorder, so that neither dropping nor printing a deep tree recurses.

use std::fmt;
use std::num::NonZeroUsize;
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
    /// Where its label ends, and the next one begins.
    label_end: usize,
    /// The number of the first entry that is neither this one nor below it. A word has none.
    end: Option<NonZeroUsize>,
}

impl Tree {
    pub(super) fn new(view: &TreeView<'_>, cost: f64) -> Self {
        let mut entries = Vec::with_capacity(view.marks().iter().filter(|&&mark| mark != Mark::Close).count());
        let (mut labels, mut open) = (String::new(), Vec::new());
        for &mark in view.marks() {
            match mark {
                Mark::Open(label) | Mark::Word(label) => {
                    open.extend(matches!(mark, Mark::Open(_)).then_some(entries.len()));
                    labels += label;
                    entries.push(Entry { label_end: labels.len(), end: None });
                }
                Mark::Close => {
                    let closed = open.pop().expect("a walk closes only what it has opened");
                    entries[closed].end = NonZeroUsize::new(entries.len());
                }
            }
        }
        // A start symbol that the user did not write leaves no node, and may have nothing below it.
        if entries.is_empty() {
            entries.push(Entry { label_end: 0, end: None });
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
        self.words_of(0..self.entries.len())
    }

    /// Its brackets as a treebank's reader needs them. Round brackets within words and names are `-LRB-` and `-RRB-`,
    /// and a space within a name is `_`.
    ///
    /// ```
    /// let parser = lcfst::pipeline::Source::from_text("S -> '(' 'x' ')'")?.parser()?;
    /// assert_eq!(parser.best("( x )")?.unwrap().escaped(), "(S -LRB- x -RRB-)");
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn escaped(&self) -> String {
        Mark::escaped(self.marks())
    }

    /// Its nodes as nested JSON lists, each with its category first. Unlike the brackets, that is never ambiguous.
    pub fn json(&self) -> String {
        Mark::json(self.marks())
    }

    /// A line for each node, under its parent.
    pub fn outline(&self) -> String {
        self.view().outline()
    }

    /// A Graphviz drawing.
    pub fn dot(&self) -> String {
        self.view().dot()
    }

    fn label(&self, number: usize) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.entries[before].label_end);
        &self.labels[start..self.entries[number].label_end]
    }

    fn words_of(&self, numbers: Range<usize>) -> impl Iterator<Item = &str> {
        numbers.filter(|&number| self.entries[number].end.is_none()).map(|number| self.label(number))
    }

    /// The walk around it.
    fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        let (mut number, mut open_ends) = (0, Vec::new());
        std::iter::from_fn(move || {
            if open_ends.pop_if(|end| *end == number).is_some() {
                return Some(Mark::Close);
            }
            let (end, label) = (self.entries.get(number)?.end, self.label(number));
            number += 1;
            open_ends.extend(end.map(NonZeroUsize::get));
            Some(if end.is_some() { Mark::Open(label) } else { Mark::Word(label) })
        })
    }

    fn view(&self) -> TreeView<'_> {
        TreeView::of_marks(self.marks().collect())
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
        self.tree.label(self.number)
    }

    /// Whether it is a word. A category may have no children too.
    pub fn is_word(self) -> bool {
        self.tree.entries[self.number].end.is_none()
    }

    /// Its children, from the left.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let child_at = move |number| (number < self.end()).then_some(Self { number, ..self });
        std::iter::successors(child_at(self.number + 1), move |child| child_at(child.end()))
    }

    /// The words that it covers.
    pub fn words(self) -> impl Iterator<Item = &'t str> {
        self.tree.words_of(self.number..self.end())
    }

    /// The number of the first node that is neither this one nor below it.
    fn end(self) -> usize {
        self.tree.entries[self.number].end.map_or(self.number + 1, NonZeroUsize::get)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.label()).finish()
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Mark::bracketed(self.marks()))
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
