//! Just enough of TIFF to find the T.6 data of a file's first page.

use std::error::Error;

use rlpc::BitReader;

use crate::t6;

const WIDTH: u32 = 256;
const HEIGHT: u32 = 257;
const COMPRESSION: u32 = 259;
const PHOTOMETRIC: u32 = 262;
const FILL_ORDER: u32 = 266;
const STRIP_OFFSETS: u32 = 273;
const ROWS_PER_STRIP: u32 = 278;
const STRIP_BYTE_COUNTS: u32 = 279;

const CUT_SHORT: &str = "the file is cut short";
const BAD_SIZE: &str = "the width and the height must be from 1 to 65,535";

/// A page that has not been decoded yet.
pub struct Page<'a> {
    /// The pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// Each strip is a T.6 image of its own, with `rows_per_strip` rows or those that are left.
    pub strips: Vec<&'a [u8]>,
    rows_per_strip: u32,
    is_lsb_first: bool,
    /// Whether T.6's white is shown as black.
    is_inverted: bool,
}

impl<'a> Page<'a> {
    /// Finds the first page of a TIFF file.
    ///
    /// # Errors
    ///
    /// If the file is damaged, or the page is not in strips of T.6.
    pub fn parse(file: &'a [u8]) -> Result<Self, &'static str> {
        let tiff = match file {
            [b'I', b'I', 42, 0, ..] => Tiff { file, is_big_endian: false },
            [b'M', b'M', 0, 42, ..] => Tiff { file, is_big_endian: true },
            _ => return Err("this is not a TIFF file"),
        };
        let first = |tag| tiff.values(tag).map(|values| values.first().copied());
        if first(COMPRESSION)? != Some(4) {
            return Err("the page is not compressed by T.6: convert it with `tiffcp -c g4`");
        }
        let size = |tag| first(tag)?.filter(|size| (1..=65_535).contains(size)).ok_or(BAD_SIZE);
        let (width, height) = (size(WIDTH)?, size(HEIGHT)?);
        let rows_per_strip = first(ROWS_PER_STRIP)?.unwrap_or(height).max(1);
        let places = tiff.values(STRIP_OFFSETS)?.into_iter().zip(tiff.values(STRIP_BYTE_COUNTS)?);
        let strips = places.map(|(offset, len)| tiff.bytes(offset as usize, len as usize));
        let strips = strips.collect::<Result<Vec<_>, _>>()?;
        if strips.len() != height.div_ceil(rows_per_strip) as usize {
            return Err("the page is in tiles, or has the wrong number of strips");
        }
        let (is_lsb_first, is_inverted) =
            (first(FILL_ORDER)? == Some(2), first(PHOTOMETRIC)? == Some(1));
        Ok(Self { width, height, strips, rows_per_strip, is_lsb_first, is_inverted })
    }

    /// Decodes the page, and passes the changes of each row to `on_row`.
    ///
    /// # Errors
    ///
    /// If a strip is damaged.
    pub fn decode(&self, mut on_row: impl FnMut(&[u32])) -> Result<(), Box<dyn Error>> {
        for (&strip, index) in self.strips.iter().zip(0..) {
            let rows = self.rows_per_strip.min(self.height - index * self.rows_per_strip);
            let outcome = if self.is_lsb_first {
                t6::decode(BitReader::lsb_first(strip), self.width, rows, &mut on_row)
            } else {
                t6::decode(BitReader::new(strip), self.width, rows, &mut on_row)
            };
            outcome.map_err(|error| format!("in strip {index}: {error}"))?;
        }
        Ok(())
    }

    /// The page as a PBM file, which has a bit for each pixel, 1 for black.
    ///
    /// # Errors
    ///
    /// If a strip is damaged.
    pub fn to_pbm(&self) -> Result<Vec<u8>, Box<dyn Error>> {
        let mut pbm = format!("P4\n{} {}\n", self.width, self.height).into_bytes();
        self.decode(|changes| {
            let start = pbm.len();
            pbm.resize(start + self.width.div_ceil(8) as usize, 0);
            let (mut changes, mut is_black) = (changes.iter().peekable(), self.is_inverted);
            for column in 0..self.width {
                is_black ^= changes.next_if_eq(&&column).is_some();
                pbm[start + column as usize / 8] |= u8::from(is_black) << (7 - column % 8);
            }
        })?;
        Ok(pbm)
    }
}

struct Tiff<'a> {
    file: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Tiff<'a> {
    fn bytes(&self, offset: usize, len: usize) -> Result<&'a [u8], &'static str> {
        self.file.get(offset..).and_then(|rest| rest.get(..len)).ok_or(CUT_SHORT)
    }

    fn number(&self, offset: usize, len: usize) -> Result<u32, &'static str> {
        let (bytes, push) =
            (self.bytes(offset, len)?.iter(), |sum, &byte| sum << 8 | u32::from(byte));
        Ok(if self.is_big_endian { bytes.fold(0, push) } else { bytes.rfold(0, push) })
    }

    /// The numbers that the first page has under `tag`.
    fn values(&self, tag: u32) -> Result<Vec<u32>, &'static str> {
        const SHORT: u32 = 3;
        let directory = self.number(4, 4)? as usize;
        for index in 0..self.number(directory, 2)? as usize {
            // An entry has a tag, a type, a count, and then the values or else their offset.
            let entry = directory + 2 + 12 * index;
            if self.number(entry, 2)? == tag {
                let len = if self.number(entry + 2, 2)? == SHORT { 2 } else { 4 };
                let count = self.number(entry + 4, 4)? as usize;
                let first =
                    if count <= 4 / len { entry + 8 } else { self.number(entry + 8, 4)? as usize };
                return (0..count).map(|index| self.number(first + len * index, len)).collect();
            }
        }
        Ok(Vec::new())
    }
}
