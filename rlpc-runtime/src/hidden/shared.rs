//! What the other crates of `rlpc` need from this one. Any release may change it.

use crate::Codeword;
pub use crate::formats::single::peek_with;
pub use crate::formats::stream::check_padding;

/// The top `len` bits of `window`, 1 to 64 of them, as a codeword. The other bits are zeros.
#[inline]
#[must_use]
pub const fn codeword(window: u64, len: u8) -> Codeword {
    Codeword::from_window(window, len)
}
