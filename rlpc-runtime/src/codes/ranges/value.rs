//! The types that a range code can have.

/// An integer type or `char`: a type that a [`RangeCode`](crate::RangeCode) can have.
pub trait RangeValue: sealed::Value {}

pub(super) mod sealed {
    pub trait Value: Copy + Default + Send + Sync + 'static {
        /// The type of a range's ends. For `usize` and `isize` it has 64 bits on every target.
        type End: End;

        /// The width of the escape's field.
        const ESCAPE_BITS: u32 = <Self::End as End>::BITS;

        fn to_end(self) -> Self::End;

        /// The value, if this type has it.
        fn from_end(end: Self::End) -> Option<Self>;
    }

    /// An integer of a fixed width.
    pub trait End: Copy + Ord + Sync + 'static {
        const BITS: u32;

        /// Its bits in two's complement, with zeros above them.
        fn to_bits(self) -> u128;

        /// The integer with the low bits of `bits`.
        fn from_bits(bits: u128) -> Self;

        /// How far this lies above `first`, which is no greater.
        #[inline]
        fn offset_from(self, first: Self) -> u128 {
            Self::from_bits(self.to_bits().wrapping_sub(first.to_bits())).to_bits()
        }
    }
}

macro_rules! ends {
    ($($end:ty: $unsigned:ty),*) => {$(
        impl sealed::End for $end {
            const BITS: u32 = <$end>::BITS;

            #[inline]
            fn to_bits(self) -> u128 {
                self as $unsigned as u128
            }

            #[inline]
            fn from_bits(bits: u128) -> Self {
                bits as Self
            }
        }
    )*};
}

ends!(u8: u8, u16: u16, u32: u32, u64: u64, u128: u128);
ends!(i8: u8, i16: u16, i32: u32, i64: u64, i128: u128);

macro_rules! values {
    ($($value:ty: $end:ty $(, $bits:literal bits)?;)*) => {$(
        impl RangeValue for $value {}

        impl sealed::Value for $value {
            type End = $end;

            $(const ESCAPE_BITS: u32 = $bits;)?

            #[inline]
            fn to_end(self) -> $end {
                self as $end
            }

            #[inline]
            fn from_end(end: $end) -> Option<Self> {
                Self::try_from(end).ok()
            }
        }
    )*};
}

values! {
    u8: u8; u16: u16; u32: u32; u64: u64; u128: u128; usize: u64;
    i8: i8; i16: i16; i32: i32; i64: i64; i128: i128; isize: i64;
    char: u32, 21 bits;
}
