//! The files in `v1` are reproduced and read.
//!
//! `RLPC_ADD_GOLDEN=1 cargo test --test format` writes the files that are missing. Nothing
//! overwrites one: where a test here fails, the build would misread its users' data.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rlpc::{DigitCode, Error, FrameInfo};

use crate::codes::{Case, Check, Symbol, Ternary, check_every_code, message};

/// Longer messages have a frame and no stream, which would show nothing new.
const LONGEST_STREAM: usize = 1_100;

pub(crate) fn golden_path(folder: &str, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format").join(folder).join(name)
}

/// Asserts that `bytes` are those of the file `name` in `v1`.
pub(crate) fn assert_golden(name: &str, bytes: &[u8]) {
    assert_golden_in("v1", name, bytes);
}

/// Asserts that `bytes` are those of the file `name` in `folder`.
pub(crate) fn assert_golden_in(folder: &str, name: &str, bytes: &[u8]) {
    let path = golden_path(folder, name);
    if env::var_os("RLPC_ADD_GOLDEN").is_some() && !path.exists() {
        fs::write(&path, bytes).unwrap();
    }
    let golden = fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let same = golden.iter().zip(bytes).take_while(|(old, new)| old == new).count();
    assert!(golden == bytes, "this build differs from {name} at byte {same}");
}

/// `frame` as another writer might have it, with a count and a size of `len` bytes each.
pub(crate) fn with_varints_of(len: usize, frame: &[u8]) -> Vec<u8> {
    let info = FrameInfo::parse(frame).unwrap();
    let varint_len = |at: usize| 1 + frame[at..].iter().take_while(|&&byte| byte >= 128).count();
    let size_at = 5 + varint_len(5);
    let (old_len, entry_len) = (varint_len(size_at), len.min(8));
    let entries = info.count().saturating_sub(1) as usize / 8_192;
    let (index, blocks) = frame[size_at + old_len..].split_at(entries * old_len);
    let size = (5 + 2 * len + entries * entry_len + blocks.len()) as u64;

    let mut out = frame[..5].to_vec();
    for value in [info.count(), size] {
        out.extend(
            (0..len).map(|at| (value >> (7 * at)) as u8 & 127 | u8::from(at + 1 < len) << 7),
        );
    }
    for entry in index.chunks(old_len) {
        let end = entry.iter().rev().fold(0, |end, &byte| end << 8 | u64::from(byte));
        out.extend(&(end + size - info.size()).to_le_bytes()[..entry_len]);
    }
    [&out, blocks].concat()
}

/// Every way to read `frame` gives `symbols`.
fn assert_holds<S: Symbol>(case: &Case<'_, S>, frame: &[u8], symbols: &[S]) {
    assert!(case.code.unpack(frame).unwrap() == symbols, "{}", case.name);
    let open = case.code.open(frame).unwrap();
    for index in (0..symbols.len()).rev().step_by(symbols.len() / 20 + 1) {
        assert_eq!(open.get(index), Ok(symbols[index]), "{} at {index}", case.name);
    }
}

#[test]
fn streams_and_frames_are_reproduced_and_read() {
    struct Files;
    impl Check for Files {
        fn check<S: Symbol>(case: &Case<'_, S>) {
            let &Case { name, code, .. } = case;
            for &count in case.counts {
                let symbols = message(code.symbols(), count);
                let frame = code.pack(&symbols).unwrap();
                assert_golden(&format!("{name}-{count}.frame"), &frame);
                assert_holds(case, &frame, &symbols);
                if count <= LONGEST_STREAM {
                    let stream = code.encode(&symbols).unwrap();
                    assert_golden(&format!("{name}-{count}.stream"), &stream);
                    assert_eq!(code.decode(&stream, count), Ok(symbols), "{name}");
                }
            }
        }
    }
    check_every_code::<Files>();
}

#[test]
fn digits_are_reproduced_and_read() {
    let symbols = message(Ternary.symbols(), 50);
    let digits = Ternary.encode_digits(&symbols).unwrap();
    assert_golden("ternary-50.digits", &digits);
    assert_eq!(Ternary.decode_digits(&digits), Ok(symbols));
}

#[test]
fn varints_may_have_more_bytes_than_they_need() {
    struct Padded;
    impl Check for Padded {
        fn check<S: Symbol>(case: &Case<'_, S>) {
            for &count in case.counts {
                let symbols = message(case.code.symbols(), count);
                let frame = case.code.pack(&symbols).unwrap();
                for len in [3, 8, 9, 10] {
                    assert_holds(case, &with_varints_of(len, &frame), &symbols);
                }
            }
        }
    }
    check_every_code::<Padded>();
}

#[test]
fn the_size_has_as_many_bytes_as_the_documented_limit() {
    struct Limit;
    impl Check for Limit {
        fn check<S: Symbol>(case: &Case<'_, S>) {
            let mut lengths = [&[0], case.code.lengths()].concat();
            lengths.sort_unstable();
            let steps: usize =
                lengths.windows(2).map(|pair| usize::from(pair[1] - pair[0]).div_ceil(8)).sum();
            let longest = usize::from(lengths[lengths.len() - 1]);
            for count in [0, 1, 127, 128, 129, 8_192, 8_193, 16_383, 16_384, 10_000_001usize] {
                let body = match count {
                    ..128 => (count * longest).div_ceil(8),
                    _ => count.div_ceil(8) * longest + count.div_ceil(8_192) * (8 + 2 * steps),
                };
                let limit = body + 15 + (count | 1).ilog2() as usize / 7 + 1;
                assert_eq!(case.code.max_packed_len(count), limit, "{} of {count}", case.name);
            }
        }
    }
    check_every_code::<Limit>();
}

#[test]
fn an_unknown_version_is_refused_by_name() {
    let frame = include_bytes!("v1/letters-128.frame");
    for version in [0, 3, 255] {
        // Another version's header may be shorter than this one's.
        for rest in [&frame[1..], &[]] {
            let error = FrameInfo::parse(&[&[version], rest].concat()).unwrap_err();
            assert_eq!(error, Error::UnknownVersion { version });
            assert!(error.to_string().starts_with(&format!("unknown frame version {version}:")));
        }
    }
}
