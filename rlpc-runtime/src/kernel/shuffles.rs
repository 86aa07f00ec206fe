//! Tables of shuffles that compress and expand 16 bytes, for instruction sets whose only way to
//! move bytes is a shuffle such as `pshufb` or `tbl`.
//!
//! Byte `i` of a shuffle says which byte of the source goes to place `i`. A table with a shuffle
//! for every 16-bit mask would take a megabyte, so each half of the mask has a table of its own.
//! Wider lanes need no other tables, since a chosen lane chooses all of its bytes.

pub(super) type Shuffle = [u8; 16];

/// An index that gives a zero byte, even after up to 16 is added to it.
const ZERO: u8 = 0x80;

/// A shuffle for each 8-bit mask.
#[repr(align(64))]
struct ShuffleTable([Shuffle; 256]);

/// The two shuffles that move the bytes that `mask` chooses to the front. Apply them in order.
///
/// ```text
/// source             a B c D e f g h | i J K l m n o P      (capitals are chosen)
/// after the first    a B c D e f g h | J K P . . . . .
/// after the second   B D J K P . . . | . . . . . . . .
/// ```
#[inline(always)]
pub(super) fn compress(mask: u16) -> [&'static Shuffle; 2] {
    static HIGH: ShuffleTable = compress_half(8);
    static LOW: ShuffleTable = compress_half(0);
    [&HIGH.0[usize::from(mask >> 8)], &LOW.0[usize::from(mask & 0xFF)]]
}

/// Shuffles that drop the unchosen bytes among the eight from `start` on, and keep all others.
const fn compress_half(start: usize) -> ShuffleTable {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let kept = mask << start | 0xFF00 >> start;
        let (mut place, mut count) = (0, 0);
        while place < 16 {
            table[mask][count] = place as u8;
            count += kept >> place & 1;
            place += 1;
        }
        mask += 1;
    }
    ShuffleTable(table)
}

/// Two arrays whose sum is the shuffle that spreads bytes over the places that `mask` chooses, and
/// gives zeros elsewhere. The index for a chosen place is the count of chosen places before it.
#[inline(always)]
pub(super) fn expand(mask: u16) -> [&'static Shuffle; 2] {
    static HIGH: ShuffleTable = expand_half(8);
    static LOW: ShuffleTable = expand_half(0);
    [&HIGH.0[usize::from(mask >> 8)], &LOW.0[usize::from(mask & 0xFF)]]
}

/// For each place, how many of the eight from `start` on are chosen and come before it. Those of
/// the eight that are not chosen get [`ZERO`].
const fn expand_half(start: usize) -> ShuffleTable {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut place, mut count) = (start, 0);
        while place < 16 {
            let is_chosen = mask >> (place - start) & 1 == 1;
            table[mask][place] = if is_chosen || place >= start + 8 { count } else { ZERO };
            count += is_chosen as u8;
            place += 1;
        }
        mask += 1;
    }
    ShuffleTable(table)
}

/// The shuffle that spreads bytes over the low bytes of the eight 16-bit lanes that `mask` chooses,
/// and gives zeros elsewhere.
#[inline(always)]
pub(super) fn spread_to_pairs(mask: u8) -> &'static Shuffle {
    static TABLE: ShuffleTable = {
        let ShuffleTable(mut table) = expand_half(0);
        let mut mask = 0;
        while mask < 256 {
            let [a, b, c, d, e, f, g, h, ..] = table[mask];
            const Z: u8 = ZERO;
            table[mask] = [a, Z, b, Z, c, Z, d, Z, e, Z, f, Z, g, Z, h, Z];
            mask += 1;
        }
        ShuffleTable(table)
    };
    &TABLE.0[usize::from(mask)]
}

/// With a fast 32-bit multiplication, it is quicker to compute the shuffle for `expand` than to
/// load it. Four bytes of a mask, times this, give the running count of chosen bytes in those four.
/// That is because a chosen byte is 255, and 255 times this wraps to `0x0101_0101`.
pub(super) const COUNT_IN_FOURS: u32 = 0xFBFC_FDFF;
const _: () = assert!(COUNT_IN_FOURS.wrapping_mul(255) == 0x0101_0101);

/// Shuffle the counts in fours by the first of these and add the result, and they run on through
/// eight bytes. Do the same with the second, and they run through all 16.
pub(super) const CARRIES: [Shuffle; 2] = {
    const Z: u8 = ZERO;
    [
        [Z, Z, Z, Z, 3, 3, 3, 3, Z, Z, Z, Z, 11, 11, 11, 11],
        [Z, Z, Z, Z, Z, Z, Z, Z, 7, 7, 7, 7, 7, 7, 7, 7],
    ]
};
