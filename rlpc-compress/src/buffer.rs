//! A reusable byte buffer that readers and coders can fill in place.

use std::io::{self, ErrorKind, Read};
use std::ops::{Deref, DerefMut};

/// A buffer grows by at least this much for a read.
const LEAST_GROWTH: usize = 8 << 10;

/// Like a `Vec<u8>`, but its spare room stays initialised, so reusing it costs no zeroing.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    len: usize,
}

impl Buffer {
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds `count` bytes for the caller to overwrite, and returns them. They may hold old data.
    pub(crate) fn grow(&mut self, count: usize) -> &mut [u8] {
        let start = self.len;
        self.len += count;
        if self.bytes.len() < self.len {
            self.bytes.resize(self.len, 0);
        }
        &mut self.bytes[start..self.len]
    }

    /// As [`grow`](Self::grow), after dropping what the buffer had.
    pub(crate) fn reset(&mut self, len: usize) -> &mut [u8] {
        self.clear();
        self.grow(len)
    }

    /// Reads until the buffer has `len` bytes, and returns false if the input ends first. After an
    /// error it keeps what was read, so the call can be repeated.
    ///
    /// `len` may come from a damaged header, so the buffer grows only as bytes really arrive.
    pub(crate) fn fill(&mut self, input: &mut impl Read, len: usize) -> io::Result<bool> {
        while self.len < len {
            let (start, room) = (self.len, self.bytes.len().max(2 * self.len + LEAST_GROWTH));
            let result = input.read(self.grow(len.min(room) - start));
            self.truncate(start + result.as_ref().map_or(0, |&count| count));
            match result {
                Ok(0) => return Ok(false),
                Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error),
                _ => {}
            }
        }
        Ok(true)
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }
}
