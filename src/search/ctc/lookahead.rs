//! What the next frames will at least cost a path, given the two tokens that it can take next.
//!
//! Most paths in a beam have guessed a letter that was not said, and cannot take those that follow. Charging them for that
//! at once keeps them from crowding out a path that is behind and right. It changes no score.
//!
//! The tables are filled backwards. Whatever lies behind the last frame, or behind the second token, is taken to be free.

use super::frame::Frame;

/// How many frames are looked at, at least. Two tokens take fewer, except around a pause.
pub(super) const WINDOW: usize = 24;

/// Tokens fall into so many groups. In a large table many share one, which only makes a bound less tight.
const GROUPS: usize = u32::BITS as usize;

/// Some tokens, with a bit for each group.
#[derive(Clone, Copy, Default)]
pub(super) struct TokenSet(u32);

impl TokenSet {
    pub const ALL: Self = Self(u32::MAX);

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<u32> for TokenSet {
    fn from_iter<I: IntoIterator<Item = u32>>(tokens: I) -> Self {
        Self(tokens.into_iter().fold(0, |bits, token| bits | 1 << group(token)))
    }
}

#[inline]
fn group(token: u32) -> usize {
    token as usize % GROUPS
}

/// A cost for each group.
#[derive(Clone, Copy, Default)]
pub(super) struct GroupCosts([f32; GROUPS]);

impl GroupCosts {
    /// The least cost in each group, without the blank.
    pub fn of(costs: &[f64], blank: u32) -> Self {
        let mut least = [f32::INFINITY; GROUPS];
        for (token, &cost) in (0..).zip(costs).filter(|&(token, _)| token != blank) {
            least[group(token)] = lesser(least[group(token)], cost as f32);
        }
        Self(least)
    }

    pub fn least(&self) -> f32 {
        self.0.into_iter().fold(f32::INFINITY, lesser)
    }

    #[inline]
    fn least_of(&self, TokenSet(mut tokens): TokenSet) -> f32 {
        let mut least = f32::INFINITY;
        while tokens != 0 {
            least = lesser(least, self.0[tokens.trailing_zeros() as usize % GROUPS]);
            tokens &= tokens - 1;
        }
        least
    }
}

/// No cost is NaN, and unlike `f32::min` this is one instruction.
#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The bounds for the frames from one on.
#[derive(Clone, Default)]
pub(super) struct Lookahead {
    /// The cost of nothing but blanks.
    pub of_blanks: f32,
    /// For each token, that of getting to it.
    to_one: GroupCosts,
    /// For each token, that of getting to it and then to each other.
    to_two: [GroupCosts; GROUPS],
    /// For each token that a path has just taken, that of getting to each other.
    after_one: [GroupCosts; GROUPS],
    /// The costs in the first frame itself.
    first: GroupCosts,
    /// For each token, the most that repeating it can gain over taking blanks.
    repeat_gains: GroupCosts,
}

impl Lookahead {
    /// That of no frames. No path can make up for more than the `beam` behind them.
    pub fn at_end(beam: f64) -> Self {
        Self { repeat_gains: GroupCosts([beam as f32; GROUPS]), ..Self::default() }
    }

    /// Makes it that of one more frame at the front.
    pub fn prepend(&mut self, frame: &Frame, blank: u32) {
        let (of_blank, now) = (frame.costs[blank as usize] as f32, &frame.groups.0);
        let to_one = GroupCosts(std::array::from_fn(|token| lesser(now[token], of_blank + self.to_one.0[token])));
        for (first, (to_two, after_one)) in self.to_two.iter_mut().zip(&mut self.after_one).enumerate() {
            for second in 0..GROUPS {
                let with_first = now[first] + after_one.0[second];
                to_two.0[second] = lesser(with_first, of_blank + to_two.0[second]);
                after_one.0[second] = lesser(with_first, to_one.0[second]);
            }
        }
        self.repeat_gains.0.iter_mut().zip(now).for_each(|(gain, now)| *gain = (*gain + of_blank - now).max(0.0));
        (self.to_one, self.first, self.of_blanks) = (to_one, frame.groups, self.of_blanks + of_blank);
    }

    /// The bound for a path whose next token is one of these.
    #[inline]
    pub fn to_any(&self, tokens: TokenSet) -> f32 {
        self.to_one.least_of(tokens)
    }

    /// The lesser of `known` and the bound for a path that takes this token next, and then one of these.
    #[inline]
    pub fn to_pair(&self, first: u32, second: TokenSet, known: f32) -> f32 {
        if self.to_one.0[group(first)] >= known {
            known
        } else {
            lesser(known, self.to_two[group(first)].least_of(second))
        }
    }

    /// The cost of repeating a token in the first frame.
    #[inline]
    pub fn of_repeat(&self, token: u32) -> f32 {
        self.first.0[group(token)]
    }

    /// Whether a path that repeats a token, and so costs this much more than with the blank, can never catch up.
    #[inline]
    pub fn is_repeat_hopeless(&self, token: u32, extra: f64) -> bool {
        extra > self.repeat_gains.0[group(token)].into()
    }
}
