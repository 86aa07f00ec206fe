//! The calls that `data/driver.c` and `data/driver.rs` both answer.
//!
//! A call is a line of hexadecimal numbers: the code's index, the kind of call, a limit, a field
//! width, the count of items, and the items. A negative symbol is in two's complement. An answer is
//! numbers and a semicolon. Its status is 0, or the header's error without its sign.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use fastrand::Rng;
use rlpc_testkit::random::damage;

use super::codes::Declared;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum CallKind {
    /// Symbols, into `limit` bytes. The answer is the status and the bytes.
    Encode,
    /// Bytes, into exactly `limit` symbols. The answer is the status and the symbols.
    Decode,
    /// The same, into at most `limit` symbols.
    DecodeToEnd,
    /// Fields and symbols in turn, up to the first error. The answer is the status, the position
    /// and the padded bytes.
    Write,
    /// Bytes, into `limit` fields and symbols. The answer is those, the status and the position.
    Read,
    /// Symbols. The answer is the fingerprint, and each one's name with a zero after it.
    Describe,
}

#[derive(Clone, Debug)]
pub(super) struct Call {
    pub(super) code: usize,
    pub(super) kind: CallKind,
    limit: usize,
    width: u32,
    items: Vec<u64>,
}

impl Call {
    /// The same call, for a driver in which its code has another index.
    pub(super) fn for_code(self, code: usize) -> Self {
        Self { code, ..self }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { code, kind, limit, width, items } = self;
        write!(f, "{code:x} {:x} {limit:x} {width:x} {:x}", *kind as u8, items.len())?;
        items.iter().try_for_each(|item| write!(f, " {item:x}"))?;
        writeln!(f)
    }
}

/// The answers in a driver's output.
pub(super) fn answers(output: &str) -> Vec<Vec<u64>> {
    let number = |word| u64::from_str_radix(word, 16).unwrap_or_else(|_| panic!("{output}"));
    let answer = |text| str::split_whitespace(text).map(number).collect();
    output.trim_end().split_terminator(';').map(answer).collect()
}

/// Calls that write with the code at index `code`. Its symbols in C can be any of `c_values`.
pub(super) fn writing(
    code: usize,
    declared: &Declared,
    c_values: &RangeInclusive<i128>,
    rng: &mut Rng,
) -> Vec<Call> {
    let call = |kind, limit, width, items| Call { code, kind, limit, width, items };
    let all = Vec::from_iter(declared.values.iter().map(|&value| value as u64));
    let mut calls = vec![
        call(CallKind::Describe, 0, 0, if declared.has_names { all.clone() } else { Vec::new() }),
        call(CallKind::Encode, 16 * all.len(), 0, all.clone()),
    ];
    for round in 0..24 {
        let mut symbols = Vec::from_iter((0..rng.usize(..12)).map(|_| *rng.choice(&all).unwrap()));
        if round % 3 == 0 {
            let near = rng.choice(&declared.values).unwrap() + rng.i128(-2..=2);
            let (least, greatest) = (*c_values.start(), *c_values.end());
            let strays = [near.clamp(least, greatest), least, greatest, rng.i128(least..=greatest)];
            symbols.push(strays[round / 3 % 4] as u64);
        }
        let widest = if rng.u8(..4) == 0 { 66 } else { 9 };
        let width = rng.u32(..=widest);
        // Now and then a field's value has a bit too many.
        let mut field = || {
            let bits = (width + u32::from(rng.u8(..30) == 0)).min(64);
            rng.u64(..).checked_shr(64 - bits).unwrap_or(0)
        };
        let pairs = symbols.iter().flat_map(|&symbol| [field(), symbol]).collect();
        calls.push(call(CallKind::Write, 400, width, pairs));
        calls.push(call(CallKind::Encode, 400, 0, symbols));
    }
    calls
}

/// Calls that follow from the `answer` to one that wrote: with just enough room and too little, and
/// reading its bytes back whole, cut, lengthened, damaged and miscounted.
pub(super) fn following(call: &Call, answer: &[u64], has_to_end: bool, rng: &mut Rng) -> Vec<Call> {
    let (reading, written) = match (call.kind, answer) {
        (CallKind::Encode, [0, written @ ..]) => (CallKind::Decode, written),
        (CallKind::Write, [0, _, written @ ..]) => (CallKind::Read, written),
        _ => return Vec::new(),
    };
    let (size, count) = (written.len(), call.items.len());
    let limits = [size, size.saturating_sub(1), rng.usize(..=size)];
    let mut calls = Vec::from(limits.map(|limit| Call { limit, ..call.clone() }));

    let sound = Vec::from_iter(written.iter().map(|&byte| byte as u8));
    let mut variants = vec![sound.clone(); 7];
    variants[1].truncate(rng.usize(..=size));
    variants[2].push(if rng.bool() { 0xFF } else { rng.u8(..) });
    variants[3].iter_mut().rev().take(1).for_each(|last| *last ^= 1);
    variants[4].iter_mut().skip(rng.usize(..=size)).for_each(|byte| *byte = 0xFF);
    damage(rng, &mut variants[5]);
    rng.fill(&mut variants[6]);
    let mut read = |kind, limit, bytes: &[u8]| {
        let items = bytes.iter().map(|&byte| byte.into()).collect();
        if kind != CallKind::DecodeToEnd || (has_to_end && reading == CallKind::Decode) {
            calls.push(Call { kind, limit, items, ..call.clone() });
        }
    };
    for bytes in &variants {
        read(reading, count, bytes);
        read(CallKind::DecodeToEnd, 8 * bytes.len(), bytes);
    }
    for limit in [count + 2, count.saturating_sub(2)] {
        read(reading, limit, &sound);
    }
    for limit in [count, count.saturating_sub(1)] {
        read(CallKind::DecodeToEnd, limit, &sound);
    }
    calls
}
