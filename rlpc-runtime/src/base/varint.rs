//! Numbers stored seven bits to a byte, lowest bits first. Every byte but the last has its top bit
//! set.

/// The bytes of the longest varint: ten hold 64 bits.
const MAX_LEN: usize = 10;

/// Why bytes do not start with a varint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VarintError {
    /// The bytes end before the varint does.
    Truncated,
    /// It has more than ten bytes, or more than 64 bits.
    TooLong,
}

/// The fewest bytes that hold `value`.
#[inline]
#[must_use]
pub const fn len(value: u64) -> u8 {
    (value | 1).ilog2() as u8 / 7 + 1
}

/// The number at the start of `bytes`, and how many bytes it takes.
#[inline]
pub fn read(bytes: &[u8]) -> Result<(u64, u8), VarintError> {
    let mut value = 0;
    for index in 0..MAX_LEN {
        let byte = *bytes.get(index).ok_or(VarintError::Truncated)?;
        if index == MAX_LEN - 1 && byte > 1 {
            break;
        }
        value |= u64::from(byte & 0x7F) << (7 * index);
        if byte < 0x80 {
            return Ok((value, index as u8 + 1));
        }
    }
    Err(VarintError::TooLong)
}

/// Appends `value` in the fewest bytes.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub fn push(out: &mut alloc::vec::Vec<u8>, value: u64) {
    let start = out.len();
    out.resize(start + usize::from(len(value)), 0);
    write(value, &mut out[start..]);
}

/// Fills `place` with `value`. It must have from [`len`] to ten bytes.
#[inline]
pub fn write(value: u64, place: &mut [u8]) {
    let last = place.len() - 1;
    for (index, byte) in place.iter_mut().enumerate() {
        *byte = (value >> (7 * index)) as u8 & 0x7F | u8::from(index < last) << 7;
    }
}
