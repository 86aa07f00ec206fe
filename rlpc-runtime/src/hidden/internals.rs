//! Frames on a kernel of one's choice, for the project's own tests and benchmarks.
//!
//! Nothing here is stable.

use crate::codes::bulk;
pub use crate::kernel::Kernel;
use crate::{Code, Frame, Result};

impl Kernel {
    /// As `Code::pack_into`.
    pub fn pack_into<S>(
        self,
        code: &(impl Code<S> + ?Sized),
        symbols: &[S],
        out: &mut [u8],
    ) -> Result<usize> {
        bulk::pack_into(Some(self), code.rlpc_as_alphabet(), symbols, out)
    }

    /// As `Code::unpack_into`.
    pub fn unpack_into<S>(
        self,
        code: &(impl Code<S> + ?Sized),
        bytes: &[u8],
        out: &mut [S],
    ) -> Result<usize> {
        bulk::unpack_into(Some(self), code.rlpc_as_alphabet(), bytes, out)
    }

    /// As `Code::open`.
    pub fn open<'a, S>(
        self,
        code: &'a (impl Code<S> + ?Sized),
        bytes: &'a [u8],
    ) -> Result<Frame<'a, S>> {
        bulk::open(Some(self), code.rlpc_as_batch_maker(), bytes)
    }
}
