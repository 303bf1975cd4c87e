//! A matrix of scores in NumPy's `.npy` format.

use npyz::half::f16;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::support::text::count;
use crate::{Error, Result};

const MAGIC: &[u8] = b"\x93NUMPY";

/// The header of a plain array has one dictionary and one tuple.
const MOST_BRACKETS: usize = 8;
const LONGEST_HEADER: usize = 10_000;

/// A row for each frame, and a column for each token. The numbers stay in the file's bytes.
pub(crate) struct Matrix<'b> {
    pub frames: usize,
    pub width: usize,
    data: &'b [u8],
    item_bytes: usize,
    is_big_endian: bool,
    is_by_columns: bool,
}

pub(crate) fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

impl<'b> Matrix<'b> {
    /// Its shape may have a third dimension of one, before the frames or behind them.
    pub fn read(bytes: &'b [u8]) -> Result<Self> {
        check_header(bytes)?;
        let mut data = bytes;
        let header = NpyHeader::from_reader(&mut data).map_err(|_| damaged_header())?;
        let item = match header.dtype() {
            DType::Plain(item) if item.type_char() == TypeChar::Float && matches!(item.size_field(), 2 | 4 | 8) => item,
            other => {
                return Err(bad(format!("it holds {}, and scores are floats of 16, 32 or 64 bits", other.descr())));
            }
        };
        let (frames, width) = match *header.shape() {
            [frames, width] | [1, frames, width] | [frames, 1, width] => (frames, width),
            [batch, _, _] => return Err(bad(format!("it holds a batch of {batch}; save each utterance by itself"))),
            ref shape => return Err(bad(format!("its shape is {shape:?}, and scores have a row for each frame"))),
        };
        let needed = u128::from(header.len()) * u128::from(item.size_field());
        if needed != data.len() as u128 {
            let fault = if needed > data.len() as u128 { "cut short" } else { "too long" };
            let [frames, width, needed, present] =
                [frames as f64, width as f64, needed as f64, data.len() as f64].map(count);
            return Err(bad(format!(
                "the file is {fault}: its header claims {frames} frames of {width} scores, which take {needed} bytes, and it has {present}"
            )));
        }
        Ok(Self {
            frames: frames as usize,
            width: width as usize,
            data,
            item_bytes: item.size_field() as usize,
            is_big_endian: item.endianness() == Endianness::Big,
            is_by_columns: header.order() == Order::Fortran,
        })
    }

    pub fn row(&self, frame: usize) -> impl Iterator<Item = f64> {
        let (first, step) = if self.is_by_columns { (frame, self.frames) } else { (frame * self.width, 1) };
        (0..self.width).map(move |column| self.item(first + column * step))
    }

    #[inline]
    fn item(&self, number: usize) -> f64 {
        match self.item_bytes {
            2 => f16::from_le_bytes(self.little_endian(number)).into(),
            4 => f32::from_le_bytes(self.little_endian(number)).into(),
            _ => f64::from_le_bytes(self.little_endian(number)),
        }
    }

    #[inline]
    fn little_endian<const N: usize>(&self, number: usize) -> [u8; N] {
        let mut bytes = self.data.as_chunks().0[number];
        if self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }
}

/// npyz believes a header: it allocates any length that is claimed, follows any nesting, and multiplies the shape unchecked.
fn check_header(bytes: &[u8]) -> Result<()> {
    let (length, rest) = match bytes.strip_prefix(MAGIC) {
        Some([1, _, a, b, rest @ ..]) => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        Some([_, _, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ if bytes.is_empty() => return Err(bad("the file is empty".into())),
        _ if bytes.starts_with(b"PK") => {
            return Err(bad("this is an archive, such as an .npz or a .pt; numpy.save writes one matrix".into()));
        }
        None if !MAGIC.starts_with(bytes) => return Err(bad("this is no .npy file, which numpy.save writes".into())),
        _ => (1, &[][..]),
    };
    let header = rest.get(..length as usize).ok_or_else(|| bad("the file is cut short in its header".into()))?;
    if header.len() > LONGEST_HEADER || header.iter().filter(|byte| b"([{".contains(byte)).count() > MOST_BRACKETS {
        return Err(damaged_header());
    }
    // Python could also write a number in another base, or as a sum.
    if header.windows(2).any(|pair| pair[0].is_ascii_digit() && b"xXoObB_+-".contains(&pair[1]))
        || header.contains(&b'+')
    {
        return Err(damaged_header());
    }
    let numbers =
        header.split(|byte| !byte.is_ascii_digit()).filter_map(|it| str::from_utf8(it).ok()?.parse::<f64>().ok());
    if numbers.map(|number| number.max(1.0)).product::<f64>() > i64::MAX as f64 {
        return Err(bad("its header claims more bytes than any file can have".into()));
    }
    Ok(())
}

fn damaged_header() -> Error {
    bad("its header is damaged, or is not that of a matrix".into())
}

fn bad(cause: String) -> Error {
    Error::BadFile(cause)
}
