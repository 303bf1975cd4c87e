//! One thread's way from a line of text to a division and its verdict, and the choice of an engine for that.
//!
//! The choice depends only on the machine, the limits and the line.

use super::lattice::{Lattice, Penalty, START};
use super::paths::Paths;
use super::score::Score;
use super::tokens::{LONGEST_TOKEN, Reading, Tokens};
use super::{Divider, Spellings, chart};
use crate::approx::{GaveUp, Matcher, Verdict};
use crate::automata::division::Division;
use crate::automata::lazy::State;
use crate::support::text;
use crate::{Limit, Limits, Result};

/// Where another search could answer instead, the paths through the DFA may take so many bytes for each edge of the lattice.
/// That is about a dozen states at each node.
const BYTES_PER_EDGE: usize = 500;
const BYTES_FOR_ANY_LINE: usize = 100_000;

/// Which division is wanted, of several that are accepted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Any will do, since only the verdict counts.
    Any,
    /// The one with the least garbage, then the fewest changes to the text, and then the least cost.
    Best,
}

/// A matcher that takes text as it is written.
pub(crate) struct Reader<'m> {
    pub matcher: Matcher<'m>,
    /// That of the last line. If it was rejected, one that gets furthest.
    pub division: Division,
    /// Whether a line that reaches a limit is accepted, as it may be by a filter that need not be exact.
    pub accepts_when_in_doubt: bool,
    divider: &'m Divider,
    /// The places in one line at which words may begin. Only a machine that is as slow as a chart has a limit.
    max_word_starts: usize,
    limits: Limits,
    tokens: Option<Box<Tokens>>,
    lattice: Lattice,
    paths: Paths,
}

impl Divider {
    pub fn reader(&self, limits: &Limits) -> Reader<'_> {
        let (matcher, limits, writing) = (self.machine.matcher(limits), limits.clone(), self.writing());
        let tokens = (writing.is_typed && !writing.is_unspaced).then(Box::default);
        let (division, lattice, paths) = Default::default();
        let max_word_starts = if self.machine.nests_without_bound() { limits.max_chart_words } else { usize::MAX };
        Reader {
            matcher,
            division,
            accepts_when_in_doubt: false,
            divider: self,
            max_word_starts,
            limits,
            tokens,
            lattice,
            paths,
        }
    }
}

impl<'m> Reader<'m> {
    /// Divides a line and judges it. The matcher is left with its words.
    #[inline]
    pub fn check(&mut self, line: &str, goal: Goal) -> Result<Verdict> {
        match self.divide(line, goal).and_then(|()| self.matcher.check_division(&self.division)) {
            Err(error) if self.accepts_when_in_doubt && error.is_limit() => Ok(Verdict::Accepted),
            verdict => verdict,
        }
    }

    /// Settles on a division of a line.
    #[inline]
    pub fn divide(&mut self, line: &str, goal: Goal) -> Result<()> {
        match &self.divider.spellings {
            None => self.divider.machine.lexicon.divide(line, &mut self.division),
            Some(spellings) if !self.divide_by_tokens(line, spellings)? => self.search(line, spellings, goal)?,
            Some(_) => {}
        }
        Limit::ChartWords.check(self.division.words.len(), self.max_word_starts)
    }

    /// Judges each line of a text, and passes it to `report` without its newline.
    #[inline]
    pub fn check_lines<'t>(&mut self, text: &'t [u8], mut report: impl FnMut(&'t [u8], Verdict)) -> Result<()> {
        if self.divider.spellings.is_none() {
            return self.matcher.check_lines(text, report);
        }
        let (mut start, mut lines) = (0, Vec::new());
        while start < text.len() {
            self.matcher.scan_chunk(text, start, self.tokens.as_ref().map(|tokens| &tokens.lexicon), &mut lines);
            // This comes before any line is judged, since that may empty the table of tokens.
            let mut line_start = start;
            for (end, known) in &mut lines {
                let line = &text[line_start..*end];
                // A line that may be past the limit must fail whether or not its transitions are known.
                let holds = |it: &Verdict| {
                    line.len() <= self.max_word_starts && self.tokens.iter().all(|tokens| tokens.confirms(line, *it))
                };
                (*known, line_start) = (known.filter(holds), *end + 1);
            }
            for &(end, known) in &lines {
                let line = &text[start..end];
                report(line, known.map_or_else(|| self.check(&text::decode_line(line), Goal::Any), Ok)?);
                start = end + 1;
            }
        }
        Ok(())
    }

    /// Divides a typed line whose tokens each have one reading, and says whether it is such a line.
    fn divide_by_tokens(&mut self, line: &str, spellings: &Spellings) -> Result<bool> {
        let Some(tokens) = &mut self.tokens else { return Ok(false) };
        let (lexicon, lattice) = (&self.divider.machine.lexicon, &mut self.lattice);
        self.division.clear();
        for token in text::words(line) {
            let reading = match tokens.get(token) {
                Some(reading) => reading,
                None if token.len() > LONGEST_TOKEN => return Ok(false),
                None => {
                    let mut division = Division::default();
                    lattice.read(token, spellings, lexicon, &self.limits)?;
                    self.paths.search(lattice, None, &[State::ACCEPTING], usize::MAX)?;
                    lattice.divide(token, self.paths.best(), &mut division);
                    let reading = Reading::of(&division, lattice.is_row());
                    tokens.insert(token, reading.clone(), lexicon, self.limits.cache_bytes);
                    reading
                }
            };
            let start = text::place_in(line, token).start;
            match reading {
                Reading::Word(word, bytes) => self.division.push(word, start + bytes.start..start + bytes.end),
                Reading::Nothing => {}
                Reading::Other(_) => return Ok(false),
            }
            if self.division.has_unknown_word() {
                break;
            }
        }
        Ok(true)
    }

    /// Settles on a division of a line that may have many. Each way that is tried leaves its best in `division`.
    fn search(&mut self, line: &str, spellings: &Spellings, goal: Goal) -> Result<()> {
        let machine = &*self.divider.machine;
        self.lattice.read(line, spellings, &machine.lexicon, &self.limits)?;
        if self.lattice.is_row() {
            self.lattice.divide(line, 0..self.lattice.edges.len() as u32, &mut self.division);
            return Ok(());
        }
        Limit::ChartWords.check(self.lattice.word_starts(), self.max_word_starts)?;
        if self.settles_quickly(line, goal)? || self.settles_on_best(line)? {
            return Ok(());
        }
        // A chart ignores the bound, and has found nothing within it. Only the DFA can tell whether there is something.
        self.follow_dfa(line, self.limits.cache_bytes)
    }

    /// Follows the paths without their costs, and says whether that is enough.
    fn settles_quickly(&mut self, line: &str, goal: Goal) -> Result<bool> {
        let machine = &*self.divider.machine;
        let can_rank = goal == Goal::Any || machine.wildcard().is_none();
        // A network keeps left recursion only if its grammar is dense, and then the DFA is too costly. The most literal
        // reading is nearly always the right one, and is far cheaper to check than the others are to search.
        if machine.is_left_recursive {
            self.follow_freely(line)?;
            let is_best = goal == Goal::Any || (can_rank && !self.paths.is_tied());
            return Ok(self.paths.accepted() == 0 || (is_best && self.is_accepted()));
        }
        let few_bytes = self.limits.cache_bytes.min(BYTES_FOR_ANY_LINE + BYTES_PER_EDGE * self.lattice.edges.len());
        if self.follow_dfa(line, few_bytes).is_err() {
            return Ok(false);
        }
        let costs_decide = machine.is_weighted() && self.paths.is_tied();
        Ok(goal == Goal::Any || self.paths.accepted() <= 1 || (can_rank && !costs_decide && !machine.forgets()))
    }

    /// Searches with costs and garbage, and says whether that has found the best division or shown that there is none.
    /// A superset asks the chart first, since only a division that the grammar has can have tags.
    fn settles_on_best(&mut self, line: &str) -> Result<bool> {
        let (machine, nodes) = (&*self.divider.machine, START..self.lattice.end);
        let by_stacks = |it: &mut Self| it.matcher.best_path::<_, Score>(&it.lattice.edges, nodes.clone());
        let by_chart = |it: &Self| chart::best_path(machine, &it.lattice, &it.limits);
        let best = match machine.forgets().then(|| by_chart(self)) {
            None => by_stacks(self).or_else(|GaveUp| by_chart(self))?,
            Some(Ok(Some(grammatical))) => Some(grammatical),
            Some(failed) => match by_stacks(self) {
                Ok(best) => best,
                Err(GaveUp) => return failed.map(|_| false),
            },
        };
        let Some(path) = best else { return self.follow_freely(line).map(|()| true) };
        self.lattice.divide(line, path, &mut self.division);
        Ok(self.is_accepted())
    }

    fn is_accepted(&mut self) -> bool {
        self.matcher.check_division(&self.division).is_ok_and(Verdict::is_accepted)
    }

    /// Takes the best path that the DFA accepts, or else one that gets furthest.
    fn follow_dfa(&mut self, line: &str, max_bytes: usize) -> Result<()> {
        let start = self.matcher.start_state()?;
        self.paths.search(&self.lattice, Some(&mut self.matcher), &[start], max_bytes)?;
        self.lattice.divide(line, self.paths.best(), &mut self.division);
        Ok(())
    }

    /// The same, as if any words could follow each other.
    fn follow_freely(&mut self, line: &str) -> Result<()> {
        self.paths.search(&self.lattice, None, &[State::ACCEPTING], self.limits.cache_bytes)?;
        self.lattice.divide(line, self.paths.best(), &mut self.division);
        Ok(())
    }

    /// The division that keeps closest to a line, as a plain sentence, whether or not the machine accepts it.
    pub fn closest_sentence(&mut self, line: &str) -> Result<String> {
        let Some(spellings) = &self.divider.spellings else { return Ok(line.to_owned()) };
        if !self.divide_by_tokens(line, spellings)? {
            self.lattice.read(line, spellings, &self.divider.machine.lexicon, &self.limits)?;
            self.follow_freely(line)?;
        }
        Ok(self.plain_sentence(line))
    }

    /// The last division as a plain sentence: the machine's own words, and garbage as it stands in the line.
    pub fn plain_sentence(&self, line: &str) -> String {
        plain_sentence(self.divider, &self.division, line)
    }

    /// Whether the last division has text that is none of the machine's words.
    pub fn has_unknown_garbage(&self) -> bool {
        self.division.words.iter().any(|&word| Some(word) == self.divider.machine.lexicon.wildcard)
    }

    /// Each division of the last line that the machine may accept, as a plain sentence with its penalty, the least first.
    /// They have unknown words only if the last division has.
    pub fn all_sentences(&mut self, line: &str) -> Result<Vec<(Penalty, String)>> {
        let (divider, limits) = (self.divider, &self.limits);
        let Some(spellings) = &divider.spellings else { return Ok(vec![(Penalty::default(), line.to_owned())]) };
        self.lattice.read(line, spellings, &divider.machine.lexicon, limits)?;
        if !self.has_unknown_garbage() {
            self.lattice.edges.retain(|edge| edge.label.penalty.garbage == 0);
        }
        match divider.machine.is_left_recursive {
            true => self.follow_freely(line)?,
            false => self.follow_dfa(line, self.limits.cache_bytes)?,
        }
        let accepted = self.paths.accepted();
        Limit::Divisions.check(accepted as usize, self.limits.max_divisions)?;
        Limit::Cache.check((accepted as usize).saturating_mul(2 * line.len()), self.limits.cache_bytes)?;
        let (mut sentences, mut division) = (Vec::new(), Division::default());
        self.paths.for_each_accepted(|edges| {
            self.lattice.divide(line, edges.iter().rev().copied(), &mut division);
            let penalties = edges.iter().map(|&edge| self.lattice.edges[edge as usize].label.penalty);
            sentences.push((
                penalties.fold(Penalty::default(), |sum, it| sum + it),
                plain_sentence(divider, &division, line),
            ));
        });
        sentences.sort_unstable();
        sentences.dedup();
        Ok(sentences)
    }

    /// The first division of the last line, as a plain sentence, that is also good by another judgement.
    pub fn find_sentence(
        &mut self,
        line: &str,
        mut is_good: impl FnMut(&str) -> Result<bool>,
    ) -> Result<Option<String>> {
        let first = self.plain_sentence(line);
        if is_good(&first)? {
            return Ok(Some(first));
        }
        for (_, other) in self.all_sentences(line)? {
            if other != first && is_good(&other)? {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// Replaces some states of the DFA by those that the words of a text lead to from them. None of them is dead.
    pub fn advance(&mut self, states: &mut Vec<State>, text: &str) -> Result<()> {
        let lexicon = &self.divider.machine.lexicon;
        let Some(spellings) = &self.divider.spellings else {
            for word in text::words(text) {
                let next =
                    states.pop().zip(lexicon.find(word)).map(|(state, word)| self.matcher.next_state(state, word, []));
                states.extend(next.transpose()?.filter(|state| !state.is_dead()));
            }
            return Ok(());
        };
        self.lattice.read(text, spellings, lexicon, &self.limits)?;
        self.paths.search(&self.lattice, Some(&mut self.matcher), states, self.limits.cache_bytes)?;
        states.clear();
        states.extend(self.paths.final_states());
        Ok(())
    }
}

fn plain_sentence(divider: &Divider, division: &Division, line: &str) -> String {
    let lexicon = &divider.machine.lexicon;
    let words = division.places.iter().enumerate().map(|(at, place)| match division.words.get(at) {
        Some(&word) if Some(word) != lexicon.wildcard => lexicon.words().get(word),
        _ => &line[place.clone()],
    });
    Vec::from_iter(words).join(" ")
}
