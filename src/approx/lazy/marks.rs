//! The tags, spans and captures of a sentence, by the bimachine or else by a chart.

use super::Matcher;
use super::bimachine::{GaveUp, LazyBimachine};
use crate::Result;
use crate::approx::Tagger;
use crate::approx::tags::{MarkChart, Meaning};
use crate::automata::division::Division;

/// The memory of a chart is used again, unless an unusual sentence has made it larger than this.
const MOST_CHART_BYTES_KEPT: usize = 1 << 16;

/// The engines for the tagger that a matcher has last used.
pub(super) struct MarkEngines<'m> {
    tagger: &'m Tagger,
    pub bimachine: Option<LazyBimachine<'m>>,
    chart: Option<MarkChart<'m>>,
}

impl<'m> Matcher<'m> {
    /// The tags of a sentence's best derivation, in order, or `None` if it is rejected.
    ///
    /// The derivation may lie beyond the machine's bound, and an ungrammatical sentence that a
    /// superset accepts has no tags. Of equally good ones, that with the fewest words of garbage
    /// wins, then that with the fewest tags, and then that whose tags stand first in the grammar.
    /// A word costs two look-ups once they are known. In a very ambiguous grammar this takes a chart parser's time.
    ///
    /// ```
    /// # use lcfst::approx::{Machine, Options};
    /// # use lcfst::formats::{ReadOptions, parse_grammar};
    /// let text = b"#JSGF V1.0; grammar g; public <s> = lamp (on {1} | off {0});";
    /// let grammar = parse_grammar(text, "g.jsgf", &ReadOptions::default())?.grammar;
    /// let machine = Machine::compile(&grammar, &Options::default())?;
    /// assert_eq!(machine.matcher(&lcfst::Limits::default()).tags("lamp off")?, Some(vec!["0"]));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn tags(&mut self, sentence: &str) -> Result<Option<Vec<&'m str>>> {
        if !self.check(sentence)?.is_accepted() {
            return Ok(None);
        }
        let (Some(tagger), mut meaning) = (self.machine.tagger(), Meaning::default()) else {
            return Ok(Some(Vec::new()));
        };
        self.find_meaning(tagger, &mut meaning)?;
        Ok(Some(meaning.tags.iter().map(|it| tagger.tags[it.tag as usize].as_str()).collect()))
    }

    /// Finds what a tagger for this machine marks in the words that were last checked.
    pub(crate) fn find_meaning(&mut self, tagger: &'m Tagger, meaning: &mut Meaning) -> Result<()> {
        if self.marks_by_bimachine(tagger, meaning).is_err() {
            let chart = &mut self.mark_engines.as_mut().expect("they have been made").chart;
            let mut used =
                chart.take().unwrap_or_else(|| MarkChart::new(self.machine, tagger, self.limits.cache_bytes));
            used.best_marks(&self.words, &mut meaning.marks)?;
            *chart = Some(used).filter(|used| used.bytes() <= MOST_CHART_BYTES_KEPT);
        }
        meaning.read_marks(tagger.marks);
        Ok(())
    }

    /// Finds the meaning of a sentence and gives its cost, if the bimachine for marks shows by itself that the machine
    /// accepts it. That halves the work, but the cost may round in another way than the machine's own.
    #[inline]
    pub(crate) fn accept_with_meaning(
        &mut self,
        division: &Division,
        tagger: &'m Tagger,
        meaning: &mut Meaning,
    ) -> Option<f64> {
        if !self.machine.agrees_with_taggers() || division.has_unknown_word() {
            return None;
        }
        self.words.clone_from(&division.words);
        let cost = self.marks_by_bimachine(tagger, meaning).ok()??;
        meaning.read_marks(tagger.marks);
        Some(cost)
    }

    #[inline]
    fn marks_by_bimachine(&mut self, tagger: &'m Tagger, meaning: &mut Meaning) -> Result<Option<f64>, GaveUp> {
        if !self.mark_engines.as_ref().is_some_and(|engines| std::ptr::eq(engines.tagger, tagger)) {
            let can_follow_stacks = !tagger.network.is_left_recursive();
            let bimachine =
                can_follow_stacks.then(|| LazyBimachine::for_marks(self.machine, tagger, self.share_cache()));
            self.mark_engines = Some(Box::new(MarkEngines { tagger, bimachine, chart: None }));
        }
        let bimachine = self.mark_engines.as_mut().and_then(|engines| engines.bimachine.as_mut());
        bimachine.filter(|_| !self.words.is_empty()).ok_or(GaveUp)?.best_marks(
            &self.words,
            tagger.marks,
            &mut meaning.marks,
        )
    }
}
