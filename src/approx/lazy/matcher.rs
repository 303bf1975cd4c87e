//! Checking sentences against a machine, and choosing the engine for each.
//!
//! A [`Matcher`] owns all that one thread learns about a machine. [`Matcher::verdict`] holds the choice: first the lazy
//! DFA within its [budget](super::dfa_budget), then the [dense chart](super::chart), and last the DFA with no budget. A
//! further engine for verdicts would be one more case there. Whole texts go through the
//! [scanner](crate::automata::scan) first, and only lines that it cannot decide come this way.
//!
//! A verdict depends only on the machine, the limits and the sentence, and never on the engine or on earlier sentences.

use super::bimachine::LazyBimachine;
use super::chart::Charts;
use super::dfa_budget::DfaBudget;
use super::marks::MarkEngines;
use super::stepper::Stepper;
use crate::approx::stacks::{BoundTables, Cost};
use crate::approx::{Machine, Verdict};
use crate::automata::division::Division;
use crate::automata::lazy::LazyDfa;
use crate::automata::lexicon::Lexicon;
use crate::automata::scan::{Input, Line, Scanner};
use crate::support::{Memo, text};
use crate::{Error, Limit, Limits, Result};

/// The largest cache that can be used. Sets are numbered in 31 bits, and each takes over 16 bytes.
const MOST_CACHE: u64 = 1 << 34;

/// In a dense grammar the DFA is the last resort for a sentence that is too much for a chart. It may then take
/// [`Limits::max_edges`] divided by this many steps, which by default is a tenth of a second or so.
const EDGES_PER_STEP: usize = 50;

/// Each of the two bimachines may take one part in so many of the cache.
const CACHE_PARTS: usize = 5;

/// Runs a [`Machine`]. It learns the DFA as it goes, so keep it for many sentences, one a thread.
///
/// A word costs one table look-up once its transition is known. Where new states cost far more than a chart parser's
/// step, a chart gives the same verdict instead. Methods fail only if a single sentence needs more than
/// [`Limits::cache_bytes`], or in a dense grammar if it passes the limits of a chart. A superset of a dense grammar
/// accepts a sentence past [`Limits::max_chart_words`] unless it can rule that out quickly.
pub struct Matcher<'m> {
    pub(super) machine: &'m Machine,
    pub(super) limits: Limits,
    /// With left recursion in the network, it is made only once its budget allows.
    pub(super) dfa: Option<LazyDfa<Stepper<'m, ()>>>,
    /// The part of the cache that the DFA leaves to the bimachines.
    shared_bytes: usize,
    /// The engines for costs and for marks, which are made when they are first needed.
    pub(super) cost_bimachine: Option<Box<LazyBimachine<'m>>>,
    pub(super) mark_engines: Option<Box<MarkEngines<'m>>>,
    pub(super) costs: Option<Stepper<'m, Cost>>,
    scanner: Scanner,
    dfa_budget: DfaBudget,
    /// They are made when the DFA first proves too costly.
    charts: Option<Charts<'m>>,
    /// The charts' verdicts, by the words.
    memo: Memo<u32, Verdict>,
    /// The current sentence as numbers, up to its first unknown word.
    pub(super) words: Vec<u32>,
}

impl Machine {
    /// A matcher with an empty cache.
    pub fn matcher(&self, limits: &Limits) -> Matcher<'_> {
        let max_bytes = (limits.cache_bytes as u64).min(MOST_CACHE) as usize;
        let added_arcs = if self.is_left_recursive { self.network().left_recursion().added_arcs() } else { 0 };
        Matcher {
            machine: self,
            limits: limits.for_machine(max_bytes),
            dfa: (!self.is_left_recursive).then(|| LazyDfa::new(Stepper::new(self), max_bytes)),
            shared_bytes: 0,
            cost_bimachine: None,
            mark_engines: None,
            costs: None,
            scanner: Scanner::default(),
            dfa_budget: DfaBudget::new(self.statistics().arcs, added_arcs),
            charts: None,
            memo: Memo::within_cache(max_bytes),
            words: Vec::new(),
        }
    }
}

impl<'m> Matcher<'m> {
    /// Judges a sentence whose words are separated by white space.
    pub fn check(&mut self, sentence: &str) -> Result<Verdict> {
        self.check_words(text::words(sentence))
    }

    /// Judges a sentence that is already split into words.
    pub fn check_words(&mut self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<Verdict> {
        let is_known = self.look_up(words);
        self.verdict_before_unknown_word(is_known)
    }

    /// Judges a sentence whose words have been looked up.
    pub(crate) fn check_division(&mut self, division: &Division) -> Result<Verdict> {
        self.words.clone_from(&division.words);
        self.verdict_before_unknown_word(!division.has_unknown_word())
    }

    /// The verdict on `words`, which an unknown word follows unless the sentence `is_known`.
    fn verdict_before_unknown_word(&mut self, is_known: bool) -> Result<Verdict> {
        Ok(match self.verdict()? {
            Verdict::Accepted | Verdict::Incomplete(_) if !is_known => Verdict::UnknownWord(self.words.len()),
            verdict => verdict,
        })
    }

    /// Whether it accepts a sentence, if the DFA can tell within its budget.
    pub(in crate::approx) fn accepts_if_cheap(&mut self, sentence: &str) -> Option<bool> {
        if self.look_up(text::words(sentence)) { self.by_dfa_if_cheap().map(Verdict::is_accepted) } else { Some(false) }
    }

    /// Raises the DFA's budget, since a parser has done this work in its place.
    pub(in crate::approx) fn record_parser(&mut self, work: u64) {
        self.dfa_budget.record_chart(work);
    }

    /// The work that its verdicts have taken, in units of about a nanosecond. It is counted, and never timed.
    pub(in crate::approx) fn work(&self) -> u64 {
        self.dfa_budget.work
    }

    #[cfg(test)]
    pub(super) fn check_by_dfa(&mut self, words: &[&str]) -> Verdict {
        assert!(self.look_up(words));
        self.by_dfa(u64::MAX).unwrap().unwrap()
    }

    /// Fills `words`, and says whether all words of the sentence are known.
    pub(super) fn look_up(&mut self, words: impl IntoIterator<Item: AsRef<str>>) -> bool {
        let (lexicon, mut is_known) = (&self.machine.lexicon, true);
        self.words.clear();
        self.words.extend(words.into_iter().map_while(|word| {
            let word = lexicon.find(word.as_ref());
            is_known = word.is_some();
            word
        }));
        is_known
    }

    /// The verdict on `words`, from the first engine that can give one.
    fn verdict(&mut self) -> Result<Verdict> {
        if self.words.is_empty() {
            let has_empty = self.machine.network().empty_cost.is_finite();
            return Ok(if has_empty { Verdict::Accepted } else { Verdict::Incomplete(0) });
        }
        let suits_chart = self.words.len() <= self.limits.max_chart_words;
        if let Some(verdict) = suits_chart.then(|| self.by_dfa_if_cheap().or_else(|| self.by_chart())).flatten() {
            return Ok(verdict);
        }
        if !self.is_left_recursive_and_bounded() || self.charts().is_none() {
            return Ok(self.by_dfa(u64::MAX)?.expect("it may take any number of steps"));
        }
        // This attempt starts with an empty cache, so that whether it succeeds does not depend on earlier sentences.
        let cached = self.dfa.take();
        let verdict = self.by_dfa((self.limits.max_edges / EDGES_PER_STEP).max(1) as u64);
        self.dfa = cached;
        match verdict {
            Ok(Some(verdict)) => Ok(verdict),
            _ if suits_chart => Err(Error::Limit { limit: Limit::Edges, allowed: self.limits.max_edges }),
            // A superset may accept what it cannot rule out.
            _ if self.machine.bound_tables.exits().is_some() => Ok(Verdict::Accepted),
            _ => Err(Error::Limit { limit: Limit::ChartWords, allowed: self.limits.max_chart_words }),
        }
    }

    /// Whether the network is both left-recursive and self-embedding. The DFA may then be hopeless, so the limits of a
    /// chart are the matcher's too.
    fn is_left_recursive_and_bounded(&self) -> bool {
        self.machine.is_left_recursive && !matches!(self.machine.bound_tables, BoundTables::None)
    }

    /// The verdict from the memo or from the DFA, unless the DFA's budget runs out first.
    fn by_dfa_if_cheap(&mut self) -> Option<Verdict> {
        if self.words.len() > self.limits.max_chart_words && self.is_left_recursive_and_bounded() {
            return None;
        }
        if let Some(verdict) = self.charts.as_ref().and_then(|_| self.memo.get(&self.words)) {
            return Some(verdict);
        }
        let steps = |matcher: &Self| matcher.dfa.as_ref().map_or(0, |dfa| dfa.source().steps);
        let (before, allowed) = (steps(self), self.dfa_budget.steps_for(self.words.len()));
        let verdict = self.by_dfa(allowed).inspect_err(|_| self.dfa_budget.record_failure()).ok().flatten();
        let read = verdict.map_or(0, |it| if let Verdict::UnexpectedWord(at) = it { at + 1 } else { self.words.len() });
        self.dfa_budget.record(steps(self) - before, read);
        verdict
    }

    /// Runs the DFA over `words`. Gives `None` if it needs a new state after it has taken so many steps.
    fn by_dfa(&mut self, most_steps: u64) -> Result<Option<Verdict>> {
        if self.dfa.is_none() && most_steps > 0 {
            self.dfa()?;
        }
        let Some(dfa) = &mut self.dfa else { return Ok(None) };
        let (mut state, last_step) = (dfa.start(), dfa.source().steps.saturating_add(most_steps));
        for (at, &word) in self.words.iter().enumerate() {
            let class = self.machine.lexicon.class(word);
            state = match dfa.known().get(state, class) {
                Some(next) => next,
                None if dfa.source().steps >= last_step => return Ok(None),
                None => dfa.next(state, class)?,
            };
            if state.is_dead() {
                return Ok(Some(Verdict::UnexpectedWord(at)));
            }
        }
        Ok(Some(Verdict::at_end(state, self.words.len())))
    }

    /// The DFA, which is made now if it was too costly so far.
    pub(super) fn dfa(&mut self) -> Result<&mut LazyDfa<Stepper<'m, ()>>> {
        Ok(match &mut self.dfa {
            Some(dfa) => dfa,
            none => {
                let stepper = Stepper::new(self.machine.without_left_recursion(&self.limits)?);
                let dfa = none.insert(LazyDfa::new(stepper, self.limits.cache_bytes));
                dfa.leave_free(self.shared_bytes);
                dfa
            }
        })
    }

    /// Takes a bimachine's part of the cache from the DFA, and says how large that is.
    pub(super) fn share_cache(&mut self) -> usize {
        let part = self.limits.cache_bytes / CACHE_PARTS;
        self.shared_bytes = (self.shared_bytes + part).min(2 * part);
        self.dfa.iter_mut().for_each(|dfa| dfa.leave_free(self.shared_bytes));
        part
    }

    /// The charts with their arguments, unless only the DFA can run this machine.
    pub(super) fn charts(&mut self) -> Option<(&mut Charts<'m>, &[u32], &Limits)> {
        if self.charts.is_none() {
            self.charts = Charts::new(self.machine);
        }
        Some((self.charts.as_mut()?, &self.words, &self.limits))
    }

    fn by_chart(&mut self) -> Option<Verdict> {
        let (charts, words, limits) = self.charts()?;
        let before = charts.work();
        let verdict = charts.recognize(words, limits.chart_bytes())?;
        let work = charts.work() - before;
        self.dfa_budget.record_chart(work);
        self.memo.insert(&self.words, verdict);
        Some(verdict)
    }

    /// Judges each line of a text, and passes it to `report` without its newline. This is the
    /// fastest way. A line that is not UTF-8 is read as Latin-1.
    ///
    /// ```
    /// # use lcfst::approx::{Machine, Options};
    /// let grammar = lcfst::formats::nltk::parse("S -> 'go' | S 'on'")?;
    /// let machine = Machine::compile(&grammar, &Options::default())?;
    /// let mut good = Vec::new();
    /// machine.matcher(&lcfst::Limits::default()).check_lines(b"go on\non go\n", |line, verdict| {
    ///     good.extend(verdict.is_accepted().then_some(line));
    /// })?;
    /// assert_eq!(good, [b"go on"]);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    #[inline]
    pub fn check_lines<'t>(&mut self, text: &'t [u8], mut report: impl FnMut(&'t [u8], Verdict)) -> Result<()> {
        self.scan_lines(text, |matcher, line, known| {
            report(line, known.map_or_else(|| matcher.check(&text::decode_line(line)), Ok)?);
            Ok(())
        })
    }

    /// Visits each line of a text, with its verdict if known transitions give one.
    #[inline]
    pub(in crate::approx) fn scan_lines<'t>(
        &mut self,
        text: &'t [u8],
        mut visit: impl FnMut(&mut Self, &'t [u8], Option<Verdict>) -> Result<()>,
    ) -> Result<()> {
        let (mut start, mut lines) = (0, Vec::new());
        while start < text.len() {
            self.scan_chunk(text, start, Some(&self.machine.lexicon), &mut lines);
            for &(end, verdict) in &lines {
                visit(self, &text[start..end], verdict)?;
                start = end + 1;
            }
        }
        Ok(())
    }

    /// Gives `lines` one or more lines from `start` on. They have verdicts where a lexicon with this machine's classes
    /// and the known transitions give one.
    pub(crate) fn scan_chunk(&mut self, text: &[u8], start: usize, lexicon: Option<&Lexicon>, lines: &mut Vec<Line>) {
        lines.clear();
        let Some((dfa, lexicon)) = self.dfa.as_ref().zip(lexicon) else {
            return lines
                .push((memchr::memchr(b'\n', &text[start..]).map_or(text.len(), |length| start + length), None));
        };
        self.scanner.scan(Input { text, lexicon, transitions: dfa.known(), start: dfa.start() }, start, lines);
        // A longer line may have too many words for a chart, which is an error. Known transitions must not answer it,
        // or the outcome would depend on what came before.
        if self.is_left_recursive_and_bounded() {
            let (longest, mut start) = (self.limits.max_chart_words.saturating_mul(2), start);
            for (end, verdict) in lines {
                verdict.take_if(|_| *end - start > longest);
                start = *end + 1;
            }
        }
    }
}

impl std::fmt::Debug for Matcher<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Matcher").field("max_bytes", &self.limits.cache_bytes).finish_non_exhaustive()
    }
}
