//! Small fields of a chunk. Each reader takes its field from the front of `input`.

use std::ops::RangeInclusive;

use rlpc_runtime::compress::varint::{self, VarintError};

use crate::CompressErrorKind::{self, Damaged, Truncated};

pub(super) fn take_byte(input: &mut &[u8]) -> Result<u8, CompressErrorKind> {
    input.split_off_first().copied().ok_or(Truncated)
}

#[inline]
pub(super) fn take_varint(input: &mut &[u8]) -> Result<u64, CompressErrorKind> {
    let (value, size) = varint::read(input).map_err(|error| match error {
        VarintError::Truncated => Truncated,
        VarintError::TooLong => Damaged,
    })?;
    *input = &input[size.into()..];
    Ok(value)
}

/// A varint that must be `allowed`.
#[inline]
pub(super) fn take_count(
    input: &mut &[u8],
    allowed: RangeInclusive<usize>,
) -> Result<usize, CompressErrorKind> {
    usize::try_from(take_varint(input)?).ok().filter(|count| allowed.contains(count)).ok_or(Damaged)
}
