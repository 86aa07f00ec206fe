//! Answers a script of calls with the macros' codes, as driver.c does with their headers.
//! tests/cli/c_peer/script.rs describes both. `calls.rs` has a `drive!` for each code.

mod codes;

use std::io::{Write, stdin, stdout};

use rlpc::*;

struct Call {
    kind: u64,
    limit: usize,
    width: u32,
    items: Vec<u64>,
}

/// The error that the C functions give, without its sign.
fn status(error: &Error) -> u64 {
    match error {
        Error::BufferTooSmall { .. } => 1,
        Error::UnknownSymbol { .. } => 2,
        Error::UnusedPattern { .. } => 3,
        Error::Truncated { .. } => 4,
        Error::BadPadding { .. } => 5,
        Error::TrailingBytes { .. } => 6,
        Error::FieldTooWide { .. } | Error::ValueTooWide { .. } => 7,
        Error::InvalidValue { .. } => 8,
        // Rust sees this before it decodes, so C may meet another fault first.
        Error::ImpossibleCount { .. } => 0xff,
        other => panic!("{other:?} has no counterpart in C"),
    }
}

fn answer(outcome: Result<Vec<u64>>) -> Vec<u64> {
    outcome.map_or_else(|error| vec![status(&error)], |numbers| [vec![0], numbers].concat())
}

fn numbers(bytes: &[u8]) -> Vec<u64> {
    bytes.iter().map(|&byte| byte.into()).collect()
}

/// Answers `$call` with `$code`. The closures turn a number into a symbol, if there is one, and
/// back, and give a symbol's name. `$to_end` is the method that decodes with no count, if any.
macro_rules! drive {
    ($call:expr, $code:expr, $symbol:expr, $number:expr, $name:expr $(, $to_end:ident)?) => {{
        let (call, code): (&Call, _) = ($call, $code);
        let unknown = Error::UnknownSymbol { at: Unit::Bit.at(0) };
        let symbol = |&number: &u64| ($symbol)(number).ok_or(unknown.clone());
        let bytes = Vec::from_iter(call.items.iter().map(|&item| item as u8));
        let mut out = vec![0; call.limit];
        match call.kind {
            0 => answer(call.items.iter().map(symbol).collect::<Result<Vec<_>>>().and_then(|all| {
                code.encode_into(&all, &mut out).map(|size| numbers(&out[..size]))
            })),
            1 => answer(code.decode(&bytes, call.limit).map(|all| all.into_iter().map($number).collect())),
            $(2 => match code.$to_end(&bytes) {
                Ok(all) if all.len() > call.limit => vec![1],
                outcome => answer(outcome.map(|all| all.into_iter().map($number).collect())),
            },)?
            3 => {
                let mut writer = BitWriter::new(&mut out[..]);
                let outcome = call.items.chunks(2).try_for_each(|pair| {
                    writer.write_bits(pair[0], call.width)?;
                    code.write(&mut writer, symbol(&pair[1])?)
                });
                let head = vec![outcome.map_or_else(|error| status(&error), |()| 0), writer.position()];
                [head, numbers(&writer.finish().unwrap())].concat()
            }
            4 => {
                let (mut reader, mut read) = (BitReader::new(&bytes[..]), Vec::new());
                // C stays at the start of a value that it refuses.
                let mut position = 0;
                let outcome = (0..call.limit).try_for_each(|index| {
                    read.push(match index % 2 {
                        0 => reader.read_bits(call.width)?,
                        _ => ($number)(code.read(&mut reader)?),
                    });
                    position = reader.position();
                    Ok(())
                });
                read.extend([outcome.map_or_else(|error| status(&error), |()| 0), position]);
                read
            }
            _ => {
                let name = |number| format!("{}\0", ($name)(symbol(number).unwrap()));
                let names = String::from_iter(call.items.iter().map(name));
                [vec![code.fingerprint().into()], numbers(names.as_bytes())].concat()
            }
        }
    }};
}

fn main() {
    let mut out = std::io::BufWriter::new(stdout());
    for line in stdin().lines().map(Result::unwrap) {
        let words = Vec::from_iter(line.split(' ').map(|word| u64::from_str_radix(word, 16).unwrap()));
        let (limit, width) = (words[2] as usize, words[3] as u32);
        let call = &Call { kind: words[1], limit, width, items: words[5..].to_vec() };
        let drivers: &[fn(&Call) -> Vec<u64>] = &include!("calls.rs");
        for number in drivers[words[0] as usize](call) {
            write!(out, "{number:x} ").unwrap();
        }
        writeln!(out, ";").unwrap();
    }
}
