//! Deciding most sentences before a parser sees them.
//!
//! A [`Prefilter`] holds what all threads share: a grammar, its recognizer, and a superset and a subset that are
//! compiled once they are likely to pay. A [`Screen`] is one thread's use of it. The screen asks the machines while their
//! states are cheap, and otherwise the recognizer. Which of them answers can depend on the earlier sentences, but the
//! answer cannot. The pipeline's filter and parser are built on these two.

mod prefilter;
mod screen;

pub use prefilter::Prefilter;
pub use screen::Screen;

/// A verdict, and the engine that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decision {
    /// It is not grammatical, since a superset or an exact machine rejects it.
    RejectedBySuperset,
    /// It is grammatical, since a subset or an exact machine accepts it.
    AcceptedBySubset,
    RejectedByParser,
    AcceptedByParser,
    /// It may be grammatical: nothing has ruled it out within the limits.
    AcceptedBySuperset,
}

impl Decision {
    pub fn is_accepted(self) -> bool {
        !matches!(self, Self::RejectedBySuperset | Self::RejectedByParser)
    }

    pub fn by_machine(accepted: bool) -> Self {
        if accepted { Self::AcceptedBySubset } else { Self::RejectedBySuperset }
    }

    pub fn by_parser(accepted: bool) -> Self {
        if accepted { Self::AcceptedByParser } else { Self::RejectedByParser }
    }
}
