//! Every sentence in turn: what `lcfst generate --all` prints.

use std::fmt;
use std::ops::{Bound as End, RangeBounds};
use std::path::Path;
use std::sync::Arc;

use self_cell::self_cell;

use super::templates::as_matched;
use super::{Filter, Source, Stage, Warning};
use crate::Result;
use crate::approx::{AllSentences as Search, Bound, Machine};
use crate::formats::Instantiation;

/// Each sentence once, with single spaces between its words. Shorter ones come first, and those of one length are sorted
/// by their words. Garbage shows as its symbol. Memory is bounded however many there are, and an error is the last item.
///
/// ```
/// let source = lcfst::pipeline::Source::from_text("S -> S S | '(' S ')' | 'x'")?;
/// let short = source.all_sentences(..=3)?.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(short, ["x", "x x", "( x )", "x x x"]);
/// # Ok::<(), lcfst::Error>(())
/// ```
pub struct AllSentences {
    search: OwnedSearch,
    path: Arc<Path>,
    /// The filter of the templates that the grammar was made of.
    templates: Option<Filter>,
}

self_cell! {
    struct OwnedSearch {
        owner: Arc<Machine>,
        #[not_covariant]
        dependent: Search,
    }
}

impl Source {
    /// All sentences with a number of words in this range. A grammar gives its own, however deeply they nest, unless a
    /// bound was given. There is a [warning](Warning::EndlessList) if they never end.
    pub fn all_sentences(&self, lengths: impl RangeBounds<usize>) -> Result<AllSentences> {
        let limits = &self.config.limits;
        let machine: Arc<Machine> = if self.file().is_some() && !self.config.has_compiler_settings() {
            let source = self.instantiated(Instantiation::Exact)?;
            self.config.begin(Stage::Compiling);
            let grammar = source.file().expect("it is still a grammar").grammar.unweighted();
            Machine::unbounded(&grammar, limits).map_err(|error| self.placed(error))?.into()
        } else {
            self.plan(self.options(Bound::Automatic))?.machine()?
        };
        let shortest = match lengths.start_bound() {
            End::Included(&words) => words as u64,
            End::Excluded(&words) => (words as u64).saturating_add(1),
            End::Unbounded => 0,
        };
        let too_long = match lengths.end_bound() {
            End::Included(&words) => (words as u64).saturating_add(1),
            End::Excluded(&words) => words as u64,
            End::Unbounded => u64::MAX,
        };
        if too_long == u64::MAX && machine.is_infinite(limits) {
            self.config.warn(Warning::EndlessList);
        }
        let search = OwnedSearch::try_new(machine, |machine| Search::new(machine, shortest..too_long, limits));
        let templates = self.templates().map(|_| self.exact_filter()).transpose()?;
        Ok(AllSentences { search: search.map_err(|error| self.placed(error))?, path: self.path.clone(), templates })
    }
}

impl Iterator for AllSentences {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        let as_matched =
            |found: Result<String>| found.and_then(|it| as_matched(it, self.templates.as_ref())).transpose();
        let sentence =
            self.search.with_dependent_mut(|_, search| std::iter::from_fn(|| search.next()).find_map(as_matched))?;
        Some(sentence.map_err(|error| error.at(&*self.path)))
    }
}

impl fmt::Debug for AllSentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllSentences").finish_non_exhaustive()
    }
}
