//! Random sentences: what `lcfst generate` prints.

use std::fmt;
use std::ops::{Bound as End, RangeBounds};

use self_cell::self_cell;

use super::source::Content;
use super::strategy::INSTANTIATED;
use super::templates::as_matched;
use super::{Filter, Source};
use crate::approx::{Bound, MachineSampler};
use crate::formats::Instantiation;
use crate::grammar::GrammarSampler;
use crate::{Error, Limit, Result};

/// Random sentences without end, each with single spaces between its words.
///
/// ```
/// let source = lcfst::pipeline::Source::from_text("S -> S 'a' | 'b'")?;
/// assert_eq!(source.generate(7)?.lengths(3..=3).next().unwrap()?, "b a a");
/// # Ok::<(), lcfst::Error>(())
/// ```
pub struct Sentences {
    sampler: OwnedSampler,
    lengths: (End<usize>, End<usize>),
    /// The filter of the templates that the grammar was made of.
    templates: Option<Filter>,
}

enum Sampler<'s> {
    Grammar(GrammarSampler<'s>),
    Machine(Box<MachineSampler<'s>>),
}

self_cell! {
    struct OwnedSampler {
        owner: Source,
        #[not_covariant]
        dependent: Sampler,
    }
}

impl Source {
    /// Random sentences, which are the same for the same seed. A grammar's rules are drawn by their weights. A machine,
    /// or a grammar with a bound, gives random walks that prefer cheap arcs.
    pub fn generate(&self, seed: u64) -> Result<Sentences> {
        let source = if self.config.has_compiler_settings() {
            let machine = self.plan(self.options(Bound::Automatic))?.machine()?;
            Self { content: Content::Lcf(machine), ..self.clone() }
        } else {
            self.instantiated(Instantiation::Partial)?
        };
        let sampler = OwnedSampler::try_new(source, |Source { content, config, .. }| match content {
            Content::Grammar(file) => file.grammar.sampler(seed, &config.limits).map(Sampler::Grammar),
            Content::Lcf(machine) | Content::Fst(machine, _) => {
                Ok(Sampler::Machine(machine.sampler(seed, &config.limits).into()))
            }
            Content::Templates(_) => unreachable!("{INSTANTIATED}"),
        });
        Ok(Sentences {
            sampler: sampler.map_err(|error| self.placed(error))?,
            lengths: (End::Unbounded, End::Unbounded),
            templates: self.templates().map(|_| self.exact_filter()).transpose()?,
        })
    }
}

impl Sentences {
    /// Skips the sentences with another number of words, at most [`max_tries`](crate::Limits::max_tries) in a row.
    #[must_use]
    pub fn lengths(self, words: impl RangeBounds<usize>) -> Self {
        Self { lengths: (words.start_bound().cloned(), words.end_bound().cloned()), ..self }
    }
}

impl Sampler<'_> {
    fn draw(
        &mut self,
        lengths: impl RangeBounds<usize>,
        templates: Option<&Filter>,
        max_tries: usize,
    ) -> Result<String> {
        let mut skipped = 0;
        loop {
            let words = match self {
                Self::Grammar(sampler) => sampler.sentence()?,
                Self::Machine(sampler) => sampler.sentence()?,
            };
            if lengths.contains(&words.len()) {
                match as_matched(words.join(" "), templates)? {
                    Some(sentence) => return Ok(sentence),
                    None if skipped < max_tries => {}
                    None => {
                        return Err(Error::Unsupported(
                            "no sentence that was drawn matches; check the keywords".into(),
                        ));
                    }
                }
            }
            skipped += 1;
            Limit::Tries.check(skipped, max_tries)?;
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.sampler.with_dependent_mut(|source, sampler| {
            sampler
                .draw(self.lengths, self.templates.as_ref(), source.config.limits.max_tries)
                .map_err(|error| source.placed(error))
        }))
    }
}

impl fmt::Debug for Sentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").field("lengths", &self.lengths).finish_non_exhaustive()
    }
}
