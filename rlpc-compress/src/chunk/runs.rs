//! Sections that are mostly runs of equal bytes. No codeword is shorter than a bit, but a run can
//! take far less than that for each of its bytes.
//!
//! The section is stored as *entries*. Each is a *gap*, which is a count of copies of the *filler*,
//! and then one byte. The filler is either one common byte, or the byte before the gap:
//!
//! ```text
//! section                    . . . a . . b b b b . .
//! with the common byte       (3, a) (2, b) (0, b) (0, b) (0, b)
//! with the previous byte     (3, a) (0, .) (1, b) (3, .)
//! ```
//!
//! The gaps' low bytes, their high bytes and the entries' bytes are three sections of their own.

use rlpc_runtime::compress::{ByteKernel, varint};

use super::count::{RUN, SampleCounts, scattered_runs};
use super::decode::read_lone_section;
use super::fields::{take_byte, take_count};
use super::layout::method;
use super::section::SectionEncoder;
use crate::CompressErrorKind::{self, Damaged};

/// A shorter section has too little to gain.
const SHORTEST: usize = 2 * RUN;

/// [`changes_too_often`] reads at most this many samples of [`RUN`] bytes.
const MOST_SAMPLES: usize = 32;

const LONGEST_GAP: usize = u16::MAX as usize;

/// Codes `section` as runs, starting with the method's byte. Returns `None` if more than
/// `most_percent` of its bytes would need an entry.
pub(super) fn encode(
    coder: &SectionEncoder,
    section: &[u8],
    most_percent: usize,
) -> Option<Vec<u8>> {
    if section.len() < SHORTEST || changes_too_often(section, most_percent) {
        return None;
    }
    let common = SampleCounts::of(section).commonest();
    let (others, changes) = coder.kernel.enter(
        #[inline(always)]
        || (count_others(section, common), count_changes(section)),
    );
    if 100 * others.min(changes) > most_percent * section.len() {
        return None;
    }
    let (method, mut fill) = if others <= changes {
        (method::RUNS_OF_ONE_BYTE, common)
    } else {
        (method::RUNS_OF_ANY_BYTE, section[0])
    };

    let mut out = vec![method, fill];
    let mut parts: [Vec<u8>; 3] = std::array::from_fn(|_| Vec::with_capacity(others.min(changes)));
    let mut rest = section;
    loop {
        let gap = run_len(&rest[..rest.len().min(LONGEST_GAP)], fill);
        let Some((&byte, after)) = rest[gap..].split_first() else { break };
        for (part, field) in parts.iter_mut().zip([gap as u8, (gap >> 8) as u8, byte]) {
            part.push(field);
        }
        if method == method::RUNS_OF_ANY_BYTE {
            fill = byte;
        }
        rest = after;
    }
    varint::push(&mut out, parts[0].len() as u64);
    let coder = coder.for_entries();
    parts.iter().for_each(|part| coder.append(part, &mut out));
    Some(out)
}

/// Whether a sample rules out runs. For most data this stops after a few dozen bytes.
fn changes_too_often(section: &[u8], most_percent: usize) -> bool {
    let rate = (section.len() / RUN).div_ceil(MOST_SAMPLES).next_power_of_two();
    let sampled = (section.len() / RUN).div_ceil(rate) * RUN;
    // A lone byte among common ones is one entry, but two changes.
    let most_changes = 2 * sampled * most_percent / 100;
    let spend = |left: usize, run: &[u8; RUN]| left.checked_sub(count_changes(run));
    scattered_runs(section, rate).try_fold(most_changes, spend).is_none()
}

// These two count 128 bytes at a time in a `u8`, since the compiler vectorises sums of bytes well.

#[inline(always)]
fn count_others(bytes: &[u8], common: u8) -> usize {
    let count = |piece: &[u8]| piece.iter().map(|&byte| u8::from(byte != common)).sum::<u8>();
    bytes.chunks(128).map(|piece| usize::from(count(piece))).sum()
}

#[inline(always)]
fn count_changes(bytes: &[u8]) -> usize {
    let count = |(a, b): (&[u8], &[u8])| a.iter().zip(b).map(|(a, b)| u8::from(a != b)).sum::<u8>();
    bytes.chunks(128).zip(bytes[1..].chunks(128)).map(|pair| usize::from(count(pair))).sum()
}

/// How many copies of `fill` start `bytes`.
fn run_len(bytes: &[u8], fill: u8) -> usize {
    let (words, rest) = bytes.as_chunks::<16>();
    for (index, &word) in words.iter().enumerate() {
        let differing = u128::from_le_bytes(word) ^ u128::from_le_bytes([fill; 16]);
        if differing != 0 {
            return 16 * index + differing.trailing_zeros() as usize / 8;
        }
    }
    16 * words.len() + rest.iter().take_while(|&&byte| byte == fill).count()
}

/// Fills `out` from the runs at the front of `input`, whose `method` has already been read. Their
/// three sections may have `inner_levels` of runs.
pub(super) fn decode(
    kernel: ByteKernel,
    method: u8,
    inner_levels: u8,
    input: &mut &[u8],
    out: &mut [u8],
) -> Result<(), CompressErrorKind> {
    let mut fill = take_byte(input)?;
    let count = take_count(input, 1..=out.len())?;
    let mut parts = vec![0; 3 * count];
    for part in parts.chunks_mut(count) {
        read_lone_section(kernel, inner_levels, input, part)?;
    }
    let (low, high, bytes) = (&parts[..count], &parts[count..2 * count], &parts[2 * count..]);
    let gaps =
        low.iter().zip(high).map(|(&low, &high)| usize::from(u16::from_le_bytes([low, high])));

    let mut at = 0;
    if method == method::RUNS_OF_ONE_BYTE {
        out.fill(fill);
        for (gap, &byte) in gaps.zip(bytes) {
            *out.get_mut(at + gap).ok_or(Damaged)? = byte;
            at += gap + 1;
        }
    } else {
        for (gap, &byte) in gaps.zip(bytes) {
            *out.get_mut(at + gap).ok_or(Damaged)? = byte;
            out[at..at + gap].fill(fill);
            (at, fill) = (at + gap + 1, byte);
        }
        out[at..].fill(fill);
    }
    Ok(())
}
