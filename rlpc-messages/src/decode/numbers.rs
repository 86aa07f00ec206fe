//! Decodes a key with a node code.

use rlpc_runtime::shared;
use rlpc_tables::message::{CodeTable, Entry, Kind};

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::Stop;
use crate::tree::{Node, record};

const TOO_LARGE: &str = "a number is too large for its type";

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Decodes the key of a value of this `kind`, and gives the slot of its arm too if it has one.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(super) fn key(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<(u64, Option<usize>), Stop> {
        if let Some((slot, entry, bits)) = self.entry_by_table(node)? {
            // The tables leave out any range whose field could pass the greatest key.
            return Ok((
                entry.first.wrapping_add(bits.wrapping_sub(entry.packed.bits())),
                Some(slot),
            ));
        }
        self.key_slowly(node, kind)
    }

    /// Reads a codeword with its field, if the node's tables for speed know it. Gives the number of
    /// its entry, that entry, and the bits as a number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn entry_by_table(
        &mut self,
        node: &'static Node,
    ) -> Result<Option<(usize, Entry, u64)>, Stop> {
        let Some(speed) = node.speed() else { return Ok(None) };
        let glance = self.reader.glance().map_err(|error| self.bits_failed(node, error))?;
        let Some((number, len)) = speed.look_up(glance.0) else { return Ok(None) };
        let Some(entry) = speed.entry(number) else { return Ok(None) };
        let bits =
            self.reader.take_found(glance, len).map_err(|error| self.bits_failed(node, error))?;
        Ok(bits.map(|bits| (number, entry, bits)))
    }

    #[cold]
    #[inline(never)]
    fn key_slowly(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<(u64, Option<usize>), Stop> {
        if let Some((key, slot)) = self.key_in_range(node, kind)? {
            return Ok((key, Some(slot)));
        }
        if kind.has_fixed_default() {
            return Ok((self.take(node, kind.key_bits())?, None));
        }
        match self.varint(node)? {
            number if number <= kind.max_key() => Ok((kind.key_of_varint(number), None)),
            _ => Err(self.invalid(node, TOO_LARGE)),
        }
    }

    /// Reads a key that lies in a range, and gives that range's slot too. `None` means that the
    /// default code follows: the node is untrained, or the codeword was the escape.
    pub(super) fn key_in_range(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<Option<(u64, usize)>, Stop> {
        let Some(code) = node.code() else { return Ok(None) };
        let slot = self.slot(node, &code)?;
        let Some(record) = record(&code, slot) else { return Ok(None) };
        match record.first.checked_add(self.take(node, record.size.into())?) {
            Some(key) if key <= kind.max_key() => Ok(Some((key, slot))),
            _ => Err(self.invalid(node, TOO_LARGE)),
        }
    }

    /// Whether the option is `None`. If not, the reader is left at the start of its content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_none(&mut self, option: &'static Node) -> Result<bool, Stop> {
        let (window, valid) = self.peek(option, 1)?;
        let len = u32::from(option.none_len);
        if len.wrapping_sub(1) < valid && ((window >> 32) as u32 ^ option.detail) >> (32 - len) != 0
        {
            return Ok(false);
        }
        self.take_none_slowly(option)
    }

    #[cold]
    #[inline(never)]
    fn take_none_slowly(&mut self, option: &'static Node) -> Result<bool, Stop> {
        let len = u32::from(option.none_len);
        if len == 0 {
            return Ok(self.take(option, 1)? == 0);
        }
        let mut wanted = 1;
        loop {
            let (window, valid) = self.peek(option, wanted)?;
            let same_bits = ((window >> 32) as u32 ^ option.detail).leading_zeros();
            if same_bits < len.min(valid) || valid < wanted {
                return Ok(false);
            }
            if len <= valid {
                self.reader.consume(len);
                return Ok(true);
            }
            // The bits so far are a proper prefix of `None`'s codeword, so the message has more.
            wanted = valid + 1;
        }
    }

    /// Reads the codeword of an arm, the spare or the escape.
    pub(super) fn slot(
        &mut self,
        node: &'static Node,
        code: &CodeTable<'_>,
    ) -> Result<usize, Stop> {
        let (slot, len) = shared::peek_with(&mut self.reader, |window| code.decode(window))
            .map_err(|error| self.bits_failed(node, error))?;
        self.reader.consume(len.into());
        if slot > code.escape {
            // An option consumes `None` itself, so this is damaged input, read through a link.
            return Err(self.invalid(node, "`None` stands where there is no option"));
        }
        Ok(slot)
    }

    pub(super) fn varint(&mut self, node: &'static Node) -> Result<u64, Stop> {
        self.wide_varint(node)?.try_into().map_err(|_| self.invalid(node, TOO_LARGE))
    }

    /// Seven bits a byte from the lowest, with the high bit set in all but the last.
    pub(super) fn wide_varint(&mut self, node: &'static Node) -> Result<u128, Stop> {
        let mut number = 0;
        for shift in (0..u128::BITS).step_by(7) {
            let byte = self.take(node, 8)?;
            let part = u128::from(byte & 0x7F);
            if part << shift >> shift != part {
                break;
            }
            number |= part << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.invalid(node, TOO_LARGE))
    }
}
