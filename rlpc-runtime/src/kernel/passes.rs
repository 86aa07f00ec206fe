//! The passes over a block's lanes, written once for every instruction set.
//!
//! A pass takes whole chunks of lanes. Some, such as `split`, also move through a second array at a
//! rate that depends on the data. They use at most one element of it for each lane, so their index
//! in it never exceeds their index in the lanes. A second array that is as long as the lanes is
//! therefore long enough, whatever the lanes hold, and that is all that a pass has to check.

use super::vector::{InstructionSet, PassCosts, Vector};
use super::{CHUNK, Lane, PlaneStep, planes};

/// Where a pass reads and writes.
pub(crate) enum Flow<'a, L> {
    InPlace(&'a mut [L]),
    /// From the first slice to the start of the second.
    Apart(&'a [L], &'a mut [L]),
}

/// A table with an entry for each lane value in `first..first + len`.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    pub(crate) first: u32,
    pub(crate) len: u32,
    /// It starts with the entry for `first`. An entry is as wide as a lane.
    pub(crate) entries: &'a [u8; 256],
}

impl Lookup<'_> {
    /// The most entries that `merge` can look up for 16-bit lanes.
    pub(crate) const MAX_U16_LEN: u32 = 32;
}

/// The loops of one kernel, for lanes of type `L`.
///
/// A pass panics if its lanes are not whole chunks, or if another slice is too short.
pub(crate) trait Passes<L> {
    /// How long each pass takes.
    fn costs(&self) -> &'static PassCosts;

    /// Reads the `8 * columns` values of the plane at the start of `bytes`, and adds `base` to
    /// each. It may overwrite a chunk after them. It is faster if `bytes` has a chunk after the
    /// plane.
    fn read_plane(&self, width: u32, columns: usize, base: u8, bytes: &[u8], values: &mut [u8]);

    /// Fills `plane` with the bits that lead to each rank in `step`. A rank above
    /// `step.last_rank()` counts as that rank. It may read a chunk past the ranks that it needs.
    fn write_plane(&self, step: PlaneStep, ranks: &[L], plane: &mut [u8]);

    /// Sets each lane to `base` plus a value.
    fn widen(&self, base: u32, values: &[u8], lanes: &mut [L]);

    /// The least lane and the greatest.
    fn bounds(&self, lanes: &[L]) -> (u32, u32);

    /// Takes `step` in every lane, and returns the greatest node that one reaches. Each rank must
    /// be one that takes the step, or the result means nothing.
    fn descend_all(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> u32;

    /// Takes `step` in the lanes that have not finished, each with the next of `values`. Returns
    /// the greatest node that one reaches, and their count.
    fn descend(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> (u32, usize);

    /// A faster [`Self::descend`] for ranks below 128, which returns only the count.
    /// `step.finished` must have been added to each of `values`.
    fn descend_small(&self, step: PlaneStep, ranks: &mut [u8], values: &[u8]) -> usize;

    /// Undoes `step` in the lanes that have taken it.
    fn ascend(&self, step: PlaneStep, ranks: Flow<'_, L>);

    /// Moves the lanes that hold `bound` or more to the start of the output, in order, and returns
    /// their count.
    fn split(&self, bound: u32, lanes: Flow<'_, L>) -> usize;

    /// Replaces each lane that holds `bound` or more with the next lane of `tail`, and returns
    /// their count. With a `lookup`, it also replaces the other lanes with their entries. That
    /// needs lanes of `u8`, or of `u16` and a short table.
    fn merge(
        &self,
        bound: u32,
        lanes: Flow<'_, L>,
        tail: &[L],
        lookup: Option<Lookup<'_>>,
    ) -> usize;

    /// Replaces each byte with its entry. A byte that is outside the table gets the last entry.
    fn look_up(&self, bytes: Flow<'_, u8>, lookup: Lookup<'_>);
}

impl<L> Flow<'_, L> {
    /// The source, the destination, and a count of lanes for which both are valid. That count is
    /// whole chunks. The two pointers are equal, or their lanes do not overlap.
    #[inline]
    pub(super) fn into_parts(self) -> (*const L, *mut L, usize) {
        match self {
            Self::InPlace(lanes) => {
                let (len, start) = (whole_chunks(lanes), lanes.as_mut_ptr());
                (start, start, len)
            }
            Self::Apart(from, to) => {
                assert!(to.len() >= from.len(), "a pass needs room for as many lanes as it reads");
                (from.as_ptr(), to.as_mut_ptr(), whole_chunks(from))
            }
        }
    }
}

#[inline]
pub(super) fn whole_chunks<L>(lanes: &[L]) -> usize {
    assert!(lanes.len().is_multiple_of(CHUNK), "a pass needs whole chunks of lanes");
    lanes.len()
}

/// Runs `$body` once for each vector in `$len` lanes. `$at` is the index of the vector's first
/// lane.
///
/// The inner loop covers 64 bytes, so that the compiler unrolls it for narrower vectors. This is a
/// macro because a closure would not be compiled for the instruction set.
macro_rules! each_vector {
    ($at:ident in $len:expr, $body:block) => {{
        let mut $at = 0;
        while $at < $len {
            let mut bytes = 0;
            while bytes < CHUNK {
                $body
                $at += V::BYTES / L::BYTES;
                bytes += V::BYTES;
            }
        }
    }};
}
pub(super) use each_vector;

/// Returns from the function with `$body`, in which `SIZE` is the least size of table that holds
/// `$len` entries. Sizes that would be no faster than a larger one are not compiled.
macro_rules! return_with_table_size {
    ($len:expr, $body:expr) => {
        return_with_table_size!($len, $body, 16 32 48 64 80 96 128 192 256)
    };
    ($len:expr, $body:expr, $($size:literal)*) => {$(
        if const { $size % I::COSTS.table_part_len == 0 } && $len <= $size {
            const SIZE: usize = $size;
            return $body;
        }
    )*};
}

impl<I: InstructionSet<Vector = V>, V: Vector, L: Lane> Passes<L> for I {
    fn costs(&self) -> &'static PassCosts {
        const { &I::COSTS }
    }

    fn read_plane(&self, width: u32, columns: usize, base: u8, bytes: &[u8], values: &mut [u8]) {
        planes::read(*self, width, columns, base, bytes, values);
    }

    fn write_plane(&self, step: PlaneStep, ranks: &[L], plane: &mut [u8]) {
        planes::write(*self, step, ranks, plane);
    }

    fn widen(&self, base: u32, values: &[u8], lanes: &mut [L]) {
        let (len, lanes) = (whole_chunks(lanes), lanes.as_mut_ptr());
        let values = values[..len].as_ptr();
        self.enter(
            #[inline(always)]
            move || {
                let mut at = 0;
                while at < len {
                    // SAFETY: both slices have `len` elements.
                    unsafe { *lanes.add(at) = L::truncate(base + u32::from(*values.add(at))) };
                    at += 1;
                }
            },
        );
    }

    fn bounds(&self, lanes: &[L]) -> (u32, u32) {
        let (from, len) = (lanes.as_ptr(), whole_chunks(lanes));
        // SAFETY: `self` exists only if the CPU has the instruction set, and each vector lies
        // within the `len` lanes of the slice.
        self.enter(
            #[inline(always)]
            move || unsafe {
                let (mut least, mut greatest) = (V::splat::<L>(u32::MAX), V::splat::<L>(0));
                // Each round takes a vector from both halves, so that only every second comparison
                // waits for the round before. The halves may share a chunk.
                let half = (len / 2).next_multiple_of(CHUNK);
                each_vector!(at in half, {
                    let (first, second) = (V::load(from.add(at)), V::load(from.add(len - half + at)));
                    least = least.min::<L>(first.min::<L>(second));
                    greatest = greatest.max::<L>(first.max::<L>(second));
                });
                // The least lane is the one that is furthest below all ones.
                let ones: u32 = L::truncate(u32::MAX).into();
                let gaps = V::splat::<L>(ones).sub::<L>(least);
                (ones - greatest_lane::<V, L>(gaps), greatest_lane::<V, L>(greatest))
            },
        )
    }

    fn descend_all(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> u32 {
        descend::<I, V, L, true>(*self, step, ranks, values).0
    }

    fn descend(&self, step: PlaneStep, ranks: &mut [L], values: &[u8]) -> (u32, usize) {
        assert!(
            L::truncate(step.finished) > L::default(),
            "`descend` needs a step with at least one shorter codeword"
        );
        descend::<I, V, L, false>(*self, step, ranks, values)
    }

    fn descend_small(&self, step: PlaneStep, ranks: &mut [u8], values: &[u8]) -> usize {
        descend_small(*self, step, ranks, values)
    }

    fn ascend(&self, step: PlaneStep, ranks: Flow<'_, L>) {
        let (from, to, len) = ranks.into_parts();
        // SAFETY: `self` exists only if the CPU has the instruction set, and each vector lies
        // within the `len` lanes for which both pointers are valid.
        self.enter(
            #[inline(always)]
            move || unsafe {
                let finished = V::splat::<L>(step.finished);
                each_vector!(at in len, {
                    // As in `descend`, a lane that skipped the step has a node of 0.
                    let rank = V::load(from.add(at));
                    let floor = rank.min::<L>(finished);
                    let parent = rank.sub::<L>(floor).shift_right::<L>(step.width);
                    floor.add::<L>(parent).store(to.add(at));
                });
            },
        );
    }

    fn split(&self, bound: u32, lanes: Flow<'_, L>) -> usize {
        /// How many vectors before its use each mask is computed.
        const AHEAD: usize = 4;

        let (from, to, len) = lanes.into_parts();
        // SAFETY: `self` exists only if the CPU has the instruction set. Both pointers are valid
        // for `len` lanes, and `count` is at most `at`, so each vector lies within them.
        self.enter(
            #[inline(always)]
            move || unsafe {
                let (bound, mut count) = (V::splat::<L>(bound), 0);
                let (stride, mut at) = (V::BYTES / L::BYTES, 0);
                if const { V::MAKES_MASKS_EARLY } && len >= AHEAD * stride {
                    let mut masks = [bound.at_least::<L>(bound); AHEAD];
                    let mut index = 0;
                    while index < AHEAD {
                        masks[index] = V::load(from.add(index * stride)).at_least::<L>(bound);
                        index += 1;
                    }
                    while at + 2 * AHEAD * stride <= len {
                        let mut index = 0;
                        while index < AHEAD {
                            debug_assert!(count <= at);
                            let mask = masks[index];
                            masks[index] =
                                V::load(from.add(at + AHEAD * stride)).at_least::<L>(bound);
                            count += V::load(from.add(at)).compress(mask, to.add(count));
                            at += stride;
                            index += 1;
                        }
                    }
                }
                while at < len {
                    debug_assert!(count <= at);
                    let lanes = V::load(from.add(at));
                    count += lanes.compress(lanes.at_least::<L>(bound), to.add(count));
                    at += stride;
                }
                count
            },
        )
    }

    fn merge(
        &self,
        bound: u32,
        lanes: Flow<'_, L>,
        tail: &[L],
        lookup: Option<Lookup<'_>>,
    ) -> usize {
        let Some(lookup) = lookup else {
            let no_table = Lookup { first: 0, len: 0, entries: &[0; 256] };
            return merge::<I, V, L, 0>(*self, bound, lanes, tail, no_table);
        };
        if const { L::BYTES == 1 } {
            return_with_table_size!(
                lookup.len,
                merge::<I, V, L, SIZE>(*self, bound, lanes, tail, lookup)
            );
        } else if const { L::BYTES == 2 } && lookup.len <= Lookup::MAX_U16_LEN {
            return merge::<I, V, L, 64>(*self, bound, lanes, tail, lookup);
        }
        unreachable!("this table is too long for these lanes")
    }

    fn look_up(&self, bytes: Flow<'_, u8>, lookup: Lookup<'_>) {
        return_with_table_size!(lookup.len, look_up::<I, V, SIZE>(*self, bytes, lookup));
        unreachable!("a table has at most 256 entries");
    }
}

/// [`Passes::descend_all`] if `ALL`, and otherwise [`Passes::descend`]. For each lane it does this,
/// with no branch:
///
/// ```text
/// floor  = min(rank, finished)
/// parent = rank - floor                                 0 if the lane has finished
/// value  = if rank >= finished { next value } else { 0 }
/// node   = parent << width | value                      0 if the lane has finished
/// rank   = floor + node
/// ```
#[inline]
fn descend<I: InstructionSet<Vector = V>, V: Vector, L: Lane, const ALL: bool>(
    set: I,
    step: PlaneStep,
    ranks: &mut [L],
    values: &[u8],
) -> (u32, usize) {
    let (len, ranks) = (whole_chunks(ranks), ranks.as_mut_ptr());
    // With wide lanes, `spread_bytes` loads a whole vector of bytes but uses only one for each
    // lane. So the last load can run past `len` bytes.
    let values = values[..len + CHUNK].as_ptr();
    // SAFETY: `set` exists only if the CPU has the instruction set. `ranks` is valid for `len`
    // lanes, and `values` was sliced above to `len + CHUNK` bytes. A lane takes at most one value,
    // so `count` is at most `at`. `spread_bytes` needs a bound that is not zero, and
    // `Passes::descend` has checked that.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let (finished, one) = (V::splat::<L>(step.finished), V::splat::<L>(1));
            let (mut greatest, mut count) = (V::splat::<L>(0), 0);
            each_vector!(at in len, {
                debug_assert!(count <= at);
                let rank = V::load(ranks.add(at));
                let floor = if ALL { finished } else { rank.min::<L>(finished) };
                let parent = rank.sub::<L>(floor);
                let (value, taken) = match const { (L::BYTES, ALL) } {
                    (1, true) => (V::load(values.add(at)), 0),
                    // The unchosen lanes of `parent` are zero. A constant zero would be slower: on
                    // Zen, that form of the instruction waits for its register's previous value.
                    (1, false) => parent.expand(rank.at_least::<L>(finished), values.add(count)),
                    (_, true) => one.spread_bytes::<L>(one, values.add(count)),
                    (_, false) => rank.spread_bytes::<L>(finished, values.add(count)),
                };
                // A node fits its lane, so no bit crosses into the next lane. That lets this be a
                // 32-bit shift, which unlike an 8-bit one is a single instruction everywhere.
                let node = parent.shift_left::<u32>(step.width).or(value);
                floor.add::<L>(node).store(ranks.add(at));
                greatest = greatest.max::<L>(node);
                count += taken;
            });
            (greatest_lane::<V, L>(greatest), count)
        },
    )
}

/// [`Passes::descend_small`]. The `expand` leaves a finished lane as it is, and gives each other
/// lane `finished + value`. So all that is left to add is `parent << width`.
#[inline]
fn descend_small<I: InstructionSet<Vector = V>, V: Vector>(
    set: I,
    step: PlaneStep,
    ranks: &mut [u8],
    values: &[u8],
) -> usize {
    type L = u8;
    let (len, ranks) = (whole_chunks(ranks), ranks.as_mut_ptr());
    let values = values[..len].as_ptr();
    // SAFETY: `set` exists only if the CPU has the instruction set. Both pointers are valid for
    // `len` bytes, and `count` is at most `at`, so each vector lies within them.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let (finished, mut count) = (V::splat::<L>(step.finished), 0);
            each_vector!(at in len, {
                debug_assert!(count <= at);
                let rank = V::load(ranks.add(at));
                let parent = rank.sub::<L>(rank.min::<L>(finished));
                let (rank, taken) = rank.expand(rank.small_at_least(finished), values.add(count));
                rank.add::<L>(parent.shift_left::<u32>(step.width)).store(ranks.add(at));
                count += taken;
            });
            count
        },
    )
}

/// [`Passes::merge`], with a table of `SIZE` bytes, or with none if that is 0.
#[inline]
fn merge<I: InstructionSet<Vector = V>, V: Vector, L: Lane, const SIZE: usize>(
    set: I,
    bound: u32,
    lanes: Flow<'_, L>,
    tail: &[L],
    lookup: Lookup<'_>,
) -> usize {
    let (from, to, len) = lanes.into_parts();
    let tail = tail[..len].as_ptr();
    // SAFETY: `set` exists only if the CPU has the instruction set. All three pointers are valid
    // for `len` lanes, and `count` is at most `at`, so each vector lies within them.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let (first, table) = (V::splat::<L>(lookup.first), V::table::<SIZE>(lookup.entries));
            let (bound, mut count) = (V::splat::<L>(bound), 0);
            each_vector!(at in len, {
                debug_assert!(count <= at);
                let lanes = V::load(from.add(at));
                let mut index = lanes.sub::<L>(first);
                if const { L::BYTES == 2 } {
                    // The two bytes of entry `i` are bytes `2 * i` and `2 * i + 1` of the table.
                    let even = index.add::<L>(index);
                    let steps = V::splat::<L>(u16::from_ne_bytes([0, 1]).into());
                    index = even.or(even.shift_left::<L>(8)).or(steps);
                }
                let found = if SIZE == 0 { lanes } else { index.look_up::<SIZE>(&table) };
                let (merged, taken) = found.expand(lanes.at_least::<L>(bound), tail.add(count));
                merged.store(to.add(at));
                count += taken;
            });
            count
        },
    )
}

/// [`Passes::look_up`], with a table of `SIZE` entries.
#[inline]
fn look_up<I: InstructionSet<Vector = V>, V: Vector, const SIZE: usize>(
    set: I,
    bytes: Flow<'_, u8>,
    lookup: Lookup<'_>,
) {
    type L = u8;
    let (from, to, len) = bytes.into_parts();
    // SAFETY: `set` exists only if the CPU has the instruction set, and each vector lies within the
    // `len` bytes for which both pointers are valid.
    set.enter(
        #[inline(always)]
        move || unsafe {
            let (first, last) = (V::splat::<L>(lookup.first), V::splat::<L>(lookup.len - 1));
            let table = V::table::<SIZE>(lookup.entries);
            each_vector!(at in len, {
                let index = V::load(from.add(at)).sub::<L>(first).min::<L>(last);
                index.look_up::<SIZE>(&table).store(to.add(at));
            });
        },
    );
}

/// The greatest lane of `vector`.
///
/// # Safety
///
/// The CPU must have the instruction set of `V`.
#[inline(always)]
pub(super) unsafe fn greatest_lane<V: Vector, L: Lane>(vector: V) -> u32 {
    let mut lanes = [L::default(); CHUNK];
    debug_assert!(V::BYTES <= size_of_val(&lanes));
    // SAFETY: the caller vouches for the CPU, and a chunk of lanes is at least as large as a
    // vector.
    unsafe { vector.store(lanes.as_mut_ptr()) };
    greatest_of(&lanes[..V::BYTES / L::BYTES])
}

#[inline]
fn greatest_of<L: Lane>(lanes: &[L]) -> u32 {
    lanes.iter().fold(L::default(), |greatest, &lane| greatest.max(lane)).into()
}

#[cfg(test)]
mod tests {
    use super::{CHUNK, PlaneStep};
    use crate::kernel::{HasPasses, Kernel};

    #[test]
    #[should_panic = "at least one shorter codeword"]
    fn a_step_that_would_read_past_its_values_is_refused() {
        let step = PlaneStep { width: 1, finished: 1 << 16, last_node: 0 };
        u16::passes(&Kernel::best()).descend(step, &mut [1; 4 * CHUNK], &[0; 5 * CHUNK]);
    }
}
