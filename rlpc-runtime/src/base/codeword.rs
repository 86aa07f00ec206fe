//! One codeword of a binary code.

use core::fmt;

use rlpc_tables::{Level, levels};

/// A symbol's bits: 1 to 64 of them. It prints as its binary digits, such as `1000`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Codeword {
    /// The bits, from the top, and then zeros.
    window: u64,
    len: u8,
}

impl Codeword {
    /// The codeword that has `rank` in a binary code, unless that is past the last symbol.
    #[inline]
    pub(crate) const fn of_rank(levels: &[Level], rank: u32) -> Option<Self> {
        let Some(level) = levels::find(levels, rank) else { return None };
        Some(Self::from_window(level.codeword(rank) << (64 - level.length), level.length))
    }

    #[inline]
    pub(crate) const fn from_window(window: u64, len: u8) -> Self {
        Self { window, len }
    }

    #[inline]
    pub(crate) const fn window(self) -> u64 {
        self.window
    }

    /// The codeword as a number: its last bit is the lowest.
    #[inline]
    #[must_use]
    pub const fn bits(self) -> u64 {
        self.window >> (64 - self.len)
    }

    /// How many bits the codeword has.
    #[inline]
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "a codeword is never empty")]
    pub const fn len(self) -> u8 {
        self.len
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Spelled out first, so that a caller's width and alignment apply to the whole.
        let digits: [u8; 64] = core::array::from_fn(|i| b'0' + (self.window >> (63 - i) & 1) as u8);
        f.pad(str::from_utf8(&digits[..usize::from(self.len)]).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Codeword({self})")
    }
}
