//! The recursive transition network that a chart runs on.
//!
//! It is the one form in which the chart is given a grammar. [`rules`](super::rules) makes it of a grammar's rules, and
//! `approx::lazy::chart` of a machine's network. [`Tables`](super::Tables) then sorts its arcs for the chart's steps.

/// Reading a word, calling a category, or a jump, which reads nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    /// The word or the category. A jump has none.
    pub symbol: u32,
    /// A state, or the arc's own category if it returns.
    pub next: u32,
    /// What it puts on the stack, for a [`StackBound`](super::StackBound) to read.
    pub push: u32,
    pub cost: f64,
}

/// One automaton for each category. Any recursion is allowed, but every state reads a word before it returns.
///
/// State `n` is the entry of category `n`. No arc leads to an entry, so as a target that number means a return.
/// Each state belongs to one category, and so a state and an origin tell which phrase is being built.
#[derive(Debug, Default)]
pub(crate) struct Rtn {
    pub categories: u32,
    pub start: u32,
    pub words: usize,
    pub wildcard: Option<u32>,
    /// For each state, its category.
    pub owner: Vec<u32>,
    /// The arcs, each with the state that it leaves. A state's reads are in the order of their words.
    pub reads: Vec<(u32, Arc)>,
    pub calls: Vec<(u32, Arc)>,
    /// They form no cycle, leave no entry, and never return.
    pub jumps: Vec<(u32, Arc)>,
    /// Whether a category may return to a state that no call of it leads to.
    pub returns_anywhere: bool,
}
