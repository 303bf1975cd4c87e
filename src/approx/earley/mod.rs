//! Earley's algorithm on a [`Network`], one item at a time, and generic in what it keeps of the derivations.
//!
//! A *prediction* is a callee together with the position at which it was called, which is its origin. An *item* is a
//! prediction with the state that it has reached. At each position [`Chart`] takes three steps:
//!
//! - *Predict*: an item that can call a state waits in the prediction of that state at this position.
//! - *Complete*: an item that has reached [`RETURN`] takes all who wait in its prediction over their calls.
//! - *Scan*: the items that can read the next word become the first items of the next position.
//!
//! A [`Valuation`] says what is kept for each item. [`tags`](super::tags) keeps the best path, and the search of
//! unspaced text the best division. The bound on the stack is ignored.
//!
//! Only the items of the current position are stored, beside those that wait. So a sentence takes linear time wherever
//! the number of items at a position stays bounded, however long it is. That sets this chart apart from the
//! [dense one](crate::parse::dense), which is far faster where items abound, but at least quadratic in the length.
//!
//! The network may have marks among its words. They read nothing, so moves can form a cycle at one position, and an item
//! whose value improves is expanded again.

mod lattice;

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

pub(crate) use self::lattice::Edge;
use super::Machine;
use super::network::classes::FirstWords;
use super::network::{Move, Network, RETURN};
use crate::automata::NEVER;
use crate::automata::lexicon::Lexicon;
use crate::support::{Rows, checkpoint};
use crate::{Error, Result};

/// What a single move does.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// It reads the word that it names.
    Word,
    /// It reads the next word as the wildcard.
    Wildcard,
    /// It gives out the mark with this number, after so many words.
    Mark { mark: u32, position: usize },
    /// It calls a state, or ends the empty sentence.
    Silent,
}

/// What a chart keeps of the derivations of each item, in the manner of a semiring whose sum picks one of its terms.
pub(crate) trait Valuation {
    /// What is kept of one path through the network.
    type Value: Copy;

    /// The value of the path with no move.
    const ONE: Self::Value;

    /// The value of one move.
    fn of_move(&self, action: Action, cost: f64) -> Self::Value;

    /// The value of one path followed by another.
    fn times(&mut self, first: Self::Value, second: Self::Value) -> Self::Value;

    /// Whether that product is to replace the value that an item has so far.
    fn improves(first: &Self::Value, second: &Self::Value, known: &Self::Value) -> bool;

    /// Is told of each call that returns, so that it can count the work.
    fn returned(&mut self) {}

    /// Fails if the work has passed a limit. The chart itself has so many bytes.
    fn check_limits(&self, chart_bytes: usize) -> Result<()>;
}

/// The number of a prediction, and a state or [`RETURN`].
type Item = (u32, u32);

/// The prediction of the start at the first position. Nothing waits in it.
const ROOT: u32 = 0;

/// The room for entries that a hash table keeps from one sentence to the next.
const KEPT_CAPACITY: usize = 1 << 10;

/// An item of the current position.
struct Active<T> {
    item: Item,
    value: T,
    /// Whether the steps have been taken from it since its value last changed.
    is_expanded: bool,
}

/// An item that waits for a callee.
#[derive(Clone, Copy)]
struct Caller<T> {
    prediction: u32,
    /// The place of its move among the network's calls.
    call: u32,
    /// Its value up to and including that move.
    value: T,
}

/// The chart of one sentence at a time. Its memory is kept from one to the next.
pub(crate) struct Chart<'m, V: Valuation> {
    pub valuation: V,
    network: &'m Network,
    first_words: &'m FirstWords,
    /// Any symbol of the network beyond these words is a mark.
    lexicon: &'m Lexicon,
    /// How many positions lie before this one.
    position: usize,
    /// The items of this position, and the place of each in that list.
    items: Vec<Active<V::Value>>,
    places: FxHashMap<Item, u32>,
    /// The places of the items to expand.
    agenda: VecDeque<u32>,
    /// The callers of each prediction of an earlier position.
    callers: Rows<Caller<V::Value>>,
    /// The predictions of this position are numbered on from those. Here is the number of each by its callee.
    predictions: FxHashMap<u32, u32>,
    /// Their callers so far, and how many those are in all. Further lists are empty, and kept for their memory.
    new_callers: Vec<Vec<Caller<V::Value>>>,
    new_caller_count: usize,
    /// The items that can read the next word, each with its move.
    scans: Vec<(Item, V::Value, &'m Move)>,
}

impl<'m, V: Valuation> Chart<'m, V> {
    /// `first_words` must be those of this network.
    pub fn new(network: &'m Network, first_words: &'m FirstWords, lexicon: &'m Lexicon, valuation: V) -> Self {
        Self {
            valuation,
            network,
            first_words,
            lexicon,
            position: 0,
            items: Vec::new(),
            places: FxHashMap::default(),
            agenda: VecDeque::new(),
            callers: Rows::default(),
            predictions: FxHashMap::default(),
            new_callers: Vec::new(),
            new_caller_count: 0,
            scans: Vec::new(),
        }
    }

    /// The chart on a machine's own network.
    pub fn of_machine(machine: &'m Machine, valuation: V) -> Self {
        Self::new(machine.network(), machine.first_words(), &machine.lexicon, valuation)
    }

    /// The memory that the last sentence has taken so far, apart from the valuation's.
    pub fn bytes(&self) -> usize {
        let entries = self.callers.items().len() + self.new_caller_count + self.items.len();
        entries * size_of::<Caller<V::Value>>() + self.callers.len() * size_of::<u32>()
    }

    /// The value of a sentence, or `None` if the network does not have it.
    pub fn parse(&mut self, words: impl IntoIterator<Item = u32>) -> Result<Option<V::Value>> {
        self.begin();
        for word in words {
            self.close(&[self.lexicon.class(word)])?;
            self.scan(word);
        }
        self.close(&[])?;
        Ok(self.value((ROOT, RETURN)))
    }

    /// Forgets the last sentence, and makes the first items.
    fn begin(&mut self) {
        self.leave_position();
        self.position = 0;
        // Each position clears these tables, so a size that an earlier sentence needed would slow this one down.
        self.places.shrink_to(KEPT_CAPACITY);
        self.predictions.shrink_to(KEPT_CAPACITY);
        self.callers.clear();
        self.callers.push([]);
        self.derive((ROOT, self.network.start), V::ONE, V::ONE);
        if self.network.empty_cost != NEVER {
            self.derive((ROOT, RETURN), V::ONE, self.valuation.of_move(Action::Silent, self.network.empty_cost));
        }
    }

    fn value(&self, item: Item) -> Option<V::Value> {
        self.places.get(&item).map(|&place| self.items[place as usize].value)
    }

    /// Adds a derivation of an item at this position. Its value is the product of the two.
    #[inline]
    fn derive(&mut self, item: Item, first: V::Value, second: V::Value) {
        match self.places.entry(item) {
            Entry::Vacant(vacant) => {
                self.agenda.push_back(*vacant.insert(self.items.len() as u32));
                self.items.push(Active { item, value: self.valuation.times(first, second), is_expanded: false });
            }
            Entry::Occupied(place) => {
                let known = &mut self.items[*place.get() as usize];
                if V::improves(&first, &second, &known.value) {
                    (known.value, known.is_expanded) = (self.valuation.times(first, second), false);
                    self.agenda.push_back(*place.get());
                }
            }
        }
    }

    /// Takes every step that reads no word. Only the callees that can begin with one of these classes are predicted.
    fn close(&mut self, next_classes: &[u32]) -> Result<()> {
        let (network, first_mark, mut expansions) = (self.network, self.lexicon.words().len() as u32, 0usize);
        while let Some(place) = self.agenda.pop_front() {
            checkpoint();
            let active = &mut self.items[place as usize];
            if std::mem::replace(&mut active.is_expanded, true) {
                continue;
            }
            let ((prediction, state), value) = (active.item, active.value);
            // As in Bellman and Ford's algorithm, only a negative cycle keeps values improving for so long.
            expansions += 1;
            if expansions > self.items.len().saturating_pow(2).saturating_mul(4).saturating_add(1000) {
                return Err(Error::Diverges("a cycle of tags has a negative cost".into()));
            }
            if state == RETURN {
                self.complete(prediction, value);
            } else {
                for step in network.marks(state, first_mark) {
                    let action = Action::Mark { mark: step.symbol - first_mark, position: self.position };
                    self.derive((prediction, step.next), value, self.valuation.of_move(action, step.cost));
                }
                let (first_words, calls) = (self.first_words, network.calls.range(state));
                let predict = |call: usize| self.predict(prediction, value, call as u32);
                match next_classes {
                    [] | [_] => first_words.select(next_classes.first().copied(), calls).for_each(predict),
                    classes => first_words.select_for_any(classes, calls).for_each(predict),
                }
            }
            self.valuation.check_limits(self.bytes())?;
        }
        Ok(())
    }

    /// Lets an item of the prediction `outer`, which has this value, make a call.
    fn predict(&mut self, outer: u32, value: V::Value, call: u32) {
        let Move { symbol: callee, next, cost, .. } = self.network.calls.items()[call as usize];
        // The callee of a tail call goes on in the prediction of its caller, which keeps right recursion linear.
        if next == RETURN {
            return self.derive((outer, callee), value, self.valuation.of_move(Action::Silent, cost));
        }
        let step = self.valuation.of_move(Action::Silent, cost);
        let caller = Caller { prediction: outer, call, value: self.valuation.times(value, step) };
        let fresh = (self.callers.len() + self.predictions.len()) as u32;
        let inner = *self.predictions.entry(callee).or_insert(fresh);
        if inner == fresh {
            self.new_callers.resize_with(self.new_callers.len().max(self.predictions.len()), Vec::new);
            self.derive((inner, callee), V::ONE, V::ONE);
        } else if let Some(phrase) = self.value((inner, RETURN)) {
            // The callee has returned already, with nothing but marks.
            self.resume(caller, phrase);
        }
        self.new_callers[inner as usize - self.callers.len()].push(caller);
        self.new_caller_count += 1;
    }

    /// Takes all callers of a prediction over its phrase, which ends here and has this value.
    fn complete(&mut self, prediction: u32, phrase: V::Value) {
        match (prediction as usize).checked_sub(self.callers.len()) {
            None => self.callers.range(prediction).for_each(|at| self.resume(self.callers.items()[at], phrase)),
            Some(new) => (0..self.new_callers[new].len()).for_each(|at| self.resume(self.new_callers[new][at], phrase)),
        }
    }

    #[inline]
    fn resume(&mut self, caller: Caller<V::Value>, phrase: V::Value) {
        self.valuation.returned();
        let next = self.network.calls.items()[caller.call as usize].next;
        self.derive((caller.prediction, next), caller.value, phrase);
    }

    /// Goes over a word to the next position.
    fn scan(&mut self, word: u32) {
        let (wildcard, mut scans) = (self.lexicon.wildcard, std::mem::take(&mut self.scans));
        for &Active { item, value, .. } in self.items.iter().filter(|active| active.item.1 != RETURN) {
            scans.extend(self.network.matching(item.1, word, wildcard).map(|step| (item, value, step)));
        }
        // The first derivation wins a tie. In this order that is the one with the earliest prediction.
        scans.sort_by_key(|&(item, ..)| item);
        self.leave_position();
        for ((prediction, _), value, step) in scans.drain(..) {
            let action = if Some(step.symbol) == wildcard { Action::Wildcard } else { Action::Word };
            self.derive((prediction, step.next), value, self.valuation.of_move(action, step.cost));
        }
        self.scans = scans;
    }

    /// Drops the items of this position, and stores the callers of its predictions, which can gain no more.
    fn leave_position(&mut self) {
        for callers in &mut self.new_callers[..self.predictions.len()] {
            self.callers.push(callers.drain(..));
        }
        (self.new_caller_count, self.position) = (0, self.position + 1);
        self.predictions.clear();
        self.items.clear();
        self.places.clear();
        self.agenda.clear();
    }
}

#[cfg(test)]
mod tests;
