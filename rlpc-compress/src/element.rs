//! Splits elements into one section for each of their bytes, and joins them again.
//!
//! The bytes of a number have very different statistics, so each is coded apart from the others. In
//! a float, the exponent is what compresses, but it straddles two bytes. Rotating the float left by
//! one bit moves it into the top byte:
//!
//! ```text
//! bf16       s eeeeeee | e mmmmmmm
//! rotated    eeeeeeee  | mmmmmmm s
//! ```

use rlpc_runtime::compress::ByteKernel;

/// The bytes of the widest element, and so the most sections in a chunk.
pub(crate) const MAX_SECTIONS: usize = 8;

/// What the input is an array of. Numbers are little-endian.
///
/// Each byte of an element is coded apart from the others. The choice affects only size and speed:
/// any input comes back whole, even if it ends in part of an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// Bytes.
    #[default]
    U8,
    /// Integers of 16 bits, signed or not.
    U16,
    /// Integers of 32 bits, signed or not.
    U32,
    /// The bfloat16 floats of machine learning.
    Bf16,
    /// Single-precision floats.
    F32,
    /// IEEE half-precision floats. They need version 2 of the format.
    F16,
    /// Double-precision floats. They need version 2 of the format.
    F64,
}

impl Element {
    /// In the order of the numbers that stand for them in a chunk's header.
    const ALL: [Self; 7] =
        [Self::U8, Self::U16, Self::U32, Self::Bf16, Self::F32, Self::F16, Self::F64];

    /// The elements that this version of the format has.
    pub(crate) fn of_version(version: u8) -> &'static [Self] {
        if version == 1 { &Self::ALL[..Self::F16 as usize] } else { &Self::ALL }
    }

    pub(crate) fn from_number(version: u8, number: u8) -> Option<Self> {
        Self::of_version(version).get(usize::from(number)).copied()
    }

    pub(crate) fn number(self) -> u8 {
        self as u8
    }

    /// The bytes of one element.
    pub(crate) fn size(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 | Self::Bf16 | Self::F16 => 2,
            Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// Writes the sections of `elements` to `sections`, one after another. Both have the same
    /// length, which is a whole number of elements.
    pub(crate) fn split(self, kernel: ByteKernel, elements: &[u8], sections: &mut [u8]) {
        kernel.enter(
            #[inline(always)]
            || match self {
                Self::U8 => sections.copy_from_slice(elements),
                Self::U16 => split_2::<0>(elements, sections),
                Self::Bf16 | Self::F16 => split_2::<1>(elements, sections),
                Self::U32 => split_4::<0>(elements, sections),
                Self::F32 => split_4::<1>(elements, sections),
                Self::F64 => split_8::<1>(elements, sections),
            },
        );
    }

    /// Undoes [`split`](Self::split). It reads the first [`size`](Self::size) of `sections`.
    pub(crate) fn join(
        self,
        kernel: ByteKernel,
        sections: [&[u8]; MAX_SECTIONS],
        elements: &mut [u8],
    ) {
        kernel.enter(
            #[inline(always)]
            || match self {
                Self::U8 => elements.copy_from_slice(sections[0]),
                Self::U16 => join_2::<0>(sections, elements),
                Self::Bf16 | Self::F16 => join_2::<1>(sections, elements),
                Self::U32 => join_4::<0>(sections, elements),
                Self::F32 => join_4::<1>(sections, elements),
                Self::F64 => join_8::<1>(sections, elements),
            },
        );
    }
}

/// As [`Element::join`], for unsigned integers of 2, 4 or 8 bytes.
pub(crate) fn join_integers(
    kernel: ByteKernel,
    size: usize,
    sections: [&[u8]; MAX_SECTIONS],
    integers: &mut [u8],
) {
    match size {
        2 => Element::U16.join(kernel, sections, integers),
        4 => Element::U32.join(kernel, sections, integers),
        _ => kernel.enter(
            #[inline(always)]
            || join_8::<0>(sections, integers),
        ),
    }
}

// The compiler turns these loops into vector code, once for each kernel.

#[inline(always)]
fn split_2<const ROTATION: u32>(elements: &[u8], sections: &mut [u8]) {
    let (low, high) = sections.split_at_mut(sections.len() / 2);
    for ((element, low), high) in elements.as_chunks().0.iter().zip(low).zip(high) {
        [*low, *high] = u16::from_le_bytes(*element).rotate_left(ROTATION).to_le_bytes();
    }
}

#[inline(always)]
fn split_4<const ROTATION: u32>(elements: &[u8], sections: &mut [u8]) {
    let count = sections.len() / 4;
    let (low, high) = sections.split_at_mut(2 * count);
    let ((a, b), (c, d)) = (low.split_at_mut(count), high.split_at_mut(count));
    for ((((element, a), b), c), d) in elements.as_chunks().0.iter().zip(a).zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = u32::from_le_bytes(*element).rotate_left(ROTATION).to_le_bytes();
    }
}

#[inline(always)]
fn split_8<const ROTATION: u32>(elements: &[u8], sections: &mut [u8]) {
    let elements = elements.as_chunks().0;
    for (index, section) in sections.chunks_mut(elements.len().max(1)).enumerate() {
        for (byte, &element) in section.iter_mut().zip(elements) {
            *byte = (u64::from_le_bytes(element).rotate_left(ROTATION) >> (8 * index)) as u8;
        }
    }
}

#[inline(always)]
fn join_2<const ROTATION: u32>([low, high, ..]: [&[u8]; MAX_SECTIONS], elements: &mut [u8]) {
    for ((element, &low), &high) in elements.as_chunks_mut().0.iter_mut().zip(low).zip(high) {
        *element = u16::from_le_bytes([low, high]).rotate_right(ROTATION).to_le_bytes();
    }
}

#[inline(always)]
fn join_4<const ROTATION: u32>([a, b, c, d, ..]: [&[u8]; MAX_SECTIONS], elements: &mut [u8]) {
    let elements = elements.as_chunks_mut().0.iter_mut();
    for ((((element, &a), &b), &c), &d) in elements.zip(a).zip(b).zip(c).zip(d) {
        *element = u32::from_le_bytes([a, b, c, d]).rotate_right(ROTATION).to_le_bytes();
    }
}

#[inline(always)]
fn join_8<const ROTATION: u32>(sections: [&[u8]; MAX_SECTIONS], elements: &mut [u8]) {
    let elements = elements.as_chunks_mut().0;
    let [a, b, c, d, e, f, g, h] = sections.map(|section| &section[..elements.len()]);
    for (i, element) in elements.iter_mut().enumerate() {
        let bytes = [a[i], b[i], c[i], d[i], e[i], f[i], g[i], h[i]];
        *element = u64::from_le_bytes(bytes).rotate_right(ROTATION).to_le_bytes();
    }
}
