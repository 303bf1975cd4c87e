//! What the next frames will at least cost a path, given the tokens that it can take next.
//!
//! Most paths in a beam have guessed a letter that was not said, and cannot take the next that was. Charging them for
//! that at once keeps them from crowding out a path that is behind and right. It changes no score.

use std::collections::VecDeque;

use super::frame::Frame;

/// How many frames are looked at. That is longer than the gap between two tokens, except in a pause.
pub(super) const WINDOW: usize = 16;

const GROUPS: usize = u64::BITS as usize;

/// Some tokens, with a bit for each. In a large table many share a bit, which only makes a bound less tight.
#[derive(Clone, Copy, Default)]
pub(super) struct TokenSet(u64);

impl TokenSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<u32> for TokenSet {
    fn from_iter<I: IntoIterator<Item = u32>>(tokens: I) -> Self {
        Self(tokens.into_iter().fold(0, |bits, token| bits | 1 << (token as usize % GROUPS)))
    }
}

/// A cost for each bit of a [`TokenSet`].
#[derive(Clone, Copy)]
pub(super) struct GroupCosts([f32; GROUPS]);

impl Default for GroupCosts {
    fn default() -> Self {
        Self([0.0; GROUPS])
    }
}

impl GroupCosts {
    /// The least cost in each group, without the blank.
    pub fn of(costs: &[f64], blank: u32) -> Self {
        let mut least = [f32::INFINITY; GROUPS];
        for (token, &cost) in costs.iter().enumerate().filter(|&(token, _)| token != blank as usize) {
            least[token % GROUPS] = least[token % GROUPS].min(cost as f32);
        }
        Self(least)
    }

    pub fn least(&self) -> f64 {
        self.0.iter().copied().fold(f32::INFINITY, f32::min).into()
    }
}

#[derive(Default)]
pub(super) struct Lookahead {
    /// For each group, the least cost of some blanks and then one of its tokens. What follows that may be free.
    to_token: GroupCosts,
    cheapest: TokenSet,
    least: f32,
    /// The cost of nothing but blanks.
    of_blanks: f32,
    /// The costs in the very next frame, in which a path can repeat its last token.
    next: GroupCosts,
    /// For each group, the most that repeating a token can gain over taking blanks.
    repeat_gains: GroupCosts,
}

impl Lookahead {
    /// That of the frames from `first` on. No path can make up for more than the width of the `beam` behind them.
    pub fn new(frames: &VecDeque<Frame>, first: usize, blank: u32, beam: f64) -> Self {
        let (mut to_token, mut repeat_gains, mut of_blanks) =
            (GroupCosts::default(), GroupCosts([beam as f32; GROUPS]), 0.0);
        for frame in frames.range(first..).rev() {
            let of_blank = frame.costs[blank as usize] as f32;
            to_token.0.iter_mut().zip(&frame.groups.0).for_each(|(later, now)| *later = now.min(of_blank + *later));
            repeat_gains
                .0
                .iter_mut()
                .zip(&frame.groups.0)
                .for_each(|(gain, now)| *gain = (*gain + of_blank - now).max(0.0));
            of_blanks += of_blank;
        }
        let least = to_token.least() as f32;
        let cheapest = (0..).zip(&to_token.0).filter(|&(_, &cost)| cost == least).map(|(group, _)| group).collect();
        let next = frames.get(first).map(|frame| frame.groups).unwrap_or_default();
        Self { to_token, cheapest, least, of_blanks, next, repeat_gains }
    }

    /// Whether a path that repeats a token, and so costs this much more than with the blank, can never catch up.
    #[inline]
    pub fn is_repeat_hopeless(&self, token: u32, extra: f64) -> bool {
        extra > self.repeat_gains.0[token as usize % GROUPS].into()
    }

    /// The bound for a path whose next token is one of these, unless it repeats the `last`.
    #[inline]
    pub fn cost(&self, TokenSet(mut tokens): TokenSet, last: Option<u32>) -> f64 {
        if tokens & self.cheapest.0 != 0 {
            return self.least.into();
        }
        let mut least = last.map_or(f32::INFINITY, |last| self.next.0[last as usize % GROUPS]).min(self.of_blanks);
        while tokens != 0 {
            least = least.min(self.to_token.0[tokens.trailing_zeros() as usize % GROUPS]);
            tokens &= tokens - 1;
        }
        least.into()
    }
}
