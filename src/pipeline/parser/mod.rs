//! Trees, and their number and total weight: what `lcfst parse` prints. `engine.rs` chooses the parser.

mod divisions;
mod engine;
mod lattices;
mod results;
mod tree;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self_cell::self_cell;

use self::divisions::Divisions;
pub use self::engine::{Algorithm, ParserOptions};
use self::engine::{Engine, is_subset};
pub use self::lattices::Utterance;
pub use self::results::{Parsed, Wanted};
pub use self::tree::{Node, Tree};
use super::cache::PerThread;
use super::decisions::Counters;
use super::{Config, Decisions, MachineKind, Note, Source, Stage, alternatives};
use crate::approx::{Bound, Decision, Prefilter, Screen};
use crate::feature::FeatureGrammar;
use crate::formats::kaldi::WordIds;
use crate::formats::{GrammarFormat, Instantiation, TreeView, text};
use crate::grammar::Grammar;
use crate::parse::Parse;
use crate::{Error, Result, Setting};

/// Finds the trees of a sentence, in the categories that the user wrote.
///
/// Threads, caches and failures are as for a [`Recognizer`](super::Recognizer). A sentence also fails if a cycle of
/// rules gains weight, so that no tree is best.
///
/// ```
/// let parser = lcfst::pipeline::Source::from_text("S -> N 'runs' \n N -> 'Kim'")?.parser()?;
/// assert_eq!(parser.best("Kim runs")?.unwrap().to_string(), "(S (N Kim) runs)");
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Clone)]
pub struct Parser(Arc<Shared>);

struct Shared {
    engine: Engine,
    /// It spares the engine the sentences that have no tree.
    prefilter: Option<Arc<Prefilter>>,
    screens: PerThread<OwnedScreen>,
    /// For typed or unspaced text.
    divisions: Option<Divisions>,
    counters: Counters,
    /// The grammar whose names the trees get, and the features that they show, if they do.
    names: Grammar,
    labels: Option<FeatureGrammar>,
    /// Whether the next tree is to come with [`Note::ContextFreeTrees`].
    owes_note: AtomicBool,
    config: Arc<Config>,
    word_ids: Option<Arc<WordIds>>,
}

self_cell! {
    struct OwnedScreen {
        owner: Arc<Prefilter>,
        #[not_covariant]
        dependent: Screen,
    }
}

impl Source {
    /// The parser that suits the grammar and the bound. An `.lcf` must have been made for an oracle or for brackets.
    pub fn parser(&self) -> Result<Parser> {
        self.parser_with(ParserOptions::default())
    }

    /// A parser with these options.
    pub fn parser_with(&self, asked: ParserOptions) -> Result<Parser> {
        let unifies = asked.unifies(&self.config);
        let source = self.instantiated(if unifies { Instantiation::Backbone } else { Instantiation::Exact })?;
        let plan = source.settled(self.options(Bound::Automatic), MachineKind::Recognizer)?;
        let file = self.file();
        let features = file.and_then(|file| file.features.as_ref()).filter(|_| unifies);
        if asked.shows_features && features.is_none() {
            let why = "needs a feature grammar, and no other algorithm, bound, lattice or weights";
            return Err(self.placed(Error::unsuitable(Setting::FeatureLabels, why)));
        }
        let (grammar, plan) = plan.for_parsing(Setting::Parser)?;
        plan.source.note_features_lost_in_compiling();

        self.config.begin(Stage::PreparingParser);
        let (algorithm, trees) = asked.choose(plan.options.bound, file.and_then(|file| file.lcfg.as_ref()));
        // The bound of an `.lcf` says nothing about lattices, which no oracle can parse.
        let bound = if asked.is_for_lattices { self.config.bound } else { Some(plan.options.bound) };
        if algorithm != Algorithm::Oracle && bound.is_some_and(is_subset) {
            self.config.note(Note::BoundIgnored);
        }
        let engine = Engine::new(algorithm, &grammar, features, trees, &plan).map_err(|error| match algorithm {
            Algorithm::Oracle => alternatives::for_oracle(error, self.path(), &plan.options),
            _ => self.placed(error),
        })?;
        // The oracle is a finite-state filter itself.
        let has_prefilter = asked.has_prefilter && !asked.is_for_lattices && algorithm != Algorithm::Oracle;
        let is_context_free_form = trees.is_none() && file.is_some_and(|file| file.format == GrammarFormat::Lcfg);
        let divisions = (!self.config.writing.is_plain()).then(|| Divisions::new(&grammar, &self.config));
        Ok(Parser(Arc::new(Shared {
            divisions: divisions.transpose().map_err(|error| self.placed(error))?,
            engine,
            prefilter: has_prefilter.then(|| Prefilter::superset_only(&grammar, &plan.options).into()),
            screens: PerThread::default(),
            counters: Counters::default(),
            names: trees.map_or(grammar, |trees| trees.rules().clone()),
            labels: features.filter(|_| asked.shows_features).cloned(),
            owes_note: is_context_free_form.into(),
            config: self.config.clone(),
            word_ids: self.word_ids.clone(),
        })))
    }
}

impl Parser {
    /// The best tree of a sentence, whose words are separated by white space, or `None` if it has no tree.
    pub fn best(&self, sentence: &str) -> Result<Option<Tree>> {
        Ok(self.parse(sentence, Wanted::Best)?.into_trees().pop())
    }

    /// What is wanted of a sentence's trees.
    ///
    /// ```
    /// use lcfst::pipeline::{Source, Wanted};
    ///
    /// let parser = Source::from_text("S -> S S | 'x'")?.parser()?;
    /// assert_eq!(parser.parse("x x x x", Wanted::Count)?.to_string(), "5");
    /// assert_eq!(parser.parse("x x x x", Wanted::Trees(3))?.trees().len(), 3);
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn parse(&self, sentence: &str, wanted: Wanted) -> Result<Parsed> {
        wanted.check()?;
        let mut decision = Decision::RejectedBySuperset;
        let mut parse_plain = |sentence: &str| {
            let parsed;
            (decision, parsed) = self.parse_plain(sentence, wanted)?;
            Ok(parsed)
        };
        let parsed = match &self.0.divisions {
            None => parse_plain(sentence)?,
            Some(divisions) => divisions.parse(sentence, wanted, parse_plain)?,
        };
        self.0
            .counters
            .update(|counts| counts.count(if parsed.is_parsed() { Decision::AcceptedByParser } else { decision }));
        Ok(parsed)
    }

    /// The same for a row of the grammar's words, with the engine that has decided it.
    fn parse_plain(&self, sentence: &str, wanted: Wanted) -> Result<(Decision, Parsed)> {
        let Shared { engine, prefilter, screens, config, .. } = &*self.0;
        let name = |parse: &Parse| self.0.tree(parse, text::words(sentence));
        let parse_unless_rejected = |is_grammatical| {
            if is_grammatical == Some(false) {
                return Ok((Decision::RejectedBySuperset, Parsed::nothing(wanted)));
            }
            let parsed = engine.parse(sentence, wanted, name)?;
            Ok((Decision::by_parser(parsed.is_parsed()), parsed))
        };
        match prefilter {
            None => parse_unless_rejected(None),
            Some(prefilter) => {
                let make = || OwnedScreen::new(prefilter.clone(), |it| it.screen(&config.thread_limits()));
                let may_recognize = !engine.recognizes_first(wanted);
                screens.with(make, |owned| {
                    owned.with_dependent_mut(|_, screen| {
                        screen.decide_before(sentence, may_recognize, parse_unless_rejected)
                    })
                })
            }
        }
    }

    /// What the prefilter and the parser have each decided so far, on all threads.
    pub fn decisions(&self) -> Decisions {
        self.0.counters.total()
    }
}

impl Shared {
    fn tree<'t>(&'t self, parse: &Parse, words: impl IntoIterator<Item = &'t str>) -> Tree {
        // No lock is held, since the listener may use this parser. The first test spares all later trees a write.
        if self.owes_note.load(Ordering::Relaxed) && self.owes_note.swap(false, Ordering::Relaxed) {
            self.config.note(Note::ContextFreeTrees);
        }
        let labels = self.labels.as_ref().and_then(|features| features.labels(&parse.tree));
        let view = TreeView::new(&parse.tree, &self.names, words);
        Tree::new(&view.with_labels(labels.iter().flatten().map(String::as_str)), parse.cost)
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").finish_non_exhaustive()
    }
}
