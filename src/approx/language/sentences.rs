//! Listing all sentences, the shortest first, in memory that does not grow with their number.
//!
//! This is iterative deepening (Korf's IDA*). Each round is a depth-first search of the DFA for the sentences of one
//! length. It leaves out a state whose stacks all need more words, and the least of those needs is the next length.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::approx::Machine;
use crate::approx::lazy::Stepper;
use crate::approx::network::heights;
use crate::approx::stacks::{INCLUDE, NO_STACK};
use crate::automata::lazy::{LazyDfa, State};
use crate::{Limit, Limits, Result};

/// In place of a number of words: there is no such sentence.
const NEVER: u64 = u64::MAX;

/// What an entry of a hash table takes, with its share of the free ones.
const ENTRY_BYTES: usize = 64;

/// A state on the current path.
struct Visit {
    state: State,
    /// The words that can follow, and how many of them have been taken.
    words: Arc<[u32]>,
    taken: usize,
    outcome: Outcome,
}

/// What the search below a state has found.
#[derive(Clone, Copy)]
struct Outcome {
    has_sentence: bool,
    /// A way to the end that is too long for this round has at least so many words.
    longer: u64,
}

/// What is known of the DFA's states. It is void once those get new numbers.
#[derive(Default)]
struct Known {
    generation: u64,
    /// For each set of stacks, at least how many words it needs.
    fewest_words: Vec<u64>,
    next_words: FxHashMap<State, Arc<[u32]>>,
    /// The states that have no way to the end with just so many words, with [`Outcome::longer`].
    failures: FxHashMap<(State, u64), u64>,
    bytes: usize,
}

/// The sentences of a machine. Those of one length are sorted by their words.
pub(crate) struct AllSentences<'m> {
    machine: &'m Machine,
    dfa: LazyDfa<Stepper<'m, ()>>,
    /// For each state of the network, the fewest words before it returns.
    shortest: Vec<u64>,
    /// The length of this round's sentences, or of the next's if the path is empty.
    length: u64,
    too_long: u64,
    path: Vec<Visit>,
    known: Known,
    limits: Limits,
}

impl<'m> AllSentences<'m> {
    /// Those whose number of words lies in `lengths`.
    pub fn new(machine: &'m Machine, lengths: Range<u64>, limits: &Limits) -> Result<Self> {
        let machine = machine.without_left_recursion(limits)?;
        let mut dfa = LazyDfa::new(Stepper::for_listing(machine, limits), limits.cache_bytes);
        dfa.leave_free(limits.cache_bytes / 4);
        let shortest = heights::least(machine.network(), |_| 0).iter().map(|completion| completion.words).collect();
        let (path, known) = Default::default();
        Ok(Self {
            machine,
            dfa,
            shortest,
            length: lengths.start,
            too_long: lengths.end,
            path,
            known,
            limits: limits.clone(),
        })
    }

    /// The next sentence, with single spaces between its words. An error is the last item.
    pub fn next(&mut self) -> Option<Result<String>> {
        self.search().inspect_err(|_| self.length = NEVER).transpose()
    }

    fn search(&mut self) -> Result<Option<String>> {
        while self.length < self.too_long {
            let left = self.length - self.path.len() as u64;
            let state = match self.path.last_mut() {
                None => self.dfa.start(),
                Some(visit) if visit.taken == visit.words.len() => {
                    self.leave(left + 1);
                    continue;
                }
                Some(visit) => {
                    let (state, class) = (visit.state, self.machine.lexicon.class(visit.words[visit.taken]));
                    visit.taken += 1;
                    self.dfa.next_holding(state, class, self.path.iter_mut().map(|visit| &mut visit.state))?
                }
            };
            self.refresh();
            let fewest = self.known.fewest_words[state.number() as usize];
            if left == 0 && state.accepts() {
                let sentence = self.sentence();
                let goes_on = self.dfa.source().sets().get(state.number()).iter().any(|node| node.has_state());
                self.report(Outcome { has_sentence: true, longer: if goes_on { 1 } else { NEVER } });
                return Ok(Some(sentence));
            }
            let needs_more = (fewest > left || left == 0).then(|| fewest.max(1));
            match needs_more.or_else(|| self.known.failures.get(&(state, left)).copied()) {
                Some(longer) => self.report(Outcome { has_sentence: false, longer }),
                None => self.enter(state)?,
            }
        }
        Ok(None)
    }

    fn enter(&mut self, state: State) -> Result<()> {
        Limit::SentenceWords.check(self.length as usize, self.limits.max_sentence_words)?;
        let words = match self.known.next_words.entry(state) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(vacant) => {
                let words = self.dfa.source_mut().next_words([state.number()])?;
                self.known.bytes += size_of_val(&words[..]) + ENTRY_BYTES;
                vacant.insert(words.into())
            }
        };
        let outcome = Outcome { has_sentence: false, longer: NEVER };
        self.path.push(Visit { state, words: words.clone(), taken: 0, outcome });
        Ok(())
    }

    /// Takes the last state off the path, from which so many words were wanted.
    fn leave(&mut self, words: u64) {
        let Visit { state, outcome, .. } = self.path.pop().expect("a state is being visited");
        if !outcome.has_sentence {
            self.known.failures.insert((state, words), outcome.longer);
            self.known.bytes += ENTRY_BYTES;
        }
        self.report(outcome);
    }

    /// Passes what lies below a state to the one before it. That of the start ends the round.
    fn report(&mut self, below: Outcome) {
        match self.path.last_mut() {
            Some(Visit { outcome, .. }) => {
                outcome.has_sentence |= below.has_sentence;
                outcome.longer = outcome.longer.min(below.longer.saturating_add(1));
            }
            None => self.length = below.longer,
        }
    }

    fn sentence(&self) -> String {
        let words = self.path.iter().map(|visit| self.machine.lexicon.words().get(visit.words[visit.taken - 1]));
        Vec::from_iter(words).join(" ")
    }

    /// Drops what is void or too much, and adds the sets that are new. Each lies only on earlier ones.
    fn refresh(&mut self) {
        if self.known.generation != self.dfa.generation() {
            self.known = Known { generation: self.dfa.generation(), ..Known::default() };
        } else if self.known.bytes > self.limits.cache_bytes / 4 {
            (self.known.next_words, self.known.failures, self.known.bytes) = Default::default();
        }
        let (sets, fewest_words) = (self.dfa.source().sets(), &mut self.known.fewest_words);
        let exits = self.machine.bound_tables.exits();
        for set in fewest_words.len()..sets.len() {
            let needs = sets.get(set as u32).iter().map(|node| {
                let below = if node.below == NO_STACK { 0 } else { fewest_words[node.below as usize] };
                match node.state {
                    INCLUDE => below,
                    // A superset that pushes may forget what is below, and then take a shorter way.
                    state if node.has_state() && exits.is_some_and(|exits| !exits.never_pushes(state)) => 1,
                    state if node.has_state() => below.saturating_add(self.shortest[state as usize]).min(NEVER - 1),
                    _ => 0,
                }
            });
            let fewest = needs.min().unwrap_or(NEVER);
            fewest_words.push(fewest);
        }
    }
}
