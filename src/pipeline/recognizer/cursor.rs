//! Taking a sentence one word at a time, and asking which words can follow: what `lcfst next` prints.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::Recognizer;
use crate::Result;
use crate::automata::lazy::State;
use crate::search::Reader;

/// The start of a sentence, for completion or for constraining a decoder.
///
/// A clone takes constant time and goes on by itself, on any thread. A word costs one look-up once the recognizer has
/// met it in that place. A cursor that was left while the cache was cleared, or that moves to another thread, reads its
/// words again.
///
/// ```
/// let source = lcfst::pipeline::Source::from_text("S -> 'turn' 'on' | 'turn' 'off' | S 'now'")?;
/// let mut cursor = source.recognizer()?.cursor()?;
/// assert!(cursor.push("turn")?);
/// assert_eq!(cursor.next_words()?, ["off", "on"]);
///
/// let mut other = cursor.clone();
/// assert!(other.push("on")? && other.is_complete());
/// assert!(!cursor.push("now")?);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct Cursor {
    recognizer: Recognizer,
    prefix: Arc<Prefix>,
}

/// The text of a cursor, as a list that its clones share.
struct Prefix {
    before: Option<Arc<Prefix>>,
    text: Box<str>,
    /// Where the DFA of this generation is after it. Typed or unspaced text can lead to several states.
    states: Vec<State>,
    generation: u64,
}

/// What can follow the start of a sentence. It displays as a line of `lcfst next`, and serializes as one of
/// `lcfst next --json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Continuations {
    /// The start as it was given.
    pub sentence: String,
    /// Whether it is a sentence already.
    pub complete: bool,
    /// The words that can follow and still lead to a sentence, sorted. Garbage shows as its symbol.
    pub next: Vec<String>,
}

impl Recognizer {
    /// A cursor before the first word.
    pub fn cursor(&self) -> Result<Cursor> {
        let prefix = self.with_reader(|reader| {
            let states = Vec::from_iter(Some(reader.matcher.start_state()?).filter(|state| !state.is_dead()));
            Ok(Prefix { before: None, text: Box::default(), states, generation: reader.matcher.generation()? })
        })?;
        Ok(Cursor { recognizer: self.clone(), prefix: prefix.into() })
    }

    /// What can follow the start of a sentence.
    pub fn continuations(&self, start: &str) -> Result<Continuations> {
        let mut cursor = self.cursor()?;
        cursor.push(start)?;
        let next = cursor.next_words()?.into_iter().map(str::to_owned).collect();
        let complete = if self.templates().is_some() { self.accepts(start)? } else { cursor.is_complete() };
        Ok(Continuations { sentence: start.to_owned(), complete, next })
    }

    fn with_reader<R>(&self, work: impl FnOnce(&mut Reader<'_>) -> Result<R>) -> Result<R> {
        self.with_machine_worker(|worker| work(worker.cursor_reader()?))
    }
}

impl Cursor {
    /// Takes the next word, or several with white space between. Says whether a sentence can still begin so. After an
    /// error the cursor is as it was.
    pub fn push(&mut self, text: &str) -> Result<bool> {
        let mut prefix = self.followed_by(text)?;
        // A skip word counts as a word only where a template has it.
        let templates = self.recognizer.templates().filter(|_| prefix.states.is_empty());
        if let Some(text) = templates.and_then(|templates| templates.without_skip_words(text)) {
            prefix = self.followed_by(&text)?;
        }
        self.prefix = prefix.into();
        Ok(!self.prefix.states.is_empty())
    }

    fn followed_by(&self, text: &str) -> Result<Prefix> {
        self.recognizer.with_reader(|reader| {
            let mut states = self.states(reader)?;
            reader.advance(&mut states, text)?;
            let generation = reader.matcher.generation()?;
            Ok(Prefix { before: Some(self.prefix.clone()), text: text.into(), states, generation })
        })
    }

    /// Whether its words are a sentence.
    pub fn is_complete(&self) -> bool {
        self.prefix.states.iter().any(|state| state.accepts())
    }

    /// The words that can follow and still lead to a sentence, sorted. Where any word can, they include the machine's
    /// [wildcard](crate::approx::Machine::wildcard).
    pub fn next_words(&self) -> Result<Vec<&str>> {
        let words = self.recognizer.with_reader(|reader| {
            let states = self.states(reader)?;
            reader.matcher.next_words(&states)
        })?;
        let names = self.recognizer.machine()?.lexicon.words();
        Ok(words.into_iter().map(|word| names.get(word)).collect())
    }

    /// Its states in this thread's DFA.
    fn states(&self, reader: &mut Reader<'_>) -> Result<Vec<State>> {
        if self.prefix.states.is_empty() || self.prefix.generation == reader.matcher.generation()? {
            return Ok(self.prefix.states.clone());
        }
        let mut states = vec![reader.matcher.start_state()?];
        reader.advance(&mut states, &self.text())?;
        Ok(states)
    }

    fn text(&self) -> String {
        let parts = std::iter::successors(Some(&self.prefix), |prefix| prefix.before.as_ref());
        let mut parts = Vec::from_iter(parts.map(|prefix| &*prefix.text).filter(|text| !text.is_empty()));
        parts.reverse();
        parts.join(" ")
    }
}

/// Dropping a long list must not recurse.
impl Drop for Prefix {
    fn drop(&mut self) {
        let mut before = self.before.take();
        while let Some(mut prefix) = before.and_then(Arc::into_inner) {
            before = prefix.before.take();
        }
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cursor").field(&self.text()).finish()
    }
}

impl fmt::Display for Continuations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let status = match (self.complete, self.next.is_empty()) {
            (true, _) => "complete",
            (false, false) => "incomplete",
            (false, true) => "dead",
        };
        let next = serde_json::to_string(&self.next).map_err(|_| fmt::Error)?;
        write!(f, "{status}\t{}\t{next}", self.sentence.replace('\t', " "))
    }
}
