//! What a decoder is made of, and how the sentences of a search become a transcript.

use std::sync::Arc;

use super::{DecoderOptions, Heard, HeardWord, NoAnswer, Transcript};
use crate::approx::{Bound, Machine};
use crate::pipeline::{Answer, Recognizer, Source};
use crate::search::ctc::{BeamSearch, Sentence, Speller, TimedWord};
use crate::{Error, Hint, Limits, Result, Setting};

/// In fewer frames than this, any token can prevail by chance.
const FRAMES_THAT_SHOW_THE_BLANK: usize = 20;

/// The part that all threads share.
pub(super) struct Engine {
    pub machine: Arc<Machine>,
    pub speller: Speller,
    options: DecoderOptions,
    limits: Limits,
    /// Whether the grammar is written in capitals, and so is garbage.
    has_upper_case: bool,
}

impl Engine {
    /// The engine, and the recognizer for meanings if one is needed.
    pub fn new(source: &Source, options: &DecoderOptions) -> Result<(Self, Option<Recognizer>)> {
        options.check()?;
        let tokens = source.read_tokens()?;
        let is_templates = source.templates().is_some();
        let recognizer = (is_templates || options.wants_meaning())
            .then(|| source.reading_own_words().recognizer_capturing(options.details, &options.captured));
        let recognizer = recognizer.transpose()?;
        let machine = match recognizer.as_ref().and_then(Recognizer::own_machine) {
            Some(machine) => machine,
            None => source.for_ctc()?.plan(source.options(Bound::Automatic))?.machine()?,
        };
        let words = Vec::from_iter(machine.words());
        let speller = source.speller(tokens, &words, machine.lexicon.wildcard)?;
        let has =
            |is_case: fn(char) -> bool| words.iter().any(|&it| Some(it) != machine.wildcard() && it.contains(is_case));
        let has_upper_case = has(char::is_uppercase) && !has(char::is_lowercase);
        let (options, limits) = (options.clone(), source.config.thread_limits());
        Ok((Self { machine, speller, options, limits, has_upper_case }, recognizer))
    }

    pub fn search(&self) -> Result<BeamSearch<'_>> {
        BeamSearch::new(&self.machine, &self.speller, self.options.pruning, &self.limits)
    }

    /// Fails unless frames of this width have a score for each token.
    pub fn check_width(&self, width: usize, frames: usize) -> Result<()> {
        let tokens = &self.speller.tokens;
        let count = tokens.names.len();
        if width == count {
            return Ok(());
        }
        let cause = match () {
            () if frames == count => "; it has as many rows, so it may be transposed",
            () if tokens.is_blank_added => " with a blank that is added behind them",
            () if width > count => ", so it may lack those of an added_tokens.json",
            () => "",
        };
        Err(Error::BadFile(format!("it has {width} scores in a frame, and the table has {count} tokens{cause}")))
    }

    /// What would mend an error about a whole matrix.
    pub fn hint_for(&self, width: usize) -> Option<Hint> {
        let tokens = &self.speller.tokens;
        (tokens.is_blank_added && width + 1 == tokens.names.len()).then_some(Hint::NameBlank)
    }

    /// Fails if most frames have a token that spells nothing. That is then the blank, and any answer would be wrong.
    pub fn check_blank(&self, search: &BeamSearch<'_>) -> Result<()> {
        let tokens = &self.speller.tokens;
        let prevailing = search.prevailing_token().filter(|_| search.frames() >= FRAMES_THAT_SHOW_THE_BLANK);
        let Some(token) = prevailing.filter(|&token| tokens.may_be_blank(token)) else { return Ok(()) };
        let why = format!(
            "is taken to be column {}, but most frames have {:?}, column {token}",
            tokens.blank, tokens.names[token as usize]
        );
        Err(Error::unsuitable(Setting::Blank, why))
    }

    pub fn words(&self, sentence: &Sentence, search: &BeamSearch<'_>) -> Vec<HeardWord> {
        let lexicon = &self.machine.lexicon;
        let word = |&TimedWord { word, start, end, .. }: &TimedWord| {
            // Garbage that the grammar needs may lie where the model heard nothing. It then shows as its symbol.
            let garbage =
                (Some(word) == lexicon.wildcard).then(|| search.free_text(start..end)).filter(|it| !it.is_empty());
            let word = match garbage {
                Some(heard) if self.has_upper_case => heard.to_uppercase(),
                Some(heard) => heard.to_lowercase(),
                None => lexicon.words().get(word).to_owned(),
            };
            HeardWord { word, start: start as usize, end: end as usize }
        };
        sentence.words.iter().map(word).collect()
    }

    pub fn transcript(&self, search: &mut BeamSearch<'_>, recognizer: Option<&Recognizer>) -> Result<Transcript> {
        let mut judged: Vec<(Heard, Option<NoAnswer>)> = Vec::new();
        for sentence in search.best_sentences()? {
            let (heard, reason) = self.judge(&sentence, search, recognizer)?;
            // Garbage can spell a word of the grammar.
            if judged.iter().all(|(known, _)| known.sentence != heard.sentence) {
                judged.push((heard, reason));
            }
        }
        let (best, reason) = judged.first().cloned().unwrap_or((Heard::default(), Some(NoAnswer::NoSentence)));
        let rejected = (reason.is_some() && !judged.is_empty()).then(|| best.sentence.clone());
        let best = if reason.is_some() { Heard { confidence: best.confidence, ..Heard::default() } } else { best };
        let accepted = judged.into_iter().filter(|(_, reason)| reason.is_none()).map(|(heard, _)| heard);
        let nbest = (self.options.pruning.sentences > 1).then(|| accepted.collect());
        Ok(Transcript { accepted: reason.is_none(), best, reason, rejected, nbest })
    }

    /// A sentence with its meaning, and why it is not accepted if it is not.
    fn judge(
        &self,
        found: &Sentence,
        search: &BeamSearch<'_>,
        recognizer: Option<&Recognizer>,
    ) -> Result<(Heard, Option<NoAnswer>)> {
        let words = self.words(found, search);
        let texts = Vec::from_iter(words.iter().map(|it| it.word.as_str()));
        let named = texts.iter().zip(&found.words).filter(|(_, word)| Some(word.word) != self.machine.lexicon.wildcard);
        let letters: usize = named.map(|(text, _)| text.chars().count()).sum();
        let confidence = (-found.gap / letters.max(1) as f64).exp();
        let answer = recognizer.map(|it| it.answer_words(&texts)).transpose()?;
        let Answer { sentence, accepted, tags, spans, captures, intent, slots, response, .. } =
            answer.unwrap_or_else(|| Answer::new(&texts.join(" "), None));
        let (score, cost) = (Some(search.free_score() - found.gap - found.cost - found.garbage_cost), Some(found.cost));
        let reason = (confidence < self.options.min_confidence).then_some(NoAnswer::LowConfidence);
        let heard = Heard { sentence, confidence, score, cost, words, tags, spans, captures, intent, slots, response };
        Ok((heard, reason.or((!accepted).then_some(NoAnswer::Context))))
    }
}
