//! A bound on depth in the dense chart.
//!
//! Each item keeps the least [height](super::lanes) of its derivations, and each prediction has as its context the
//! least stack that lies under it. An item is dropped once the two, or the least that it needs in order to return, add
//! up to more than the bound allows. So the chart fails at the same word as the DFA, and needs no item for each depth.

use super::lanes::{Heights, LeastHeights, narrow};
use super::layout::Layout;
use crate::parse::dense::{Arc, Lanes, StackBound, across_lanes, lanewise};

/// No derivation, or a category that is not predicted.
const ABSENT: u8 = LeastHeights::ZERO;

/// The rule that the pushes of the open calls add up to at most `spare`.
#[derive(Debug)]
pub(super) struct WithinDepth {
    spare: u8,
    /// Whether the machine has more to spare than a lane can count.
    pub is_cut_short: bool,
    /// The least height with which each category can return.
    of_category: Vec<u8>,
    /// The same for each target of an arc. It is zero for a return.
    of_target: Vec<u8>,
}

impl WithinDepth {
    pub fn new(layout: &Layout, spare: u32, heights: &[(u32, u32)]) -> Self {
        let mut of_target: Vec<u8> = layout.original.iter().map(|&state| narrow(heights[state as usize].0)).collect();
        let of_category = of_target[..layout.rtn.categories as usize].iter_mut().map(std::mem::take).collect();
        Self { spare: narrow(spare).min(ABSENT - 1), is_cut_short: spare >= ABSENT.into(), of_category, of_target }
    }
}

impl StackBound for WithinDepth {
    type Lanes = LeastHeights;

    fn root(&self, start: u32) -> u8 {
        if self.of_category[start as usize] <= self.spare { 0 } else { ABSENT }
    }

    #[inline(always)]
    fn admit(&self, state: u32, lanes: LeastHeights, contexts: LeastHeights) -> (LeastHeights, u8) {
        let heights = lanewise(lanes.times(self.of_target[state as usize]).0, contexts.0, u8::saturating_add);
        let refused = lanewise(heights, [self.spare; 32], |height, spare| if height > spare { ABSENT } else { 0 });
        let context = across_lanes(lanewise(contexts.0, refused, u8::max), u8::min);
        (Heights(lanewise(lanes.0, refused, u8::max)), context)
    }

    #[inline(always)]
    fn enter(&self, context: u8, call: &Arc) -> u8 {
        let height = LeastHeights::value_pushed(self.of_category[call.symbol as usize], call.push);
        let fits = context.saturating_add(height.max(self.of_target[call.next as usize])) <= self.spare;
        std::hint::select_unpredictable(fits, LeastHeights::value_pushed(context, call.push), ABSENT)
    }

    fn accepts(&self, height: u8) -> bool {
        height <= self.spare
    }
}
