//! Counting which engine has decided each sentence: a machine, or the parser behind it.

use std::ops::AddAssign;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;
use thread_local::ThreadLocal;

use crate::approx::Decision;

/// How many sentences each engine of a filter or a parser has decided. That can depend on their order and on the
/// threads, though no verdict does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Decisions {
    /// Those that a superset or an exact machine has ruled out. Before a parser, the recognizer counts as one.
    pub rejected_by_superset: u64,
    /// Those that a machine has let pass: a subset, an exact one, or in a filter that need not be exact, a superset.
    pub accepted_by_subset: u64,
    /// Those that a parser has found no tree for.
    pub rejected_by_parser: u64,
    /// Those that it has found one for.
    pub accepted_by_parser: u64,
}

impl Decisions {
    #[inline]
    pub(super) fn count(&mut self, decision: Decision) {
        *match decision {
            Decision::RejectedBySuperset => &mut self.rejected_by_superset,
            Decision::AcceptedBySubset | Decision::AcceptedBySuperset => &mut self.accepted_by_subset,
            Decision::RejectedByParser => &mut self.rejected_by_parser,
            Decision::AcceptedByParser => &mut self.accepted_by_parser,
        } += 1;
    }
}

impl AddAssign for Decisions {
    fn add_assign(&mut self, other: Self) {
        self.rejected_by_superset += other.rejected_by_superset;
        self.accepted_by_subset += other.accepted_by_subset;
        self.rejected_by_parser += other.rejected_by_parser;
        self.accepted_by_parser += other.accepted_by_parser;
    }
}

/// Each thread counts for itself, so that none waits for another.
#[derive(Default)]
pub(super) struct Counters(ThreadLocal<Mutex<Decisions>>);

impl Counters {
    pub fn update(&self, update: impl FnOnce(&mut Decisions)) {
        update(&mut self.0.get_or_default().lock().unwrap_or_else(PoisonError::into_inner));
    }

    pub fn total(&self) -> Decisions {
        let mut total = Decisions::default();
        self.0.iter().for_each(|counts| total += *counts.lock().unwrap_or_else(PoisonError::into_inner));
        total
    }
}
