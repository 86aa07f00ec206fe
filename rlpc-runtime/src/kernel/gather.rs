//! Looks up 16-bit lanes in a table that is too large for vector registers.

use super::Flow;

/// Replaces each lane with its entry in `table`, whose length must be a power of two. A lane that
/// is outside the table wraps around.
///
/// Gather instructions are slower than this loop, whose speed is set by its count of instructions.
/// So it loads four lanes at once, and one `and` keeps them all within the table.
pub(crate) fn gather(table: &[u16], lanes: Flow<'_, u16>) {
    assert!(table.len().is_power_of_two(), "`gather` needs a table whose length is a power of two");
    let mask = u64::from((table.len() - 1) as u16) * 0x0001_0001_0001_0001;
    let (from, to, len) = lanes.into_parts();
    for start in (0..len / 16).map(|round| 16 * round) {
        for at in [start, start + 4, start + 8, start + 12] {
            // SAFETY: both pointers are valid for `len` lanes, and these four lie within them. The
            // mask leaves each index below the table's length.
            unsafe {
                let four = from.add(at).cast::<u64>().read_unaligned() & mask;
                for lane in 0..4 {
                    let shift = 16 * if cfg!(target_endian = "little") { lane } else { 3 - lane };
                    *to.add(at + lane) = *table.get_unchecked(usize::from((four >> shift) as u16));
                }
            }
        }
    }
}
