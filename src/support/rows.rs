//! A list of lists in two flat allocations.

use std::ops::Index;

use super::checkpoint;

/// Rows of any length, numbered from zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rows<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T> Rows<T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn ids(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// The items of all rows, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn row_mut(&mut self, row: u32) -> &mut [T] {
        let range = self.range(row);
        &mut self.items[range]
    }

    /// Where a row lies in [`Self::items`].
    #[inline]
    pub fn range(&self, row: u32) -> std::ops::Range<usize> {
        self.bounds[row as usize] as usize..self.bounds[row as usize + 1] as usize
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        self.ids().map(|row| &self[row])
    }

    /// Every item with the number of its row.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, &T)> + Clone {
        self.ids().flat_map(move |row| self[row].iter().map(move |item| (row, item)))
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Rows<U> {
        Rows { bounds: self.bounds.clone(), items: self.items.iter().map(convert).collect() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = T>) -> u32 {
        // Most constructions add rows as they go.
        checkpoint();
        self.items.extend(row);
        let end = u32::try_from(self.items.len()).expect("the limits keep tables under 2³² items");
        self.bounds.push(end);
        self.len() as u32 - 1
    }

    /// Removes all rows, and keeps their memory.
    pub fn clear(&mut self) {
        self.bounds.truncate(1);
        self.items.clear();
    }

    /// The memory in use. Spare capacity is never touched, so it does not count.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.bounds[..]) + size_of_val(&self.items[..])
    }
}

impl<T: Copy> Rows<T> {
    /// Sorts `(row, item)` pairs into `len` rows, keeping their order within each.
    pub fn group(len: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; len + 1];
        pairs.clone().for_each(|(row, _)| bounds[row as usize + 1] += 1);
        for row in 0..len {
            bounds[row + 1] += bounds[row];
        }
        let Some((_, filler)) = pairs.clone().next() else {
            return Self { bounds, items: Vec::new() };
        };
        let mut items = vec![filler; bounds[len] as usize];
        let mut free = bounds.clone();
        pairs.for_each(|(row, item)| {
            items[free[row as usize] as usize] = item;
            free[row as usize] += 1;
        });
        Self { bounds, items }
    }
}

impl<T> Index<u32> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: u32) -> &[T] {
        &self.items[self.range(row)]
    }
}

impl<T, R: IntoIterator<Item = T>> FromIterator<R> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = R>>(rows: I) -> Self {
        let mut all = Self::default();
        for row in rows {
            all.push(row);
        }
        all
    }
}
