//! Decodes a number, or any other key, with a node code.

use rlpc_runtime::shared;
use rlpc_tables::message::{CodeTable, Entry, Kind};

use super::MessageDecoder;
use super::convert::AnyInteger;
use super::source::MessageBits;
use crate::error::Stop;
use crate::tree::{Node, record};

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Decodes the key of an integer, for a type that asks for this `kind` of at most 64 bits.
    ///
    /// Only the common case of a series is here. The function must stay small, or the compiler would
    /// not inline serde's `deserialize` for the number, and `node` would not be a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn integer(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        match self.integer_by_change(node, kind) {
            Some(key) => Ok(key),
            None => self.other_integer(node, kind),
        }
    }

    /// As [`Self::integer`], for the bits of a float.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn float(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        let integer = self.integer_by_change(node, kind);
        match kind {
            Kind::F32 => self.finish_float::<32>(node, integer),
            _ => self.finish_float::<64>(node, integer),
        }
    }

    /// Gives the bits of a float, and decodes it first if its `integer` is not yet known. One call
    /// serves both cases, to keep [`Self::float`] small.
    #[inline(never)]
    fn finish_float<const WIDTH: u32>(
        &mut self,
        node: &'static Node,
        integer: Option<u64>,
    ) -> Result<u64, Stop> {
        let kind = if WIDTH == 32 { Kind::F32 } else { Kind::F64 };
        if let Some(integer) = integer {
            return self.float_of_integer(node, kind, integer);
        }
        match self.plain_key(node, kind) {
            Some(key) => Ok(kind.float_of_key(key)),
            None => self.float_by_steps(node, kind),
        }
    }

    /// Decodes a number's integer, if its history is full and the table for its change has the bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer_by_change(&mut self, node: &'static Node, kind: Kind) -> Option<u64> {
        let (table, predictor) = (node.change_table(kind)?, self.history.full_predictor(node)?);
        let key = table.decode(self.reader.glance(), |len| self.reader.take_at_hand(len))?;
        let integer = predictor.add(kind, key);
        predictor.advance(kind, integer);
        Some(integer)
    }

    /// Decodes an integer that the table for changes could not.
    #[inline(never)]
    fn other_integer(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        match self.plain_key(node, kind) {
            Some(key) => Ok(key),
            None => self.integer_by_steps(node, kind),
        }
    }

    /// Decodes a number that is coded as its key, if the tables for speed have the bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key(&mut self, node: &'static Node, kind: Kind) -> Option<u64> {
        if node.plain_kind == kind { self.key_by_table(node).map(|(key, _)| key) } else { None }
    }

    /// As [`Self::integer`], in every case.
    #[cfg_attr(not(rlpc_small), inline(never))]
    fn integer_by_steps(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        if node.kind != kind {
            return self.converted_integer(node, kind);
        }
        match self.integer_in_range(node, kind)? {
            Some(key) => Ok(key),
            None => self.escaped_integer(node, kind),
        }
    }

    #[cold]
    #[inline(never)]
    fn escaped_integer(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        let key = self.default_key(node, kind)?;
        self.history.push_integer(node, kind, key);
        Ok(key)
    }

    /// Decodes an integer of this `kind`, which may have 128 bits.
    #[inline(never)]
    pub(super) fn wide_integer(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<AnyInteger, Stop> {
        let key = match self.integer_in_range(node, kind)? {
            Some(key) => key,
            None if matches!(kind, Kind::U128 | Kind::I128) => {
                let value = AnyInteger::from_varint(kind, self.wide_varint(node)?);
                if let Some(key) = value.key(kind) {
                    self.history.push_integer(node, kind, key);
                }
                return Ok(value);
            }
            None => self.escaped_integer(node, kind)?,
        };
        Ok(AnyInteger::from_varint(kind, kind.varint_of_key(key).into()))
    }

    /// As [`Self::float`], in every case.
    #[inline(never)]
    pub(super) fn float_by_steps(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        if node.kind != kind {
            return self.converted_float(node, kind);
        }
        match self.integer_in_range(node, kind)? {
            Some(integer) => self.float_of_integer(node, kind, integer),
            None => self.escaped_float(node, kind),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float_of_integer(
        &mut self,
        node: &'static Node,
        kind: Kind,
        integer: u64,
    ) -> Result<u64, Stop> {
        match node.decimals {
            Some(decimals) => decimals.float_of(kind, integer).ok_or_else(|| self.too_large(node)),
            None => Ok(kind.float_of_key(integer)),
        }
    }

    #[cold]
    #[inline(never)]
    fn too_large(&mut self, node: &'static Node) -> Stop {
        self.invalid(node, "a number is too large for its type")
    }

    #[cold]
    #[inline(never)]
    fn escaped_float(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        let bits = kind.float_of_key(self.default_key(node, kind)?);
        if let Some(integer) = node.integer_of_float(kind, bits) {
            self.history.push_integer(node, kind, integer);
        }
        Ok(bits)
    }

    /// Decodes the integer of the number at `node`, and adds it to the history. `None` means that the
    /// number's default code follows.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn integer_in_range(&mut self, node: &'static Node, kind: Kind) -> Result<Option<u64>, Stop> {
        let coder = self.history.coder(node);
        let Some((mut key, _)) = self.key_in_range(coder, kind)? else { return Ok(None) };
        if let Some(unit) = coder.unit {
            let product = unit.multiply(key).filter(|&product| product <= kind.max_key());
            key = product.ok_or_else(|| self.too_large(node))?;
        }
        Ok(Some(self.history.push_key(node, kind, key)))
    }

    /// Decodes a key of this `kind` that is coded as it is, and gives the slot of its arm too if it
    /// has one.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(super) fn key(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<(u64, Option<usize>), Stop> {
        match self.key_in_range(node, kind)? {
            Some((key, slot)) => Ok((key, Some(slot))),
            None => Ok((self.default_key(node, kind)?, None)),
        }
    }

    /// Reads a key that lies in a range, and gives that range's slot too. `None` means that the
    /// default code follows: the node is untrained, or the codeword was the escape.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn key_in_range(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<Option<(u64, usize)>, Stop> {
        match self.key_by_table(node) {
            None => self.key_in_range_slowly(node, kind),
            found => Ok(found),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key_by_table(&mut self, node: &'static Node) -> Option<(u64, usize)> {
        let (slot, entry, bits) = self.entry_by_table(node)?;
        // The tables leave out any range whose field could pass the greatest key.
        Some((entry.first.wrapping_add(bits.wrapping_sub(entry.packed.bits())), slot))
    }

    /// Reads a codeword with its field, if the node's tables for speed know it and the reader has it at
    /// hand. Gives the number of its entry, that entry, and the bits as a number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn entry_by_table(&mut self, node: &'static Node) -> Option<(usize, Entry, u64)> {
        let speed = node.speed()?;
        let (number, len) = speed.look_up(self.reader.glance())?;
        let entry = speed.entry(number)?;
        Some((number, entry, self.reader.take_at_hand(len)?))
    }

    /// Fetches more bits for the tables of `node`, and returns whether they are worth another try.
    #[inline]
    pub(super) fn refill(&mut self, node: &'static Node) -> Result<bool, Stop> {
        if node.speed().is_none() {
            return Ok(false);
        }
        self.reader.refill().map_err(|error| self.bits_failed(node, error))
    }

    /// Reads a key in the default code of its `kind`.
    #[cold]
    #[inline(never)]
    pub(super) fn default_key(&mut self, node: &'static Node, kind: Kind) -> Result<u64, Stop> {
        if kind.has_fixed_default() {
            return self.take(node, kind.key_bits());
        }
        match self.varint(node)? {
            number if number <= kind.max_key() => Ok(kind.key_of_varint(number)),
            _ => Err(self.too_large(node)),
        }
    }

    #[cold]
    #[inline(never)]
    fn key_in_range_slowly(
        &mut self,
        node: &'static Node,
        kind: Kind,
    ) -> Result<Option<(u64, usize)>, Stop> {
        if self.refill(node)?
            && let Some(found) = self.key_by_table(node)
        {
            return Ok(Some(found));
        }
        let Some(code) = node.code() else { return Ok(None) };
        let slot = self.slot(node, &code)?;
        let Some(record) = record(&code, slot) else { return Ok(None) };
        match record.first.checked_add(self.take(node, record.size.into())?) {
            Some(key) if key <= kind.max_key() => Ok(Some((key, slot))),
            _ => Err(self.too_large(node)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn boolean(&mut self, node: &'static Node) -> Result<bool, Stop> {
        if !cfg!(rlpc_small)
            && node.kind == Kind::Bool
            && let Some(bit) = self.reader.take_at_hand(1)
        {
            return Ok(bit == 1);
        }
        self.boolean_slowly(node)
    }

    #[inline(never)]
    fn boolean_slowly(&mut self, node: &'static Node) -> Result<bool, Stop> {
        let node = self.walk.expect(node, Kind::Bool)?;
        Ok(self.take(node, 1)? == 1)
    }

    /// Whether the option is `None`. If not, the reader is left at the start of its content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_none(&mut self, option: &'static Node) -> Result<bool, Stop> {
        let (window, valid) = self.peek(option, 1)?;
        let none = self.history.none_of(option);
        let len = u32::from(none.none_len);
        if len.wrapping_sub(1) < valid && ((window >> 32) as u32 ^ none.detail) >> (32 - len) != 0 {
            return Ok(false);
        }
        self.take_none_slowly(option)
    }

    #[cold]
    #[inline(never)]
    fn take_none_slowly(&mut self, option: &'static Node) -> Result<bool, Stop> {
        let none = self.history.none_of(option);
        let len = u32::from(none.none_len);
        if len == 0 {
            return Ok(self.take(option, 1)? == 0);
        }
        let mut wanted = 1;
        loop {
            let (window, valid) = self.peek(option, wanted)?;
            let same_bits = ((window >> 32) as u32 ^ none.detail).leading_zeros();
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
        self.wide_varint(node)?.try_into().map_err(|_| self.too_large(node))
    }

    /// Seven bits a byte from the lowest, with the high bit set in all but the last.
    fn wide_varint(&mut self, node: &'static Node) -> Result<u128, Stop> {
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
        Err(self.too_large(node))
    }
}
