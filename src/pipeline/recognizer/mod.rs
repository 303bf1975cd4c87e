//! Verdicts, costs and meanings from a lazy machine: what `lcfst apply` and `lcfst next` print.

mod answer;
mod cursor;
mod engine;
mod view;

use std::fmt;
use std::sync::Arc;

use self_cell::self_cell;

pub use self::answer::{Answer, Capture, Details, Reason, Rejection, Span};
pub use self::cursor::{Continuations, Cursor};
use self::engine::{Engine, Worker};
pub use self::view::AnswerView;
use super::cache::PerThread;
use super::{Guarantee, Source};
use crate::Result;
use crate::approx::{Machine, Verdict};
use crate::search::Goal;

/// Says whether a machine accepts a sentence, and what the sentence costs and means.
///
/// Any number of threads may use it at once. Each keeps the states that it has met, so sentences get faster as it goes,
/// and an answer never depends on the earlier ones. A clone shares those caches. A method fails only where one
/// sentence passes a [limit](crate::Limits), and the next sentence can still be tried.
///
/// ```
/// use lcfst::pipeline::{Source, Verdict};
///
/// let recognizer = Source::from_text("S -> S 'and' N | N \n N -> 'tea' | 'milk'")?.recognizer()?;
/// assert!(recognizer.accepts("tea and milk")?);
/// assert_eq!(recognizer.check("tea and coffee")?, Verdict::UnknownWord(2));
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct Recognizer(Arc<Shared>);

struct Shared {
    engine: Arc<Engine>,
    workers: PerThread<OwnedWorker>,
}

self_cell! {
    struct OwnedWorker {
        owner: Arc<Engine>,
        #[not_covariant]
        dependent: Worker,
    }
}

impl Source {
    /// A recognizer whose answers have costs. A grammar is compiled for it now.
    pub fn recognizer(&self) -> Result<Recognizer> {
        self.recognizer_with(Details::default())
    }

    /// A recognizer whose answers have these details.
    pub fn recognizer_with(&self, details: Details) -> Result<Recognizer> {
        self.recognizer_capturing(details, [""; 0])
    }

    /// A recognizer whose answers also have each use of these rules. Nothing is captured if there are none.
    ///
    /// ```
    /// use lcfst::pipeline::{Details, Source};
    ///
    /// let source = Source::from_text("S -> 'fly' 'to' City \n City -> 'rome' | 'new' 'york'")?;
    /// let answer = source.recognizer_capturing(Details::default(), ["City"])?.answer("fly to new york")?;
    /// let city = &answer.captures.unwrap()[0];
    /// assert_eq!((city.start, city.end, &*city.text), (7, 15, "new york"));
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn recognizer_capturing(
        &self,
        details: Details,
        rules: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Recognizer> {
        let rules = Vec::from_iter(rules);
        let engine = Engine::new(self, details, &Vec::from_iter(rules.iter().map(AsRef::as_ref)));
        let engine = engine.map_err(|error| self.placed(error))?.into();
        Ok(Recognizer(Arc::new(Shared { engine, workers: PerThread::default() })))
    }
}

impl Recognizer {
    /// Whether it accepts a sentence, whose words are separated by white space.
    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        self.check(sentence).map(Verdict::is_accepted)
    }

    /// The same, with the place and the cause of a rejection.
    pub fn check(&self, sentence: &str) -> Result<Verdict> {
        self.with_worker(|worker| worker.reader.check(sentence, Goal::Any))
    }

    /// Checks each line of a text, and passes it to `report` without its newline. This is the fastest way. A line that
    /// is not UTF-8 is read as Latin-1. It stops at a line that fails.
    #[inline]
    pub fn check_lines<'t>(&self, text: &'t [u8], report: impl FnMut(&'t [u8], Verdict)) -> Result<()> {
        self.with_worker(|worker| worker.reader.check_lines(text, report))
    }

    /// The verdict with the [`Details`] that were asked for. They are cached as verdicts are, but in a very ambiguous
    /// grammar they take a chart parser's time.
    pub fn answer(&self, sentence: &str) -> Result<Answer> {
        self.with_worker(|worker| Ok(worker.answer(sentence)?.to_answer()))
    }

    /// Answers each line of a text, which is read as for [`check_lines`](Self::check_lines). This is the fastest way to
    /// print answers.
    ///
    /// ```
    /// let recognizer = lcfst::pipeline::Source::from_text("S -> 'yes' [0.5] | 'no' [0.5]")?.recognizer()?;
    /// let mut json = Vec::new();
    /// recognizer.answer_lines(b"yes\n", |answer| answer.write_json(&mut json))?;
    /// assert_eq!(json, br#"{"sentence":"yes","accepted":true,"cost":0.6931471805599453}"#);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    #[inline]
    pub fn answer_lines(&self, text: &[u8], report: impl FnMut(AnswerView<'_>)) -> Result<()> {
        self.with_worker(|worker| worker.answer_lines(text, report))
    }

    /// How the sentences that it accepts stand to the grammar's.
    pub fn guarantee(&self) -> Guarantee {
        Guarantee::of(self.machine())
    }

    /// The machine that it runs.
    pub fn machine(&self) -> &Machine {
        self.0.engine.machine()
    }

    #[inline]
    fn with_worker<R>(&self, work: impl FnOnce(&mut Worker<'_>) -> Result<R>) -> Result<R> {
        let make = || OwnedWorker::new(self.0.engine.clone(), |engine| engine.worker());
        self.0.workers.with(make, |owned| owned.with_dependent_mut(|_, worker| work(worker)))
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer").field("guarantee", &self.guarantee()).finish_non_exhaustive()
    }
}
