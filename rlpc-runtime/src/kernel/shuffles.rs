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

/// The two shuffles that move the bytes that `mask` chooses to the front, and the others to the
/// back in reverse. Apply them in order.
///
/// ```text
/// source             a B c D e f g h | i J K l m n o P      (capitals are chosen)
/// after the first    a B c D e f g h | J K P o n m l i
/// after the second   B D J K P o n m | l i h g f e c a
/// ```
#[inline(always)]
pub(super) fn compress(mask: u16) -> [&'static Shuffle; 2] {
    static HIGH: ShuffleTable = compress_half(8);
    static LOW: ShuffleTable = compress_half(0);
    [&HIGH.0[usize::from(mask >> 8)], &LOW.0[usize::from(mask & 0xFF)]]
}

/// Shuffles that move the unchosen bytes among the eight from `start` on to the back, in reverse.
const fn compress_half(start: usize) -> ShuffleTable {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let kept = mask << start | 0xFF00 >> start;
        let (mut place, mut count) = (0, 0);
        while place < 16 {
            let is_kept = kept >> place & 1 == 1;
            table[mask][if is_kept { count } else { 15 - (place - count) }] = place as u8;
            count += is_kept as usize;
            place += 1;
        }
        mask += 1;
    }
    ShuffleTable(table)
}

/// Two arrays whose sum is the shuffle that spreads bytes over the places that `mask` chooses, and
/// gives zeros elsewhere. The index for each place is the count of chosen places before it, plus
/// [`ZERO`] if it is not chosen itself.
#[inline(always)]
pub(super) fn expand(mask: u16) -> [&'static Shuffle; 2] {
    static HIGH: ShuffleTable = expand_half(8);
    static LOW: ShuffleTable = expand_half(0);
    [&HIGH.0[usize::from(mask >> 8)], &LOW.0[usize::from(mask & 0xFF)]]
}

/// For each place, how many of the eight from `start` on are chosen and come before it. Those of
/// the eight that are not chosen get [`ZERO`] more.
const fn expand_half(start: usize) -> ShuffleTable {
    let mut table = [[0; 16]; 256];
    let mut mask = 0;
    while mask < 256 {
        let (mut place, mut count) = (start, 0);
        while place < 16 {
            let is_chosen = mask >> (place - start) & 1 == 1;
            table[mask][place] = count + if is_chosen || place >= start + 8 { 0 } else { ZERO };
            count += is_chosen as u8;
            place += 1;
        }
        mask += 1;
    }
    ShuffleTable(table)
}

/// Add this to the shuffle from [`expand`]. The sum is a shuffle that fills the places that are
/// *not* chosen, from the last byte of the source downwards. With `n` chosen places before it, place
/// `i` has `i - n` that are not, so it needs byte `15 - i + n`. The further [`ZERO`] swaps which
/// places give zero.
pub(super) const OTHERS_FROM_BACK: Shuffle = falling_from(ZERO + 15);

/// For each of four places, its index in the shuffle from [`expand`], for each 4-bit mask.
pub(super) const NIBBLE_EXPANDS: [Shuffle; 4] = {
    let (ShuffleTable(shuffles), mut tables, mut entry) = (expand_half(0), [[0; 16]; 4], 0);
    while entry < 4 * 16 {
        let (place, mask) = (entry / 16, entry % 16);
        tables[place][mask] = shuffles[mask][place];
        entry += 1;
    }
    tables
};

/// The count of chosen places in each 4-bit mask.
pub(super) const NIBBLE_COUNTS: Shuffle = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// Of the 16 bytes of bits for four vectors of 32 lanes, those for their low halves and those for
/// their high halves. Each byte is widened to 16 bits.
pub(super) const BYTES_OF_HALVES: [Shuffle; 2] = {
    const Z: u8 = ZERO;
    [
        [0, Z, 1, Z, 4, Z, 5, Z, 8, Z, 9, Z, 12, Z, 13, Z],
        [2, Z, 3, Z, 6, Z, 7, Z, 10, Z, 11, Z, 14, Z, 15, Z],
    ]
};

/// The numbers from `first` downwards.
pub(super) const fn falling_from<const N: usize>(first: u8) -> [u8; N] {
    let (mut numbers, mut place) = ([0; N], 0);
    while place < N {
        numbers[place] = first - place as u8;
        place += 1;
    }
    numbers
}

/// For each of 32 lanes, the byte of a bitmap that holds its bit.
pub(super) const BYTE_OF_LANE: [Shuffle; 2] = [
    [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1],
    [2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3],
];

/// For each of 16 lanes, its bit in that byte.
pub(super) const BIT_OF_LANE: Shuffle = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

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

/// The count of chosen places, for instruction sets that cannot count the bits of an integer.
#[inline]
pub(super) fn count_ones(bits: u16) -> usize {
    static COUNTS: [u8; 256] = {
        let (mut counts, mut byte) = ([0; 256], 0);
        while byte < 256 {
            counts[byte] = byte.count_ones() as u8;
            byte += 1;
        }
        counts
    };
    usize::from(COUNTS[usize::from(bits >> 8)]) + usize::from(COUNTS[usize::from(bits & 0xFF)])
}
