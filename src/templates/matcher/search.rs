//! All ways through the automaton for one reading of a line.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::agenda::{Agenda, Future, Hypothesis, NAME_SLOT, Name};
use super::lattice::{Lattice, Place};
use super::pieces::TextArcs;
use crate::automata::acyclic::LabelledArc;
use crate::templates::letters::is_punctuation;
use crate::templates::{Label, List, ListUse, Templates};
use crate::{Limit, Result};

/// A wildcard looks at each edge of the rest of the line, which takes far less than a step.
pub(super) const EDGES_PER_STEP: usize = 8;

/// What a use of a list has matched.
#[derive(Clone, Debug)]
pub(super) struct Filling {
    pub before: Option<u32>,
    pub list_use: u32,
    pub start: Place,
    pub end: u32,
    pub content: Content,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    Value(u32),
    Tenths(i64),
    Wildcard,
}

/// One thread's memory for searches.
pub(super) struct Search<'t> {
    pub templates: &'t Templates,
    pub lattice: Lattice,
    pub fillings: Vec<Filling>,
    /// Each context with the one before it, and the numbers of those pairs.
    pub contexts: Vec<(Option<u32>, u32)>,
    context_numbers: FxHashMap<(Option<u32>, u32), u32>,
    /// The furthest place that a path has reached.
    pub furthest: u32,
    agenda: Box<Agenda>,
    /// A list's values are read with an agenda of their own.
    #[expect(clippy::vec_box, reason = "they are swapped for each use of a list")]
    spare_agendas: Vec<Box<Agenda>>,
    /// The paths that have come to an end, each with the label there. Those of a list lie on top while it is read.
    pub ends: Vec<(Label, Hypothesis)>,
    pub(super) steps: usize,
    cache_bytes: usize,
}

impl<'t> Search<'t> {
    pub fn new(templates: &'t Templates, cache_bytes: usize) -> Self {
        let (lattice, fillings, contexts, context_numbers, agenda, spare_agendas, ends) = Default::default();
        let (furthest, steps) = (0, 0);
        Self {
            templates,
            lattice,
            fillings,
            contexts,
            context_numbers,
            furthest,
            agenda,
            spare_agendas,
            ends,
            steps,
            cache_bytes,
        }
    }

    /// Finds the paths that read the whole of the lattice's text.
    pub fn run(&mut self) -> Result<()> {
        self.lattice.reset();
        self.fillings.clear();
        self.contexts.clear();
        self.context_numbers.clear();
        self.ends.clear();
        (self.furthest, self.steps) = (0, 0);
        let future = Future { starts_word: true, ..Future::default() };
        self.follow(self.templates.definition.start, Hypothesis { future, ..Hypothesis::default() })
    }

    /// Adds the ends of all paths that begin so.
    fn follow(&mut self, state: u32, start: Hypothesis) -> Result<()> {
        let callers = std::mem::replace(&mut self.agenda, self.spare_agendas.pop().unwrap_or_default());
        self.expand(state, start)?;
        while let Some((state, hypothesis)) = self.agenda.pop() {
            self.expand(state, hypothesis)?;
        }
        self.spare_agendas.push(std::mem::replace(&mut self.agenda, callers));
        Ok(())
    }

    #[inline]
    pub(super) fn add(&mut self, hypothesis: Hypothesis, state: u32) {
        self.steps += 1;
        self.agenda.push(state, hypothesis);
    }

    /// Each step may keep a hypothesis and a filling.
    #[inline]
    pub(super) fn check_steps(&self) -> Result<()> {
        Limit::Cache.check(self.steps.saturating_mul(size_of::<(Hypothesis, Filling)>()), self.cache_bytes)
    }

    fn expand(&mut self, state: u32, from: Hypothesis) -> Result<()> {
        self.check_steps()?;
        self.furthest = self.furthest.max(from.future.place.at);
        let (count, pieces) = self.templates.text_arcs[state as usize];
        let (arcs, mut others) = self.templates.states[state].split_at(count as usize);
        self.read_text(from, TextArcs { arcs, pieces });
        while let Some(&(label, _)) = others.first() {
            let mut count = 1;
            match Label::of(label) {
                Label::Use(number) => {
                    let list = self.list_use(number).list;
                    let is_same = |arc: &&LabelledArc| matches!(Label::of(arc.0), Label::Use(it) if self.list_use(it).list == list);
                    count = others.iter().take_while(is_same).count();
                    self.read_list(from, &self.templates.definition.lists[list as usize], &others[..count])?;
                }
                end @ Label::EndOfTemplate { .. } => {
                    let whole = self.with_rest_of_line(from);
                    self.ends.extend(whole.map(|whole| (end, whole)));
                }
                // A value with no text cannot end a wildcard.
                end => self.ends.extend(from.future.wildcard.is_none().then_some((end, from))),
            }
            others = &others[count..];
        }
        Ok(())
    }

    /// What is left must go into a wildcard, or be only punctuation.
    fn with_rest_of_line(&mut self, from: Hypothesis) -> Option<Hypothesis> {
        if from.future.wildcard.is_some() {
            return self.end_wildcard(from, self.lattice.len());
        }
        self.lattice.rest(from.future.place).iter().all(|&c| c == ' ' || is_punctuation(c)).then_some(from)
    }

    pub fn list_use(&self, number: u32) -> &'t ListUse {
        &self.templates.definition.uses[number as usize]
    }

    /// Follows arcs that all use this list.
    fn read_list(&mut self, from: Hypothesis, list: &'t List, arcs: &[LabelledArc]) -> Result<()> {
        if from.future.place.at == self.lattice.len() {
            return Ok(());
        }
        match list {
            List::Values { start, .. } => self.read_value(from, *start, list, arcs)?,
            List::Range(range) => self.read_number(from, range, arcs),
            // Nothing could end the first of two wildcards in a row.
            List::Wildcard if from.future.wildcard.is_some() => {}
            List::Wildcard => {
                for (number, next) in uses(arcs) {
                    self.add(Hypothesis { future: Future { wildcard: Some(number), ..from.future }, ..from }, next);
                }
            }
        }
        Ok(())
    }

    fn read_value(&mut self, from: Hypothesis, state: u32, list: &'t List, arcs: &[LabelledArc]) -> Result<()> {
        let (List::Values { values, .. }, definition) = (list, &self.templates.definition) else { return Ok(()) };
        let first_end = self.ends.len();
        self.follow(state, from)?;
        for at in first_end..self.ends.len() {
            let (Label::EndOfValue(value), mut after) = self.ends[at] else { continue };
            let mut start = from.future.place;
            if from.future.wildcard.is_some() {
                let wildcard = self.fillings_of(after).find(|it| it.before == from.filling.0);
                start.at = wildcard.map_or(start.at, |it| it.end);
            }
            // A value's text is not the template's, and leaves it as optional as it was to have a space next.
            (after.score.literal, after.future.starts_word) = (from.score.literal, from.future.starts_word);
            let context = values[value as usize].context;
            if let Some(context) = context {
                after.future.context = Some(self.add_context(from.future.context, context));
            }
            self.steps += arcs.len();
            for (number, next) in uses(arcs) {
                let conditions = &definition.conditions[self.list_use(number).conditions as usize];
                if context.is_none_or(|context| conditions.allow(&definition.contexts[context as usize])) {
                    let filled = self.fill(after, number, start, Content::Value(value));
                    self.add(filled, next);
                }
            }
            self.check_steps()?;
        }
        self.ends.truncate(first_end);
        Ok(())
    }

    fn add_context(&mut self, before: Option<u32>, context: u32) -> u32 {
        *self.context_numbers.entry((before, context)).or_insert_with(|| {
            self.contexts.push((before, context));
            self.contexts.len() as u32 - 1
        })
    }

    /// Gives a use of a list the text from `start` up to where the path is.
    pub(super) fn fill(&mut self, mut path: Hypothesis, list_use: u32, start: Place, content: Content) -> Hypothesis {
        let end = path.future.place.at;
        if self.list_use(list_use).slot.as_deref() == Some(NAME_SLOT) {
            let is_wildcard = matches!(content, Content::Wildcard);
            path.future.name = if is_wildcard { Name::Wildcard } else { Name::Letters(end - start.at) };
        }
        self.fillings.push(Filling { before: path.filling.0, list_use, start, end, content });
        Hypothesis { filling: Reverse(Some(self.fillings.len() as u32 - 1)), ..path }
    }

    /// Moves on to `end`, and gives any open wildcard the text up to there. It must get more than spaces.
    pub(super) fn end_wildcard(&mut self, mut path: Hypothesis, end: u32) -> Option<Hypothesis> {
        let start = path.future.place;
        path.future.place.at = end;
        let Some(list_use) = path.future.wildcard.take() else { return Some(path) };
        let text: Range<u32> = Some(self.lattice.trimmed(start, end)).filter(|it| !it.is_empty())?;
        path.score.wildcards.0 += 1;
        path.score.in_wildcards.0 += text.len() as u32;
        Some(self.fill(path, list_use, start, Content::Wildcard))
    }

    /// From the last to the first.
    pub fn fillings_of(&self, path: Hypothesis) -> impl Iterator<Item = &Filling> {
        let get = |number: Option<u32>| Some(&self.fillings[number? as usize]);
        std::iter::successors(get(path.filling.0), move |filling| get(filling.before))
    }
}

/// The number of each arc's use, and its next state.
pub(super) fn uses(arcs: &[LabelledArc]) -> impl Iterator<Item = (u32, u32)> {
    arcs.iter().map(|&(label, next)| (label - Label::Use(0).code(), next))
}
