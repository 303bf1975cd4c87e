//! What to compile: the public [`Options`], and the [`Bound`] as the user states it.
//!
//! The compiler turns a `Bound` into a [`CompiledBound`](super::network::CompiledBound), which speaks of the pushes of
//! one network. The private options are set only by other parts of this crate and by its tests.

use std::sync::Arc;

use crate::Limits;
use crate::semiring::CostSemiring;
use crate::transform::Binarization;

/// The depth that [`Bound::Automatic`] gives a grammar that self-embeds.
pub const DEFAULT_DEPTH: u32 = 4;

/// How the parser's stack is made finite. Every number must be at least 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// Exact if the grammar does not self-embed, and otherwise [`DEFAULT_DEPTH`].
    #[default]
    Automatic,
    /// A subset: the stack holds at most this many pair categories.
    Depth(u32),
    /// A subset: no category is on the stack more often than this.
    Repeats(u32),
    /// A superset: the exact machine if there is one, and otherwise one that remembers as much as
    /// [`Limits::superset_states`] allows.
    Superset,
    /// A superset that remembers this many symbols at the top of the stack: the current one, and its nearest callers.
    Keep(u32),
}

impl Bound {
    /// Such a bound leaves no room for a stack, and is refused.
    pub(crate) fn is_zero(self) -> bool {
        matches!(self, Self::Depth(0) | Self::Repeats(0) | Self::Keep(0))
    }
}

/// Who will load an explicit recognizer. The limits then count what writing it for them adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoder {
    /// It is written as it is.
    #[default]
    Any,
    /// [`WordIds::relabel`](crate::formats::kaldi::WordIds::relabel) adds states behind `#0` where it is
    /// not deterministic. Each state of a superset has at most one ε-arc, which becomes `#0`, unless it cannot fit so.
    Kaldi,
    /// An [`.fsg`](crate::formats::fsg) may need one more state, to end in.
    PocketSphinx,
}

/// The choices of a compilation.
///
/// ```
/// use lcfst::approx::{Bound, Options};
/// use lcfst::transform::Binarization;
///
/// let options = Options::default().bound(Bound::Depth(2)).binarization(Some(Binarization::Left));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How the stack is made finite.
    pub bound: Bound,
    /// How long rules are split. With `None` they stay whole, and every predicted symbol counts
    /// towards the bound. The default is [`Binarization::Mixed`].
    pub binarization: Option<Binarization>,
    /// How the derivations of one sentence combine. A grammar without weights has no costs in
    /// either semiring.
    pub semiring: CostSemiring,
    /// The limits on size and work.
    pub limits: Limits,
    /// Who will load an explicit recognizer.
    pub decoder: Decoder,
    pub(super) tags: TagUse,
    pub(super) corpus: Arc<[String]>,
    /// In the left-corner transform each goal copies the rules of those that it is left-recursive with. The copies may
    /// be this many, plus a quarter as many as the grammar has rules. Zero allows none at all. Beyond that, left
    /// recursion stays in the network.
    pub(super) max_copied_rules: usize,
}

/// So few copies take no time, and they let the lazy DFA run a small grammar directly.
const MAX_COPIED_RULES: usize = 5000;

/// An engine that follows stacks needs the transform in any case. It gets fewer stacks if the copies are made early,
/// where they are minimized.
const LARGE_COPY_BUDGET: usize = 500_000;

/// What becomes of a grammar's tags.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TagUse {
    /// The machine can find them for a sentence.
    Store,
    Ignore,
    /// The machine reads them as words, on its way to becoming a transducer.
    Emit,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bound: Bound::default(),
            binarization: Some(Binarization::default()),
            semiring: CostSemiring::default(),
            limits: Limits::default(),
            tags: TagUse::Store,
            corpus: Arc::default(),
            max_copied_rules: MAX_COPIED_RULES,
            decoder: Decoder::Any,
        }
    }
}

impl Options {
    /// The options for a machine that no chart will run: its states will all be listed, or it does not nest.
    pub(super) fn with_large_copy_budget(&self) -> Self {
        let max_copied_rules = if self.max_copied_rules > 0 { self.max_copied_rules.max(LARGE_COPY_BUDGET) } else { 0 };
        Self { max_copied_rules, ..self.clone() }
    }

    /// Sets the bound.
    #[must_use]
    pub fn bound(self, bound: Bound) -> Self {
        Self { bound, ..self }
    }

    /// Sets the binarization.
    #[must_use]
    pub fn binarization(self, binarization: Option<Binarization>) -> Self {
        Self { binarization, ..self }
    }

    /// Sets the semiring.
    #[must_use]
    pub fn semiring(self, semiring: CostSemiring) -> Self {
        Self { semiring, ..self }
    }

    /// Sets whether the machine keeps the grammar's tags, and its rules for spans and captures, as it does by
    /// default. That doubles the time of compiling a grammar that has tags.
    #[must_use]
    pub fn tags(self, keep: bool) -> Self {
        Self { tags: if keep { TagUse::Store } else { TagUse::Ignore }, ..self }
    }

    /// Sets typical sentences. An explicit [`Bound::Superset`] then favours the contexts that they use,
    /// and [`choose_options`](super::choose_options) the machine that accepts most of them.
    #[must_use]
    pub fn corpus(self, sentences: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { corpus: sentences.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the decoder.
    #[must_use]
    pub fn decoder(self, decoder: Decoder) -> Self {
        Self { decoder, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
