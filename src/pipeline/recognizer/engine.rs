//! What a recognizer is made of, and how one thread answers a sentence with it.

use std::sync::{Arc, OnceLock};

use super::view::{Labels, MachineView, View};
use super::{AnswerView, Details, Reason};
use crate::approx::{Bound, Bracketer, Machine, Meaning, Tagger, Verdict};
use crate::automata::division::Division;
use crate::automata::table::BATCH;
use crate::formats::text;
use crate::grammar::bare_name;
use crate::pipeline::source::Content;
use crate::pipeline::strategy::Plan;
use crate::pipeline::{Source, alternatives};
use crate::search::{Correction, Corrector, Divider, Goal, NearSpellings, Reader};
use crate::{Conflict, Error, Limit, Limits, Result, Setting};

/// The part that all threads share.
pub(super) struct Engine {
    divider: Divider,
    limits: Limits,
    details: Details,
    /// It finds the brackets, unless the machine is a transducer that writes them like tags.
    bracketer: Option<Bracketer>,
    /// The tagger that marks spans or captures. For tags alone the machine has its own.
    tagger: Option<Tagger>,
    tags: Labels,
    captured_rules: Option<Labels>,
    /// They are made when a line is first corrected.
    near_spellings: OnceLock<NearSpellings>,
}

/// One thread's part.
pub(super) struct Worker<'e> {
    pub reader: Reader<'e>,
    /// The reader for cursors, where they need one of their own.
    cursor_reader: Option<Box<Reader<'e>>>,
    corrector: Option<Box<Corrector<'e>>>,
    engine: &'e Engine,
    meaning: Meaning,
    characters: Vec<u32>,
}

impl Engine {
    pub fn new(source: &Source, details: Details, captured: &[&str]) -> Result<Self> {
        if details.intent {
            return Err(Error::unsuitable(
                Setting::Intent,
                "needs sentence templates, or an .lcf that was made of them",
            ));
        }
        let has_offsets = details.spans || !captured.is_empty();
        let plan = source.plan(source.options(Bound::Automatic).tags(details.tags && !has_offsets))?;
        let bracketer = if details.brackets { bracketer(&plan)? } else { None };
        if details.tags && matches!(&source.content, Content::Fst(machine, _) if machine.tags().is_none()) {
            return Err(Error::setting(Setting::Tags, Conflict::NeedsTransducer));
        }
        // A misspelt name is reported before the time is spent on compiling.
        let setting = if captured.is_empty() { Setting::Spans } else { Setting::Capture };
        let rules = has_offsets.then(|| plan.source.rules(setting)).transpose()?;
        let (mut names, mut nonterminals) = (Vec::new(), Vec::new());
        for (given, grammar) in captured.iter().zip(rules.iter().cycle()) {
            let found = grammar.nonterminals_of_rule(given)?;
            if !nonterminals.contains(&found) {
                names.push(if grammar.find_nonterminal(given).is_some() { given } else { bare_name(given) }.to_owned());
                nonterminals.push(found);
            }
        }
        let machine = plan.machine()?;
        let rules = rules.filter(|grammar| grammar.has_tags() || !captured.is_empty());
        let tagger = rules.map(|it| Tagger::of_grammar(&machine, &it, details.spans, &nonterminals, &plan.options));
        let tagger = tagger.transpose()?;
        let is_wanted = details.tags || details.brackets || has_offsets;
        let tags = tagger.as_ref().or(machine.tagger()).filter(|_| is_wanted).map(|it| it.tags.clone());
        Ok(Self {
            divider: Divider::new(machine, source.config.writing),
            limits: source.config.thread_limits(),
            details,
            bracketer,
            tagger,
            tags: Labels::new(tags.unwrap_or_default()),
            captured_rules: (!captured.is_empty()).then(|| Labels::new(names)),
            near_spellings: OnceLock::new(),
        })
    }

    pub fn machine(&self) -> &Machine {
        &self.divider.machine
    }

    pub fn shared_machine(&self) -> Arc<Machine> {
        self.divider.machine.clone()
    }

    pub fn worker(&self) -> Worker<'_> {
        Worker {
            reader: self.divider.reader(&self.limits),
            cursor_reader: None,
            corrector: None,
            engine: self,
            meaning: Meaning::default(),
            characters: Vec::new(),
        }
    }
}

fn bracketer(plan: &Plan) -> Result<Option<Bracketer>> {
    if let Content::Fst(machine, _) = &plan.source.content {
        let writes = |is_token: fn(&str) -> bool| machine.tags().is_some_and(|mut tokens| tokens.any(is_token));
        return match writes(|token| token == "]") && writes(|token| token.starts_with('[')) {
            true => Ok(None),
            false => Err(plan.source.placed(Error::setting(Setting::Brackets, Conflict::NeedsTransducer))),
        };
    }
    let (grammar, Plan { source, options }) = plan.for_parsing(Setting::Brackets)?;
    Bracketer::new(&grammar, &options)
        .map(Some)
        .map_err(|error| alternatives::for_oracle(error, source.path(), &options))
}

impl<'e> Worker<'e> {
    /// A reader whose every state but the dead one leads to a sentence.
    pub fn cursor_reader(&mut self) -> Result<&mut Reader<'e>> {
        if self.cursor_reader.is_none() && self.reader.matcher.has_dead_ends() {
            let mut reader = self.engine.divider.reader(&self.engine.limits);
            reader.matcher.drop_dead_ends()?;
            self.cursor_reader = Some(reader.into());
        }
        Ok(self.cursor_reader.as_deref_mut().unwrap_or(&mut self.reader))
    }

    pub fn correct(&mut self, line: &str, max_edits: u32) -> Result<Option<Correction>> {
        let Engine { divider, limits, near_spellings, .. } = self.engine;
        let corrector = match &mut self.corrector {
            Some(corrector) => corrector,
            none => {
                let spellings = near_spellings.get_or_init(|| NearSpellings::new(&divider.machine));
                none.insert(Corrector::new(divider, spellings, limits)?.into())
            }
        };
        corrector.correct(&mut self.reader.matcher, line, max_edits)
    }

    /// The best division of a line, as a plain sentence.
    pub fn plain_sentence(&mut self, line: &str) -> Result<String> {
        self.reader.divide(line, Goal::Best).map(|()| self.reader.plain_sentence(line))
    }

    #[inline]
    pub fn answer<'a>(&'a mut self, sentence: &'a str) -> Result<MachineView<'a>> {
        self.reader.divide(sentence, Goal::Best)?;
        self.answer_divided(sentence)
    }

    /// Answers the lines of a text, up to one that fails. It takes several at a time, so that their waits for memory
    /// overlap.
    #[inline]
    pub fn answer_lines(&mut self, text: &[u8], mut report: impl FnMut(AnswerView<'_>)) -> Result<()> {
        let mut lines = text::lines(text).map(|line| text::decode_line(text::without_line_end(line)));
        let (mut sentences, mut divisions) = (Vec::with_capacity(BATCH), <[Division; BATCH]>::default());
        loop {
            let divided: Result<()> = divisions.iter_mut().zip(&mut lines).try_for_each(|(division, sentence)| {
                self.reader.divide(&sentence, Goal::Best)?;
                std::mem::swap(division, &mut self.reader.division);
                sentences.push(sentence);
                Ok(())
            });
            let count = sentences.len();
            self.reader.matcher.prefetch(&divisions[..count]);
            for (division, sentence) in divisions.iter_mut().zip(sentences.drain(..)) {
                std::mem::swap(division, &mut self.reader.division);
                report(AnswerView(View::OfMachine(self.answer_divided(&sentence)?)));
            }
            if count < BATCH {
                return divided;
            }
        }
    }

    /// Answers the sentence whose division the reader has.
    #[inline]
    fn answer_divided<'a>(&'a mut self, sentence: &'a str) -> Result<MachineView<'a>> {
        let (engine, details, Reader { matcher, division, .. }) = (self.engine, self.engine.details, &mut self.reader);
        let has_brackets_as_tags = details.brackets && engine.bracketer.is_none();
        let tagger =
            engine.tagger.as_ref().or(engine.machine().tagger().filter(|_| details.tags || has_brackets_as_tags));
        let known_cost = tagger.and_then(|tagger| matcher.accept_with_meaning(division, tagger, &mut self.meaning));
        let (verdict, cost) = match known_cost {
            Some(cost) => (Verdict::Accepted, details.cost.then_some(cost)),
            None if details.cost => matcher.check_with_cost(division)?,
            None => (matcher.check_division(division)?, None),
        };
        let mut brackets = None;
        let mut failure = match verdict {
            Verdict::Accepted => None,
            Verdict::UnknownWord(at) => Some((at, Reason::UnknownWord)),
            Verdict::UnexpectedWord(at) => Some((at, Reason::UnexpectedWord)),
            Verdict::Incomplete(at) => Some((at, Reason::Incomplete)),
        };
        if let Some(bracketer) = engine.bracketer.as_ref().filter(|_| failure.is_none()) {
            brackets = bracketer.brackets(&self.reader.plain_sentence(sentence))?;
            failure = brackets.is_none().then_some((self.reader.division.words.len(), Reason::BeyondBound));
        }
        if failure.is_none() {
            if let Some(tagger) = tagger.filter(|_| known_cost.is_none()) {
                self.reader.matcher.find_meaning(tagger, &mut self.meaning)?;
            }
            if has_brackets_as_tags {
                brackets = Some(Vec::from_iter(self.meaning.tags.iter().map(|it| engine.tags.get(it.tag))).join(" "));
            }
            if engine.tagger.is_some() {
                self.prepare_offsets(sentence)?;
            }
        }
        Ok(MachineView {
            sentence,
            division: &self.reader.division,
            characters: &self.characters,
            failure,
            cost,
            brackets,
            meaning: &self.meaning,
            details,
            tags: &engine.tags,
            rules: engine.captured_rules.as_ref(),
        })
    }

    /// Counts the characters of a sentence. It fails if the spans and captures are too much to write: where a rule
    /// recurses at each word, their text is quadratic in the length.
    #[inline]
    fn prepare_offsets(&mut self, sentence: &str) -> Result<()> {
        let (Meaning { tags, captures, .. }, division) = (&self.meaning, &self.reader.division);
        let of_spans = tags.iter().map(|it| division.bytes_of(&it.words).len());
        let of_captures =
            captures.iter().map(|it| division.bytes_of(&it.words).len() + it.tags.len() * size_of::<String>());
        Limit::Cache
            .check(of_spans.chain(of_captures).fold(0, usize::saturating_add), self.engine.limits.cache_bytes)?;
        self.characters.clear();
        if !sentence.is_ascii() {
            let counted = (0..).zip(sentence.chars()).flat_map(|(count, it)| std::iter::repeat_n(count, it.len_utf8()));
            self.characters.extend(counted);
            self.characters.push(self.characters.last().map_or(0, |last| last + 1));
        }
        Ok(())
    }
}
