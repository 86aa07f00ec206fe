//! The integers that hold one rank each while a block is coded.

/// `u8`, `u16` or `u32`: the narrowest that holds every rank of a code.
///
/// # Safety
///
/// The type must be an unsigned integer of `BYTES` bytes, so that any bytes are a valid value.
pub(crate) unsafe trait Lane:
    Copy + Default + Ord + From<u8> + Into<u32> + TryFrom<u32> + 'static
{
    const BYTES: usize = size_of::<Self>();

    /// The low bits of `value`.
    fn truncate(value: u32) -> Self;

    /// `lanes` itself, if they are bytes.
    #[inline(always)]
    fn as_bytes(lanes: &[Self]) -> Option<&[u8]> {
        // SAFETY: a lane of one byte is a `u8`.
        (Self::BYTES == 1).then(|| unsafe { &*(core::ptr::from_ref(lanes) as *const [u8]) })
    }

    /// As [`Self::as_bytes`], for output.
    #[inline(always)]
    fn as_bytes_mut(lanes: &mut [Self]) -> Option<&mut [u8]> {
        (Self::BYTES == 1).then(|| Self::reuse(lanes))
    }

    /// The memory of `lanes` as bytes, so that scratch lanes can hold a plane's values.
    #[inline(always)]
    fn reuse(lanes: &mut [Self]) -> &mut [u8] {
        // SAFETY: any bytes are a value of a lane, and of `u8`.
        unsafe { core::slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), size_of_val(lanes)) }
    }

    /// `bytes` itself, if lanes are bytes.
    #[inline(always)]
    fn from_bytes_mut(bytes: &mut [u8]) -> Option<&mut [Self]> {
        // SAFETY: a lane of one byte is a `u8`.
        (Self::BYTES == 1).then(|| unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [Self]) })
    }
}

macro_rules! lanes {
    ($($lane:ty),*) => {$(
        // SAFETY: it is an unsigned integer, and `BYTES` is its size.
        unsafe impl Lane for $lane {
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}

lanes!(u8, u16, u32);
