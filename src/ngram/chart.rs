//! How often each word follows a history: Stolcke's probabilistic Earley parser (1995), run on a part of a sentence.
//!
//! The history may stand anywhere. So the first column predicts every symbol, as often as a tree is expected to have
//! it, and a phrase with the origin 0 need only *end* with the words so far. A phrase with a later origin has just the
//! words since then. The forward weight of a word in the last column is then the expected count of the n-gram.
//!
//! This gives the sums of Stolcke and Segal one history at a time. They keep the prefixes and suffixes of every
//! nonterminal, which can be far more than the model, and must be found even for the n-grams that are pruned.

use super::binary::{BinaryGrammar, BinaryRule};
use super::closure::SparseClosure;
use super::sums::Sums;

/// A rule that is predicted, and waits for its left child.
#[derive(Clone, Copy, Default)]
struct Predicted {
    lhs: u32,
    right: u32,
    weight: f64,
    /// How often the rule is expected to begin here.
    forward: f64,
}

/// A rule whose left child has been found, and that waits for its right one.
#[derive(Clone, Copy, Default)]
struct Waiting {
    lhs: u32,
    origin: u32,
    /// The probability of the rule and of its words so far.
    inner: f64,
}

/// The items at one place between words, by the symbol that they wait for.
struct Column {
    predicted: Items<Predicted>,
    waiting: Items<Waiting>,
}

pub(super) struct Chart<'g> {
    grammar: &'g BinaryGrammar,
    /// One before each word of `history`, and one behind the last. Any others are stale.
    columns: Vec<Column>,
    history: Vec<u32>,
    /// For each origin after the first, the phrases from there that end at the newest word.
    phrases: Vec<Sums>,
    /// Those with the origin 0.
    suffixes: Sums,
    /// How often each symbol is expected to begin behind the newest word.
    forward: Sums,
    next_words: Vec<(u32, f64)>,
}

impl<'g> Chart<'g> {
    /// A chart for histories of up to so many words.
    pub fn new(grammar: &'g BinaryGrammar, longest: usize) -> Self {
        let symbols = grammar.expected.len();
        let column = |_| Column { predicted: Items::new(symbols), waiting: Items::new(symbols) };
        let mut columns = Vec::from_iter((0..longest.max(1)).map(column));
        for (rules, &expected) in grammar.rules.iter().zip(&grammar.expected) {
            columns[0].predict(rules, expected);
        }
        columns[0].predicted.sort();
        Self {
            grammar,
            columns,
            history: Vec::new(),
            phrases: (1..longest).map(|_| SparseClosure::sums(&[&grammar.chains])).collect(),
            suffixes: SparseClosure::sums(&[&grammar.corners.right, &grammar.last_corners.right]),
            forward: SparseClosure::sums(&[&grammar.corners.left, &grammar.last_corners.left]),
            next_words: Vec::new(),
        }
    }

    /// The words that can follow, in order, each with the expected count of the history and it. The columns of what
    /// the history shares with the one before are used again.
    pub fn next_words(&mut self, history: &[u32]) -> &[(u32, f64)] {
        let (&last, start) = history.split_last().expect("a history has a word");
        self.history.truncate(self.history.iter().zip(start).take_while(|(a, b)| a == b).count());
        for &word in &start[self.history.len()..] {
            self.add_column(word);
        }
        self.complete::<true>(last);
        let (words, next_words) = (self.grammar.words.len() as u32, &mut self.next_words);
        next_words.clear();
        self.grammar.last_corners.left.drain(&mut self.forward, |symbol, count| {
            if symbol < words {
                next_words.push((symbol, count));
            }
        });
        next_words
    }

    fn add_column(&mut self, word: u32) {
        let place = self.history.len() + 1;
        self.columns[place].predicted.clear();
        self.columns[place].waiting.clear();
        self.complete::<false>(word);
        let (grammar, column) = (self.grammar, &mut self.columns[place]);
        grammar.corners.left.drain(&mut self.forward, |symbol, count| column.predict(&grammar.rules[symbol], count));
        column.predicted.sort();
        column.waiting.sort();
        self.history.push(word);
    }

    /// Finds the phrases that end with this word, the shortest first, and adds what they call for to `forward`. Unless
    /// the word is the history's last, the next column gets their items.
    fn complete<const IS_LAST: bool>(&mut self, word: u32) {
        let Self { grammar, columns, history, phrases, suffixes, forward, .. } = self;
        let corners = if IS_LAST { &grammar.last_corners } else { &grammar.corners };
        let (earlier, later) = columns.split_at_mut(history.len() + 1);
        let mut advance = |origin: usize, symbol: u32, inner: f64| {
            if IS_LAST && origin == 0 {
                let siblings = grammar.siblings[symbol].iter();
                return siblings.for_each(|&(sibling, count)| corners.left.add(forward, sibling, count * inner));
            }
            for rule in earlier[origin].predicted.of(symbol) {
                corners.left.add(forward, rule.right, rule.forward * inner);
                if !IS_LAST {
                    let item = Waiting { lhs: rule.lhs, origin: origin as u32, inner: rule.weight * inner };
                    later[0].waiting.push(rule.right, item);
                }
            }
        };
        let mut add = |phrases: &mut [Sums], origin: usize, symbol: u32, inner: f64| match origin {
            0 => corners.right.add(suffixes, symbol, inner),
            _ => grammar.chains.add(&mut phrases[origin - 1], symbol, inner),
        };
        add(phrases, history.len(), word, 1.0);
        for origin in (1..=history.len()).rev() {
            let (longer, own) = phrases.split_at_mut(origin - 1);
            grammar.chains.drain(&mut own[0], |symbol, inner| {
                for item in earlier[origin].waiting.of(symbol) {
                    add(longer, item.origin as usize, item.lhs, item.inner * inner);
                }
                advance(origin, symbol, inner);
            });
        }
        corners.right.drain(suffixes, |symbol, inner| advance(0, symbol, inner));
    }
}

impl Column {
    fn predict(&mut self, rules: &[BinaryRule], count: f64) {
        for &BinaryRule { lhs, left, right, weight } in rules {
            self.predicted.push(left, Predicted { lhs, right, weight, forward: count * weight });
        }
    }
}

/// Items by symbol. Unlike `Rows`, it is filled and cleared in a time that does not grow with the grammar.
struct Items<T> {
    unsorted: Vec<(u32, T)>,
    sorted: Vec<T>,
    /// For each symbol, where its items start and end. Before sorting, the end is their number.
    ranges: Vec<(u32, u32)>,
    symbols: Vec<u32>,
}

impl<T: Copy + Default> Items<T> {
    fn new(symbols: usize) -> Self {
        Self { unsorted: Vec::new(), sorted: Vec::new(), ranges: vec![(0, 0); symbols], symbols: Vec::new() }
    }

    fn clear(&mut self) {
        self.symbols.drain(..).for_each(|symbol| self.ranges[symbol as usize] = (0, 0));
    }

    fn push(&mut self, symbol: u32, item: T) {
        let (_, count) = &mut self.ranges[symbol as usize];
        if *count == 0 {
            self.symbols.push(symbol);
        }
        *count += 1;
        self.unsorted.push((symbol, item));
    }

    fn sort(&mut self) {
        let mut start = 0;
        for &symbol in &self.symbols {
            start += std::mem::replace(&mut self.ranges[symbol as usize], (start, start)).1;
        }
        self.sorted.resize(self.unsorted.len(), T::default());
        for (symbol, item) in self.unsorted.drain(..) {
            let (_, end) = &mut self.ranges[symbol as usize];
            self.sorted[*end as usize] = item;
            *end += 1;
        }
    }

    #[inline]
    fn of(&self, symbol: u32) -> &[T] {
        let (start, end) = self.ranges[symbol as usize];
        &self.sorted[start as usize..end as usize]
    }
}
