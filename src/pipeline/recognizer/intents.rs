//! The recognizer of sentence templates. It matches letters, and makes a machine of words only for cursors.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::{Answer, Details, Reason, Recognizer, Rejection, Span};
use crate::approx::Verdict;
use crate::formats::text;
use crate::pipeline::Source;
use crate::support::text::place_in;
use crate::templates::{Context, Failure, Form, Match, Matcher, Templates};
use crate::{Error, Result, Setting};

/// The part that all threads share.
pub(super) struct IntentEngine {
    pub templates: Arc<Templates>,
    source: Source,
    details: Details,
    in_words: OnceLock<Recognizer>,
}

/// One thread's part.
pub(super) struct IntentWorker<'e> {
    matcher: Matcher<'e>,
    details: Details,
}

impl IntentEngine {
    pub fn new(source: &Source, templates: Arc<Templates>, details: Details, captures: bool) -> Result<Self> {
        if let Some(setting) = captures.then_some(Setting::Capture).or(details.brackets.then_some(Setting::Brackets)) {
            return Err(Error::unsuitable(
                setting,
                "needs a grammar's rules; in sentence templates, spans give the slots",
            ));
        }
        Ok(Self { templates, source: source.clone(), details, in_words: OnceLock::new() })
    }

    pub fn worker(&self) -> IntentWorker<'_> {
        let cache_bytes = self.source.config.thread_limits().cache_bytes;
        IntentWorker { matcher: Matcher::new(&self.templates, cache_bytes), details: self.details }
    }

    /// The recognizer of the templates' grammar.
    pub fn in_words(&self) -> Result<&Recognizer> {
        if let Some(recognizer) = self.in_words.get() {
            return Ok(recognizer);
        }
        let recognizer = self.source.in_words(Form::Written)?.recognizer()?;
        Ok(self.in_words.get_or_init(|| recognizer))
    }
}

impl IntentWorker<'_> {
    pub fn check(&mut self, sentence: &str, context: Option<&Context>) -> Result<Verdict> {
        Ok(match self.matcher.best(sentence, context)?.map_err(|failure| rejection(sentence, failure)) {
            Ok(_) => Verdict::Accepted,
            Err(Rejection { failed_at, word: Some(_), .. }) => Verdict::UnexpectedWord(failed_at - 1),
            Err(Rejection { failed_at, word: None, .. }) => Verdict::Incomplete(failed_at - 1),
        })
    }

    pub fn letters_read(&mut self, text: &str) -> Result<usize> {
        let read = if let Err(Failure::At(read)) = self.matcher.best(text, None)? { read } else { usize::MAX };
        Ok(text.chars().take(read).filter(|&letter| letter != ' ').count())
    }

    pub fn answer(&mut self, sentence: &str, context: Option<&Context>) -> Result<Answer> {
        let Match { block, slots } = match self.matcher.best(sentence, context)? {
            Ok(found) => found,
            Err(failure) => return Ok(Answer::new(sentence, Some(rejection(sentence, failure)))),
        };
        let Details { cost, tags, spans, intent, .. } = self.details;
        let said = || slots.iter().filter_map(|slot| Some((slot.name.to_owned(), slot.place.clone()?)));
        let span = |(tag, place): (String, std::ops::Range<usize>)| {
            let text = sentence.chars().take(place.end).skip(place.start).collect();
            Span { tag, start: place.start, end: place.end, text }
        };
        Ok(Answer {
            cost: cost.then_some(0.0),
            tags: tags.then(|| said().map(|(name, _)| name).collect()),
            spans: spans.then(|| said().map(span).collect()),
            intent: intent.then(|| block.intent.clone()),
            response: block.response.as_ref().filter(|_| intent).cloned(),
            slots: intent.then(|| slots.into_iter().map(|slot| (slot.name.to_owned(), slot.value)).collect()),
            ..Answer::new(sentence, None)
        })
    }
}

/// Each line as bytes and as a sentence.
pub(super) fn sentences(lines: &[u8]) -> impl Iterator<Item = (&[u8], Cow<'_, str>)> {
    text::lines(lines).map(|line| (line, text::decode_line(text::without_line_end(line))))
}

fn rejection(sentence: &str, failure: Failure) -> Rejection {
    let stuck = if let Failure::At(character) = failure { sentence.char_indices().nth(character) } else { None };
    let is_read = |word: &&str| stuck.is_none_or(|(byte, _)| place_in(sentence, word).end <= byte);
    let read = text::words(sentence).take_while(is_read).count();
    let word = text::words(sentence).nth(read).map(str::to_owned);
    let reason = match failure {
        Failure::Context => Reason::Context,
        _ if word.is_some() => Reason::UnexpectedWord,
        _ => Reason::Incomplete,
    };
    Rejection { failed_at: read + 1, word, reason }
}
