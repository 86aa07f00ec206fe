//! The passes over a block's lanes, written once for every instruction set.
//!
//! A pass takes whole chunks of lanes. One that reads or writes at its own pace, as `split` does,
//! never gets ahead of its place in the lanes, so a slice as long as they are is long enough.

use super::vector::{InstructionSet, Vector};
use super::{CHUNK, Lane, PlaneStep, planes};

/// Where a pass reads and writes.
pub(crate) enum Flow<'a, L> {
    InPlace(&'a mut [L]),
    /// From the first slice to the start of the second.
    Apart(&'a [L], &'a mut [L]),
}

/// A table that turns the bytes `first..first + len` into others.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    pub(crate) first: u32,
    pub(crate) len: u32,
    /// It starts with the entry for `first`.
    pub(crate) entries: &'a [u8; 256],
}

/// The loops of one kernel, for lanes of type `L`.
pub(crate) trait Passes<L> {
    /// Reads the `8 * columns` values of the plane that starts `bytes`. It may overwrite a chunk
    /// after them, and is faster if a chunk of `bytes` follows the plane.
    fn read_plane(&self, width: u32, columns: usize, bytes: &[u8], values: &mut [u8]);

    /// Fills `plane` with the last bits of each rank's distance from `step.finished`. It may read
    /// a chunk past those ranks.
    fn write_plane(&self, step: PlaneStep, ranks: &[L], plane: &mut [u8]);

    /// Copies a value into each lane.
    fn widen(&self, values: &[u8], lanes: &mut [L]);

    /// The least lane and the greatest.
    fn bounds(&self, lanes: &[L]) -> (u32, u32);

    /// Takes `step` in every lane, and returns the greatest node that one reaches. The ranks must
    /// be in the range of the step before, or the result means nothing.
    fn descend_all(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> u32;

    /// Takes `step` in the lanes that have not finished, with the values in order. Returns the
    /// greatest node that one reaches, and their count.
    fn descend(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> (u32, usize);

    /// Undoes `step` in the lanes that take it.
    fn ascend(&self, step: PlaneStep, ranks: Flow<'_, L>);

    /// Keeps only the lanes of at least `bound`, and returns their count.
    fn split(&self, bound: u32, lanes: Flow<'_, L>) -> usize;

    /// Replaces the lanes of at least a bound with those of a tail, in order, if one is given; and
    /// looks the others up, if they are bytes and a table is given.
    fn merge(&self, lanes: Flow<'_, L>, tail: Option<(u32, &[L])>, lookup: Option<Lookup<'_>>);

    /// The time that `merge` takes to look up a table of `len` entries, in tenths of the time that
    /// `descend` takes.
    fn lookup_cost(&self, len: u32) -> u32;
}

impl<L> Flow<'_, L> {
    /// Pointers that are good for the returned count of lanes, which is whole chunks.
    #[inline(always)]
    fn into_parts(self) -> (*const L, *mut L, usize) {
        match self {
            Self::InPlace(lanes) => {
                let (len, start) = (whole_chunks(lanes), lanes.as_mut_ptr());
                (start, start, len)
            }
            Self::Apart(from, to) => {
                assert!(to.len() >= from.len());
                (from.as_ptr(), to.as_mut_ptr(), whole_chunks(from))
            }
        }
    }
}

#[inline(always)]
fn whole_chunks<L>(lanes: &[L]) -> usize {
    assert!(lanes.len().is_multiple_of(CHUNK));
    lanes.len()
}

/// Runs a block with the index of each vector's first lane. It is a macro because a closure would
/// not be compiled for the instruction set.
macro_rules! each_vector {
    ($at:ident in $len:expr, $body:block) => {{
        let mut $at = 0;
        while $at < $len {
            $body
            $at += V::BYTES / L::BYTES;
        }
    }};
}

impl<I: InstructionSet, L: Lane> Passes<L> for I {
    fn read_plane(&self, width: u32, columns: usize, bytes: &[u8], values: &mut [u8]) {
        planes::read(*self, width, columns, bytes, values);
    }

    fn write_plane(&self, step: PlaneStep, ranks: &[L], plane: &mut [u8]) {
        planes::write(*self, step.width, step.finished as u8, ranks, plane);
    }

    fn widen(&self, values: &[u8], lanes: &mut [L]) {
        let chunks = lanes.as_chunks_mut::<CHUNK>().0.iter_mut().zip(values.as_chunks::<CHUNK>().0);
        self.enter(
            #[inline(always)]
            || {
                for (lanes, &values) in chunks {
                    for (lane, value) in lanes.iter_mut().zip(values) {
                        *lane = value.into();
                    }
                }
            },
        );
    }

    fn bounds(&self, lanes: &[L]) -> (u32, u32) {
        let (from, len) = (lanes.as_ptr(), whole_chunks(lanes));
        // SAFETY: `self` proves the CPU, and `from` has `len` lanes.
        self.enter(
            #[inline(always)]
            move || unsafe { bounds::<I::Vector, L>(from, len) },
        )
    }

    fn descend_all(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> u32 {
        let (len, ranks) = (whole_chunks(ranks), ranks.as_mut_ptr());
        let values = values[..len + CHUNK].as_ptr();
        // SAFETY: `self` proves the CPU, and the pointers have what `descend` needs.
        self.enter(
            #[inline(always)]
            move || unsafe { descend::<I::Vector, L, true>(step, ranks, values, len).0 },
        )
    }

    fn descend(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> (u32, usize) {
        assert!(L::truncate(step.finished) > L::default(), "some lane can have finished");
        let (len, ranks) = (whole_chunks(ranks), ranks.as_mut_ptr());
        let values = values[..len + CHUNK].as_ptr();
        // SAFETY: `self` proves the CPU, and the pointers have what `descend` needs.
        self.enter(
            #[inline(always)]
            move || unsafe { descend::<I::Vector, L, false>(step, ranks, values, len) },
        )
    }

    fn ascend(&self, step: PlaneStep, ranks: Flow<'_, L>) {
        let (from, to, len) = ranks.into_parts();
        // SAFETY: `self` proves the CPU, and both pointers have `len` lanes.
        self.enter(
            #[inline(always)]
            move || unsafe { ascend::<I::Vector, L>(step, from, to, len) },
        );
    }

    fn split(&self, bound: u32, lanes: Flow<'_, L>) -> usize {
        let (from, to, len) = lanes.into_parts();
        // SAFETY: `self` proves the CPU, and both pointers have `len` lanes.
        self.enter(
            #[inline(always)]
            move || unsafe { split::<I::Vector, L>(bound, from, to, len) },
        )
    }

    fn merge(&self, lanes: Flow<'_, L>, tail: Option<(u32, &[L])>, lookup: Option<Lookup<'_>>) {
        let (from, to, len) = lanes.into_parts();
        let tail = tail.map(|(bound, tail)| (bound, tail[..len].as_ptr()));
        macro_rules! smallest_of {
            ($($size:literal)*) => {$(
                if const { L::BYTES == 1 && $size % I::Vector::SMALLEST_TABLE == 0 }
                    && lookup.is_some_and(|lookup| lookup.len <= $size)
                {
                    // SAFETY: `self` proves the CPU, and all three pointers have `len` lanes.
                    return self.enter(#[inline(always)] move || unsafe {
                        merge::<I::Vector, L, $size>(from, to, len, tail, lookup);
                    });
                }
            )*};
        }
        smallest_of!(16 32 48 64 80 96 112 128 256);
        // SAFETY: as above.
        self.enter(
            #[inline(always)]
            move || unsafe {
                merge::<I::Vector, L, 0>(from, to, len, tail, None);
            },
        );
    }

    fn lookup_cost(&self, len: u32) -> u32 {
        2 * len.div_ceil(I::Vector::SMALLEST_TABLE as u32)
    }
}

// The functions below need what `Vector` needs, and pointers that are good for `len` lanes, which
// is whole chunks. `from` and `to` are the same, or do not overlap.

#[inline(always)]
unsafe fn bounds<V: Vector, L: Lane>(from: *const L, len: usize) -> (u32, u32) {
    // SAFETY: each vector lies within `len` lanes.
    unsafe {
        let (mut least, mut greatest) = (V::splat::<L>(u32::MAX), V::splat::<L>(0));
        each_vector!(at in len, {
            let lanes = V::load(from.add(at));
            (least, greatest) = (least.min::<L>(lanes), greatest.max::<L>(lanes));
        });
        let ones: u32 = L::truncate(u32::MAX).into();
        let gaps = V::splat::<L>(ones).sub::<L>(least);
        (ones - greatest_lane::<V, L>(gaps), greatest_lane::<V, L>(greatest))
    }
}

#[inline(always)]
unsafe fn greatest_lane<V: Vector, L: Lane>(vector: V) -> u32 {
    let mut lanes = [L::default(); CHUNK];
    // SAFETY: a chunk holds a vector.
    unsafe { vector.store(lanes.as_mut_ptr()) };
    lanes[..V::BYTES / L::BYTES].iter().fold(L::default(), |a, &b| a.max(b)).into()
}

/// `values` is good for a chunk more than `len` bytes. Unless `ALL`, `step.finished` is above 0 as
/// a lane: otherwise a wide lane could take several values.
#[inline(always)]
unsafe fn descend<V: Vector, L: Lane, const ALL: bool>(
    step: PlaneStep,
    ranks: *mut L,
    values: *const u8,
    len: usize,
) -> (u32, usize) {
    // SAFETY: each vector lies within `len` lanes, and `count` never passes `at`.
    unsafe {
        let (finished, one) = (V::splat::<L>(step.finished), V::splat::<L>(1));
        let (mut greatest, mut count) = (V::splat::<L>(0), 0);
        each_vector!(at in len, {
            let rank = V::load(ranks.add(at));
            // A finished lane is its own floor and has a node of 0, so it stays as it is.
            let floor = if ALL { finished } else { rank.min::<L>(finished) };
            let parent = rank.sub::<L>(floor);
            // Neither expands into a constant zero: on Zen that waits for the register's last value.
            let (value, taken) = if L::BYTES > 1 {
                // Values are bytes, so only the low byte of a lane that goes on is chosen.
                let flag = if ALL { one } else { floor.sub::<L>(rank.min::<L>(finished.sub::<L>(one))) };
                flag.expand(flag.at_least::<u8>(V::splat::<u8>(1)), values.add(count))
            } else if ALL {
                (V::load(values.add(at)), 0)
            } else {
                parent.expand(rank.at_least::<L>(finished), values.add(count))
            };
            let node = parent.shift_left::<L>(step.width).or(value);
            floor.add::<L>(node).store(ranks.add(at));
            (greatest, count) = (greatest.max::<L>(node), count + taken);
        });
        (greatest_lane::<V, L>(greatest), count)
    }
}

#[inline(always)]
unsafe fn ascend<V: Vector, L: Lane>(step: PlaneStep, from: *const L, to: *mut L, len: usize) {
    // SAFETY: each vector lies within `len` lanes.
    unsafe {
        let finished = V::splat::<L>(step.finished);
        each_vector!(at in len, {
            let rank = V::load(from.add(at));
            let floor = rank.min::<L>(finished);
            floor.add::<L>(rank.sub::<L>(floor).shift_right::<L>(step.width)).store(to.add(at));
        });
    }
}

#[inline(always)]
unsafe fn split<V: Vector, L: Lane>(bound: u32, from: *const L, to: *mut L, len: usize) -> usize {
    // SAFETY: each vector lies within `len` lanes, and `count` never passes `at`.
    unsafe {
        let (bound, mut count) = (V::splat::<L>(bound), 0);
        each_vector!(at in len, {
            let lanes = V::load(from.add(at));
            count += lanes.compress(lanes.at_least::<L>(bound), to.add(count));
        });
        count
    }
}

/// `SIZE` is that of the table, or 0 for none.
#[inline(always)]
unsafe fn merge<V: Vector, L: Lane, const SIZE: usize>(
    from: *const L,
    to: *mut L,
    len: usize,
    tail: Option<(u32, *const L)>,
    lookup: Option<Lookup<'_>>,
) {
    let (first, entries) = lookup.map_or((0, &[0; 256]), |lookup| (lookup.first, lookup.entries));
    // SAFETY: each vector lies within `len` lanes, and `count` never passes `at`.
    unsafe {
        let (first, table) = (V::splat::<L>(first), V::table::<SIZE>(entries));
        macro_rules! looked_up {
            ($lanes:expr) => {
                if SIZE == 0 { $lanes } else { $lanes.sub::<L>(first).look_up::<SIZE>(&table) }
            };
        }
        let Some((bound, tail)) = tail else {
            return each_vector!(at in len, { looked_up!(V::load(from.add(at))).store(to.add(at)) });
        };
        let (bound, mut count) = (V::splat::<L>(bound), 0);
        each_vector!(at in len, {
            let lanes = V::load(from.add(at));
            let (merged, taken) = looked_up!(lanes).expand(lanes.at_least::<L>(bound), tail.add(count));
            merged.store(to.add(at));
            count += taken;
        });
    }
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, Lane, PlaneStep};
    use crate::kernel::Kernel;

    #[test]
    #[should_panic = "some lane can have finished"]
    fn a_step_that_would_read_past_its_values_is_refused() {
        let step = PlaneStep { width: 1, finished: 1 << 16, last_node: 0 };
        u16::passes(&Kernel::best()).descend(step, &mut [1; 4 * CHUNK], &[0; 5 * CHUNK]);
    }
}
