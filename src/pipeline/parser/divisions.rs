//! Parsing typed or unspaced text. A machine with the grammar's sentences divides it, and the parser gets plain words.

use std::sync::Arc;

use self_cell::self_cell;

use super::{Parsed, Wanted};
use crate::approx::Machine;
use crate::grammar::Grammar;
use crate::pipeline::Config;
use crate::pipeline::cache::PerThread;
use crate::search::{Divider, Goal, Reader};
use crate::{Limits, Result};

pub(super) struct Divisions {
    divider: Arc<Divider>,
    limits: Limits,
    readers: PerThread<OwnedReader>,
}

self_cell! {
    struct OwnedReader {
        owner: Arc<Divider>,
        #[not_covariant]
        dependent: Reader,
    }
}

impl Divisions {
    pub fn new(grammar: &Grammar, config: &Config) -> Result<Self> {
        let divider = Divider::new(Machine::unbounded(grammar, &config.limits)?.into(), config.writing).into();
        Ok(Self { divider, limits: config.thread_limits(), readers: PerThread::default() })
    }

    /// What `parse` gives for the best division of a line. Where several trees of unspaced text are wanted, all divisions
    /// that keep as close to the text count.
    pub fn parse(&self, line: &str, wanted: Wanted, mut parse: impl FnMut(&str) -> Result<Parsed>) -> Result<Parsed> {
        let make = || OwnedReader::new(self.divider.clone(), |divider| divider.reader(&self.limits));
        self.readers.with(make, |owned| {
            owned.with_dependent_mut(|divider, reader| {
                if !reader.check(line, Goal::Best)?.is_accepted() {
                    return Ok(Parsed::nothing(wanted));
                }
                // Garbage can be divided anywhere, and nobody wants a tree for each way.
                if wanted == Wanted::Best || !divider.writing().is_unspaced || reader.has_unknown_garbage() {
                    let parsed = parse(&reader.plain_sentence(line))?;
                    if parsed.is_parsed() {
                        return Ok(parsed);
                    }
                }
                // Features or a bound can rule out a division that the machine has.
                for equally_close in reader.all_sentences(line)?.chunk_by(|a, b| a.0 == b.0) {
                    let mut all = Parsed::nothing(wanted);
                    for (_, sentence) in equally_close {
                        all = all.merged(parse(sentence)?, wanted);
                    }
                    if all.is_parsed() {
                        return Ok(all);
                    }
                }
                Ok(Parsed::nothing(wanted))
            })
        })
    }
}
