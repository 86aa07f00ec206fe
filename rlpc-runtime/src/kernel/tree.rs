//! The passes over the nodes of a tree, written once for every instruction set.
//!
//! A node's lanes are bytes. Each unpacking pass reads the node's bits and makes its symbols in one
//! loop. As in `passes`, a lane takes at most one byte from a child, so a child's slice that is as
//! long as the output is long enough, whatever the bits are.

use super::passes::{each_vector, greatest_lane, whole_chunks};
use super::planes::{ReadablePlane, with_width};
use super::vector::{InstructionSet, Vector};
use super::{Bitmap, CHUNK, Lane};

/// The loops of one kernel for tree blocks.
///
/// An unpacking pass panics if a slice is shorter than the `reach` of its plane or bitmap.
pub(crate) trait TreePasses {
    /// Writes the entry of each value, and returns the greatest value.
    fn leaf(&self, plane: &ReadablePlane<'_>, entries: &[u8; 256], out: &mut [u8]) -> u8;

    /// Writes the next byte of `child` for each value of all ones, and returns their count. It
    /// writes the entry of each other value. The plane must have 2 to 5 bits.
    fn escape(
        &self,
        plane: &ReadablePlane<'_>,
        entries: &[u8; 256],
        child: &[u8],
        out: &mut [u8],
    ) -> usize;

    /// The count of set bits.
    fn count_ones(&self, bitmap: &Bitmap<'_>) -> usize;

    /// Writes the next byte of `child` for each set bit, and `entry` for each clear one. Returns
    /// the count of set bits.
    fn one_bit_escape(&self, bitmap: &Bitmap<'_>, entry: u8, child: &[u8], out: &mut [u8])
    -> usize;

    /// Writes the next byte from the start of `children` for each set bit, and the next from their
    /// end for each clear one. Returns the count of set bits.
    fn fork(&self, bitmap: &Bitmap<'_>, children: &[u8], out: &mut [u8]) -> usize;

    /// The reverse of [`Self::one_bit_escape`], for whole chunks of `lanes`. It sets the bit of
    /// each lane that holds `bound` or more, and returns their count.
    fn split_escape(&self, bound: u8, lanes: &[u8], bits: &mut [u8], child: &mut [u8]) -> usize;

    /// The reverse of [`Self::fork`], for whole chunks of `lanes`. It sets the bit of each lane
    /// that holds `last` or less, and returns their count. `children` needs a chunk more than
    /// `lanes`, to keep its two ends apart.
    fn split_fork(&self, last: u8, lanes: &[u8], bits: &mut [u8], children: &mut [u8]) -> usize;
}

/// The size of the table for values of `width` bits.
const fn table_size(width: usize) -> usize {
    if width < 4 { 16 } else { 1 << width }
}

impl<I: InstructionSet<Vector = V>, V: Vector> TreePasses for I {
    fn leaf(&self, plane: &ReadablePlane<'_>, entries: &[u8; 256], out: &mut [u8]) -> u8 {
        let out = out[..plane.reach()].as_mut_ptr();
        with_width!(self, plane.width(), {
            const SIZE: usize = table_size(WIDTH);
            // SAFETY: `self` exists only if the CPU has the instruction set. Each vector of values
            // lies within the plane's reach, to which `out` was cut.
            unsafe {
                let (table, mut greatest) = (V::table::<SIZE>(entries), V::splat::<u8>(0));
                plane.each_vector::<V, WIDTH>(
                    #[inline(always)]
                    |at, values| {
                        values.look_up::<SIZE>(&table).store(out.add(at));
                        greatest = greatest.max::<u8>(values);
                    },
                );
                greatest_lane::<V, u8>(greatest) as u8
            }
        })
    }

    fn escape(
        &self,
        plane: &ReadablePlane<'_>,
        entries: &[u8; 256],
        child: &[u8],
        out: &mut [u8],
    ) -> usize {
        let (child, out) = (child[..plane.reach()].as_ptr(), out[..plane.reach()].as_mut_ptr());
        with_width!(self, plane.width(), [2 3 4 5], {
            const SIZE: usize = table_size(WIDTH);
            // SAFETY: as in `leaf`. `child` was cut to the same length, and `count` is at most
            // `at`.
            unsafe {
                let (table, ones) = (V::table::<SIZE>(entries), V::splat::<u8>((1 << WIDTH) - 1));
                let mut count = 0;
                plane.each_vector::<V, WIDTH>(
                    #[inline(always)]
                    |at, values| {
                        debug_assert!(count <= at);
                        let own = values.look_up::<SIZE>(&table);
                        let (all, taken) = own.expand(values.small_at_least(ones), child.add(count));
                        all.store(out.add(at));
                        count += taken;
                    },
                );
                count
            }
        })
    }

    fn count_ones(&self, bitmap: &Bitmap<'_>) -> usize {
        self.enter(
            #[inline(always)]
            || bitmap.count_ones(),
        )
    }

    fn one_bit_escape(
        &self,
        bitmap: &Bitmap<'_>,
        entry: u8,
        child: &[u8],
        out: &mut [u8],
    ) -> usize {
        let (child, out) = (child[..bitmap.reach()].as_ptr(), out[..bitmap.reach()].as_mut_ptr());
        // SAFETY: `self` exists only if the CPU has the instruction set. Each vector lies within
        // the bitmap's reach, to which both slices were cut, since `count` is at most `at`.
        self.enter(
            #[inline(always)]
            move || unsafe {
                let (own, mut count) = (V::splat::<u8>(entry.into()), 0);
                bitmap.each_vector::<V>(
                    #[inline(always)]
                    |at, bits| {
                        debug_assert!(count <= at);
                        let (all, taken) = own.expand_by_bits(bits, child.add(count));
                        all.store(out.add(at));
                        count += taken;
                    },
                );
                count
            },
        )
    }

    fn fork(&self, bitmap: &Bitmap<'_>, children: &[u8], out: &mut [u8]) -> usize {
        assert!(children.len() >= bitmap.reach(), "a fork's children are too short");
        let (children, out) = (children.as_ptr_range(), out[..bitmap.reach()].as_mut_ptr());
        // SAFETY: `self` exists only if the CPU has the instruction set. Both slices are at least
        // as long as the bitmap's reach, and each end of `children` has given at most `at` bytes.
        self.enter(
            #[inline(always)]
            move || unsafe {
                let (mut front, len) =
                    (children.start, children.end.offset_from_unsigned(children.start));
                bitmap.each_vector::<V>(
                    #[inline(always)]
                    |at, bits| {
                        let (all, taken) = V::interleave(bits, front, front.add(len - at));
                        all.store(out.add(at));
                        front = front.add(taken);
                    },
                );
                front.offset_from_unsigned(children.start)
            },
        )
    }

    fn split_escape(&self, bound: u8, lanes: &[u8], bits: &mut [u8], child: &mut [u8]) -> usize {
        split::<I, V, false>(*self, bound, lanes, bits, child)
    }

    fn split_fork(&self, last: u8, lanes: &[u8], bits: &mut [u8], children: &mut [u8]) -> usize {
        assert!(children.len() >= lanes.len() + CHUNK, "the ends of a fork's children would meet");
        split::<I, V, true>(*self, last, lanes, bits, children)
    }
}

/// [`TreePasses::split_fork`] if `IS_FORK`, and otherwise [`TreePasses::split_escape`].
#[inline]
fn split<I: InstructionSet<Vector = V>, V: Vector, const IS_FORK: bool>(
    set: I,
    bound: u8,
    lanes: &[u8],
    bits: &mut [u8],
    children: &mut [u8],
) -> usize {
    /// Bits are written this many lanes before they are read back. That hides the latency of moving
    /// a mask out of a vector register.
    const MARKED_AHEAD: usize = 4 * CHUNK;
    type L = u8;

    let (len, lanes) = (whole_chunks(lanes), lanes.as_ptr());
    assert!(children.len() >= len, "a node's children need room for all its lanes");
    let (bits, children) = (bits[..len / 8].as_mut_ptr(), children.as_mut_ptr_range());
    // SAFETY: `set` exists only if the CPU has the instruction set. `lanes` and `children` are
    // valid for `len` bytes and `bits` for as many bits. Each end of `children` has taken at most
    // `at` bytes.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let (bound, mut count) = (V::splat::<u8>(bound.into()), 0);
            let mark = |at: usize| {
                let lanes = V::load(lanes.add(at));
                let mask =
                    if IS_FORK { bound.at_least::<u8>(lanes) } else { lanes.at_least::<u8>(bound) };
                V::store_mask(mask, bits.add(at / 8));
            };
            let mut send = |at: usize| {
                debug_assert!(count <= at);
                let (lanes, mask) = (V::load(lanes.add(at)), V::load_mask(bits.add(at / 8)));
                let (front, back) = (children.start.add(count), children.end.sub(at).add(count));
                count += match IS_FORK {
                    true => lanes.deinterleave(mask, front, back),
                    false => lanes.compress::<u8>(mask, front),
                };
            };
            let ahead = len.min(MARKED_AHEAD);
            each_vector!(at in ahead, { mark(at); });
            each_vector!(at in len - ahead, {
                mark(at + ahead);
                send(at);
            });
            each_vector!(at in ahead, { send(len - ahead + at); });
            count
        },
    )
}
