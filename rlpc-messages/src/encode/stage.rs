//! Gathers a message's bits on the stack.
//!
//! Adding bits has no branch that depends on them, and cannot fail. Whole bytes go to a sink when
//! the stage is full, which most messages never make it. The sink is a trait object, so a type's
//! `Serialize` is compiled once for every kind of output.

use rlpc_runtime::{BitWrite, shared};

/// The bytes that a stage holds before it spills.
const CAPACITY: usize = 64;

pub(crate) struct Stage<'a> {
    /// Eight are stored at a time, so there is room for that many past the capacity.
    bytes: [u8; CAPACITY + 8],
    /// The whole bytes in it.
    len: usize,
    /// Its low `held` bits follow those bytes, and are fewer than eight.
    recent: u64,
    held: u32,
    /// The bytes that the sink has had.
    spilled: u64,
    sink: &'a mut dyn FnMut(&[u8]),
}

impl<'a> Stage<'a> {
    /// The most bits that [`Self::put`] takes.
    pub(super) const MAX_BITS: u32 = 56;

    #[inline]
    pub(super) fn new(sink: &'a mut dyn FnMut(&[u8])) -> Self {
        Self { bytes: [0; CAPACITY + 8], len: 0, recent: 0, held: 0, spilled: 0, sink }
    }

    /// The bits so far.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        8 * (self.spilled + self.len as u64) + u64::from(self.held)
    }

    /// Adds `bits`, a number below 2^`count`, as `count` bits.
    #[cfg_attr(not(any(debug_assertions, target_os = "none")), inline(always))]
    pub(super) fn put(&mut self, bits: u64, count: u32) {
        self.recent = self.recent.wrapping_shl(count) | bits;
        let held = self.held + count;
        let window = self.recent.wrapping_shl(held.wrapping_neg());
        if let Some(place) = self.bytes[self.len % CAPACITY..].first_chunk_mut() {
            *place = window.to_be_bytes();
        }
        self.len += held as usize / 8;
        self.held = held % 8;
        if self.len >= CAPACITY {
            self.spill();
        }
    }

    /// As [`Self::put`], for up to 64 bits.
    pub(super) fn put_wide(&mut self, bits: u64, count: u32) {
        self.put(bits >> 32, count.saturating_sub(32));
        self.put(bits & u64::from(u32::MAX), count.min(32));
    }

    #[cold]
    #[inline(never)]
    fn spill(&mut self) {
        (self.sink)(self.bytes.get(..self.len).unwrap_or_default());
        self.spilled += self.len as u64;
        self.len = 0;
    }

    /// Pads with ones to a whole byte, and hands everything to the sink.
    #[inline]
    pub(crate) fn pad_and_spill(&mut self) {
        if let Some(last) = self.bytes.get_mut(self.len) {
            *last = (self.recent << (8 - self.held)) as u8 | u8::MAX >> self.held;
        }
        (self.sink)(self.bytes.get(..self.len + usize::from(self.held > 0)).unwrap_or_default());
    }

    /// Whether the sink has had any of the message.
    pub(super) fn has_spilled(&self) -> bool {
        self.spilled > 0
    }

    /// Writes the bits that the sink has not had.
    pub(super) fn write_rest(&self, writer: &mut dyn BitWrite) -> rlpc_runtime::Result<()> {
        write_bytes(writer, self.bytes.get(..self.len).unwrap_or_default())?;
        write_bits(writer, self.recent, self.held)
    }

    /// Hands every whole byte to the sink, and returns the bits that are left and their count.
    pub(super) fn spill_whole_bytes(&mut self) -> (u64, u32) {
        self.spill();
        (self.recent, self.held)
    }
}

/// Writes the low `count` bits of `bits`, which may be none.
pub(super) fn write_bits(
    writer: &mut dyn BitWrite,
    bits: u64,
    count: u32,
) -> rlpc_runtime::Result<()> {
    if count == 0 {
        return Ok(());
    }
    writer.write_codeword(shared::codeword(bits.wrapping_shl(count.wrapping_neg()), count as u8))
}

/// Writes `bytes` first bit first, in whichever order the writer fills its own.
pub(super) fn write_bytes(writer: &mut dyn BitWrite, bytes: &[u8]) -> rlpc_runtime::Result<()> {
    bytes.chunks(8).try_for_each(|part| {
        let bits = part.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        write_bits(writer, bits, 8 * part.len() as u32)
    })
}
