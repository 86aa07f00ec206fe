//! Encodes a number, or any other key, with a node code.

use rlpc_tables::message::{CodeTable, Kind};

use super::MessageEncoder;
use super::stage::Stage;
use crate::error::Stop;
use crate::tree::{Node, record, search};

impl MessageEncoder<'_> {
    /// Encodes the integer of this `kind` that has `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn integer(
        &mut self,
        node: &'static Node,
        kind: Kind,
        key: u64,
    ) -> Result<(), Stop> {
        if self.put_plain_key(node, kind, key).is_some()
            || self.put_change(node, kind, key).is_some()
        {
            return Ok(());
        }
        self.number_by_steps(node, kind, key, Some(key))
    }

    /// Encodes the float of this `kind` that has these `bits`. It is inlined even in the small build,
    /// so that firmware gets the arithmetic of only the floats that it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn float(&mut self, node: &'static Node, kind: Kind, bits: u64) -> Result<(), Stop> {
        if self.put_plain_key(node, kind, kind.key_of_float(bits)).is_some() {
            return Ok(());
        }
        let integer = node.integer_of_float(kind, bits);
        if let Some(integer) = integer
            && self.put_change(node, kind, integer).is_some()
        {
            return Ok(());
        }
        self.number_by_steps(node, kind, kind.key_of_float(bits), integer)
    }

    /// Encodes a number that takes no steps, if the tables for speed have its `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_plain_key(&mut self, node: &'static Node, kind: Kind, key: u64) -> Option<()> {
        if node.plain_kind != kind {
            return None;
        }
        let (_, packed) = node.quick_key(key)?;
        self.stage.put_if_room(packed.bits(), packed.bit_len())
    }

    /// Encodes a number's `integer`, if its history is full and the tables for speed have the change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_change(&mut self, node: &'static Node, kind: Kind, integer: u64) -> Option<()> {
        let coder = node.children.last().filter(|_| node.kind == kind)?;
        let predictor = self.history.full_predictor(node)?;
        let (_, packed) = coder.quick_key(coder.in_units(predictor.subtract(kind, integer))?)?;
        self.stage.put_if_room(packed.bits(), packed.bit_len())?;
        predictor.advance(kind, integer);
        Some(())
    }

    /// Encodes the number of this `kind` that has `key` and `integer`, in every case.
    #[inline(never)]
    fn number_by_steps(
        &mut self,
        node: &'static Node,
        kind: Kind,
        key: u64,
        integer: Option<u64>,
    ) -> Result<(), Stop> {
        let node = self.walk.expect(node, kind)?;
        let (coder, mut coded) = (self.history.coder(node), None);
        if let Some(integer) = integer {
            coded = coder.in_units(self.history.push_integer(node, kind, integer));
        }
        self.stage.put_or_escape(coder, coded, kind, key);
        Ok(())
    }
}

impl Stage<'_> {
    /// Encodes the `key` of a value of this `kind` as it is, and returns the slot of its arm, which
    /// tells an enum's variant.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(super) fn put_key(&mut self, node: &Node, kind: Kind, key: u64) -> Option<usize> {
        self.put_or_escape(node, Some(key), kind, key)
    }

    /// Encodes `coded` if a range holds it, and returns that range's slot. Otherwise it encodes the
    /// escape and `key`.
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    fn put_or_escape(
        &mut self,
        node: &Node,
        coded: Option<u64>,
        kind: Kind,
        key: u64,
    ) -> Option<usize> {
        if let Some(coded) = coded
            && let Some((slot, packed)) = node.quick_key(coded)
        {
            self.put(packed.bits(), packed.bit_len());
            return Some(slot);
        }
        self.put_slowly(node, coded, kind, key)
    }

    #[cold]
    #[inline(never)]
    fn put_slowly(
        &mut self,
        node: &Node,
        coded: Option<u64>,
        kind: Kind,
        key: u64,
    ) -> Option<usize> {
        if let Some((slot, packed)) = node.speed().and_then(|speed| speed.search_key(coded?))
            && packed.bit_len() > 0
        {
            self.put(packed.bits(), packed.bit_len());
            return Some(slot);
        }
        let mut range = None;
        if let Some(code) = node.code() {
            range = coded.and_then(|coded| find_range(&code, coded));
            self.put_codeword(&code, range.map_or(code.escape, |(slot, ..)| slot));
        }
        let (slot, field, bits) = match range {
            Some((slot, offset, bits)) => (Some(slot), offset, bits),
            None if kind.has_fixed_default() => (None, key, kind.key_bits()),
            None => {
                self.put_varint(kind.varint_of_key(key));
                return None;
            }
        };
        self.put_wide(field, bits);
        slot
    }

    /// Encodes a 128-bit integer that has no key, given the number for its varint.
    pub(super) fn put_huge(&mut self, node: &Node, mut number: u128) {
        if let Some(code) = node.code() {
            self.put_codeword(&code, code.escape);
        }
        while number > u128::from(u64::MAX) {
            self.put(number as u64 & 0x7F | 0x80, 8);
            number >>= 7;
        }
        self.put_varint(number as u64);
    }

    /// Seven bits a byte from the lowest, with the high bit set in all but the last.
    pub(super) fn put_varint(&mut self, mut number: u64) {
        loop {
            let byte = number as u8 & 0x7F;
            number >>= 7;
            self.put((byte | u8::from(number > 0) << 7).into(), 8);
            if number == 0 {
                return;
            }
        }
    }

    pub(super) fn put_codeword(&mut self, code: &CodeTable<'_>, slot: usize) {
        let (bits, count) = code.codeword(slot).unwrap_or_default();
        self.put(bits.into(), count);
    }
}

/// The slot of the arm or the spare that holds `key`, the key's offset, and the width of its field.
fn find_range(code: &CodeTable<'_>, key: u64) -> Option<(usize, u64, u32)> {
    // A loop, so that flash holds only one copy of the test.
    let mut slot = search(code, |record| record.first <= key).unwrap_or(code.arms);
    loop {
        let record = record(code, slot)?;
        match record.offset_of(key) {
            Some(offset) => return Some((slot, offset, record.size.into())),
            None if slot == code.arms => return None,
            None => slot = code.arms,
        }
    }
}
