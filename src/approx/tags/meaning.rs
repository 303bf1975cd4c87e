//! From the marks of a derivation to its tags, spans and captures.

use std::cmp::Reverse;
use std::ops::Range;

use crate::transform::tags::{Mark, Marks};

/// A mark, and the number of words before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placed {
    pub mark: u32,
    pub position: u32,
}

/// The tags and captures of one sentence. Its memory is kept from one to the next.
#[derive(Debug, Default)]
pub(crate) struct Meaning {
    /// In the order of the derivation.
    pub tags: Vec<TagUse>,
    /// By their start, and outer before inner.
    pub captures: Vec<RuleUse>,
    pub(in crate::approx) marks: Vec<Placed>,
    open: Vec<Start>,
}

#[derive(Debug)]
pub(crate) struct TagUse {
    pub tag: u32,
    /// The words that it spans, which are none unless spans are marked.
    pub words: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct RuleUse {
    pub rule: u32,
    pub words: Range<usize>,
    /// The places of the tags inside it.
    pub tags: Range<usize>,
    /// The numbers of the captures inside it, in the order in which they end. The end of the range is its own.
    inner: Range<usize>,
}

/// How many words, tags and captures come before a phrase.
#[derive(Clone, Copy, Debug, Default)]
struct Start {
    words: usize,
    tags: usize,
    captures: usize,
}

impl Meaning {
    /// Finds the tags and captures that its marks stand for.
    pub(in crate::approx) fn read_marks(&mut self, numbering: Marks) {
        let Self { tags, captures, marks, open } = self;
        tags.clear();
        captures.clear();
        let mut last_closed = Start::default();
        for &Placed { mark, position } in marks.iter() {
            let here = Start { words: position as usize, tags: tags.len(), captures: captures.len() };
            let mut close = || open.pop().expect("marks nest");
            match numbering.get(mark) {
                Mark::Open => open.push(here),
                Mark::Reopen => open.push(last_closed),
                Mark::Close => last_closed = close(),
                Mark::Tag(tag) => {
                    let start = if numbering.has_spans { close() } else { here };
                    tags.push(TagUse { tag, words: start.words..here.words });
                }
                Mark::Capture(rule) => {
                    let start = close();
                    let (words, inner) = (start.words..here.words, start.captures..here.captures);
                    captures.push(RuleUse { rule, words, tags: start.tags..here.tags, inner });
                }
            }
        }
        captures.sort_unstable_by_key(|it| (it.inner.start, Reverse(it.inner.end)));
    }
}
