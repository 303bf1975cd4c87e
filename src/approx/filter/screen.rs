//! One thread's use of a prefilter: the machines where they are cheap, and otherwise the recognizer.
//!
//! A sentence goes to the superset, which can reject it, and then to the subset, which can accept it. Each gives up if
//! it would have to make too many new states. What is left goes to the recognizer, whose verdicts are remembered. If that
//! reaches a limit, the machines are asked again at any cost, so that no outcome depends on what they had learnt.

use super::prefilter::Machines;
use super::{Decision, Prefilter};
use crate::approx::{Fidelity, Matcher, Verdict};
use crate::support::{Memo, text};
use crate::{Limits, Result};

/// A grammar counts as sparse while the recognizer takes at most this many steps for each byte of text. A parser is then
/// only a few times as slow, so running the recognizer first pays only if it rejects many sentences.
const SPARSE_WORK_PER_BYTE: u64 = 1000;

/// The share of rejected sentences from which it pays.
const ENOUGH_REJECTED: f64 = 0.25;

/// Below that share it still sees one sentence in so many, to notice when the text changes.
const SAMPLE_ONE_IN: u64 = 16;

/// So many bytes at once are likely the start of far more, which an exact machine is best for.
const MUCH_TEXT: usize = 100_000;

/// A sentence of so many bytes is worth making the recognizer for, since a parser's time can be cubic.
const LONG_SENTENCE: usize = 500;

/// The sentences that count as recent.
const RECENT_SENTENCES: f64 = 32.0;

/// Runs a [`Prefilter`]. Like a [`Matcher`] it learns as it goes, so keep one for each thread.
#[derive(Debug)]
pub struct Screen<'p> {
    prefilter: &'p Prefilter,
    limits: Limits,
    matchers: Option<Matchers<'p>>,
    memo: Memo<u8, bool>,
    /// The recognizer's work that the machines might have done in its place.
    avoidable_work: u64,
    /// The recognizer's work in all, and the bytes that it has read.
    work: u64,
    bytes: u64,
    /// The share of the recent sentences that it has rejected.
    rejected: f64,
    /// The sentences, and their bytes, that were on their way to a parser and that no machine decided.
    undecided: u64,
    undecided_bytes: usize,
}

#[derive(Debug)]
struct Matchers<'p> {
    superset: Matcher<'p>,
    subset: Option<Matcher<'p>>,
    is_exact: bool,
}

impl<'p> Matchers<'p> {
    fn new(Machines { superset, subset }: &'p Machines, limits: &Limits) -> Self {
        let limits = Limits { cache_bytes: limits.cache_bytes / (1 + subset.iter().len()), ..limits.clone() };
        let is_exact = superset.fidelity() == Fidelity::Exact;
        Self { superset: superset.matcher(&limits), subset: subset.as_ref().map(|it| it.matcher(&limits)), is_exact }
    }

    /// Whether the sentence is grammatical, if the superset or the subset can tell.
    fn ask(&mut self, mut accepts: impl FnMut(&mut Matcher<'p>) -> Option<bool>) -> Option<bool> {
        let by_superset = accepts(&mut self.superset).filter(|&accepted| self.is_exact || !accepted);
        by_superset.or_else(|| accepts(self.subset.as_mut()?).filter(|&accepted| accepted))
    }
}

impl Prefilter {
    /// A screen with empty caches, which share [`Limits::cache_bytes`].
    pub fn screen(&self, limits: &Limits) -> Screen<'_> {
        let (memo, limits) = (Memo::within_cache(limits.cache_bytes), limits.clone());
        Screen {
            prefilter: self,
            limits,
            matchers: None,
            memo,
            avoidable_work: 0,
            work: 0,
            bytes: 0,
            rejected: 1.0,
            undecided: 0,
            undecided_bytes: 0,
        }
    }
}

impl<'p> Screen<'p> {
    /// Whether a sentence is grammatical, or `None` if only a parser can tell. That is also the answer
    /// where a machine's cache is too small.
    pub fn decide(&mut self, sentence: &str) -> Option<bool> {
        self.prefilter.machines();
        self.matchers_if_worthwhile()?.ask(|matcher| matcher.check(sentence).ok().map(Verdict::is_accepted))
    }

    /// Tells `finish` whether a sentence is grammatical, or gives it `None` where finding that out does not pay.
    ///
    /// The machines are asked while their states are cheap. On a very ambiguous grammar they are not, and
    /// [`Parser::accepts`](crate::parse::Parser::accepts) stands in. The choice counts work and reads no clock. If
    /// `finish` fails with `None`, all ways are tried, so that the outcome never depends on the earlier sentences.
    pub fn decide_if_faster<T>(&mut self, sentence: &str, finish: impl Fn(Option<bool>) -> Result<T>) -> Result<T> {
        self.decide_before(sentence, true, finish)
    }

    /// The same. A `finish` that begins with the recognizer anyway gains nothing from it here.
    pub(crate) fn decide_before<T>(
        &mut self,
        sentence: &str,
        may_recognize: bool,
        finish: impl Fn(Option<bool>) -> Result<T>,
    ) -> Result<T> {
        let decided = self
            .ask_if_cheap(sentence)
            .or_else(|| (may_recognize && self.recognizer_pays(sentence)).then(|| self.by_rules(sentence))?);
        finish(decided).or_else(|error| match decided {
            None => self.by_rules(sentence).or_else(|| self.decide(sentence)).map_or(Err(error), |it| finish(Some(it))),
            Some(_) => Err(error),
        })
    }

    /// The recognizer's verdict, as far as it holds for a grammar that has dropped features.
    fn by_rules(&mut self, sentence: &str) -> Option<bool> {
        let is_whole = self.prefilter.enforces_all_features();
        self.recognize(sentence).ok().filter(|&accepted| is_whole || !accepted)
    }

    fn recognizer_pays(&mut self, sentence: &str) -> bool {
        (self.undecided, self.undecided_bytes) = (self.undecided + 1, self.undecided_bytes + sentence.len());
        // Its tables and filters take as long to make as a parser takes for this much text.
        if self.undecided_bytes < self.prefilter.size() / 2 && sentence.len() < LONG_SENTENCE {
            return false;
        }
        let is_costly = self.work > SPARSE_WORK_PER_BYTE * self.bytes;
        is_costly || self.rejected >= ENOUGH_REJECTED || self.undecided.is_multiple_of(SAMPLE_ONE_IN)
    }

    /// The verdict of the grammar's rules. A sentence that is too much for the recognizer is left to the machines, and
    /// with `passes_when_in_doubt` it passes unless they rule it out.
    pub(crate) fn check(&mut self, sentence: &str, passes_when_in_doubt: bool) -> Result<Decision> {
        if let Some(accepted) = self.ask_if_cheap(sentence) {
            return Ok(Decision::by_machine(accepted));
        }
        self.recognize(sentence).map(Decision::by_parser).or_else(|error| match self.decide(sentence) {
            Some(accepted) => Ok(Decision::by_machine(accepted)),
            _ if passes_when_in_doubt => Ok(Decision::AcceptedBySuperset),
            _ if self.dense_subset_accepts(sentence) => Ok(Decision::AcceptedBySubset),
            _ => Err(error),
        })
    }

    fn dense_subset_accepts(&self, sentence: &str) -> bool {
        let verdict = self.prefilter.dense_subset().map(|subset| subset.matcher(&self.limits).check(sentence));
        matches!(verdict, Some(Ok(Verdict::Accepted)))
    }

    /// The same for each line of a text. Those that known transitions decide go at the scanner's speed.
    pub(crate) fn check_lines<'t>(
        &mut self,
        text: &'t [u8],
        passes_when_in_doubt: bool,
        mut report: impl FnMut(&'t [u8], Decision),
    ) -> Result<()> {
        if text.len() >= MUCH_TEXT && self.matchers.is_none() && !self.prefilter.self_embeds() {
            self.prefilter.machines();
        }
        let mut lines: Vec<(&[u8], Option<bool>)> = Vec::new();
        match self.matchers_if_worthwhile() {
            None => lines.extend(text::lines(text).map(|line| (line, None))),
            Some(Matchers { superset, subset, is_exact }) => {
                superset.scan_lines(text, |_, line, known| {
                    lines.push((line, known.map(|it| it.is_accepted()).filter(|&accepted| *is_exact || !accepted)));
                    Ok(())
                })?;
                if let Some(subset) = subset {
                    let mut verdicts = lines.iter_mut().map(|(_, verdict)| verdict);
                    subset.scan_lines(text, |_, _, known| {
                        let verdict = verdicts.next().filter(|_| known.is_some_and(|it| it.is_accepted()));
                        verdict.into_iter().for_each(|verdict| *verdict = Some(true));
                        Ok(())
                    })?;
                }
            }
        }
        for (line, known) in lines {
            let decision = known.map(Decision::by_machine);
            report(line, decision.map_or_else(|| self.check(&text::decode_line(line), passes_when_in_doubt), Ok)?);
        }
        Ok(())
    }

    fn matchers_if_worthwhile(&mut self) -> Option<&mut Matchers<'p>> {
        if self.matchers.is_none() {
            self.matchers =
                self.prefilter.machines_after(self.avoidable_work).map(|it| Matchers::new(it, &self.limits));
        }
        self.matchers.as_mut()
    }

    fn ask_if_cheap(&mut self, sentence: &str) -> Option<bool> {
        self.matchers_if_worthwhile()?.ask(|matcher| matcher.accepts_if_cheap(sentence))
    }

    fn recognize(&mut self, sentence: &str) -> Result<bool> {
        let (accepted, mut work) = (self.memo.get(sentence.as_bytes()), 0);
        let accepted =
            accepted.map_or_else(|| self.prefilter.recognizer().accepts_counting(sentence, &mut work), Ok)?;
        self.memo.insert(sentence.as_bytes(), accepted);
        // Even a remembered verdict is slower than the scanner.
        work += sentence.len() as u64;
        (self.work, self.bytes) = (self.work + work, self.bytes + sentence.len() as u64);
        self.rejected += (f64::from(!accepted) - self.rejected) / RECENT_SENTENCES;
        self.avoidable_work += if self.prefilter.has_subset || !accepted { work } else { 0 };
        if let Some(Matchers { superset, subset, .. }) = &mut self.matchers {
            subset.iter_mut().chain([superset]).for_each(|matcher| matcher.record_parser(work));
        }
        Ok(accepted)
    }
}
