//! The symbol types of a `Codebook`.

/// The symbol types of a [`Codebook`](crate::Codebook): `u8`, `u16` and `u32`.
pub trait CodebookSymbol: sealed::SealedSymbol {}

mod sealed {
    use crate::kernel::IsByte;

    /// Programs see these items on any `S: CodebookSymbol`, so new ones begin with `rlpc_`, which
    /// cannot collide with an item of the program's own.
    pub trait SealedSymbol:
        Copy + Ord + Send + Sync + core::fmt::Display + From<u8> + Into<u32> + TryFrom<usize>
    {
        const RLPC_IS_BYTE: Option<IsByte<Self>> = None;

        /// The low bits of `value`.
        fn rlpc_truncate(value: u32) -> Self;

        #[inline]
        fn as_bytes(_symbols: &[Self]) -> Option<&[u8]> {
            None
        }

        #[inline]
        fn as_bytes_mut(_symbols: &mut [Self]) -> Option<&mut [u8]> {
            None
        }

        /// Both slices, if symbols are `u16`.
        #[inline]
        fn rlpc_as_words<'a>(
            _table: &'a [Self],
            _out: &'a mut [Self],
        ) -> Option<(&'a [u16], &'a mut [u16])> {
            None
        }
    }

    impl SealedSymbol for u8 {
        const RLPC_IS_BYTE: Option<IsByte<u8>> = Some(IsByte::PROOF);

        #[inline]
        fn rlpc_truncate(value: u32) -> Self {
            value as u8
        }

        #[inline]
        fn as_bytes(symbols: &[u8]) -> Option<&[u8]> {
            Some(symbols)
        }

        #[inline]
        fn as_bytes_mut(symbols: &mut [u8]) -> Option<&mut [u8]> {
            Some(symbols)
        }
    }

    impl SealedSymbol for u16 {
        #[inline]
        fn rlpc_truncate(value: u32) -> Self {
            value as u16
        }

        #[inline]
        fn rlpc_as_words<'a>(
            table: &'a [u16],
            out: &'a mut [u16],
        ) -> Option<(&'a [u16], &'a mut [u16])> {
            Some((table, out))
        }
    }

    impl SealedSymbol for u32 {
        #[inline]
        fn rlpc_truncate(value: u32) -> Self {
            value
        }
    }
}

impl CodebookSymbol for u8 {}
impl CodebookSymbol for u16 {}
impl CodebookSymbol for u32 {}
