//! A sparse vector that is added to in any order, and emptied from its lowest index up.

const BITS: usize = u64::BITS as usize;

/// No operation takes time for the indices that have nothing.
pub(super) struct Sums {
    values: Vec<f64>,
    /// A bit for each index that has been added to.
    used: Vec<u64>,
    /// Each has a bit for each word of the one before that is not zero. The last is a single word.
    summaries: Vec<Vec<u64>>,
    /// No word of `used` before this one has a bit.
    first: usize,
}

impl Sums {
    pub fn new(len: usize) -> Self {
        let words = len.div_ceil(BITS).max(1);
        let sizes = std::iter::successors(Some(words), |&size| (size > 1).then(|| size.div_ceil(BITS)));
        let summaries = sizes.skip(1).map(|size| vec![0; size]).collect();
        Self { values: vec![0.0; len], used: vec![0; words], summaries, first: 0 }
    }

    #[inline]
    pub fn add(&mut self, index: u32, value: f64) {
        let index = index as usize;
        self.values[index] += value;
        let word = &mut self.used[index / BITS];
        let was_empty = *word == 0;
        *word |= 1 << (index % BITS);
        if was_empty {
            self.mark(index / BITS);
        }
    }

    /// Removes the lowest index, and gives it with its sum.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, f64)> {
        if self.used[self.first] == 0 {
            self.first = self.first_used_word()?;
        }
        let word = &mut self.used[self.first];
        let index = self.first * BITS + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            self.unmark(self.first);
        }
        Some((index as u32, std::mem::take(&mut self.values[index])))
    }

    fn mark(&mut self, mut word: usize) {
        self.first = self.first.min(word);
        for summary in &mut self.summaries {
            summary[word / BITS] |= 1 << (word % BITS);
            word /= BITS;
        }
    }

    fn unmark(&mut self, mut word: usize) {
        for summary in &mut self.summaries {
            summary[word / BITS] &= !(1 << (word % BITS));
            word /= BITS;
            if summary[word] != 0 {
                break;
            }
        }
    }

    fn first_used_word(&self) -> Option<usize> {
        self.summaries.last().filter(|top| top[0] != 0)?;
        let below = |word: usize, summary: &Vec<u64>| word * BITS + summary[word].trailing_zeros() as usize;
        Some(self.summaries.iter().rev().fold(0, below))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    #[test]
    fn it_acts_like_a_sorted_map() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in [1, 64, 65, 4097, 300_000] {
            let (mut sums, mut map) = (super::Sums::new(len as usize), BTreeMap::new());
            for _ in 0..5000 {
                if random.bool() {
                    let (index, value) = (random.u32(..len), random.f64());
                    sums.add(index, value);
                    *map.entry(index).or_insert(0.0) += value;
                } else {
                    assert_eq!(sums.pop(), map.pop_first());
                }
            }
        }
    }
}
