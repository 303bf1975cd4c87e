//! Measuring a superset's errors.
//!
//! A *near miss* is a sentence of the grammar after one edit, which the grammar then lacks. A word is deleted, inserted,
//! replaced or swapped with its neighbour. An *error* is a near miss that the superset accepts. Each measurement draws
//! new sentences, from the [sampler](super::sentences) and from the user's corpus.
//!
//! A machine can reject nearly all near misses, and still have many wrong sentences that are further from the grammar's.
//! So once it accepts few near misses, the errors also come from random walks through the machine.

use std::collections::BTreeMap;

use super::sentences::SentenceSampler;
use crate::approx::network::classes::Classes;
use crate::approx::{Machine, Matcher};
use crate::automata::lazy::LazyDfa;
use crate::automata::simulation::Subsets;
use crate::automata::{Acceptor, EPSILON};
use crate::support::{Rows, text};
use crate::{Limit, Limits, Result};

/// Edits of one sentence share most of their work, but tell less than those of different sentences.
const EDITS_PER_SENTENCE: usize = 12;

/// A measurement ends when it has found this many errors.
const ENOUGH_ERRORS: usize = 4000;

/// It also ends after this many edits and a few more for each state of the network. So a small grammar gets a small
/// sample, in which only large gains show.
const LEAST_EDITS: usize = 5000;
const EDITS_PER_STATE: usize = 10;

/// A dense grammar makes each edit slow, so the work is limited too: for each of those edits, and in all. The unit is
/// that of the matcher, about a nanosecond.
const WORK_PER_EDIT: u64 = 20_000;
const MOST_WORK: u64 = 1_000_000_000;

/// Random walks are tried too when less than this share of the near misses is accepted.
const FEW_ERRORS: f64 = 0.01;

/// The cache for running the superset.
const CACHE_BYTES: usize = 64 << 20;

/// The errors that one sample has shown.
pub(super) struct Errors {
    /// Each as a row of word classes.
    pub sentences: Rows<u32>,
    /// The near misses and walks that were tried.
    trials: usize,
    /// The share of the near misses that was rejected.
    pub precision: f64,
}

impl Errors {
    pub fn len(&self) -> usize {
        self.sentences.len()
    }

    /// The share of the trials that so many errors are.
    pub fn share(&self, errors: usize) -> f64 {
        errors as f64 / self.trials.max(1) as f64
    }

    /// How many of them a later superset still accepts.
    pub fn left_in(&self, superset: &Acceptor) -> Result<usize> {
        let mut dfa = LazyDfa::new(Subsets::new(superset), CACHE_BYTES);
        self.sentences.iter().map(|classes| accepts(&mut dfa, classes.iter().copied()).map(usize::from)).sum()
    }
}

pub(super) struct NearMisses<'a> {
    sampler: SentenceSampler<'a>,
    most_edits: usize,
    /// The work that one measurement may take.
    pub most_work: u64,
    classes: &'a Classes,
    words: Vec<&'a str>,
    /// A matcher with just the grammar's sentences.
    grammar: Matcher<'a>,
    /// The distinct grammatical sentences of the corpus, and for each of its grammatical lines the number of one.
    corpus: Rows<u32>,
    corpus_lines: Vec<u32>,
    random: fastrand::Rng,
}

impl<'a> NearMisses<'a> {
    /// Words and classes are those of `machine`. `exact` has the grammar's language.
    pub fn new(machine: &'a Machine, classes: &'a Classes, exact: &'a Machine, limits: &Limits) -> Self {
        let most_edits = LEAST_EDITS + EDITS_PER_STATE * machine.network().states();
        Self {
            sampler: SentenceSampler::new(machine.network(), classes),
            most_edits,
            most_work: MOST_WORK.min(WORK_PER_EDIT * most_edits as u64),
            classes,
            words: machine.words().collect(),
            grammar: exact.matcher(limits),
            corpus: Rows::default(),
            corpus_lines: Vec::new(),
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// Takes half of all further sentences from the grammatical lines of a corpus, and says how many those are.
    pub fn add_corpus(&mut self, lines: &[String], machine: &Machine, limits: &Limits) -> Result<usize> {
        let mut distinct = BTreeMap::<&str, usize>::new();
        lines.iter().for_each(|line| *distinct.entry(line).or_default() += 1);
        for (line, count) in distinct {
            Limit::ChartWords.check(text::words(line).count(), limits.max_chart_words)?;
            if self.grammar.check(line)?.is_accepted() {
                let sentence = self.corpus.push(text::words(line).filter_map(|word| machine.lexicon.find(word)));
                self.corpus_lines.extend(std::iter::repeat_n(sentence, count));
            }
        }
        Ok(self.corpus_lines.len())
    }

    /// Draws a new sample of the errors of an acceptor over word classes.
    pub fn errors_of(&mut self, superset: &Acceptor) -> Result<Errors> {
        let mut errors = Errors { sentences: Rows::default(), trials: 0, precision: 1.0 };
        let longest = self.add_near_misses(superset, &mut errors)?;
        errors.precision -= errors.share(errors.len());
        if errors.share(errors.len()) < FEW_ERRORS {
            self.add_walks(superset, longest, &mut errors);
        }
        Ok(errors)
    }

    /// Returns the length of the longest sentence that was edited.
    fn add_near_misses(&mut self, superset: &Acceptor, errors: &mut Errors) -> Result<usize> {
        let mut dfa = LazyDfa::new(Subsets::new(superset), CACHE_BYTES);
        let (earlier_work, mut words_read, mut longest) = (self.grammar.work(), 0, 0);
        // New words come from the sentences so far.
        let (mut seen, mut edited) = (Vec::new(), Vec::new());
        for _ in 0..self.most_edits / EDITS_PER_SENTENCE {
            let work = dfa.source().simulation.work + self.grammar.work() - earlier_work + words_read;
            if errors.len() >= ENOUGH_ERRORS || work > self.most_work {
                break;
            }
            let line = self.random.choice(&self.corpus_lines).filter(|_| self.random.bool());
            let sentence = line.map(|&it| self.corpus[it].to_vec()).or_else(|| self.sampler.sentence(&mut self.random));
            let Some(sentence) = sentence.filter(|words| !words.is_empty()) else { continue };
            seen.extend(&sentence);
            longest = longest.max(sentence.len());
            words_read += (EDITS_PER_SENTENCE * sentence.len()) as u64;
            for _ in 0..EDITS_PER_SENTENCE {
                edited.clone_from(&sentence);
                edit(&mut edited, &seen, &mut self.random);
                let classes = edited.iter().map(|&word| self.classes.of[word as usize]);
                if !accepts(&mut dfa, classes.clone())? {
                    errors.trials += 1;
                } else if self.is_ungrammatical(&edited) {
                    errors.trials += 1;
                    errors.sentences.push(classes);
                }
            }
        }
        Ok(longest)
    }

    fn add_walks(&mut self, superset: &Acceptor, longest: usize, errors: &mut Errors) {
        let earlier_work = self.grammar.work();
        for _ in 0..self.most_edits {
            if errors.len() >= ENOUGH_ERRORS || self.grammar.work() - earlier_work > self.most_work {
                break;
            }
            let Some(classes) = walk(superset, longest, &mut self.random) else { continue };
            errors.trials += 1;
            if self.is_ungrammatical(&Vec::from_iter(classes.iter().map(|&it| self.classes.representative(it)))) {
                errors.sentences.push(classes);
            }
        }
    }

    /// A sentence that is too much for the grammar's matcher tells nothing, and is no reason to fail.
    fn is_ungrammatical(&mut self, words: &[u32]) -> bool {
        let verdict = self.grammar.check_words(words.iter().map(|&word| self.words[word as usize]));
        verdict.is_ok_and(|verdict| !verdict.is_accepted())
    }
}

/// The labels of a random path through a trim acceptor, unless it grows too long.
fn walk(acceptor: &Acceptor, longest: usize, random: &mut fastrand::Rng) -> Option<Vec<u32>> {
    let (mut state, mut labels) = (0, Vec::new());
    while labels.len() <= longest {
        let arcs = &acceptor.arcs[state];
        let choices = arcs.len() + usize::from(acceptor.is_final(state));
        let Some(arc) = arcs.get(random.usize(..choices)) else { return Some(labels) };
        labels.extend(Some(arc.label).filter(|&label| label != EPSILON));
        state = arc.next;
    }
    None
}

fn edit(words: &mut Vec<u32>, new_words: &[u32], random: &mut fastrand::Rng) {
    let (at, new) = (random.usize(..words.len()), new_words[random.usize(..new_words.len())]);
    match random.u8(..4) {
        0 => _ = words.remove(at),
        1 => words.insert(at + random.usize(..2), new),
        2 => words[at] = new,
        _ => words.swap(at, at.saturating_sub(1)),
    }
}

fn accepts(dfa: &mut LazyDfa<Subsets>, mut classes: impl Iterator<Item = u32>) -> Result<bool> {
    Ok(classes.try_fold(dfa.start(), |state, class| dfa.next(state, class))?.accepts())
}
