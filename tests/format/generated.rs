//! A generated file that is checked in keeps compiling, and keeps its meaning.
//!
//! The files' codes are built for speed, so between them they use all of `__private::v1` and `v2`.
//! When the generator's output changes after a release, keep these files and their reading tests,
//! and add new ones.

use rlpc::{BitReader, BitWriter, Code, CodeRef, Codebook, Error, ListedCode, Unit};
use rlpc_codegen::Builder;

use crate::codes::message;
use crate::golden::{assert_golden, assert_golden_in};

mod v1 {
    include!("v1/generated.rs");
}

mod v2 {
    include!("generated-v2/method.rs");
    include!("generated-v2/digit.rs");
    include!("generated-v2/listed.rs");
}

/// The last three are found in the root of the table, in a subtable, and by a search.
const LISTED: [(i8, &str); 4] = [(0, "1"), (-1, "011"), (5, "00001"), (2, "0010000000001")];

#[test]
fn the_latest_files_are_reproduced() {
    let names =
        "GET POST HEAD PUT DELETE OPTIONS PATCH TRACE CONNECT PROPFIND MKCOL COPY".split(' ');
    let weights = names.zip((0..12).rev().map(|power| 3u32.pow(power)));
    let method = Builder::<&str>::new("Method").weights(weights).lengths([1, 3, 14]);
    let digit = Builder::<u8>::new("Digit").weights([(1, 1), (2, 5), (3, 1)]).lengths([1, 3]);
    let listed = Builder::<i8>::new("Listed").codewords(LISTED);
    for (name, source) in [
        ("listed.rs", listed.visibility("pub(crate)").generate()),
        ("method.rs", method.visibility("pub(crate)").generate()),
        ("digit.rs", digit.visibility("pub(crate)").generate()),
    ] {
        assert_golden_in("generated-v2", name, source.unwrap().as_bytes());
    }
}

fn assert_writes_and_reads_what_it_always_did(method: impl Code<&'static str>) {
    let symbols = message(method.symbols(), 200);
    let (frame, stream) = (method.pack(&symbols).unwrap(), method.encode(&symbols).unwrap());
    assert_golden("generated-200.frame", &frame);
    assert_golden("generated-200.stream", &stream);
    assert_eq!(method.unpack(&frame).as_ref(), Ok(&symbols));
    assert_eq!(method.decode(&stream, 200).as_ref(), Ok(&symbols));
    let (mut reader, mut writer) = (BitReader::new(&stream), BitWriter::new(Vec::new()));
    assert!(symbols.iter().all(|&symbol| method.read(&mut reader) == Ok(symbol)));
    symbols.iter().for_each(|&symbol| method.write(&mut writer, symbol).unwrap());
    assert_eq!(writer.finish(), Ok(stream));
    assert_eq!(method.encode(&["get"]), Err(Error::UnknownSymbol { at: Unit::Symbol.at(0) }));
}

#[test]
fn each_version_writes_and_reads_what_it_always_did() {
    assert_writes_and_reads_what_it_always_did(v1::Method);
    assert_writes_and_reads_what_it_always_did(v1::Method.code_ref());
    assert_writes_and_reads_what_it_always_did(v2::Method);
    assert_writes_and_reads_what_it_always_did(const { v2::Method.code_ref() });
}

#[test]
fn a_code_of_bytes_agrees_with_a_codebook() {
    static DIGIT: CodeRef<'static, u8> = v2::Digit.code_ref();
    let book = Codebook::<u8>::from_lengths([0, 3, 1, 3]).unwrap();
    let symbols = message(book.symbols(), 200);
    assert_eq!(DIGIT.unpack(&book.pack(&symbols).unwrap()).as_ref(), Ok(&symbols));
    let stream = book.encode(&symbols).unwrap();
    let mut reader = BitReader::new(&stream);
    assert!(symbols.iter().all(|&symbol| DIGIT.read(&mut reader) == Ok(symbol)));
}

#[test]
fn a_listed_code_keeps_its_codewords() {
    let stream = [0b1011_0000, 0b1001_0000, 0b0000_0111];
    let (mut reader, mut writer) = (BitReader::new(&stream), BitWriter::new(Vec::new()));
    for (symbol, _) in LISTED {
        assert_eq!(v2::Listed.read(&mut reader), Ok(symbol));
        v2::Listed.write(&mut writer, symbol).unwrap();
    }
    assert_eq!(writer.finish().unwrap(), stream);
}
