//! Writing into a grammar where its spans and captures begin and end.
//!
//! A [`Mark`] is a word that no sentence holds. So every transform keeps the marks of a derivation in their order, and
//! what it does to the nonterminals no longer matters. Marks nest like brackets: a tag or a capture closes the last
//! [`Open`](Mark::Open).
//!
//! An `Open` before a left-recursive call would hide that recursion, and the machine would have to guess how many
//! phrases begin at one word. So there it moves behind the call, as a [`Reopen`](Mark::Reopen):
//!
//! ```text
//! S -> Open S 'and' N {more}     becomes     S -> S Reopen Reopen 'and' N {more} Close
//! S -> N                                     S -> Open N Close
//! ```

use crate::grammar::{Grammar, Nonterminal, Origin, Rule, Symbol, Word};
use crate::semiring::Real;
use crate::support::graph::Components;

/// What a derivation gives out beside its words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// The tag with this number. Where spans are marked, it ends its span.
    Tag(u32),
    /// A phrase begins here.
    Open,
    /// A phrase begins where the one that has just ended began.
    Reopen,
    /// A phrase ends that is marked only for a `Reopen` to refer to.
    Close,
    /// A use of the captured rule with this number ends.
    Capture(u32),
}

/// Which marks a grammar has. They are numbered in the order of [`Mark`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marks {
    pub tags: u32,
    /// Whether each tag has an `Open`.
    pub has_spans: bool,
    pub captures: u32,
    /// Whether a rule can derive just itself, so that one sentence could have any number of captures.
    pub is_cyclic: bool,
}

impl Marks {
    /// How many numbers they take.
    pub fn count(self) -> usize {
        self.number(Mark::Capture(self.captures)) as usize
    }

    fn number(self, mark: Mark) -> u32 {
        match mark {
            Mark::Tag(tag) => tag,
            Mark::Open => self.tags,
            Mark::Reopen => self.tags + 1,
            Mark::Close => self.tags + 2,
            Mark::Capture(rule) => self.tags + 3 + rule,
        }
    }

    #[inline]
    pub fn get(self, number: u32) -> Mark {
        match number.checked_sub(self.tags) {
            None => Mark::Tag(number),
            Some(0) => Mark::Open,
            Some(1) => Mark::Reopen,
            Some(2) => Mark::Close,
            Some(later) => Mark::Capture(later - 3),
        }
    }
}

/// The grammar with marks for its tags, for their spans if wanted, and around the nonterminals of each captured rule.
/// Mark `n` is the `n`th word after the grammar's own.
pub(crate) fn with_marks(grammar: &Grammar, has_spans: bool, captured: &[Vec<Nonterminal>]) -> (Grammar, Marks) {
    let is_cyclic = !captured.is_empty() && !grammar.recursion().cyclic.is_empty();
    let marks = Marks { tags: grammar.tags.texts.len() as u32, has_spans, captures: captured.len() as u32, is_cyclic };
    let marker = Marker { grammar, marks };
    let mut marked = grammar.without_rules();
    marked.add_tag_words(marks.count());
    marked.forget_tags();
    // A new nonterminal has the marks of a captured one, so that a long list stays a list.
    let mut outer: Vec<Nonterminal> = grammar.nonterminals().collect();
    for (rule, &inner) in (0..).zip(captured).flat_map(|(rule, members)| members.iter().map(move |it| (rule, it))) {
        let (wrapper, wrapped) = (marked.add_fresh("capture".to_owned(), Origin::Part), outer[inner.index()]);
        marked.add_rule(
            wrapper,
            [marker.word(Mark::Open), wrapped.into(), marker.word(Mark::Capture(rule))],
            Real(1.0),
        );
        outer[inner.index()] = wrapper;
    }
    marked.set_start(outer[grammar.start().index()]);
    for rule in grammar.rules().filter(|rule| grammar.tag_number(rule.lhs.into()).is_none()) {
        // GARBAGE recurses for each word, and the user sees it as one phrase.
        let is_garbage = grammar.origin(rule.lhs) == Origin::Garbage;
        let rhs = marker.with_tag_marks(rule).map(|symbol| match symbol {
            Symbol::Nonterminal(child) if !is_garbage => outer[child.index()].into(),
            symbol => symbol,
        });
        marked.add_rule(rule.lhs, rhs, *rule.weight);
    }
    (if has_spans || !captured.is_empty() { marker.exposing_left_recursion(&marked) } else { marked }, marks)
}

struct Marker<'g> {
    grammar: &'g Grammar,
    marks: Marks,
}

impl Marker<'_> {
    fn word(&self, mark: Mark) -> Symbol {
        Word(self.grammar.words().len() as u32 + self.marks.number(mark)).into()
    }

    /// The right side of a rule, with a mark for each tag and an `Open` where its span begins.
    fn with_tag_marks(&self, rule: Rule<'_, Real>) -> impl Iterator<Item = Symbol> {
        let starts = if self.marks.has_spans { self.span_starts(rule) } else { Vec::new() };
        rule.rhs.iter().enumerate().flat_map(move |(place, &symbol)| {
            let opens = starts.partition_point(|&it| it <= place) - starts.partition_point(|&it| it < place);
            let symbol = self.grammar.tag_number(symbol).map_or(symbol, |tag| self.word(Mark::Tag(tag)));
            std::iter::repeat_n(self.word(Mark::Open), opens).chain([symbol])
        })
    }

    /// The places at which the spans of a rule's tags begin, sorted.
    fn span_starts(&self, rule: Rule<'_, Real>) -> Vec<usize> {
        let mut given = self.grammar.tag_spans(rule.id).peekable();
        // `outermost` has the start and the tag's place for each span that no later one contains so far.
        let (mut starts, mut outermost) = (Vec::new(), Vec::<(usize, usize)>::new());
        for place in (0..rule.rhs.len()).filter(|&place| self.grammar.tag_number(rule.rhs[place]).is_some()) {
            let behind = |span: Option<&(usize, usize)>| span.map_or(0, |&(_, tag)| tag + 1);
            let start = match given.next_if(|&(at, _)| at as usize == place) {
                Some((_, symbols)) => place.saturating_sub(symbols as usize),
                None => behind(outermost.last()),
            };
            outermost.truncate(outermost.partition_point(|&(inner, _)| inner < start));
            // Spans must nest, so one that would begin inside another begins behind it.
            let start = start.max(behind(outermost.last()));
            starts.push(start);
            outermost.push((start, place));
        }
        starts.sort_unstable();
        starts
    }

    /// Moves each `Open` that stands before a left-recursive call behind it.
    fn exposing_left_recursion(&self, marked: &Grammar) -> Grammar {
        let [open, reopen, close] = [Mark::Open, Mark::Reopen, Mark::Close].map(|mark| self.word(mark));
        let opens = |rule: Rule<'_, Real>| rule.rhs.iter().take_while(|&&symbol| symbol == open).count();
        let corner = |rule: Rule<'_, Real>| rule.rhs.get(opens(rule))?.nonterminal();
        let cycles = Components::new(&marked.graph(corner));
        let recurses = |rule: Rule<'_, Real>| corner(rule).is_some_and(|it| cycles.together(rule.lhs.0, it.0));
        let mut is_hidden = vec![false; cycles.members.len()];
        for rule in marked.rules().filter(|&rule| opens(rule) > 0 && recurses(rule)) {
            is_hidden[cycles.of[rule.lhs.index()] as usize] = true;
        }
        let mut exposed = marked.without_rules();
        for rule in marked.rules() {
            let (rhs, opens) = (rule.rhs, opens(rule));
            let rhs = match (is_hidden[cycles.of[rule.lhs.index()] as usize], recurses(rule)) {
                (false, _) => rhs.to_vec(),
                (true, false) => [&[open], rhs, &[close]].concat(),
                (true, true) => [&[rhs[opens]], &vec![reopen; opens + 1][..], &rhs[opens + 1..], &[close]].concat(),
            };
            exposed.add_rule(rule.lhs, rhs, *rule.weight);
        }
        exposed
    }
}
