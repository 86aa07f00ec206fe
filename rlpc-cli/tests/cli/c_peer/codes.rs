//! Seeded declarations of every kind that a header can hold.

use std::collections::BTreeSet;

use fastrand::Rng;
use rlpc::Code;
use rlpc_testkit::random::Case;

/// The count of codes. Those after the plain ones are range codes.
pub(super) const CODES: usize = PLAIN_CODES + 36;
const PLAIN_CODES: usize = 45;

/// Integer types, with the least and the greatest value that C can have of each.
const INTEGERS: [(&str, i128, i128); 10] = [
    ("u8", 0, u8::MAX as i128),
    ("i8", i8::MIN as i128, i8::MAX as i128),
    ("u16", 0, u16::MAX as i128),
    ("i16", i16::MIN as i128, i16::MAX as i128),
    ("u32", 0, u32::MAX as i128),
    ("i32", i32::MIN as i128, i32::MAX as i128),
    ("u64", 0, u64::MAX as i128),
    ("i64", i64::MIN as i128, i64::MAX as i128),
    ("usize", 0, u64::MAX as i128),
    ("i128", i64::MIN as i128, i64::MAX as i128),
];

/// Strings that could end a comment or a literal, or change its meaning.
const AWKWARD: [&str; 12] =
    ["*/", "/*", "\"", "\\", "??/", "a\nb", "\0", "\u{1}7", "é9", "\u{202E}", "", "$op_'"];

const AWKWARD_DOC: &str = r#"#[doc = "*/ /*/ ??/\n???/\n*\\\n/ \u{202E} \0 $rows$ \\"]"#;

/// One code, named `C0`, `C1` and so on.
pub(super) struct Declared {
    pub(super) source: String,
    /// The arguments of `drive!` in `driver.rs`, after the call.
    pub(super) driver: String,
    /// Values in C that have a codeword, or lie beside one that has.
    pub(super) values: Vec<i128>,
    pub(super) has_names: bool,
}

/// The code at `index`. Each kind of symbol comes in turn.
pub(super) fn declare(index: usize) -> Declared {
    let rng = &mut Rng::with_seed(index as u64);
    let name = format!("C{index}");
    if index >= PLAIN_CODES {
        return ranges(&name, index - PLAIN_CODES, rng);
    }
    match index % 15 {
        10 => characters(&name, rng),
        11 => strings(&name, rng, index > 15),
        12 | 13 => variants(&name, rng),
        14 => truths(&name, rng),
        kind => integers(&name, INTEGERS[kind], rng),
    }
}

/// The count of symbols, from 1 to `most`, and the options that decide their codewords.
fn shape(rng: &mut Rng, most: usize) -> (usize, String) {
    if rng.u8(..3) == 0 {
        let count = if rng.bool() { most } else { rng.usize(1..=most) };
        let weights = Vec::from_iter((0..count).map(|_| 1u64 << rng.u8(..60)));
        return (count, format!("weights = {weights:?}, max_distinct = {}", rng.u8(1..50)));
    }
    if most > 65 && rng.u8(..3) == 0 {
        // Every length, in a code that is complete or lacks its last codeword.
        let mut lengths = Vec::from_iter((1..=64).chain(rng.bool().then_some(64)));
        rng.shuffle(&mut lengths);
        return (lengths.len(), format!("codeword_lengths = {lengths:?}"));
    }
    let case = Case::<u16>::random(rng, most);
    (case.book.lengths().len(), format!("codeword_lengths = {:?}", case.book.lengths()))
}

/// `count` different values in no order: close together at some place, or scattered.
fn values(rng: &mut Rng, count: usize, least: i128, greatest: i128) -> Vec<i128> {
    let span = (count as i128 * rng.i128(1..=2) - 1).min(greatest - least);
    let start = match rng.u8(..6) {
        0 => Some(least),
        1 => Some(greatest - span),
        2 => Some((-span / 2).clamp(least, greatest - span)),
        _ => None,
    };
    let (least, greatest) = start.map_or((least, greatest), |start| (start, start + span));
    let mut values = BTreeSet::from_iter([least, greatest].into_iter().take(count));
    while values.len() < count {
        values.insert(rng.i128(least..=greatest));
    }
    let mut values = Vec::from_iter(values);
    rng.shuffle(&mut values);
    values
}

fn declaration(name: &str, ty: &str, options: &str) -> String {
    format!("rlpc::reserved_code! {{ {AWKWARD_DOC} pub struct {name}: {ty}; {options} }}")
}

/// The arguments of `drive!` for a code whose symbols are numbers in C.
fn by_value(name: &str, ty: &str, symbol: &str) -> String {
    format!("codes::{name}, |n: u64| {symbol}, |s: {ty}| s as u64, |_| 0")
}

/// The same for one whose symbols C numbers in order.
fn by_place(code: &str, name: &str) -> String {
    let symbol = format!("|n: u64| {code}.symbols().get(n as usize).copied()");
    let number = format!("|s| {code}.symbols().iter().position(|t| *t == s).unwrap() as u64");
    format!("{code}, {symbol}, {number}, {name}")
}

fn integer_from_number(ty: &str, least: i128) -> String {
    format!("{ty}::try_from(n as {}).ok()", if least < 0 { "i64" } else { "u64" })
}

fn integers(name: &str, (ty, least, greatest): (&str, i128, i128), rng: &mut Rng) -> Declared {
    let most = *rng.choice(&[3, 40, 256]).unwrap();
    let (count, options) = shape(rng, most);
    let values = values(rng, count, least, greatest);
    let source = declaration(name, ty, &format!("symbols = {values:?}, {options}"));
    let driver = by_value(name, ty, &integer_from_number(ty, least));
    Declared { source, driver, values, has_names: false }
}

fn characters(name: &str, rng: &mut Rng) -> Declared {
    let (count, options) = shape(rng, 300);
    let (least, greatest) = *rng.choice(&[(0, 0xD7FF), (0xE000, 0x10FFFF)]).unwrap();
    let values = values(rng, count, least, greatest);
    let symbols = Vec::from_iter(values.iter().map(|&value| char::from_u32(value as u32).unwrap()));
    let source = declaration(name, "char", &format!("symbols = {symbols:?}, {options}"));
    let driver = by_value(name, "char", "char::from_u32(n as u32)");
    Declared { source, driver, values, has_names: false }
}

fn truths(name: &str, rng: &mut Rng) -> Declared {
    let (count, options) = shape(rng, 2);
    let symbols = format!("symbols = {:?}, {options}", &[true, false][..count]);
    let driver = by_value(name, "bool", "(n < 2).then_some(n == 1)");
    let values = [1, 0][..count].to_vec();
    Declared { source: declaration(name, "bool", &symbols), driver, values, has_names: false }
}

/// With `is_long`, the first string is longer than a literal may be in C99.
fn strings(name: &str, rng: &mut Rng, is_long: bool) -> Declared {
    let long = is_long.then(|| "é'\\x".repeat(1_000));
    let symbols = Vec::from_iter(long.iter().map(String::as_str).chain(AWKWARD));
    let weights = Vec::from_iter(symbols.iter().map(|_| rng.u8(..)));
    let source =
        declaration(name, "&str", &format!("symbols = {symbols:?}, weights = {weights:?}"));
    let driver = by_place(&format!("codes::{name}"), "|s| s");
    Declared { source, driver, values: (0..symbols.len() as i128).collect(), has_names: true }
}

fn variants(name: &str, rng: &mut Rng) -> Declared {
    let most = *rng.choice(&[10, 256, 300]).unwrap();
    let (count, options) = shape(rng, most);
    let variants = String::from_iter((0..count).map(|index| format!("V{index},")));
    let derive = "#[derive(Clone, Copy, Debug, PartialEq, rlpc::ReservedCode)]";
    let source = format!("{derive} #[rlpc({options})] pub enum {name} {{ {variants} }}");
    let driver = by_place(&format!("codes::{name}::CODE"), "|s| format!(\"{s:?}\")");
    Declared { source, driver, values: (0..count as i128).collect(), has_names: true }
}

/// A range code. Each type comes in turn, with an escape and without.
fn ranges(name: &str, turn: usize, rng: &mut Rng) -> Declared {
    let (ty, least, greatest) = *INTEGERS.get(turn % 12).unwrap_or(&("char", 0, 0x10FFFF));
    let has_escape = ty != "i128" && !(turn / 12 + turn).is_multiple_of(3);
    let most = *rng.choice(&[3, 20, 70]).unwrap();
    // The first code with an escape has no other arm.
    let (count, options) = shape(rng, if turn == 1 { 1 } else { most });
    let range_count = count - usize::from(has_escape);
    let mut ends = values(rng, 2 * range_count, least, greatest);
    ends.sort();
    // No arm can end at a surrogate, but one may hold them all.
    let is_surrogate = |end: &i128| ty == "char" && (0xD800..0xE000).contains(end);
    let spell = |end: i128| match ty {
        "char" => format!("'\\u{{{end:x}}}'"),
        _ => end.to_string(),
    };
    assert!(!ends.iter().any(is_surrogate), "{name} needs another seed");
    let (mut arms, mut values) = (Vec::new(), vec![0xD800.min(greatest), least]);
    for &[first, last] in ends.as_chunks().0 {
        let last = if rng.u8(..4) == 0 { first } else { last };
        arms.push(format!("{}..={}", spell(first), spell(last)));
        values.extend([first, last, rng.i128(first..=last)]);
    }
    arms.extend(has_escape.then(|| "_".to_owned()));
    rng.shuffle(&mut arms);
    if !has_escape {
        values.drain(..2);
    }
    let pairs = String::from_iter(arms.iter().map(|arm| format!("{arm} => {}, ", rng.u16(..))));
    let lengths = if options.starts_with("weights") { "max_distinct = 3" } else { &options };
    let source = declaration(name, ty, &format!("weights = {{ {pairs} }}, {lengths}"));
    let symbol = match ty {
        "char" => "char::from_u32(n as u32)".to_owned(),
        _ => integer_from_number(ty, least),
    };
    Declared { source, driver: by_value(name, ty, &symbol), values, has_names: false }
}
