//! The tables of a range code, and the coding that they drive. It is compiled once for each type of
//! value, however many codes a program has.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use rlpc_tables::{DecodeTable, Level};

use super::value::RangeValue;
use super::value::sealed::End;
use crate::base::tables::Tables;
use crate::formats::single;
use crate::formats::stream;
use crate::{BitRead, BitReader, BitWrite, BitWriter, Codeword, Error, Result, Unit};

/// The values from `first` to `last`, which share the codeword that has `rank`.
#[derive(Clone, Copy, Debug)]
pub struct Arm<E> {
    /// The least value.
    pub first: E,
    /// The greatest.
    pub last: E,
    /// The codeword's place in codeword order.
    pub rank: u32,
}

impl<E: End> Arm<E> {
    /// The fewest bits that hold every offset.
    #[inline]
    fn field_bits(&self) -> u32 {
        u128::BITS - self.last.offset_from(self.first).leading_zeros()
    }
}

/// A view of a range code's tables.
#[derive(Clone, Copy)]
pub struct Arms<'a, T: RangeValue> {
    tables: Tables<'a>,
    arms: &'a [Arm<T::End>],
    by_rank: &'a [u32],
    escape_rank: u32,
}

/// A value as it is written: a codeword, then the `bits` low bits of `field`.
struct Encoded {
    codeword: Codeword,
    field: u128,
    bits: u32,
}

impl Encoded {
    fn len(&self) -> u64 {
        u64::from(self.codeword.len()) + u64::from(self.bits)
    }
}

impl<'a, T: RangeValue> Arms<'a, T> {
    /// `arms` are in ascending order, without the escape, and `by_rank` gives the place of each
    /// rank in that list. The escape has `escape_rank`, and a place past the end. In a code without
    /// an escape, `escape_rank` is `NO_SLOT`.
    #[inline]
    #[must_use]
    pub const fn new(
        fingerprint: u32,
        levels: &'a [Level],
        arms: &'a [Arm<T::End>],
        by_rank: &'a [u32],
        escape_rank: u32,
    ) -> Self {
        Self { tables: Tables::define(2, fingerprint, levels), arms, by_rank, escape_rank }
    }

    /// Adds a table that gives the rank of one short codeword. A later runtime may ignore it.
    #[inline]
    #[must_use]
    pub const fn with_decode_table(self, table: &'a [u8; DecodeTable::LEN]) -> Self {
        Self { tables: self.tables.with_decode_table(table), ..self }
    }

    pub(super) fn fingerprint(&self) -> u32 {
        self.tables.fingerprint()
    }

    #[inline]
    fn arm_of(&self, value: T::End) -> Option<&Arm<T::End>> {
        let starts_at_or_below = self.arms.partition_point(|arm| arm.first <= value);
        self.arms.get(starts_at_or_below.checked_sub(1)?).filter(|arm| value <= arm.last)
    }

    /// How `value` is written, unless no arm holds it.
    #[inline]
    fn encoded(&self, value: T) -> Option<Encoded> {
        let value = value.to_end();
        let (rank, field, bits) = match self.arm_of(value) {
            Some(arm) => (arm.rank, value.offset_from(arm.first), arm.field_bits()),
            None => (self.escape_rank, value.to_bits(), T::ESCAPE_BITS),
        };
        Some(Encoded { codeword: self.tables.codeword_of_rank(rank)?, field, bits })
    }

    #[inline]
    pub(super) fn write(&self, writer: &mut (impl BitWrite + ?Sized), value: T) -> Result<()> {
        let Some(encoded) = self.encoded(value) else {
            return Err(Error::UnknownSymbol { at: Unit::Bit.at(writer.position()) });
        };
        writer.rlpc_check_room(encoded.len())?;
        let Encoded { codeword, field, bits } = encoded;
        writer.write_codeword(codeword)?;
        if T::ESCAPE_BITS > 64 && bits > 64 {
            writer.write_bits((field >> 64) as u64, bits - 64)?;
        }
        writer.write_bits(field as u64, bits.min(64))
    }

    #[inline]
    pub(super) fn read(&self, reader: &mut (impl BitRead + ?Sized)) -> Result<T> {
        let at = Unit::Bit.at(reader.position());
        let (rank, length) =
            single::peek_with(reader, |window| match self.tables.look_up(window) {
                (_, 0) => self.tables.decode(window),
                (rank, length) => Some((rank.into(), length)),
            })?;
        let place = self.by_rank.get(rank as usize);
        let arm = place.and_then(|&place| self.arms.get(place as usize));
        let bits = arm.map_or(T::ESCAPE_BITS, Arm::field_bits);

        // Before consuming anything, check that the field is there too. A reader can look only 64
        // bits ahead.
        let wanted = (u32::from(length) + bits).min(64);
        if reader.peek(wanted)?.1 < wanted {
            return Err(Error::Truncated { at });
        }
        reader.consume(length.into());
        let mut field = 0;
        if T::ESCAPE_BITS > 64 && bits > 64 {
            field = u128::from(reader.read_bits(bits - 64)?) << 64;
        }
        field |= u128::from(reader.read_bits(bits.min(64))?);

        let invalid = |reason| Error::invalid_value(reason, at);
        let value = match arm {
            Some(arm) if field > arm.last.offset_from(arm.first) => {
                return Err(invalid("an offset lies past the end of its range"));
            }
            Some(arm) => T::End::from_bits(arm.first.to_bits().wrapping_add(field)),
            None if self.arm_of(T::End::from_bits(field)).is_some() => {
                return Err(invalid("an escaped value has a codeword of its own"));
            }
            None => T::End::from_bits(field),
        };
        T::from_end(value).ok_or_else(|| invalid("a number is not a value of the code's type"))
    }

    pub(super) fn encoded_len(&self, values: &[T]) -> Result<usize> {
        let mut bits = 0;
        for (&value, index) in values.iter().zip(0..) {
            let unknown = || Error::UnknownSymbol { at: Unit::Symbol.at(index) };
            bits += self.encoded(value).ok_or_else(unknown)?.len();
        }
        Ok(bits.div_ceil(8).try_into().unwrap_or(usize::MAX))
    }

    pub(super) fn encode_into(&self, values: &[T], out: &mut [u8]) -> Result<usize> {
        let available = out.len() as u64;
        let mut writer = BitWriter::new(out);
        if values.iter().all(|&value| self.write(&mut writer, value).is_ok()) {
            return Ok(writer.finish()?.len());
        }
        let needed = self.encoded_len(values)? as u64;
        Err(Error::BufferTooSmall { needed, available, unit: Unit::Byte })
    }

    #[cfg(feature = "alloc")]
    pub(super) fn decode(&self, bytes: &[u8], count: usize) -> Result<Vec<T>> {
        stream::check_count(&self.tables, count as u64, bytes.len())?;
        let mut values = Vec::new();
        values.try_reserve_exact(count).map_err(|_| Error::OutOfMemory { count: count as u64 })?;
        values.resize(count, T::default());
        self.decode_into(bytes, &mut values).map(|()| values)
    }

    pub(super) fn decode_into(&self, bytes: &[u8], out: &mut [T]) -> Result<()> {
        stream::check_count(&self.tables, out.len() as u64, bytes.len())?;
        let mut reader = BitReader::new(bytes);
        for place in out {
            let start = reader.position();
            *place = self.read(&mut reader).map_err(|error| {
                // Padding may be an unused pattern, but a count that is too high is likelier.
                let is_padding = stream::check_padding(bytes, start).is_ok();
                if is_padding { Error::Truncated { at: Unit::Bit.at(start) } } else { error }
            })?;
        }
        stream::check_padding(bytes, reader.position())
    }
}
