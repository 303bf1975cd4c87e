//! Deciding most sentences before a parser sees them.

use std::sync::OnceLock;
use std::time::Instant;

use crate::approx::{Bound, Fidelity, Machine, Matcher, Options};
use crate::grammar::Grammar;
use crate::{Limits, Result};

/// A superset that rejects and a subset that accepts. Both agree with the full parser.
///
/// ```
/// use lcfst::approx::{Bound, Options, Prefilter};
///
/// let grammar = lcfst::formats::nltk::parse("S -> '(' S ')' | 'x'")?;
/// let prefilter = Prefilter::new(&grammar, &Options::default().bound(Bound::Depth(1)))?;
/// let mut screen = prefilter.screen(&lcfst::Limits::default());
/// assert_eq!(["( x", "( x )", "( ( ( x ) ) )"].map(|it| screen.decide(it)), [Some(false), Some(true), None]);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug)]
pub struct Prefilter {
    /// `None` if the grammar was too much for the compiler.
    machines: OnceLock<Option<Machines>>,
    /// What a deferred superset is to be made from.
    source: Option<(Grammar, Options)>,
    /// The seconds of parsing before it is.
    patience: f64,
}

#[derive(Debug)]
struct Machines {
    superset: Machine,
    subset: Option<Machine>,
}

/// Runs a [`Prefilter`]. Like a [`Matcher`] it learns as it goes, so keep one for each thread.
#[derive(Debug)]
pub struct Screen<'p> {
    prefilter: &'p Prefilter,
    limits: Limits,
    /// For the superset and the subset.
    matchers: [Option<Matcher<'p>>; 2],
    /// How it has gone without the machines, and with them.
    pace: [Pace; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Pace {
    sentences: u32,
    seconds: f64,
    /// The time for a sentence of late.
    recent: f64,
}

/// The machines get this many sentences and seconds to fill their caches, before they are judged.
const TRIAL: (u32, f64) = (1000, 0.5);

/// The slower way keeps this share of the time, in case it becomes the faster.
const EXPLORED: f64 = 1.0 / 16.0;

/// Past this many bytes a sentence always meets the machines, since a parser's time can be cubic.
const LONG: usize = 500;

/// The sentences that count as recent.
const MEMORY: u32 = 200;

/// Compiling takes about this many seconds for each symbol of the grammar, and a shorter wait is none.
const COMPILING: f64 = 5e-6;
const NOTICED: f64 = 0.01;

impl Prefilter {
    /// The bound in `options` is that of whichever machine it fits. The other gets its default.
    pub fn new(grammar: &Grammar, options: &Options) -> Result<Self> {
        let mut machines = Machines::superset(grammar, options)?;
        if machines.superset.fidelity() != Fidelity::Exact && grammar.dropped_features().is_empty() {
            let bound =
                if let Bound::Superset | Bound::Keep(_) = options.bound { Bound::Automatic } else { options.bound };
            machines.subset = Some(Machine::recognizer(&grammar.unweighted(), &options.clone().bound(bound))?);
        }
        Ok(Self { machines: Some(machines).into(), source: None, patience: 0.0 })
    }

    /// For a parser that must see the grammatical sentences anyway. The superset is compiled on first use,
    /// and [`Screen::decide_if_faster`] puts that off until parsing has taken about as long. If it cannot be
    /// compiled, it decides nothing.
    pub fn superset_only(grammar: &Grammar, options: &Options) -> Self {
        let patience = COMPILING * grammar.size().opedal as f64 - NOTICED;
        Self { machines: OnceLock::new(), source: Some((grammar.clone(), options.clone())), patience }
    }

    /// A screen with empty caches, which share [`Limits::cache_bytes`].
    pub fn screen(&self, limits: &Limits) -> Screen<'_> {
        Screen { prefilter: self, limits: limits.clone(), matchers: [None, None], pace: Default::default() }
    }

    fn machines(&self) -> Option<&Machines> {
        let compile = || self.source.as_ref().and_then(|(grammar, options)| Machines::superset(grammar, options).ok());
        self.machines.get_or_init(compile).as_ref()
    }
}

impl Machines {
    fn superset(grammar: &Grammar, options: &Options) -> Result<Self> {
        let bound = if let Bound::Keep(_) = options.bound { options.bound } else { Bound::Superset };
        Ok(Self { superset: Machine::recognizer(&grammar.unweighted(), &options.clone().bound(bound))?, subset: None })
    }
}

impl Screen<'_> {
    /// Whether a sentence is grammatical, or `None` if only a parser can tell. That is also the answer
    /// where a machine's cache is too small.
    pub fn decide(&mut self, sentence: &str) -> Option<bool> {
        let Machines { superset, subset } = self.prefilter.machines()?;
        let limits =
            || Limits { cache_bytes: self.limits.cache_bytes / (1 + subset.iter().len()), ..self.limits.clone() };
        let mut accepts = |which: usize, machine| {
            let matcher = self.matchers[which].get_or_insert_with(|| Machine::matcher(machine, &limits()));
            matcher.check(sentence).ok().map(|verdict| verdict.is_accepted())
        };
        let certain = accepts(0, superset).filter(|&accepted| superset.fidelity() == Fidelity::Exact || !accepted);
        certain.or_else(|| accepts(1, subset.as_ref()?).filter(|&accepted| accepted))
    }

    /// Gives `finish` what [`decide`](Self::decide) says, or `None` where asking does not pay.
    ///
    /// On a very ambiguous grammar and text that seldom repeats, a machine is slower than the parser.
    /// So both ways are timed, with `finish`, and the faster gets most sentences. If `finish` fails
    /// without the machines it is tried with them, so that the outcome never depends on timing.
    pub fn decide_if_faster<T>(&mut self, sentence: &str, finish: impl Fn(Option<bool>) -> Result<T>) -> Result<T> {
        if sentence.len() > LONG {
            return finish(self.decide(sentence));
        }
        let [without, with] = self.pace;
        let (is_faster, slower) = if with.recent <= without.recent { (true, without) } else { (false, with) };
        let explores = slower.seconds < EXPLORED * (with.seconds + without.seconds);
        let asks = with.sentences < TRIAL.0 || with.seconds < TRIAL.1 || is_faster != explores;
        let asks = asks && without.seconds >= self.prefilter.patience && self.prefilter.machines().is_some();
        let began = Instant::now();
        let result = finish(asks.then(|| self.decide(sentence)).flatten());
        let (pace, seconds) = (&mut self.pace[usize::from(asks)], began.elapsed().as_secs_f64());
        (pace.sentences, pace.seconds) = (pace.sentences.saturating_add(1), pace.seconds + seconds);
        pace.recent += (seconds - pace.recent) / f64::from(pace.sentences.min(MEMORY));
        if asks { result } else { result.or_else(|_| finish(self.decide(sentence))) }
    }
}
