//! Logarithms in fixed point. Every choice of the encoder uses integers, so that it is the same on
//! every CPU.

/// Sizes are in fixed point, and this stands for one bit.
pub(super) const BIT: u32 = 1 << 12;

/// [`log2`] keeps this many bits of its argument after the highest.
const PRECISION: u32 = 10;

/// The fraction of the logarithm, for each value of those bits.
static FRACTIONS: [u16; 1 << PRECISION] = {
    let (mut table, mut index) = ([0; 1 << PRECISION], 0);
    while index < table.len() {
        table[index] = (slow_log2((1 << PRECISION) + index as u32) % BIT) as u16;
        index += 1;
    }
    table
};

/// About `log2(n)` in units of [`BIT`], where `n` is at least 1. It never falls as `n` rises.
#[inline]
pub(super) fn log2(n: u64) -> u32 {
    let top_bits = n << n.leading_zeros() >> (u64::BITS - 1 - PRECISION);
    n.ilog2() * BIT + u32::from(FRACTIONS[top_bits as usize % FRACTIONS.len()])
}

/// `log2(n)` in units of [`BIT`]. Squaring a number doubles its logarithm, so each round finds one
/// more bit of the fraction.
pub(super) const fn slow_log2(n: u32) -> u32 {
    const ONE: u64 = 1 << 30;
    let (mut log, mut rest) = (n.ilog2() * BIT, (n as u64 * ONE) >> n.ilog2());
    let mut bit = BIT / 2;
    while bit > 0 {
        rest = rest * rest / ONE;
        if rest >= 2 * ONE {
            (log, rest) = (log + bit, rest / 2);
        }
        bit /= 2;
    }
    log
}
