//! Verdicts, costs and meanings from a lazy machine: what `lcfst apply` and `lcfst next` print.

mod answer;
mod correction;
mod cursor;
mod drawing;
mod engine;
mod intents;
mod joining;
mod view;

use std::fmt;
use std::sync::Arc;

use self_cell::self_cell;

pub use self::answer::{Answer, Capture, Details, Reason, Rejection, Span};
pub use self::cursor::{Continuations, Cursor};
use self::engine::{Engine, Worker};
use self::intents::{IntentEngine, IntentWorker};
pub use self::view::AnswerView;
use self::view::View;
use super::cache::PerThread;
use super::source::Content;
use super::{Guarantee, Source};
use crate::Result;
use crate::approx::{Machine, Verdict};
use crate::search::Goal;
use crate::templates::{Context, Json, Templates};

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
pub struct Recognizer {
    shared: Arc<Shared>,
    /// Without one, templates match in any context.
    context: Option<Arc<Context>>,
    max_edits: Option<u32>,
}

enum Shared {
    Machine(Arc<Engine>, PerThread<OwnedWorker>),
    Templates(Arc<IntentEngine>, PerThread<OwnedIntentWorker>),
}

/// What one thread works with.
enum AnyWorker<'w, 'e> {
    Machine(&'w mut Worker<'e>),
    Templates(&'w mut IntentWorker<'e>, Option<&'w Context>),
}

self_cell! {
    struct OwnedIntentWorker {
        owner: Arc<IntentEngine>,
        #[not_covariant]
        dependent: IntentWorker,
    }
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

    /// The cost, and those of tags, spans and intents that this source can give. An acceptor from elsewhere has no tags,
    /// spans need the rules, and only sentence templates have intents.
    pub fn available_details(&self) -> Details {
        let (tags, spans) = match &self.content {
            Content::Grammar(_) | Content::Templates(_) => (true, true),
            Content::Lcf(machine) | Content::Fst(machine, _) => (machine.tags().is_some(), machine.has_rules()),
        };
        Details::default().tags(tags).spans(spans).intent(self.templates().is_some())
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
        let shared = match self.templates() {
            Some(templates) => IntentEngine::new(self, templates.clone(), details, !rules.is_empty())
                .map(|engine| Shared::Templates(engine.into(), PerThread::default())),
            None => Engine::new(self, details, &Vec::from_iter(rules.iter().map(AsRef::as_ref)))
                .map(|engine| Shared::Machine(engine.into(), PerThread::default())),
        };
        let shared = shared.map_err(|error| self.placed(error))?.into();
        Ok(Recognizer { shared, context: details.intent.then(Arc::default), max_edits: None })
    }
}

impl Recognizer {
    /// The same recognizer in this context, such as the speaker's `area`. It takes no time, and shares the caches.
    ///
    /// Only sentence templates have a use for it. Until they are given one, the context is empty where
    /// [intents](Details::intent) are wanted. Otherwise a sentence is accepted if it matches in some context.
    ///
    /// ```
    /// use lcfst::pipeline::{Details, Source};
    ///
    /// let home = Source::open("grammars/home")?.recognizer_with(Details::default().intent(true))?;
    /// let answer = home.with_context([("area", "Kitchen")]).answer("Lights on, please.")?;
    /// assert_eq!(answer.intent.unwrap(), "TurnOn");
    /// assert_eq!(answer.slots.unwrap()["area"], "Kitchen");
    /// assert!(!home.accepts("Lights on, please.")?);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    #[must_use]
    pub fn with_context(
        &self,
        context: impl IntoIterator<Item = (impl Into<String>, impl Into<serde_json::Value>)>,
    ) -> Self {
        let context = Context(context.into_iter().map(|(key, value)| (key.into(), Json(value.into()))).collect());
        Self { context: Some(context.into()), ..self.clone() }
    }

    /// Whether it accepts a sentence, whose words are separated by white space.
    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        self.check(sentence).map(Verdict::is_accepted)
    }

    /// The same, with the place and the cause of a rejection.
    pub fn check(&self, sentence: &str) -> Result<Verdict> {
        let verdict = self.with_worker(|worker| match worker {
            AnyWorker::Machine(worker) => worker.reader.check(sentence, Goal::Any),
            AnyWorker::Templates(worker, context) => worker.check(sentence, context),
        })?;
        let is_near = self.max_edits.is_some() && !verdict.is_accepted() && self.answer(sentence)?.accepted;
        Ok(if is_near { Verdict::Accepted } else { verdict })
    }

    /// Checks each line of a text, and passes it to `report` without its newline. This is the fastest way. A line that
    /// is not UTF-8 is read as Latin-1. It stops at a line that fails.
    #[inline]
    pub fn check_lines<'t>(&self, text: &'t [u8], mut report: impl FnMut(&'t [u8], Verdict)) -> Result<()> {
        if self.max_edits.is_some() {
            return intents::sentences(text)
                .try_for_each(|(line, it)| self.check(&it).map(|verdict| report(line, verdict)));
        }
        self.with_worker(|worker| match worker {
            AnyWorker::Machine(worker) => worker.reader.check_lines(text, report),
            AnyWorker::Templates(worker, context) => intents::sentences(text)
                .try_for_each(|(line, sentence)| worker.check(&sentence, context).map(|it| report(line, it))),
        })
    }

    /// The verdict with the [`Details`] that were asked for. They are cached as verdicts are, but in a very ambiguous
    /// grammar they take a chart parser's time.
    pub fn answer(&self, sentence: &str) -> Result<Answer> {
        self.max_edits.map_or_else(|| self.exact_answer(sentence), |most| self.nearest_answer(sentence, most))
    }

    fn exact_answer(&self, sentence: &str) -> Result<Answer> {
        self.with_worker(|worker| match worker {
            AnyWorker::Machine(worker) => Ok(worker.answer(sentence)?.to_answer()),
            AnyWorker::Templates(worker, context) => worker.answer(sentence, context),
        })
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
    pub fn answer_lines(&self, text: &[u8], mut report: impl FnMut(AnswerView<'_>)) -> Result<()> {
        if self.max_edits.is_none() && self.templates().is_none() {
            return self.with_machine_worker(|worker| worker.answer_lines(text, report));
        }
        intents::sentences(text)
            .try_for_each(|(_, sentence)| self.answer(&sentence).map(|answer| report(AnswerView(View::Made(&answer)))))
    }

    /// How the sentences that it accepts stand to the grammar's.
    pub fn guarantee(&self) -> Guarantee {
        match &*self.shared {
            Shared::Machine(engine, _) => Guarantee::of(engine.machine()),
            Shared::Templates(..) => Guarantee::EXACT,
        }
    }

    /// The machine that it runs. Sentence templates run none, and compile one of their words when it is first wanted.
    pub fn machine(&self) -> Result<&Machine> {
        match &*self.shared {
            Shared::Machine(engine, _) => Ok(engine.machine()),
            Shared::Templates(engine, _) => engine.in_words()?.machine(),
        }
    }

    /// The machine that it was made with, which sentence templates lack.
    pub(super) fn own_machine(&self) -> Option<Arc<Machine>> {
        if let Shared::Machine(engine, _) = &*self.shared { Some(engine.shared_machine()) } else { None }
    }

    /// How many characters of a text, other than spaces, some template reads.
    fn letters_read(&self, text: &str) -> Result<usize> {
        self.with_worker(|worker| match worker {
            AnyWorker::Machine(_) => Ok(0),
            AnyWorker::Templates(worker, _) => worker.letters_read(text),
        })
    }

    fn templates(&self) -> Option<&Templates> {
        if let Shared::Templates(engine, _) = &*self.shared { Some(&engine.templates) } else { None }
    }

    #[inline]
    fn with_worker<R>(&self, work: impl FnOnce(AnyWorker<'_, '_>) -> Result<R>) -> Result<R> {
        match &*self.shared {
            Shared::Machine(..) => self.with_machine_worker(|worker| work(AnyWorker::Machine(worker))),
            Shared::Templates(engine, workers) => workers.with(
                || OwnedIntentWorker::new(engine.clone(), |engine| engine.worker()),
                |owned| owned.with_dependent_mut(|_, it| work(AnyWorker::Templates(it, self.context.as_deref()))),
            ),
        }
    }

    /// The worker of its [machine](Self::machine).
    #[inline]
    fn with_machine_worker<R>(&self, work: impl FnOnce(&mut Worker<'_>) -> Result<R>) -> Result<R> {
        match &*self.shared {
            Shared::Machine(engine, workers) => workers.with(
                || OwnedWorker::new(engine.clone(), |engine| engine.worker()),
                |owned| owned.with_dependent_mut(|_, worker| work(worker)),
            ),
            Shared::Templates(engine, _) => engine.in_words()?.with_machine_worker(work),
        }
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer").field("guarantee", &self.guarantee()).finish_non_exhaustive()
    }
}
