//! Writes the bytes of packed strings. This does not use the runtime's `BitWriter`, because then
//! every user would compile the runtime a second time, for the macro.

use rlpc_tables::packed::{Numbers, PADDING};

/// Bits in the order of a stream, with zeros after the last.
#[derive(Default)]
pub(super) struct Bits {
    bytes: Vec<u8>,
    len: u32,
}

impl Bits {
    pub(super) fn len(&self) -> u32 {
        self.len
    }

    /// Appends `value` as `count` bits, from 1 to 32.
    pub(super) fn push(&mut self, value: u64, count: u8) {
        let taken = self.len % 8;
        let partial = if taken == 0 { None } else { self.bytes.pop() };
        let (partial, filled) = (u64::from(partial.unwrap_or(0)), taken + u32::from(count));
        let window = partial << 56 | value << (64 - filled);
        self.bytes.extend_from_slice(&window.to_be_bytes()[..filled.div_ceil(8) as usize]);
        self.len += u32::from(count);
    }

    /// Appends `numbers`, each as wide as the largest.
    pub(super) fn push_numbers(&mut self, numbers: &[u32]) -> Numbers {
        let width = numbers.iter().fold(1, |bits, number| bits | number).ilog2() as u8 + 1;
        let start = self.len;
        numbers.iter().for_each(|&number| self.push(number.into(), width));
        Numbers { start, width }
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.bytes.extend([0; PADDING]);
        self.bytes
    }
}
