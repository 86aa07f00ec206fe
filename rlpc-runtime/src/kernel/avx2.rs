//! Primitives for AVX2. Its shuffles stay within 16 bytes, so each half of a vector has its own.

use core::arch::x86_64::*;

use super::bitmap::{VectorBits, Word};
use super::vector::{InstructionSet, PassCosts, Vector, by_lane, spread_bytes_by_expand};
use super::{Lane, shuffles};

cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "movbe", "popcnt");

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

// SAFETY: only `detect` makes one, after it has found every feature that this module uses.
unsafe impl InstructionSet for Avx2 {
    type Vector = __m256i;

    const NAME: &'static str = "AVX2";
    /// Measured on Zen 5.
    const COSTS: PassCosts = PassCosts {
        descend: 78,
        arithmetic: 25,
        split: 90,
        merge: 60,
        table_part: 15,
        table_part_len: 16,
    };

    #[inline]
    fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    #[inline(always)]
    fn enter<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,movbe,popcnt")]
        fn compiled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `detect` found these features.
        unsafe { compiled(job) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(low: &[u8; 16], high: &[u8; 16]) -> __m256i {
    // SAFETY: each array is half a vector.
    unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) }
}

/// A mask, both as a vector for blends and as bits for indexing tables.
#[derive(Clone, Copy)]
pub(super) struct ByteMask32 {
    /// Ones in each byte of a chosen lane, and zeros in the others.
    bytes: __m256i,
    /// A bit for each of those bytes.
    bits: u32,
}

impl ByteMask32 {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(bytes: __m256i) -> Self {
        Self { bytes, bits: _mm256_movemask_epi8(bytes) as u32 }
    }

    /// The count of chosen bytes in the low half.
    #[inline]
    #[target_feature(enable = "popcnt")]
    fn low_count(self) -> usize {
        (self.bits as u16).count_ones() as usize
    }

    /// For each byte, the count of chosen bytes in its half, up to and including itself.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn running_counts(self) -> __m256i {
        let in_fours = _mm256_set1_epi32(shuffles::COUNT_IN_FOURS as i32);
        let mut counts = _mm256_mullo_epi32(self.bytes, in_fours);
        for carry in &shuffles::CARRIES {
            counts = _mm256_add_epi8(counts, _mm256_shuffle_epi8(counts, halves(carry, carry)));
        }
        counts
    }

    /// In each half of `lanes`, moves the chosen bytes to the front, and the others to the back in
    /// reverse.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn sort(self, lanes: __m256i) -> __m256i {
        let [a, b] = shuffles::compress(self.bits as u16);
        let [c, d] = shuffles::compress((self.bits >> 16) as u16);
        _mm256_shuffle_epi8(_mm256_shuffle_epi8(lanes, halves(a, c)), halves(b, d))
    }
}

/// For each of a word's four vectors, the shuffles that `shuffles::expand` gives for its halves.
///
/// It works on a byte for each *nibble*, which is the bits of four lanes, so that one instruction
/// serves all 128 lanes. Four tables each give the index for one of a nibble's lanes, to which the
/// count in the earlier nibbles is added. Interleaving the four results puts the lanes in order.
#[inline]
#[target_feature(enable = "avx2")]
fn expanding_shuffles(word: &Word) -> [__m256i; 4] {
    let [low, high] = &shuffles::BYTES_OF_HALVES;
    let bytes = _mm256_shuffle_epi8(halves(word, word), halves(low, high));
    let nibbles = _mm256_or_si256(bytes, _mm256_slli_epi16::<4>(bytes));
    let nibbles = _mm256_and_si256(nibbles, _mm256_set1_epi8(0xF));
    let look_up = |table| _mm256_shuffle_epi8(halves(table, table), nibbles);

    // The four nibbles of a half are in one 32-bit lane, so this adds up those before each.
    let earlier =
        _mm256_mullo_epi32(look_up(&shuffles::NIBBLE_COUNTS), _mm256_set1_epi32(0x0101_0100));
    let lane = |lane: usize| _mm256_add_epi8(look_up(&shuffles::NIBBLE_EXPANDS[lane]), earlier);
    let (a, b, c, d) = (lane(0), lane(1), lane(2), lane(3));
    let first = [_mm256_unpacklo_epi8(a, b), _mm256_unpacklo_epi8(c, d)];
    let second = [_mm256_unpackhi_epi8(a, b), _mm256_unpackhi_epi8(c, d)];
    [
        _mm256_unpacklo_epi16(first[0], first[1]),
        _mm256_unpackhi_epi16(first[0], first[1]),
        _mm256_unpacklo_epi16(second[0], second[1]),
        _mm256_unpackhi_epi16(second[0], second[1]),
    ]
}

/// The count of set bits in the first two of the four bytes at `bits`, and in all four.
///
/// # Safety
///
/// `bits` must be valid for reading four bytes.
#[inline]
#[target_feature(enable = "popcnt")]
unsafe fn count_ones(bits: *const u8) -> [usize; 2] {
    // SAFETY: the caller vouches for the pointer.
    let bits = unsafe { bits.cast::<u32>().read_unaligned() };
    [(bits << 16).count_ones() as usize, bits.count_ones() as usize]
}

// SAFETY: each method touches at most 32 bytes. A chosen lane sets one bit of `movemask` for each
// of its bytes, so the count of those bits over `L::BYTES` is the count of chosen lanes.
unsafe impl Vector for __m256i {
    const BYTES: usize = 32;
    const MAKES_MASKS_EARLY: bool = true;

    type Mask = ByteMask32;
    /// Rows of 16 entries, each copied to both halves of a vector. A row is xored with the one
    /// before it unless it starts a chain; `look_up` explains why.
    type Table = [Self; 16];

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn splat<L: Lane>(value: u32) -> Self {
        by_lane!(_mm256_set1_epi8, _mm256_set1_epi16, _mm256_set1_epi32; value as _)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn load<L: Lane>(from: *const L) -> Self {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm256_loadu_si256(from.cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn store<L: Lane>(self, to: *mut L) {
        // SAFETY: the caller's pointer is valid for a whole vector.
        unsafe { _mm256_storeu_si256(to.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn or(self, other: Self) -> Self {
        _mm256_or_si256(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn add<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm256_add_epi8, _mm256_add_epi16, _mm256_add_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn sub<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm256_sub_epi8, _mm256_sub_epi16, _mm256_sub_epi32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn min<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm256_min_epu8, _mm256_min_epu16, _mm256_min_epu32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn max<L: Lane>(self, other: Self) -> Self {
        by_lane!(_mm256_max_epu8, _mm256_max_epu16, _mm256_max_epu32; self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn shift_left<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm256_sll_epi16, _mm256_sll_epi16, _mm256_sll_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF << bits } else { -1 };
        _mm256_and_si256(shifted, _mm256_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn shift_right<L: Lane>(self, bits: u32) -> Self {
        let count = _mm_cvtsi32_si128(bits as i32);
        let shifted = by_lane!(_mm256_srl_epi16, _mm256_srl_epi16, _mm256_srl_epi32; self, count);
        let own_bits = if L::BYTES == 1 { 0xFF >> bits } else { -1 };
        _mm256_and_si256(shifted, _mm256_set1_epi8(own_bits as i8))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn at_least<L: Lane>(self, bound: Self) -> ByteMask32 {
        let least = by_lane!(_mm256_min_epu8, _mm256_min_epu16, _mm256_min_epu32; self, bound);
        ByteMask32::new(
            by_lane!(_mm256_cmpeq_epi8, _mm256_cmpeq_epi16, _mm256_cmpeq_epi32; least, bound),
        )
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn small_at_least(self, bound: Self) -> ByteMask32 {
        ByteMask32::new(_mm256_cmpgt_epi8(self, _mm256_sub_epi8(bound, _mm256_set1_epi8(1))))
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn compress<L: Lane>(self, mask: ByteMask32, to: *mut L) -> usize {
        // SAFETY: the caller's pointer is valid for 32 bytes, and the second half starts at an
        // offset of at most 16.
        unsafe {
            _mm256_storeu2_m128i(to.byte_add(mask.low_count()).cast(), to.cast(), mask.sort(self));
        }
        mask.bits.count_ones() as usize / L::BYTES
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn expand<L: Lane>(self, mask: ByteMask32, from: *const L) -> (Self, usize) {
        // SAFETY: the caller's pointer is valid for 32 bytes, and the second half starts at an
        // offset of at most 16.
        let packed =
            unsafe { _mm256_loadu2_m128i(from.byte_add(mask.low_count()).cast(), from.cast()) };
        // The count at a chosen byte includes that byte. Adding its mask, -1, makes it an index.
        let spread =
            _mm256_shuffle_epi8(packed, _mm256_add_epi8(mask.running_counts(), mask.bytes));
        (_mm256_blendv_epi8(self, spread, mask.bytes), mask.bits.count_ones() as usize / L::BYTES)
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn spread_bytes<L: Lane>(self, bound: Self, from: *const u8) -> (Self, usize) {
        // SAFETY: the caller vouches for the CPU, and `from` is valid for 32 bytes. The second half
        // is loaded from an offset of at most 8.
        unsafe {
            if const { L::BYTES != 2 } {
                return spread_bytes_by_expand::<Self, L>(self, bound, from);
            }
            // With each lane of the mask packed into a byte, a half has only eight bits to look up.
            let mask = self.at_least::<L>(bound).bytes;
            let bits =
                _mm256_movemask_epi8(_mm256_packs_epi16(mask, _mm256_setzero_si256())) as u32;
            let (low, high) = (bits as u8, (bits >> 16) as u8);
            let packed =
                _mm256_loadu2_m128i(from.add(low.count_ones() as usize).cast(), from.cast());
            let shuffle = halves(shuffles::spread_to_pairs(low), shuffles::spread_to_pairs(high));
            (_mm256_shuffle_epi8(packed, shuffle), bits.count_ones() as usize)
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn load_mask(bits: *const u8) -> ByteMask32 {
        // SAFETY: the caller's pointer is valid for four bytes.
        let bits = unsafe { bits.cast::<u32>().read_unaligned() };
        let ([low, high], own_bit) = (&shuffles::BYTE_OF_LANE, &shuffles::BIT_OF_LANE);
        let own_bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(bits as i32), halves(low, high));
        let own_bit = halves(own_bit, own_bit);
        ByteMask32 { bytes: _mm256_cmpeq_epi8(_mm256_and_si256(own_bytes, own_bit), own_bit), bits }
    }

    #[inline]
    unsafe fn store_mask(mask: ByteMask32, bits: *mut u8) {
        // SAFETY: the caller's pointer is valid for four bytes.
        unsafe { bits.cast::<u32>().write_unaligned(mask.bits) }
    }

    #[inline(always)]
    unsafe fn each_in_word(word: &Word, mut visit: impl FnMut(usize, VectorBits<Self>)) {
        // Without `black_box` the compiler takes the first bits out of a vector instead of loading
        // them again. The addresses of all the word's loads then wait for the vector unit.
        let bits = core::hint::black_box(word.as_ptr());
        // SAFETY: the caller vouches for the CPU.
        let [a, b, c, d] = unsafe { expanding_shuffles(word) };
        visit(0, VectorBits { bits, prepared: a });
        visit(32, VectorBits { bits: bits.wrapping_add(4), prepared: b });
        visit(64, VectorBits { bits: bits.wrapping_add(8), prepared: c });
        visit(96, VectorBits { bits: bits.wrapping_add(12), prepared: d });
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn expand_by_bits(self, bits: VectorBits<Self>, from: *const u8) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for four bytes of bits and for 32 bytes. The low
        // half takes at most 16 bytes.
        unsafe {
            let (shuffle, [low, all]) = (bits.prepared, count_ones(bits.bits));
            let packed = _mm256_loadu2_m128i(from.add(low).cast(), from.cast());
            (_mm256_blendv_epi8(_mm256_shuffle_epi8(packed, shuffle), self, shuffle), all)
        }
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn interleave(
        bits: VectorBits<Self>,
        front: *const u8,
        back: *const u8,
    ) -> (Self, usize) {
        // SAFETY: the caller's pointers are valid for four bytes of bits and for 32 bytes on each
        // side. The low half takes at most 16 bytes from either side.
        unsafe {
            let (shuffle, [low, all]) = (bits.prepared, count_ones(bits.bits));
            let chosen = _mm256_loadu2_m128i(front.add(low).cast(), front.cast());
            let others = _mm256_loadu2_m128i(back.sub(32).add(low).cast(), back.sub(16).cast());
            let from_back = halves(&shuffles::OTHERS_FROM_BACK, &shuffles::OTHERS_FROM_BACK);
            let others = _mm256_shuffle_epi8(others, _mm256_add_epi8(shuffle, from_back));
            (_mm256_or_si256(_mm256_shuffle_epi8(chosen, shuffle), others), all)
        }
    }

    #[inline]
    #[target_feature(enable = "avx2,popcnt")]
    unsafe fn deinterleave(self, mask: ByteMask32, front: *mut u8, back: *mut u8) -> usize {
        let (sorted, count) = (mask.sort(self), mask.low_count());
        let (low, high) = (_mm256_castsi256_si128(sorted), _mm256_extracti128_si256::<1>(sorted));
        // SAFETY: the caller's pointers are valid for 32 bytes on each side, and the low half adds
        // at most 16 bytes to either side.
        unsafe {
            _mm_storeu_si128(front.cast(), low);
            _mm_storeu_si128(back.sub(16).cast(), low);
            _mm_storeu_si128(front.add(count).cast(), high);
            _mm_storeu_si128(back.sub(32).add(count).cast(), high);
        }
        mask.bits.count_ones() as usize
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn table<const SIZE: usize>(entries: &[u8; 256]) -> [Self; 16] {
        let (rows, zero) = (entries.as_chunks().0, _mm256_setzero_si256());
        let mut table = [zero; 16];
        for row in 0..SIZE / 16 {
            let before = if row.is_multiple_of(chain_rows(SIZE)) {
                zero
            } else {
                halves(&rows[row - 1], &rows[row - 1])
            };
            table[row] = _mm256_xor_si256(halves(&rows[row], &rows[row]), before);
        }
        table
    }

    /// A shuffle reads only 16 entries, and gives zero for a negative index. So each row of a
    /// *chain* is shuffled in turn, with 16 less in the index each time. A byte thus collects every
    /// row up to its own, and since each row was xored with the one before, all but its own cancel
    /// out.
    ///
    /// A large table is cut into chains of 64 entries, which can share their indices. The top two
    /// bits of each byte then choose among the chains' results.
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn look_up<const SIZE: usize>(self, table: &[Self; 16]) -> Self {
        let (rows, is_one_chain) = (chain_rows(SIZE), 16 * chain_rows(SIZE) == SIZE);
        let mut index =
            if is_one_chain { self } else { _mm256_and_si256(self, _mm256_set1_epi8(63)) };
        let mut found = [_mm256_setzero_si256(); 4];
        for row in 0..rows {
            for chain in 0..SIZE / 16 / rows {
                let entries = _mm256_shuffle_epi8(table[chain * rows + row], index);
                found[chain] = _mm256_xor_si256(found[chain], entries);
            }
            index = _mm256_sub_epi8(index, _mm256_set1_epi8(16));
        }
        if is_one_chain {
            return found[0];
        }
        // A blend looks at the top bit of each byte.
        let second_bit = _mm256_add_epi8(self, self);
        let low = _mm256_blendv_epi8(found[0], found[1], second_bit);
        match SIZE {
            128 => low,
            192 => _mm256_blendv_epi8(low, found[2], self),
            _ => _mm256_blendv_epi8(low, _mm256_blendv_epi8(found[2], found[3], second_bit), self),
        }
    }
}

/// The rows in each chain of a table with `size` entries. From 128 on, sizes are multiples of 64.
const fn chain_rows(size: usize) -> usize {
    if size < 128 { size / 16 } else { 4 }
}
