//! Verdicts, costs, tags and brackets from a lazy machine: what `lcfst apply` prints.

mod answer;

use std::fmt;
use std::sync::Arc;

use self_cell::self_cell;

pub use self::answer::{Answer, Details, Reason, Rejection};
use super::cache::PerThread;
use super::source::Content;
use super::strategy::Plan;
use super::{Guarantee, Source, alternatives};
use crate::approx::{Bound, Bracketer, Machine, Matcher, Verdict};
use crate::formats::text;
use crate::{Conflict, Error, Limits, Result, Setting};

/// Says whether a machine accepts a sentence, and what the sentence costs and means.
///
/// Any number of threads may use it at once. Each keeps the states that it has met, so sentences get faster as it goes,
/// and an answer never depends on the earlier ones. A clone shares those caches. A method fails only where one
/// sentence passes a [limit](Limits), and the next sentence can still be tried.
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
    machine: Arc<Machine>,
    details: Details,
    /// It finds the brackets, unless the machine is a transducer that writes them like tags.
    bracketer: Option<Bracketer>,
    limits: Limits,
    matchers: PerThread<OwnedMatcher>,
}

self_cell! {
    struct OwnedMatcher {
        owner: Arc<Machine>,
        #[not_covariant]
        dependent: Matcher,
    }
}

impl Source {
    /// A recognizer whose answers have costs. A grammar is compiled for it now.
    pub fn recognizer(&self) -> Result<Recognizer> {
        self.recognizer_with(Details::default())
    }

    /// A recognizer whose answers have these details.
    pub fn recognizer_with(&self, details: Details) -> Result<Recognizer> {
        let plan = self.plan(self.options(Bound::Automatic).tags(details.tags))?;
        let bracketer = if details.brackets { bracketer(&plan)? } else { None };
        if details.tags && matches!(&self.content, Content::Fst(machine, _) if machine.tags().is_none()) {
            return Err(self.placed(Error::setting(Setting::Tags, Conflict::NeedsTransducer)));
        }
        let (machine, limits) = (plan.machine()?, self.config.thread_limits());
        Ok(Recognizer(Arc::new(Shared { machine, details, bracketer, limits, matchers: PerThread::default() })))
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

impl Recognizer {
    /// Whether it accepts a sentence, whose words are separated by white space.
    pub fn accepts(&self, sentence: &str) -> Result<bool> {
        self.check(sentence).map(Verdict::is_accepted)
    }

    /// The same, with the place and the cause of a rejection.
    pub fn check(&self, sentence: &str) -> Result<Verdict> {
        self.with_matcher(|matcher| matcher.check(sentence))
    }

    /// Checks each line of a text, and passes it to `report` without its newline. This is the fastest way. A line that
    /// is not UTF-8 is read as Latin-1. It stops at a line that fails.
    #[inline]
    pub fn check_lines<'t>(&self, text: &'t [u8], report: impl FnMut(&'t [u8], Verdict)) -> Result<()> {
        self.with_matcher(|matcher| matcher.check_lines(text, report))
    }

    /// The verdict with the [`Details`] that were asked for. These take a chart parser's time.
    pub fn answer(&self, sentence: &str) -> Result<Answer> {
        self.with_matcher(|matcher| self.0.answer(matcher, sentence))
    }

    /// How the sentences that it accepts stand to the grammar's.
    pub fn guarantee(&self) -> Guarantee {
        Guarantee::of(&self.0.machine)
    }

    /// The machine that it runs.
    pub fn machine(&self) -> &Machine {
        &self.0.machine
    }

    #[inline]
    fn with_matcher<R>(&self, work: impl FnOnce(&mut Matcher<'_>) -> Result<R>) -> Result<R> {
        let Shared { machine, limits, matchers, .. } = &*self.0;
        let make = || OwnedMatcher::new(machine.clone(), |machine| machine.matcher(limits));
        matchers.with(make, |owned| owned.with_dependent_mut(|_, matcher| work(matcher)))
    }
}

impl Shared {
    fn answer(&self, matcher: &mut Matcher<'_>, sentence: &str) -> Result<Answer> {
        let rejected = |at: usize, reason| {
            let word = text::words(sentence).nth(at).map(str::to_owned);
            Ok(Answer::new(sentence, Some(Rejection { failed_at: at + 1, word, reason })))
        };
        match matcher.check(sentence)? {
            Verdict::Accepted => {}
            Verdict::UnknownWord(at) => return rejected(at, Reason::UnknownWord),
            Verdict::UnexpectedWord(at) => return rejected(at, Reason::UnexpectedWord),
            Verdict::Incomplete(at) => return rejected(at, Reason::Incomplete),
        }
        let mut answer = Answer::new(sentence, None);
        if self.details.brackets {
            answer.brackets = match &self.bracketer {
                Some(bracketer) => bracketer.brackets(sentence)?,
                None => matcher.tags(sentence)?.map(|tokens| tokens.join(" ")),
            };
            if answer.brackets.is_none() {
                return rejected(text::words(sentence).count(), Reason::BeyondBound);
            }
        }
        if self.details.cost {
            answer.cost = matcher.cost(sentence)?;
        }
        if self.details.tags {
            answer.tags = matcher.tags(sentence)?.map(|tags| tags.into_iter().map(str::to_owned).collect());
        }
        Ok(answer)
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer").field("guarantee", &self.guarantee()).finish_non_exhaustive()
    }
}
