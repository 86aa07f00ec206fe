//! An encoder that finishes its file when it is dropped.

use std::io::{self, Write};
use std::thread;

use super::Encoder;

/// An [`Encoder`] that finishes its file when it is dropped. [`Encoder::auto_finish`] makes one.
///
/// An error in finishing cannot be reported, and leaves a file that reads as truncated. So does a
/// drop during a panic, since the input is then unlikely to be complete. But a drop after an early
/// return, as by `?`, gives a valid file of whatever was written until then.
#[derive(Debug)]
pub struct AutoFinishEncoder<W: Write>(pub(super) Encoder<W>);

impl<W: Write> AutoFinishEncoder<W> {
    /// The writer.
    pub fn get_ref(&self) -> &W {
        self.0.get_ref()
    }

    /// The writer. Writing to it directly damages the file.
    pub fn get_mut(&mut self) -> &mut W {
        self.0.get_mut()
    }
}

impl<W: Write> Write for AutoFinishEncoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<W: Write> Drop for AutoFinishEncoder<W> {
    fn drop(&mut self) {
        if !thread::panicking() {
            _ = self.0.try_finish();
        }
    }
}
