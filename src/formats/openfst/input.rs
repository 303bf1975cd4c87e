//! The numbers and strings of a binary file. No count is believed until that many bytes are seen to follow.

use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Input<'b> {
    pub rest: &'b [u8],
    /// The length of the whole, for padding.
    length: usize,
}

pub(super) fn damaged(cause: &str) -> Error {
    Error::BadFile(format!("the FST file is damaged: {cause}"))
}

impl<'b> Input<'b> {
    pub fn new(bytes: &'b [u8]) -> Self {
        Self { rest: bytes, length: bytes.len() }
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (first, rest) = self.rest.split_first_chunk().ok_or_else(|| damaged("it is cut short"))?;
        self.rest = rest;
        Ok(*first)
    }

    pub fn i32(&mut self) -> Result<i32> {
        self.take().map(i32::from_le_bytes)
    }

    pub fn i64(&mut self) -> Result<i64> {
        self.take().map(i64::from_le_bytes)
    }

    pub fn f32(&mut self) -> Result<f32> {
        self.take().map(f32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64> {
        self.take().map(f64::from_le_bytes)
    }

    /// A number of items, if that many of this size can follow.
    pub fn count(&self, count: i64, size: usize) -> Result<usize> {
        usize::try_from(count)
            .ok()
            .filter(|&count| count <= self.rest.len() / size)
            .ok_or_else(|| damaged("it is cut short"))
    }

    pub fn slice(&mut self, count: i64, size: usize) -> Result<&'b [u8]> {
        let (first, rest) = self.rest.split_at(self.count(count, size)? * size);
        self.rest = rest;
        Ok(first)
    }

    /// A count, and then that many items of this size.
    pub fn list(&mut self, size: usize) -> Result<&'b [u8]> {
        let count = self.i32()?;
        self.slice(count.into(), size)
    }

    /// Skips the padding up to the next multiple of this.
    pub fn align(&mut self, multiple: usize) -> Result<()> {
        let offset = self.length - self.rest.len();
        self.slice((offset.next_multiple_of(multiple) - offset) as i64, 1).map(drop)
    }
}
