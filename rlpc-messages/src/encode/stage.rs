//! Gathers a message's bits on the stack.
//!
//! Bits first collect in one wide integer, which holds all of a short message. When that is full,
//! its whole bytes move to an array. When the array is full, it *spills* to the output. The output
//! is a trait object, so a type's `Serialize` is compiled only once, whatever it is written to.

use rlpc_runtime::{Codeword, shared};

/// The integer in which bits collect. Shifting 128 bits would take too much flash in the small build.
#[cfg(not(rlpc_small))]
type Accumulator = u128;
#[cfg(rlpc_small)]
type Accumulator = u64;

/// The bytes that a stage holds before it spills.
const CAPACITY: usize = 64;

/// Where a stage sends its bytes. It is not a `dyn FnMut`, whose vtable would put a second copy of
/// each closure in flash, for `call_once`.
pub(crate) trait StageOutput {
    /// Takes the first `bit_len` bits of `bytes`. Only a message's last byte may be partly padding.
    fn take(&mut self, bytes: &[u8], bit_len: usize);
}

impl<F: FnMut(&[u8], usize)> StageOutput for F {
    #[inline]
    fn take(&mut self, bytes: &[u8], bit_len: usize) {
        self(bytes, bit_len);
    }
}

/// The output of a pass that only counts bits.
pub(crate) struct Discard;

impl StageOutput for Discard {
    fn take(&mut self, _: &[u8], _: usize) {}
}

pub(super) struct Stage<'a> {
    /// The accumulator is stored whole, so the array has room for one past its capacity.
    bytes: [u8; CAPACITY + size_of::<Accumulator>()],
    /// How many of `bytes` are complete.
    len: usize,
    /// Its low `held` bits follow those bytes.
    recent: Accumulator,
    held: u32,
    /// How many bytes have gone to `output`.
    spilled: u64,
    output: &'a mut dyn StageOutput,
}

impl<'a> Stage<'a> {
    /// The most bits that [`Self::put`] takes.
    pub(super) const MAX_BITS: u32 = 56;

    #[inline]
    pub(super) fn new(output: &'a mut dyn StageOutput) -> Self {
        Self { bytes: [0; _], len: 0, recent: 0, held: 0, spilled: 0, output }
    }

    /// How many bits `put_bits` adds to a stage.
    pub(super) fn count_bits(put_bits: impl FnOnce(&mut Stage<'_>)) -> u64 {
        let mut discard = Discard;
        let mut stage = Stage::new(&mut discard);
        put_bits(&mut stage);
        stage.position()
    }

    /// The bits so far.
    #[inline]
    pub(super) fn position(&self) -> u64 {
        8 * (self.spilled + self.len as u64) + u64::from(self.held)
    }

    /// Adds `bits`, a number below 2^`count`, as `count` bits.
    #[cfg_attr(rlpc_small, inline(never))]
    #[cfg_attr(not(any(debug_assertions, rlpc_small)), inline(always))]
    pub(super) fn put(&mut self, bits: u64, count: u32) {
        if self.held + count > Accumulator::BITS {
            self.make_room();
        }
        self.shift_in(bits, count);
    }

    /// As [`Self::put`], unless the accumulator is too full. It makes no call.
    #[inline(always)]
    pub(super) fn put_if_room(&mut self, bits: u64, count: u32) -> Option<()> {
        (self.held + count <= Accumulator::BITS).then(|| self.shift_in(bits, count))
    }

    #[inline(always)]
    fn shift_in(&mut self, bits: u64, count: u32) {
        self.recent = self.recent << (count % 64) | Accumulator::from(bits);
        self.held += count;
    }

    /// As [`Self::put`], for up to 64 bits.
    pub(super) fn put_wide(&mut self, bits: u64, count: u32) {
        self.put(bits >> 32, count.saturating_sub(32));
        self.put(bits & u64::from(u32::MAX), count.min(32));
    }

    /// Leaves fewer than eight bits in the accumulator, and spills the array if it is then full.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self) {
        self.store();
        self.len += self.held as usize / 8;
        self.held %= 8;
        if self.len >= CAPACITY {
            self.output.take(self.bytes.get(..self.len).unwrap_or_default(), 8 * self.len);
            self.spilled += self.len as u64;
            self.len = 0;
        }
    }

    /// Pads with ones to a whole byte, and hands the rest of the message to the output.
    #[inline]
    pub(super) fn finish(&mut self) {
        let bit_len = self.store();
        self.output.take(self.bytes.get(..bit_len.div_ceil(8)).unwrap_or_default(), bit_len);
    }

    /// The message, if it has from 1 to 64 bits.
    #[inline]
    pub(super) fn one_word(&self) -> Option<Codeword> {
        let window = (self.recent as u64).wrapping_shl(self.held.wrapping_neg());
        (1..=64).contains(&self.position()).then(|| shared::codeword(window, self.held as u8))
    }

    /// The message's bytes and its size in bits, unless some of it has spilled.
    #[inline]
    pub(super) fn whole_message(&mut self) -> Option<(&[u8], usize)> {
        let bit_len = self.store();
        self.bytes.get(..bit_len.div_ceil(8)).filter(|_| self.spilled == 0).zip(Some(bit_len))
    }

    /// Copies the accumulator's bits to the array, with ones after them. Returns how many of the
    /// message's bits the array then has.
    #[cfg_attr(rlpc_small, inline(never))]
    #[cfg_attr(not(rlpc_small), inline)]
    fn store(&mut self) -> usize {
        // Shifting the complement brings in ones.
        let window = !(!self.recent).wrapping_shl(self.held.wrapping_neg());
        if let Some(place) = self.bytes[self.len % CAPACITY..].first_chunk_mut() {
            *place = window.to_be_bytes();
        }
        8 * self.len + self.held as usize
    }
}
