//! How a bound on the stack takes part in the chart.
//!
//! The chart knows no bound of its own. It asks a [`StackBound`] at each prediction and each item, and the defaults
//! here allow everything. The bounds of machines are in `approx::lazy::chart`.

use super::{Arc, Lanes};

/// A rule about the stack, which the chart checks from the top down.
///
/// The *context* of a category at a position sums up the stacks with which it is predicted there. It is a value of
/// the lanes, and zero where the category is not predicted.
pub(crate) trait StackBound {
    type Lanes: Lanes;

    /// Whether a context says more than that its category is predicted.
    const READS_CONTEXTS: bool = true;

    /// Whether a return may go to a caller that did not call.
    const FORGETS: bool = false;

    /// The context of the start, or zero if the bound leaves no sentence.
    fn root(&self, _start: u32) -> Value<Self> {
        Self::Lanes::ONE
    }

    /// The lanes of a state that their contexts allow, and the context from which those make their calls.
    #[inline(always)]
    fn admit(&self, _state: u32, lanes: Self::Lanes, _contexts: Self::Lanes) -> (Self::Lanes, Value<Self>) {
        (lanes, Self::Lanes::ONE)
    }

    /// The context that a call gives its callee, or zero if it is forbidden or the caller's is zero.
    #[inline(always)]
    fn enter(&self, context: Value<Self>, _call: &Arc) -> Value<Self> {
        context
    }

    /// Whether a derivation of the whole sentence counts.
    fn accepts(&self, _value: Value<Self>) -> bool {
        true
    }

    /// The context in which the caller is forgotten already.
    fn forgotten(&self) -> Value<Self> {
        Self::Lanes::ZERO
    }

    /// Whether some of these derivations of a category have made its caller be forgotten.
    fn forgets(&self, _lanes: Self::Lanes, _contexts: Self::Lanes) -> bool {
        false
    }

    /// Gives the states in which these categories may go on when they return to a forgotten caller, and says whether
    /// the sentence may end there.
    fn resume(&self, _categories: &[u32], _go_on: impl FnMut(u32)) -> bool {
        false
    }
}

type Value<B> = <<B as StackBound>::Lanes as Lanes>::Value;

/// Any stack will do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unbounded<L = u64>(std::marker::PhantomData<L>);

impl<L> Default for Unbounded<L> {
    fn default() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<L: Lanes> StackBound for Unbounded<L> {
    type Lanes = L;

    const READS_CONTEXTS: bool = false;
}
