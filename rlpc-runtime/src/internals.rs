//! Frames on a kernel of one's choice, for the project's own tests and benchmarks.
//!
//! Nothing here is stable.

use crate::{Code, Frame, Result, bulk, kernel};

/// A kernel that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(kernel::Kernel);

impl Kernel {
    /// All of them, fastest first. The last is the portable one.
    pub fn available() -> impl Iterator<Item = Self> {
        kernel::Kernel::available().map(Self)
    }

    /// As `kernel_name`.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// As `Code::pack_into`.
    pub fn pack_into<S>(
        self,
        code: &(impl Code<S> + ?Sized),
        symbols: &[S],
        out: &mut [u8],
    ) -> Result<usize> {
        bulk::pack_into(Some(self.0), code.rlpc_as_alphabet(), symbols, out)
    }

    /// As `Code::unpack_into`.
    pub fn unpack_into<S>(
        self,
        code: &(impl Code<S> + ?Sized),
        bytes: &[u8],
        out: &mut [S],
    ) -> Result<usize> {
        bulk::unpack_into(Some(self.0), code.rlpc_as_alphabet(), bytes, out)
    }

    /// As `Code::open`.
    pub fn open<'a, S>(
        self,
        code: &'a (impl Code<S> + ?Sized),
        bytes: &'a [u8],
    ) -> Result<Frame<'a, S>> {
        bulk::open(Some(self.0), code.rlpc_as_alphabet(), bytes)
    }
}
